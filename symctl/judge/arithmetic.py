"""High-precision numbers, and the common ground of the number systems built on them."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cache, reduce
from operator import add, mul
from typing import Any, TypeAlias

from mpmath import MPContext
from mpmath.libmp import MPZ_ZERO, normalize, round_nearest

from symctl.judge import effort

Value: TypeAlias = Any  # an mpmath number, a Series, a Ratio or a Grid
# Sign, mantissa, exponent and bit count. Most of the work is real sums, which are far faster on these.
# Zero has no mantissa and no exponent; an infinity has only the exponent.
_Raw: TypeAlias = tuple[int, int, int, int]

BITS_PER_DIGIT = math.log2(10)
# Shares of the working digits. The rest is room for errors to grow in.
_NOISE, _TOLERANCE = 0.7, 0.44


@cache
def _context(digits: int) -> MPContext:
    context = MPContext()
    context.dps = digits
    return context


class Arithmetic:
    """A precision. A sum that cancels down to its noise is exactly zero, so that poles and zeros are seen."""

    def __init__(self, digits: int) -> None:
        self.mp = _context(digits)
        self.digits = digits
        self._trust(digits)
        self.zero, self.one = self.mp.zero, self.mp.one
        self.levels, self._bits = 0, self.mp.prec

    def coarsen(self, digits: int) -> None:
        """Take note of a number that is good to only so many digits."""
        if digits < self.trusted:
            self._trust(digits)

    def _trust(self, digits: int) -> None:
        self.trusted = digits
        self.noise = _NOISE * digits * BITS_PER_DIGIT  # in bits below the terms of a sum
        self.tolerance = _TOLERANCE * digits * BITS_PER_DIGIT  # in bits below the values compared

    def new_level(self) -> int:
        self.levels += 1
        return self.levels

    def sum(self, terms: Sequence[Value]) -> Value:
        if len(terms) < 2:
            return terms[0] if terms else self.zero
        if (raw := _finite_reals(terms)) is not None:
            return self._real_sum(raw)
        for term in terms:
            if isinstance(term, Compound):
                return reduce(add, terms)
        effort.spend(len(terms))
        total = self.mp.fsum(terms)
        return self.zero if size(total) < max(map(size, terms)) - self.noise else total

    def _real_sum(self, terms: list[_Raw]) -> Value:
        """Of terms that are not zero."""
        if not terms:
            return self.zero
        effort.spend(len(terms))
        low, high = terms[0][2], -math.inf
        for _, _, exponent, bits in terms:
            if exponent < low:
                low = exponent
            if exponent + bits > high:
                high = exponent + bits
        if high - low > 2 * self._bits:
            low = int(high) - 2 * self._bits
        total = MPZ_ZERO
        for sign, mantissa, exponent, _ in terms:
            aligned = mantissa << exponent - low if exponent >= low else mantissa >> low - exponent
            total = total - aligned if sign else total + aligned
        if not total or total.bit_length() + low < high - self.noise:
            return self.zero
        return self._number(int(total < 0), abs(total), low)

    def product(self, factors: Sequence[Value]) -> Value:
        raw = _finite_reals(factors)
        if raw is None:
            return reduce(mul, factors)
        if len(raw) < len(factors):
            return self.zero
        sign, mantissa, exponent, _ = raw[0]
        for other in raw[1:]:
            sign, mantissa, exponent = sign ^ other[0], mantissa * other[1], exponent + other[2]
        return self._number(sign, mantissa, exponent)

    def _number(self, sign: int, mantissa: int, exponent: int) -> Value:
        return self.mp.make_mpf(
            normalize(sign, mantissa, exponent, mantissa.bit_length(), self._bits, round_nearest)
        )

    def dot(self, left: Sequence[Value], right: Sequence[Value]) -> Value:
        """As far as the shorter goes."""
        products = []
        for a, b in zip(left, right, strict=False):
            try:
                (sign, top, exponent, bits), other = a._mpf_, b._mpf_
            except AttributeError:
                break
            if top and other[1]:
                products.append((sign ^ other[0], top * other[1], exponent + other[2], bits + other[3] - 1))
            elif (exponent and not top) or (other[2] and not other[1]):
                break
        else:
            return self._real_sum(products)
        return self.sum([a * b for a, b in zip(left, right, strict=False) if a and b])

    def is_close(self, left: Value, right: Value) -> bool:
        return left == right or size(left - right) < max(size(left), size(right)) - self.tolerance

    def whole(self, value: Value) -> int | None:
        """The value as an integer, if it is one."""
        sign, mantissa, exponent, bits = getattr(value, "_mpf_", (0, 0, -1, 0))
        if 0 <= exponent <= 64 - bits:
            return -(mantissa << exponent) if sign else mantissa << exponent
        if isinstance(value, Compound) or not self.mp.isfinite(value) or size(value) > 64:
            return None
        nearest = int(self.mp.nint(value.real))
        return nearest if self.is_close(value, self.mp.mpf(nearest)) else None

    def real(self, value: Value) -> Value | None:
        """The value without an imaginary part, if that is only noise."""
        return value.real if self.is_close(value, value.real) else None


def _finite_reals(values: Sequence[Value]) -> list[_Raw] | None:
    """Without the zeros."""
    found = []
    for value in values:
        raw = getattr(value, "_mpf_", None)
        if raw and raw[1]:
            found.append(raw)
        elif not raw or raw[2]:
            return None
    return found


def size(value: Value) -> float:
    """The binary logarithm of the magnitude, roughly."""
    parts = getattr(value, "_mpf_", None)
    if parts is not None:
        return parts[2] + parts[3] if parts[1] else math.inf if parts[2] else -math.inf
    if isinstance(value, Compound):
        return value.size()
    if isinstance(value, int):
        return value.bit_length() or -math.inf
    return max(size(value.real), size(value.imag))


def spread(terms: Sequence[Value]) -> float:
    """The bits between the largest term and the least that is not zero."""
    low, high = math.inf, -math.inf
    for bits in map(size, terms):
        if bits > high:
            high = bits
        if -math.inf < bits < low:
            low = bits
    return high - low


class Compound:
    """A number made of others. Of two compounds, the one of higher level takes the other for a constant."""

    arithmetic: Arithmetic
    level: float

    def size(self) -> float:
        raise NotImplementedError

    def plus(self, other: Value) -> Value:
        raise NotImplementedError

    def times(self, other: Value) -> Value:
        raise NotImplementedError

    def inverse(self) -> Value:
        raise NotImplementedError

    def is_peer(self, other: Value) -> bool:
        return isinstance(other, Compound) and other.level == self.level

    def _yields_to(self, other: Value) -> bool:
        return isinstance(other, Compound) and other.level > self.level

    def __add__(self, other: Value) -> Value:
        return other.plus(self) if self._yields_to(other) else self.plus(other)

    def __mul__(self, other: Value) -> Value:
        return other.times(self) if self._yields_to(other) else self.times(other)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> Value:
        return self.times(-self.arithmetic.one)

    def __sub__(self, other: Value) -> Value:
        return self + -other

    def __rsub__(self, other: Value) -> Value:
        return -self + other

    def __truediv__(self, other: Value) -> Value:
        return self * (self.arithmetic.one / other)

    def __rtruediv__(self, other: Value) -> Value:
        return self.inverse() * other

    def __pow__(self, exponent: int) -> Value:
        if exponent < 2:
            return (
                self.arithmetic.one
                if not exponent
                else self
                if exponent == 1
                else self.inverse() ** -exponent
            )
        half = self ** (exponent // 2)
        return half * half * self if exponent % 2 else half * half

    def __repr__(self) -> str:
        return type(self).__name__
