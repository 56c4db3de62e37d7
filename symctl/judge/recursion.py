"""A sequence that a difference equation defines, found sample by sample."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING

from symctl.judge import transforms
from symctl.judge.arithmetic import Value
from symctl.judge.verdicts import Undecidable, Undefined
from symctl.notation import forms as f
from symctl.notation import trees

if TYPE_CHECKING:
    from symctl.judge.point import Bound, Point

_FURTHEST = 20_000


def sample(point: Point, name: str, bound: Bound, k: Value) -> Value:
    index = point.arithmetic.whole(k)
    if index is None or abs(index) > _FURTHEST:
        raise Undecidable("a sequence is taken between its samples, or too far along")
    recursion = point.remember(("recursion", name), None, bound, lambda: _Recursion(point, name, bound), "k")
    if point.switches is not None and not recursion.running:
        for edge in recursion.edges:
            point.note_switch(k - edge)
    return recursion[index]


class _Recursion:
    def __init__(self, point: Point, name: str, bound: Bound) -> None:
        self.point, self.bound, self.running = point, bound, False
        self.equation = point.scope.recurrences[name]
        self.variable = "k" if "k" in point.scope.free(self.equation) - point.scope.parameters else "n"
        at_zero = transforms.bind(point, bound, self.variable, point.arithmetic.zero)
        uses = [x for x in trees.walk(self.equation) if isinstance(x, f.Signal) and x.name == name]
        shifts = [int(point.value(use.argument, at_zero)) for use in uses]
        self.oldest, self.newest = min(shifts), max(shifts)
        stated = point.scope.samples.get((name, 0), {})
        self.known = {int(point.value(at, bound)): point.value(x, bound) for at, x in stated.items()}
        self.at_rest = not stated
        self.first, self.last = min(self.known, default=0), max(self.known, default=-1)

    def __getitem__(self, index: int) -> Value:
        if index in self.known:
            return self.known[index]
        if self.running or (self.at_rest and index < 0):
            return self.point.arithmetic.zero
        while self.last < index:
            self.last += 1
            self._solve(self.last, self.newest)
        while self.first > index:
            self.first -= 1
            self._solve(self.first, self.oldest)
        return self.known.get(index, self.point.arithmetic.zero)

    @cached_property
    def edges(self) -> list[Value]:
        """Where the input switches, and where the stated samples end."""
        return [edge + self.newest for edge in self.point.edges(self._residual)] + [self.newest - self.oldest]

    def _residual(self, k: Value) -> Value:
        inner = transforms.bind(self.point, self.bound, self.variable, k)
        self.running = True
        try:
            left, right = (self.point.value(side, inner) for side in self.equation.members)
        finally:
            self.running = False
        return self.point.arithmetic.sum([left, -right])

    def _solve(self, index: int, shift: int) -> None:
        """The equation is linear in the one unknown sample, so two trials find it."""
        point, k = self.point, self.point.mp.mpf(index - shift)
        outer, point.switches = point.switches, None
        try:
            without = self._residual(k)
            trial = self.known[index] = without or point.arithmetic.one
            slope = point.arithmetic.sum([self._residual(k), -without]) / trial
        finally:
            point.switches = outer
        if not slope:
            raise Undefined("a difference equation does not fix its next sample")
        self.known[index] = -without / slope
