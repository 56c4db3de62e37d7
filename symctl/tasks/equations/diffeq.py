"""The task diffeq."""

from symctl.engine.options import Given
from symctl.engine.steps import Answers
from symctl.engine.work import Work
from symctl.tasks.equations.recursion import derive_recursion
from symctl.tasks.equations.systems import read_system


def diffeq(work: Work, given: Given) -> Answers:
    """Find the difference equation of a transfer function in z.

    Args:
        given: H(z).
    """
    system = read_system(work, given, "z", name="H")
    work.problem("tf.problem", *system.stated(work), ratio="")
    function = system.derive(work)
    recursion = derive_recursion(work, function.signal, function.value, boxed=True)
    return {"b": list(recursion.b), "a": list(recursion.a), "causal": recursion.causal}
