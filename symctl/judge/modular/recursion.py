"""A sequence that a difference equation defines, and the sum of a series, modulo the prime."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING

from symctl.judge import effort
from symctl.judge.modular.residues import PRIME, Residue, reciprocal, small, whole
from symctl.judge.verdicts import Undecidable
from symctl.notation import forms as f
from symctl.notation import trees

if TYPE_CHECKING:
    from symctl.judge.modular.point import Point

_CONFIRMATIONS = 6  # samples that a recurrence must predict before it is believed
_LONGEST = 20


class Recursion:
    """It runs forwards from as many stated samples as its order. The `point` is its own."""

    def __init__(self, point: Point, name: str) -> None:
        scope = point.scope
        self.point, self.equation, self.running = point, scope.recurrences[name], False
        uses = [x for x in trees.walk(self.equation) if type(x) is f.Signal and x.name == name]
        shifts = [small(whole(point.value(use.argument, {scope.index: (0, 1)}))) for use in uses]
        self.newest, self.order = max(shifts), max(shifts) - min(shifts)
        stated = scope.samples.get((name, 0), {}).items()
        self.known = {small(whole(point.value(at, {}))): whole(point.value(x, {})) for at, x in stated}
        self.first = min(self.known, default=0)
        is_started = self.known and sorted(self.known) == list(range(self.first, self.first + self.order))
        if not is_started or len(scope.recurrences) > 1 or scope.free(self.equation) & {"s", "z"}:
            raise Undecidable("the recursion is not run here")

    def __getitem__(self, index: int) -> int:
        while index >= (later := self.first + len(self.known)) and not self.running:
            self.known[later] = self._solved(later)
        if index not in self.known or self.point.transcendental:
            raise Undecidable("the recursion is not run here")
        return self.known[index]

    @cached_property
    def generating(self) -> Generating:
        return Generating(self.__getitem__, self.order)

    def _solved(self, index: int) -> int:
        """The equation is linear in the one unknown sample, so two trials find it."""
        residuals, bound = [], {self.point.scope.index: (index - self.newest, 1)}
        self.running, self.point.spent = True, 0
        try:
            for trial in (0, 1):
                self.known[index] = trial
                left, right = (whole(self.point.value(side, bound)) for side in self.equation.members)
                residuals.append(left - right)
        finally:
            self.running = False
            self.known.pop(index)
        effort.spend(self.point.spent / 8)
        return residuals[0] * reciprocal((residuals[0] - residuals[1]) % PRIME) % PRIME


class Generating:
    """Σ aₙz⁻ⁿ, by Berlekamp and Massey's algorithm. Nothing new starts after the `horizon`."""

    def __init__(self, sample: Callable[[int], int], horizon: int) -> None:
        samples: list[int] = []
        current, previous, length, gap, last_miss = [1], [1], 0, 1, 1
        while len(samples) < max(2 * length, horizon + length) + _CONFIRMATIONS:
            if length > _LONGEST:
                raise Undecidable("a series is not that of a rational function")
            samples.append(sample(len(samples)))
            if miss := _dot(current, samples[::-1]):
                scale, corrected = (
                    miss * reciprocal(last_miss),
                    current + [0] * (gap + len(previous) - len(current)),
                )
                for n, term in enumerate(previous, gap):
                    corrected[n] = (corrected[n] - scale * term) % PRIME
                if 2 * length < len(samples):
                    length, previous, last_miss, gap = len(samples) - length, current, miss, 0
                current = corrected
            gap += 1
        self.top, self.bottom = [_dot(current, samples[n::-1]) for n in range(length)], current

    def at(self, z: int) -> Residue:
        powers = [pow(reciprocal(z), n, PRIME) for n in range(max(len(self.top), len(self.bottom)))]
        return _dot(self.top, powers) * reciprocal(_dot(self.bottom, powers)), 1


def _dot(left: list[int], right: list[int]) -> int:
    return sum([a * b for a, b in zip(left, right, strict=False)]) % PRIME
