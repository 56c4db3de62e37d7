"""Fitting a table to a page: smaller type, then narrower columns, then several panels."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from symctl.engine.steps import Cell, Line, Table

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
    return replace(table, rows=tuple(rows), header=header if table.header else (), align=align)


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
    groups = [list(range(stubs))]
    for column in range(stubs, len(sizes)):
        if len(groups[-1]) > stubs and sum(sizes[at] for at in (*groups[-1], column)) > room:
            groups.append(list(range(stubs)))
        groups[-1].append(column)
    return groups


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


def page_parts(heights: Sequence[float], limit: float) -> list[range]:
    """Runs of rows, each low enough for a page to break between them without a large gap."""
    parts, start, used = [], 0, 0.0
    for at, height in enumerate(heights):
        if at > start and used + height > limit:
            parts.append(range(start, at))
            start, used = at, 0
        used += height
    return [*parts, range(start, len(heights))]
