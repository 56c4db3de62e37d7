"""One link of a chain: is this expression equal to the one before?"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import islice, product
from typing import NamedTuple

from symctl.checker import approximations, unknowns
from symctl.checker.comparing import Outcome, attempt, best_of, compare, judge, one_sided
from symctl.checker.examples import counter_example
from symctl.checker.expressions import Expression
from symctl.checker.interpretations import AT_REST, Trial, in_plain_units, trials
from symctl.checker.judgements import Judgement, confirmed, doubted, refuted
from symctl.checker.knowledge import Knowledge, reach
from symctl.checker.mistakes import RULES, Diagnosis, Slip, diagnose
from symctl.checker.mistakes.slips import Mend
from symctl.checker.rounding import new_decimals, numbers_in, significant
from symctl.checker.surroundings import Surroundings
from symctl.judge import Scope, holds, sampling
from symctl.judge.verdicts import BY_ZERO, DIVERGES, Verdict
from symctl.notation import forms as f
from symctl.notation import trees
from symctl.notation.forms import Form

# These would also explain a value that was put in for a symbol, and so prove nothing about such a line.
_LIKE_A_VALUE = ("factor", "dropped-term", "extra-term", "period-missing", "coefficient", "rounding")
_BRANCHING = ("sqrt", "abs", "sign", "acos", "asin", "atan", "atan2", "arg", "ln", "max", "min")
_OPERATORS = (f.Transform, f.Summation, f.Limit, f.Integral, f.Bar, f.Dots, f.Convolution)
_EARLIER = 3


class Link(NamedTuple):
    """A member of a chain. `slip` is the line at which its value went wrong."""

    expression: Expression
    slip: int | None = None


def has_operator(*forms: Form) -> bool:
    nodes = (node for form in forms for node in trees.walk(form))
    return any(isinstance(x, _OPERATORS) or _is_final_value(x) for x in nodes)


def _is_final_value(node: Form) -> bool:
    timed = isinstance(node, f.Signal) and node.name[0].islower() and node.argument == f.INFINITY
    return timed or (isinstance(node, f.Limit) and node.point == f.INFINITY and node.variable in "knt")


def is_number(form: Form) -> bool:
    return not any(isinstance(node, f.Name | f.Signal | f.Dots) for node in trees.walk(form))


def compared(knowledge: Knowledge, before: Expression, current: Expression) -> Outcome:
    lefts, rights = (_in_units(x, before.member.unit == current.member.unit) for x in (before, current))
    return compare(knowledge, lefts, rights, current.member.sign == "≈")


def _in_units(expression: Expression, alike: bool) -> list[Form]:
    converted = None if alike else in_plain_units(expression.form, expression.member.unit)
    return [*expression.forms, converted] if converted else list(expression.forms)


def confirm_link(
    knowledge: Knowledge, earlier: Sequence[Link], current: Expression, around: Surroundings | None
) -> Judgement | Outcome:
    """The grounds on which the link holds, or else the outcome of comparing it with the line before."""
    *others, (before, slip) = earlier
    outcome = compared(knowledge, before, current)
    if outcome:
        return confirmed(knowledge, outcome, slip=slip)
    for limit in (
        approximations.trials(before.form, current.form, knowledge.exact)
        if current.member.sign == "≈"
        else ()
    ):
        if verdict := judge(limit):
            return confirmed(knowledge, Outcome(verdict, limit), slip=slip)
    sound = [link for link in others if not link.slip]
    for link in list(dict.fromkeys(map(others.index, [*sound[::-1][: _EARLIER - 1], *sound[:1]]))):
        if agreed := compared(knowledge, others[link].expression, current):
            return confirmed(knowledge, agreed, f"agrees with line {others[link].expression.line}")
    if solved := attempt(lambda: _solve_for_coefficients(knowledge, outcome.trial, slip), None):
        return solved
    amended = islice(around.amended(knowledge, outcome.trial), 6) if around and outcome.refuted else ()
    for trial in amended:
        if agreed := best_of(knowledge, [trial], current.member.sign == "≈"):
            return confirmed(knowledge, agreed, slip=slip)
    return outcome


def _solve_for_coefficients(knowledge: Knowledge, trial: Trial, slip: int | None) -> Judgement | None:
    for left, right in ((trial.left, trial.right), (trial.right, trial.left)):
        if not (names := unknowns.coefficients(knowledge, left, right)):
            continue
        values = unknowns.solution(replace(trial, left=left, right=right), names, f"({', '.join(names)})")
        scope = trial.scope.copy()
        for name, value in values.items():
            scope.define(f.Name(name), value)
        if outcome := best_of(knowledge, [replace(trial, scope=scope)]):
            for name, value in values.items():
                knowledge.define(f.Name(name), value)
            knowledge.settled |= set(names)
            return confirmed(knowledge, outcome, f"holds for one choice of {', '.join(names)}", slip)
    return None


def blame(
    knowledge: Knowledge, outcome: Outcome, before: Expression, current: Expression, around: Surroundings
) -> Judgement:
    """A link that was not confirmed is wrong only if nothing unsaid could make it right."""
    trial, approximate = outcome.trial, current.member.sign == "≈"
    if not outcome.refuted:
        return _valueless(knowledge, outcome) or _undecided(knowledge, outcome, around.denied)
    if reason := _incomparable(before, current):
        return doubted(reason)
    used = reach(trial.scope, f.Listing((trial.left, trial.right)))
    loose, stale = one_sided(trial), used.defined - knowledge.fresh
    self_contained = not one_sided(replace(trial, scope=Scope()))
    if self_contained:
        loose, stale = set(), set()
    if loose and not reach(trial.scope, trial.right).atoms and not has_operator(trial.left):
        return Judgement("given", "an equation to be solved")
    diagnosis = _diagnosed(knowledge, outcome, before, current)
    telling = diagnosis is not None and diagnosis.name not in _LIKE_A_VALUE
    if loose & used.signals:
        alike = reach(trial.scope, trial.left).families == reach(trial.scope, trial.right).families
        linked = has_operator(trial.left, trial.right) or (
            isinstance(trial.left, f.Signal) and telling and isinstance(trial.right, f.Signal)
        )
        telling = diagnosis is not None and alike and linked and not loose - used.signals - {"s", "z"}
    elif not self_contained and not has_operator(trial.left) and _holds_an_old_input(knowledge, trial):
        stale |= used.defined  # H(s)U(s) may mean another input than the last example had
    if loose and not telling:
        return doubted(f"{_listed(loose)} on one side only, with no definition", diagnosis)
    if stale and not telling:
        return doubted(
            f"it does not hold with what was said earlier of {', '.join(sorted(stale))}", diagnosis
        )
    if approximate and ((used.names and not _is_slip_of_digits(diagnosis, trial)) or _is_close(outcome)):
        return doubted("it is an approximation, and not one to the printed digits")
    if _loses_a_pole(outcome):
        return doubted("rounding has moved the pole on which this limit rests")
    if _holds_somewhere(trial):
        return doubted("it holds for some values only; state them with the directive assume")
    if around.denied and not used.names and diagnosis is None:
        return doubted("it does not hold, but the words near it may say so")
    if (verdict := judge(trial, hasty=False)).answer != "no" and diagnosis is None:
        return (
            confirmed(knowledge, Outcome(verdict, trial))
            if verdict
            else doubted(f"it could not be decided: {verdict.reason}")
        )
    return refuted(counter_example(outcome), diagnosis)


def _incomparable(before: Expression, current: Expression) -> str:
    if before.member.cut or current.member.cut:
        return "the expression may go on beyond what was read"
    differ = before.member.unit != current.member.unit and before.member.unit and current.member.unit
    return "the units differ" if differ else ""


def _holds_an_old_input(knowledge: Knowledge, trial: Trial) -> bool:
    inputs = [x for x in reach(trial.scope, trial.left).defined if x[0].lower() in "uerx"]
    is_put_in = bool(reach(Scope(), trial.right).signals)
    return len(reach(Scope(), trial.left).signals) > 1 and any(
        is_put_in or not knowledge.is_recent(x) for x in inputs
    )


def _listed(names: set[str]) -> str:
    return f"{', '.join(sorted(names))} {'stands' if len(names) == 1 else 'stand'}"


def _valueless(knowledge: Knowledge, outcome: Outcome) -> Judgement | None:
    """A line that divides by zero everywhere is infinite, or wrong if one sign mends it."""
    if outcome.verdict.reason == BY_ZERO and outcome.trial.right == f.INFINITY:
        return Judgement("ok", "confirmed: its denominator is zero")
    trial = replace(outcome.trial, scope=Scope())
    if outcome.verdict.reason != BY_ZERO or judge(replace(trial, left=trial.right)).reason != BY_ZERO:
        return None
    mend = Slip(knowledge, trial.right, trial, Verdict("no")).first_that_fits(RULES["sign"])
    return refuted("It divides by zero.", Diagnosis("sign", mend)) if mend else None


def _undecided(knowledge: Knowledge, outcome: Outcome, denied: bool) -> Judgement:
    trial = outcome.trial
    used = reach(trial.scope, trial.left)
    diverges = outcome.verdict.reason == DIVERGES and _is_final_value(trial.left)
    claims = used.defined <= knowledge.fresh and not (used.atoms or denied)
    if (
        diverges
        and claims
        and f.INFINITY not in trees.walk(trial.right)
        and judge(replace(trial, left=trial.right))
    ):
        remark = "the signal does not settle, so it has no final value and the theorem does not apply"
        return refuted("", Diagnosis("theorem-does-not-apply", Mend(remark=remark)))
    return doubted(f"it could not be decided: {outcome.verdict.reason}")


def _diagnosed(
    knowledge: Knowledge, outcome: Outcome, before: Expression, current: Expression
) -> Diagnosis | None:
    others = (x for x in trials(knowledge, before.forms, current.forms) if x.note == AT_REST or x.believed)
    for trial in (outcome.trial, *islice(others, 2)):
        verdict = outcome.verdict if trial is outcome.trial else judge(trial)
        slip = Slip(
            knowledge, trial.right, trial, verdict, before.source, approximate=current.member.sign == "≈"
        )
        if verdict.answer == "no" and (diagnosis := diagnose(slip)):
            return diagnosis
    return None


def _is_slip_of_digits(diagnosis: Diagnosis | None, trial: Trial) -> bool:
    """After ≈, a formula with decimals is a rounded one, and no other kind of approximation."""
    decimals = any(isinstance(x, f.Number) and not x.digits.isdigit() for x in trees.walk(trial.right))
    named = diagnosis is not None and diagnosis.name not in ("dropped-term", "extra-term", "rounding")
    is_long = any(significant(x) > 2 for x in new_decimals(trial, False))
    return decimals and (named or (is_long and not attempt(lambda: _agrees_at_rest(trial), True)))


def _agrees_at_rest(trial: Trial) -> bool:
    """A reduced model keeps the DC gain, and a signal without its transient keeps its late values."""
    free = trial.scope.free(f.Listing((trial.left, trial.right)))
    rest = {name: x for name, x in {"s": 1e-7, "z": 1 + 1e-7, "k": 40, "t": 40}.items() if name in free}
    left, right = (
        sampling.point_of(trial.scope, 0).evaluate(side, rest) for side in (trial.left, trial.right)
    )
    return not rest or abs(left - right) < 0.1 * abs(left) or abs(left) + abs(right) < 1e-6


def _loses_a_pole(outcome: Outcome) -> bool:
    """With rounded coefficients, (z − 1)G(z) tends to 0 however near G's pole is to 1."""
    trial = outcome.trial
    for side, value in zip((trial.left, trial.right), outcome.verdict.sides, strict=False):
        numbers = (x for form in (side, *reach(trial.scope, side).bodies) for x in numbers_in(form))
        taken = any(
            isinstance(x, f.Limit | f.Bar) or getattr(x, "function", "") == "Res" for x in trees.walk(side)
        )
        if taken and value == 0 and any(significant(x) > 2 and "." in x.digits for x in numbers):
            return True
    return False


