"""Markdown with dollar maths, as Jupyter, GitHub and Pandoc read it."""

from __future__ import annotations

from base64 import b64encode
from collections.abc import Sequence
from typing import TYPE_CHECKING

from symctl.engine.steps import Cell, Chain, Row, Table
from symctl.notation.forms import Form
from symctl.render import escaping, tables
from symctl.render.sentences import Runs, Strong
from symctl.render.typeset import TypesetWriter

if TYPE_CHECKING:
    from symctl.engine.figures import Figure


class MarkdownWriter(TypesetWriter):
    folder = "markdown"
    suffix = "md"
    default_width = 42.0

    def escape(self, text: str) -> str:
        return escaping.markdown(text)

    def strong(self, text: str) -> str:
        return f"**{text}**"

    def chains(self, blocks: Sequence[Chain | Row]) -> list[str]:
        displays = self.breaker().displays(blocks)
        return [self.fill("display", display=display, say=self._in_maths) for display in displays]

    def _in_maths(self, cell: Cell) -> str:
        return self._runs_in_maths(self.runs(cell))

    def _runs_in_maths(self, runs: Runs) -> str:
        """MathJax and KaTeX take Unicode in \\text, but few of LaTeX's escapes."""
        return "".join(
            self.printer()(run)
            if isinstance(run, Form)
            else self._runs_in_maths(run.runs)
            if isinstance(run, Strong)
            else rf"\text{{{run.translate(_IN_TEXT)}}}"
            if isinstance(run, str)
            else run.latex
            for run in runs
        )

    def table(self, table: Table) -> str:
        table = tables.squared(table)
        if table.style == "tableau":
            rows = [list(map(self._in_maths, row)) for row in table.rows]
            return self.fill("tableau", table=table, rows=rows, barred=tables.barred_rows(table))
        header = table.header or (None,) * len(table.align)
        first, *rows = [list(map(self._piped, row)) for row in (header, *table.rows)]
        return self.fill("table", header=first, rows=rows, align=table.align)

    def _piped(self, cell: Cell) -> str:
        """A bar would end the cell, even within maths."""
        return self.cell(cell).replace(r"\|", "&#124;").replace("|", r"\vert{}")

    def figure(self, figure: Figure) -> str:
        from symctl.render.figures import svg

        data = b64encode(svg(figure, self.label).encode()).decode()
        return self.fill("figure", data=data, caption=self.say(figure.caption))


_IN_TEXT = str.maketrans("\\{}$%#&_^~<>", "＼｛｝＄％＃＆＿＾～＜＞")
