"""Factors over the input's own numbers."""

from collections import Counter
from functools import lru_cache

from sympy import Expr, I, Mul, Rational, S

from symctl.algebra import building, univariate
from symctl.algebra.cancelling import linear_unknown, lowest_terms
from symctl.algebra.rational import above_below, polynomial, ring_in, tidy
from symctl.algebra.rings import Factors, Polynomial, Ring

# SymPy factors densely, and takes long beyond these.
_DEGREE, _MIXED_DEGREE, _MIXED_TERMS, _UNKNOWNS = 64, 24, 60, 7


def _irreducible(ring: Ring, whole: Polynomial) -> tuple[Polynomial, Factors]:
    """The leading number, and the monic factors."""
    constant, found = ring.split(whole)
    for factor in [x for x in found if len(x) > 1 and not ring.inexact and linear_unknown(x) is None]:
        degrees = [degree for degree in factor.degrees() if degree]
        small = max(degrees) <= _MIXED_DEGREE and len(factor) <= _MIXED_TERMS and len(degrees) <= _UNKNOWNS
        if len(degrees) == 1 or (small and not _is_primitive_line(factor)):
            _, parts = factor.factor_list() if max(degrees) <= _DEGREE else factor.sqf_list()
            del found[factor]
            found.update({part.monic(): power for part, power in parts})
    return ring.ring.ground_new(constant), found


def _is_primitive_line(polynomial: Polynomial) -> bool:
    """Ax + B is irreducible if A and B share no factor, which is quicker to find than factors are."""
    at = next((at for at, degree in enumerate(polynomial.degrees()) if degree == 1), None)
    return at is not None and polynomial.coeff_wrt(at, 1).gcd(polynomial.coeff_wrt(at, 0)).is_ground


def _factors(ring: Ring) -> tuple[Expr, dict[Polynomial, int]]:
    """The value's number, and its factors with their positive and negative powers."""
    above, below = Counter[Polynomial](), Counter[Polynomial]()
    number = ring.ring.one
    for part in Mul.make_args(ring.value):
        base, power = part.args if part.is_Pow and part.exp.is_Integer else (part, 1)
        top, bottom = lowest_terms(ring, *ring.fraction(base if power > 0 else building.power(base, -1)))
        if not top:
            return S.Zero, {}
        constant, factors = _irreducible(ring, top)
        number *= constant ** abs(int(power))
        above.update({x: n * abs(int(power)) for x, n in factors.items()})
        for whole, times in bottom.items():
            below.update({x: n * times * abs(int(power)) for x, n in _irreducible(ring, whole)[1].items()})
    above.subtract(below)
    return ring.expr(number), {factor: power for factor, power in above.items() if power}


@lru_cache(maxsize=2048)
def factors(value: Expr) -> tuple[Expr, tuple[tuple[Expr, int], ...]]:
    """A number, and factors with whole coefficients raised to positive and negative powers."""
    if (x := univariate.only_symbol(value)) and (plain := univariate.product_of(value, x)):
        top, bottom, powers = univariate.factored(plain)
        return Rational(top, bottom), tuple((polynomial(list(map(S, p)), x), n) for p, n in powers.items())
    ring = Ring(value)
    number, found = _factors(ring)
    parts = []
    for factor, power in found.items():
        scale, whole = (1, factor) if ring.inexact else factor.clear_denoms()
        number /= S(int(scale)) ** power
        parts.append((ring.expr(whole), power))
    return number, tuple(parts)


@lru_cache(maxsize=1024)
def monic_factors(value: Expr, x: Expr) -> tuple[Expr, tuple[tuple[tuple[Expr, ...], int], ...]]:
    """The gain, and the coefficients of each monic factor in x with its positive or negative power."""
    if plain := univariate.product_of(value, x):
        return univariate.monic_factors(plain)
    if value.has(I):  # conjugate factors may have been typed apart
        top, bottom = map(tidy, above_below(tidy(value)))
        value = value if (top / bottom).has(I) else top / bottom
    ring = ring_in(value, x)
    gain, found = _factors(ring)
    parts = Counter[tuple[Expr, ...]]()
    for factor, power in found.items():
        lead, *others = map(ring.expr, ring.by_powers(factor))
        gain *= lead**power
        if others:
            parts[(S.One, *(tidy(c / lead) for c in others))] += power
    return tidy(gain), tuple((factor, power) for factor, power in parts.items() if power)
