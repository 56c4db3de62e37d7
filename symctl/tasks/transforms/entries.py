"""The transform of a term, and of a sum of terms, as a numerator over known poles."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import reduce

from sympy import Add, Expr, S, cos, exp, sin

from symctl.algebra import building, rational
from symctl.algebra.numbers import numeric
from symctl.algebra.roots import Factor, product
from symctl.algebra.symbols import s, z
from symctl.tasks.transforms.terms import Term, grouped

_HIGHEST_EXACT = 4  # beyond this order, products of e^(−0.1), cos 0.3 and the like are taken as numbers


@dataclass(frozen=True)
class Part:
    """numerator/∏poles, times e^(−delay·s) or z^(−delay)."""

    numerator: tuple[Expr, ...]
    poles: tuple[Factor, ...] = ()
    delay: Expr = S.Zero

    @property
    def order(self) -> int:
        return sum(pole.power * (1 + pole.is_pair) for pole in self.poles)

    @property
    def numbers(self) -> list[Expr]:
        return [*self.numerator, *(c for pole in self.poles for c in pole.coefficients)]

    def value(self, x: Expr) -> Expr:
        shift = exp(-self.delay * s) if x == s else z**-self.delay
        return building.quotient(
            building.multiply(shift, rational.polynomial(self.numerator, x)), product(self.poles, x)
        )


def pole_of(term: Term, x: Expr) -> Factor:
    if term.frequency == 0:
        return Factor.linear(term.rate, term.power + 1)
    rate, angle = term.rate, term.frequency
    real, imaginary = (rate, angle) if x == s else (rate * cos(angle), rate * sin(angle))
    last = rational.total([rate**2, angle**2]) if x == s else rate**2
    return Factor((S.One, -2 * real, last), term.power + 1, real, imaginary)


def entry(term: Term, x: Expr) -> Part:
    """The transform of the term without its coefficient: each power of time takes one derivative."""
    if term.impulse:
        return Part((S.One, *[S.Zero] * term.power), (), term.delay)
    pole = pole_of(term, x)
    if x == s and not pole.is_pair:
        return Part((S(math.factorial(term.power)),), (pole,), term.delay)
    top = [pole.imaginary] if term.sine else [S.One, -pole.real] if pole.is_pair else [S.One]
    times_z = [S.Zero] * (x == z)
    top += times_z
    for n in range(1, term.power + 1):
        falling = rational.multiply(top, [n * c for c in rational.derivative(pole.coefficients)])
        rising = rational.multiply([-c for c in rational.derivative(top)], pole.coefficients)
        top = rational.add([falling, rising]) + times_z
    return Part(tuple(top), (pole,), term.delay)


def weighted_entry(term: Term, x: Expr) -> Part:
    """With the coefficient, and with a known number of samples of delay as a pole at the origin."""
    part = entry(term, x)
    part = replace(part, numerator=tuple(term.coefficient * c for c in part.numerator))
    if x == s or not part.delay.is_Integer or part.delay == 0:
        return part
    if part.delay < 0:
        return Part((*part.numerator, *[S.Zero] * -part.delay), part.poles)
    return _cancelled(Part(part.numerator, (Factor.linear(S.Zero, int(part.delay)), *part.poles)))


def common_poles(parts: Iterable[Part]) -> tuple[Factor, ...]:
    highest: dict[tuple[Expr, ...], Factor] = {}
    for pole in (pole for part in parts for pole in part.poles):
        if pole.power >= highest.get(pole.coefficients, pole).power:
            highest[pole.coefficients] = pole
    return tuple(sorted(highest.values(), key=lambda pole: (pole.root != 0, pole.root != 1)))


def missing(part: Part, poles: Iterable[Factor]) -> list[Factor]:
    """What the part's denominator lacks of the common one."""
    own = {pole.coefficients: pole.power for pole in part.poles}
    lacking = (replace(pole, power=pole.power - own.get(pole.coefficients, 0)) for pole in poles)
    return [pole for pole in lacking if pole.power]


def added(parts: Sequence[Part]) -> Part:
    """Parts of one delay over their common denominator, in lowest terms."""
    whole = Part((), common_poles(parts))
    if whole.order > _HIGHEST_EXACT and all(c.is_number for part in parts for c in part.numbers):
        parts = [_as_numbers(part) for part in parts]
    return _cancelled(reduce(_plus, parts))


def _plus(left: Part, right: Part) -> Part:
    poles = common_poles((left, right))
    tops = (
        reduce(
            rational.multiply,
            (pole.coefficients for pole in missing(part, poles) for _ in range(pole.power)),
            list(part.numerator),
        )
        for part in (left, right)
    )
    return Part(tuple(rational.add(tops)), poles, left.delay)


def times(part: Part, factor: Part) -> Part:
    """The product, in lowest terms."""
    powers: dict[tuple[Expr, ...], Factor] = {}
    for pole in (*factor.poles, *part.poles):
        earlier = powers.get(pole.coefficients)
        powers[pole.coefficients] = replace(pole, power=pole.power + (earlier.power if earlier else 0))
    top = rational.multiply(part.numerator, factor.numerator)
    return _cancelled(Part(tuple(top), tuple(powers.values()), part.delay))


def _as_numbers(part: Part) -> Part:
    poles = (
        Factor(tuple(map(numeric, x.coefficients)), x.power, numeric(x.real), numeric(x.imaginary))
        for x in part.poles
    )
    return Part(tuple(map(numeric, part.numerator)), tuple(poles), part.delay)


def _cancelled(part: Part) -> Part:
    top, poles = list(part.numerator), []
    for pole in part.poles:
        power = pole.power
        while power and len(top) >= len(pole.coefficients):
            if not pole.is_pair and not rational.is_zero(rational.evaluate(top, pole.root)):
                break
            quotient, remainder = rational.divide(top, pole.coefficients)
            if not all(map(rational.is_zero, remainder)):
                break
            top, power = quotient, power - 1
        poles += [replace(pole, power=power)] if power else []
    return Part(tuple(top), tuple(poles), part.delay)


def parts_of(terms: Iterable[Term], x: Expr) -> list[Part]:
    """The transform of a sum, as one part for each delay that is no known power of z."""
    groups = grouped(terms, lambda term: 0 if x == z and term.delay.is_Integer else term.delay)
    return [added([weighted_entry(term, x) for term in group]) for group in groups]


def transform_of(terms: Iterable[Term], x: Expr) -> Expr:
    """The Laplace transform if x is s, and the z-transform if it is z."""
    return Add(*(part.value(x) for part in parts_of(terms, x)))
