"""CSV that a spreadsheet opens as text and numbers, never as a formula."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterable

_ACTIVE = tuple("=+-@＝＋－＠")


def as_csv(rows: Iterable[Iterable[object]]) -> bytes:
    """With a byte-order mark, without which Excel misreads UTF-8."""
    buffer = io.StringIO()
    csv.writer(buffer, quoting=csv.QUOTE_NONNUMERIC).writerows([_inert(cell) for cell in row] for row in rows)
    return buffer.getvalue().encode("utf-8-sig", errors="replace")


def _inert(cell: object) -> object:
    if not isinstance(cell, str):
        return cell
    # Where the semicolon parts the columns, what follows one starts a cell too.
    pieces = " ".join(cell.split()).split(";")
    return ";".join(f"'{x}" if x.lstrip(' "').startswith(_ACTIVE) else x for x in pieces)
