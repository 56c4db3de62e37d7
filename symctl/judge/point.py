"""The value of a written form at one point, in high precision."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping
from decimal import Decimal
from functools import lru_cache, partial
from random import Random
from typing import Any, TypeAlias

from symctl.judge import calculus, effort, functions, signals, transforms
from symctl.judge.arithmetic import BITS_PER_DIGIT, Arithmetic, Compound, Value, spread
from symctl.judge.grid import Grid
from symctl.judge.scope import Scope
from symctl.judge.verdicts import BY_ZERO, Undecidable, Undefined
from symctl.notation import forms as f
from symctl.notation.forms import Form
from symctl.notation.vocabulary import VARIABLES

Bound: TypeAlias = Mapping[str, Value]

DIGITS = 50
BRANCH = "±"  # bound to +1 or −1
_BUDGET = 400_000  # forms evaluated for one value, which bounds nested sums and integrals
_INSTALMENT = 16  # forms, whose effort is paid at once
_DEPTH = 40  # of definitions within definitions
_NOTHING: Bound = {}


class Point:
    """Values for all parameters: those in `values`, and for the others a draw fixed by the name and the seed.

    `nudges` adds an amount to single numbers, which it knows by their `id`.
    """

    def __init__(
        self,
        scope: Scope,
        values: Mapping[str, Any] | None = None,
        *,
        seed: int = 0,
        digits: int = DIGITS,
        nudges: Mapping[int, Any] | None = None,
    ) -> None:
        self.scope, self.seed, self.nudges = scope, seed, nudges or {}
        self.arithmetic = Arithmetic(digits)
        self.mp = self.arithmetic.mp
        self.values = {name: self.mp.convert(value) for name, value in (values or {}).items()}
        self.spread = 0.0  # the most bits by which a term lay below its sum
        self.fitted = False  # whether a generating function was fitted, which loses digits
        self.switches: list[Value] | None = None
        self.enclosing: tuple[str, Value] | None = None  # the variable and upper end of an integral under way
        self._memory: dict[Hashable, Any] = {}
        self._evaluated: dict[
            Hashable, tuple[Form, Value, float]
        ] = {}  # a chain's members have two links each
        self._forms: dict[int, Form] = {}  # kept alive, so that their ids stay theirs
        self._depth = self._spent = self._start = 0

    def evaluate(self, form: Form, bound: Bound = _NOTHING) -> Value:
        """The form's value. Raises `Undecidable`, or `Undefined` if it has none here."""
        key = (id(form), *_key(bound, bound))
        if key in self._evaluated and self.switches is None:
            _, value, spread = self._evaluated[key]
            self.spread = max(self.spread, spread)
            return value
        outer, self.spread, self._start = self.spread, 0, self._spent
        try:
            value = self.value(form, {name: self.number(x) for name, x in bound.items()})
            self._evaluated[key] = form, value, self.spread
            return value
        except (ZeroDivisionError, OverflowError) as error:
            raise Undefined(BY_ZERO) from error
        except RecursionError as error:
            raise Undecidable("its nesting is over the limit") from error
        finally:
            self.spread = max(self.spread, outer)

    def number(self, value: Any) -> Value:
        return value if isinstance(value, (self.mp.mpf, Compound)) else self.mp.convert(value)

    def value(self, form: Form, bound: Bound) -> Value:
        self._spent += 1
        if not self._spent % _INSTALMENT:
            effort.spend(_INSTALMENT)
            if self._spent - self._start > _BUDGET:
                raise Undecidable("the work is over the limit")
        return _EVALUATORS.get(type(form), _valueless)(self, form, bound)

    def draw(self, name: str, low: float = 0.25, high: float = 1.75) -> Value:
        return _converted(_uniform(name, self.seed) * (high - low) + low, self.arithmetic.digits)

    def variable(self, name: str, bound: Bound) -> Value:
        if name in bound:
            return bound[name]
        if name in self.scope.names:
            definition = self.scope.names[name]
            return self.remember("name", definition, bound, lambda: self.value(definition, bound))
        if name in self.scope.functions:
            return signals.signal(self, f.Signal(name, f.Name(self.scope.functions[name])), bound)
        if name == "I" and name not in self.scope.parameters and name not in self.values:
            return self.arithmetic.one
        if name not in self.values:
            whole = name in self.scope.integers or name == self.scope.index
            low, high = (1, 6) if whole else (1.3, 2.9) if name == "z" else (0.25, 1.75)
            self.values[name] = (
                self.mp.floor(self.draw(name, low, high)) if whole else self.draw(name, low, high)
            )
        return self.values[name]

    def remember(
        self, what: Hashable, form: Form | None, bound: Bound, compute: Callable[[], Any], *without: str
    ) -> Any:
        """Compute something of a form once for all values of the variables that it does not depend on."""
        key: tuple[Hashable, ...] = (what, id(form))
        varies = False
        if bound:
            free = self.scope.free(form) if form else frozenset()
            relevant = [x for x in bound if (x in free or x not in VARIABLES) and x not in without]
            key, varies = (*key, *_key(bound, relevant)), not without and not free.isdisjoint(bound)
        # While switches are collected, a value must be computed for its steps to be met.
        if key not in self._memory or (varies and self.switches is not None):
            if self._depth > _DEPTH:
                raise Undecidable("a definition refers to itself")
            self._depth += 1
            try:
                self._memory[key] = compute()
            finally:
                self._depth -= 1
            self._forms[id(form)] = form or f.ZERO
        return self._memory[key]

    def note_switch(self, argument: Value) -> None:
        """Take note that the value being computed changes its formula where the argument passes zero."""
        if self.switches is not None and not isinstance(argument, Compound):
            self.switches.append(argument.real)

    def edges(self, function: Callable[[Value], Value], probes: tuple[float, float] = (1, 2)) -> list[Value]:
        """Where a function changes its formula: at steps, impulses and delays. Two values of it tell."""
        outer, seen = self.switches, []
        try:
            for x in probes:
                self.switches = []
                try:
                    function(_converted(x, self.arithmetic.digits))
                except (Undefined, ZeroDivisionError):
                    self.switches = []
                seen.append(self.switches)
        finally:
            self.switches = outer
        total, edges = self.arithmetic.sum, []  # type: ignore[var-annotated]
        for first, second in zip(*seen, strict=False):
            if slope := total([second, -first]):
                edge = total([self.mp.mpf(probes[0]), first * (probes[0] - probes[1]) / slope])
                edges += [] if any(self.arithmetic.is_close(edge, x) for x in edges) else [edge]
        return sorted(edges)


