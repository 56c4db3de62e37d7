"""Is this claim true? Yes, no with a counter-example, or undecided."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import pairwise, takewhile

from symctl.judge import dots, local, modular, sampling, trains
from symctl.judge.arithmetic import Arithmetic, Value, size
from symctl.judge.calculus import ENDLESS
from symctl.judge.grid import Grid, shaped
from symctl.judge.point import BRANCH, DIGITS, Bound, Point
from symctl.judge.scope import Scope
from symctl.judge.transforms import IMPULSES
from symctl.judge.verdicts import YES, Imprecise, NoLimit, Undecidable, Undefined, Verdict
from symctl.notation import forms as f
from symctl.notation import trees
from symctl.notation.forms import Form
from symctl.notation.vocabulary import INDICES

PRECISIONS = (DIGITS, 150, 450)
_SEEDS, _WIDE_SEEDS = 2, 8
_BRANCHING = {
    "abs",
    "sqrt",
    "arg",
    "sign",
    "max",
    "min",
    "floor",
    "ceil",
    "asin",
    "acos",
    "atan",
    "atan2",
    "ln",
}
_HIGHEST_IMPULSE = 8


def equal(left: Form, right: Form, scope: Scope, *, hasty: bool = False) -> Verdict:
    """Whether the two sides have the same value, whatever the free symbols are.

    A `hasty` "no" has not been confirmed with more digits.
    """
    if isinstance(left, f.Listing) or isinstance(right, f.Listing):
        return _equal_listings(left, right, scope)
    if modular.confirms(left, right, scope):
        return YES
    verdict = _equal_in_value(left, right, scope, hasty)
    return YES if verdict.reason == ENDLESS and _equal_as_trains(left, right, scope) else verdict


def _equal_as_trains(left: Form, right: Form, scope: Scope) -> bool:
    return trains.agree_term_by_term(left, right, partial(_equal_in_value, scope=scope, hasty=True)) or any(
        decide(partial(trains.is_fourier_series, *sides), scope, sides)
        for sides in ((left, right), (right, left))
    )


def _equal_in_value(left: Form, right: Form, scope: Scope, hasty: bool) -> Verdict:
    branches = _has_branches(scope, left) or _has_branches(scope, right)
    seeds = 2 * _SEEDS if branches else _SEEDS
    # Analytic sides that agree to twenty digits at a random point agree everywhere.
    is_analytic = not (branches or scope.assumptions)
    return decide(partial(_equal_at, left, right), scope, (left, right), seeds, hasty, is_analytic)


def _has_branches(scope: Scope, form: Form) -> bool:
    """√a has them, but √2 is one number."""
    calls = (x for x in trees.walk(form) if type(x) is f.Call and x.function in _BRANCHING)
    return f.Call in trees.kinds(form) and any(scope.free(x) or f.Signal in trees.kinds(x) for x in calls)


def holds(relation: f.Relation, scope: Scope) -> Verdict:
    """Whether every link of the relation is true."""
    for sign, (left, right) in zip(relation.signs, pairwise(relation.members), strict=True):
        if sign in ("=", "≈", "≜"):
            verdict = equal(left, right, scope)
        elif sign in ("→", "←"):
            verdict = Verdict("undecided", reason="an arrow makes no claim")
        else:
            verdict = decide(partial(_ordered_at, left, sign, right), scope, (left, right), _WIDE_SEEDS)
        if not verdict:
            return verdict
    return YES


def decide(
    test: Callable[[Point], Verdict],
    scope: Scope,
    forms: Sequence[Form],
    seeds: int = _SEEDS,
    hasty: bool = False,
    one_suffices: bool = False,
) -> Verdict:
    """Run a test at seeded points. It may raise `Undecidable`, or `Undefined` to pass over a point."""
    undefined, passed = "", False
    for seed in range(seeds):
        try:
            verdict = _settle(test, scope, seed, hasty)
        except Undefined as error:
            undefined = str(error)
            continue
        except Undecidable as error:
            return Verdict("undecided", reason=str(error))
        if not verdict:
            return verdict
        passed = True
        drawn = sampling.point_of(scope, seed).values
        if (one_suffices and drawn.keys().isdisjoint((*INDICES, *scope.integers))) or not (
            drawn or any(f.Signal in trees.kinds(form) for form in forms)
        ):
            break
    return YES if passed else Verdict("undecided", reason=undefined)


def _settle(test: Callable[[Point], Verdict], scope: Scope, seed: int, hasty: bool) -> Verdict:
    """A "no" must persist with more digits, and a "yes" needs enough of them to see the smallest term."""
    earlier: Verdict | None = None
    precisions = PRECISIONS[: 2 if hasty else None]
    for digits in precisions:
        point, last = sampling.point_of(scope, seed, digits), digits == precisions[-1]
        point.spread = 0
        try:
            verdict = test(point)
        except (Imprecise, NoLimit):
            if last:
                raise
            continue
        arithmetic = point.arithmetic
        if verdict and (last or arithmetic.trusted < digits or point.spread < 0.8 * arithmetic.tolerance):
            return verdict
        stands = not verdict and (last if earlier is None else _persists(earlier, verdict))
        if (hasty and not verdict) or (stands and (last or not point.fitted or _far_apart(verdict))):
            return verdict
        earlier = None if verdict else verdict
    raise Imprecise("rounding errors swamp the value")


def _far_apart(verdict: Verdict) -> bool:
    """A fit that ended early is off by little."""
    return not agree(Arithmetic(14), *verdict.sides)


def _persists(earlier: Verdict, later: Verdict) -> bool:
    rough = Arithmetic(20)
    return all(agree(rough, a, b) for a, b in zip(earlier.sides, later.sides, strict=True))


def agree(arithmetic: Arithmetic, left: Value, right: Value) -> bool:
    """Whether two values are the same to the arithmetic's tolerance."""
    grid = left if isinstance(left, Grid) else right
    if not isinstance(grid, Grid):
        return arithmetic.is_close(left, right)
    try:
        pairs = zip(*(shaped(arithmetic, side, grid.shape).entries for side in (left, right)), strict=True)
    except Undecidable:
        return False
    # An entry that should be zero is left with the noise of the others.
    floor = max(size(left), size(right)) - arithmetic.noise
    return all(arithmetic.is_close(a, b) or (not (a and b) and size(a - b) < floor) for a, b in pairs)


