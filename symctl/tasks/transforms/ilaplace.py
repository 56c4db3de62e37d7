"""The task ilaplace."""

from symctl.algebra import roots
from symctl.algebra.symbols import s, t
from symctl.engine.options import Given
from symctl.engine.steps import Answers, boxed
from symctl.engine.work import Work
from symctl.notation import forms as f
from symctl.notation.vocabulary import signal_name
from symctl.tasks.inputs import read_function
from symctl.tasks.transforms.behaviour import check_start, explain
from symctl.tasks.transforms.inverse_laplace import invert_laplace
from symctl.tasks.transforms.terms import value_of


def ilaplace(work: Work, given: Given) -> Answers:
    """Find the signal that has a given Laplace transform.

    Args:
        given: F(s).

    Example:
        >>> symctl.ilaplace("1/(s(s+1))").result
        1 - exp(-t)
    """
    function = read_function(work, given, "s", delays="many")
    signal = f.Signal(signal_name(function.name), f.Name("t"))
    work.problem("ilaplace.problem", function.stated(work), signal=signal)
    terms = invert_laplace(work, function.signal, function.value, signal)
    if not any(term.impulse or term.delay != 0 for term in terms):
        work.let(signal, boxed(work.steps)[-1].members[-1])  # so that the check is of the answer
        check_start(work, signal, function.signal, terms)
        explain(work, roots.poles(function.value, s, work.signs), s)
    return {"result": value_of(terms, t)}