def _key(bound: Bound, names: Iterable[str]) -> list[Hashable]:
    """A real number's parts hash faster than it does."""
    return [(name, getattr(bound[name], "_mpf_", bound[name])) for name in names]


@lru_cache(maxsize=4096)
def _uniform(name: str, seed: int) -> float:
    return Random(f"{name} {seed}").random()


@lru_cache(maxsize=4096)
def _converted(number: str | float, digits: int) -> Value:
    return Arithmetic(digits).mp.mpf(number)


@lru_cache(maxsize=4096)
def _rounded(digits: str, exact: Any, mp: Any) -> tuple[Value, int]:
    """The value that printed digits stand for, and the digits to which it is good."""
    value = mp.mpf(exact.p) / exact.q if exact.is_Rational else mp.convert(exact.evalf(mp.dps + 5))
    unit = mp.mpf(10) ** int(Decimal(digits).as_tuple().exponent)
    if abs(value - mp.mpf(digits)) > 0.5001 * unit:
        raise Undecidable(f"{digits} is not {mp.nstr(value, 15)} rounded")
    return value, min((int(x._prec / BITS_PER_DIGIT) for x in exact.atoms() if x.is_Float), default=mp.dps)


def _value_of_number(point: Point, form: f.Number, _: Bound) -> Value:
    if form.exact is not None:
        value, digits = _rounded(form.digits, form.exact, point.mp)
        point.arithmetic.coarsen(digits)
    else:
        value = _converted(form.digits, point.arithmetic.digits)
    return value + point.nudges[id(form)] if point.nudges and id(form) in point.nudges else value


