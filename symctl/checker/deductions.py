"""Whether an equation or an inequality follows from those before it."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from typing import NamedTuple

from symctl.checker import equivalence, inequalities
from symctl.checker.comparing import Outcome, attempt
from symctl.checker.examples import counter_example, spelt
from symctl.checker.judgements import Judgement, confirmed, doubted, refuted
from symctl.checker.knowledge import Knowledge, reach
from symctl.checker.mistakes import Diagnosis, Slip, diagnose
from symctl.notation import forms as f
from symctl.notation import trees
from symctl.notation.forms import Form

_REMEMBERED = 6


class Premise(NamedTuple):
    relation: f.Relation
    line: int
    slip: int | None = None


class Premises:
    """The latest equations and inequalities, newest first."""

    def __init__(self, knowledge: Knowledge) -> None:
        self.knowledge = knowledge
        self.recent: deque[Premise] = deque(maxlen=_REMEMBERED)

    def add(self, premise: Premise) -> None:
        self.recent.appendleft(premise)

    def _equations(self, conclusion: f.Relation) -> Iterator[Premise]:
        """Those that share a letter with the conclusion, since no other could lead to it."""
        letters = _letters(conclusion)
        equations = (x for x in self.recent if not inequalities.is_inequality(x.relation))
        return (x for x in equations if letters & _letters(x.relation) or x is self.recent[0])

    def _follows(self, premise: Premise, conclusion: Form, refute: bool = False) -> Outcome | None:
        if not isinstance(conclusion, f.Relation):
            return None
        return attempt(
            lambda: equivalence.follows(self.knowledge, premise.relation, conclusion, refute=refute), None
        )

    def support(self, conclusion: f.Relation, reach_back: int = 3) -> Judgement | None:
        """The grounds, if a recent equation gives this one."""
        for _, premise in zip(range(reach_back), self._equations(conclusion), strict=False):
            if premise.relation != conclusion and (outcome := self._follows(premise, conclusion)):
                return confirmed(self.knowledge, outcome, f"follows from line {premise.line}", premise.slip)
        return None

    def near_miss(self, conclusion: f.Relation) -> Judgement | None:
        """A hint, if one sign parts the equation from the one before."""
        premise = next(self._equations(conclusion), None)
        if premise is None or not attempt(lambda: self._alike(premise, conclusion), False):
            return None
        diagnosis = self._diagnosed(premise, conclusion)
        reason = f"it almost follows from line {premise.line}, but nothing says that it should"
        return doubted(reason, diagnosis) if diagnosis else None

    def _alike(self, premise: Premise, conclusion: f.Relation) -> bool:
        several = len(_letters(conclusion)) > 1
        return several and equivalence.same_unknowns(self.knowledge, premise.relation, conclusion)

    def _diagnosed(self, premise: Premise, conclusion: f.Relation) -> Diagnosis | None:
        return diagnose(Slip(self.knowledge, conclusion, fits=lambda x: bool(self._follows(premise, x))))

    def after_arrow(self, conclusion: f.Relation) -> Judgement | None:
        """None if the premise says nothing about the conclusion."""
        if supported := self.support(conclusion, _REMEMBERED):
            return supported
        premise = next(iter(self.recent), None)
        if premise is None or inequalities.is_inequality(premise.relation):
            return None
        outcome = self._follows(premise, conclusion, refute=True)
        if outcome is None:
            return None
        if outcome:
            return confirmed(self.knowledge, outcome, f"follows from line {premise.line}", premise.slip)
        diagnosis = self._diagnosed(premise, conclusion)
        used = reach(outcome.trial.scope, f.Listing((premise.relation, conclusion)))
        alike = attempt(
            lambda: equivalence.same_unknowns(self.knowledge, premise.relation, conclusion), False
        )
        telling = diagnosis is not None and diagnosis.name != "extra-term"
        if telling or (alike and used.defined <= self.knowledge.fresh):
            example = counter_example(outcome, "one side", "the other")
            return refuted(f"It does not follow from line {premise.line}. {example}", diagnosis)
        return doubted(f"it does not follow from line {premise.line} alone", diagnosis)

    def inequality(self, conclusion: f.Relation, both_ways: bool) -> Judgement:
        """From the last inequality, or from the last few together."""
        earlier = [x for x in self.recent if inequalities.is_inequality(x.relation)]
        if not earlier or earlier[0] is not self.recent[0]:
            return doubted("no inequality stands before the arrow")
        verdicts = []
        for count in range(1, len(earlier) + 1):
            relations = [x.relation for x in earlier[:count]]
            test = lambda: inequalities.follows(self.knowledge.exact, relations, conclusion, both_ways)  # noqa: B023, E731
            verdicts.append(attempt(test, None))
            if verdicts[-1]:
                return Judgement("ok", f"follows from line {earlier[0].line}", slip=earlier[0].slip)
        if verdicts[0] is None or verdicts[0].answer != "no":
            return doubted(verdicts[0].reason if verdicts[0] is not None else "it could not be decided")
        place = ", ".join(
            f"{x} = {spelt(verdicts[0].where[x])}" for x in trees.names(conclusion) if x in verdicts[0].where
        )
        truths = ("holds", "does not") if verdicts[0].sides[1] else ("does not hold", "does")
        return refuted(f"At {place} this {truths[0]}; line {earlier[0].line} {truths[1]}.", None)


def _letters(form: Form) -> set[str]:
    return {x.name[0].lower() for x in trees.walk(form) if isinstance(x, f.Name | f.Signal)}
