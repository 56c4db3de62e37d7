"""Whether a student's formulas hold a task's answers, in the form that was asked for."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import partial
from itertools import pairwise
from typing import Any

from sympy import Expr, Interval, Symbol, Union

from symctl.algebra import rational, roots
from symctl.api.derivation import Derivation
from symctl.checker.chains import Line
from symctl.checker.comparing import attempt, compare
from symctl.checker.equivalents import value_of
from symctl.checker.knowledge import Knowledge
from symctl.checker.links import has_operator
from symctl.notation import forms as f
from symctl.notation import trees
from symctl.notation.forms import Form
from symctl.notation.numerals import Style
from symctl.notation.writer import Writer

# The answers that earn the marks, where they are not the result alone.
_ASKED = {
    "diffeq": (),
    "freqresp": ("magnitude", "phase"),
    "margin": ("gain_margin", "phase_margin"),
    "nyquist": ("Z",),
    "poles": ("poles", "zeros"),
    "ss": ("A", "B", "C"),
    "stepinfo": ("overshoot", "settling_time"),
    "c2d_noise": ("Ad", "Bd", "Wd"),
}
_RATIONAL = ("c2d", "d2c", "feedback", "laplace", "tf", "ztrans")
_NONE = re.compile(r"\b(?:no|not|none|never|unstable|infinite|undefined)\b|n't", re.IGNORECASE)
_VERDICT = re.compile(r"\b(?:(marginal)|(unstable|not\s+(?:\w+\s+)?stable)|stable)", re.IGNORECASE)


def wanted(derivation: Derivation) -> list[Any]:
    task, answers = derivation.solution.task, derivation.answers
    names = ("A", "B") if hasattr(derivation.result, "A") and task != "ss" else _ASKED.get(task, ("result",))
    names = ("samples",) if task == "longdiv" and answers["samples"] else names
    values = [answers[name] for name in names]
    return [item for value in values for item in (value if isinstance(value, list) else [value])] or [
        derivation.result
    ]


def as_form(value: Any) -> Form | None:
    plain = isinstance(value, (int, Expr)) or getattr(value, "is_Matrix", False)
    if not plain or isinstance(value, bool):
        return None
    value = value[0] if getattr(value, "shape", None) == (1, 1) else value
    return attempt(lambda: Writer(Style(digits=30))(value), None)


def is_finished(task: str, form: Form, knowledge: Knowledge) -> bool:
    """Whether nothing in it is left to work out, and an expansion really is one."""
    signals = {x.name for x in trees.walk(form) if isinstance(x, f.Signal)} - {f.STEP, f.IMPULSE, "u"}
    if signals or set(trees.names(form)) & set(knowledge.exact.functions):
        return False
    if task == "longdiv":
        return not any(
            isinstance(x, f.Quotient) and isinstance(f.ungrouped(x.denominator), f.Sum)
            for x in trees.walk(f.terms_of(form)[0])
        )
    if task in _RATIONAL and not all(map(_is_one_fraction, f.terms_of(form))):
        return False
    return not has_operator(form) and (
        task != "partfrac"
        or all(attempt(partial(_is_partial, x, knowledge), False) for x in f.terms_of(form))
    )


def _is_one_fraction(term: Form) -> bool:
    """A rule that is put in and not multiplied out leaves fractions within a sum or within a fraction."""

    def divides(node: Form) -> bool:
        if not isinstance(node, f.Quotient):
            return False
        spread = isinstance(f.ungrouped(node.numerator), f.Sum)
        return bool({"s", "z"} & set(trees.names(node if spread else node.denominator)))

    holders = (x for x in trees.walk(term) if isinstance(x, f.Sum | f.Quotient))
    return not any(divides(y) for x in holders for child in trees.children(x) for y in trees.walk(child))


def _is_partial(term: Form, knowledge: Knowledge) -> bool:
    value = value_of(term, knowledge.exact)
    x = next((symbol for symbol in value.free_symbols if symbol.name in ("s", "z")), Symbol("s"))
    poles, top = roots.poles(value, x), rational.fraction(value, x)[0]
    return not poles or (len(poles) == 1 and len(top) < len(poles[0].coefficients))


def is_given(value: Any, task: str, lines: Sequence[Line], text: str, knowledge: Knowledge) -> bool | None:
    """None if an answer of this kind cannot be told from the file."""
    if value is None:
        return bool(_NONE.search(text))
    if isinstance(value, str):
        said = [match.lastindex for match in _VERDICT.finditer(text)]
        marginal = 1 in said
        return (
            ("marginal" if marginal else "unstable" if said[-1] == 2 else "stable") == value if said else None
        )
    if isinstance(value, Interval | Union):
        return _has_range(value, lines, knowledge)
    if (form := as_form(value)) is None:
        return None
    ends = [line.expression for line in lines if line.expression.forms and line.finding.verdict != "wrong"]
    scaled = [form, f.Product((form, f.DEGREE)), form / 100] if task in ("margin", "stepinfo") else [form]
    candidates = (
        y for x in ends if is_finished(task, x.form, knowledge) for y in (x.form, *_branches(x.form))
    )
    return any(compare(knowledge, scaled, [candidate]) for candidate in candidates)


def _branches(form: Form) -> list[Form]:
    """Both values of a ± b, and the coefficients of a series."""
    if any(isinstance(x, f.PlusMinus) for x in trees.walk(form)):
        return [trees.branch(form, 1), trees.branch(form, -1)]
    if f.Dots() in f.terms_of(form):
        return [f.ZERO, *(trees.substitute(x, {"z": f.ONE}) for x in f.terms_of(form) if x != f.Dots())]
    return []


def _has_range(value: Interval | Union, lines: Sequence[Line], knowledge: Knowledge) -> bool | None:
    """By the bounds that were stated last."""
    stated: dict[str, list[Form]] = {"low": [], "high": []}
    for relation in (x.relation for x in lines if x.relation is not None):
        for (a, b), sign in zip(pairwise(relation.members), relation.signs, strict=True):
            small, large = (a, b) if sign in "<≤" else (b, a)
            stated["low"] += [small] * (isinstance(large, f.Name) and not trees.names(small))
            stated["high"] += [large] * (isinstance(small, f.Name) and not trees.names(large))
    if not any(stated.values()) or value.free_symbols:
        return None
    intervals = value.args if isinstance(value, Union) else [value]
    ends = [
        (side, x) for part in intervals for side, x in (("low", part.inf), ("high", part.sup)) if x.is_finite
    ]
    missing = [
        (side, end)
        for side, end in ends
        if not any(compare(knowledge, [as_form(end) or f.ZERO], [x]) for x in stated[side][-len(intervals) :])
    ]
    # Whether negative gains may be left out is for the lecturer to say.
    return None if missing and all(side == "low" and end < 0 for side, end in missing) else not missing
