"""Comparing two expressions under each interpretation: exactly, and then to the printed digits."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

from symctl.checker import rounding
from symctl.checker.interpretations import Trial, trials
from symctl.checker.knowledge import Knowledge, reach
from symctl.judge import Point, Verdict, equal, sampling
from symctl.judge.claims import agree
from symctl.judge.verdicts import DIVERGES, YES, Undecidable
from symctl.notation import forms as f
from symctl.notation import trees
from symctl.notation.forms import Form

T = TypeVar("T")
_ANGLES = ("arg", "atan", "atan2", "acos", "asin")
_MOST_UNDECIDED = 2
_MOST_ROUNDED = 4  # interpretations that are tried again with tolerance
# What the judge's numbers raise on a form that makes no sense, such as the sine of a matrix.
_SENSELESS = (ArithmeticError, AttributeError, IndexError, TypeError, ValueError, RecursionError, Undecidable)


@dataclass(frozen=True)
class Outcome:
    """The verdict of the trial that held, or else of the likeliest. `digits` says how it was rounded."""

    verdict: Verdict
    trial: Trial
    digits: str = ""

    def __bool__(self) -> bool:
        return bool(self.verdict)

    @property
    def refuted(self) -> bool:
        return self.verdict.answer == "no"


def attempt(compute: Callable[[], T], otherwise: T) -> T:
    """One senseless formula must not stop the rest."""
    try:
        return compute()
    except _SENSELESS:
        return otherwise


def judge(trial: Trial, hasty: bool = True) -> Verdict:
    senseless = Verdict("undecided", reason="it has no value")
    if any(isinstance(x, f.Summation | f.Integral) for x in trial.nodes):
        left, right = (reach(trial.scope, side).families for side in (trial.left, trial.right))
        if left != right:
            return Verdict("undecided", reason=f"the signal {min(left ^ right)} stands on one side only")
    return attempt(lambda: equal(trial.left, trial.right, trial.scope, hasty=hasty), senseless)


def compare(
    knowledge: Knowledge, lefts: Sequence[Form], rights: Sequence[Form], approximate: bool = False
) -> Outcome:
    return best_of(knowledge, trials(knowledge, lefts, rights), approximate)


def best_of(knowledge: Knowledge, candidates: Iterable[Trial], approximate: bool = False) -> Outcome:
    outcomes = []
    for trial in candidates:
        outcomes.append(Outcome(judge(trial), trial))
        if outcomes[-1] or outcomes[0].verdict.reason == DIVERGES:
            return outcomes[-1]
        if [x.verdict.answer for x in outcomes].count("undecided") > _MOST_UNDECIDED:
            break
    for outcome in [x for x in outcomes if x.refuted][:_MOST_ROUNDED]:
        for trial in (outcome.trial, *_turned(outcome)):
            if trial is not outcome.trial and judge(trial):
                return Outcome(YES, trial)
            if digits := to_printed_digits(knowledge, trial, approximate):
                return Outcome(YES, trial, digits)
    return outcomes[0]


def to_printed_digits(knowledge: Knowledge, trial: Trial, approximate: bool) -> str | None:
    return attempt(lambda: rounding.agreement(trial, approximate, knowledge.rounded), None)


def _turned(outcome: Outcome) -> list[Trial]:
    """An angle is the same after a whole turn, and ± may come in either order."""
    trial, nodes = outcome.trial, outcome.trial.nodes
    if any(isinstance(x, f.PlusMinus) for x in nodes):
        return [replace(trial, right=_flipped(trial.right))]
    if f.DEGREE not in nodes and not any(isinstance(x, f.Call) and x.function in _ANGLES for x in nodes):
        return []
    a, b = outcome.verdict.sides
    turns = attempt(lambda: round(float((a - b).real) / 6.2832), 0)
    whole = f.Product((f.lift(2 * turns), f.PI))
    return [replace(trial, right=f.Group(trial.right) + whole, note="up to whole turns")] * (
        0 < abs(turns) < 5
    )


def _flipped(form: Form) -> Form:
    form = trees.map_children(form, _flipped)
    return replace(form, flipped=not form.flipped) if isinstance(form, f.PlusMinus) else form


def one_sided(trial: Trial) -> set[str]:
    """The undefined symbols and signals on which only one of the sides depends."""
    left, right = (reach(trial.scope, side) for side in (trial.left, trial.right))
    sampled = any(isinstance(x, f.Transform) for x in trial.nodes)
    suspects = (left.names ^ right.names) | set(trees.names(trial.scope.period) * sampled) - set(
        trial.scope.names
    )
    names = {x for x in sorted(suspects) if depends(trial, trial.left, x) != depends(trial, trial.right, x)}
    return names | (left.signals ^ right.signals)


def depends(trial: Trial, form: Form, name: str) -> bool:
    def varies() -> bool:
        point: Point = sampling.point_of(trial.scope, 0)
        first, second = (point.evaluate(form, {name: x}) for x in (3, 5))
        return not agree(point.arithmetic, first, second)

    return attempt(varies, True)
