"""Rational identities and transforms of modes, tested exactly at a random point modulo a large prime.

Two rational functions that differ agree at such a point with a chance of their degree over the prime.
This can only confirm: what it does not is left to the judge's numbers, which also give the counter-example.
"""

from collections.abc import Mapping

from symctl.judge import effort
from symctl.judge.modes import Signals
from symctl.judge.residues import PRIME, J, Residue, drawn, exp, inverse, number, whole
from symctl.judge.scope import Scope
from symctl.judge.verdicts import Undecidable
from symctl.notation import forms as f
from symctl.notation import trees
from symctl.notation.forms import Form
from symctl.notation.vocabulary import INDICES, transform_name

_ARITHMETIC = {f.Number, f.Name, f.Neg, f.Group, f.Sum, f.Product, f.Quotient, f.Power}
_KNOWN = _ARITHMETIC | {f.Signal, f.Bar, f.Constant, f.Call, f.Transform}
_MOST_FORMS = 2000  # definitions within definitions can double the work at each level


def confirms(left: Form, right: Form, scope: Scope) -> bool:
    """Whether both sides have a value modulo the prime, and it is the same."""
    if not (trees.kinds(left) <= _KNOWN and trees.kinds(right) <= _KNOWN):
        return False
    point = _Point(scope)
    try:
        (a, b), (c, d) = point.transforms(left, right) or (point.value(left, {}), point.value(right, {}))
        effort.spend(point.spent / 8)
    except (Undecidable, RecursionError):
        return False
    return (a * d - b * c) % PRIME == 0


class _Point:
    def __init__(self, scope: Scope) -> None:
        self.scope, self.spent = scope, 0

    def transforms(self, left: Form, right: Form) -> tuple[Residue, Residue] | None:
        """Where the left side is a signal that is known by its transform alone, the transforms of both."""
        if type(left) is not f.Signal or type(left.argument) is not f.Name:
            return None
        scope, name, time = self.scope, left.name, left.argument.name
        x, partner = "s" if time == "t" else "z", transform_name(name)
        is_timed = time == scope.index or (time, left.indexing) == ("t", "(")
        has_own = self._domains(name) or name in scope.recurrences or not self._is_plain(name)
        if not is_timed or has_own or scope.two_sided or not self._is_formula(partner, x):
            return None
        if time in scope.free(scope.signals[partner, x].body) or x in scope.free(right):
            return None
        return self.value(f.Signal(partner, f.Name(x)), {}), self._transform(right, time, {})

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
                return exp(whole(self.value(form.exponent, bound))), 1
            case f.Bar() if form.lower is None:
                return self.value(form.body, {**bound, form.variable: self.value(form.point, bound)})
            case f.Signal(_, _, "("):
                return self._signal(form, bound)
            case f.Constant("j"):
                return J, 1
            case f.Call("cos" | "sin", (angle,)):
                turn = exp(J * whole(self.value(angle, bound)))
                return (turn**2 + 1, 2 * turn) if form.function == "cos" else (turn**2 - 1, 2 * J * turn)
            case f.Transform(kind="L" | "Z", inverse=False):
                time = self.scope.variable_of(form)
                if form.kind == "L" or time in INDICES:
                    return self._transform(form.body, time, bound)
        raise Undecidable("it is not rational")

    def _signal(self, form: f.Signal, bound: Mapping[str, Residue]) -> Residue:
        """A function of s or z, at its own variable or at a number."""
        match form.argument, self._domains(form.name):
            case (f.Name("s" | "z" as x), _) | (f.Number(), ["s" | "z" as x]) if self._is_formula(
                form.name, x
            ):
                variable, body, _ = self.scope.signals[form.name, x]
                return self._defined(body, {**bound, variable: self.value(form.argument, bound)})
        raise Undecidable("it is not rational")

    def _transform(self, body: Form, time: str, bound: Mapping[str, Residue]) -> Residue:
        def constant(form: Form) -> int:
            if type(form) is not f.Number and not self.scope.free(form).isdisjoint(times):
                raise Undecidable("it is no sum of modes")
            return whole(self.value(form, bound))

        times = {time, "t", *INDICES} - (self.scope.parameters - {time})
        if time in self.scope.names or time in self.scope.parameters:
            raise Undecidable("time has a value")
        x = whole(self.value(f.Name("s" if time == "t" else "z"), bound))
        return Signals(time, constant).transform(body, x), 1

    def _name(self, name: str, bound: Mapping[str, Residue]) -> Residue:
        if name in self.scope.names:
            return self._defined(self.scope.names[name], bound)
        if name in self.scope.functions or name == "I":
            raise Undecidable("it is no plain symbol")
        return drawn(name), 1

    def _is_formula(self, name: str, variable: str) -> bool:
        return (name, variable) in self.scope.signals and self._is_plain(name)

    def _is_plain(self, name: str) -> bool:
        return (name, 0) not in self.scope.samples and name not in self.scope.steps

    def _domains(self, name: str) -> list[str]:
        return [domain for other, domain in self.scope.signals if other == name]

    def _defined(self, body: Form, bound: Mapping[str, Residue]) -> Residue:
        if self.spent > _MOST_FORMS:
            raise Undecidable("the work is over the limit")
        return self.value(body, bound)
