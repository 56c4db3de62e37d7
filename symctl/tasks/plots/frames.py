"""Axes that fit their data, and numbers as labels."""

import cmath
import math
from collections.abc import Callable, Iterable, Sequence

from symctl.engine.figures import Axis, Label, Point
from symctl.engine.steps import phrase
from symctl.notation import forms as f


def number(value: float, digits: int = 3) -> f.Form:
    """A value rounded for a label."""
    rounded = float(f"{abs(float(value)):.{digits}g}")
    form = f.Number(f"{rounded:g}")
    return f.Neg(form) if value < 0 else form


def equation(name: str, value: float) -> f.Form:
    return f.relate(f.Name(name), "=", number(value))


def fitted(label: Label | None, values: Iterable[float], margin: float = 0.08) -> Axis:
    """An axis that holds the values, with a margin at each end."""
    known = [value for value in values if math.isfinite(value)] or [0.0]
    low, high = min(known), max(known)
    size = max(abs(low), abs(high))
    room = margin * (high - low) if high - low > 1e-9 * size else size / 2 or 1
    return Axis(label, low - room, high + room)


def plane_axes(points: Iterable[complex], labels: Sequence[Label | None] | None = None) -> tuple[Axis, Axis]:
    """Axes around the points and the origin, even about the real axis, and neither tall nor flat."""
    known = [0j, *points]
    left, right = min(p.real for p in known), max(p.real for p in known)
    width, height = right - left, 2 * max(abs(p.imag) for p in known)
    room = 0.26 * max(width, height) or 2
    width, height = max(width + room, 0.9 * (height + room)), max(height + room, 0.62 * (width + room))
    middle = min((left + right) / 2, max(right + room - width / 2, left + width / 2 - room))
    middle = max(middle, right + room / 2 - width / 2)
    across, upright = labels or (phrase("plots.real"), phrase("plots.imaginary"))
    return Axis(across, middle - width / 2, middle + width / 2), Axis(upright, -height / 2, height / 2)


def xy(points: Iterable[complex]) -> tuple[Point, ...]:
    return tuple((p.real, p.imag) for p in map(complex, points) if cmath.isfinite(p))


def arc(radius: float, start: float = 0, end: float = 360, centre: complex = 0) -> list[complex]:
    """Points on a circle, between angles in degrees."""
    count = math.ceil(abs(end - start) / 3) or 1
    return [centre + cmath.rect(radius, math.radians(a)) for a in spaced(start, end, count)]


def spaced(start: float, end: float, count: int) -> Sequence[float]:
    """The ends of `count` equal intervals."""
    return [start + (end - start) * i / count for i in range(count + 1)]


def sample(function: Callable[[float], float], start: float, end: float, count: int = 400) -> list[Point]:
    """Points of a function's graph, without those at which it has no finite value."""
    points = []
    for x in spaced(float(start), float(end), count):
        try:
            y = float(function(x))
        except (ZeroDivisionError, OverflowError):
            continue
        if math.isfinite(y):
            points.append((x, y))
    return points
