"""The task laplace."""

from __future__ import annotations

from symctl.algebra.symbols import s
from symctl.engine.options import Given
from symctl.engine.steps import Answers
from symctl.engine.work import Work
from symctl.notation import forms as f
from symctl.notation.vocabulary import transform_name
from symctl.tasks.time_signals import read_signal
from symctl.tasks.transforms.behaviour import check_start
from symctl.tasks.transforms.convergence import abscissa
from symctl.tasks.transforms.definitions import from_the_integral
from symctl.tasks.transforms.forward import table_terms, transform_terms


def laplace(work: Work, given: Given) -> Answers:
    """Find the Laplace transform of a signal.

    Args:
        given: f(t), taken as zero before t = 0.

    Example:
        >>> symctl.laplace("t e^(-2t)").result
        (s + 2)**(-2)
    """
    signal = read_signal(work, given, "t")
    transform = f.Signal(transform_name(signal.name), f.Name("s"))
    work.problem("laplace.problem", signal.stated(work), transform=transform)
    terms = table_terms(work, signal)
    if work.full:
        from_the_integral(work, terms)
    value = transform_terms(work, transform, terms, s, boxed=True)
    check_start(work, signal.signal, transform, terms)
    if (edge := abscissa(work, terms)) is not None:
        work.remark(
            "laplace.converges", region=work.given(f.call("Re", f.Name("s")), ">", work.write.compact(edge))
        )
    return {"result": value}
