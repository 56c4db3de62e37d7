"""Responses that do not start from rest."""

from __future__ import annotations

from sympy import Expr, S

from symctl.algebra import linear, rational
from symctl.algebra.symbols import s, t, z
from symctl.engine.options import Given
from symctl.engine.steps import Chain
from symctl.engine.work import Work
from symctl.errors import SymctlError
from symctl.notation import forms as f
from symctl.notation.forms import Form
from symctl.tasks.analysis.loops import Plant
from symctl.tasks.equations.by_transform import by_transform
from symctl.tasks.equations.initial_problem import read_problem
from symctl.tasks.equations.reading import read_equations
from symctl.tasks.equations.recurrence import check_by_recursion
from symctl.tasks.equations.starts import input_letter, read_conditions, read_input
from symctl.tasks.inputs import Function, function_of
from symctl.tasks.time_signals import TimeSignal
from symctl.tasks.transforms import entries
from symctl.tasks.transforms.inverse_laplace import invert_laplace
from symctl.tasks.transforms.splitting import split_terms
from symctl.tasks.transforms.terms import Term

_S, _TIME = f.Name("s"), f.Name("t")


def is_undriven(work: Work, given: Given) -> bool:
    with work.aside():
        return read_equations(work, given, driven=False).input is None and ";" not in str(given)


def _at_start(name: str, order: int) -> Form:
    signal = f.Signal(name, _TIME)
    return f.Bar(f.Derivative(signal, "t", order, "prime"), "t", f.ZERO) if order else signal.at(0)


def _shown(name: str, order: int) -> Form:
    """y′(0), as it is printed."""
    start = f.Signal(name, f.ZERO)
    return f.Derivative(start, "t", order, "prime") if order else start


def _early(coefficients: dict[int, Expr], starts: dict[int, Expr]) -> Expr:
    """What the initial values take from the transform of Σ a[n]·y⁽ⁿ⁾."""
    return sum(
        (c * starts.get(m, 0) * s ** (n - 1 - m) for n, c in coefficients.items() for m in range(n)), S.Zero
    )


def of_equation(work: Work, given: Given, input: Given, ics: Given) -> tuple[list[Term], bool]:
    """The terms of the solution, and whether it is a sequence."""
    with work.aside():
        equations = read_equations(work, given, input=input_letter(input), driven=False)
    if equations.is_discrete:
        problem = read_problem(work, given, ics, input)
        work.problem("recurrence.problem", *problem.described(), count=None)
        terms = by_transform(problem)[0]
        check_by_recursion(problem)
        return terms, True
    (equation, *others), write, name = equations.equations, work.write, equations.output
    if (
        others
        or equations.others
        or equations.kind != "differential"
        or any(use.order < 0 or use.delay != 0 for use in equation.terms)
    ):
        raise SymctlError("initial conditions go with one differential equation, without integrals or delays")
    work.take_parameters(
        {x.name for c in (*equation.terms.values(), equation.forcing) for x in c.free_symbols} - {"t"}
    )
    a, starts = equation.of(name), read_conditions(work, ics, name, discrete=False)
    if max(starts, default=-1) >= max(a):
        raise SymctlError(f"an equation of order {max(a)} takes initial values of lower derivatives only")
    source = (
        read_input(work, "step" if input is None else input, False, equations.input)
        if equations.input
        else None
    )
    stated = [work.given(_shown(name, n), write.compact(starts.get(n, S.Zero))) for n in range(max(a))]
    work.problem(
        "response.solve",
        equations.stated(work),
        work.phrase("recurrence.with", rest=False, step=bool(source) and input is None, more=True),
        work.row([*stated, *([source.stated(work)] if source else [])]),
    )
    driving = -sum(c * s**n for n, c in equation.of(equations.input).items()) * _laplace(
        work, source.value if source else S.Zero
    ) + _laplace(work, equation.forcing)
    output, characteristic = equations.transform(name), sum(c * s**n for n, c in a.items())
    whole = function_of(work, output.name, (driving + _early(a, starts)) / characteristic, s)
    work.let(output, whole.form)
    rules = []
    with work.aside():
        work.scope.signals.clear()
        for n in range(max(a)):
            work.let(_at_start(name, n), write.compact(starts.get(n, S.Zero)))
        images = {
            n: f.power(_S, n) * output + write.polynomial(-_early({n: S.One}, starts), s)
            if _early({n: S.One}, starts) != 0
            else f.power(_S, n) * output
            for n in a
        }
        rules = [
            work.chain(f.Transform("L", f.Derivative(f.Signal(name, _TIME), "t", n, "prime")), images[n])
            for n in a
            if n
        ]
    left = write.combination((c, images[n]) for n, c in a.items())
    transformed = work.chain(left, function_of(work, "F", driving, s).form)
    work.step(
        "response.transform",
        *rules,
        work.phrase("recurrence.becomes"),
        transformed,
        work.chain(output, whole.form, lead="⇒"),
    )
    return invert_laplace(work, output, whole.value, f.Signal(name, _TIME)), False


