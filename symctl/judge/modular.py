"""Rational identities, series and transforms of modes, tested exactly at a random point modulo a large prime.

Two rational functions that differ agree at such a point with a chance of their degree over the prime.
This can only confirm: what it does not is left to the judge's numbers, which also give the counter-example.
"""

from collections.abc import Mapping
from itertools import pairwise
from math import factorial

from symctl.judge import effort, formulas
from symctl.judge.modes import Signals
from symctl.judge.polynomials import EPSILON, coefficient, order
from symctl.judge.residues import PRIME, J, Residue, drawn, exp, inverse, number, whole
from symctl.judge.scope import Scope
from symctl.judge.verdicts import Undecidable
from symctl.notation import forms as f
from symctl.notation import trees
from symctl.notation.forms import Form
from symctl.notation.vocabulary import INDICES

_ARITHMETIC = {f.Number, f.Name, f.Neg, f.Group, f.Sum, f.Product, f.Quotient, f.Power}
_KNOWN = _ARITHMETIC | {f.Signal, f.Bar, f.Constant, f.Call, f.Transform, f.Limit, f.Derivative, f.Dots}
_HIGHEST = 50  # power, and sample
_MOST_FORMS = 2000  # definitions within definitions can double the work at each level


def confirms(left: Form, right: Form, scope: Scope) -> bool:
    """Whether both sides have a value modulo the prime, and it is the same."""
    if not (trees.kinds(left) <= _KNOWN and trees.kinds(right) <= _KNOWN):
        return False
    point = _Point(scope)
    try:
        agree = point.begins(left, right) if f.Dots in trees.kinds(right) else point.equals(left, right)
        effort.spend(point.spent / (2 if point.expanded else 8))
    except (Undecidable, RecursionError):
        return False
    # A series must know which terms vanish, and e^a·e^b − e^(a + b) does not vanish here.
    return agree and not (point.expanded and point.transcendental)


