"""The task steady_error."""

from __future__ import annotations

from sympy import Expr, S

from symctl.algebra import rational, stability
from symctl.algebra.numbers import numeric
from symctl.algebra.symbols import z
from symctl.engine.options import Given
from symctl.engine.steps import Answers
from symctl.engine.work import Work
from symctl.notation import forms as f
from symctl.notation.forms import Form
from symctl.tasks.analysis.cancellation import warn_of_cancellation
from symctl.tasks.analysis.loops import Loop, read_plant
from symctl.tasks.choices import choose

_INPUTS = ("step", "ramp", "parabola")
_CONSTANTS = ("K_p", "K_v", "K_a")


def steady_error(work: Work, given: Given, *, input: str = "step", T: Given = None) -> Answers:
    """Find the steady-state error of a loop with unity feedback, once it is shown to be stable.

    Args:
        given: the open loop.
        input: the reference: step, ramp (t) or parabola (t²/2).
        T: the sampling period. With one, a plant in s is put behind a zero-order hold.

    Example:
        >>> symctl.steady_error("0.4/((z - 1)(z + 0.1))", input="ramp", T=0.1).result
        11/40
    """
    order = _INPUTS.index(
        choose("input", input, _INPUTS, {"position": "step", "velocity": "ramp", "acceleration": "parabola"})
    )
    plant = read_plant(work, given, T, "L")
    work.problem("steady_error.problem", *plant.stated(), input=_INPUTS[order])
    loop = Loop(work, plant.derive())
    x, value, write = loop.x, loop.function.value, work.write
    rest, bottom, number = S(int(x == z)), loop.parts[1], 0
    while len(bottom) > 1 and rational.is_zero(rational.evaluate(bottom, rest)):
        bottom, number = rational.divide(bottom, [S.One, -rest])[0], number + 1
    stable = show_closed_loop(loop)
    warn_of_cancellation(work, loop.function)
    if stable is False:
        work.remark("steady_error.none")
        return {"result": None, "type": number, "constant": None}
    work.step(
        "steady_error.type",
        work.unless_said(work.chain(loop.function.signal, write.factored(value, x))),
        type=number,
        discrete=x == z,
    )
    period = work.take_period() if x == z and order else S.One
    slope = f.divide(f.Name("z") - 1, work.T if order else 1) if x == z else f.Name("s")
    constant = rational.at(value * ((x - rest) / period) ** order, x, rest)
    constant = numeric(constant) if constant.is_Float else constant
    name, limit = (
        f.Name(work.fresh(_CONSTANTS[order])),
        f.Limit(f.power(slope, order) * loop.function.signal, x.name, write(rest)),
    )
    if constant.is_infinite:
        work.confirm(f.relate(f.Limit(1 / limit.body, x.name, limit.point), "=", 0))
        work.step("steady_error.constant", work.given(name, limit, f.INFINITY), order=order)
    else:
        work.step("steady_error.constant", work.define(name, limit, write.compact(constant)), order=order)
    error = (
        S.Zero
        if constant.is_infinite
        else S.Infinity
        if order and constant == 0
        else rational.tidy(1 / (constant + int(order == 0)))
    )
    formula, answer = 1 / (name if order else 1 + name), f.Name("e_ss")
    chain = work.given if constant.is_infinite or error.is_infinite else work.define
    work.step(
        "steady_error.error",
        chain(answer, formula, write.compact(error), boxed=True),
        grows=error.is_infinite,
        none=error == 0,
    )
    if error.is_finite is not False and not error.is_infinite:
        work.check(
            "steady_error.check", work.chain(_by_final_value(work, loop, order, rest), write.compact(error))
        )
    return {"result": error, "type": number, "constant": S.Infinity if constant.is_infinite else constant}


def _by_final_value(work: Work, loop: Loop, order: int, rest: Expr) -> Form:
    x, period = f.Name(loop.x.name), work.T
    sampled = (x / (x - 1), period * x / (x - 1) ** 2, period**2 * x * (x + 1) / (2 * (x - 1) ** 3))
    reference = sampled[order] if loop.x == z else 1 / f.power(x, order + 1)
    return f.Limit(
        (x - 1 if loop.x == z else x) * (1 / (1 + loop.function.signal)) * reference, x.name, work.write(rest)
    )


def show_closed_loop(loop: Loop) -> bool | None:
    """Whether the closed loop is stable; None if that hangs on the conditions that are shown."""
    work, x, write = loop.work, loop.x, loop.work.write
    if loop.characteristic.free_symbols - {x}:
        coefficients = rational.coefficients(loop.characteristic, x)
        conditions = stability.conditions([rational.tidy(c / coefficients[0]) for c in coefficients], x)
        open_ = [c for c in dict.fromkeys(conditions) if work.signs.sign(c) != 1]
        fails = any(work.signs.sign(c) is not None for c in open_)
        needs = work.row(work.given(write.compact(c), ">", f.ZERO) for c in open_)
        work.step(
            "loops.closed",
            loop.shown_characteristic(),
            work.phrase("loops.provided", open=bool(open_)),
            needs,
            work.phrase("loops.never") if fails else None,
        )
        return False if fails else None if open_ else True
    found = stability.located(loop.characteristic, x)
    lead, verdict = rational.coefficients(loop.characteristic, x)[0], stability.verdict(found, x)
    factored = write.zero_pole(lead, found, (), x)
    roots = work.phrase("loops.roots", roots=[write.root(p) for p in found], verdict=verdict, discrete=x == z)
    work.step("loops.closed", loop.shown_characteristic(factored), roots)
    return verdict == "stable"