def refuted(point: Point, bound: Bound, *sides: Value) -> Verdict:
    where = {name: x for name, x in {**point.values, **bound}.items() if name not in (BRANCH, IMPULSES)}
    return Verdict("no", where, sides)


def _at_instants(point: Point, forms: Sequence[Form], test: Callable[[Bound], Verdict]) -> Verdict:
    undefined, passed = None, False
    for bound in sampling.instants(point, forms):
        try:
            verdict = test(bound)
        except Undefined as error:
            undefined = error
            continue
        if not verdict:
            return verdict
        passed = True
    if not passed:
        raise undefined or Undefined("no instant meets the assumptions")
    return YES


def _equal_at(left: Form, right: Form, point: Point) -> Verdict:
    kinds = trees.kinds(left) | trees.kinds(right)
    dotted = f.Dots in kinds

    def test(bound: Bound) -> Verdict:
        if dotted:
            pairs = dots.coefficient_pairs(point, left, right, bound)
        elif f.PlusMinus in kinds:
            pairs = _branches(point, left, right, bound)
        else:
            pairs = [(point.evaluate(left, bound), point.evaluate(right, bound))]
        for pair in pairs:
            if not agree(point.arithmetic, *pair):
                return refuted(point, bound, *pair)
        return YES

    if dotted:
        return test({})
    verdict = _at_instants(point, (left, right), test)
    if not verdict or "t" not in point.scope.free(left) | point.scope.free(right):
        return verdict
    nodes = trees.walk(left) + trees.walk(right)
    if f.Transform in kinds or any(isinstance(x, f.Signal) and x.name == f.IMPULSE for x in nodes):
        with suppress(Undecidable):
            for instant, pair in _impulses(point, left, right):
                if not agree(point.arithmetic, *pair):
                    return refuted(point, {"t": instant}, *pair)
    return verdict


def _branches(point: Point, left: Form, right: Form, bound: Bound) -> list[tuple[Value, Value]]:
    """a ± b is a pair of values, in either order."""
    lefts, rights = ([point.evaluate(x, {**bound, BRANCH: sign}) for sign in (1, -1)] for x in (left, right))
    if not agree(point.arithmetic, lefts[0], rights[0]) and agree(point.arithmetic, lefts[0], rights[1]):
        rights.reverse()
    return list(zip(lefts, rights, strict=True))


def _impulses(point: Point, left: Form, right: Form) -> Iterator[tuple[Value, tuple[Value, Value]]]:
    """The weights of the impulses on each side, which no ordinary instant shows."""

    def side(form: Form, t: Value) -> Value:
        return point.evaluate(form, {"t": t, IMPULSES: 1})

    sides = [partial(side, left), partial(side, right)]
    for instant in {point.mp.zero, *(edge for x in sides for edge in point.edges(x) if edge > 0)}:
        first, second = (local.expand(point.arithmetic, x, instant, 0) for x in sides)
        for power in range(-_HIGHEST_IMPULSE, 0):
            yield instant, (local.coefficient(first, power), local.coefficient(second, power))


def _ordered_at(left: Form, sign: str, right: Form, point: Point) -> Verdict:
    def test(bound: Bound) -> Verdict:
        for branch in (1, -1):
            a, b = (point.evaluate(side, {**bound, BRANCH: branch}) for side in (left, right))
            if isinstance(a, Grid) or isinstance(b, Grid):
                if sign != "≠":
                    raise Undecidable("matrices have no order")
                if agree(point.arithmetic, a, b):
                    return refuted(point, bound, a, b)
            elif not sampling.satisfies(point.arithmetic, a, sign, b):
                return refuted(point, bound, a, b)
        return YES

    return _at_instants(point, (left, right), test)


def _equal_listings(left: Form, right: Form, scope: Scope) -> Verdict:
    """Item by item. Against a sequence, the items are its samples from 0 on."""
    listing, other = (left, right) if isinstance(left, f.Listing) else (right, left)
    assert isinstance(listing, f.Listing)
    items = list(takewhile(lambda item: not isinstance(item, f.Dots), listing.items))
    if isinstance(other, f.Listing):
        others = list(takewhile(lambda item: not isinstance(item, f.Dots), other.items))
        if len(items) != len(others) and f.Dots() not in (*listing.items, *other.items):
            return Verdict("undecided", reason="the lists differ in length")
    else:
        index = "n" if "n" in scope.free(other) - scope.parameters else "k"
        others = [f.Bar(other, index, f.lift(n)) for n in range(len(items))]
    verdicts = (equal(a, b, scope) for a, b in zip(items, others, strict=False))
    return next((verdict for verdict in verdicts if not verdict), YES)
