"""A figure laid out for drawing. Places are complex numbers, in points from a sheet's lower left corner."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from symctl.engine.figures import Label, Pen, Shape, Side
from symctl.notation import widths
from symctl.notation.forms import Form, Quotient
from symctl.notation.trees import children

Say: TypeAlias = Callable[[Label, Any], str]
Path: TypeAlias = list[complex]

TYPE, SMALL, TINY = 9, 8, 7  # type sizes
GAP = 3  # between a point and its text
COLOURS = {
    "black": (0, 0, 0),
    "grey": (105, 105, 105),
    "pale": (196, 196, 196),
    "blue": (20, 72, 150),
    "red": (190, 40, 30),
    "green": (20, 115, 60),
    "purple": (110, 45, 140),
    "brown": (150, 95, 10),
}
DASHES = {
    "solid": (),
    "dashed": (4, 2.2),
    "dashdot": (5, 1.8, 1, 1.8),
    "dotted": (1, 1.6),
    "long": (9, 2.5),
    "dashdotdot": (5, 1.6, 1, 1.6, 1, 1.6),
}
RADII = {
    "pole": 3.2,
    "zero": 2.9,
    "target": 3.2,
    "dot": 1.7,
    "square": 1.6,
    "triangle": 2.2,
    "diamond": 2.4,
    "plus": 3.4,
}
TINT = 0.15


@dataclass(frozen=True)
class Text:
    at: complex
    label: Label
    side: Side = "centre"
    size: int = SMALL
    faint: bool = False


@dataclass(frozen=True)
class Key:
    """An entry of the legend."""

    label: Label
    pen: Pen
    line: bool = False
    shape: Shape | None = None
    shaded: bool = False
    arrow: bool = False


@dataclass(frozen=True)
class Ruler:
    """An axis: its ticks by their distance along it, and the values (or logarithms) at its ends."""

    label: Label | None
    low: float
    high: float
    ticks: tuple[tuple[float, Label | None], ...]
    minor: tuple[float, ...] = ()


@dataclass
class Sheet:
    """A panel or, without rulers, a diagram. Its layers are drawn in this order, and are already clipped."""

    width: float
    height: float
    x: Ruler | None = None
    y: Ruler | None = None
    title: Label | None = None
    grid: bool = False
    tints: list[tuple[Pen, Path]] = field(default_factory=list)
    strokes: list[tuple[Pen, Path]] = field(default_factory=list)
    heads: list[tuple[Pen, Path]] = field(default_factory=list)
    marks: list[tuple[Pen, Shape, Path]] = field(default_factory=list)
    texts: list[Text] = field(default_factory=list)


@dataclass(frozen=True)
class Scene:
    columns: list[list[Sheet]]
    legend: list[Key]


def extent(label: Label, size: int, say: Say) -> complex:
    """An estimate of a label's width and height."""
    if isinstance(label, Form):
        return size * complex(widths.width(label), 2.4 if _has_fraction(label) else 1)
    return size * complex(0.55 * len(say(label, "text")), 1)


def _has_fraction(form: Form) -> bool:
    return isinstance(form, Quotient) or any(map(_has_fraction, children(form)))


def direction(side: Side) -> complex:
    return complex(("right" in side) - ("left" in side), ("above" in side) - ("below" in side))
