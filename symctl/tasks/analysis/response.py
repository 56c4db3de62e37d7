"""The task response."""

from __future__ import annotations

from sympy import S

from symctl.algebra import roots
from symctl.algebra.symbols import t, z
from symctl.engine.figures import Figure
from symctl.engine.options import Given
from symctl.engine.steps import Answers
from symctl.engine.work import Work
from symctl.notation import forms as f
from symctl.notation.vocabulary import transform_name
from symctl.tasks import plots
from symctl.tasks.analysis import initial_values
from symctl.tasks.analysis.loops import read_plant
from symctl.tasks.analysis.transients import Transient
from symctl.tasks.equations.reading import are_equations
from symctl.tasks.equations.starts import input_letter, read_input
from symctl.tasks.inputs import function_of
from symctl.tasks.transforms import entries
from symctl.tasks.transforms.behaviour import explain
from symctl.tasks.transforms.entry_writing import write_parts
from symctl.tasks.transforms.inverse_laplace import invert_laplace
from symctl.tasks.transforms.inversion import invert_z
from symctl.tasks.transforms.splitting import split_terms
from symctl.tasks.transforms.terms import Term, value_of


def response(work: Work, given: Given, *, input: Given = None, ics: Given = None, T: Given = None) -> Answers:
    """Find the output of a system for an input.

    Args:
        given: a transfer function, an equation, or ss(A, B, C, D).
        input: impulse, step (the default), ramp, parabola, or a formula in k or t.
        ics: initial conditions, such as "y[0] = 1" or "y(0) = 1, y'(0) = 0"; or a model's state, "[1; 0]".
        T: the sampling period. With one, a system in s is put behind a zero-order hold.

    Example:
        >>> symctl.response("0.5/(z - 0.5)", input="step").result
        1 - 1/2**k
    """
    if T is not None:
        work.take_period(T)
    if are_equations(work, given) and (ics is not None or initial_values.is_undriven(work, given)):
        terms, discrete = initial_values.of_equation(work, given, input, ics)
        return _answer(work, terms, discrete)
    plant = read_plant(work, given, T, ("G", "H"), delays=True)
    source = read_input(
        work,
        "step" if input is None else input,
        plant.is_discrete,
        input_letter(input) or work.fresh("u", "r"),
    )
    start = initial_values.Start(work, plant, ics)
    work.problem(
        "response.problem",
        *plant.stated(),
        work.phrase("response.to", rest=ics is None),
        work.row([source.stated(work), *start.stated()]),
    )
    function, write = plant.derive(), work.write
    x, name = function.variable, start.name
    driven, output = (f.Signal(transform_name(letter), f.Name(x.name)) for letter in (source.name, name))
    parts = entries.parts_of(split_terms(source.value, source.variable, work.signs), x)
    work.step("response.input", work.chain(driven, write_parts(write, parts, x)))
    forced = function.value * sum((part.value(x) for part in parts), S.Zero)
    free, added = start.free_response(function, source)
    whole = function_of(work, output.name, forced + free, x)
    work.step(
        "response.multiply",
        work.define(output, f.add(function.signal * driven, *added), whole.form),
        free=bool(added),
    )
    signal = write.sequence(name) if x == z else f.Signal(name, f.Name("t"))
    terms = (invert_z if x == z else invert_laplace)(work, output, whole.value, signal)
    start.confirm(signal)
    if whole.parts[-1][0] == 0:
        explain(work, roots.poles(whole.value, x, work.signs), x)
    return _answer(work, terms, x == z)


def _answer(work: Work, terms: list[Term], discrete: bool) -> Answers:
    value = value_of(terms, work.k if discrete else t)
    if terms:
        plots.show(work, "response.figure", lambda: _figure(work, terms, discrete), needs=[value])
    return {"result": value}


def _figure(work: Work, terms: list[Term], discrete: bool) -> Figure:
    curve = Transient([term for term in terms if discrete or not term.impulse], discrete)
    end = curve.plot_end()
    if discrete:
        return plots.stem_plot([curve(k) for k in range(int(min(end, 60)) + 1)], work.write.sequence("y"))
    return plots.stacked(plots.panel([plots.Signal(plots.sample(curve, 0, end))]))
