"""Figures as plain data: what is drawn and where, in the units of the axes."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal, TypeAlias

from symctl.engine.steps import Phrase, phrase
from symctl.errors import SymctlError
from symctl.notation.forms import Form

Point: TypeAlias = tuple[float, float]
Label: TypeAlias = Form | Phrase
Colour = Literal["black", "grey", "pale", "blue", "red", "green", "purple", "brown"]
Dash = Literal["solid", "dashed", "dashdot", "dotted", "long", "dashdotdot"]
Shape = Literal["pole", "zero", "target", "dot", "square", "triangle", "diamond", "plus"]
Side = Literal[
    "above", "below", "left", "right", "above left", "above right", "below left", "below right", "centre"
]


@dataclass(frozen=True)
class Pen:
    """The width is in points."""

    colour: Colour = "blue"
    dash: Dash = "solid"
    width: float = 1.0


MAIN = Pen()
INK = Pen("black", width=0.8)
RULE = Pen("black", width=0.4)
GUIDE = Pen("grey", "dashed", 0.5)
GRID = Pen("pale", width=0.4)

_SERIES: tuple[tuple[Pen, Shape], ...] = (
    (MAIN, "dot"),
    (Pen("red", "dashed"), "square"),
    (Pen("green", "dashdot"), "triangle"),
    (Pen("purple", "dotted"), "diamond"),
    (Pen("brown", "long"), "plus"),
    (Pen("black", "dashdotdot"), "zero"),
    (Pen("grey", width=0.6), "pole"),
)


def series(index: int) -> tuple[Pen, Shape]:
    """The pen and marker of one of several signals. They differ without their colour too."""
    return _SERIES[index % len(_SERIES)]


@dataclass(frozen=True)
class Trace:
    """Points drawn in some way. The label goes into the figure's legend."""

    points: tuple[Point, ...]
    pen: Pen = MAIN
    label: Label | None = None


@dataclass(frozen=True)
class Curve(Trace):
    """A line through the points, with this many arrowheads along its visible part."""

    arrows: int = 0


@dataclass(frozen=True)
class Stairs(Trace):
    """Each value is held until the next point."""


@dataclass(frozen=True)
class Impulses(Trace):
    """Arrows from the horizontal axis to the points."""


@dataclass(frozen=True)
class Markers(Trace):
    shape: Shape = "dot"


@dataclass(frozen=True)
class Stems(Markers):
    """Markers on stalks from the horizontal axis."""


@dataclass(frozen=True)
class Region(Trace):
    """A polygon in a light tint of the pen's colour, without an outline."""


@dataclass(frozen=True)
class Guide:
    """The line x = value or y = value, across the panel."""

    axis: Literal["x", "y"]
    value: float
    pen: Pen = GUIDE
    label: Label | None = None


@dataclass(frozen=True)
class Note:
    """Text beside a point. Without a side, it goes where it hides least. A faint one may be left out."""

    at: Point
    text: Label
    side: Side | None = None
    faint: bool = False


Item: TypeAlias = Curve | Stairs | Impulses | Markers | Region | Guide | Note


@dataclass(frozen=True)
class Tick:
    value: float
    label: Label


@dataclass(frozen=True)
class Axis:
    """Without `ticks`, round numbers are ticked: multiples of `unit`, if there is one."""

    label: Label | None
    low: float
    high: float
    log: bool = False
    ticks: tuple[Tick, ...] = ()
    unit: float | None = None


@dataclass(frozen=True)
class Panel:
    """A pair of axes. What lies outside them is clipped. If `equal`, a circle is drawn round."""

    x: Axis
    y: Axis
    items: tuple[Item, ...]
    equal: bool = False
    grid: bool = False
    title: Label | None = None


@dataclass(frozen=True)
class Node:
    """A part of a block diagram, in a cell of a grid whose rows count downwards.

    The label stands inside a block, beside a gain or a sampler, and in place of a terminal. A unit delay is a
    block labelled z⁻¹. The title stands above. A gain points the way that its outgoing wire leaves.
    """

    kind: Literal["block", "sum", "sampler", "gain", "branch", "terminal"]
    column: int
    row: int
    label: Label | None = field(default=None, hash=False)
    title: Label | None = field(default=None, hash=False)


@dataclass(frozen=True)
class Wire:
    """An arrow between nodes. Where it must turn, it runs `first` across or upright. `sign` marks its end."""

    start: Node
    end: Node
    label: Label | None = None
    sign: Literal["+", "-", ""] = ""
    first: Literal["across", "upright"] = "across"


@dataclass(frozen=True)
class Diagram:
    wires: tuple[Wire, ...]


@dataclass(frozen=True)
class Figure:
    """Columns side by side, each a stack of panels; or a block diagram; or a way to `build` either."""

    columns: tuple[tuple[Panel, ...], ...] = ()
    caption: Phrase | None = None
    diagram: Diagram | None = None
    build: Callable[[], Figure] | None = field(default=None, compare=False)

    @cached_property
    def built(self) -> Figure | Phrase:
        """The figure with its data, or the sentence that says why it has none."""
        try:
            return replace(self.build(), caption=self.caption) if self.build else self
        except SymctlError as refusal:
            return phrase("plots.refused", cause=refusal.cause)
        except OverflowError:
            return phrase("plots.overflow")
