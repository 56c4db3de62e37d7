"""Where roots lie with respect to the unit circle in z, or the imaginary axis in s."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import lru_cache, reduce
from typing import Literal

from sympy import Expr, Float, S

from symctl.algebra import rational, roots
from symctl.algebra.roots import Factor
from symctl.algebra.signs import Signs
from symctl.algebra.symbols import z
from symctl.errors import SymctlError

Stability = Literal["stable", "marginal", "unstable"]
INSIDE, ON, OUTSIDE = -1, 0, 1
_NOTHING_ASSUMED = Signs()


@lru_cache(maxsize=1024)
def side(factor: Factor, x: Expr, signs: Signs = _NOTHING_ASSUMED) -> int | None:
    """INSIDE, ON or OUTSIDE the stable region; None if that hangs on a symbol."""
    real, imaginary = (
        (factor.real, factor.imaginary) if factor.is_pair else rational.real_imaginary(factor.root)
    )
    if x != z:
        return signs.sign(real)
    if imaginary != 0:
        square = factor.coefficients[-1] if factor.is_pair else real**2 + imaginary**2
        return signs.sign(rational.total([square, S.NegativeOne]))
    above, below = (signs.sign(rational.total([real, S(n)])) for n in (-1, 1))
    return None if above is None or below is None else above * below


def verdict(factors: Iterable[Factor], x: Expr, signs: Signs = _NOTHING_ASSUMED) -> Stability | None:
    sides = [(side(factor, x, signs), factor.power) for factor in factors]
    if any(where == OUTSIDE or (where == ON and power > 1) for where, power in sides):
        return "unstable"
    if any(where is None for where, _ in sides):
        return None
    return "marginal" if any(where == ON for where, _ in sides) else "stable"


def count(factors: Iterable[Factor], x: Expr, where: int, signs: Signs = _NOTHING_ASSUMED) -> int:
    return sum(f.power * len(f.roots) for f in factors if side(f, x, signs) == where)


def located(polynomial: Expr, x: Expr, signs: Signs = _NOTHING_ASSUMED) -> tuple[Factor, ...]:
    """The roots. One found numerically is on the boundary only if its exact mirror image is a root too."""
    factors = roots.zeros(polynomial, x, signs)
    coefficients = rational.coefficients(polynomial, x)
    doubtful = [f for f in factors if f.root.has(Float) and side(f, x, signs) == ON]
    if doubtful and all(c.is_Rational for c in coefficients):
        mirror = coefficients[::-1] if x == z else [c * (-1) ** n for n, c in enumerate(coefficients)]
        unshared = rational.fraction(rational.polynomial(mirror, x) / polynomial, x)[1]
        if len(coefficients) - len(unshared) < count(doubtful, x, ON):
            raise SymctlError("a root lies nearer to the stability boundary than the limit of 60 digits")
    return factors


def bilinear(coefficients: Sequence[Expr]) -> list[Expr]:
    """(1 − w)ⁿ P((1 + w)/(1 − w)), whose roots are on the left where those of P are inside the circle."""
    degree = len(coefficients) - 1
    rows = [
        reduce(rational.multiply, [[S.One, S.One]] * (degree - n) + [[S.NegativeOne, S.One]] * n, [c])
        for n, c in enumerate(coefficients)
    ]
    return [rational.total(column) for column in zip(*rows, strict=True)]


def routh_row(above: Sequence[Expr], row: Sequence[Expr], length: int) -> list[Expr]:
    """The row under these two."""
    first, second = ([*part, S.Zero, S.Zero] for part in (above, row))
    return [rational.total([first[n + 1], -first[0] * second[n + 1] / second[0]]) for n in range(length)]


def jury_row(row: Sequence[Expr]) -> list[Expr]:
    """The row less its own reverse times last/first, which takes off the last entry."""
    ratio = rational.tidy(row[-1] / row[0])
    return [rational.total([a, -ratio * b]) for a, b in zip(row[:-1], row[:0:-1], strict=True)]


def conditions(coefficients: Sequence[Expr], x: Expr) -> list[Expr]:
    """What must all be positive for the roots of a monic polynomial to be stable."""
    degree = len(coefficients) - 1
    if x == z:
        found = [
            rational.evaluate(coefficients, S.One),
            (-1) ** degree * rational.evaluate(coefficients, S.NegativeOne),
        ]
        row = list(coefficients)
        while len(row) > 2 and row[0] != 0:
            found.append(rational.tidy(1 - row[-1] / row[0]))
            found += [rational.tidy(1 + row[-1] / row[0])] * (len(row) > 3)
            row = jury_row(row)
        return found if degree else []
    rows = [list(coefficients[::2]), list(coefficients[1::2])]
    while len(rows) <= degree and rows[-1][0] != 0:
        rows.append(routh_row(rows[-2], rows[-1], (degree - len(rows)) // 2 + 1))
    return [row[0] for row in rows[1:] if row]
