"""Plants and controllers as a gain with zeros and poles, in s or in z.

Their numbers are mpmath's where a solution prints them, and floats where a search tries thousands.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

from sympy import Expr, Mul

from symctl.algebra import roots
from symctl.algebra.numbers import NOISE, from_mp, mp, to_mp
from symctl.algebra.symbols import s, z

Number: TypeAlias = Any


@dataclass(frozen=True)
class Plane:
    """The z-plane of a `period`, or without one the s-plane."""

    period: Number | None = None

    @property
    def variable(self) -> Expr:
        return z if self.period else s

    @property
    def origin(self) -> int:
        """Where an integrator has its pole."""
        return 1 if self.period else 0

    @property
    def nyquist(self) -> float:
        return math.pi / float(self.period) if self.period else math.inf

    def point(self, pole: Number) -> Number:
        """The place of a pole that is given in s."""
        if not self.period:
            return pole
        return (
            mp.exp(pole * self.period) if hasattr(pole, "context") else cmath.exp(pole * float(self.period))
        )

    def in_s(self, point: Number) -> complex:
        return cmath.log(complex(point) or 1e-300) / float(self.period) if self.period else complex(point)

    def clearance(self, point: Number) -> Number:
        """How far inside the stable region the point lies."""
        return 1 - abs(point) if self.period else -point.real


@dataclass(frozen=True)
class ZeroPole:
    """gain · ∏(x − zero) / ∏(x − pole), with both roots of each complex pair."""

    plane: Plane
    gain: Number = 1
    zeros: tuple[Number, ...] = ()
    poles: tuple[Number, ...] = ()

    @classmethod
    def of(cls, value: Expr, plane: Plane) -> ZeroPole:
        found = roots.factorize(value, plane.variable)
        zeros, poles = (tuple(map(to_mp, roots.listed(part))) for part in (found.zeros, found.poles))
        return cls(plane, to_mp(found.gain), zeros, poles)

    def __mul__(self, other: ZeroPole) -> ZeroPole:
        """In series, without the poles of the second that zeros of the first cancel."""
        zeros, poles = list(self.zeros), []
        for pole in other.poles:
            zeros.remove(pole) if pole in zeros else poles.append(pole)
        return ZeroPole(self.plane, self.gain * other.gain, (*zeros, *other.zeros), (*self.poles, *poles))

    def with_gain(self, gain: Number) -> ZeroPole:
        return replace(self, gain=gain)

    def above(self, x: Number) -> Number:
        return self.gain * math.prod(x - zero for zero in self.zeros)

    def below(self, x: Number) -> Number:
        return math.prod(x - pole for pole in self.poles)

    def gain_at(self, x: Number) -> Number:
        """The factor on this open loop that makes x a closed-loop pole; it is real only on the root locus."""
        return -self.below(x) / self.above(x)

    @property
    def order(self) -> int:
        return max(len(self.poles), len(self.zeros))

    @property
    def type_number(self) -> int:
        return self.poles.count(self.plane.origin) - self.zeros.count(self.plane.origin)

    @property
    def error_constant(self) -> Number:
        """The position constant of an open loop of type 0, the velocity constant of type 1, and so on."""
        origin = self.plane.origin
        above, below = (
            math.prod(origin - x for x in part if x != origin) for part in (self.zeros, self.poles)
        )
        return (self.gain * above / below).real / (self.plane.period or 1) ** self.type_number

    @property
    def sign(self) -> int:
        """The sign of a gain that feeds this open loop back negatively."""
        origin = self.plane.origin
        return 1 if (self.gain * math.prod(origin - x for x in self.zeros if x != origin)).real > 0 else -1

    @property
    def corners(self) -> list[float]:
        """The natural frequencies of the roots, in rising order, where they have one."""
        found = [abs(self.plane.in_s(x)) for x in (*self.poles, *self.zeros)]
        return sorted(x for x in found if 0 < x < self.plane.nyquist)

    def rough(self) -> ZeroPole:
        """In floats."""
        plane = Plane(self.plane.period and float(self.plane.period))
        return ZeroPole(plane, float(self.gain), *(tuple(map(complex, x)) for x in (self.zeros, self.poles)))

    @property
    def numerator(self) -> list[Number]:
        return [self.gain * c for c in expanded(self.zeros)]

    @property
    def denominator(self) -> list[Number]:
        return expanded(self.poles)

    @property
    def value(self) -> Expr:
        x = self.plane.variable
        above = [factor.polynomial(x) ** factor.power for factor in factors(self.zeros)]
        below = [factor.polynomial(x) ** -factor.power for factor in factors(self.poles)]
        return Mul(exact(self.gain), *above, *below)


def exact(number: Number) -> Expr:
    return from_mp(mp.convert(number))


def is_real(number: Number) -> bool:
    return abs(number.imag) <= float(NOISE) * abs(number)


def expanded(points: Iterable[Number]) -> list[Number]:
    """The coefficients of the monic polynomial with these roots."""
    coefficients = [1]
    for point in points:
        coefficients = [a - point * b for a, b in zip([*coefficients, 0], [0, *coefficients], strict=True)]
    return [c.real for c in coefficients]


def factors(points: Sequence[Number]) -> list[roots.Factor]:
    """The real factors with these roots."""
    found = []
    for point in dict.fromkeys(points):
        if is_real(point):
            found.append(roots.Factor.linear(exact(point.real), points.count(point)))
        elif point.imag > 0:
            quadratic = tuple(map(exact, expanded([point, point.conjugate()])))
            found.append(roots.Factor(quadratic, points.count(point), exact(point.real), exact(point.imag)))
    return found


def solved(coefficients: Sequence[Number], plane: Plane) -> ZeroPole:
    """A polynomial of at most the second degree, by its roots."""
    first, *rest = coefficients
    if rest and abs(first) <= float(NOISE) * max(map(abs, rest)):
        return solved(rest, plane)
    if len(rest) < 2:
        return ZeroPole(plane, first, tuple(-c / first for c in rest))
    middle = -rest[0] / first / 2
    spread = (middle**2 - rest[1] / first) ** 0.5
    spread = spread.imag * 1j if spread.imag else spread
    return ZeroPole(plane, first, (middle + spread, middle - spread))


def rounded(number: Number, digits: int, about: int = 0) -> Number:
    """With that many significant digits in its distance from `about`."""
    real, imaginary = (mp.mpf(f"{float(x):.{digits}g}") for x in (number.real - about, number.imag))
    return mp.mpc(real + about, imaginary) if imaginary else real + about
