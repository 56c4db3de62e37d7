"""The task simulate."""

from __future__ import annotations

from sympy import Expr, Float, S, cos, floor, pi, sin

from symctl import limits
from symctl.algebra import rational
from symctl.algebra.numbers import numeric
from symctl.algebra.symbols import s, t, z
from symctl.engine.figures import Figure
from symctl.engine.options import Given
from symctl.engine.steps import Answers
from symctl.engine.work import Work
from symctl.errors import SymctlError
from symctl.notation import forms as f
from symctl.notation.forms import Form
from symctl.tasks import plots
from symctl.tasks.analysis.loops import Plant, read_plant
from symctl.tasks.equations.initial_problem import read_problem
from symctl.tasks.equations.reading import are_equations, read_equations
from symctl.tasks.equations.recursion import Recursion
from symctl.tasks.equations.starts import input_letter, read_input
from symctl.tasks.inputs import Function, read_function
from symctl.tasks.sampling.alias import folded_frequency
from symctl.tasks.time_signals import TimeSignal
from symctl.tasks.transforms.listing import sample_tables, show_samples

_USUAL, _MOST, _LISTED = 20, 5_000, 12


def simulate(
    work: Work,
    given: Given,
    *,
    controller: Given = None,
    T: Given = None,
    input: Given = None,
    noise: Given = None,
    ics: Given = None,
    until: Given = None,
) -> Answers:
    """Simulate a difference equation, or a plant behind a hold, alone or in a loop with a digital controller.

    Args:
        given: a difference equation, or a plant in s or z.
        controller: C(z), which closes the loop.
        T: the sampling period.
        input: the input or the reference: impulse, step (the default), ramp, or a formula in k or t.
        noise: what is added to the measurement, as a formula in k or t.
        ics: the initial conditions of a difference equation.
        until: the last time where T is a number, and otherwise the last index; by default 20 periods.

    Example:
        >>> symctl.simulate("y[k+1] = y[k] + u[k]", until=4).result
        [0, 1, 2, 3, 4]
    """
    if T is not None:
        work.take_period(T)
    if noise is not None and controller is None:
        raise SymctlError("measurement noise acts only in a loop: give a controller")
    with work.aside():
        recursive = (
            are_equations(work, given) and read_equations(work, given, driven=False).kind == "difference"
        )
    if recursive and controller is None:
        return _of_equation(work, given, ics, input, until)
    if ics is not None:
        raise SymctlError("a plant starts from rest; initial conditions go with a difference equation alone")
    plant = read_plant(work, given, T)
    if not plant.is_discrete:
        raise SymctlError("a plant in s is simulated behind a hold: give the period T")
    law = None if controller is None else read_function(work, controller, "z", name="C")
    source = read_input(
        work, "step" if input is None else input, True, input_letter(input) or work.fresh("r" if law else "u")
    )
    disturbance = (
        None if noise is None else read_input(work, noise, True, input_letter(noise) or work.fresh("v", "w"))
    )
    number = _count(work, until)
    stated = work.row(x.stated(work) for x in (law, source, disturbance) if x)
    work.problem(
        "simulate.problem",
        *plant.stated(),
        work.phrase("simulate.with", loop=bool(law), noise=bool(disturbance)),
        stated,
        count=number,
    )
    original = plant.system.function
    if law:
        plots.show(
            work,
            "plots.loop",
            lambda: plots.loop_diagram(original.signal, law.signal, sampled=plant.sampled, period=work.T),
        )
    return _of_loop(work, plant, law, source, disturbance, number)


def _count(work: Work, until: Given) -> int:
    if until is None:
        return _USUAL + 1
    end = work.constant(until, "until") / (
        work.period if work.period is not None and work.period.is_number else 1
    )
    if not (end.is_number and end.is_nonnegative):
        raise SymctlError(f"until must be a number that is not negative, not {until}")
    limits.enforce(end, _MOST, "the number of samples")
    return int(floor(end + S(10) ** -9)) + 1


