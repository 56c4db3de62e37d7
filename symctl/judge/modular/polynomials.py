"""Polynomials in a small ε modulo the prime, and the Laurent series of their quotients."""

from __future__ import annotations

from itertools import zip_longest
from typing import Any

from symctl.judge.modular.residues import PRIME, Residue, reciprocal
from symctl.judge.verdicts import Undecidable

_LONGEST = 60


class Polynomial:
    """It stands in for a whole number in a residue. The terms start at the lowest power."""

    def __init__(self, terms: list[int]) -> None:
        if len(terms) > _LONGEST:
            raise Undecidable("the work is over the limit")
        self.terms = terms

    def __add__(self, other: Polynomial | int) -> Polynomial:
        return Polynomial([a + b for a, b in zip_longest(self.terms, _terms(other), fillvalue=0)])

    def __mul__(self, other: Polynomial | int) -> Polynomial:
        if not isinstance(other, Polynomial):
            return self if other == 1 else Polynomial([a * other for a in self.terms])
        terms = [0] * (len(self.terms) + len(other.terms) - 1)
        for m, a in enumerate(self.terms):
            for n, b in enumerate(other.terms if a else (), m):
                terms[n] += a * b
        return Polynomial(terms)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> Polynomial:
        return self * -1

    def __mod__(self, prime: int) -> Polynomial:
        return Polynomial([a % prime for a in self.terms])

    def __pow__(self, exponent: int, prime: int) -> Polynomial | int:
        return self * pow(self, exponent - 1, prime) % prime if exponent else 1

    def __bool__(self) -> bool:
        return any(self.terms)


EPSILON: Any = Polynomial([0, 1])


def _terms(value: Polynomial | int) -> list[int]:
    return value.terms if isinstance(value, Polynomial) else [value]


def _lowest(value: Polynomial | int) -> int:
    for power, term in enumerate(_terms(value)):
        if term % PRIME:
            return power
    return 2 * _LONGEST  # beyond the order of any quotient that is not zero


def order(value: Residue) -> int:
    """The power of ε with which the series starts."""
    return _lowest(value[0]) - _lowest(value[1])


def coefficient(value: Residue, power: int) -> int:
    """By long division."""
    if power > _LONGEST:
        raise Undecidable("the work is over the limit")
    top, bottom = (_terms(part)[_lowest(part) :] for part in value)
    found: list[int] = []
    for n in range(power - order(value) + 1):
        taken = sum(a * b for a, b in zip(bottom[1:], reversed(found), strict=False))
        found.append(((top[n] if n < len(top) else 0) - taken) * reciprocal(bottom[0]) % PRIME)
    return found[-1] if found else 0
