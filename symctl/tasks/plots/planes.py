"""The s- and z-planes: pole-zero maps, and regions."""

import cmath
import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Literal

from symctl.engine import figures as g
from symctl.engine.figures import Figure, Label, Panel
from symctl.engine.steps import Phrase, phrase
from symctl.notation import forms as f
from symctl.tasks.plots.frames import arc, equation, number, plane_axes, spaced, xy

Variable = Literal["s", "z"]

_DAMPINGS = (0.2, 0.4, 0.6, 0.8)
_FAR = 1e4  # far enough to leave any panel, as a multiple of the size at hand
_CIRCLE = g.Pen("black", width=0.6)
_TARGET = g.Pen("red", width=0.8)


def plane(
    variable: Variable,
    items: Sequence[g.Item],
    around: Iterable[complex] = (),
    *,
    grid: bool = False,
    ticks: Mapping[float, Label] | None = None,
    title: Label | None = None,
) -> Panel:
    """A plane that shows the points `around`; in z, with the unit circle.

    `grid` adds lines of constant ζ and ω_n. `ticks` replace the numbers on the imaginary axis.
    """
    name = f.Name(variable)
    circle = arc(1) if variable == "z" else []
    shown = [*map(complex, around), *circle]
    x, y = plane_axes(shown, (phrase("plots.real_of", x=name), phrase("plots.imaginary_of", x=name)))
    y = replace(y, ticks=tuple(g.Tick(float(value), label) for value, label in (ticks or {}).items()))
    lines: list[g.Item] = []
    if grid and variable == "s":
        lines = _s_grid(-x.low, y.high)
    elif grid and x.high - x.low < 7:
        lines = _z_grid(labelled=x.high - x.low < 3.8)
    lines += [g.Guide("x", 0, g.RULE), g.Guide("y", 0, g.RULE)]
    if circle:
        lines.append(g.Curve(xy(circle), _CIRCLE))
    return Panel(x, y, (*lines, *items), equal=True, title=title)


def _z_grid(labelled: bool) -> list[g.Item]:
    def image(damping: float, natural: float) -> complex:
        return cmath.exp(natural * complex(-damping, math.sqrt(1 - damping**2)))

    lines, notes = [], []
    for damping in _DAMPINGS:
        end = math.pi / math.sqrt(1 - damping**2)
        lines.append([image(damping, natural) for natural in spaced(0, end, 40)])
        text = equation("zeta", damping) if damping == _DAMPINGS[0] else number(damping)
        notes.append((image(damping, end * (0.6 - damping / 2.5)).conjugate(), text, "centre"))
    for fifths in range(1, 6):
        lines.append([image(math.sin(a), fifths * math.pi / 5) for a in spaced(0, math.pi / 2, 24)])
        if fifths < 5:
            text = f.multiply(number(fifths / 5), f.PI) / f.Name("T")
            side = "above right" if fifths < 3 else "above left"
            notes.append((image(0, fifths * math.pi / 5), text, side))
    curves = [g.Curve(xy(half), g.GRID) for line in lines for half in (line, mirrored(line))]
    texts = [g.Note((p.real, p.imag), text, side, faint=True) for p, text, side in notes]  # type: ignore[arg-type]
    return [*curves, *(texts if labelled else ())]


def _s_grid(left: float, top: float) -> list[g.Item]:
    items: list[g.Item] = []
    for damping in _DAMPINGS:
        ray = cmath.rect(1, math.acos(-damping))
        end = ray * min(left / damping, top / ray.imag)
        items.append(g.Curve(xy([end, 0, end.conjugate()]), g.GRID))
        items.append(g.Note(xy([0.88 * end])[0], equation("zeta", damping), "centre", faint=True))
    return items


def mirrored(points: Iterable[complex]) -> list[complex]:
    return [point.conjugate() for point in points]


def marks(points: Iterable[complex], shape: g.Shape, label: Label | None = None) -> list[g.Item]:
    """Markers, with the multiplicity beside each repeated one."""
    counts = Counter(complex(*(float(f"{part:.9g}") for part in p)) for p in xy(points))
    if not counts:
        return []
    markers = g.Markers(xy(counts), _TARGET if shape == "target" else g.INK, label, shape)
    repeated = [g.Note((p.real, p.imag), f.Group(f.lift(n))) for p, n in counts.items() if n > 1]
    return [markers, *repeated]


def roots_marked(
    poles: Iterable[complex], zeros: Iterable[complex], targets: Iterable[complex]
) -> list[g.Item]:
    return [
        *marks(zeros, "zero", phrase("plots.zeros")),
        *marks(poles, "pole", phrase("plots.poles")),
        *marks(targets, "target", phrase("plots.targets")),
    ]


