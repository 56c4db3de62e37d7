"""Truncated Laurent series in a small positive ε, which give limits, derivatives and residues."""

from __future__ import annotations

import math
from collections.abc import Sequence

from symctl.judge.arithmetic import Arithmetic, Compound, Value, size
from symctl.judge.verdicts import Exhausted, Undecidable


class Series(Compound):
    """Σ terms[i]·ε^(order + i), known up to ε^end. The first term is never zero."""

    end: int

    def __init__(self, arithmetic: Arithmetic, level: float, order: int, terms: Sequence[Value]) -> None:
        zeros = 0
        for term in terms:
            if term:
                break
            if isinstance(term, Series) and term.end <= 0:
                raise Exhausted("a series needs too many terms")  # nothing is known of it, so it is no zero
            zeros += 1
        self.arithmetic, self.level = arithmetic, level
        self.order, self.terms, self.end = order + zeros, terms[zeros:], order + len(terms)

    @classmethod
    def epsilon(cls, arithmetic: Arithmetic, length: int) -> Series:
        terms = [arithmetic.one] + [arithmetic.zero] * (length - 1)
        return cls(arithmetic, arithmetic.new_level(), 1, terms)

    def like(self, order: int, terms: Sequence[Value]) -> Series:
        return Series(self.arithmetic, self.level, order, terms)

    def __bool__(self) -> bool:
        return bool(self.terms)

    def __getitem__(self, power: int) -> Value:
        if power >= self.end:
            raise Exhausted("a series needs too many terms")
        return self.terms[power - self.order] if power >= self.order else self.arithmetic.zero

    def size(self) -> float:
        return max(map(size, self.terms), default=-math.inf)

    def plus(self, other: Value) -> Value:
        total = self.arithmetic.sum
        if not self.is_peer(other):
            if self.end <= 0:
                return self
            terms = self._from(first := min(self.order, 0))
            terms[-first] = total([terms[-first], other])
            return self.like(first, terms)
        first = min(self.order, other.order)
        pairs = zip(self._from(first), other._from(first), strict=False)
        return self.like(first, list(map(total, pairs)))

    def _from(self, power: int) -> list[Value]:
        """The coefficients from a power that is not above the first."""
        return [*[self.arithmetic.zero] * (self.order - power), *self.terms]

    def times(self, other: Value) -> Value:
        if not self.is_peer(other):
            return self.like(self.order, [term * other for term in self.terms]) if other else other
        length = min(len(self.terms), len(other.terms))
        if length and not any(other.terms[1:length]):  # as a power of ε is
            return self.like(self.order + other.order, [x * other.terms[0] for x in self.terms[:length]])
        terms = [self.arithmetic.dot(self.terms, other.terms[n::-1]) for n in range(length)]
        return self.like(self.order + other.order, terms)

    def inverse(self) -> Series:
        if not self.terms:
            raise Exhausted("a denominator is zero as far as its series goes")
        terms = [self.arithmetic.one / self.terms[0]]
        for _ in self.terms[1:]:
            terms.append(-terms[0] * self.arithmetic.dot(self.terms[1:], terms[::-1]))
        return self.like(-self.order, terms)

    def regular(self) -> list[Value]:
        """The Taylor coefficients."""
        if self.order < 0 and self.terms:
            raise Undecidable("a function is taken at its singularity")
        return [self[n] for n in range(max(self.end, 1))]

    def exp_of_rest(self) -> Series:
        """The exponential of the series less its constant term."""
        slope = [n * term for n, term in enumerate(self.regular())][1:]
        terms = [self.arithmetic.one]
        for n in range(1, self.end):
            terms.append(self.arithmetic.dot(slope, terms[::-1]) / n)
        return self.like(0, terms)

    def sinusoids_of_rest(self, sign: int) -> tuple[Series, Series]:
        """The cosine and sine of the series less its constant term; with the sign +1, the hyperbolic ones."""
        slope = [n * term for n, term in enumerate(self.regular())][1:]
        even, odd = [self.arithmetic.one], [self.arithmetic.zero]
        for n in range(1, self.end):
            rates = [self.arithmetic.dot(slope, terms[::-1]) for terms in (odd, even)]
            even.append(rates[0] / (sign * n))
            odd.append(rates[1] / n)
        return self.like(0, even), self.like(0, odd)

    def ln_of_rest(self) -> Series:
        """The logarithm of the series over its first term."""
        slope = self.like(0, [n * term for n, term in enumerate(self.terms)])
        rate = slope / self.like(0, self.terms)
        return self.like(1, [rate[n] / n for n in range(1, len(self.terms))])

    def compose(self, taylor: Sequence[Value]) -> Value:
        """A function at this series, from its Taylor coefficients about the constant term."""
        rest = self.like(1, self.regular()[1:])
        total = self.like(0, [taylor[-1]])
        for term in reversed(taylor[:-1]):
            total = total * rest + term
        return total


def centre(value: Value) -> Value:
    """The value with every ε at zero."""
    while isinstance(value, Series):
        value = value.regular()[0]
    return value


def leading(value: Value) -> Value:
    """The plain number whose sign the value has for small ε."""
    if not isinstance(value, Series):
        return value
    # An outer ε dwarfs an inner one, so the constant term leads whenever it is not zero.
    return leading(value.terms[0]) if value.terms else value.arithmetic.zero
