"""Verdicts in words, before they have a place."""

from __future__ import annotations

from typing import NamedTuple

from symctl.checker.comparing import Outcome
from symctl.checker.expressions import Expression
from symctl.checker.findings import Finding, VerdictName
from symctl.checker.knowledge import Knowledge, reach
from symctl.checker.mistakes import Diagnosis
from symctl.checker.rounding import new_decimals
from symctl.notation import forms as f
from symctl.notation import plain

_LONG = 70  # characters of a line in which a reader would not find the change


class Judgement(NamedTuple):
    """`slip` is the line of the wrong work from which this follows."""

    verdict: VerdictName
    message: str
    diagnosis: Diagnosis | None = None
    slip: int | None = None

    def placed(self, expression: Expression, text: str | None = None) -> Finding:
        excerpt, mend = expression.member.excerpt, self.diagnosis and self.diagnosis.mend
        file, line, column, cell = excerpt.place
        span = mend.part.span if mend and mend.part and text is None else None
        faulty = excerpt.text[slice(*span)] if span else plain.text(mend.part) if mend and mend.part else None
        message = self.message + (f", following from the slip on line {self.slip}" if self.slip else "")
        return Finding(
            file,
            line,
            column,
            cell,
            self.verdict,
            message,
            " ".join((text or excerpt.text).split()),
            mistake=self.diagnosis.name if self.diagnosis else None,
            at_fault=faulty and " ".join(faulty.split()),
            fault_offset=len(" ".join(f"{excerpt.text[: span[0]]}.".split())) - 1 if span else None,
            correction=plain.text(mend.line) if mend and mend.line else None,
            follows_slip=bool(self.slip),
        )


def confirmed(
    knowledge: Knowledge, outcome: Outcome, grounds: str = "confirmed", slip: int | None = None
) -> Judgement:
    """Numbers that turned out to be rounded are remembered as such."""
    trial = outcome.trial
    if outcome.digits:
        knowledge.rounded |= {number.digits for number in new_decimals(trial, approximate=True)}
    if trial.believed and not slip:
        used = reach(trial.scope, f.Listing((trial.left, trial.right))).defined
        slip = min((knowledge.slips[name] for name in used & set(knowledge.slips)), default=None)
    return Judgement("ok", " ".join(filter(None, (grounds, outcome.digits, trial.note))), slip=slip)


def refuted(example: str, diagnosis: Diagnosis | None) -> Judgement:
    return Judgement("wrong", " ".join(filter(None, (example, advice(diagnosis)))), diagnosis)


def advice(diagnosis: Diagnosis | None) -> str:
    if diagnosis is None:
        return ""
    mend = diagnosis.mend
    remark = f"{mend.remark[0].upper()}{mend.remark[1:]}." if mend.remark else ""
    if mend.line and mend.part and mend.becomes and len(plain.text(mend.line)) > _LONG:
        return f"{remark} Here {plain.text(mend.part)} should be {plain.text(mend.becomes)}.".lstrip()
    return f"{remark} It should read {plain.text(mend.line)}.".lstrip() if mend.line else remark


def doubted(reason: str, diagnosis: Diagnosis | None = None) -> Judgement:
    hint = (
        f" If it is meant to follow, see whether it has the mistake '{diagnosis.name}'." if diagnosis else ""
    )
    return Judgement("unchecked", f"{reason}.{hint} {advice(diagnosis)}".strip() if diagnosis else reason)
