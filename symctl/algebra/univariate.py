"""Functions of one variable with rational numbers, as most problems have, on Python's own integers.

A ring gives the same results, in several times the time. Coefficients start at the highest power.
"""

import math
from functools import lru_cache, reduce
from typing import NamedTuple, TypeAlias

from sympy import ZZ, Expr, Integer, Rational
from sympy.polys.densearith import dup_add, dup_mul, dup_pow
from sympy.polys.euclidtools import dup_inner_gcd
from sympy.polys.factortools import dup_zz_factor

Primitive: TypeAlias = tuple[int, ...]  # no common divisor, and a positive first coefficient

_DEGREE = 64  # SymPy factors densely, and takes long beyond this
_X = (1, 0)


class Product(NamedTuple):
    """top/bottom, times polynomials raised to positive and negative powers."""

    top: int
    bottom: int
    powers: dict[Primitive, int]


def only_symbol(value: Expr) -> Expr | None:
    symbols = value.free_symbols
    return symbols.pop() if len(symbols) == 1 else None


@lru_cache(maxsize=1024)
def product_of(value: Expr, x: Expr) -> Product | None:
    """None for zero, for a high degree, and for a value that holds anything else."""
    if value.is_Rational:
        return Product(value.p, value.q, {}) if value.p else None
    if value.is_Symbol:
        return Product(1, 1, {_X: 1}) if value == x else None
    if value.is_Pow and value.exp.is_Integer and abs(value.exp.p) <= _DEGREE:
        found = product_of(value.base, x)
        found = found and _raised(found, value.exp.p)
    elif value.is_Add or value.is_Mul:
        parts = []
        for argument in value.args:
            if (part := product_of(argument, x)) is None:
                return None
            parts.append(part)
        found = _sum(parts) if value.is_Add else reduce(_times, parts)
    else:
        return None
    return found if found and sum((len(p) - 1) * abs(n) for p, n in found.powers.items()) <= _DEGREE else None


def _raised(base: Product, power: int) -> Product:
    top, bottom = base[:2] if power > 0 else base[1::-1]
    return Product(top ** abs(power), bottom ** abs(power), {p: n * power for p, n in base.powers.items()})


def _times(left: Product, right: Product) -> Product:
    powers = left.powers | {p: n + left.powers.get(p, 0) for p, n in right.powers.items()}
    return Product(left.top * right.top, left.bottom * right.bottom, {p: n for p, n in powers.items() if n})


def _sum(terms: list[Product]) -> Product | None:
    bottom, below = math.lcm(*(term.bottom for term in terms)), dict[Primitive, int]()
    for term in terms:
        below |= {p: n for p, n in term.powers.items() if n < below.get(p, 0)}
    total: list[int] = []
    for term in terms:
        powers = {p: term.powers.get(p, 0) - below.get(p, 0) for p in below | term.powers}
        total = dup_add(total, _expanded(term.top * (bottom // term.bottom), powers), ZZ)
    if not total:
        return None
    content = math.gcd(*total) * (1 if total[0] > 0 else -1)
    zeros = next(n for n, c in enumerate(reversed(total)) if c)
    rest = tuple(int(c // content) for c in total[: len(total) - zeros])
    above = {_X: zeros} | ({rest: 1} if len(rest) > 1 else {})
    return _times(Product(content, 1, above), Product(1, bottom, below))


def _expanded(number: int, powers: dict[Primitive, int]) -> list[int]:
    """The number times the polynomials whose powers are positive."""
    total = [number]
    for polynomial, power in powers.items():
        if power > 0 and polynomial != _X:
            total = dup_mul(total, dup_pow(list(polynomial), power, ZZ), ZZ)
    return total + [0] * powers.get(_X, 0)


def lowest_terms(value: Product) -> tuple[list[Expr], list[tuple[list[Expr], int]]]:
    """The numerator multiplied out, and the factors of the denominator with their negative powers."""
    top, bottom = _cancelled(value)
    above = [Rational(value.top * c, value.bottom) for c in top]
    return above, [(list(map(Integer, factor)), power) for factor, power in bottom.items()]


def _cancelled(value: Product) -> tuple[list[int], dict[Primitive, int]]:
    top, kept = _expanded(1, value.powers), dict[Primitive, int]()
    for factor, power in value.powers.items():
        while power < 0 and _may_share(top, factor):
            common, above, rest = dup_inner_gcd(top, list(factor), ZZ)
            if len(common) == 1:
                break
            top, power = above, power + 1
            if len(rest) > 1:
                kept[tuple(rest)] = kept.get(tuple(rest), 0) - 1
        if power < 0:
            kept[factor] = kept.get(factor, 0) + power
    return top, kept


def _may_share(polynomial: list[int], factor: Primitive) -> bool:
    if len(polynomial) == 1 or len(factor) > 2:
        return len(polynomial) > 1
    (a, b), degree = factor, len(polynomial) - 1
    return not sum(c * (-b) ** (degree - n) * a**n for n, c in enumerate(polynomial))


def fraction(value: Product) -> tuple[tuple[Expr, ...], ...]:
    """In lowest terms, over a monic denominator."""
    top, factors = _cancelled(value)
    bottom = _expanded(1, {factor: -power for factor, power in factors.items()})
    return tuple(Rational(value.top * c, value.bottom * bottom[0]) for c in top), _monic(bottom)


def factored(value: Product) -> Product:
    """With irreducible polynomials."""
    for polynomial, power in value.powers.items():
        if len(polynomial) > 2:
            parts = {part: n * power for part, n in _irreducible(polynomial)}
            value = _times(_times(value, Product(1, 1, {polynomial: -power})), Product(1, 1, parts))
    return value


def monic_factors(value: Product) -> tuple[Expr, tuple[tuple[tuple[Expr, ...], int], ...]]:
    """The gain, and each irreducible factor with its power."""
    value = factored(value)
    gain = reduce(_times, (_raised(Product(p[0], 1, {}), n) for p, n in value.powers.items()), value)
    return Rational(gain.top, gain.bottom), tuple((_monic(p), n) for p, n in value.powers.items())


@lru_cache(maxsize=256)
def _irreducible(polynomial: Primitive) -> list[tuple[Primitive, int]]:
    if len(polynomial) > 3:
        return [(tuple(map(int, part)), n) for part, n in dup_zz_factor(list(polynomial), ZZ)[1]]
    a, b, c = polynomial
    discriminant = b * b - 4 * a * c
    if discriminant < 0 or (root := math.isqrt(discriminant)) ** 2 != discriminant:
        return [(polynomial, 1)]
    parts = [(2 * a // (g := math.gcd(2 * a, last)), last // g) for last in {b - root, b + root}]
    return [(part, 2 // len(parts)) for part in sorted(parts)]


def _monic(polynomial: Primitive | list[int]) -> tuple[Expr, ...]:
    return tuple(Rational(c, polynomial[0]) for c in polynomial)
