"""The task tf."""

from symctl.engine.options import Given
from symctl.engine.steps import Answers
from symctl.engine.work import Work
from symctl.tasks.equations.elimination import eliminate
from symctl.tasks.equations.reading import names_several, read_coupled
from symctl.tasks.equations.systems import require_input, stated_with_roles, transfer_name
from symctl.tasks.equations.transfer import derive_transfer
from symctl.tasks.inputs import read_model


def tf(
    work: Work,
    given: Given,
    *,
    input: str | None = None,
    output: str | None = None,
    labels: str | None = None,
    variable: str | None = None,
) -> Answers:
    """Find the transfer function of equations or of a state-space model.

    Args:
        given: differential, difference or block equations with ; between them, or ss(A, B, C, D).
        input: the input's name, by default u, or several: u1, u2; of a model, its number from 1.
        output: the output's name, by default y, or several: y1, y2; of a model, its number from 1.
        labels: the letters of a state-space model: ABCD or FGHJ.
        variable: for a discrete state-space model, z or lambda (1/z).

    Example:
        >>> symctl.tf("y'' + 3y' + 2y = u").result
        1/(s**2 + 3*s + 2)
    """
    if (model := read_model(work, given)) is not None:
        from symctl.tasks.statespace.transfer import tf_of_model

        return tf_of_model(work, model, input=input, output=output, labels=labels, variable=variable)
    equations = read_coupled(work, given, input=input, output=output)
    require_input(equations)
    name = transfer_name(work, equations, "H" if equations.is_discrete else "G")
    if names_several(input, output):
        from symctl.tasks.statespace.coupled import derive_transfer_matrix

        work.problem("tf.matrix", *stated_with_roles(work, equations))
        return {"result": derive_transfer_matrix(work, equations, name, boxed=True).value}
    source, result = (equations.transform(str(x)) for x in (equations.input, equations.output))
    work.problem("tf.problem", equations.stated(work), ratio=work.given(name, result / source))
    return {"result": derive_transfer(work, equations, eliminate(equations), name, boxed=True)}
