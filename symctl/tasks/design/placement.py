"""The design equations: the gain, zeros or pole that put a closed-loop pole at a given point."""

from __future__ import annotations

import cmath
import math
from dataclasses import dataclass
from itertools import pairwise

from symctl.algebra.numbers import mp
from symctl.tasks.design.models import Number, ZeroPole, solved
from symctl.tasks.design.targets import Aim

_POINTS = 500
_BEYOND = 1e3  # how far past the loop's own frequencies a curve is followed
_FASTEST = 12  # times the Nyquist frequency; a faster pole is at z = 0 for all purposes


@dataclass(frozen=True)
class Crossing:
    """Where a root locus meets a curve: the `pole` in s, and the quantity that is `free` along the curve.

    A single real pole has no such quantity.
    """

    gain: Number
    pole: Number
    free: Number | None = None


def crossings(loop: ZeroPole, aim: Aim) -> list[Crossing]:
    """The gains that put a pole on the aim's curve: complex pairs first, and each kind by rising gain."""

    def turn(system: ZeroPole, free: Number) -> Number:
        """Zero where the angle condition holds, and smooth even at the loop's roots."""
        x = system.plane.point(aim.pole(free))
        return system.below(x) * system.above(x).conjugate()

    rough, found = loop.rough(), []
    # Where the locus runs along the curve, the sign is mere noise.
    noise = 0 if aim.quantity == "zeta" and aim.value == 1 else 1e-11
    turns = [(free, turn(rough, free)) for free in _along(rough, aim)]
    clear = [(free, x) for free, x in turns if cmath.isfinite(x) and abs(x.imag) > noise * abs(x)]
    for (low, before), (high, after) in pairwise(clear):
        if (before.imag > 0) != (after.imag > 0):
            scale = abs(before.imag - after.imag)
            free = mp.findroot(
                lambda x, scale=scale: turn(loop, x).imag / scale,
                (low, high),
                solver="anderson",
                verify=False,
            )
            found += _crossing(loop, aim.pole(free), free)
    single = _crossing(loop, -aim.value) if aim.quantity in ("sigma", "wn") else []
    return sorted(found, key=lambda x: abs(x.gain)) + single


def _crossing(loop: ZeroPole, pole: Number, free: Number | None = None) -> list[Crossing]:
    x = loop.plane.point(pole)
    if any(abs(x - root) <= 1e-30 * abs(x) for root in (*loop.zeros, *loop.poles)):
        return []
    gain = loop.gain_at(x)
    on_locus = abs(gain.imag) < 1e-60 * abs(gain) and gain.real * loop.sign > 0
    return [Crossing(gain.real, pole, free)] if on_locus else []


def _along(loop: ZeroPole, aim: Aim) -> list[float]:
    """Values of the free quantity, up to the Nyquist frequency."""
    nyquist = loop.plane.nyquist
    if aim.quantity == "wn":
        values = [math.sin(math.pi / 2 * n / _POINTS) for n in range(1, _POINTS)]
    else:
        scales = [*loop.corners, *([] if aim.quantity == "zeta" else [float(aim.value)])]
        low = min([*scales, nyquist] if scales or loop.plane.period else [1]) / _BEYOND
        high = _FASTEST * nyquist if loop.plane.period else max(scales, default=1) * _BEYOND
        values = [low * (high / low) ** (n / _POINTS) for n in range(_POINTS + 1)]
    if aim.quantity == "sigma" and loop.plane.period:
        values = sorted([*values, *(nyquist * (n - 0.01) / 100 for n in range(1, 101))])
    return [free for free in values if aim.pole(free).imag < nyquist]


def gain_for_error(loop: ZeroPole, error: Number) -> Number:
    """The gain that gives an open loop of type 0 that error to a step, or one of type 1 to a ramp."""
    constant = 1 / error - (loop.type_number == 0)
    return constant / loop.error_constant


def zero_through(loop: ZeroPole, point: Number) -> ZeroPole:
    """The gain and zero that put a closed-loop pair at the point."""
    return solved(_line_through(point, loop.gain_at(point)), loop.plane)


def double_zero_through(loop: ZeroPole, point: Number) -> ZeroPole:
    """The gain and double zero that put a closed-loop pair at the point."""
    sign = loop.sign
    slope, constant = _line_through(point, mp.sqrt(sign * loop.gain_at(point)))
    return ZeroPole(loop.plane, sign * slope**2, (-constant / slope,) * 2)


def pole_through(loop: ZeroPole, point: Number) -> ZeroPole:
    """The gain and pole that put a closed-loop pair at the point."""
    slope, constant = _line_through(point, 1 / loop.gain_at(point))
    return ZeroPole(loop.plane, 1 / slope, poles=(-constant / slope,))


def _line_through(point: Number, value: Number) -> list[Number]:
    """The real polynomial of the first degree that has this value at a complex point."""
    slope = value.imag / point.imag
    return [slope, value.real - slope * point.real]
