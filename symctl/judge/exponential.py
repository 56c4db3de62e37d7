"""eˢᵗ modulo a polynomial in s, from which an inverse Laplace transform is read."""

from __future__ import annotations

from collections.abc import Sequence
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal, localcontext
from functools import cache
from itertools import count
from math import factorial
from operator import mul
from typing import Any

from symctl.judge import effort, ratio
from symctl.judge.arithmetic import BITS_PER_DIGIT, Arithmetic, Value, size
from symctl.judge.ratio import Polynomial
from symctl.judge.verdicts import Undecidable

_SMALL = 2  # bits below 1, beyond which another squaring costs more than the terms that it saves
_LARGEST = 56  # bits of an exponent
_LARGEST_DECIMAL = 12  # beyond, converting a power of ten to one of two takes too long


class Exponential:
    """By the series for a short time, squared again and again. The modulus is monic."""

    def __init__(self, arithmetic: Arithmetic, modulus: Polynomial) -> None:
        self.arithmetic, self.modulus = arithmetic, modulus
        # In bits, a bound on the size of the roots.
        self.reach = max((size(x) / n for n, x in enumerate(modulus[-2::-1], 1)), default=0) + 1
        self._known: dict[Any, Polynomial] = {}

    def __call__(self, t: Value) -> Polynomial:
        growth = self.reach + size(t)
        if growth > _LARGEST:
            raise Undecidable("an exponent is too large")
        halvings = int(max(0, growth + _SMALL))
        if growth > _LARGEST_DECIMAL or not all(map(_Decimals.takes, (t, *self.modulus))):
            return self._squared(self.arithmetic, self.modulus, t, t, halvings)
        decimals = _Decimals(self.arithmetic)
        with localcontext(decimals.context):
            found = self._squared(decimals, list(map(decimals.of, self.modulus)), decimals.of(t), t, halvings)
        return list(map(decimals.back, found))

    def _squared(self, numbers: Any, modulus: Polynomial, t: Value, name: Value, halvings: int) -> Polynomial:
        """`name` is t as it was given, since a decimal is not halved exactly."""
        key = (type(numbers), name)
        if key not in self._known:
            if halvings:
                half = self._squared(numbers, modulus, t / 2, name / 2, halvings - 1)
                terms = ratio.multiply(numbers, half, half)
            else:
                terms = [numbers.one]
                for n in range(1, len(modulus) + _length(self.arithmetic.digits)):
                    terms.append(terms[-1] * t / n)
            self._known[key] = ratio.divide(numbers, terms, modulus)[1]
        return self._known[key]


@cache
def _length(digits: int) -> int:
    """How many terms of the series give these digits at a small exponent."""
    return next(n for n in count(1) if factorial(n) << _SMALL * n > 10**digits)


class _Decimals:
    """As much of an arithmetic as polynomials need, on Python's decimals, which are many times faster."""

    zero, one = Decimal(0), Decimal(1)

    def __init__(self, arithmetic: Arithmetic) -> None:
        self.mp, self.noise = arithmetic.mp, arithmetic.noise / BITS_PER_DIGIT
        self.context = Context(prec=arithmetic.digits + 5, Emin=MIN_EMIN, Emax=MAX_EMAX)

    @staticmethod
    def takes(value: Value) -> bool:
        return hasattr(value, "_mpf_") and (not value or abs(size(value)) < 10_000)

    def of(self, value: Value) -> Decimal:
        sign, mantissa, exponent, _ = value._mpf_
        return Decimal(-int(mantissa) if sign else int(mantissa)) * Decimal(2) ** exponent

    def back(self, value: Decimal) -> Value:
        top, bottom = value.as_integer_ratio()
        return self.mp.mpf(top) / bottom

    def dot(self, left: Sequence[Decimal], right: Sequence[Decimal]) -> Decimal:
        products = list(filter(None, map(mul, left, right)))
        effort.spend(len(products) / 4)
        total = sum(products, self.zero)
        is_noise = total and total.adjusted() < max(map(Decimal.adjusted, products)) - self.noise
        return self.zero if is_noise else total
