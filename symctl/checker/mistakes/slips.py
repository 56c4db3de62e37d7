"""A refuted line, and the small changes that might mend it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any, NamedTuple, TypeAlias

from symctl.checker.comparing import attempt, best_of
from symctl.checker.interpretations import Trial
from symctl.checker.knowledge import Knowledge
from symctl.judge import Verdict, dots, sampling
from symctl.judge.arithmetic import Compound
from symctl.notation import forms as f
from symctl.notation import trees
from symctl.notation.forms import Form

_MOST_MENDS = 60  # for one rule
_NEAR = 0.1  # a mend that misses by more at the counter-example is not tried with tolerance


class Mend(NamedTuple):
    """The line as it should be, with the `part` that changed and what it becomes.

    Where only the line `before` can be changed to fit, that shows the mistake but gives no correction.
    A `proved` mend needs no test.
    """

    line: Form | None = None
    part: Form | None = None
    becomes: Form | None = None
    before: Form | None = None
    remark: str = ""
    proved: bool = False


class Diagnosis(NamedTuple):
    name: str
    mend: Mend


@dataclass(frozen=True)
class Slip:
    """An expression that should equal the one before has a `trial`; an equation has a test that it `fits`."""

    knowledge: Knowledge
    line: Form
    trial: Trial | None = None
    verdict: Verdict | None = None
    source: Form | None = None  # the line before as it was written, with any c2d(…) in it
    fits: Callable[[Form], bool] | None = None
    approximate: bool = False

    @property
    def before(self) -> Form:
        return self.trial.left if self.trial else f.ZERO

    @property
    def variables(self) -> set[str]:
        scope = self.trial.scope if self.trial else self.knowledge.exact
        return set(scope.free(self.line) | scope.free(self.before))

    def value(self, form: Form) -> Any:
        """At the counter-example."""
        assert self.trial and self.verdict is not None
        return sampling.point_of(self.trial.scope, 0).evaluate(form, self.verdict.where)

    def first_that_fits(self, rule: Rule) -> Mend | None:
        return attempt(lambda: next(filter(self._mends, islice(rule(self), _MOST_MENDS)), None), None)

    def _mends(self, mend: Mend) -> bool:
        if mend.proved or self.trial is None:
            return mend.proved or bool(mend.line and self.fits and self.fits(mend.line))
        trial = replace(self.trial, left=mend.before or self.before, right=mend.line or self.line)
        return attempt(lambda: self._near(trial), False) and self.holds(trial)

    def holds(self, trial: Trial) -> bool:
        return bool(best_of(self.knowledge, [trial], self.approximate))

    def _near(self, trial: Trial) -> bool:
        if dots.has_dots(trial.left) or dots.has_dots(trial.right):
            return True
        a, b = self.value(trial.left), self.value(trial.right)
        return (
            isinstance(a, Compound)
            or isinstance(b, Compound)
            or abs(a - b) <= _NEAR * abs(a) + 1e-3 * (not a)
        )


Rule: TypeAlias = Callable[[Slip], Iterable[Mend]]
Change: TypeAlias = Callable[[Form, Form | None], Iterable[Form]]


def edits(form: Form, change: Change, parent: Form | None = None) -> Iterator[Mend]:
    """The form with one node changed, for each node and each way. Inner nodes come first."""
    for child in trees.children(form):
        for mend in edits(child, change, form):
            yield mend._replace(line=_with(form, child, mend.line))
    for new in change(form, parent):
        yield Mend(new, form, new)


def _with(form: Form, old: Form, new: Any) -> Form:
    return trees.map_children(form, lambda child: new if child is old else child)


def on_either_side(slip: Slip, change: Change) -> Iterator[Mend]:
    yield from edits(slip.line, change)
    if slip.trial:
        yield from (Mend(before=mend.line) for mend in edits(slip.before, change))


def everywhere(form: Form, change: Change) -> Form:
    """The form with the first change made at every node that has one."""
    form = trees.map_children(form, lambda child: everywhere(child, change))
    return next(iter(change(form, None)), form)
