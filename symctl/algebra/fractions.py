"""Partial fractions, by arithmetic modulo each factor of the denominator."""

from dataclasses import dataclass
from functools import reduce

from sympy import Expr, S

from symctl.algebra import building
from symctl.algebra.rational import (
    add,
    derivative,
    divide,
    evaluate,
    fraction,
    multiply,
    polynomial,
    tidy,
    total,
    trimmed,
)
from symctl.algebra.roots import Factor


@dataclass(frozen=True)
class Term:
    """numerator/factor^power. Over a quadratic, the numerator has two coefficients."""

    numerator: tuple[Expr, ...]
    factor: Factor
    power: int

    def value(self, x: Expr) -> Expr:
        return building.multiply(
            polynomial(self.numerator, x), building.power(self.factor.polynomial(x), -self.power)
        )

    def at(self, point: Expr) -> Expr:
        below = building.power(evaluate(self.factor.coefficients, point), -self.power)
        return tidy(building.multiply(evaluate(self.numerator, point), below))

    def __bool__(self) -> bool:
        return any(c is not S.Zero for c in self.numerator)


@dataclass(frozen=True)
class Expansion:
    """A polynomial part, and for each pole its terms from the highest power down, zero ones too."""

    quotient: tuple[Expr, ...]
    terms: tuple[Term, ...]

    def value(self, x: Expr) -> Expr:
        return building.add(polynomial(self.quotient, x), *(term.value(x) for term in self.terms))


def partial_fractions(value: Expr, x: Expr, poles: tuple[Factor, ...]) -> Expansion:
    quotient, remainder = divide(*fraction(value, x, monic=True))
    terms = [term for pole in poles for term in _terms(remainder, pole, [p for p in poles if p is not pole])]
    return Expansion(tuple(quotient), tuple(terms))


def _terms(top: list[Expr], pole: Factor, others: list[Factor]) -> list[Term]:
    if not pole.is_pair and pole.power == 1:
        below = [building.power(evaluate(other.coefficients, pole.root), -other.power) for other in others]
        return [Term((tidy(building.multiply(evaluate(top, pole.root), *below)),), pole, 1)]
    if not (pole.is_pair or others) and len(trimmed(top)) == 1:  # it is one term already
        return [Term((top[-1] if n == pole.power else S.Zero,), pole, n) for n in range(pole.power, 0, -1)]
    base = list(pole.coefficients)
    modulus = reduce(multiply, [base] * pole.power)
    rest = [S.One]
    for other in others:
        for _ in range(other.power):
            rest = divide(multiply(rest, other.coefficients), modulus)[1]
    top, inverse, terms = divide(top, modulus)[1], _inverse(divide(rest, base)[1], base), []
    for power in range(pole.power, 0, -1):
        numerator = divide(multiply(divide(top, base)[1], inverse), base)[1]
        terms.append(Term(tuple(numerator), pole, power))
        taken = multiply(numerator, rest)
        length = max(len(top), len(taken))
        padded = ([S.Zero] * (length - len(part)) + part for part in (top, taken))
        top = divide([total([a, -b]) for a, b in zip(*padded, strict=True)], base)[0]
    return terms


def _inverse(residue: list[Expr], base: list[Expr]) -> list[Expr]:
    """The inverse modulo a linear or quadratic factor."""
    if len(residue) == 1:
        return [tidy(1 / residue[0])]
    (a, b), (_, p, q) = residue, base
    norm = tidy(b**2 - a * b * p + a**2 * q)
    return [tidy(-a / norm), tidy((b - a * p) / norm)]


def differentiated(top: list[Expr], poles: list[Factor], x: Expr, order: int) -> Expr:
    """A derivative of top/∏poles. Each differentiation raises the power of every pole by one."""
    bases = [list(pole.coefficients) for pole in poles]
    for done in range(order):
        terms = [reduce(multiply, bases, derivative(top))]
        for n, pole in enumerate(poles):
            slope = [c * -(pole.power + done) for c in derivative(bases[n])]
            terms.append(reduce(multiply, [slope, *bases[:n], *bases[n + 1 :]], top))
        top = add(terms)
    below = (building.power(pole.polynomial(x), -pole.power - order) for pole in poles)
    return building.multiply(polynomial(top, x), *below)
