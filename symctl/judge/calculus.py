"""Limits, derivatives, residues, sums, integrals and convolutions."""

from __future__ import annotations

import math
from contextlib import suppress
from itertools import pairwise, product
from typing import TYPE_CHECKING, Any

from symctl.judge import local, quadrature, steady, transforms
from symctl.judge.arithmetic import Arithmetic, Compound, Value, size
from symctl.judge.local import Function
from symctl.judge.series import Series, centre
from symctl.judge.verdicts import Imprecise, Undecidable, Undefined
from symctl.notation import forms as f
from symctl.notation import trees
from symctl.notation.forms import Form
from symctl.notation.vocabulary import INDICES

if TYPE_CHECKING:
    from symctl.judge.point import Bound, Point

CUT = "∞"  # bound to the index at which endless sums are cut off
ENDLESS = "an endless train of impulses or steps is compared only term by term, or with its Fourier series"
_LONGEST_SUM = 5_000


def _function(point: Point, body: Form, variable: str, bound: Bound) -> Any:
    def function(x: Value, impulses: bool = False) -> Value:
        inner = transforms.bind(point, bound, variable, x, impulses)
        # A sum over n leaves an outer k alone.
        return point.value(
            body, {**inner, **{name: bound[name] for name in INDICES if name in bound}, variable: x}
        )

    return function


def value_or_limit(arithmetic: Arithmetic, function: Function, x: Value) -> Value:
    """(z − 1)F(z) at z = 1 means its limit, as the cover-up rule has it."""
    with suppress(ZeroDivisionError, Undefined):
        value = function(x)
        if isinstance(value, Compound) or not arithmetic.mp.isnan(value):  # as 0·∞ is
            return value
    return local.limit(arithmetic, function, x)


def _limit(point: Point, form: f.Bar | f.Limit, place: Form, bound: Bound) -> Value:
    function, x = _function(point, form.body, form.variable, bound), point.value(place, bound)
    discrete = form.variable in INDICES
    if not isinstance(x, Compound) and point.mp.isinf(x):
        try:
            return local.limit(point.arithmetic, function, x)
        except Undecidable:
            towards = 1 if x > 0 else -1
            return steady.final_value(
                point, lambda t, *_: function(t * towards), discrete, _is_open(point, form)
            )
    if discrete:
        return function(x)
    if isinstance(form, f.Limit):
        return local.limit(point.arithmetic, function, x)
    return value_or_limit(point.arithmetic, function, x)


def _is_open(point: Point, form: Form) -> bool:
    """Whether convergence hangs on a symbol, and so is taken for granted as the tables take it."""
    return bool(point.scope.free(form) - set(INDICES))


def limit(point: Point, form: f.Limit, bound: Bound) -> Value:
    return point.remember("limit", form, bound, lambda: _limit(point, form, form.point, bound))


def bar(point: Point, form: f.Bar, bound: Bound) -> Value:
    upper = _limit(point, form, form.point, bound)
    return (
        upper
        if form.lower is None
        else point.arithmetic.sum([upper, -_limit(point, form, form.lower, bound)])
    )


def derivative(point: Point, form: f.Derivative, bound: Bound) -> Value:
    scope = point.scope
    if isinstance(form.body, f.Name) and form.variable not in scope.free(form.body):
        raise Undecidable(f"it is not known how {form.body.name} depends on {form.variable}")
    function, x = _function(point, form.body, form.variable, bound), point.variable(form.variable, bound)
    if point.switches is not None and not isinstance(x, Compound):
        function(x)
    return local.coefficients(point.arithmetic, function, x, [form.order])[0] * math.factorial(form.order)


def residue(point: Point, form: f.Call, bound: Bound) -> Value:
    match form.arguments:
        case body, f.Relation((f.Name(variable), pole)):
            function = _function(point, body, variable, bound)
            return local.coefficients(
                point.arithmetic, function, _pole_near(point, function, pole, bound), [-1]
            )[0]
    raise Undecidable("a residue does not name its pole")


