"""HTML with MathML: one file that needs no script and no network."""

from __future__ import annotations

from collections.abc import Sequence
from html import escape
from typing import TYPE_CHECKING

from symctl.engine.steps import Chain, Row, Table
from symctl.notation.forms import Form
from symctl.render import tables
from symctl.render.mathml import WebPrinter, mathml, typed_mathml
from symctl.render.typed import Typed
from symctl.render.typeset import TypesetWriter

if TYPE_CHECKING:
    from symctl.engine.figures import Figure

_PHONE = 20.0  # ems


class HtmlWriter(TypesetWriter):
    folder = "html"
    suffix = "html"
    default_width = 40.0
    printer = WebPrinter

    def escape(self, text: str) -> str:
        return escape(text)

    def strong(self, text: str) -> str:
        return f"<strong>{text}</strong>"

    def paragraph(self, text: str) -> str:
        return f"<p>{text}</p>"

    def maths(self, form: Form) -> str:
        """A browser breaks no formula, so a long one is given to it in parts."""
        return "<wbr>".join(map(mathml, self.printer(_PHONE - 2, inline=True).parts(form)))

    def typed(self, maths: Typed) -> str:
        return self.fill("typed", maths=typed_mathml(maths.latex, maths.display), display=maths.display)

    def displayed(self, latex: str, tall: bool) -> str:
        return mathml(latex, display=True)

    def chains(self, blocks: Sequence[Chain | Row]) -> list[str]:
        """Where a phone needs other line breaks, both sets are written and the style sheet shows one."""
        wide, narrow = (self.breaker(room).displays(blocks) for room in (self.room, _PHONE))
        screens = {"": wide} if wide == narrow else {"wide": wide, "narrow": narrow}
        return [
            self.fill("display", display=display, screen=screen, say=self.say, mathml=mathml)
            for screen, displays in screens.items()
            for display in displays
        ]

    def table(self, table: Table) -> str:
        gap = 0.4 if table.style == "tableau" else 1.4
        wide, narrow = (tables.fit(table, room, gap, self.measure, (1, 0.85)) for room in (self.room, _PHONE))
        screens = {"": wide} if wide == narrow else {"wide": wide, "narrow": narrow}
        return "\n".join(
            self.fill(
                "table", panel=panel, screen=screen, cell=self.cell, barred=tables.barred_rows(panel.table)
            )
            for screen, panels in screens.items()
            for panel in panels
        )

    def figure(self, figure: Figure) -> str:
        from symctl.render.figures import svg

        return self.fill("figure", picture=svg(figure, self.label), caption=self.say(figure.caption))
