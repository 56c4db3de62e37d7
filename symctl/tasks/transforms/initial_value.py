"""The task initial_value."""

from __future__ import annotations

from sympy import S

from symctl.algebra import rational
from symctl.algebra.symbols import s, z
from symctl.engine.options import Given
from symctl.engine.steps import Answers
from symctl.engine.work import Work
from symctl.notation import forms as f
from symctl.notation.vocabulary import signal_name
from symctl.tasks.inputs import read_function


def initial_value(work: Work, given: Given) -> Answers:
    """Find where a signal starts, by the initial value theorem.

    Args:
        given: F(s) or F(z).

    Example:
        >>> symctl.initial_value("(3z^2 + 1)/(2z^2 - z + 0.1)").result
        3/2
    """
    function = read_function(work, given, delays="many")
    x, write, name = function.variable, work.write, signal_name(function.name)
    signal = write.sequence(name) if x == z else f.Signal(name, f.Name("t"))
    work.problem("initial_value.problem", function.stated(work), signal=signal)
    scaled = function.signal if x == z else f.Name("s") * function.signal
    theorem = f.Limit(scaled, x.name, f.INFINITY)
    delayed = function.parts[-1][0] != 0
    value = sum((part for delay, part in function.parts if delay == 0), S.Zero) * (1 if x == z else s)
    top, bottom = rational.fraction(value, x)
    facts = {
        "discrete": x == z,
        "delayed": delayed,
        "above": len(top) - 1 - (x == s),
        "below": len(bottom) - 1,
    }
    holds = len(top) <= len(bottom)
    work.step(
        "initial_value.theorem",
        work.given(signal.at(0), theorem),
        work.phrase("initial_value.degrees", holds=holds, zero=value == 0, **facts),
        **facts,
    )
    if not holds:
        work.remark("initial_value.none", discrete=x == z)
        return {"result": None, "condition": False}
    limit = rational.at(value, x, S.Infinity)
    falling = f.Limit(
        f.divide(write.powers(top, x, len(top) - len(bottom)), write.powers(bottom, x, 0)), x.name, f.INFINITY
    )
    members = (None if delayed else theorem, falling if value.has(x) else None, write.compact(limit))
    work.step("initial_value.apply", work.chain(signal.at(0), *members, boxed=True), x=x)
    return {"result": limit, "condition": True}
