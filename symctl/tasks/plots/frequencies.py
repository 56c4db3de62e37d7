"""Which frequencies to look at: the band of interest, a grid that misses no resonance, and the crossovers."""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

from symctl.tasks.plots.models import Model

_ASIDE = 1e-7  # how near, relatively, the grid comes to a root on the boundary


class Crossovers(NamedTuple):
    """The frequencies at which the gain margin (`phase`) and the phase margin (`gain`) are read."""

    phase: float | None = None
    gain: float | None = None


def band(model: Model) -> tuple[float, float]:
    """A decade beyond the corners, and beyond where the asymptotes cross 0 dB."""
    low, high = min(model.corners), max(model.corners)
    if model.integrators > 0 and model.num[0]:
        low = min(low, low / 100 * 10 ** (model.response(low / 100)[0] / 20 / model.integrators))
    if model.period:
        return low / 10, model.nyquist
    if (excess := len(model.den) - len(model.num)) > 0:
        high = max(high, abs(float(model.num[0])) ** (1 / excess) / 3)
    return low / 10, high * 10


def grid(model: Model, low: float, high: float, count: int = 160) -> list[float]:
    """Rising frequencies, denser at each lightly damped root and where a delay turns the phase."""
    top = min(high, model.nyquist * (1 - _ASIDE))
    found = {low * (top / low) ** (i / count) for i in range(count)} | {top}
    singular = []
    for root in set(model.in_s(model.poles + model.zeros)):
        if root.imag > 3 * abs(root.real):
            width = abs(root.real) or root.imag * 1e-3
            offsets = [width * 0.2 * 1.5**i for i in range(16)] + [2 * root.imag * _ASIDE]
            found |= {root.imag + sign * d for d in offsets for sign in (-1, 1) if d < root.imag / 2}
            singular += [] if root.real else [root.imag]
    if lag := model.delay or (model.period or 0) * max(len(model.den), len(model.num)):
        found |= {i * 0.15 / lag for i in range(1, 400)}
    return sorted(w for w in found if low <= w <= top and all(abs(w / s - 1) > _ASIDE for s in singular))


def crossovers(model: Model) -> Crossovers:
    """The crossovers that are nearest to instability."""
    gains = _crossings(model, lambda gain, _: gain > 0)
    return Crossovers(
        min(phase_crossovers(model), key=lambda w: abs(model.response(w)[0]), default=None),
        min(gains, key=lambda w: abs(phase_margin(model, w)), default=None),
    )


def phase_margin(model: Model, frequency: float) -> float:
    return math.remainder(model.response(frequency)[1] + 180, 360)


def phase_crossovers(model: Model) -> list[float]:
    """Where the response is finite, real and negative, the two ends of the axis included."""
    found = _crossings(model, lambda _, phase: (phase + 180 + 1e-9) // 360)
    ends = ([] if model.integrators else [0.0]) + ([model.nyquist] if model.period else [])
    roots = model.poles + model.zeros
    return [
        w
        for w in found + ends
        if abs(phase_margin(model, w)) < 0.01
        and all(abs(model.point(w) - root) > 1e-6 * min(abs(root), w * (model.period or 1)) for root in roots)
    ]


def _crossings(model: Model, side: Callable[[float, float], float]) -> list[float]:
    low, high = band(model)
    sides = [(w, side(*model.response(w))) for w in grid(model, low / 10, high * 10, 80)]
    changes: Sequence = [(a, b, before) for (a, before), (b, after) in pairwise(sides) if before != after]
    found = []
    for a, b, before in changes[:12]:
        for _ in range(30):
            middle = (a + b) / 2
            a, b = (middle, b) if side(*model.response(middle)) == before else (a, middle)
        found.append(b)
    return found
