"""Writing to a terminal or a pipe, whatever it can encode."""

import sys
from typing import TextIO


def has_unicode(stream: TextIO | None = None) -> bool:
    try:
        "−ω⁻¹≈⎡│".encode(getattr(stream or sys.stdout, "encoding", None) or "utf-8")
    except (UnicodeEncodeError, LookupError):
        return False
    return True


def write(content: str | bytes, stream: TextIO | None = None) -> None:
    """Bytes go out as they are; text is spelt in ASCII where it must be."""
    stream = stream or sys.stdout
    if stream is None:
        return
    if isinstance(content, bytes):
        stream.flush()
        stream.buffer.write(content)
    elif has_unicode(stream):
        stream.write(content.encode(errors="replace").decode())
    else:
        from symctl.render.escaping import ascii_only

        stream.write(ascii_only(content))
    stream.flush()
