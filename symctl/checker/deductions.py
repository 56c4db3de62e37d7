"""Whether an equation or an inequality follows from those before it."""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

from symctl.checker import equivalence, inequalities
from symctl.checker.budget import ON_A_GUESS
from symctl.checker.comparing import Outcome, attempt, compare
from symctl.checker.examples import counter_example, spelt
from symctl.checker.judgements import Judgement, confirmed, doubted, refuted
from symctl.checker.knowledge import Knowledge, are_siblings, reach
from symctl.checker.mistakes import Diagnosis, Slip, diagnose
from symctl.checker.mistakes.slips import Mend
from symctl.judge import effort
from symctl.notation import forms as f
from symctl.notation import trees
from symctl.notation.forms import Form

_REMEMBERED, _GUESSED = 6, 3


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

    def support(self, conclusion: f.Relation, *, claimed: bool = False) -> Judgement | None:
        """The grounds, if a recent equation gives this one. An arrow has `claimed` that one does."""
        for _, premise in zip(
            range(_REMEMBERED if claimed else _GUESSED), self._equations(conclusion), strict=False
        ):
            with effort.limited(math.inf if claimed else ON_A_GUESS):
                outcome = self._follows(premise, conclusion) if premise.relation != conclusion else None
            if outcome:
                return confirmed(self.knowledge, outcome, f"follows from line {premise.line}", premise.slip)
        return None

    def near_miss(self, conclusion: f.Relation) -> Judgement | None:
        """A hint, if one sign parts the equation from the one before."""
        premise = next(self._equations(conclusion), None)
        if (
            premise is None
            or premise.relation == conclusion
            or not attempt(lambda: self._alike(premise, conclusion), False)
        ):
            return None
        with effort.limited(2 * ON_A_GUESS):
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
        if supported := self.support(conclusion, claimed=True):
            return supported
        earlier = (x for x in self.recent if not are_siblings(x.relation.members[0], conclusion.members[0]))
        premise = next(earlier, None)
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

    def solved_together(self, values: Sequence[f.Relation]) -> Judgement | None:
        """Whether the values solve as many of the latest equations, as those of a linear system do."""
        equations = [x for x in self.recent if not inequalities.is_inequality(x.relation)]
        solution = {x.members[0].name: x.members[-1] for x in values if isinstance(x.members[0], f.Name)}
        used = [x for x in equations[: len(solution)] if solution.keys() & trees.names(x.relation)]
        if len(used) < max(2, len(solution)):
            return None
        grouped = {name: f.Group(value) for name, value in solution.items()}
        for premise in used:
            left, right = (trees.substitute(side, grouped) for side in premise.relation.members)
            if not (outcome := compare(self.knowledge, [right], [left])):
                return None
        return confirmed(
            self.knowledge, outcome, f"solves the equations up to line {used[0].line}", used[0].slip
        )

    def inequality(self, conclusion: f.Relation, both_ways: bool) -> Judgement:
        """From the last inequality, or from the last few together."""
        earlier = [x for x in self.recent if inequalities.is_inequality(x.relation)]
        if not earlier or earlier[0] is not self.recent[0]:
            return doubted("no inequality stands before the arrow")
        verdicts = []
        for count in range(1, len(earlier) + 1):
            relations = [x.relation for x in earlier[:count]]
            test = partial(inequalities.follows, self.knowledge.exact, relations, conclusion, both_ways)
            verdicts.append(attempt(test, None))
            if verdicts[-1] and (
                edge := attempt(
                    partial(inequalities.sharp_bound, self.knowledge.exact, relations, conclusion), None
                )
            ):
                remark = f"line {earlier[0].line} puts the bound at {edge:.4g}"
                return refuted("", Diagnosis("coefficient", Mend(remark=remark)))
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
