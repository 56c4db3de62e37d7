"""What stands near a statement: side conditions, values that are given afterwards, and words."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import takewhile

from symctl.checker.documents.parts import Heading, Part, Prose
from symctl.checker.expressions import read_statement
from symctl.checker.inequalities import ORDERS
from symctl.checker.interpretations import Trial
from symctl.checker.knowledge import Knowledge, is_circular, name_of, put, reach, target_of
from symctl.checker.statements import Statement
from symctl.notation import forms as f
from symctl.notation import plain, trees
from symctl.notation.forms import Form
from symctl.notation.vocabulary import INDICES, VARIABLES

_BEFORE, _AFTER, _LONGEST = 6, 12, 200
_DENIAL = re.compile(
    r"\b(?:not|no|never|fail\w*|violat\w*|false|wrong|incorrect|unstable|contradict\w*|impossible|nicht)\b"
    r"|n't|[✗✘]",
    re.IGNORECASE,
)


class Surroundings:
    def __init__(self, items: Sequence[Part | Statement], at: int) -> None:
        def in_section(item: Part | Statement) -> bool:
            return not isinstance(item, Heading)

        self._before = list(takewhile(in_section, reversed(items[max(0, at - _BEFORE) : at])))
        self._after = list(takewhile(in_section, items[at + 1 : at + 1 + _AFTER]))

    @property
    def listed(self) -> list[Statement]:
        """The further items of a list whose first is the statement's last member."""
        items = takewhile(lambda x: isinstance(x, Statement) and x.is_item, self._after)
        return [item for item in items if isinstance(item, Statement)]

    @property
    def joined(self) -> bool:
        """Whether another statement stands beside this one, as in K < 0 or K > 2."""
        return any(isinstance(x, Statement) and x.beside and not x.arrow for x in self._after[:1])

    @property
    def denied(self) -> bool:
        """Whether the words that follow say that a condition is not met."""
        words = [
            x.excerpt.text[:120] if isinstance(x, Prose) else getattr(x, "words", "") for x in self._after[:3]
        ]
        words += [x.excerpt.text[-60:] for x in self._before[:1] if isinstance(x, Prose)]
        return bool(_DENIAL.search(" ".join(words)))

    def values(self, knowledge: Knowledge) -> list[f.Relation]:
        """The values of names that are listed beside the statement, as b = 7 is in a = 20, b = 7."""
        beside = list(takewhile(lambda x: isinstance(x, Statement) and not x.arrow, self._after))
        return [
            x
            for x in _relations(knowledge, beside)
            if isinstance(x.members[0], f.Name) and x.signs[0] in "=≈"
        ]

    def amended(self, knowledge: Knowledge, trial: Trial) -> Iterator[Trial]:
        """The trial under the conditions that stand near it, and at the values that do."""
        before, after = (list(_relations(knowledge, items)) for items in (self._before, self._after))
        used = reach(trial.scope, f.Listing((trial.left, trial.right)))
        scope, taken = trial.scope.copy(), list[Form]()
        for relation in after:
            name, value = relation.members[0], relation.members[-1]
            if relation.signs[0] in "=≈≜" and target_of(name) and not is_circular(scope, name, value):
                wanted = name_of(name) in {*used.names, *used.defined} or plain.text(name) in used.signals
                if wanted and name not in (
                    trial.left,
                    *(x.members[0] for x in taken if isinstance(x, f.Relation)),
                ):
                    put(scope, name, value)
                    taken.append(f.relate(name, "=", value))
        if taken:
            yield replace(trial, scope=scope, note=_with(taken))
        for relation in (*after, *before):
            names, (name, *_, value) = set(trees.names(relation)), relation.members
            counting = getattr(name, "name", "") in INDICES and relation.signs == ("=",)
            if names & used.names and (set(relation.signs) <= ORDERS or counting) and not names & {"s", "z"}:
                conditional = scope.copy()
                conditional.assume(f.relate(name, "≥", value) if counting else relation)
                yield replace(trial, scope=conditional, note=f"for {plain.text(conditional.assumptions[-1])}")
            if (
                isinstance(name, f.Name)
                and name.name in used.names & set(VARIABLES)
                and relation.signs[0] in "=≈←"
            ):
                left, right = (f.Bar(side, name.name, value) for side in (trial.left, trial.right))
                if any(name.name not in scope.free(side) for side in (trial.left, trial.right)):
                    yield Trial(left, right, scope, _with([f.relate(name, "=", value)]))


def _with(values: Sequence[Form]) -> str:
    return f"with {', '.join(map(plain.text, values))}"


def _relations(knowledge: Knowledge, items: Sequence[Part | Statement]) -> Iterator[f.Relation]:
    for item in items:
        if not isinstance(item, Statement) or len(item.members) < 2 or item.members[0].sign:
            continue
        if sum(len(member.excerpt.text) for member in item.members) <= _LONGEST:
            members = read_statement(item, knowledge.context)
            if all(member.forms for member in members):
                yield f.Relation(tuple(x.form for x in members), tuple(x.member.sign for x in members[1:]))
