"""Integrals of smooth functions, from their values at the nodes of Gauss and Legendre."""

from functools import cache
from typing import Any

from mpmath.calculus.quadrature import GaussLegendre

from symctl.judge.arithmetic import Arithmetic, Value, size
from symctl.judge.local import Function
from symctl.judge.verdicts import Undecidable

_DIGITS = 32
_BISECTIONS = 7


@cache
def _nodes(mp: Any, degree: int) -> list[tuple[Value, Value]]:
    """3·2^(degree − 1) of them, with their weights."""
    return GaussLegendre(mp).calc_nodes(degree, mp.prec)


def _weighted(
    arithmetic: Arithmetic, integrand: Function, lower: Value, upper: Value, degree: int
) -> list[Value]:
    arithmetic.coarsen(_DIGITS)
    middle, half = (lower + upper) / 2, (upper - lower) / 2
    return [integrand(half * x + middle) * (half * weight) for x, weight in _nodes(arithmetic.mp, degree)]


def area(
    arithmetic: Arithmetic, integrand: Function, lower: Value, upper: Value, depth: int = _BISECTIONS
) -> Value:
    """Gauss's rule of 24 nodes has twice the digits on which it agrees with that of 12."""
    coarse, fine = (_weighted(arithmetic, integrand, lower, upper, degree) for degree in (3, 4))
    total = arithmetic.sum(fine)
    if size(total - arithmetic.sum(coarse)) <= max(map(size, fine)) - 1.6 * _DIGITS:
        return total
    if not depth:
        raise Undecidable("an integral does not settle")
    middle = (lower + upper) / 2
    halves = ((lower, middle), (middle, upper))
    return arithmetic.sum([area(arithmetic, integrand, *ends, depth - 1) for ends in halves])


def primitive(arithmetic: Arithmetic, integrand: Function, lower: Value, upper: Value) -> Function | None:
    """The integral from the lower end to any place before the upper, if a Legendre series fits."""
    for degree in (4, 5):
        samples = _weighted(arithmetic, integrand, lower, upper, degree)
        moments = [arithmetic.dot(row, samples) for row in _at_nodes(arithmetic.mp, degree)]
        if max(map(size, moments[-2:])) <= max(map(size, samples)) - arithmetic.noise:
            break
    else:
        return None

    def integral(x: Value) -> Value:
        values = [-1, *_legendre((2 * x - lower - upper) / (upper - lower), len(moments) + 1)]
        return arithmetic.dot([(b - a) / 2 for a, b in zip(values, values[2:], strict=False)], moments)

    return integral


@cache
def _at_nodes(mp: Any, degree: int) -> list[tuple[Value, ...]]:
    nodes = _nodes(mp, degree)
    return list(zip(*(_legendre(x, len(nodes)) for x, _ in nodes), strict=True))


def _legendre(x: Value, count: int) -> list[Value]:
    values = [x**0, x]
    for n in range(2, count):
        values.append(((2 * n - 1) * x * values[-1] - (n - 1) * values[-2]) / n)
    return values
