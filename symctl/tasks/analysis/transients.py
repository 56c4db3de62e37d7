"""A response in floats, to find where its peak and its crossings lie before they are made precise."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import Any

from symctl.algebra.numbers import mp, to_mp
from symctl.errors import SymctlError
from symctl.tasks.transforms.terms import Term

_MOST_POINTS = 60_000
_FADED = 12  # time constants


def _mode(term: Term, number: Callable[[Any], Any]) -> tuple[Any, Any, Any, Any, Term]:
    return number(term.coefficient), number(term.rate), number(term.frequency), number(term.delay), term


class Transient:
    def __init__(self, terms: Sequence[Term], discrete: bool) -> None:
        self.discrete = discrete
        self.precise = [_mode(term, to_mp) for term in terms]
        self.rough = [_mode(term, lambda x: float(to_mp(x).real)) for term in terms]

    def __call__(self, time: Any) -> Any:
        """In floats, or to the working precision for a time that has it."""
        library, terms = (mp, self.precise) if hasattr(time, "context") else (math, self.rough)
        total = 0.0
        for coefficient, rate, frequency, delay, term in terms:
            since = time - delay
            if term.impulse or since < 0:
                total += coefficient * (since == 0)
                continue
            envelope = rate ** int(since) if self.discrete else library.exp(rate * since)
            total += (
                coefficient
                * since**term.power
                * envelope
                * (library.sin if term.sine else library.cos)(frequency * since)
            )
        return total

    def _modes(self) -> list[tuple[float, float, float]]:
        """The decay rate, the pace and the start of each term that is not constant."""
        found = []
        for _, rate, frequency, delay, term in self.rough:
            decay = (-math.log(abs(rate)) if rate else math.inf) if self.discrete else -rate
            if not term.impulse and (decay or frequency or (self.discrete and rate < 0)):
                found.append((decay / (1 + term.power / 2), math.hypot(decay, frequency), delay))
        return found

    def plot_end(self) -> float:
        spans = [5 / abs(decay) if decay else 20 / (pace or 2) for decay, pace, _ in self._modes()]
        return (
            max(spans, default=10) + max(x[3] for x in self.rough) + 2 * self.discrete if self.rough else 10
        )

    def instants(self) -> Sequence[float]:
        """Close enough to see each mode, and on until all have died away."""
        start = max((x[3] for x in self.rough), default=0)
        spans = [(_FADED / decay, pace, delay) for decay, pace, delay in self._modes()]
        if sum(span * (1 if self.discrete else 12 * pace) for span, pace, _ in spans) > _MOST_POINTS * len(
            spans
        ):
            raise SymctlError("the response takes longer to settle than the limit of what is searched")
        if self.discrete:
            return range(int(start + max((span for span, *_ in spans), default=0)) + 3)
        grids = (
            [delay + n / (12 * pace) for n in range(int(12 * pace * span) + 2)] for span, pace, delay in spans
        )
        return sorted({0.0, start, start + 1e-9}.union(*grids))