def _of_equation(work: Work, given: Given, ics: Given, input: Given, until: Given) -> Answers:
    problem, number = read_problem(work, given, ics, input), _count(work, until)
    work.problem("recurrence.problem", *problem.described(), count=number)
    a, b = problem.a, problem.b
    top = max(a)
    gains = [
        [rational.tidy(part.get(m, S.Zero) / a[top]) for m in range(top, min(part, default=top) - 1, -1)]
        for part in (b, a)
    ]
    diagram = Recursion(
        tuple(gains[0]), tuple(gains[1]), 0, problem.equations.input or "u", problem.equations.output
    ).diagram(work)
    if diagram and max(b, default=top) <= top and problem.forcing == 0:
        plots.show(work, "plots.recursion", lambda: diagram)
    first = max(0, max(problem.stated, default=-1) + 1)
    work.restyle(
        rounding=bool(problem.source and problem.source.value.has(sin, cos)) or problem.forcing.has(sin, cos)
    )
    work.step("recurrence.iterate", *map(problem.worked, range(first, first + 2)))
    samples = [problem.sample(n) for n in range(number)]
    work.step(
        "simulate.samples", *show_samples(work, problem.output, samples[:_LISTED]), more=number > _LISTED
    )
    plots.show(
        work,
        "simulate.figure",
        lambda: plots.stem_plot(list(map(float, samples)), problem.output),
        needs=samples,
    )
    return {"samples": samples}


def _run(system: Recursion, inputs: list[Expr], outputs: list[Expr]) -> Expr:
    """The next output, as far as the inputs are known."""
    k = len(outputs)
    driven = [c * inputs[k - n] for n, c in enumerate(system.b) if 0 <= k - n < len(inputs)]
    value = rational.total(
        [S.Zero, *driven, *(-c * outputs[k - n] for n, c in enumerate(system.a) if 0 < n <= k)]
    )
    return Float(value, 80) if value.is_Rational and value.q > 10**40 else value


def _of_loop(
    work: Work, plant: Plant, law: Function | None, source: TimeSignal, noise: TimeSignal | None, number: int
) -> Answers:
    function = plant.derive()
    names = work.fresh("y"), work.fresh("u") if law else source.name, work.fresh("e")
    process, control = (
        Recursion.of(function.value, names[1], names[0]),
        Recursion.of(law.value if law else S.One, names[2], names[1]),
    )
    loop = process.b[0] * control.b[0] if law else S.Zero
    if not (process.causal and control.causal) or rational.is_zero(1 + loop):
        raise SymctlError(
            "the plant and the controller must be causal, and the loop solvable, to be simulated"
        )
    symbols = set().union(
        *(
            x.free_symbols
            for x in (function.value, source.value, law.value if law else z, noise.value if noise else z)
        )
    ) - {z, work.k}
    if (symbols and number > _USUAL + 1) or len(symbols) > 2:
        raise SymctlError(
            f"a simulation needs numbers: give {', '.join(sorted(map(str, symbols)))} a value with let"
        )
    outputs, controls, errors = list[Expr](), list[Expr](), list[Expr]()
    for k in range(number):
        wanted = numeric((source.value - (noise.value if noise else 0)).subs(work.k, k))
        free, idle = _run(process, controls, outputs), _run(control, errors, controls)
        errors.append(
            rational.total([x / (1 + loop) for x in (wanted, -free, -process.b[0] * idle)]) if law else wanted
        )
        controls.append(_run(control, errors, controls))
        outputs.append(_run(process, controls, outputs))
    work.restyle(rounding=not symbols)
    y, u, e = (work.write.sequence(name) for name in names)
    wanted_form = source.signal - noise.signal if noise else source.signal
    closed = function.value * law.value / (1 + function.value * law.value) if law else function.value
    whole = Recursion.of(closed, work.fresh("q"), names[0])
    work.let(work.write.sequence(whole.input), wanted_form)
    work.scope.recur(names[0], whole.solved(work))
    if law:
        work.confirm(
            f.relate(
                work.write.fraction(closed, z),
                "=",
                law.signal * function.signal / (1 + law.signal * function.signal),
            )
        )
        work.let(e, wanted_form - y)
        work.scope.recur(names[1], control.solved(work))
    equations = [work.given(e, wanted_form - y), work.given(control.solved(work))] if law else []
    work.step("simulate.equations", *equations, work.chain(process.solved(work)), loop=bool(law))
    listed = {u: controls[:_LISTED], y: outputs[:_LISTED]}
    work.step("simulate.samples", *sample_tables(work, listed), more=number > _LISTED)
    if plant.sampled and not symbols and number > 3 and not work.brief:
        _between_samples(work, plant.system.function, y, u, outputs, controls)
    _aliases(work, noise)
    plots.show(
        work,
        "simulate.held" if plant.sampled else "simulate.figure",
        lambda: _figure(work, plant, outputs, controls),
        needs=[*outputs[-1:], *controls[-1:]],
    )
    return {"samples": outputs, "control": controls}