def _pole_near(point: Point, function: Function, pole: Form, bound: Bound) -> Value:
    """A pole that is typed in decimals stands for the simple pole which rounds to it."""
    x = point.value(pole, bound)
    if any(isinstance(y, f.Number) and "." in y.digits and y.exact is None for y in trees.walk(pole)):
        near = x
        with suppress(ZeroDivisionError, Undefined):
            for _ in range(12):
                value, slope = local.coefficients(point.arithmetic, function, near, [0, 1])
                if local.coefficients(point.arithmetic, function, near, [-1])[0]:
                    return near if abs(near - x) < 1e-3 * abs(x) else x
                near += value / slope
    return x


def summation(point: Point, form: f.Summation, bound: Bound) -> Value:
    term = _function(point, form.body, form.variable, bound)
    first, last = (point.value(end, bound) for end in (form.lower, form.upper))
    if CUT in bound:
        first, last = (bound[CUT] * point.mp.sign(x) if point.mp.isinf(x) else x for x in (first, last))
    if point.mp.isinf(last) and "t" in point.scope.free(form) and _switches(form.body):
        raise Undecidable(ENDLESS)
    if first == -point.mp.inf:
        last, others = (0, [_tail(point, form, term, 1, 1)]) if last == point.mp.inf else (last, [])
        return point.arithmetic.sum([_tail(point, form, term, _whole(point, last), -1), *others])
    if last == point.mp.inf:
        return _tail(point, form, term, _whole(point, first), 1)
    return _finite_sum(point, term, _whole(point, first), _whole(point, last))


def _switches(form: Form) -> bool:
    return any(isinstance(x, f.Signal) and x.name in (f.STEP, f.IMPULSE, "u") for x in trees.walk(form))


def _whole(point: Point, x: Value) -> int:
    whole = point.arithmetic.whole(point.number(x))
    if whole is None:
        raise Undecidable("the ends of a sum are not whole numbers")
    return whole


def _finite_sum(point: Point, term: Function, first: int, last: int) -> Value:
    if last - first > _LONGEST_SUM:
        raise Undecidable("the length of a sum is over the limit")
    return point.arithmetic.sum([term(point.mp.mpf(n)) for n in range(first, last + 1)])


