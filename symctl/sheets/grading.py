"""The marks for one answer, from the checker's findings on it."""

from __future__ import annotations

from dataclasses import dataclass, field
from fractions import Fraction

from sympy import Expr, MatrixBase

from symctl.api.derivation import Derivation
from symctl.checker.chains import Line
from symctl.checker.checking import check_parts
from symctl.checker.comparing import attempt
from symctl.checker.documents.reading import Reader
from symctl.checker.equivalents import value_of
from symctl.checker.findings import Finding
from symctl.checker.knowledge import Knowledge, name_of, put, target_of
from symctl.engine.steps import boxed, chains_in
from symctl.notation import forms as f
from symctl.notation import plain
from symctl.sheets import answers

_AFTER_A_SLIP, _UNFINISHED = Fraction(3, 4), Fraction(1, 2)  # the most of the marks that these earn


@dataclass(frozen=True)
class Grade:
    """`outcome` is a key of the phrasebook, and `review` asks for a person.

    `own` is the student's result, where it is another.
    """

    share: Fraction
    outcome: str
    review: bool = False
    findings: list[Finding] = field(default_factory=list)
    own: Expr | None = None


def _knowledge(derivation: Derivation, named: bool) -> tuple[Knowledge, set[str]]:
    """What the question defines, with the answer if it is `named`; and the question's own formulas."""
    knowledge, steps = Knowledge(), derivation.steps
    chains = list(chains_in([block for step in steps if step.role == "problem" for block in step.body]))
    relations = [
        x
        for chain in chains
        for x in (*chain.conditions, f.Relation(chain.members, chain.signs))
        if isinstance(x, f.Relation)
    ]
    for relation in (x for x in relations if x.signs[:1] == ("=",) and target_of(x.members[0])):
        if isinstance(relation.members[0], f.Name) or plain.text(relation.members[0]) not in plain.text(
            relation.members[1]
        ):
            knowledge.define(relation.members[0], relation.members[-1])
    period = derivation.solution.period
    if period is not None and period.is_number:
        knowledge.define(f.Name("T"), answers.as_form(period) or f.ONE)
    for chain in boxed(steps)[-1:] if named else ():
        if chain.signs and (target := target_of(chain.members[0])):
            for scope in (knowledge.exact, knowledge.believed):
                put(scope, target, chain.members[-1])
            knowledge.fresh.add(name_of(target))
    return knowledge, {plain.text(member) for chain in chains for member in chain.members}


def grade(derivation: Derivation, text: str, file: str, format: str) -> Grade:
    """Working is judged on its own. Where that earns less or finds no slip, it meets the answer."""
    alone = _grade(derivation, text, file, format, named=False)
    if alone.share == 1:
        return alone
    held = _grade(derivation, text, file, format, named=True)
    has_slip = any(x.verdict == "wrong" for x in alone.findings)
    return alone if has_slip and alone.share >= held.share else held


def _grade(derivation: Derivation, text: str, file: str, format: str, named: bool) -> Grade:
    task, (knowledge, restated) = derivation.solution.task, _knowledge(derivation, named)
    lines = check_parts(Reader().parts(text, file, format), knowledge)
    own = [x for x in lines if not x.expression.forms or plain.text(x.expression.form) not in restated]
    distinct = list(
        {plain.text(x.expression.form) if x.expression.forms else id(x): x for x in reversed(own)}.values()
    )
    right, slips = (sum(x.finding.verdict == verdict for x in distinct) for verdict in ("ok", "wrong"))
    doubts = any(x.finding.verdict == "unchecked" for x in lines)
    found = [answers.is_given(value, task, own, text, knowledge) for value in answers.wanted(derivation)]
    findings = [
        x.finding for x in lines if x.finding.verdict in ("wrong", "unchecked") or x.finding.follows_slip
    ]
    sound = Fraction(right, right + slips) if right else Fraction(not slips)
    last = next((x for x in reversed(own) if x.expression.forms), None)
    if all(found) and not (last and (last.finding.verdict == "wrong" or last.finding.follows_slip)):
        return Grade(
            min(sound, _AFTER_A_SLIP) if slips else Fraction(1),
            "slipped" if slips else "right",
            False,
            findings,
        )
    finished = last is not None and answers.is_finished(task, last.expression.form, knowledge)
    result = _result(last, knowledge) if finished else None
    if slips and right and finished:
        return Grade(min(sound, _AFTER_A_SLIP), "followed", doubts, findings, result)
    progress = min(
        Fraction(right, max(2, sum(step.role == "work" for step in derivation.steps))), _UNFINISHED
    )
    share = max(progress, Fraction(found.count(True), len(found)) * _AFTER_A_SLIP)
    # Without a wrong line to point at, a missing answer may only be one that was not recognised.
    contradicts = False in found and not isinstance(derivation.result, Expr | MatrixBase | list)
    unexplained = not (slips or contradicts) and (None in found or finished or not lines)
    outcome = "wrong" if slips or contradicts else "restated" if lines and not own else "unfinished"
    return Grade(share, outcome, doubts or unexplained, findings, result)


def _result(line: Line | None, knowledge: Knowledge) -> Expr | None:
    return attempt(lambda: value_of(line.expression.form, knowledge.exact), None) if line else None