def _between_samples(
    work: Work, plant: Function, y: f.Signal, u: f.Signal, outputs: list[Expr], controls: list[Expr]
) -> None:
    """The continuous output is a sum of step responses, one for each change of the held input."""
    from symctl.tasks.transforms.inverse_laplace import invert_laplace
    from symctl.tasks.transforms.term_writing import write_terms
    from symctl.tasks.transforms.terms import value_of

    write, period = work.write, work.take_period()
    step = f.Signal(work.fresh("p", "y_s"), f.Name("t"))
    transform = plant.signal / f.Name("s")
    work.let(step, f.Transform("L", transform, inverse=True))
    with work.unprinted(), work.aside():
        terms = invert_laplace(work, transform, plant.value / s, step, boxed=False)
    changes, lines = (
        [rational.total([b, -a]) for a, b in zip([S.Zero, *controls], controls[:3], strict=False)],
        [],
    )
    for time in (2 * period, 5 * period / 2):
        total = numeric(sum(c * value_of(terms, t).subs(t, time - n * period) for n, c in enumerate(changes)))
        parts: Form = write.combination((c, step.at(write(time - n * period))) for n, c in enumerate(changes))
        lines.append(work.chain(parts, write(total), y.at(2) if time == 2 * period else None))
    work.check(
        "simulate.check",
        work.chain(step, write_terms(write, terms, t)),
        work.phrase("simulate.at_sample"),
        lines[0],
        work.phrase("simulate.between"),
        lines[1],
    )


def _aliases(work: Work, noise: TimeSignal | None) -> None:
    period = work.period
    for wave in noise.value.atoms(sin, cos) if noise and period is not None and period.is_number else ():
        frequency = wave.args[0].diff(work.k) / period
        if frequency.is_number and abs(frequency) * period > pi:
            folded = work.write.rounded(folded_frequency(abs(frequency), period))
            instant = work.write.k * work.T
            work.confirm(
                f.relate(
                    f.call("cos", f.Group(work.write(frequency)) * instant),
                    "=",
                    f.call("cos", folded * instant),
                )
            )
            work.remark("simulate.aliased", frequency=work.write(abs(frequency)), folded=folded)


def _figure(work: Work, plant: Plant, outputs: list[Expr], controls: list[Expr]) -> Figure:
    timed = work.period is not None and work.period.is_number
    period, inputs = float(work.period or 1) if timed else 1.0, list(map(float, controls))
    upper = [
        plots.Signal(
            [(k * period, float(y)) for k, y in enumerate(outputs)],
            "dots",
            work.phrase("alias.samples") if plant.sampled else None,
        )
    ]
    if plant.sampled:
        between = plots.held_response(plots.model(plant.system.function.value), inputs, period)
        upper.insert(0, plots.Signal(between, label=work.phrase("c2d.continuous")))
    lower, axis = (
        plots.Signal([(k * period, u) for k, u in enumerate(inputs)], "stairs"),
        plots.TIME if timed else plots.INDEX,
    )
    return plots.stacked(
        plots.panel(upper, axis, work.phrase("simulate.output")),
        plots.panel([lower], axis, work.phrase("simulate.input")),
    )
