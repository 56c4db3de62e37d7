"""The task stability."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import groupby

from sympy import And, Expr, Interval, S

from symctl.algebra import rational
from symctl.algebra import stability as region
from symctl.algebra.symbols import s, z
from symctl.engine.options import Given
from symctl.engine.steps import Answers
from symctl.engine.work import Work
from symctl.errors import SymctlError
from symctl.notation import forms as f
from symctl.notation.numerals import PERIODS
from symctl.tasks.analysis import arrays, ranges
from symctl.tasks.analysis.cancellation import warn_of_cancellation
from symctl.tasks.analysis.characteristic import Characteristic, read_characteristic
from symctl.tasks.analysis.crossings import by_crossings
from symctl.tasks.analysis.verdicts import by_impulse_response, by_roots
from symctl.tasks.choices import choose

_METHODS = ("roots", "jury", "routh", "bilinear", "impulse")
_ALIASES = {
    "poles": "roots",
    "routh-hurwitz": "routh",
    "hurwitz": "routh",
    "w-plane": "bilinear",
    "bibo": "impulse",
}


def stability(
    work: Work, given: Given, *, method: str | None = None, parameter: str | None = None
) -> Answers:
    """Decide whether a system is stable, or find the values of a parameter for which it is.

    Args:
        given: a system, a characteristic polynomial or equation, or a difference or differential equation.
        method: roots, jury, routh, bilinear or impulse. By default roots, and with a parameter jury or routh;
            above degree 3 in z or 4 in s, the range of a gain is found from the crossings of the boundary.
        parameter: the symbol whose stable range is wanted; by default the only one.

    Example:
        >>> symctl.stability("(z - 1)(z + 0.1) + 2K").result
        Interval.open(0, 11/20)
    """
    problem = read_characteristic(work, given, parameter)
    x, coefficients = problem.variable, problem.coefficients
    symbols = sorted({symbol for c in coefficients for symbol in c.free_symbols}, key=str)
    if any(c.has(S.ImaginaryUnit) for c in coefficients) and (symbols or method not in (None, "roots")):
        raise SymctlError(
            "with complex coefficients, only the roots of a polynomial in numbers can be examined"
        )
    tabular = "jury" if x == z else "routh"
    chosen = choose("method", method or (tabular if symbols else "roots"), _METHODS, _ALIASES)
    if chosen in ("jury", "bilinear") and x != z:
        raise SymctlError(f"the method {chosen} is for polynomials in z; in s, use routh")
    if len(coefficients) == 1:
        work.step("stability.static")
        return {"verdict": "stable", "bibo": True}
    is_gain = method is None and len(symbols) == 1 and parameter in (None, str(symbols[0]))
    if (
        is_gain
        and str(symbols[0]) not in PERIODS
        and (found := by_crossings(work, problem, symbols[0])) is not None
    ):
        return {"range": found, "conditions": found.as_relational(symbols[0])}
    verdict = _shown_test(work, problem, "bilinear" if chosen == "routh" and x == z else chosen)
    if symbols:
        return _with_parameters(work, problem, symbols, parameter, tabled=chosen not in ("roots", "impulse"))
    verdict = verdict or by_roots(work, problem, settling=chosen not in ("roots", "impulse"))
    visible = (
        verdict
        if problem.function is None
        else region.verdict(
            region.located(rational.numerator_denominator(problem.function.rational, x)[1], x), x
        )
        if verdict != "stable"
        else verdict
    )
    work.step("stability.verdict", verdict=verdict, bibo=visible == "stable", discrete=x == z)
    if problem.function is not None:
        warn_of_cancellation(work, problem.function)
    return {"verdict": verdict, "bibo": visible == "stable"}


def _shown_test(work: Work, problem: Characteristic, method: str) -> region.Stability | None:
    coefficients = problem.coefficients
    if method == "impulse":
        by_impulse_response(work, problem)
    elif method == "jury":
        return arrays.jury(work, problem.name, coefficients)
    elif method == "routh":
        return arrays.routh(work, coefficients, s)
    elif method == "bilinear":
        mapped, w = arrays.to_half_plane(work, problem.name, coefficients)
        verdict = arrays.routh(work, mapped, w) if len(mapped) > 1 else None
        return verdict if len(mapped) == len(coefficients) else None
    return None


def _with_parameters(
    work: Work, problem: Characteristic, symbols: list[Expr], named: str | None, tabled: bool
) -> Answers:
    write, x = work.write, problem.variable
    parameter = symbols[0] if len(symbols) == 1 else None
    if named is not None:
        parameter = work.formula(str(named))[1]
        if parameter not in symbols:
            raise SymctlError(f"the characteristic polynomial does not hold the parameter {named}")
    every = region.conditions(problem.coefficients, x)
    conditions = [c for c in dict.fromkeys(every) if c.free_symbols or work.signs.sign(c) != 1]
    answers: Answers = {"conditions": And(*(c > 0 for c in conditions))}
    if any(c.is_number for c in conditions):
        work.step("stability.never", symbols=symbols)
        return {"range": S.EmptySet} | answers
    needs = [f.relate(write.compact(c), ">", 0) for c in conditions]
    work.step(
        "stability.conditions",
        work.row(map(work.given, needs)),
        tabled=tabled,
        discrete=x == z,
        count=len(needs),
    )
    if parameter is not None and len(symbols) == 1:
        return {"range": _range(work, problem, conditions, parameter)} | answers
    found = ranges.bounds(work, conditions, parameter) if parameter is not None else None
    if found is None:
        work.remark("stability.several", parameter=parameter)
        return answers | ({"range": None} if parameter is not None else {})
    low, high, others = found
    answer = work.given(
        ranges.written(work, low, high, parameter),
        conditions=[f.relate(write.compact(c), ">", 0) for c in others],
        boxed=True,
    )
    finite = [x for x in (low, high) if x.is_finite is not False]
    for end in (y for x in finite for y in (x.args if x.func.__name__ in ("Min", "Max") else [x])):
        product = f.multiply(*(f.Group(write.compact(c)) for c in conditions))
        work.confirm(f.relate(f.Bar(product, str(parameter), write.compact(end)), "=", 0))
    work.step("stability.solved", answer, parameter=parameter)
    return {"range": Interval.open(low, high)} | answers


def _range(work: Work, problem: Characteristic, conditions: list[Expr], parameter: Expr) -> object:
    write = work.write
    low = S.Zero if parameter.name in PERIODS else S.NegativeInfinity
    found = ranges.stretches(conditions, parameter, low)
    rows, claims = [], []
    for _, _, value, failing in found:
        at = [f.Bar(write.compact(c), parameter.name, write(value)) for c in conditions]
        claims += [f.relate(x, ">", 0) for x in at] if failing is None else [f.relate(at[failing], "≤", 0)]
    for a, b, value, failing in _joined(found):
        reason = work.phrase(
            "stability.outcome",
            failing=None if failing is None else f.relate(write.compact(conditions[failing]), ">", 0),
        )
        rows.append([ranges.written(work, a, b, parameter), write(value), reason])
    header = [work.phrase("stability.stretch"), work.phrase("stability.trial"), None]
    scanned = not all(c.is_rational_function(parameter) for c in conditions) and any(
        end.is_Float for end, *_ in found
    )
    work.step(
        "stability.stretches", work.table(rows, claims=claims, header=header, align="ccl"), scanned=scanned
    )
    stable = [(a, b, value) for a, b, value, failing in found if failing is None]
    ranges.conclude(work, [(a, b) for a, b, _ in stable], parameter)
    if stable and not work.brief:
        _check(work, problem, parameter, stable[0][2])
    return ranges.as_set([(a, b) for a, b, _ in stable])


def _joined(stretches: list[ranges.Stretch]) -> Iterator[ranges.Stretch]:
    """Neighbours that fail the same condition are one."""
    for failing, group in groupby(stretches, lambda x: x.failing):
        run = list(group)
        yield from run if failing is None else [run[-1]._replace(low=run[0].low)]


def _check(work: Work, problem: Characteristic, parameter: Expr, value: Expr) -> None:
    x, write = problem.variable, work.write.rounded
    polynomial = rational.polynomial([c.subs(parameter, value) for c in problem.coefficients], x)
    found = region.located(polynomial, x)
    work.confirm(f.relate(f.Bar(problem.name, parameter.name, write(value)), "=", write.factors(found, x)))
    tests = [
        f.relate(f.call("abs", write.root(p)), "<", 1) if x == z else f.relate(write.compact(p.real), "<", 0)
        for p in found
    ]
    for test in tests:
        work.confirm(test)
    work.check(
        "stability.check",
        at=f.relate(write(parameter), "=", work.write(value)),
        roots=[write.root(p) for p in found],
        count=len(problem.coefficients) - 1,
        discrete=x == z,
    )
