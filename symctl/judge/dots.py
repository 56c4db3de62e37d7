"""Series that end in dots: the terms that are written must begin the other side's expansion."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import pairwise, takewhile

from symctl.judge import local
from symctl.judge.arithmetic import Value
from symctl.judge.grid import Grid
from symctl.judge.point import Bound, Point
from symctl.judge.verdicts import Undecidable
from symctl.notation import forms as f
from symctl.notation import trees
from symctl.notation.forms import Form
from symctl.notation.vocabulary import INDICES

_PREFERRED = ("z", "s", "t", "T", "T_s", "h")


def has_dots(form: Form) -> bool:
    return f.Dots in trees.kinds(form)


def _is_dots(term: Form) -> bool:
    return isinstance(term.operand if isinstance(term, f.Neg | f.PlusMinus) else term, f.Dots)


def _leading(series: f.Sum) -> list[Form]:
    """The terms before the first dots. A general term between dots adds nothing to test."""
    return list(takewhile(lambda term: not _is_dots(term), series.terms))


def _written(form: Form, last: bool = True) -> Form:
    """The form without its dots, and without each series' last term too if `last` is false."""

    def cut(node: Form) -> Form | None:
        if not (isinstance(node, f.Sum) and _is_dots(node.terms[-1])):
            return None if has_dots(node) else node
        return f.Group(f.add(*(_written(term, last) for term in _leading(node)[: None if last else -1])))

    return trees.rewrite(form, cut)


def _order(series: Value) -> int:
    return min(entry.order for entry in series.entries) if isinstance(series, Grid) else series.order


def _expansion(point: Point, form: Form, bound: Bound, variable: str, centre: Value, end: int) -> Value:
    return local.expand(point.arithmetic, lambda x: point.evaluate(form, {**bound, variable: x}), centre, end)


def _series(forms: tuple[Form, Form]) -> f.Sum:
    return next(
        x for form in forms for x in trees.walk(form) if isinstance(x, f.Sum) and _is_dots(x.terms[-1])
    )


def _directions(point: Point, forms: tuple[Form, Form], bound: Bound) -> Iterator[tuple[str, Value]]:
    """The variables and centres about which the written terms grow ever smaller."""
    terms = [_written(term) for term in _leading(_series(forms))]
    free = point.scope.free(f.Listing(tuple(terms))) or point.scope.free(f.Listing(forms))
    for variable in sorted(free - set(INDICES), key=lambda name: ([*_PREFERRED, name].index(name), name)):
        for centre in (point.mp.inf, point.mp.zero)[:: 1 if variable == "z" else -1]:
            with suppress(Undecidable):
                expansions = (
                    _expansion(point, x, bound, variable, centre, 1) for x in terms if point.evaluate(x)
                )
                orders = [_order(expansion) for expansion in expansions]
                if all(a <= b for a, b in pairwise(orders)) and (len(orders) < 2 or orders[0] < orders[-1]):
                    yield variable, centre


def coefficient_pairs(point: Point, left: Form, right: Form, bound: Bound) -> list[tuple[Value, Value]]:
    """The two sides' coefficients, as far as they are written."""
    if any(has_dots(_written(side)) for side in (left, right)):
        raise Undecidable("dots stand elsewhere than at the end of a series")
    terms = _leading(_series((left, right)))
    if any(isinstance(x, f.Signal) and x.name == f.IMPULSE for term in terms for x in trees.walk(term)):
        if "t" in point.scope.free(terms[0]):
            raise Undecidable("an endless train of impulses is not evaluated in time")
        instants = ({**bound, **dict.fromkeys(INDICES, n)} for n in range(len(terms)))
        return [(point.evaluate(_written(left), x), point.evaluate(_written(right), x)) for x in instants]
    for variable, centre in _directions(point, (left, right), bound):
        tails = [_tail(point, side, bound, variable, centre) for side in (left, right) if has_dots(side)]
        last = min(
            _order(tail) if tail else _last_power(point, left, right, variable, centre) for tail in tails
        )
        sides = [_expansion(point, _written(x), bound, variable, centre, last + 1) for x in (left, right)]
        powers = range(min(*map(_order, sides), last), last + 1)
        return [(local.coefficient(sides[0], n), local.coefficient(sides[1], n)) for n in powers]
    raise Undecidable("it is not clear how the series goes on")


def _tail(point: Point, side: Form, bound: Bound, variable: str, centre: Value) -> Value:
    """What the last written terms add to a side."""
    if isinstance(side, f.Sum) and (terms := _leading(side)) and not any(map(has_dots, terms)):
        tail = _expansion(point, terms[-1], bound, variable, centre, 1)
        if tail:
            return tail
    added = _written(side) - _written(side, last=False)
    length = sum(isinstance(node, f.Neg | f.Power | f.Name) for node in trees.walk(added))
    return _expansion(point, added, bound, variable, centre, length)


def _last_power(point: Point, left: Form, right: Form, variable: str, centre: Value) -> int:
    """The order of a last term such as 0·z⁻³, from its other factors."""

    def unit(node: Form) -> Form | None:
        return f.ONE if node == f.ZERO else None

    side = right if has_dots(right) else left
    side = trees.rewrite(side, unit)
    return _order(_expansion(point, _written(side) - _written(side, last=False), {}, variable, centre, 1))
