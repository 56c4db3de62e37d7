"""Reading text in the encodings that people save, and writing files whole or not at all."""

import codecs
import os
import stat
from pathlib import Path

from symctl import limits
from symctl.errors import SymctlError

# UTF-32 comes first: its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(limits.DOCUMENT_BYTES + 1)
    except OSError as error:
        raise SymctlError(f"cannot read {path}: {error.strerror}") from error
    limits.enforce(len(data), limits.DOCUMENT_BYTES, f"the size of {path} in bytes")
    return data


def encoding_of(data: bytes) -> str:
    """An encoding that decodes the data and gives the same bytes back; a byte-order mark stays U+FEFF."""
    guesses = [encoding for mark, encoding in _MARKS if data.startswith(mark)]
    if data.count(0) > len(data) // 8:
        guesses.append("utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be")
    for encoding in (*guesses, "utf-8", "cp1252"):
        try:
            data.decode(encoding)
        except UnicodeDecodeError:
            continue
        return encoding
    return "latin-1"


def is_guessed(encoding: str) -> bool:
    """Nothing in a file tells one legacy code page from another."""
    return not encoding.startswith("utf")


def decode(data: bytes) -> str:
    """The text, without a byte-order mark and with every line ending as a newline."""
    encoding = encoding_of(data)
    text = data.decode(encoding).removeprefix("\ufeff")
    if is_guessed(encoding):
        # One stray byte must not garble the rest of a file in UTF-8.
        mixed = data.decode("utf-8-sig", errors="surrogateescape")
        strays = {x for x in mixed if "\udc80" <= x <= "\udcff"}
        if sum(x in strays for x in mixed) < sum(not x.isascii() for x in mixed) / 2:
            text = mixed.translate({ord(x): bytes([ord(x) - 0xDC00]).decode(encoding) for x in strays})
    return text.replace("\r\n", "\n").replace("\r", "\n")


def read_text(path: Path) -> str:
    return decode(read_bytes(path))


def write_whole(path: Path, content: str | bytes) -> None:
    """Write beside the target and rename, so that an interruption leaves the old file as it was."""
    data = content.encode() if isinstance(content, str) else content
    try:
        if path.exists() and not path.is_file():
            path.write_bytes(data)  # a device or a pipe must not be replaced
        else:
            _replace(path.resolve(), data)
    except OSError as error:
        raise SymctlError(f"cannot write {path}: {error.strerror}") from error


def _replace(target: Path, data: bytes) -> None:
    draft = target.with_name(f".symctl-{os.urandom(6).hex()}.tmp")
    try:
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            draft.chmod(stat.S_IMODE(target.stat().st_mode))
        os.replace(draft, target)
    finally:
        draft.unlink(missing_ok=True)


def make_folder(path: Path) -> None:
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise SymctlError(f"cannot make the folder {path}: {error.strerror}") from error
