"""The phrasebook: the TOML files under `phrases/`, looked up by dotted keys."""

import tomllib
from functools import cache
from pathlib import Path
from typing import Any

from symctl import files
from symctl.errors import SymctlError
from symctl.render.templating import BUILT_IN

Entries = dict[str, Any]


class Phrasebook:
    """Built-in sentences under the user's. A table's `text` and a plain string are the same thing."""

    def __init__(self, folder: Path | None = None) -> None:
        self.is_built_in = folder is None
        self._overrides: Entries = {}
        for path in sorted(folder.glob("phrases/*.toml")) if folder else ():
            self._overrides |= _read(path)

    def find(self, key: str, part: str = "text") -> Any:
        """The `title` or `text` of an entry; empty if the entry has only the other."""
        full, entries = f"{key}.{part}", _built_in(key.partition(".")[0])
        if full in entries and full not in self._overrides:
            return entries[full]
        if not _holds(entries, key) and not _holds(self._overrides, key):
            entries = _everything()
            if not _holds(entries, key):
                raise SymctlError(f"the phrasebook has no entry '{key}'")
        return self._overrides.get(full, entries.get(full, ""))

    def title(self, task: str) -> str | None:
        key = f"{task}.title"
        return self._overrides.get(key) or _built_in(task).get(key) or _everything().get(key)


def _holds(entries: Entries, key: str) -> bool:
    return f"{key}.text" in entries or f"{key}.title" in entries


@cache
def _built_in(stem: str) -> Entries:
    """Only the file named by a key's first word is parsed, which keeps a cold start short."""
    path = BUILT_IN / "phrases" / f"{stem}.toml"
    return _read(path) if stem.isidentifier() and path.is_file() else {}


@cache
def _everything() -> Entries:
    paths = sorted(BUILT_IN.glob("phrases/*.toml"))
    return {key: entry for path in paths for key, entry in _built_in(path.stem).items()}


def _read(path: Path) -> Entries:
    try:
        return _flattened(tomllib.loads(files.read_text(path)), "", path)
    except tomllib.TOMLDecodeError as error:
        raise SymctlError(f"{path} is not valid TOML: {error}") from error


def _flattened(table: Entries, prefix: str, path: Path) -> Entries:
    entries: Entries = {}
    for name, value in table.items():
        if isinstance(value, dict):
            entries |= _flattened(value, f"{prefix}{name}.", path)
        elif isinstance(value, str):
            entries[prefix + (name if name in ("title", "text") else f"{name}.text")] = value
        else:
            raise SymctlError(f"{path}: '{prefix}{name}' must be a sentence in quotes")
    return entries
