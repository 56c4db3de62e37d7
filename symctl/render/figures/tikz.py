"""A figure as a LaTeX fragment that needs only pgfplots."""

import math
from dataclasses import dataclass
from itertools import groupby
from operator import itemgetter

from symctl.engine.figures import Figure, Pen
from symctl.engine.steps import Phrase
from symctl.render.figures import scene
from symctl.render.figures.layout import lay_out
from symctl.render.figures.scene import Path, Ruler, Say
from symctl.render.templating import Templates, templates_in


@dataclass(frozen=True)
class Coordinates:
    """What is printed for places along an axis: its own values, unless TeX could not work with them."""

    low: float
    span: float
    length: float

    @classmethod
    def of(cls, ruler: Ruler, length: float) -> "Coordinates":
        span = ruler.high - ruler.low
        tame = 1e-2 < span < 1e4 and abs(ruler.low) < 10 * span
        return cls(ruler.low, span, length) if tame else cls(0, 1, length)

    def __call__(self, place: float) -> str:
        decimals = 4 - math.floor(math.log10(self.span))
        return f"{round(self.low + self.span * place / self.length, decimals) + 0.0:.10g}"


def pgfplots(figure: Figure, say: Say, templates: Templates | None = None) -> str:
    """A centred box as wide as the line, with the legend and without the caption."""
    if isinstance(built := figure.built, Phrase):
        return say(built, "latex")
    return (templates or templates_in(None)).fill(
        "figures/figure.tex",
        scene=lay_out(built, say),
        say=lambda label: say(label, "latex"),
        style=scene,
        coordinates=Coordinates.of,
        by_pen=_by_pen,
    )


def _by_pen(strokes: list[tuple[Pen, Path]]) -> list[tuple[Pen, list[Path]]]:
    """Runs of strokes with one pen, which make one plot: pgfplots is slow to start each."""
    return [(pen, [path for _, path in run]) for pen, run in groupby(strokes, itemgetter(0))]