def _laplace(work: Work, signal: Expr) -> Expr:
    return entries.transform_of(split_terms(signal, t, work.signs), s)


class Start:
    """The initial state of a model, or the initial outputs of a transfer function."""

    def __init__(self, work: Work, plant: Plant, given: Given) -> None:
        self.work, self.model, self.discrete = work, plant.system.model, plant.is_discrete
        equations = plant.system.equations
        self.name = equations.output if equations and equations.kind != "block" else work.fresh("y", "v")
        self.state, self.values = None, {}
        if given is not None and plant.sampled:
            raise SymctlError(
                "initial conditions go with a discrete or a continuous system, not with a sampled one"
            )
        if given is not None and self.model is not None:
            state = work.formula(given.partition("=")[2] or given if isinstance(given, str) else given)[1]
            self.state = linear.Matrix(list(state) if state.is_Matrix else [state])
            if self.state.rows != self.model.A.rows:
                raise SymctlError(
                    f"the initial state must have {self.model.A.rows} entries, not {self.state.rows}"
                )
        elif given is not None:
            self.values = read_conditions(work, given, self.name, self.discrete)

    def _place(self, n: int) -> Form:
        return self.work.write.sequence(self.name, n) if self.discrete else _shown(self.name, n)

    def stated(self) -> list[Chain]:
        write = self.work.write
        if self.state is not None:
            return [self.work.define(f.Name("x_0"), write.compact(self.state))]
        return [self.work.given(self._place(n), write.compact(x)) for n, x in sorted(self.values.items())]

    def free_response(self, function: Function, source: TimeSignal) -> tuple[Expr, list[Form]]:
        """What the start adds to the output's transform, and how that is written."""
        x, work = function.variable, self.work
        if self.state is not None and self.model is not None:
            from symctl.tasks.statespace import models
            from symctl.tasks.statespace.resolvent import Resolvent

            model = models.labelled(work, self.model)
            resolvent = Resolvent(work, model.A, x)
            top = rational.polynomial(
                [linear.product(model.C.value, c, self.state)[0] for c in resolvent.adjugate], x
            )
            form = f.multiply(
                f.Name("z") if self.discrete else 1, model.C.form, resolvent.pencil**-1, f.Name("x_0")
            )
            return top / resolvent.polynomial * (z if self.discrete else 1), [form]
        if not self.values:
            return S.Zero, []
        bottom = rational.fraction(function.rational, x, monic=True)[1]
        order, first = len(bottom) - 1, min(self.values)
        whole = sorted(self.values) == list(range(first, first + order)) and first in (0, -order)
        if not (whole if self.discrete else max(self.values) < order):
            raise SymctlError(
                f"a system of order {order} takes {order} initial condition(s), from index 0 or up to −1"
            )
        top = (
            self._early_samples(function, source, bottom)
            if self.discrete
            else rational.coefficients(_early({order - n: c for n, c in enumerate(bottom)}, self.values), s)
        )
        return rational.polynomial(top, x) / rational.polynomial(bottom, x), [work.write.over(top, bottom, x)]

    def _early_samples(self, function: Function, source: TimeSignal, bottom: list[Expr]) -> list[Expr]:
        order = len(bottom) - 1
        if min(self.values) < 0:
            return [
                *(
                    rational.total([-bottom[m] * self.values[n - m] for m in range(n + 1, order + 1)])
                    for n in range(order)
                ),
                S.Zero,
            ]
        forced = rational.samples(
            function.value
            * entries.transform_of(split_terms(source.value, source.variable, self.work.signs), z),
            z,
            order,
        )
        return [
            *rational.multiply(bottom, [self.values[n] - forced[n] for n in range(order)])[:order],
            S.Zero,
        ]

    def confirm(self, signal: f.Signal) -> None:
        for n, value in self.values.items() if self.discrete and min(self.values, default=0) >= 0 else ():
            self.work.confirm(f.relate(signal.at(n), "=", self.work.write.compact(value)))
