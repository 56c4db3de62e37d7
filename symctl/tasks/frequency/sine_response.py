"""The task sine_response."""

from __future__ import annotations

from collections.abc import Callable

from sympy import Add, Expr, S, cos, sin

from symctl.algebra import rational, roots, stability
from symctl.algebra.symbols import z
from symctl.engine.options import Given
from symctl.engine.steps import Answers
from symctl.engine.work import Work
from symctl.errors import SymctlError
from symctl.notation import forms as f
from symctl.notation.forms import Form
from symctl.tasks.analysis.loops import read_plant
from symctl.tasks.equations.starts import input_letter, read_input
from symctl.tasks.frequency.evaluation import at_frequency
from symctl.tasks.inputs import Function
from symctl.tasks.time_signals import TimeSignal
from symctl.tasks.transforms.terms import switched_on


def sine_response(work: Work, given: Given, *, input: Given, T: Given = None) -> Answers:
    """Find the steady response of a stable system to sinusoids.

    Args:
        given: the system.
        input: a sum of sinusoids and constants, in k or t.
        T: the sampling period. With one, a system in s is put behind a zero-order hold.

    Example:
        >>> symctl.sine_response("1/(z - 0.5)", input="3").result
        6
    """
    plant = read_plant(work, given, T, ("G", "H"), delays=True)
    source = read_input(work, input, plant.is_discrete, input_letter(input) or work.fresh("u", "r"))
    waves = [_wave(term, source) for term in Add.make_args(switched_on(source.value).expand(deep=False))]
    work.problem(
        "sine_response.problem",
        *plant.stated(),
        work.phrase("sine_response.input"),
        source.stated(work, causal=False),
    )
    function = plant.derive()
    x = function.variable
    poles = roots.poles(function.rational, x, work.signs)
    verdict = stability.verdict(poles, x, work.signs)
    work.step(
        "sine_response.stable", poles=[work.write.root(p) for p in poles], verdict=verdict, discrete=x == z
    )
    if verdict in ("marginal", "unstable"):
        return {"result": None}
    time, write = (
        source.variable,
        work.write.rounded
        if not (source.value * function.value).free_symbols - {x, source.variable}
        else work.write,
    )
    terms, working, forms = [], [], []
    for amplitude, shape, rate, phase in waves:
        size, turn = at_frequency(
            work,
            function,
            rate,
            f.Group(work.write(rate)) if rate.is_Add or rate.could_extract_minus_sign() else work.write(rate),
            boxed=False,
        ) or (S.Zero, S.Zero)
        terms.append(amplitude * size * shape(rate * time + phase + turn))
        argument = work.write.term(rate, work.write(time))
        working.append(
            _written(
                f.Product((write(amplitude), write(size))) if amplitude != 1 else write(size),
                shape,
                rate,
                f.add(argument, *(write(x) for x in (phase, turn) if x != 0)),
                turn,
            )
        )
        forms.append(
            _written(
                write.compact(amplitude * size),
                shape,
                rate,
                f.add(argument, *[write(phase + turn)] * (phase + turn != 0)),
                turn,
            )
        )
    name = work.write.sequence("y") if x == z else f.Signal("y", f.Name("t"))
    answer = work.chain(f.add(*working), f.add(*forms))
    work.step("sine_response.answer", work.define(name, *answer.members, boxed=True, causal=False))
    if function.delay == 0:
        _confirm(work, function, source.signal, name)
    return {"result": Add(*terms)}


def _wave(term: Expr, source: TimeSignal) -> tuple[Expr, Callable[[Expr], Expr], Expr, Expr]:
    """The amplitude, the sine or cosine, the frequency and the phase."""
    amplitude, wave = term.as_independent(source.variable, as_Add=False)
    if wave == 1 or term == 0:
        return term, cos, S.Zero, S.Zero
    if wave == S.NegativeOne**source.variable:
        return amplitude, cos, S.Pi, S.Zero
    rate = wave.args[0].diff(source.variable) if wave.func in (sin, cos) else source.variable
    if rate.has(source.variable):
        raise SymctlError(
            f"the input must be a sum of sinusoids and constants, and {term} is neither; use response"
        )
    return amplitude, wave.func, rate, rational.tidy(wave.args[0].subs(source.variable, 0))


def _written(size: Form, shape: object, rate: Expr, argument: Form, turn: Expr) -> Form:
    if rate == 0:
        return size if turn == 0 else -size if turn.is_number else size * f.call("cos", argument)
    return size * f.call("sin" if shape is sin else "cos", argument)


def _confirm(work: Work, function: Function, source: f.Signal, output: f.Signal) -> None:
    """The steady response meets the system's own difference or differential equation."""

    def side(coefficients: list[Expr], signal: f.Signal) -> Form:
        orders = reversed(range(len(coefficients)))
        uses = (
            signal.at(signal.argument + n)
            if function.is_discrete
            else f.Derivative(signal, "t", n)
            if n
            else signal
            for n in orders
        )
        return work.write.combination(zip(coefficients, uses, strict=True))

    top, bottom = rational.fraction(function.value, function.variable)
    work.confirm(f.relate(side(bottom, output) + source, "=", side(top, source) + source))