def _tail(point: Point, form: Form, term: Function, first: int, stride: int) -> Value:
    try:
        return steady.total(point, lambda n: term(n * stride + first), _is_open(point, form))
    except Imprecise:
        pass
    terms: list[Value] = []
    for n in range(_LONGEST_SUM // 10):
        terms.append(term(point.mp.mpf(n * stride + first)))
        if n > 20 and max(map(size, terms[-8:])) < max(map(size, terms)) - point.mp.prec:
            return point.arithmetic.sum(terms)
    raise Imprecise("a series converges too slowly to be summed")


def integral(point: Point, form: f.Integral, bound: Bound) -> Value:
    """Without ends, from 0 to the variable."""
    integrand = _function(point, form.body, form.variable, bound)
    lower = point.value(form.lower or f.ZERO, bound)
    upper = point.value(form.upper or f.Name(form.variable), bound)
    infinite = [not isinstance(x, Compound) and point.mp.isinf(x) for x in (lower, upper)]
    if any(infinite):
        start = lower if not infinite[0] else upper if not infinite[1] else point.arithmetic.zero
        sides = [side for side, reached in zip((-1, 1), infinite, strict=True) if reached]
        return point.arithmetic.sum(
            [_improper(point, form, integrand, start, side, sides[-1]) for side in sides]
        )
    if isinstance(upper, Series) and not isinstance(lower, Compound):
        inside = point.scope.free(form.body) - {form.variable}
        if not any(isinstance(bound.get(name), Compound) for name in inside):
            return _running(point, integrand, lower, upper)
    if inner := _inner(point, form, integrand, (lower, upper), bound):
        return inner(upper)
    enclosing, point.enclosing = point.enclosing, (form.variable, upper)
    try:
        return _definite(point, integrand, lower, upper)
    finally:
        point.enclosing = enclosing


def _inner(
    point: Point, form: f.Integral, integrand: Function, ends: tuple[Value, Value], bound: Bound
) -> Function | None:
    """An integral within another is taken to many ends, so its primitive is found once."""
    if point.enclosing is None:
        return None
    (lower, upper), (variable, reach) = ends, point.enclosing
    is_real = all(isinstance(x, point.mp.mpf) for x in (*ends, reach))
    moves = variable in point.scope.free(form.body) - {form.variable}
    if (
        moves
        or not is_real
        or not lower < upper <= reach
        or variable in point.scope.free(form.lower or f.ZERO)
    ):
        return None

    def build() -> Function | None:
        is_smooth = not point.edges(integrand)
        return quadrature.primitive(point.arithmetic, integrand, lower, reach) if is_smooth else None

    return point.remember(("primitive", lower, reach), form.body, bound, build, form.variable, variable)


def _improper(point: Point, form: Form, integrand: Any, start: Value, side: int, last_side: int) -> Value:
    def outwards(t: Value, impulses: bool) -> Value:
        # An impulse where the two halves meet counts in one of them.
        return integrand(t * side + start, impulses and (side == last_side or bool(centre(t))))

    return steady.area(point, outwards, _is_open(point, form))


def _running(point: Point, integrand: Function, lower: Value, upper: Value) -> Value:
    if not isinstance(upper, Series):
        return _definite(point, integrand, lower, upper)
    slopes = local.coefficients(point.arithmetic, integrand, upper[0], range(max(upper.end - 1, 1)))
    start = _running(point, integrand, lower, upper[0])
    return upper.compose([start, *(slope / n for n, slope in enumerate(slopes, 1))])


def _definite(point: Point, integrand: Any, lower: Value, upper: Value) -> Value:
    arithmetic = point.arithmetic
    if isinstance(lower, Compound) or isinstance(upper, Compound) or lower.imag or upper.imag:
        return quadrature.area(arithmetic, integrand, lower, upper)
    if upper < lower:
        return -_definite(point, integrand, upper, lower)
    probe = 2.0 ** min(size(upper) - 1, 1) if 0 <= 4 * lower < upper > 1e-9 else 2  # inside, for `_inner`
    edges = point.edges(integrand, (probe / 2, probe))
    for edge, end in product(edges, (lower, upper)):
        point.note_switch(end - edge)
    edges = [edge for edge in edges if lower <= edge <= upper]
    stretches = [(a, b) for a, b in pairwise([lower, *edges, upper]) if arithmetic.sum([b, -a])]
    impulses = [local.coefficients(arithmetic, lambda t: integrand(t, True), x, [-1])[0] for x in edges]
    return arithmetic.sum([*impulses, *(quadrature.area(arithmetic, integrand, *x) for x in stretches)])


def convolution(point: Point, form: f.Convolution, bound: Bound) -> Value:
    """Of causal signals."""
    free = point.scope.free(form)
    variable = next((name for name in ("t", *INDICES) if name in free), point.scope.index)
    left, right = (_function(point, part, variable, bound) for part in (form.left, form.right))
    x = point.variable(variable, bound)
    if variable != "t":
        for edge in point.edges(left) if point.switches is not None else ():
            for other in point.edges(right) or [0]:
                point.note_switch(x - edge - other)
        return _finite_sum(point, lambda n: left(n) * right(x - n), 0, _whole(point, x))

    def build() -> Function:
        first, second = transforms.laplace(point, left), transforms.laplace(point, right)
        return transforms.inverse_laplace(point, lambda s: first(s) * second(s))

    return point.remember("convolution", form, bound, build, "t")(x)
