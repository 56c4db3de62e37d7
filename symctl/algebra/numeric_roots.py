"""The roots of a polynomial with constant coefficients, to the working precision."""

import cmath
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from sympy import Expr

from symctl.algebra.numbers import DIGITS, from_mp, mp, to_mp
from symctl.errors import SymctlError

_CLUSTER = 1e-13  # inexact coefficients split a repeated root, but by less than this
_HIGHEST_DEGREE = 120


def numeric_roots(coefficients: Sequence[Expr]) -> list[tuple[Expr, int]]:
    """Each root with its multiplicity."""
    if len(coefficients) - 1 > _HIGHEST_DEGREE:
        raise SymctlError(f"the degree of an irreducible factor is over the limit of {_HIGHEST_DEGREE}")
    numbers = [to_mp(c) for c in coefficients]
    # With the roots scaled to about 1, the solver's absolute tolerance is a relative one.
    scale = abs(numbers[-1] / numbers[0]) ** (mp.one / (len(numbers) - 1)) or mp.one
    numbers = [c / numbers[0] / scale**n for n, c in enumerate(numbers)]
    try:
        found = mp.polyroots(numbers, maxsteps=900, extraprec=4 * DIGITS, roots_init=_estimates(numbers))
    except mp.NoConvergence:
        raise SymctlError("the roots of a polynomial could not be found to the limit of precision") from None
    clusters: list[list[Any]] = []
    for root in found:
        near = next((x for x in clusters if abs(x[0] - root) <= _CLUSTER * abs(root)), None)
        exact = all(c.is_Rational for c in coefficients)
        clusters.append([root]) if near is None or exact else near.append(root)
    return [(from_mp(scale * mp.fsum(cluster) / len(cluster)), len(cluster)) for cluster in clusters]


def _estimates(numbers: Sequence[Any]) -> list[complex]:
    """Aberth's iteration in floats, which leaves only a few steps to the slow precise one."""
    coefficients, degree = [complex(c) for c in numbers], len(numbers) - 1
    start = [cmath.rect(1, 0.4 + 2 * cmath.pi * n / degree) for n in range(degree)]
    roots = list(start)
    with suppress(ZeroDivisionError, OverflowError):
        for _ in range(60):
            moved = 0.0
            for n, root in enumerate(roots):
                value = slope = 0j
                for c in coefficients:
                    value, slope = value * root + c, slope * root + value
                step = value / (slope - value * sum(1 / (root - x) for x in roots if x is not root))
                roots[n], moved = root - step, max(moved, abs(step / root))
            if moved < 1e-14:
                break
    return roots if all(map(cmath.isfinite, roots)) and len(set(roots)) == degree else start
