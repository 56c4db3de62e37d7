"""Lowest terms for the fractions of a ring."""

import math
from collections import Counter
from typing import Any

from sympy import E

from symctl.algebra.numbers import NOISE
from symctl.algebra.rings import Factors, Polynomial, Ring

_PRIME = 2**61 - 1


def lowest_terms(ring: Ring, top: Polynomial, bottom: Factors) -> tuple[Polynomial, Factors]:
    """Common factors are cancelled, and j and the roots of numbers leave the denominator."""
    if not top:
        return top, Counter()
    top, bottom = _rationalized(ring, top, bottom)
    waiting, kept = list(bottom.elements()), Counter[Polynomial]()
    while waiting:
        factor = waiting.pop()
        parts = None if factor in kept else _without_common_factor(ring, top, factor)
        if parts is None or _is_unrolled(ring, (top, factor), parts):
            kept[factor] += 1
            continue
        constant, rest = ring.split(parts[1])
        top = parts[0].quo_ground(constant)
        kept += rest
    return _with_roots_below(ring, top, kept)


def _is_unrolled(ring: Ring, before: tuple[Polynomial, ...], after: tuple[Polynomial, ...]) -> bool:
    """(1 − e^(−10T))/(1 − e^(−T)) is better left as it is than turned into a sum of ten."""
    if sum(map(len, after)) <= sum(map(len, before)):
        return False
    used = (x for x, degree in zip(ring.unknowns, before[1].degrees(), strict=False) if degree)
    return all(x.as_base_exp()[0] is E for x in used)


def _without_common_factor(ring: Ring, top: Polynomial, factor: Polynomial) -> tuple[Any, Any] | None:
    if len(factor) == 1:
        at = factor.LM.index(1)
        return (top.quo_term(factor.LT), ring.ring.one) if all(powers[at] for powers in top) else None
    if ring.inexact:
        quotient, remainder = top.div(factor)
        return (quotient, ring.ring.one) if remainder.max_norm() < top.max_norm() * NOISE else None
    linear = linear_unknown(factor)
    if linear is not None:
        if not _vanishes_with(top, factor, linear):
            return None
        quotient, remainder = top.div(factor)
        return None if remainder else (quotient, ring.ring.one)
    common, *cofactors = top.cofactors(factor)
    return None if common.is_ground else (cofactors[0], cofactors[1])


def linear_unknown(factor: Polynomial) -> int | None:
    """An unknown that occurs in one term alone and to the first power, which makes the factor irreducible."""
    for at, column in enumerate(zip(*factor.keys(), strict=True)):
        if sum(column) == 1:
            return at
    return None


def _vanishes_with(top: Polynomial, factor: Polynomial, at: int) -> bool:
    """A quick test at one zero of the factor, modulo a prime, which spares most long divisions."""
    point = [pow(7919, 11 + 5 * n, _PRIME) for n in range(factor.ring.ngens)]

    def value(polynomial: Polynomial, x: int) -> int:
        point[at] = x
        return sum(
            int(c.numerator)
            * pow(int(c.denominator), -1, _PRIME)
            * math.prod(pow(base, n, _PRIME) for base, n in zip(point, powers, strict=True) if n)
            for powers, c in polynomial.items()
        )

    try:
        root = -value(factor, 0) * pow(value(factor, 1) - value(factor, 0), -1, _PRIME)
        return value(top, root % _PRIME) % _PRIME == 0
    except ValueError:  # the prime divides a coefficient
        return True


def _rationalized(ring: Ring, top: Polynomial, bottom: Factors) -> tuple[Polynomial, Factors]:
    for factor, power in bottom.items():
        used = [at for at, degree in enumerate(factor.degrees()) if degree]
        roots = [at for at in used if at in ring.squares and not ring.unknowns[at].is_Function]
        if roots and (len(factor) == 1 or all(ring.unknowns[at].is_number for at in used)):
            at = roots[-1]
            partner = ring.ring.from_dict({powers: -c if powers[at] else c for powers, c in factor.items()})
            norm = ring.times(factor, partner)
            if not norm or norm.degree(at):
                continue
            constant, rest = ring.split(norm)
            top = ring.times(top, ring.raised(partner.quo_ground(constant), power))
            others = bottom - Counter({factor: power}) + Counter({x: n * power for x, n in rest.items()})
            return _rationalized(ring, top, others)
    return top, bottom


def _with_roots_below(ring: Ring, top: Polynomial, bottom: Factors) -> tuple[Polynomial, Factors]:
    """√(1 − ζ²)/(1 − ζ²) is written 1/√(1 − ζ²)."""
    for at, square in ring.squares.items():
        if ring.unknowns[at].is_Pow and not square.is_ground and all(powers[at] for powers in top):
            constant, factors = ring.split(square)
            if factors <= bottom:
                root = ring.ring.gens[at]
                top, bottom = top.quo_term(root.LT) * constant, bottom - factors + Counter([root])
    return top, bottom
