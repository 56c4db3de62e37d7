"""Telling a statement's definitions from its claims, and keeping track of what it leaves known."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import nullcontext
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from symctl.checker import inequalities, links
from symctl.checker.budget import ON_A_GUESS, Budget
from symctl.checker.comparing import Outcome, compare
from symctl.checker.deductions import Premise, Premises
from symctl.checker.expressions import Expression
from symctl.checker.findings import Finding
from symctl.checker.judgements import Judgement, confirmed, doubted
from symctl.checker.knowledge import (
    Knowledge,
    is_circular,
    is_function,
    is_general,
    name_of,
    reach,
    target_of,
)
from symctl.checker.lexemes import EQUIVALENT
from symctl.checker.links import Link
from symctl.checker.surroundings import Surroundings
from symctl.judge import effort
from symctl.judge.verdicts import DIVERGES
from symctl.notation import forms as f
from symctl.notation import plain, trees
from symctl.notation.forms import Form
from symctl.notation.vocabulary import RELATIONS, transform_name

EQUALS = ("=", "≈", "≜")
_DEFINITION, _EQUATION = (
    Judgement("given", "a definition"),
    Judgement("given", "an equation that is not an identity"),
)


class Line(NamedTuple):
    """A finding, with the expression that it judges and the first member of its chain."""

    finding: Finding
    expression: Expression
    head: Expression
    relation: f.Relation | None = None  # of an inequality, which is judged whole

    @property
    def form(self) -> Form | None:
        """What the finding is about, as an equation."""
        if self.relation or not self.expression.forms or not self.head.forms:
            return self.relation or next(iter(self.expression.forms), None)
        left, right = (x.source or x.form for x in (self.head, self.expression))
        sign = self.expression.member.sign
        return f.relate(left, sign, right) if sign in RELATIONS else right


@dataclass
class Chain:
    """`links` are the readable members since the last sign that was no equality."""

    head: Expression
    links: list[Link] = field(default_factory=list)
    length: int = 1
    target: Form | None = None
    arrow: str = ""


class Chains:
    """With `fixed` names, stating one again is a claim and not a new definition."""

    def __init__(self, knowledge: Knowledge, fixed: bool = False) -> None:
        self.knowledge, self.fixed = knowledge, fixed
        self.premises = Premises(knowledge)
        self.expected: dict[Form, Expression] = {}
        self.lines: list[Line] = []
        self.budget = Budget()

    def start(self, head: Expression, arrow: str = "") -> Chain:
        target = target_of(head.form) if head.forms else None
        return Chain(head, [Link(head)] if head.forms else [], target=target, arrow=arrow)

    def extend(self, chain: Chain, members: Sequence[Expression], around: Surroundings) -> None:
        if members and chain.length == 1 and self._is_inequality(chain, members):
            self._inequality(chain, members, around)
            return
        for at, current in enumerate(members):
            lone = chain.length == 1 and len(members) == 1 and not current.member.leads
            sides = (*current.forms[:1], *(link.expression.form for link in chain.links[-1:]))
            allowed = self.budget.allowed(self.knowledge.exact, sides, len(current.member.excerpt.text))
            with effort.limited(allowed, spare := self.budget.spare) as allowance:
                judgement = self._link(chain, current, around, lone)
            if allowance.is_spent and judgement.verdict == "wrong":
                judgement = doubted("it could not be decided: the work is over the limit")
            self.budget.settle(
                allowed + spare - allowance.left - allowance.spare,
                decided=judgement.verdict in ("ok", "wrong"),
            )
            self.knowledge.clock += 1
            if judgement.verdict == "ok":
                self.knowledge.note_use(reach(self.knowledge.exact, f.Listing(sides)).defined)
            whole = chain.length == 1 and (judgement.verdict == "given" or bool(chain.arrow))
            self._record(chain, current, judgement, whole)
            self._advance(chain, current, judgement, last=at == len(members) - 1)

    def _record(self, chain: Chain, current: Expression, judgement: Judgement, whole: bool) -> None:
        text = f"{chain.head.member.excerpt.text} {current.member.sign} {current.member.excerpt.text}"
        finding = judgement.placed(chain.head, text) if whole else judgement.placed(current)
        self.lines.append(Line(finding, current, chain.head))

    def _advance(self, chain: Chain, current: Expression, judgement: Judgement, last: bool) -> None:
        slip = current.line if judgement.verdict == "wrong" else judgement.slip
        sign, before = current.member.sign, chain.links[-1:] if current.forms else []
        if before and (judgement.verdict == "given" or last or sign not in EQUALS or chain.arrow):
            plain_link = (
                judgement.verdict != "given" and sign in EQUALS and chain.links[0].expression is chain.head
            )
            left = chain.head if plain_link else before[0].expression
            relation = f.relate(left.form, "=" if sign in EQUALS else sign, current.form)
            if not links.is_number(relation) and sign in (*EQUALS, *inequalities.ORDERS):
                self.premises.add(Premise(relation, current.line, slip))
        if sign not in EQUALS:
            chain.links, chain.target = [], None
        elif chain.target is not None and current.forms and not current.member.cut:
            self._update_target(chain, chain.target, current, judgement, slip)
        elif slip and current.forms and not links.has_operator(current.form):
            self._believe_quotient(chain.head, current.form, slip)
        chain.links += [Link(current, slip)] if current.forms else []
        chain.length += 1

    def _believe_quotient(self, head: Expression, form: Form, slip: int) -> None:
        """After a slip in F(z)/z, the author goes on from z times what was found."""
        match head.forms[:1]:
            case (f.Quotient(f.Signal() as top, f.Name() as bottom),) if is_function(top):
                self.knowledge.believe(top, f.Group(form) * bottom, slip)

    def _update_target(
        self, chain: Chain, target: Form, current: Expression, judgement: Judgement, slip: int | None
    ) -> None:
        """H = Y/U says less than the formula that follows it, which then takes its place."""
        knowledge, scope = self.knowledge, self.knowledge.exact
        vague = reach(scope, target).signals or not reach(scope, target).defined
        if chain.length > 1 and vague and not reach(scope, current.form).signals and current.form != f.ZERO:
            knowledge.define(target, current.form)
        elif (
            judgement.verdict != "given" and not current.member.unit and not links.has_operator(current.form)
        ):
            knowledge.believe(target, current.form, slip)

    def _link(self, chain: Chain, current: Expression, around: Surroundings, lone: bool) -> Judgement:
        sign, first = current.member.sign, chain.length == 1
        if sign == "∈":
            return Judgement("given", "a condition")
        if not current.forms or not chain.links:
            if first and chain.target is not None and sign in EQUALS:
                self.knowledge.forget(chain.target)
            cause = current.error or f"in the line before, {chain.head.error or 'something is unreadable'}"
            return doubted(f"it could not be read: {cause}")
        before = chain.links[-1].expression
        if sign not in EQUALS:
            return links.judge_order(before, current, around)
        if first and chain.target is not None:
            return self._about_target(chain, chain.target, current, around)
        claimed = (
            not lone
            or bool(before.source or current.source)
            or links.has_operator(before.form, current.form)
            or links.is_number(before.form + current.form)
        )
        outcome = links.confirm_link(self.knowledge, chain.links, current, around if claimed else None)
        if isinstance(outcome, Judgement):
            return outcome
        if lone and outcome.verdict.reason == DIVERGES and links.has_operator(current.form):
            return Judgement("given", "a theorem, which does not apply to this signal")
        relation = f.relate(before.form, "=", current.form)
        if first and (deduced := self._deduced(chain, relation, around, lone)):
            return deduced
        if (
            not first
            and reach(self.knowledge.exact, relation).atoms
            and (found := self.premises.support(relation))
        ):
            return found
        if sign == "≜" or not claimed or self._sets_up(before.form, current.form, outcome, first):
            self._learn(relation)
            return _EQUATION
        return links.blame(self.knowledge, outcome, before, current, around)

    def _deduced(
        self, chain: Chain, relation: f.Relation, around: Surroundings, lone: bool
    ) -> Judgement | None:
        if not chain.arrow:
            return self.premises.support(relation) or (self.premises.near_miss(relation) if lone else None)
        judgement = self.premises.after_arrow(relation)
        if (not judgement or judgement.verdict == "unchecked") and (others := around.values(self.knowledge)):
            judgement = self.premises.solved_together([relation, *others]) or judgement
        if judgement and judgement.verdict == "wrong" and relation.members[0] != chain.target:
            self._learn(relation)
        return judgement or doubted("it could not be derived from the line before")

    def _sets_up(self, left: Form, right: Form, outcome: Outcome, first: bool) -> bool:
        """Whether the link relates unknown signals or quantities, rather than rewrites an expression."""
        scope = outcome.trial.scope
        before, after = reach(scope, left), reach(scope, right)
        if right == f.ZERO and not isinstance(left, f.Limit | f.Bar) and (before.atoms or before.defined):
            return not isinstance(left, f.Signal | f.Transform) or bool(before.atoms)
        if bool(before.signals) != bool(after.signals):
            return True
        plain_name = isinstance(left, f.Name | f.Signal | f.Derivative) and not links.has_operator(left)
        return first and (plain_name or before.atoms != after.atoms) and not links.has_operator(left, right)

    def _learn(self, equation: f.Relation) -> None:
        """Z{f} = …, Y/U = … and a difference equation each tell what a signal is."""
        left, right = equation.members
        scope = self.knowledge.exact
        match left:
            case _ if is_general(scope, equation):
                return
            case f.Transform("Z" | "L" as kind, f.Signal(name, f.Name()), False) if not reach(
                scope, right
            ).signals:
                self.knowledge.define(
                    f.Signal(transform_name(name), f.Name("z" if kind == "Z" else "s")), right
                )
            case f.Quotient(f.Signal() as top, bottom) if is_function(top) and not is_circular(
                scope, top, right * bottom
            ):
                if not reach(scope, right).signals:
                    self.knowledge.define(top, f.Group(right) * bottom)
            case _:
                self.knowledge.note_equation(equation)

    def _about_target(
        self, chain: Chain, target: Form, current: Expression, around: Surroundings
    ) -> Judgement:
        """The first link of `name = …`, which is a definition unless the name's value is settled."""
        knowledge, name = self.knowledge, name_of(target)
        if expected := self.expected.pop(target, None):
            knowledge.define(target, expected.form)
            knowledge.fresh |= reach(knowledge.exact, expected.form).defined
            return self._claim([Link(expected)], current, around)
        used = reach(knowledge.exact, target)
        known = bool(used.defined) and plain.text(target) not in used.signals
        if known and (name in knowledge.settled or (self.fixed and used.defined <= knowledge.fresh)):
            knowledge.settled.discard(name)
            return self._claim(chain.links, current, around)
        outcome = None
        if current.member.sign != "≜" and (known or _is_paired(target, current.form)):
            is_current = bool(chain.arrow) or used.defined <= knowledge.fresh
            is_current &= not (used.signals and is_circular(knowledge.exact, target, current.form))
            with nullcontext() if is_current else effort.limited(ON_A_GUESS):
                tried = links.confirm_link(knowledge, chain.links, current, None)
            if isinstance(tried, Judgement):
                knowledge.fresh |= used.defined
                return tried
            outcome = tried
        relation = f.relate(target, "=", current.form)
        judgement = self._deduced(chain, relation, around, lone=False) if chain.arrow or not known else None
        if known and outcome is not None and (chain.arrow or used.defined <= knowledge.fresh):
            judgement = self._against_earlier(chain, outcome, current, around, judgement)
        if is_circular(knowledge.exact, target, current.form):
            chain.target = None
            knowledge.note_equation(relation)
            return judgement or self.premises.near_miss(relation) or _EQUATION
        if current.member.cut or (current.member.unit and current.member.unit not in ("s", "sec", "rad")):
            knowledge.forget(target)
            chain.target = None
        elif not (known and judgement and judgement.verdict == "wrong"):
            knowledge.define(target, current.form)
            if current.member.sign == "≈":
                knowledge.rounded |= {
                    x.digits
                    for x in trees.walk(current.form)
                    if isinstance(x, f.Number) and x.digits not in "012"
                }
        return judgement or _DEFINITION

    def _claim(self, earlier: Sequence[Link], current: Expression, around: Surroundings) -> Judgement:
        outcome = links.confirm_link(self.knowledge, earlier, current, around)
        if isinstance(outcome, Judgement):
            return outcome
        return links.blame(self.knowledge, outcome, earlier[-1].expression, current, around)

    def _against_earlier(
        self,
        chain: Chain,
        outcome: Outcome,
        current: Expression,
        around: Surroundings,
        deduced: Judgement | None,
    ) -> Judgement | None:
        """A name that is stated anew, and differently. Only an arrow says that it should have stayed."""
        if deduced and deduced.verdict != "unchecked":
            return deduced
        if not chain.arrow and not is_function(chain.head.form):
            return None
        judgement = links.blame(self.knowledge, outcome, chain.head, current, around)
        if judgement.verdict != "wrong":
            return deduced
        premise = self.premises.recent[0].relation.members[0] if self.premises.recent else None
        about = target_of(premise) if premise else None
        if chain.arrow and about is not None and name_of(about).lower() == name_of(chain.head.form).lower():
            return judgement
        if judgement.diagnosis is None or judgement.diagnosis.name in ("coefficient", "rounding"):
            return deduced
        return doubted("it differs from its earlier value, and may be a new definition", judgement.diagnosis)

    def _is_inequality(self, chain: Chain, members: Sequence[Expression]) -> bool:
        """Such as 0 < K < 2, which is one statement and not a chain."""
        signs = {member.member.sign for member in members}
        readable = bool(chain.links) and all(member.forms for member in members)
        return (
            readable
            and signs <= inequalities.ORDERS
            and not all(links.is_number(x.form) for x in (chain.head, *members))
        )

    def _inequality(self, chain: Chain, members: Sequence[Expression], around: Surroundings) -> None:
        relation = f.Relation(
            (chain.head.form, *(x.form for x in members)), tuple(x.member.sign for x in members)
        )
        judgement = Judgement("given", "a condition")
        if chain.arrow:
            judgement = self.premises.inequality(relation, both_ways=chain.arrow == EQUIVALENT)
            if judgement.verdict == "wrong" and around.joined:
                judgement = doubted("it does not follow alone, and the cases beside it were not joined to it")
        slip = chain.head.line if judgement.verdict == "wrong" else judgement.slip
        self.premises.add(Premise(relation, chain.head.line, slip))
        self.lines.append(
            Line(judgement.placed(chain.head, plain.text(relation)), members[-1], chain.head, relation)
        )
        chain.links, chain.target, chain.length = [Link(members[-1])], None, len(relation.members)

    def listing(self, chain: Chain, first: Expression, items: Sequence[Form]) -> bool:
        """f_k = 1, 2, 4, … lists the samples of a sequence. Whether that was confirmed."""
        outcome = compare(
            self.knowledge, [chain.links[-1].expression.form], [f.Listing((first.form, *items))]
        )
        if outcome:
            self._record(chain, first, confirmed(self.knowledge, outcome), whole=False)
        return bool(outcome)

    def pair(self, signal: Expression, transform: Expression, around: Surroundings) -> None:
        """aᵏ ↔ z/(z − a), in either order."""
        if signal.forms and transform.forms:
            frequencies = [self.knowledge.exact.free(x.form) & {"s", "z"} for x in (signal, transform)]
            if sorted(map(len, frequencies)) == [0, 1]:
                kind = "Z" if "z" in frequencies[0] | frequencies[1] else "L"
                whole = f.Transform(kind, signal.form, inverse=bool(frequencies[0]))  # type: ignore[arg-type]
                equal = replace(transform, member=replace(transform.member, sign="="))
                self.extend(self.start(replace(signal, forms=(whole,))), [equal], around)


def _is_paired(target: Form, body: Form) -> bool:
    """Whether the body transforms the target's partner, as in X(z) = Z{x[k]}."""
    signals = {x.name.lower() for x in trees.walk(body) if isinstance(x, f.Signal)}
    return isinstance(target, f.Signal) and signals == {target.name.lower()} and links.has_operator(body)