def ring(inner: float, outer: float, label: Label | None = None, centre: complex = 0) -> list[g.Item]:
    """The region inner < |z − centre| < outer. A disc has `inner` 0, and `outer` may be infinite."""
    inner, outer, centre = float(inner), float(outer), complex(centre)
    edges = [g.Curve(xy(arc(r, centre=centre)), g.GUIDE) for r in (inner, outer) if 0 < r < math.inf]
    outline = arc(min(outer, _FAR * max(inner, 1)), centre=centre) + arc(inner, 360, 0, centre)
    return [g.Region(xy(outline), label=label), *edges]


def box(left: float, right: float, height: float = math.inf, label: Label | None = None) -> list[g.Item]:
    """The region left < Re < right, |Im| < height: a half-plane or a strip, where bounds are infinite."""
    left, right, height = float(left), float(right), float(height)
    far = _FAR**2 * max([1.0, *(abs(v) for v in (left, right, height) if math.isfinite(v))])
    a, b, top = max(left, -far), min(right, far), min(height, far)
    outline = ((a, -top), (b, -top), (b, top), (a, top))
    return [g.Region(outline, label=label), g.Curve((*outline, outline[0]), g.GUIDE)]


def with_detail(whole: Panel, detail: Panel | None, caption: Phrase) -> Figure:
    """A panel, and beside it a closer view if there is one."""
    if detail is None:
        return Figure(((whole,),), caption)
    plain = replace(whole, items=tuple(i for i in whole.items if not _is_note_in(i, detail)))
    titled = replace(plain, title=phrase("plots.whole")), replace(detail, title=phrase("plots.detail"))
    return Figure(tuple((one,) for one in titled), caption)


def _is_note_in(item: g.Item, panel: Panel) -> bool:
    if not isinstance(item, g.Note):
        return False
    return panel.x.low < item.at[0] < panel.x.high and panel.y.low < item.at[1] < panel.y.high


def plane_figure(
    variable: Variable, items: Sequence[g.Item], around: Sequence[complex], grid: bool, caption: Phrase
) -> Figure:
    """A plane, with a closer view where far points would shrink the unit circle or slow roots to a dot."""
    sizes = sorted(abs(point) for point in around if point)
    reach = 1.5 if variable == "z" else 6 * min(sizes, default=0)
    detail = None
    if sizes and sizes[-1] > (4 if variable == "z" else 8) * reach:
        detail = plane(variable, items, [p for p in around if abs(p) <= reach], grid=grid)
    whole = plane(variable, items, around, grid=grid and not detail)
    crowd = {p for p in around if abs(p - 1) < 0.25}
    if variable == "z" and sum(abs(p - 1) < 0.07 for p in crowd) > 2:
        whole, detail = detail or whole, _near_one(whole, crowd, items)
    return with_detail(whole, detail, caption)


def _near_one(whole: Panel, crowd: Iterable[complex], items: Sequence[g.Item]) -> Panel:
    """The surroundings of z = 1, where fast sampling puts the roots."""
    x, y = plane_axes([p - 1 for p in crowd], (whole.x.label, whole.y.label))
    circle = [cmath.rect(1, angle) for angle in spaced(-2 * y.high, 2 * y.high, 40)]
    lines = g.Guide("y", 0, g.RULE), g.Curve(xy(circle), _CIRCLE)
    return Panel(replace(x, low=x.low + 1, high=x.high + 1), y, (*lines, *items), equal=True)


def pole_zero_map(
    poles: Iterable[complex],
    zeros: Iterable[complex] = (),
    variable: Variable = "z",
    *,
    targets: Iterable[complex] = (),
    convergence: tuple[float, float] | None = None,
    grid: bool = True,
    caption: Phrase | None = None,
) -> Figure:
    """List a repeated root as often as it occurs. `convergence` bounds |z|, or Re s, and may be infinite."""
    poles, zeros, targets = ([complex(p) for p in points] for points in (poles, zeros, targets))
    items = roots_marked(poles, zeros, targets)
    if convergence is not None:
        low, high = map(float, convergence)
        shade = ring if variable == "z" else box
        items = shade(low, high, label=phrase("plots.convergence")) + items
    grid = grid and convergence is None and (variable == "z" or any(p.imag for p in poles + targets))
    key = "plots.pole_zero_grid" if grid and variable == "z" else "plots.pole_zero"
    caption = caption or phrase(key, x=f.Name(variable))
    return plane_figure(variable, items, poles + zeros + targets, grid, caption)
