"""The task ss."""

from __future__ import annotations

from symctl.engine.options import Given
from symctl.engine.steps import Answers
from symctl.engine.work import Work
from symctl.tasks.choices import choose
from symctl.tasks.equations.reading import are_equations
from symctl.tasks.equations.systems import read_system
from symctl.tasks.inputs import read_transfer_matrix
from symctl.tasks.statespace.channels import realised_matrix, remark_on_order
from symctl.tasks.statespace.realisation import (
    ALIASES,
    FORMS,
    is_driven_directly,
    realised,
    realised_by_output,
)
from symctl.tasks.statespace.transfer import Transfer


def ss(
    work: Work,
    given: Given,
    *,
    form: str = "phase-variable",
    input: str | None = None,
    output: str | None = None,
    T: Given = None,
    labels: str | None = None,
) -> Answers:
    """Find a state-space model of a transfer function, a transfer matrix or equations.

    Args:
        given: G(s), H(z), a matrix of them, or differential or difference equations.
        form: phase-variable, controller, observer or diagonal.
        input: the input's name in the equations.
        output: the output's name in the equations.
        T: the sampling period of a discrete system.
        labels: the letters of the model: ABCD or FGHJ.

    Example:
        >>> symctl.ss("1/s^2").answers["A"].tolist()
        [[0, 1], [0, 0]]
    """
    form = choose("form", str(form).lower().removesuffix("canonical").strip(" -_"), FORMS, ALIASES)
    if T is not None:
        work.take_period(T)
    names = ("P", "P") if str(labels).lower().startswith("f") else ("G", "H")
    matrix = not are_equations(work, given, input=input, output=output) and read_transfer_matrix(
        work, given, names
    )
    if matrix:
        work.problem("ss.problem", matrix.stated(work), form=form)
        model = realised_matrix(work, matrix, form, labels)
        work.check("ss.check", work.chain(Transfer(work, model, matrix.signal.name).formula, matrix.signal))
        remark_on_order(work, model, form)
        return model.answers(work)
    system = read_system(work, given, name=names, input=input, output=output)
    work.problem("ss.problem", *system.stated(work), form=form)
    function, equations = system.function, system.equations
    if form == FORMS[0] and equations and is_driven_directly(equations, function):
        with work.unprinted():
            system.derive(work)
        model = realised_by_output(work, equations, function, labels)
    else:
        model = realised(work, system.derive(work), form, labels, boxed=True)
    back = work.chain(
        Transfer(work, model, function.name).formula,
        work.write.fraction(function.value, function.variable),
        function.signal,
    )
    work.check("ss.check", back)
    return model.answers(work)
