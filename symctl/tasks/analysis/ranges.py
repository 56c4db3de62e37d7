"""The values of a parameter for which a list of conditions are all positive."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from itertools import pairwise
from typing import Any, NamedTuple

from sympy import Dummy, Expr, Interval, Max, Min, Rational, S, Set, Union, exp, log

from symctl.algebra import rational, roots
from symctl.algebra.numbers import common_unit, evaluator, from_mp, mp, to_mp
from symctl.algebra.signs import Signs
from symctl.engine.work import Work
from symctl.notation import forms as f
from symctl.notation.forms import Form
from symctl.tasks.transforms.convergence import largest

_SCAN = [Rational(round(10 ** (n / 40) * 1000), 10**7) for n in range(321)]


def edges(condition: Expr, parameter: Expr, low: Expr) -> list[Expr]:
    """Where the condition is zero or infinite, above `low`."""
    if not condition.has(parameter):
        return []
    exponentials = [x for x in condition.atoms(exp) if x.has(parameter)]
    rates = [rational.tidy(x.args[0] / parameter) for x in exponentials]
    if condition.is_rational_function(parameter):
        found = _real_roots(condition, parameter)
    elif (
        rates
        and all(rate.is_Rational for rate in rates)
        and not condition.xreplace(dict.fromkeys(exponentials, Dummy())).has(parameter)
    ):
        unit, base = common_unit(rates), Dummy()
        plain = condition.xreplace(
            {x: base ** (rate / unit) for x, rate in zip(exponentials, rates, strict=True)}
        )
        found = [log(x) / unit for x in _real_roots(plain, base) if to_mp(x) > 0]
    else:
        found = _scanned(condition, parameter, low)
    return [x for x in found if low.is_infinite or to_mp(x) > to_mp(low)]


def _real_roots(value: Expr, x: Expr) -> list[Expr]:
    found = roots.factorize(value, x)
    return [factor.root for factor in (*found.zeros, *found.poles) if not factor.is_pair]


def _scanned(condition: Expr, parameter: Expr, low: Expr) -> list[Expr]:
    """Changes of sign between 10⁻⁴ and 10⁴, where the parameter stands both in and outside a function."""
    found = []
    places = [-x for x in reversed(_SCAN) if low.is_infinite] + _SCAN
    for part in rational.above_below(rational.tidy(condition)):
        value = evaluator(part, parameter)
        for (a, before), (b, after) in pairwise((x, value(to_mp(x))) for x in places):
            if not (before.imag or after.imag) and before * after < 0:
                size, bracket = abs(before), (to_mp(a), to_mp(b))
                scaled = partial(_scaled, value, size)
                found.append(from_mp(mp.findroot(scaled, bracket, solver="anderson", verify=False)))
    return found


def sample_between(low: Expr, high: Expr) -> Expr:
    """A short number strictly between the ends."""
    a = -mp.inf if low.is_infinite else to_mp(low)
    b = mp.inf if high.is_infinite else to_mp(high)
    if low.is_infinite or high.is_infinite:
        return (
            S(int(mp.floor(a)) + 1)
            if high.is_infinite and not low.is_infinite
            else S(int(mp.ceil(min(b, 1))) - 1)
        )
    places = int(-mp.log10(b - a)) - 1
    while True:
        unit = Rational(1, 10) ** places
        if a < to_mp(x := int(mp.nint((a + b) / 2 / to_mp(unit))) * unit) < b:
            return x
        places += 1


class Stretch(NamedTuple):
    """Between two edges: a value in it, and the first condition that fails there."""

    low: Expr
    high: Expr
    trial: Expr
    failing: int | None


def stretches(conditions: Sequence[Expr], parameter: Expr, low: Expr) -> list[Stretch]:
    points: list[Expr] = []
    for x in sorted((x for c in conditions for x in edges(c, parameter, low)), key=to_mp):
        points += [] if points and rational.is_zero(rational.total([x, -points[-1]])) else [x]
    found = []
    for a, b in pairwise([low, *points, S.Infinity]):
        value = sample_between(a, b)
        failing = (n for n, c in enumerate(conditions) if Signs().sign(c.subs(parameter, value)) != 1)
        found.append(Stretch(a, b, value, next(failing, None)))
    return found


def as_set(intervals: Sequence[tuple[Expr, Expr]]) -> Set:
    return Union(*(Interval.open(a, b) for a, b in intervals)) if intervals else S.EmptySet


def written(work: Work, low: Expr, high: Expr, parameter: Expr) -> Form:
    name, (a, b) = work.write(parameter), (work.write.compact(x) for x in (low, high))
    if bool(low.is_infinite) != bool(high.is_infinite):
        return f.relate(name, "<", b) if low.is_infinite else f.relate(name, ">", a)
    return f.Relation((a, name, b), ("<", "<"))


def conclude(work: Work, stable: Sequence[tuple[Expr, Expr]], parameter: Expr) -> None:
    answer = work.row(work.given(written(work, a, b, parameter), boxed=True) for a, b in stable)
    ends = [x for pair in stable for x in pair if x.is_finite and not (x.is_Rational or x.is_Float)]
    sizes = [x for end in ends if (x := work.chain(work.write.compact(end), work.write.rounded(end))).signs]
    numbers = work.phrase("stability.numbers", ends=sizes) if sizes else None
    work.step("stability.range", answer, numbers, count=len(stable), parameter=parameter)


def _scaled(function: Callable[[Any], Any], size: Any, x: Any) -> Any:
    return function(x) / size


def bounds(work: Work, conditions: Sequence[Expr], parameter: Expr) -> tuple[Expr, Expr, list[Expr]] | None:
    """The ends in terms of the other symbols, taken as positive, and the conditions that these must meet."""
    lows, highs, others = list[Expr](), list[Expr](), list[Expr]()
    sign = work.signs.usual.sign
    for condition in conditions:
        if not condition.has(parameter):
            others += [condition] * (sign(condition) != 1)
            continue
        top, bottom = (
            rational.fraction(condition, parameter) if condition.is_rational_function(parameter) else ([], [])
        )
        rising = sign(top[0] / bottom[0]) if len(top) == 2 and len(bottom) == 1 else None
        if rising is None:
            return None
        (lows if rising == 1 else highs).append(rational.tidy(-top[1] / top[0]))
    signs, work.signs = work.signs, work.signs.usual
    low = largest(work, lows) if lows else S.NegativeInfinity
    high = largest(work, [-x for x in highs]) if highs else S.NegativeInfinity
    work.signs = signs
    return low, Min(*(-x for x in high.args)) if high.func is Max else -high, others
