"""Whether one set of inequalities follows from another, by scanning along each unknown."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import pairwise

from symctl.checker import rounding
from symctl.checker.knowledge import reach
from symctl.judge import Point, Scope, Verdict, sampling
from symctl.judge.verdicts import YES, Undecidable, Undefined
from symctl.notation import forms as f
from symctl.notation import trees

ORDERS = frozenset("<≤>≥")
_POSITIVE = [1.0371 * 10 ** (n / 6) for n in range(-24, 31)]
_BISECTIONS = 36


def is_inequality(relation: f.Relation) -> bool:
    return bool(ORDERS & set(relation.signs)) and set(relation.signs) <= ORDERS | {"=", "≈"}


def follows(scope: Scope, premises: Sequence[f.Relation], conclusion: f.Relation, both_ways: bool) -> Verdict:
    """A gain is often taken as positive without a word, so a negative one refutes only an equivalence."""
    scope = scope.copy()
    for name in trees.names(conclusion):
        if isinstance(scope.names.get(name), f.Number):
            del scope.names[name]  # an earlier value of what is now the unknown
    known, claimed = reach(scope, f.Listing(tuple(premises))), reach(scope, conclusion)
    if known.atoms != claimed.atoms or known.signals or not known.names or known.names & {"s", "z", "k", "t"}:
        return Verdict("undecided", reason="the inequalities are not in the same real unknowns")
    point, met = sampling.point_of(scope, 0), False
    decimals = [x for x in rounding.numbers_in(conclusion) if not x.digits.isdigit()]
    nudged = [
        Point(scope, point.values, nudges={id(x): side * rounding.unit_of(x)})
        for x in decimals
        if rounding.significant(x) > 1
        for side in (-1, 1)
    ]
    for name in sorted(known.names)[:3]:
        before, after = (_truth(point, x, name) for x in (premises, [conclusion]))
        signed = len(known.names) == 1 and not any(
            after(x) != before(x) for x in (-1e-9, -1e9) if not both_ways
        )
        places = [-x for x in reversed(_POSITIVE) if signed and _has_floor(conclusion)] + _POSITIVE
        for x in _between_edges(places, [before, after]):
            met |= before(x)
            differs = before(x) != after(x) if both_ways else before(x) and not after(x)
            if differs and all(_truth(other, [conclusion], name)(x) == after(x) for other in nudged):
                return Verdict("no", {**point.values, name: x}, (before(x), after(x)))
    return YES if met else Verdict("undecided", reason="no values were found that meet the inequality before")


def sharp_bound(scope: Scope, premises: Sequence[f.Relation], conclusion: f.Relation) -> float | None:
    """Where the premises put the bound, if they were solved for a name and its bound is looser."""
    names, numbers = trees.names(conclusion), rounding.numbers_in(conclusion)
    if len(conclusion.members) != 2 or len(names) != 1 or len(numbers) != 1 or not float(numbers[0].digits):
        return None
    name = f.Name(names[0])
    if name not in conclusion.members or any(
        name in x.members or reach(scope, x).names != {*names} for x in premises
    ):
        return None
    point = sampling.point_of(scope, 0)
    (bound,) = (float(point.evaluate(x)) for x in conclusion.members if x != name)
    edges = _edges([-x for x in reversed(_POSITIVE)] + _POSITIVE, _truth(point, premises, name.name))
    edge = min(edges, key=lambda x: abs(x - bound), default=bound)
    # The bound may be rounded, and so may the numbers that it came from.
    return edge if abs(edge - bound) > max(rounding.unit_of(numbers[0]), 0.02 * abs(edge)) else None


def _has_floor(conclusion: f.Relation) -> bool:
    """0 < K < 2 and K < 2 may both leave the negative gains out on purpose."""
    return len(conclusion.members) > 2 and f.ZERO not in conclusion.members


def _truth(point: Point, relations: Sequence[f.Relation], name: str) -> Callable[[float], bool]:
    links = [
        (left, sign, right)
        for relation in relations
        for sign, (left, right) in zip(relation.signs, pairwise(relation.members), strict=True)
        if sign in ORDERS
    ]

    def holds(x: float) -> bool:
        try:
            values = (
                (point.evaluate(a, {name: x}), sign, point.evaluate(b, {name: x})) for a, sign, b in links
            )
            return all(
                not (a.imag or b.imag) and sampling.satisfies(point.arithmetic, a, sign, b)
                for a, sign, b in values
            )
        except Undefined:
            return False

    return holds


def _edges(places: list[float], test: Callable[[float], bool]) -> list[float]:
    """Where the test changes its answer."""
    edges = []
    for (low, below), (high, above) in pairwise((x, test(x)) for x in places):
        for _ in range(_BISECTIONS * (below != above)):
            middle = (low + high) / 2
            low, high = (middle, high) if test(middle) == below else (low, middle)
        edges += [low] * (below != above)
    return edges


def _between_edges(places: list[float], tests: Sequence[Callable[[float], bool]]) -> list[float]:
    """The places, and one between each two edges."""
    edges = [edge for test in tests for edge in _edges(places, test)]
    if len(edges) > len(places):
        raise Undecidable("the inequality changes too often")
    gaps = [(a + b) / 2 for a, b in pairwise(sorted(edges)) if b - a > 1e-7 * max(abs(a), abs(b), 1e-3)]
    return gaps + sorted(places, key=lambda x: abs(abs(x) - 1))