class _Point:
    def __init__(self, scope: Scope) -> None:
        self.scope, self.spent = scope, 0
        self.expanded = self.transcendental = False

    def equals(self, left: Form, right: Form) -> bool:
        (a, b), (c, d) = self._transforms(left, right) or (self.value(left, {}), self.value(right, {}))
        return (a * d - b * c) % PRIME == 0

    def begins(self, function: Form, series: Form) -> bool:
        """Whether the terms before the dots begin the function's expansion in falling powers of z."""
        *written, dots = f.terms_of(series)
        if len(written) < 2 or type(dots) is not f.Dots:
            return False
        terms = [self._beside(term, "z", None, {}) for term in written]
        orders = list(map(order, terms))
        if (sequence := formulas.sequence_behind(self.scope, function)) and orders[-1] < _HIGHEST:
            samples = (f.Bar(sequence.body, sequence.variable, f.lift(n)) for n in range(orders[-1] + 1))
            function = f.add(*(x / f.power(f.Name("z"), n) for n, x in enumerate(samples)))
        a, b = self._beside(function, "z", None, {})
        for c, d in terms:
            a, b = (a * d + b * -c) % PRIME, b * d % PRIME
        return all(m < n for m, n in pairwise([*orders, order((a, b))])) and bool(terms[-1][0] % PRIME)

    def _transforms(self, left: Form, right: Form) -> tuple[Residue, Residue] | None:
        """Where the left side is a signal that is known by its transform alone, the transforms of both."""
        if type(left) is not f.Signal or type(left.argument) is not f.Name:
            return None
        time = left.argument.name
        x = "s" if time == "t" else "z"
        is_timed = time == self.scope.index or (time, left.indexing) == ("t", "(")
        if (
            not is_timed
            or x in self.scope.free(right)
            or not (partner := formulas.transform_of(self.scope, left.name, x, time))
        ):
            return None
        return self.value(partner, {}), self._transform(right, time, {})

    def _beside(self, form: Form, x: str, point: Residue | None, bound: Mapping[str, Residue]) -> Residue:
        """The form at x = point + ε, or at 1/ε."""
        if x not in ("s", "z") or any(type(part) is not int for value in bound.values() for part in value):
            raise Undecidable("it is not expanded here")
        self.expanded = True
        return self.value(
            form, {**bound, x: (EPSILON * point[1] + point[0], point[1]) if point else (1, EPSILON)}
        )

    def _exp(self, x: int) -> int:
        self.transcendental |= x != 0
        return exp(x)

    def value(self, form: Form, bound: Mapping[str, Residue]) -> Residue:
        self.spent += 1
        match form:
            case f.Number() if form.exact is None and form.digits:
                return number(form.digits)
            case f.Name():
                return bound.get(form.name) or self._name(form.name, bound)
            case f.Sum():
                a, b = 0, 1
                for term in form.terms:
                    c, d = self.value(term, bound)
                    a, b = (a * d + b * c) % PRIME, b * d % PRIME
                return a, b
            case f.Product():
                a, b = 1, 1
                for factor in form.factors:
                    c, d = self.value(factor, bound)
                    a, b = a * c % PRIME, b * d % PRIME
                return a, b
            case f.Quotient():
                (a, b), (c, d) = (
                    self.value(form.numerator, bound),
                    inverse(self.value(form.denominator, bound)),
                )
                return a * c % PRIME, b * d % PRIME
            case f.Neg():
                a, b = self.value(form.operand, bound)
                return -a, b
            case f.Power(base, f.Number(digits, None)) if digits.isdigit() and len(digits) < 3:
                a, b = self.value(base, bound)
                return pow(a, int(digits), PRIME), pow(b, int(digits), PRIME)
            case f.Power(base, f.Neg(f.Number() as exponent)):
                return inverse(self.value(f.Power(base, exponent), bound))
            case f.Group():
                return self.value(form.inner, bound)
        return self._function(form, bound)

    def _function(self, form: Form, bound: Mapping[str, Residue]) -> Residue:
        match form:
            case f.Power(f.Constant("e")):
                return self._exp(whole(self.value(form.exponent, bound))), 1
            case f.Power(base, exponent) if (n := whole(self.value(exponent, bound))) < _HIGHEST:
                a, b = self.value(base, bound)
                return pow(a, n, PRIME), pow(b, n, PRIME)
            case f.Bar() if form.lower is None:
                return self.value(form.body, {**bound, form.variable: self.value(form.point, bound)})
            case f.Limit(body, x, place):
                value = self._beside(
                    body, x, None if place == f.INFINITY else self.value(place, bound), bound
                )
                if order(value) >= 0:
                    return coefficient(value, 0), 1
            case f.Derivative(f.Group() as body, x, times):
                value = self._beside(body, x, self.value(f.Name(x), bound), bound)
                if order(value) >= 0:
                    return coefficient(value, times) * factorial(times), 1
            case f.Signal(_, _, "("):
                return self._signal(form, bound)
            case f.Signal(name, f.Number(digits, None)) if digits.isdigit() and len(digits) < 3:
                return self._sample(name, int(digits), bound)
            case f.Constant("j"):
                return J, 1
            case f.Call("cos" | "sin", (angle,)):
                turn = self._exp(J * whole(self.value(angle, bound)))
                return (turn**2 + 1, 2 * turn) if form.function == "cos" else (turn**2 - 1, 2 * J * turn)
            case f.Transform(kind="L" | "Z", inverse=False):
                time = self.scope.variable_of(form)
                if form.kind == "L" or time in INDICES:
                    return self._transform(form.body, time, bound)
        raise Undecidable("it is not rational")

    def _signal(self, form: f.Signal, bound: Mapping[str, Residue]) -> Residue:
        """A function of s or z at its own variable, or one of s, z or t at a number."""
        if sequence := formulas.sequence_behind(self.scope, form):
            return self._transform(sequence.body, sequence.variable, bound)
        match form.argument, formulas.domains(self.scope, form.name):
            case (f.Name("s" | "z" as x), _) | (f.Number(), ["s" | "z" | "t" as x]):
                if own := formulas.of_function(self.scope, form.name, x):
                    return self._defined(own.body, {**bound, own.variable: self.value(form.argument, bound)})
        raise Undecidable("it is not rational")

    def _sample(self, name: str, index: int, bound: Mapping[str, Residue]) -> Residue:
        if own := formulas.of_sequence(self.scope, name):
            return self._defined(own.body, {**bound, own.variable: (index, 1)})
        if transform := formulas.transform_of(self.scope, name, "z", self.scope.index):
            return coefficient(self._beside(transform, "z", None, bound), index), 1
        raise Undecidable("it is not rational")

    def _transform(self, body: Form, time: str, bound: Mapping[str, Residue]) -> Residue:
        def constant(form: Form) -> int:
            if type(form) is not f.Number and not self.scope.free(form).isdisjoint(times):
                raise Undecidable("it is no sum of modes")
            return whole(self._defined(form, bound))

        times = {time, "t", *INDICES} - (self.scope.parameters - {time})
        if time in self.scope.names or time in self.scope.parameters:
            raise Undecidable("time has a value")
        x = whole(self.value(f.Name("s" if time == "t" else "z"), bound))
        self.transcendental = True
        return Signals(time, constant).transform(body, x), 1

    def _name(self, name: str, bound: Mapping[str, Residue]) -> Residue:
        if name in self.scope.names:
            return self._defined(self.scope.names[name], bound)
        if name in self.scope.functions or name == "I":
            raise Undecidable("it is no plain symbol")
        return drawn(name), 1

    def _defined(self, body: Form, bound: Mapping[str, Residue]) -> Residue:
        if self.spent > _MOST_FORMS:
            raise Undecidable("the work is over the limit")
        return self.value(body, bound)
