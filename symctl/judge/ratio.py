"""Rational functions with delays, which is what a transform must be for the judge to invert it."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import zip_longest
from typing import NamedTuple, TypeAlias

from symctl import limits
from symctl.judge.arithmetic import Arithmetic, Compound, Value, size
from symctl.judge.verdicts import Undecidable, Undefined

Polynomial: TypeAlias = list[Value]  # lowest power first


class Piece(NamedTuple):
    """e^(−delay·x)·numerator/denominator."""

    numerator: Polynomial
    denominator: Polynomial
    delay: Value = 0


class Ratio(Compound):
    """A sum of pieces with different delays. Nothing is cancelled."""

    def __init__(self, arithmetic: Arithmetic, level: float, pieces: Sequence[Piece]) -> None:
        self.arithmetic, self.level = arithmetic, level
        self.pieces: list[Piece] = []
        for piece in pieces:
            twin = next((x for x in self.pieces if not arithmetic.sum([x.delay, -piece.delay])), None)
            if twin:
                self.pieces.remove(twin)
            merged = self._added(twin, piece) if twin else piece
            self.pieces += [merged] if any(merged.numerator) else []

    @classmethod
    def variable(cls, arithmetic: Arithmetic) -> Ratio:
        one = arithmetic.one
        return cls(arithmetic, arithmetic.new_level(), [Piece([arithmetic.zero, one], [one])])

    def like(self, pieces: Sequence[Piece]) -> Ratio:
        return Ratio(self.arithmetic, self.level, pieces)

    def pieces_of(self, value: Value) -> list[Piece]:
        """The pieces of a function of this variable, which may be a constant."""
        if self.is_peer(value):
            return value.pieces
        return [Piece([value], [self.arithmetic.one])] if value else []

    def __bool__(self) -> bool:
        return bool(self.pieces)

    def size(self) -> float:
        return max((size(term) for piece in self.pieces for term in piece.numerator), default=size(0))

    def _added(self, a: Piece, b: Piece) -> Piece:
        arithmetic = self.arithmetic
        if a.denominator == b.denominator:
            return a._replace(numerator=add(arithmetic, a.numerator, b.numerator))
        crossed = (multiply(arithmetic, x.numerator, y.denominator) for x, y in ((a, b), (b, a)))
        return Piece(add(arithmetic, *crossed), multiply(arithmetic, a.denominator, b.denominator), a.delay)

    def plus(self, other: Value) -> Ratio:
        return self.like(self.pieces + self.pieces_of(other))

    def times(self, other: Value) -> Ratio:
        arithmetic = self.arithmetic
        return self.like(
            [
                Piece(
                    multiply(arithmetic, a.numerator, b.numerator),
                    multiply(arithmetic, a.denominator, b.denominator),
                    arithmetic.sum([a.delay, b.delay]),
                )
                for a in self.pieces
                for b in self.pieces_of(other)
            ]
        )

    def inverse(self) -> Ratio:
        if not self.pieces:
            raise Undefined("it divides by zero")
        if len(self.pieces) > 1:
            raise Undecidable("a delay stands in a denominator")
        numerator, denominator, delay = self.pieces[0]
        return self.like([Piece(denominator, numerator, -delay)])

    def exp(self) -> Value:
        """The exponential of c − τx is a delay."""
        if not self.pieces:
            return self.arithmetic.one
        (numerator, denominator, delay), *others = self.pieces
        if others or delay or len(numerator) > 2 or len(denominator) > 1:
            raise Undecidable("a transform is not rational")
        constant, slope = (term / denominator[0] for term in [*numerator, self.arithmetic.zero][:2])
        return self.like([Piece([self.arithmetic.mp.exp(constant)], [self.arithmetic.one], -slope)])


def add(arithmetic: Arithmetic, left: Polynomial, right: Polynomial) -> Polynomial:
    return trimmed([arithmetic.sum(pair) for pair in zip_longest(left, right, fillvalue=arithmetic.zero)])


def multiply(arithmetic: Arithmetic, left: Polynomial, right: Polynomial) -> Polynomial:
    if len(left) + len(right) > 4 * limits.DEGREE:
        raise Undecidable("a degree is over the limit")
    if len(left) < len(right):
        left, right = right, left
    if len(right) == 1:
        return [term * right[0] for term in left]
    return [
        arithmetic.dot(left[max(0, n - len(right) + 1) : n + 1], right[min(n, len(right) - 1) :: -1])
        for n in range(len(left) + len(right) - 1)
    ]


def divide(arithmetic: Arithmetic, top: Polynomial, bottom: Polynomial) -> tuple[Polynomial, Polynomial]:
    """The quotient, and a remainder one term shorter than the divisor."""
    order, lead = len(bottom) - 1, bottom[-1]
    rest = top + [arithmetic.zero] * (order - len(top))
    weights = [arithmetic.one, *(-term for term in bottom[-2::-1])]
    quotient: Polynomial = []
    while len(rest) > order:
        term = arithmetic.dot(weights, [rest.pop(), *quotient[:order]])
        quotient.insert(0, term if lead == 1 else term / lead)
    return quotient, [
        arithmetic.dot([arithmetic.one, *weights[order - n :]], [term, *quotient])
        for n, term in enumerate(rest)
    ]


def trimmed(polynomial: Polynomial) -> Polynomial:
    while len(polynomial) > 1 and not polynomial[-1]:
        polynomial = polynomial[:-1]
    return polynomial


def evaluate(arithmetic: Arithmetic, polynomial: Polynomial, x: Value) -> Value:
    total = arithmetic.zero
    for term in reversed(polynomial):
        total = arithmetic.dot((total, term), (x, arithmetic.one))
    return total
