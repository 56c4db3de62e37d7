"""Fitting a table to a page: smaller type, then narrower columns, then several panels."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from symctl.engine.steps import Cell, Line, Table
from symctl.notation import forms as f
from symctl.notation.printer import NOTHING
from symctl.notation.widths import runs

_FEW_COLUMNS = 4  # so few are narrowed, and more are parted into panels


@dataclass(frozen=True)
class Panel:
    """A part of a table. A column's limit is the width that its cells must break to, if they must."""

    table: Table
    limits: tuple[float | None, ...]
    scale: float = 1


def squared(table: Table) -> Table:
    """The table with every row filled up, and an alignment for every column."""
    count = max(map(len, (table.header, *table.rows)))
    header, *rows = ((*row, *[None] * (count - len(row))) for row in (table.header, *table.rows))
    align = table.align[:count].ljust(count, "r" if table.style == "tableau" else "c")
    if table.style == "tableau":
        rows = [_signed(row, table.stubs) for row in rows]
    return replace(table, rows=tuple(rows), header=header if table.header else (), align=align)


def _signed(row: tuple[Cell, ...], stubs: int) -> tuple[Cell, ...]:
    """A tableau's row reads as a sum, so each term after its first shows its sign."""
    terms = [at for at, cell in enumerate(row) if at >= stubs and isinstance(cell, f.Form)][1:]
    return tuple(
        f.Sum((NOTHING, cell)) if at in terms and isinstance(cell, f.Form) else cell
        for at, cell in enumerate(row)
    )


def barred_rows(table: Table) -> Sequence[int]:
    """The rows beside which the rule after the stubs stands."""
    if not table.stubs:
        return ()
    if table.style == "tableau":
        return [line.row + 1 for line in table.lines[:1]]
    return range(len(table.rows))


def fit(
    table: Table, room: float, gap: float, measure: Callable[[Cell], float], scales: Sequence[float] = (1,)
) -> list[Panel]:
    """Panels no wider than the room, each with the stub columns."""
    table = squared(table)
    sizes = [
        gap + max(map(measure, column))
        for column in zip(*filter(None, (table.header, *table.rows)), strict=True)
    ]
    for scale in scales:
        if sum(sizes) * scale <= room:
            return [Panel(table, (None,) * len(sizes), scale)]
    scale = scales[min(1, len(scales) - 1)]
    room /= scale
    few = len(sizes) <= _FEW_COLUMNS and table.style == "table"
    stubs = table.stubs if sum(sizes[: table.stubs]) < room / 2 else 0
    groups = [list(range(len(sizes)))] if few else _groups(sizes, stubs, room)
    return [
        Panel(_columns(table, group), _limits([sizes[at] for at in group], room, gap), scale)
        for group in groups
    ]


def _groups(sizes: Sequence[float], stubs: int, room: float) -> list[list[int]]:
    """The columns of each panel. Panels are as equal as can be, so that none holds a lone column."""
    own, room = sizes[stubs:], room - sum(sizes[:stubs])
    fewest = runs(own, room)
    evenest = (runs(own, room * share / 10) for share in range(5, 10))
    chosen = next((parts for parts in evenest if len(parts) == len(fewest)), fewest)
    return [[*range(stubs), *(stubs + at for at in run)] for run in chosen]


def _limits(sizes: Sequence[float], room: float, gap: float) -> tuple[float | None, ...]:
    """Narrow columns keep their width, and the wide ones share what is left."""
    for at, size in enumerate(sorted(sizes)):
        share = room / (len(sizes) - at)
        if size > share:
            return tuple(share - gap if own > share else None for own in sizes)
        room -= size
    return (None,) * len(sizes)


def _columns(table: Table, columns: Sequence[int]) -> Table:
    """Those columns, without the rows of a tableau that have nothing in them."""
    kept = [
        at
        for at, row in enumerate(table.rows)
        if table.style == "table" or any(row[column] is not None for column in columns)
    ]
    spans = [
        (line.row, [at for at, c in enumerate(columns) if line.first <= c <= line.last])
        for line in table.lines
    ]
    return replace(
        table,
        rows=tuple(tuple(table.rows[at][column] for column in columns) for at in kept),
        header=tuple(table.header[column] for column in columns) if table.header else (),
        stubs=sum(column < table.stubs for column in columns),
        lines=tuple(Line(kept.index(row), span[0], span[-1]) for row, span in spans if span and row in kept),
        align="".join(table.align[column] for column in columns),
    )
