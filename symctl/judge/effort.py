"""A bound on the judge's work that is counted, not timed, so that every machine gives the same verdict."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

from symctl.judge.verdicts import Undecidable


@dataclass
class Allowance:
    left: float

    @property
    def is_spent(self) -> bool:
        return self.left < 0


_CURRENT: ContextVar[Allowance | None] = ContextVar("allowance", default=None)


@contextmanager
def limited(amount: float) -> Iterator[Allowance]:
    """Inside the block, the judge gives up after about this many operations."""
    token = _CURRENT.set(allowance := Allowance(amount))
    try:
        yield allowance
    finally:
        _CURRENT.reset(token)


def spend(amount: float) -> None:
    if allowance := _CURRENT.get():
        allowance.left -= amount
        if allowance.left < 0:
            raise Undecidable("the work is over the limit")
