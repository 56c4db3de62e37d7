"""How two sides are compared: by value, by their transforms, or as far as a series is written."""

from itertools import pairwise

from symctl.judge import effort
from symctl.judge.modular import formulas
from symctl.judge.modular.point import Point
from symctl.judge.modular.polynomials import order
from symctl.judge.modular.residues import PRIME, Residue
from symctl.judge.scope import Scope
from symctl.judge.verdicts import Undecidable
from symctl.notation import forms as f
from symctl.notation import trees
from symctl.notation.forms import Form

_MOST_SAMPLES = 50
_ARITHMETIC = {f.Number, f.Name, f.Neg, f.Group, f.Sum, f.Product, f.Quotient, f.Power}
_KNOWN = _ARITHMETIC | {f.Signal, f.Bar, f.Constant, f.Call, f.Transform, f.Limit, f.Derivative, f.Dots}


def confirms(left: Form, right: Form, scope: Scope) -> bool:
    """Whether both sides have a value modulo the prime, and it is the same."""
    if not (trees.kinds(left) <= _KNOWN and trees.kinds(right) <= _KNOWN):
        return False
    point = Point(scope)
    try:
        agree = (_begins if f.Dots in trees.kinds(right) else _equals)(point, left, right)
        effort.spend(point.spent / (2 if point.expanded else 8))
    except (Undecidable, RecursionError):
        return False
    # A series must know which terms vanish, and e^a·e^b − e^(a + b) does not vanish here.
    return agree and not (point.expanded and point.transcendental)


def _equals(point: Point, left: Form, right: Form) -> bool:
    (a, b), (c, d) = _transforms(point, left, right) or (point.value(left, {}), point.value(right, {}))
    return (a * d - b * c) % PRIME == 0


def _transforms(point: Point, left: Form, right: Form) -> tuple[Residue, Residue] | None:
    """Where the left side is a signal that has no formula in time, the transforms of both."""
    if type(left) is not f.Signal or type(left.argument) is not f.Name:
        return None
    scope, time = point.scope, left.argument.name
    x = "s" if time == "t" else "z"
    is_timed = time == scope.index or (time, left.indexing) == ("t", "(")
    if not is_timed or scope.two_sided or x in scope.free(right):
        return None
    if x == "z" and formulas.is_recursive(scope, left):
        own: Form | None = f.Transform("Z", left)
    else:
        own = formulas.transform_of(scope, left.name, x, time)
    return (point.value(own, {}), point.transform(right, time, {})) if own else None


def _begins(point: Point, function: Form, series: Form) -> bool:
    """Whether the terms before the dots begin the function's expansion in falling powers of z."""
    *written, dots = f.terms_of(series)
    if len(written) < 2 or type(dots) is not f.Dots:
        return False
    terms = [point.beside(term, "z", None, {}) for term in written]
    orders = list(map(order, terms))
    if (sequence := formulas.sequence_behind(point.scope, function)) and orders[-1] < _MOST_SAMPLES:
        samples = (f.Bar(sequence.body, sequence.variable, f.lift(n)) for n in range(orders[-1] + 1))
        function = f.add(*(x / f.power(f.Name("z"), n) for n, x in enumerate(samples)))
    a, b = point.beside(function, "z", None, {})
    for c, d in terms:
        a, b = (a * d + b * -c) % PRIME, b * d % PRIME
    return all(m < n for m, n in pairwise([*orders, order((a, b))])) and bool(terms[-1][0] % PRIME)
