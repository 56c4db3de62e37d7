"""A bound on the judge's work that is counted, not timed, so that every machine gives the same verdict."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

from symctl.judge.verdicts import Undecidable


@dataclass
class Allowance:
    """What is `left` for deciding a claim, and what is `spare` for explaining it."""

    left: float
    spare: float = 0

    @property
    def is_spent(self) -> bool:
        return self.left < 0


_CURRENT: ContextVar[Allowance | None] = ContextVar("allowance", default=None)


@contextmanager
def limited(amount: float, spare: float = 0) -> Iterator[Allowance]:
    """Inside the block, the judge gives up after about this many operations, or an outer block's."""
    outer = _CURRENT.get()
    amount = min(amount, outer.left) if outer else amount
    token = _CURRENT.set(allowance := Allowance(amount, min(amount, outer.spare) if outer else spare))
    try:
        yield allowance
    finally:
        _CURRENT.reset(token)
        if outer:
            outer.left -= amount - allowance.left


@contextmanager
def on_the_side() -> Iterator[None]:
    """The work inside the block is taken from what is spare."""
    outer = _CURRENT.get()
    token = _CURRENT.set(allowance := outer and Allowance(outer.spare))
    try:
        yield
    finally:
        _CURRENT.reset(token)
        if outer and allowance:
            outer.spare = allowance.left


def spend(amount: float) -> None:
    if allowance := _CURRENT.get():
        allowance.left -= amount
        if allowance.left < 0:
            raise Undecidable("the work is over the limit")
