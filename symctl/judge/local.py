"""What a function does beside one point, read off its Laurent series."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import TypeAlias

from symctl.judge.arithmetic import Arithmetic, Value
from symctl.judge.grid import entrywise
from symctl.judge.series import Series, leading
from symctl.judge.verdicts import Exhausted

Function: TypeAlias = Callable[[Value], Value]

_EXTRA_TERMS = (0, 2, 6, 16, 48)  # tried in turn, as cancellation uses terms up


def expand(arithmetic: Arithmetic, function: Function, point: Value, end: int, side: int = 1) -> Value:
    """The function at point + side·ε, or at ±1/ε for ±∞, as series that are known below ε^end."""
    for extra in _EXTRA_TERMS[:-1]:
        with suppress(Exhausted):
            return _expand(arithmetic, function, point, end, side, extra)
    return _expand(arithmetic, function, point, end, side, _EXTRA_TERMS[-1])


def _expand(
    arithmetic: Arithmetic, function: Function, point: Value, end: int, side: int, extra: int
) -> Value:
    epsilon = Series.epsilon(arithmetic, max(end, 1) + extra)

    def complete(value: Value) -> Series:
        if not epsilon.is_peer(value):
            return epsilon.like(0, [value] + [arithmetic.zero] * end)
        if value.end < end:
            raise Exhausted("a series needs too many terms")
        return value

    return entrywise(function(_beside(epsilon, point, side)), complete)


def _beside(epsilon: Series, point: Value, side: int) -> Value:
    mp = epsilon.arithmetic.mp
    if point in (mp.inf, mp.ninf):
        return epsilon.like(-1, [mp.sign(point), *epsilon.terms[1:]])
    return (epsilon if side > 0 else -epsilon) + point


def limit(arithmetic: Arithmetic, function: Function, point: Value) -> Value:
    """From above; at a pole, an infinity."""

    def value(series: Series) -> Value:
        if series.order >= 0:
            return series[0]
        return arithmetic.mp.inf * (-1 if leading(series).real < 0 else 1)

    return entrywise(expand(arithmetic, function, point, 1), value)


def coefficients(
    arithmetic: Arithmetic, function: Function, point: Value, powers: Iterable[int]
) -> list[Value]:
    powers = list(powers)
    series = expand(arithmetic, function, point, max(powers) + 1)
    return [coefficient(series, power) for power in powers]


def coefficient(series: Value, power: int) -> Value:
    return entrywise(series, lambda entry: entry[power])
