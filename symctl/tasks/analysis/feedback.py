"""The task feedback."""

from __future__ import annotations

from sympy import Expr, S

from symctl.algebra import rational, stability
from symctl.algebra.symbols import s, z
from symctl.engine.options import Given
from symctl.engine.steps import Answers
from symctl.engine.work import Work
from symctl.errors import SymctlError
from symctl.notation import forms as f
from symctl.tasks import plots
from symctl.tasks.analysis.loops import held, read_plant
from symctl.tasks.choices import choose
from symctl.tasks.inputs import Function, function_of, read_function

_SIGNS = {
    "-": "negative",
    "-1": "negative",
    "−": "negative",
    "+": "positive",
    "+1": "positive",
    "1": "positive",
}


def feedback(
    work: Work,
    given: Given,
    *,
    controller: Given = None,
    sensor: Given = None,
    sign: Given = "-",
    T: Given = None,
) -> Answers:
    """Find the transfer function of a closed loop, from its reference to its output.

    Args:
        given: the plant.
        controller: the block before the plant; by default 1.
        sensor: the block in the feedback path; by default 1.
        sign: the sign with which the sensor's output is added: - or +.
        T: the sampling period. With one, a plant in s is put behind a zero-order hold.

    Example:
        >>> symctl.feedback("1/(z - 1)", controller="K").result
        K/(K + z - 1)
    """
    negative = choose("sign", sign, ("negative", "positive"), _SIGNS) == "negative"
    plant = read_plant(work, given, T)
    own = "zs" if plant.is_discrete else "sz"
    blocks = [
        None if x is None else read_function(work, x, own, name=name)
        for x, name in ((controller, "C"), (sensor, "H"))
    ]
    stated = work.row(block.stated(work) for block in blocks if block)
    work.problem(
        "feedback.problem",
        *plant.stated(),
        work.phrase("feedback.with", controller=bool(blocks[0]), sensor=bool(blocks[1]))
        if stated.chains
        else None,
        stated,
        negative=negative,
    )
    x, original = z if plant.is_discrete else s, plant.system.function
    labels = [block.signal if block else None for block in blocks]
    plots.show(
        work,
        "plots.loop",
        lambda: plots.loop_diagram(
            original.signal, *labels, sampled=plant.sampled, period=work.T, sign="-" if negative else "+"
        ),
    )
    forward = [*filter(None, blocks[:1]), plant.derive()]
    around = [*forward, *filter(None, blocks[1:])]
    if plant.sampled and blocks[1] and blocks[1].variable == s:
        both = function_of(work, work.fresh("F", "P"), original.value * blocks[1].value, s)
        work.step(
            "feedback.together", work.define(both.signal, original.signal * blocks[1].signal, both.form)
        )
        around = [*forward[:-1], held(work, both)]
    for block in (block for block in around if block.variable != x):
        raise SymctlError(
            f"the loop is in {x}, but {block.name} is in {block.variable}: give T, or use c2d on it first"
        )
    return {"result": _closed(work, forward, around, S.One if negative else S.NegativeOne, x)}


def _product(blocks: list[Function], x: Expr) -> tuple[Expr, Expr]:
    """With nothing cancelled between the blocks."""
    top, bottom = S.One, S.One
    for block in blocks:
        above, below = (
            rational.above_below(block.value)
            if block.value.is_Mul and not block.value.has(1 / x)
            else rational.numerator_denominator(block.value, x)
        )
        top, bottom = top * above, bottom * below
    return top, bottom


def _closed(work: Work, forward: list[Function], around: list[Function], sign: Expr, x: Expr) -> Expr:
    write, name = work.write, f.Signal(work.fresh("G_cl", "T_cl"), f.Name(x.name))
    (above, below), (top, bottom) = _product(forward, x), _product(around, x)
    characteristic = bottom + sign * top
    if rational.is_zero(characteristic):
        raise SymctlError("the loop has no solution: its gain cancels the 1 in the denominator")
    value = rational.collected(above * bottom / below / characteristic, x)

    def closed(path: f.Form, loop: f.Form) -> f.Form:
        return path / f.add(1, loop if sign > 0 else -loop)

    rule = work.define(
        name, closed(*(f.multiply(*(block.signal for block in part)) for part in (forward, around)))
    )
    work.step("feedback.formula", rule, negative=sign == 1)
    filled = closed(write.factored(above / below, x), write.factored(top / bottom, x))
    cleared = None
    if bottom.has(x):
        lower = f.add(write.factored(bottom, x), write.factored(sign * top, x))
        cleared = (
            write.factored(above * bottom / below, x) / lower,
            work.phrase("rewriting.multiply_through", factor=write.factored(bottom, x)),
        )
    work.step("feedback.put_in", work.chain(name, filled, cleared, write.transfer(value, x), boxed=True))
    work.let(name, write.transfer(value, x))
    verdict = None
    if not characteristic.free_symbols - {x}:
        verdict = stability.verdict(
            stability.located(rational.numerator_denominator(characteristic, x)[0], x), x
        )
    rest = S(int(x == z))
    gain = rational.at(value, x, rest)
    if gain.is_finite is not False and not gain.is_infinite:
        work.remark(
            "feedback.meaning",
            gain=work.chain(name.at(write(rest)), write.compact(gain)),
            verdict=verdict,
            tracks=gain == 1,
        )
    return value