def _valueless(point: Point, form: Form, _: Bound) -> Value:
    raise Undecidable(f"a {type(form).__name__.lower()} has no value")


def _constant(point: Point, form: f.Constant, _: Bound) -> Value:
    return +getattr(point.mp, "inf" if form.name == "oo" else form.name)


def _sum(point: Point, form: f.Sum, bound: Bound) -> Value:
    terms = [point.value(term, bound) for term in form.terms]
    total = point.arithmetic.sum(terms)
    if not isinstance(total, Compound):
        point.spread = max(point.spread, spread(terms))
    return total


def _product(point: Point, form: f.Product, bound: Bound) -> Value:
    values, undefined = [], None
    for factor in form.factors:
        try:
            value = point.value(factor, bound)
        except (Undefined, ZeroDivisionError) as error:
            undefined = error
            continue
        if undefined and isinstance(factor, f.Signal) and not isinstance(value, Compound) and not value:
            return value  # a step switches off what has no value before it
        values.append(value)
    if undefined:
        raise undefined
    return point.arithmetic.product(values)


def _quotient(point: Point, form: f.Quotient, bound: Bound) -> Value:
    top, bottom = form.numerator, form.denominator
    if (
        type(top) is f.Number
        and type(bottom) is f.Number
        and top.exact is bottom.exact is None
        and not point.nudges
    ):
        return _fraction(top.digits, bottom.digits, point.arithmetic.digits)
    return point.value(top, bound) / point.value(bottom, bound)


@lru_cache(maxsize=4096)
def _fraction(top: str, bottom: str, digits: int) -> Value:
    return _converted(top, digits) / _converted(bottom, digits)


def _power(point: Point, form: f.Power, bound: Bound) -> Value:
    exponent = point.value(form.exponent, bound)
    if isinstance(form.base, f.Constant) and form.base == f.E:
        return functions.exp(point.arithmetic, exponent)
    return functions.power(point.arithmetic, point.value(form.base, bound), exponent)


def _call(point: Point, form: f.Call, bound: Bound) -> Value:
    if form.function == "Res":
        return calculus.residue(point, form, bound)
    if form.function not in functions.FUNCTIONS:
        raise Undecidable(f"{form.function}(…) has no value")
    arguments = [point.value(argument, bound) for argument in form.arguments]
    if form.function in ("abs", "sign"):
        point.note_switch(arguments[0])
    function = partial(functions.FUNCTIONS[form.function], point.arithmetic, *arguments)
    if len(arguments) == 1 and (raw := getattr(arguments[0], "_mpf_", None)):
        return point.remember((form.function, raw), None, _NOTHING, function)
    return function()


def _plus_minus(point: Point, form: f.PlusMinus, bound: Bound) -> Value:
    value = point.value(form.operand, bound) * bound.get(BRANCH, 1)
    return -value if form.flipped else value


def _matrix(point: Point, form: f.Matrix, bound: Bound) -> Value:
    return Grid.of_blocks(
        point.arithmetic, [[point.value(entry, bound) for entry in row] for row in form.rows]
    )


_EVALUATORS: dict[type, Callable[[Point, Any, Bound], Value]] = {
    f.Number: _value_of_number,
    f.Name: lambda point, form, bound: point.variable(form.name, bound),
    f.Constant: _constant,
    f.Neg: lambda point, form, bound: -point.value(form.operand, bound),
    f.Group: lambda point, form, bound: point.value(form.inner, bound),
    f.Quotient: _quotient,
    f.PlusMinus: _plus_minus,
    f.Sum: _sum,
    f.Product: _product,
    f.Power: _power,
    f.Call: _call,
    f.Matrix: _matrix,
    f.Signal: signals.signal,
    f.Transform: transforms.transform,
    f.Convolution: calculus.convolution,
    f.Derivative: calculus.derivative,
    f.Bar: calculus.bar,
    f.Limit: calculus.limit,
    f.Summation: calculus.summation,
    f.Integral: calculus.integral,
}
