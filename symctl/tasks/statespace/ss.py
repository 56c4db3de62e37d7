"""The task ss."""

from __future__ import annotations

from symctl.engine.options import Given
from symctl.engine.steps import Answers
from symctl.engine.work import Work
from symctl.tasks.choices import choose
from symctl.tasks.equations.linear import Equations
from symctl.tasks.equations.reading import are_equations, names_several, read_coupled
from symctl.tasks.equations.systems import read_system, require_input, stated_with_roles, transfer_name
from symctl.tasks.inputs import TransferMatrix, read_transfer_matrix
from symctl.tasks.statespace.channels import realised_matrix, remark_on_order
from symctl.tasks.statespace.coupled import derive_transfer_matrix, written_matrix
from symctl.tasks.statespace.physical import explicit, realised_explicitly
from symctl.tasks.statespace.realisation import ALIASES, FORMS, realised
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
        input: the input's name in the equations, or several: u1, u2.
        output: the output's name in the equations, or several: y1, y2.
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
    if not are_equations(work, given, input=input, output=output):
        if matrix := read_transfer_matrix(work, given, names):
            work.problem("ss.problem", matrix.stated(work), form=form)
            return _of_matrix(work, matrix, form, labels)
    elif names_several(input, output):
        coupled = read_coupled(work, given, input=input, output=output)
        return _of_coupled(work, coupled, names[coupled.is_discrete], form, labels)
    system = read_system(work, given, name=names, input=input, output=output)
    work.problem("ss.problem", *system.stated(work), form=form)
    function, equations = system.function, system.equations
    single = equations and equations.kind == "differential" and len(equations.equations) == 1
    if form == FORMS[0] and equations and single and (solved := explicit(equations)):
        with work.unprinted():
            system.derive(work)
        model = realised_explicitly(work, equations, solved, labels)
    else:
        model = realised(work, system.derive(work), form, labels, boxed=True)
    back = work.chain(
        Transfer(work, model, function.name).formula,
        work.write.fraction(function.value, function.variable),
        function.signal,
    )
    work.check("ss.check", back)
    return model.answers(work)


def _of_coupled(work: Work, equations: Equations, letter: str, form: str, labels: Given) -> Answers:
    require_input(equations)
    work.problem("ss.problem", *stated_with_roles(work, equations), form=form)
    name, solved = transfer_name(work, equations, letter), explicit(equations) if form == FORMS[0] else None
    if solved is None:
        return _of_matrix(work, derive_transfer_matrix(work, equations, name), form, labels)
    with work.unprinted():
        matrix = derive_transfer_matrix(work, equations, name)
    model = realised_explicitly(work, equations, solved, labels)
    whole = written_matrix(work, matrix.value, matrix.variable)
    work.check("ss.check", work.chain(Transfer(work, model, name.name).formula, whole))
    return model.answers(work)


def _of_matrix(work: Work, matrix: TransferMatrix, form: str, labels: Given) -> Answers:
    model = realised_matrix(work, matrix, form, labels)
    work.check("ss.check", work.chain(Transfer(work, model, matrix.signal.name).formula, matrix.signal))
    remark_on_order(work, model, form)
    return model.answers(work)
