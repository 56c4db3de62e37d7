"""The value of a written form at one point, modulo the prime."""

from collections.abc import Callable, Mapping
from math import factorial
from typing import Any

from symctl.judge.modular import formulas
from symctl.judge.modular.modes import Signals
from symctl.judge.modular.polynomials import EPSILON, coefficient, order
from symctl.judge.modular.recursion import Generating, Recursion
from symctl.judge.modular.residues import PRIME, J, Residue, drawn, exp, inverse, number, small, whole
from symctl.judge.scope import Scope
from symctl.judge.verdicts import Undecidable
from symctl.notation import forms as f
from symctl.notation.forms import Form
from symctl.notation.vocabulary import INDICES

Bound = Mapping[str, Residue]

_MOST_FORMS = 2000  # definitions within definitions can double the work at each level


class Point:
    """It notes the `symbols` that it draws, and whether it has `expanded` or met a `transcendental` value."""

    def __init__(self, scope: Scope) -> None:
        self.scope, self.spent = scope, 0
        self.symbols: set[str] = set()
        self.expanded = self.transcendental = False

    def beside(self, form: Form, x: str, point: Residue | None, bound: Bound) -> Residue:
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

    def value(self, form: Form, bound: Bound) -> Residue:
        self.spent += 1
        return _EVALUATORS.get(type(form), Point._function)(self, form, bound)

    def _number(self, form: f.Number, _: Bound) -> Residue:
        if form.exact is not None or not form.digits:
            raise Undecidable("it is rounded")
        return number(form.digits)

    def _sum(self, form: f.Sum, bound: Bound) -> Residue:
        a, b = 0, 1
        for term in form.terms:
            c, d = self.value(term, bound)
            a, b = (a * d + b * c) % PRIME, b * d % PRIME
        return a, b

    def _product(self, form: f.Product, bound: Bound) -> Residue:
        a, b = 1, 1
        for factor in form.factors:
            c, d = self.value(factor, bound)
            a, b = a * c % PRIME, b * d % PRIME
        return a, b

    def _quotient(self, form: f.Quotient, bound: Bound) -> Residue:
        (a, b), (c, d) = self.value(form.numerator, bound), inverse(self.value(form.denominator, bound))
        return a * c % PRIME, b * d % PRIME

    def _negative(self, form: f.Neg, bound: Bound) -> Residue:
        a, b = self.value(form.operand, bound)
        return -a, b

    def _power(self, form: f.Power, bound: Bound) -> Residue:
        exponent = whole(self.value(form.exponent, bound))
        if type(form.base) is f.Constant and form.base.name == "e":
            return self._exp(exponent), 1
        n, base = small(exponent), self.value(form.base, bound)
        a, b = base if n >= 0 else inverse(base)
        return pow(a, abs(n), PRIME), pow(b, abs(n), PRIME)

    def _function(self, form: Form, bound: Bound) -> Residue:
        match form:
            case f.Bar() if form.lower is None:
                return self.value(form.body, {**bound, form.variable: self.value(form.point, bound)})
            case f.Limit(body, x, place):
                value = self.beside(body, x, None if place == f.INFINITY else self.value(place, bound), bound)
                if order(value) >= 0:
                    return coefficient(value, 0), 1
            case f.Derivative(f.Group() as body, x, times):
                value = self.beside(body, x, self.value(f.Name(x), bound), bound)
                if order(value) >= 0:
                    return coefficient(value, times) * factorial(times), 1
            case f.Constant("j"):
                return J, 1
            case f.Call("cos" | "sin", (angle,)):
                turn = self._exp(J * whole(self.value(angle, bound)))
                return (turn**2 + 1, 2 * turn) if form.function == "cos" else (turn**2 - 1, 2 * J * turn)
            case f.Transform(kind="L" | "Z", inverse=False):
                time = self.scope.variable_of(form)
                if form.kind == "L" or time in INDICES:
                    return self.transform(form.body, time, bound)
        raise Undecidable("it is not rational")

    def _signal(self, form: f.Signal, bound: Bound) -> Residue:
        """A sample, a function of s or z at its own variable, or one of s, z or t at a number."""
        if form.indexing != "(":
            return self._sample(form, bound)
        match form.argument, formulas.domains(self.scope, form.name):
            case (f.Name("s" | "z" as x), _) | (f.Number(), ["s" | "z" | "t" as x]):
                if own := formulas.of_function(self.scope, form.name, x):
                    return self._defined(own.body, {**bound, own.variable: self.value(form.argument, bound)})
        if sequence := formulas.sequence_behind(self.scope, form):
            return self.transform(sequence.body, sequence.variable, bound)
        if name := formulas.recursion_behind(self.scope, form):
            return self._recursion(name, bound).generating.at(whole(self.value(form.argument, bound)))
        raise Undecidable("it is not rational")

    def _sample(self, form: f.Signal, bound: Bound) -> Residue:
        name, index = form.name, small(whole(self.value(form.argument, bound)))
        if formulas.is_recursive(self.scope, form):
            return self._recursion(name, bound)[index], 1
        if index >= 0 and (own := formulas.of_sequence(self.scope, name)):
            return self._defined(own.body, {**bound, own.variable: (index, 1)})
        if transform := formulas.transform_of(self.scope, name, "z", self.scope.index):
            return coefficient(self.beside(transform, "z", None, bound), index), 1
        raise Undecidable("it is not rational")

    def _recursion(self, name: str, bound: Bound) -> Recursion:
        if not bound.keys() <= {self.scope.index, "z"}:
            raise Undecidable("a parameter of the recursion may be bound")
        if name not in self.scope.recursions:
            self.scope.recursions[name] = Recursion(Point(self.scope), name)
        return self.scope.recursions[name]

    def transform(self, body: Form, time: str, bound: Bound) -> Residue:
        def constant(form: Form) -> int:
            if type(form) is not f.Number and not self.scope.free(form).isdisjoint(times):
                raise Undecidable("it is no sum of modes")
            return whole(self._defined(form, bound))

        times = {time, "t", *INDICES} - (self.scope.parameters - {time})
        if time in self.scope.names or time in self.scope.parameters:
            raise Undecidable("time has a value")
        x = whole(self.value(f.Name("s" if time == "t" else "z"), bound))
        if time == self.scope.index and type(body) is f.Signal and formulas.is_recursive(self.scope, body):
            horizon = self._recursion(body.name, bound).order
            return Generating(lambda n: self._sample(body, {**bound, time: (n, 1)})[0], horizon).at(x)
        self.transcendental = True
        return Signals(time, constant).transform(body, x), 1

    def _name(self, form: f.Name, bound: Bound) -> Residue:
        name = form.name
        if name in bound:
            return bound[name]
        if name in self.scope.names:
            return self._defined(self.scope.names[name], bound)
        if name in self.scope.functions or name == "I":
            raise Undecidable("it is no plain symbol")
        self.symbols.add(name)
        return drawn(name), 1

    def _defined(self, body: Form, bound: Bound) -> Residue:
        if self.spent > _MOST_FORMS:
            raise Undecidable("the work is over the limit")
        return self.value(body, bound)


_EVALUATORS: dict[type, Callable[[Point, Any, Bound], Residue]] = {
    f.Number: Point._number,
    f.Name: Point._name,
    f.Sum: Point._sum,
    f.Product: Point._product,
    f.Quotient: Point._quotient,
    f.Neg: Point._negative,
    f.Power: Point._power,
    f.Signal: Point._signal,
    f.Group: lambda point, form, bound: point.value(form.inner, bound),
}
