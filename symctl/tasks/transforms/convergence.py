"""Regions of convergence of one-sided transforms."""

from __future__ import annotations

from collections.abc import Sequence

from sympy import Abs, Expr, Max, S, exp

from symctl.algebra import rational, roots
from symctl.algebra.roots import Factor
from symctl.algebra.symbols import t
from symctl.engine.work import Work
from symctl.tasks.transforms.terms import Term, switched_on


def size_of(work: Work, pole: Factor) -> Expr:
    """The pole's distance from the origin."""
    if not pole.is_pair:
        return (
            pole.root
            if pole.root.func is exp and not pole.root.has(S.ImaginaryUnit)
            else roots.modulus(pole.root, work.signs)
        )
    size = work.signs.square_root(pole.coefficients[-1])
    return Abs(size) if size.is_Symbol and work.signs.sign(size) is None else size


def largest(work: Work, values: Sequence[Expr]) -> Expr:
    """Those that are known to be smaller than another are left out."""
    distinct = list(dict.fromkeys(values))
    kept = [
        x
        for x in distinct
        if not any(work.signs.sign(rational.tidy(y - x)) == 1 for y in distinct if not (x - y).has(Abs))
    ]
    return kept[0] if all(x.is_number for x in kept) else Max(*kept)


def radius(work: Work, poles: Sequence[Factor]) -> Expr:
    return largest(work, [size_of(work, pole) for pole in poles if pole.root != 0] or [S.Zero])


def abscissa(work: Work, terms: Sequence[Term]) -> Expr | None:
    """None for a signal that ends, whose transform converges everywhere."""
    lasting = [term for term in terms if not term.impulse]
    late = sum((switched_on(term.value(t)) for term in lasting), S.Zero)
    if not lasting or (any(term.delay != 0 for term in lasting) and rational.is_zero(late.expand())):
        return None
    return largest(work, [rational.real_imaginary(term.rate)[0] for term in lasting])
