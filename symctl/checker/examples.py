"""Counter-examples in numbers that a person can check."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import Any

from symctl.checker.comparing import Outcome, attempt
from symctl.checker.knowledge import reach
from symctl.judge import Point, dots
from symctl.judge.claims import agree
from symctl.judge.grid import Grid
from symctl.notation import forms as f
from symctl.notation.vocabulary import INDICES, VARIABLES


def counter_example(outcome: Outcome, this: str = "this", other: str = "the line before") -> str:
    trial, verdict = outcome.trial, outcome.verdict
    if dots.has_dots(trial.left) or dots.has_dots(trial.right):
        before, here = _apart(*verdict.sides)
        return f"A coefficient is {here} here, and {before} in {other}."
    used = reach(trial.scope, f.Listing((trial.left, trial.right)))
    where = {name: x for name, x in verdict.where.items() if name in used.names}
    sides = verdict.sides
    for start in (1, 2, 3) if not trial.scope.assumptions else ():
        tidy = {x: where[x] if x in INDICES else start + (x in VARIABLES) for x in sorted(where)}
        if found := attempt(lambda tidy=tidy: _differing(outcome, tidy), None):  # type: ignore[misc]
            where, sides = tidy, found
            break
    ordered = sorted(where, key=lambda name: (name not in VARIABLES, name.lower()))
    place = ", ".join(f"{name} = {spelt(where[name])}" for name in ordered)
    if f.DEGREE in f.factors_of(getattr(trial.right, "operand", trial.right)):
        before, here = (f"{x}°" for x in _apart(*(side * (180 / math.pi) for side in sides)))
    else:
        before, here = _apart(*sides)
    opening = f"At {place} {this}" if place else this.capitalize()
    return f"{opening} is {here}; {other} is {before}{', for some signals' * bool(used.signals)}."


def _differing(outcome: Outcome, values: dict[str, Any]) -> tuple[Any, Any] | None:
    point = Point(outcome.trial.scope, values)
    left, right = (point.evaluate(side, values) for side in (outcome.trial.left, outcome.trial.right))
    return None if agree(point.arithmetic, left, right) else (left, right)


def _apart(left: Any, right: Any) -> tuple[str, str]:
    """With enough digits to tell them apart."""
    digits = next((n for n in (5, 9, 18) if spelt(left, n) != spelt(right, n)), 40)
    return spelt(left, digits), spelt(right, digits)


def spelt(value: Any, digits: int = 5) -> str:
    if isinstance(value, Grid):
        return "[" + "; ".join(" ".join(spelt(x, digits) for x in row) for row in value.rows) + "]"
    if abs(value.imag) > 1e25 * abs(value.real):
        return f"{spelt(value.imag, digits)}j"
    if value.imag and abs(value.imag) > 1e-25 * abs(value.real):
        return f"{spelt(value.real, digits)}{'+' if value.imag > 0 else '-'}{spelt(abs(value.imag), digits)}j"
    value = value.real
    if not hasattr(value, "context"):
        return f"{value:.{digits}g}"
    if abs(value) < 1e9:
        near = Fraction(float(value)).limit_denominator(60)
        if abs(value * near.denominator - near.numerator) < 1e-25 and 100 % near.denominator:
            return str(near)
    return value.context.nstr(value, digits).removesuffix(".0")
