"""What ≈ means between formulas: a difference for a derivative, or the first terms of a series."""

from __future__ import annotations

from dataclasses import replace

from symctl.checker.interpretations import Trial
from symctl.checker.knowledge import reach
from symctl.judge import Scope
from symctl.notation import forms as f
from symctl.notation import trees
from symctl.notation.forms import Form
from symctl.notation.numerals import PERIODS
from symctl.notation.vocabulary import INDICES

_TIME = f.Name("t")
_HIGHEST_ORDER = 6


def trials(left: Form, right: Form, scope: Scope) -> list[Trial]:
    return [x for x in (_in_the_limit(left, right), _to_its_order(left, right, scope)) if x]


def _to_its_order(left: Form, right: Form, scope: Scope) -> Trial | None:
    """The Taylor coefficients that the right side could match, in the period or the only variable."""
    names = trees.names(right)
    small = next((x for x in ("s", "omega", *PERIODS) if x in names), names[0] if len(names) == 1 else "")
    if small not in trees.names(left) or small in "zkn" or reach(scope, f.Listing((left, right))).signals:
        return None
    parts = (right.numerator, right.denominator) if isinstance(right, f.Quotient) else (right,)
    order = sum(_degree(part, small) for part in parts)
    if not 0 < order <= _HIGHEST_ORDER:
        return None

    def coefficients(side: Form) -> Form:
        rates = (f.Derivative(f.Group(side), small, n) if n else f.Group(side) for n in range(order + 1))
        return f.Listing(tuple(f.Limit(rate, small, f.ZERO) for rate in rates))

    return Trial(coefficients(left), coefficients(right), scope, f"to order {order} in {small}")


def _degree(form: Form, name: str) -> int:
    if isinstance(form, f.Power) and isinstance(form.exponent, f.Number) and form.exponent.digits.isdigit():
        return _degree(form.base, name) * int(form.exponent.digits)
    degrees = [_degree(child, name) for child in trees.children(form)]
    return (
        sum(degrees)
        if isinstance(form, f.Product | f.Quotient)
        else max(degrees, default=int(form == f.Name(name)))
    )


def _in_the_limit(left: Form, right: Form) -> Trial | None:
    """Both sides at the time t = kT, as T → 0. None unless a derivative is set against a difference."""
    nodes = [*trees.walk(left), *trees.walk(right)]
    period = next((x for x in PERIODS if x in trees.names(right)), None)
    divides = any(
        isinstance(x, f.Quotient) and period in trees.names(x.denominator) for x in trees.walk(right)
    )
    signals = {x.name for x in trees.walk(right) if isinstance(x, f.Signal)}
    if not (period and divides and signals and any(isinstance(x, f.Derivative) for x in trees.walk(left))):
        return None
    if any(isinstance(x, f.Transform | f.Summation | f.Integral) for x in nodes):
        return None

    def timed(node: Form) -> Form | None:
        if isinstance(node, f.Name) and node.name in signals:
            return f.Signal(node.name, _TIME)
        if isinstance(node, f.Derivative) and isinstance(node.body, f.Signal) and node.body.argument != _TIME:
            at = trees.rewrite(node.body, timed)
            return f.Bar(replace(node, body=f.Signal(node.body.name, _TIME)), "t", trees.children(at)[0])
        if isinstance(node, f.Signal) and not {"t", period} & set(trees.names(node)):
            return f.Signal(node.name, f.Group(node.argument) * f.Name(period))
        return None

    now = dict.fromkeys(INDICES, f.Group(_TIME / f.Name(period)))
    sides = (
        f.Limit(f.Group(trees.substitute(trees.rewrite(x, timed), now)), period, f.ZERO)
        for x in (left, right)
    )
    return Trial(next(sides), next(sides), Scope(), f"as {period} → 0")
