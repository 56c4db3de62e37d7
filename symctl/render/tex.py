"""LaTeX: a fragment, a document, and slides."""

from __future__ import annotations

import textwrap
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from symctl.engine.steps import Cell, Chain, Code, Phrase, Row, Solution, Table
from symctl.notation import widths
from symctl.notation.forms import Form
from symctl.render import escaping, tables
from symctl.render.typed import Typed
from symctl.render.typeset import TypesetWriter

if TYPE_CHECKING:
    from symctl.engine.figures import Figure

_SIZES = {1: "", 0.93: r"\small", 0.85: r"\footnotesize"}
_TYPEWRITER = 0.525  # ems a character
_NUMBER = 3.0  # ems for an equation's number


class LatexWriter(TypesetWriter):
    folder = "latex"
    suffix = "tex"
    default_width = 32.5  # the narrowest text of the standard classes: article at 11 pt
    table_height = 30.0

    def page(self, title: str, body: str) -> str:
        return body + "\n"

    def escape(self, text: str) -> str:
        return escaping.latex(text)

    def strong(self, text: str) -> str:
        return rf"\textbf{{{text}}}"

    def typed(self, maths: Typed) -> str:
        return rf"\[ {maths.latex} \]" if maths.display else super().typed(maths)

    def chains(self, blocks: Sequence[Chain | Row]) -> list[str]:
        chains = [
            chain for block in blocks for chain in (block.chains if isinstance(block, Row) else [block])
        ]
        label = next((chain.label for chain in chains if chain.label), "")
        displays = self.breaker(self.room - _NUMBER * bool(label)).displays(blocks)
        boxed = [row for display in displays for row in display.rows if any(x.boxed for x in row.right)]
        for row in boxed[-1:]:
            row.label = label
        return [self.fill("display", display=x, say=self.say, is_long=self._is_long) for x in displays]

    def _is_long(self, note: Phrase) -> bool:
        return self.measure(note) > 0.8 * self.room

    def table(self, table: Table) -> str:
        gap = 0.4 if table.style == "tableau" else 1.4
        panels = tables.fit(table, self.room, gap, self.measure, tuple(_SIZES))
        return "\n".join(
            self._tabular(panel, part, gap)
            for panel in panels
            for part in widths.runs(self._heights(panel), self.table_height)
        )

    def _heights(self, panel: tables.Panel) -> list[float]:
        def height(cell: Cell, limit: float | None) -> float:
            lines = 1 + self.measure(cell) // limit if limit else 1
            return lines * (widths.height(cell) if isinstance(cell, Form) else 1.2) + 0.4

        return [max(map(height, row, panel.limits)) for row in panel.table.rows]

    def _tabular(self, panel: tables.Panel, part: range, gap: float) -> str:
        table = panel.table

        def cells(row: Sequence[Cell]) -> dict[str, Any]:
            return {
                "cells": [
                    (self.cell(cell, limit), limit if limit and isinstance(cell, Phrase) else None)
                    for cell, limit in zip(row, panel.limits, strict=True)
                ],
                "tall": any(isinstance(cell, Form) and widths.is_tall(cell) for cell in row),
            }

        barred = tables.barred_rows(table)
        rows = [
            cells(table.rows[at]) | {"barred": at in barred, "lines": [x for x in table.lines if x.row == at]}
            for at in part
        ]
        header = cells(table.header) if table.header else None
        return self.fill("table", table=table, header=header, rows=rows, size=_SIZES[panel.scale], gap=gap)

    def code(self, code: Code) -> str:
        lines = code.text.rstrip().replace(r"\end{", r"\end {").expandtabs(4).splitlines()
        fitting = {size: int(self.room / scale / _TYPEWRITER) for scale, size in _SIZES.items() if size}
        longest = max(map(len, lines), default=0)
        size = next((size for size, columns in fitting.items() if longest <= columns), r"\footnotesize")
        text = "\n".join(textwrap.fill(line, fitting[size], subsequent_indent=" " * 8) for line in lines)
        return self.fill("code", language=code.language, text=escaping.ascii_only(text), size=size)

    def figure(self, figure: Figure) -> str:
        from symctl.render.figures import pgfplots

        picture = pgfplots(figure, self.label, self.templates)
        return self.fill("figure", picture=picture, caption=self.say(figure.caption))


class DocumentWriter(LatexWriter):
    default_width = 41.0
    pages = "document"

    def page(self, title: str, body: str) -> str:
        plots = r"\begin{tikzpicture}" in body
        return self.templates.fill(f"{self.pages}/page.tex", title=title, body=body, plots=plots) + "\n"


class BeamerWriter(DocumentWriter):
    default_width = 39.0
    table_height = 13.0
    pages = "beamer"

    def body(self, solution: Solution, marks: Sequence[float | None] = (), run_in: bool = False) -> str:
        steps = self.passages(solution.steps, marks)
        return self.templates.fill("beamer/solution.tex", steps=steps, title=self.title(solution))
