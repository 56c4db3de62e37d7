"""Drawing figures: as pgfplots for LaTeX, and by matplotlib for the rest."""

from symctl.render.figures.pictures import save, svg
from symctl.render.figures.tikz import pgfplots

__all__ = ["pgfplots", "save", "svg"]
