"""What the formats that set their mathematics from LaTeX share."""

from symctl.engine.steps import Cell, Phrase
from symctl.notation import widths
from symctl.notation.forms import Form
from symctl.notation.latex import LatexPrinter
from symctl.render.displays import Breaker
from symctl.render.sentences import Runs, Strong
from symctl.render.typed import Typed
from symctl.render.writer import Writer


class TypesetWriter(Writer):
    printer = LatexPrinter

    def breaker(self, room: float | None = None) -> Breaker:
        return Breaker(room or self.room, self.measure, self.printer)

    def measure(self, cell: Cell) -> float:
        return _width(self.runs(cell))

    def cell(self, cell: Cell, limit: float | None = None) -> str:
        if cell is None or isinstance(cell, Phrase):
            return self.say(cell)
        return self.displayed(
            self.printer(limit)(cell) if limit else self.printer()(cell), widths.is_tall(cell)
        )

    def displayed(self, latex: str, tall: bool) -> str:
        """LaTeX within a line, but at the size of a display."""
        return rf"$\displaystyle {latex}$" if tall else f"${latex}$"

    def maths(self, form: Form) -> str:
        return f"${self.printer(self.room - 2, inline=True).running(form)}$"

    def typed(self, maths: Typed) -> str:
        return f"$${maths.latex}$$" if maths.display else f"${maths.latex}$"


def _width(runs: Runs) -> float:
    return sum(map(_run_width, runs))


def _run_width(run: str | Form | Typed | Strong) -> float:
    if isinstance(run, Strong):
        return 1.15 * _width(run.runs)
    if isinstance(run, Form):
        return widths.width(run)
    return widths.text_width(run if isinstance(run, str) else run.latex)
