"""Choosing the points at which a claim is tested."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import pairwise
from random import Random
from typing import Any

from symctl.judge import functions
from symctl.judge.arithmetic import Arithmetic, Value
from symctl.judge.point import DIGITS, Bound, Point
from symctl.judge.scope import Scope
from symctl.judge.transforms import bind
from symctl.judge.verdicts import Undecidable, Undefined
from symctl.notation import forms as f
from symctl.notation import trees
from symctl.notation.forms import Form
from symctl.notation.vocabulary import INDICES

_ATTEMPTS = 300
_SAMPLES = (0, 1, 2, 3, 6, 13)
_TIMES = (93 / 4096, 93 / 128, 93 / 64)  # the exponential of each is a repeated square of the one before
_EDGES = 12
_ORDERS = {"<": (-1,), "≤": (-1, 0), ">": (1,), "≥": (0, 1)}
_TIME_NAMES = {"t", *INDICES}


def point_of(scope: Scope, seed: int, digits: int = DIGITS) -> Point:
    """The seed's point, which meets the scope's assumptions."""
    if (seed, digits) not in scope.points:
        scope.points[seed, digits] = Point(scope, _assumed_values(scope, seed), seed=seed, digits=digits)
    return scope.points[seed, digits]


def satisfies(arithmetic: Arithmetic, left: Value, sign: str, right: Value) -> bool:
    if sign not in _ORDERS:
        return arithmetic.is_close(left, right) == (sign != "≠")
    left, right = functions.real(arithmetic, left), functions.real(arithmetic, right)
    return (0 if arithmetic.is_close(left, right) else -1 if left < right else 1) in _ORDERS[sign]


def _links(scope: Scope, timed: bool) -> list[tuple[Form, str, Form]]:
    """The assumptions on time, or on parameters."""
    return [
        (left, sign, right)
        for relation in scope.assumptions
        if bool(scope.free(relation) & _TIME_NAMES - scope.parameters) == timed
        for sign, (left, right) in zip(relation.signs, pairwise(relation.members), strict=True)
    ]


def _met(point: Point, links: Sequence[tuple[Form, str, Form]], bound: Bound) -> bool:
    try:
        return all(
            satisfies(point.arithmetic, point.evaluate(left, bound), sign, point.evaluate(right, bound))
            for left, sign, right in links
        )
    except Undefined:
        return False


def _assumed_values(scope: Scope, seed: int) -> dict[str, Any]:
    if not (links := _links(scope, timed=False)):
        return {}
    names = sorted({name for left, _, right in links for name in scope.free(left) | scope.free(right)})
    random = Random(seed)
    for attempt in range(_ATTEMPTS):
        values: dict[str, Any] = {}
        for name in random.sample(names, len(names)):
            values[name] = _draw(Point(scope, values), name, links, random, attempt)
        if _met(Point(scope, values, seed=seed), links, {}):
            return values
    raise Undecidable("no values were found that meet the assumptions")


def _draw(
    point: Point, name: str, links: Sequence[tuple[Form, str, Form]], random: Random, attempt: int
) -> float:
    """A value between the name's stated bounds; positive and near 1 at first, and wilder as attempts fail."""
    lows: list[float] = []
    highs: list[float] = []
    for left, sign, right in links:
        small, large = (left, right) if sign in ("<", "≤") else (right, left)
        if sign in _ORDERS and f.Name(name) in (small, large):
            other = small if large == f.Name(name) else large
            if point.scope.free(other) <= set(point.values):
                with suppress(Undefined):
                    (lows if other is small else highs).append(float(point.evaluate(other).real))
    step = random.uniform(0.25, 1.75) if attempt < 10 else 10 ** random.uniform(-3, 3)
    if lows and highs and min(highs) < float("inf"):
        low = max(lows) if attempt >= 10 or min(highs) <= 0 else max(*lows, 0)
        value = low + (min(highs) - low) * random.uniform(0.1, 0.9)
    elif lows:
        value = max(lows) + step if attempt >= 10 else max(*lows, 0) + step
    elif highs:
        value = (
            min(highs) * random.uniform(0.1, 0.9) if min(highs) > 0 and attempt < 10 else min(highs) - step
        )
    else:
        value = step if attempt < 100 or random.random() < 0.5 else -step
    return round(value) if name in point.scope.integers else value


def instants(point: Point, forms: Sequence[Form]) -> Iterator[Bound]:
    """Values of time: early and late ones, and some on either side of each step, impulse and delay."""
    scope = point.scope
    free = frozenset().union(*map(scope.free, forms)) - scope.parameters
    fixed = _complex_variables(point, forms)
    if not (running := [name for name in ("t", *INDICES) if name in free]):
        yield fixed
        return
    named = {name for form in forms for name in trees.names(form)}
    variable = next((name for name in running if name in named), running[0])
    fixed |= {name: point.mp.mpf(2 + point.seed % 2) for name in INDICES if name in named & free - {variable}}

    def place(x: Value) -> Bound:
        return {**bind(point, {}, variable, point.number(x)), **fixed}

    def edges_of(form: Form) -> list[Value]:
        return point.edges(
            lambda x: point.evaluate(form, place(x)), _TIMES[1:] if variable == "t" else (1, 2)
        )

    edges = sorted({float(edge) for form in forms for edge in edges_of(form)})
    edges = edges[: _EDGES // 2] + edges[_EDGES // 2 :][-_EDGES // 2 :]
    if variable == "t":
        times = [*_TIMES, *(edge + offset for edge in edges if edge for offset in (-0.0071, 0.0113, 0.57))]
    else:
        times = [*_SAMPLES, *(round(edge) + offset for edge in edges for offset in (-1, 0, 1, 2))]
    times += [-x for x in times] if scope.two_sided else []
    links = _links(scope, timed=True)
    allowed = [x for x in sorted(set(times)) if x >= 0 or scope.two_sided]
    allowed = [x for x in allowed if _met(point, links, place(x))] if links else allowed
    later = (x for x in range(1000) if x not in allowed and _met(point, links, place(x)))
    allowed += [x for x, _ in zip(later, range(3 - len(allowed)), strict=False)] if len(allowed) < 3 else []
    # The first seed takes every instant. The others vary the parameters, which a few instants show.
    yield from map(place, allowed if point.seed == 0 else allowed[-3::2])


def _complex_variables(point: Point, forms: Sequence[Form]) -> dict[str, Value]:
    """Real points settle an analytic identity, but |z| = z holds at them too."""
    if not trees.functions(*forms) & {"abs", "arg", "Re", "Im", "conj"}:
        return {}
    free = frozenset().union(*map(point.scope.free, forms))
    assumed = frozenset().union(*map(point.scope.free, point.scope.assumptions))
    return {
        name: point.draw(name) + point.draw(f"Im {name}") * point.mp.j for name in free & {"s", "z"} - assumed
    }
