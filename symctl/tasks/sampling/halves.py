"""A signal as its future and its past, each a sum of the table's terms."""

from __future__ import annotations

from typing import NamedTuple

from sympy import Abs, Expr, Heaviside, sign

from symctl.algebra import rational
from symctl.algebra.symbols import t
from symctl.engine.work import Work
from symctl.tasks.transforms.splitting import split_terms
from symctl.tasks.transforms.terms import Term


class Halves(NamedTuple):
    """The `past` runs backwards from 0, or in a sequence from −1."""

    future: list[Term]
    past: list[Term]
    everlasting: bool = False


def halves_of(work: Work, value: Expr, time: Expr) -> Halves:
    """A signal is causal unless it says otherwise, by |t| or by a step that is on before 0.

    Plain sinusoids and constants are everlasting.
    """
    future = split_terms(value, time, work.signs)
    steps = [x.args[0] for x in value.atoms(Heaviside) if x.has(time)]
    early = any(
        work.signs.usual.sign(rational.tidy(x.subs(time, 0))) == 1 or work.signs.sign(x.diff(time)) == -1
        for x in steps
    )
    early |= any(x.has(time) for x in value.atoms(Abs, sign))
    steady = all(
        not (x.impulse or x.power) and x.delay == 0 and x.rate in ((0,) if time == t else (1, -1))
        for x in future
    )
    if steady and future and not steps and not early:
        return Halves(future, [], everlasting=True)
    past = split_terms(value.subs(time, -time if time == t else -time - 1), time, work.signs) if early else []
    return Halves(future, [x for x in past if not (time == t and x.impulse and x.delay == 0)])
