"""Rational identities, tested exactly at a random point modulo a large prime.

Two rational functions that differ agree at such a point with a chance of their degree over the prime.
This can only confirm: what it does not is left to the judge's numbers, which also give the counter-example.
"""

from collections.abc import Mapping
from decimal import Decimal
from functools import lru_cache
from random import Random

from symctl.judge import effort
from symctl.judge.scope import Scope
from symctl.judge.verdicts import Undecidable
from symctl.notation import forms as f
from symctl.notation import trees
from symctl.notation.forms import Form

Residue = tuple[int, int]  # a numerator and a denominator, which spares the inverses

PRIME = 31415926535897932384626433832795029031  # of no simple shape, as 2¹²⁷ − 1 would confirm 2¹²⁷ = 1
_RATIONAL = {f.Number, f.Name, f.Signal, f.Neg, f.Group, f.Sum, f.Product, f.Quotient, f.Power, f.Bar}
_MOST_FORMS = 2000  # definitions within definitions can double the work at each level


def confirms(left: Form, right: Form, scope: Scope) -> bool:
    """Whether both sides are rational in their symbols, have a value, and are the same."""
    if not (trees.kinds(left) <= _RATIONAL and trees.kinds(right) <= _RATIONAL):
        return False
    point = _Point(scope)
    try:
        (a, b), (c, d) = point.value(left, {}), point.value(right, {})
        effort.spend(point.spent / 8)
    except (Undecidable, RecursionError):
        return False
    return (a * d - b * c) % PRIME == 0


class _Point:
    def __init__(self, scope: Scope) -> None:
        self.scope, self.spent = scope, 0

    def value(self, form: Form, bound: Mapping[str, Residue]) -> Residue:
        self.spent += 1
        match form:
            case f.Number() if form.exact is None and form.digits:
                return _number(form.digits)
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
                    _inverse(self.value(form.denominator, bound)),
                )
                return a * c % PRIME, b * d % PRIME
            case f.Neg():
                a, b = self.value(form.operand, bound)
                return -a, b
            case f.Power(base, f.Number(digits, None)) if digits.isdigit() and len(digits) < 3:
                a, b = self.value(base, bound)
                return pow(a, int(digits), PRIME), pow(b, int(digits), PRIME)
            case f.Power(base, f.Neg(f.Number() as exponent)):
                return _inverse(self.value(f.Power(base, exponent), bound))
            case f.Group():
                return self.value(form.inner, bound)
            case f.Bar() if form.lower is None:
                return self.value(form.body, {**bound, form.variable: self.value(form.point, bound)})
            case f.Signal(name, f.Name("s" | "z" as x), "(") if self._is_formula(name, x):
                variable, body, _ = self.scope.signals[name, x]
                return self._defined(body, {**bound, variable: self.value(form.argument, bound)})
        raise Undecidable("it is not rational")

    def _name(self, name: str, bound: Mapping[str, Residue]) -> Residue:
        if name in self.scope.names:
            return self._defined(self.scope.names[name], bound)
        if name in self.scope.functions or name == "I":
            raise Undecidable("it is no plain symbol")
        return _drawn(name)

    def _is_formula(self, name: str, variable: str) -> bool:
        scope = self.scope
        return (
            (name, variable) in scope.signals and (name, 0) not in scope.samples and name not in scope.steps
        )

    def _defined(self, body: Form, bound: Mapping[str, Residue]) -> Residue:
        if self.spent > _MOST_FORMS:
            raise Undecidable("the work is over the limit")
        return self.value(body, bound)


def _inverse(value: Residue) -> Residue:
    if not value[0]:
        raise Undecidable("it divides by zero")
    return value[1], value[0]


@lru_cache(maxsize=4096)
def _number(digits: str) -> Residue:
    if digits.isdigit() and len(digits) < 30:
        return int(digits), 1
    _, figures, exponent = Decimal(digits).as_tuple()
    return int(Decimal((0, figures, 0))) * pow(10, int(exponent), PRIME) % PRIME, 1


@lru_cache(maxsize=1024)
def _drawn(name: str) -> Residue:
    return Random(name).randrange(PRIME), 1
