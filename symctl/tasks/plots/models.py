"""A transfer function in plain numbers, with its frequency response."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterable
from fractions import Fraction
from functools import cached_property
from itertools import dropwhile
from typing import SupportsFloat

from sympy import Expr

from symctl.algebra import rational
from symctl.algebra.numbers import numeric
from symctl.algebra.symbols import s, z
from symctl.engine.figures import Label
from symctl.errors import SymctlError
from symctl.systems.transfer_function import delayed_parts
from symctl.tasks.plots.polynomials import roots

_BOUNDARY = 1e-9
_LARGEST = 1e150


class Model:
    """num/den in s, or in z if it has a `period`; coefficients run from the highest power down.

    Coefficients keep all their digits: ints, floats, fractions, or SymPy's rationals and floats. A model in s
    may have a `delay`. The `label` names it in a legend. If `per_sample`, time is counted in samples.
    """

    def __init__(
        self,
        num: Iterable[SupportsFloat],
        den: Iterable[SupportsFloat],
        period: SupportsFloat | None = None,
        delay: SupportsFloat = 0,
        label: Label | None = None,
        per_sample: bool = False,
    ) -> None:
        top, bottom = (list(dropwhile(lambda c: not c, map(precise, part))) for part in (num, den))
        if not bottom:
            raise SymctlError("cannot draw a transfer function whose denominator is zero")
        self.num = [c / bottom[0] for c in top] or [Fraction(0)]
        self.den = [c / bottom[0] for c in bottom]
        if any(c and not 1 / _LARGEST < abs(c) < _LARGEST for c in self.num + self.den):
            raise SymctlError("cannot draw a transfer function whose coefficients are so far apart in size")
        self.period = None if period is None else float(period)
        self.delay = float(delay)
        self.label, self.per_sample = label, per_sample
        if self.period is not None and (self.period <= 0 or self.delay):
            raise SymctlError("a model in z needs a positive period, and its delay as powers of z")

    @cached_property
    def poles(self) -> list[complex]:
        return roots(self.den)

    @cached_property
    def zeros(self) -> list[complex]:
        return roots(self.num)

    @property
    def nyquist(self) -> float:
        return math.pi / self.period if self.period else math.inf

    @property
    def integrators(self) -> int:
        origin = 1 if self.period else 0
        return self.poles.count(origin) - self.zeros.count(origin)

    def in_s(self, points: Iterable[complex]) -> list[complex]:
        """The s-plane equivalents of roots; z = 0 has none. One on the boundary has no real part."""
        if not self.period:
            return list(points)
        logs = [cmath.log(point) for point in points if point]
        return [complex(x.real if abs(x.real) > _BOUNDARY else 0, x.imag) / self.period for x in logs]

    def point(self, frequency: float) -> complex:
        return cmath.rect(1, frequency * self.period) if self.period else 1j * frequency

    def response(self, frequency: float) -> tuple[float, float]:
        """The gain in dB, and the phase in degrees, unwrapped from its low-frequency asymptote."""
        x = self.point(frequency)
        decades = math.log10(abs(self._gain) or 1e-300)
        decades += sum([math.log10(abs(x - root) or 1e-300) for root in self.zeros])
        decades -= sum([math.log10(abs(x - root) or 1e-300) for root in self.poles])
        return 20 * decades, self._phase(frequency) + self._turns

    @cached_property
    def _gain(self) -> float:
        return float(self.num[0])

    def _phase(self, frequency: float) -> float:
        x = self.point(frequency)
        if self.period:
            turned = frequency * self.period
            angles = [
                turned + cmath.phase(1 - root / x)
                if abs(root) <= 1 + _BOUNDARY
                else cmath.phase(-root) + cmath.phase(1 - x / root)
                for root in self.zeros + self.poles
            ]
        else:
            angles = [
                cmath.phase(x - root) if root.real <= 0 else math.pi + cmath.phase(root - x)
                for root in self.zeros + self.poles
            ]
        count = len(self.zeros)
        total = sum(angles[:count]) - sum(angles[count:]) - frequency * self.delay
        return math.degrees(total) - 180 * (self._gain < 0)

    @cached_property
    def _turns(self) -> float:
        """Whole turns that start the phase at −90° per integrator, and 180° lower for a negative gain."""
        start = self._phase(1e-6 * min(self.corners)) + 90 * self.integrators
        return -360 * round((start + 90) / 360)

    @cached_property
    def corners(self) -> list[float]:
        """The frequencies near which the response changes."""
        found = [abs(root) for root in self.in_s(self.poles + self.zeros) if root]
        if self.period:
            return [min(corner, self.nyquist) for corner in (*found, self.nyquist)]
        return found + ([1 / self.delay] if self.delay else []) or [1.0]


def model(value: Expr, period: Expr | None = None, label: Label | None = None) -> Model:
    """The model of a function of s or z. In z, without a number for the period, it counts samples."""
    discrete = value.has(z) or (period is not None and not value.has(s))
    (delay, part), *others = delayed_parts(value, z if discrete else s)
    if others:
        raise SymctlError("cannot draw a transfer function with several delays")
    num, den = ([numeric(c) for c in side] for side in rational.fraction(part, z if discrete else s))
    if not all(c.is_Number for c in num + den):
        raise SymctlError("cannot draw a transfer function whose coefficients are not real numbers")
    if not discrete:
        return Model(num, den, delay=delay, label=label)
    timed = period is not None and getattr(period, "is_number", True)
    return Model(num, den, period if timed else 1, label=label, per_sample=not timed)


def precise(number: SupportsFloat) -> Fraction:
    try:
        return Fraction(str(number))
    except ValueError:
        if not math.isfinite(value := float(number)):
            raise SymctlError(f"cannot draw with the coefficient {number}") from None
        return Fraction(value)
