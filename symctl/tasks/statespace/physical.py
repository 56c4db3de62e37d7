"""A model whose states are the equations' own signals and their derivatives, such as position and speed."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from sympy import S

from symctl import limits
from symctl.algebra import linear, rational
from symctl.algebra.linear import Matrix
from symctl.engine.options import Given
from symctl.engine.work import Work
from symctl.notation import forms as f
from symctl.notation.forms import Form
from symctl.systems import StateSpace
from symctl.tasks.equations.linear import Equations, Use
from symctl.tasks.equations.roles import lone
from symctl.tasks.statespace import models
from symctl.tasks.statespace.models import Model
from symctl.tasks.statespace.quantities import grid, shown
from symctl.tasks.statespace.realisation import shown_model


class Explicit(NamedTuple):
    """`highest` = `gains` · (`states`, `inputs`), where each unknown has its highest derivative or shift."""

    highest: list[Use]
    states: list[Use]
    inputs: list[Use]
    gains: Matrix

    def rows(self, uses: Sequence[Use]) -> Matrix:
        """Each use in terms of the states and the inputs."""
        whole = self.gains.col_join(Matrix.eye(self.gains.cols))
        return whole[[[*self.highest, *self.states, *self.inputs].index(use) for use in uses], :]


def explicit(equations: Equations) -> Explicit | None:
    """None if there is a delay, an integral or a rate of an input, or the highest ones are not determined."""
    uses = {use for x in equations.equations for use in x.terms if use.signal not in equations.others}
    highest = [
        max((x for x in uses if x.signal == name), key=lambda x: x.order) for name in equations.unknowns
    ]
    # Signals without a state go last, as an output equation does.
    highest = sorted((Use(x.signal, x.order) for x in highest), key=lambda x: x.order == 0)
    states = [Use(x.signal, n) for x in highest for n in range(x.order)]
    inputs = list(map(Use, equations.inputs))
    if equations.kind == "block" or not states or any(x.order < 0 or x.delay != 0 for x in uses):
        return None
    limits.enforce(len(states), limits.MATRIX_SIDE, "the number of states")
    leading, rest = (
        Matrix([[x.terms.get(use, S.Zero) for use in part] for x in equations.equations])
        for part in (highest, states + inputs)
    )
    inverse = linear.inverse(leading) if uses <= {*highest, *states, *inputs} else None
    if inverse is None:
        return None
    return Explicit(highest, states, inputs, rational.tidy(linear.product(inverse, -rest)))


def realised_explicitly(work: Work, equations: Equations, solved: Explicit, labels: Given) -> Model:
    discrete, order = equations.is_discrete, len(solved.states)

    def written(use: Use) -> Form:
        if discrete:
            return models.signal(work, use.signal, True, use.order)
        signal = f.Signal(use.signal, f.Name("t"))
        return f.Derivative(signal, "t", use.order) if use.order else signal

    known = list(map(written, solved.states + solved.inputs))
    lines = (
        work.given(written(use), work.write.combination(zip(row, known, strict=True)))
        for use, row in zip(solved.highest, solved.gains.tolist(), strict=True)
    )
    if not _is_in_state_form(equations, solved):
        work.step("ss.highest", work.row(lines), discrete=discrete, count=len(solved.highest))
    rates, outputs = [x._replace(order=x.order + 1) for x in solved.states], list(map(Use, equations.outputs))
    (a, b), (c, d) = ((x[:, :order], x[:, order:]) for x in map(solved.rows, (rates, outputs)))
    model = models.labelled(work, StateSpace(a, b, c, d, work.take_period() if discrete else None), labels)
    if len(equations.signals) - len(equations.others) == 2:
        return shown_model(work, model, "output", boxed=True)
    change, output, state, source = (
        grid([[written(use)] for use in uses]) for uses in (rates, outputs, solved.states, solved.inputs)
    )
    direct = [] if d.is_zero_matrix else [model.D.form * source]
    work.step(
        "ss.signals",
        work.given(change, model.A.form * state + model.B.form * source),
        work.given(output, f.add(model.C.form * state, *direct)),
        work.phrase("statespace.where", settings=[]),
        work.row(shown(work, matrix, boxed=True) for matrix in model.matrices),
        discrete=discrete,
        first=all(x.order == 0 for x in solved.states),
    )
    return model


def _is_in_state_form(equations: Equations, solved: Explicit) -> bool:
    """Whether the equations are of first order, and were typed as they would be solved."""
    return all(use.order < 2 for use in solved.highest) and all(
        [use.signal for use in x.terms if use in solved.highest] == [lone(x.form.members[0])]
        for x in equations.equations
    )
