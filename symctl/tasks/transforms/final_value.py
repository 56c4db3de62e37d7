"""The task final_value."""

from __future__ import annotations

import math

from sympy import Add, And, Expr, S

from symctl.algebra import rational, stability
from symctl.algebra.symbols import s, z
from symctl.engine.options import Given
from symctl.engine.steps import Answers, Chain
from symctl.engine.work import Work
from symctl.notation import forms as f
from symctl.notation.vocabulary import signal_name
from symctl.tasks.inputs import Function, read_function
from symctl.tasks.transforms.inversion import require_proper


def final_value(work: Work, given: Given) -> Answers:
    """Find where a signal ends, by the final value theorem, once its condition is shown to hold.

    Args:
        given: F(s) or F(z).

    Example:
        >>> symctl.final_value("0.5z/((z-1)(z-0.75))").result
        2
    """
    function = read_function(work, given, delays="many")
    x, write, name = function.variable, work.write, signal_name(function.name)
    signal = write.sequence(name) if x == z else f.Signal(name, f.Name("t"))
    work.problem("final_value.problem", function.stated(work), signal=signal)
    if x == z:
        require_proper(function.value)
    rest = S.One if x == z else S.Zero
    scaled = write.polynomial([S.One, -rest], x) * function.signal
    end = f.Limit(signal, getattr(signal.argument, "name", "t"), f.INFINITY)
    theorem = f.Limit(scaled, x.name, write(rest))
    work.step("final_value.theorem", work.given(end, theorem), scaled=scaled, discrete=x == z)
    limit = rational.at(_near_rest(function) * (x - rest), x, rest)
    single = function.parts[-1][0] == 0
    reduced = write.factored(function.value * (x - rest), x) if single else None
    condition = _condition(work, function, work.chain(scaled, reduced) if single else None, limit)
    if condition is False:
        work.remark(
            "final_value.none",
            grows=limit.is_infinite,
            naive=None if limit.is_infinite else write.compact(limit),
        )
        return {"result": None, "condition": False}
    put_in = f.Bar(reduced, x.name, write(rest)) if reduced and (function.value * (x - rest)).has(x) else None
    work.step("final_value.apply", work.chain(end, theorem, put_in, write.compact(limit), boxed=True))
    if x == z and function.value.free_symbols == {z} and not work.brief:
        samples = rational.samples(function.value, z, 21)
        late = [work.chain(signal.at(n), write.rounded(samples[n])) for n in (5, 10, 20)]
        work.check("final_value.check", samples=late)
    return {"result": limit, "condition": condition}


def _near_rest(function: Function) -> Expr:
    """The function with each delay as its series, as far as that matters at s = 0."""
    if function.parts[-1][0] == 0:
        return function.value
    order = max(len(rational.fraction(part, s)[1]) for _, part in function.parts)
    return Add(
        *(
            part * (-delay * s) ** n / math.factorial(n)
            for delay, part in function.parts
            for n in range(order)
        )
    )


def _condition(work: Work, function: Function, shown: Chain | None, limit: Expr) -> object:
    """True, False, or what the symbols must meet."""
    x, write = function.variable, work.write
    rest, common = S.One if x == z else S.Zero, S.One
    for _, part in function.parts:
        common *= rational.numerator_denominator(part * common, x, monic=True)[1]
    bottom = rational.coefficients(common, x)
    while len(bottom) > 1 and rational.is_zero(rational.evaluate(bottom, rest)):
        bottom = rational.divide(bottom, [S.One, -rest])[0]
    open_ = (
        [c for c in stability.conditions(bottom, x) if work.signs.sign(c) != 1]
        if common.free_symbols - {x}
        else []
    )
    if open_ and not limit.is_infinite and all(work.signs.sign(c) is None for c in open_):
        needs = [f.relate(write.compact(c), ">", 0) for c in open_]
        work.step(
            "final_value.provided",
            shown,
            work.phrase("final_value.needs"),
            work.row(map(work.given, needs)),
            discrete=x == z,
        )
        return And(*(c > 0 for c in open_))
    poles = (
        stability.located(rational.polynomial(bottom, x), x, work.signs)
        if len(bottom) < 4 or not common.free_symbols - {x}
        else ()
    )
    bad = [
        write.root(pole)
        for pole in poles
        if stability.side(pole, x, work.signs) in (stability.ON, stability.OUTSIDE)
    ]
    bad += [write(rest)] * bool(limit.is_infinite)
    holds = not bad and not open_
    then = work.phrase(
        "final_value.holds" if holds else "final_value.fails",
        poles=bad or [write.root(p) for p in poles],
        discrete=x == z,
        bad=bad,
        pair=any(p.is_pair for p in poles),
    )
    work.step("final_value.condition", shown, then)
    return holds