def _is_close(outcome: Outcome) -> bool:
    """People write ≈ for "about", and before a 0 for "negligible"."""
    a, b = outcome.verdict.sides
    return attempt(lambda: not b or (is_number(outcome.trial.right) and abs(a - b) < 0.05 * abs(a)), False)


def _holds_somewhere(trial: Trial) -> bool:
    """Whether the claim is true on one branch, as √(1 − ζ²) = j√(ζ² − 1) is for ζ > 1."""
    used = reach(trial.scope, f.Listing((trial.left, trial.right)))
    nodes = [*trial.nodes, *(node for body in used.bodies for node in trees.walk(body))]
    names = sorted(used.names - {"k", "n", "t"})
    if not names or not any(isinstance(x, f.Call) and x.function in _BRANCHING for x in nodes):
        return False
    for (low, high), order in product(((1, 9), (30, 60), (200, 400)), (names, names[::-1])):
        scope = trial.scope.copy()
        for n, name in enumerate(order):
            scope.assume(
                f.Relation(
                    (f.lift(low + n * high) / 100, f.Name(name), f.lift((n + 1) * high) / 100), ("<", "<")
                )
            )
        if judge(replace(trial, scope=scope)):
            return True
    return False


def judge_order(before: Expression, current: Expression, around: Surroundings) -> Judgement:
    """An inequality is a claim only between numbers; otherwise it is a condition."""
    sign = current.member.sign
    if sign not in "<≤>≥≠" or not (is_number(before.form) and is_number(current.form)):
        return Judgement("given", "a condition")
    verdict = attempt(lambda: holds(f.relate(before.form, sign, current.form), Scope()), None)
    if verdict:
        return Judgement("ok", "confirmed")
    if verdict is None or verdict.answer != "no" or before.member.unit != current.member.unit:
        return doubted("the sides could not be compared")
    if around.denied or before.member.cut or current.member.cut:
        return doubted("it does not hold, but it may be a condition that is shown to fail")
    example = counter_example(Outcome(verdict, Trial(before.form, current.form, Scope())))
    return refuted(
        example, Diagnosis("inequality", Mend(remark=f"the sign {sign} does not hold between them"))
    )
