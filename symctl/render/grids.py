"""Tables drawn with characters."""

from collections.abc import Callable

from symctl.engine.steps import Cell, Line
from symctl.render import tables
from symctl.render.pictures import Picture, padded

_HEADER = -1


def grid(panel: tables.Panel, gap: int, draw: Callable[[Cell, float | None], Picture]) -> list[str]:
    table = panel.table
    rows = [list(map(draw, row, panel.limits)) for row in (table.header, *table.rows)]
    columns = range(len(table.align))
    sizes = [max(row[at].width for row in rows if row) for at in columns]
    gaps = [0 if at == 0 else 3 if at == table.stubs else gap for at in columns]
    starts = [sum(sizes[:at]) + sum(gaps[: at + 1]) for at in columns]
    barred = {*tables.barred_rows(table), _HEADER} if table.stubs else set()
    rules = [*table.lines, Line(_HEADER, 0, columns[-1])] if table.header else table.lines

    def text(row: list[Picture], depth: int, bar: bool) -> str:
        return "".join(
            (" │ " if bar and at == table.stubs else " " * gaps[at])
            + padded("".join(cell.lines[depth : depth + 1]), sizes[at], table.align[at])
            for at, cell in enumerate(row)
        )

    def rule(line: Line) -> str:
        last = min(line.last, columns[-1])
        drawn = (" " * starts[line.first]).ljust(starts[last] + sizes[last], "─")
        if line.row + 1 not in barred or not line.first <= table.stubs <= last:
            return drawn
        at = starts[table.stubs] - 2
        return drawn[:at] + ("┌─" if line.first == table.stubs else "┼─") + drawn[at + 2 :]

    lines: list[str] = []
    for index, row in enumerate(rows, _HEADER):
        height = max((len(cell.lines) for cell in row), default=0)
        lines += (text(row, depth, index in barred) for depth in range(height))
        lines += (rule(line) for line in rules if line.row == index)
    return lines
