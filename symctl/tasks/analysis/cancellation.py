"""Poles that a zero hides from a transfer function, though the system still has them."""

from __future__ import annotations

from symctl.algebra import rational, roots, stability
from symctl.algebra.roots import Factor
from symctl.engine.work import Work
from symctl.errors import SymctlError
from symctl.tasks.inputs import Function


def hidden_poles(work: Work, function: Function) -> tuple[Factor, ...]:
    x = function.variable
    if function.value == 0 or function.delay != 0:
        return ()
    if function.model is not None:
        from symctl.algebra.linear import leverrier

        whole = rational.polynomial(leverrier(function.model.A)[1], x)
    else:
        whole = rational.numerator_denominator(function.denominator, x)[0]
    try:
        return roots.zeros(whole / rational.numerator_denominator(function.value, x)[1], x, work.signs)
    except SymctlError:
        return ()


def warn_of_cancellation(work: Work, function: Function) -> None:
    x = function.variable
    hidden = [
        p
        for p in hidden_poles(work, function)
        if stability.side(p, x, work.signs) in (stability.ON, stability.OUTSIDE)
    ]
    if hidden:
        work.remark("loops.cancelled", poles=[work.write.root(pole) for pole in hidden])
