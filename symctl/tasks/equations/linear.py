"""Linear equations with constant coefficients, as data."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple

from sympy import Add, Dummy, Expr, S, exp

from symctl import limits
from symctl.algebra import building
from symctl.algebra.rational import is_zero, slope, tidy
from symctl.algebra.symbols import s, t, z
from symctl.engine.steps import Row
from symctl.engine.work import Work
from symctl.errors import SymctlError
from symctl.notation import forms as f
from symctl.notation import plain, trees
from symctl.notation.forms import Form
from symctl.notation.vocabulary import transform_name

Kind = Literal["differential", "difference", "block"]


class Use(NamedTuple):
    """A signal's derivative of this `order` (−1 is its integral) at t − `delay`, or sample k + `order`."""

    signal: str
    order: int = 0
    delay: Expr = S.Zero

    def operator(self, x: Expr) -> Expr:
        """What multiplies the signal's transform, from rest."""
        return x**self.order * exp(-self.delay * s)


@dataclass(frozen=True)
class Equation:
    """Σ coefficient · use = forcing, typed as `form`. In a block equation, coefficients hold s or z."""

    form: f.Relation
    terms: Mapping[Use, Expr]
    forcing: Expr

    def of(self, signal: str | None) -> dict[int, Expr]:
        """One signal's coefficients by their order, from the highest down."""
        own = {use.order: c for use, c in self.terms.items() if use.signal == signal}
        return dict(sorted(own.items(), reverse=True))

    def operators(self, x: Expr) -> dict[str, Expr]:
        """What multiplies each signal's transform."""
        found: dict[str, Expr] = {}
        for use, coefficient in self.terms.items():
            found[use.signal] = found.get(use.signal, S.Zero) + coefficient * use.operator(x)
        return found


@dataclass(frozen=True)
class Equations:
    """As many equations as `unknowns`, the first of which are the `outputs`.

    `others` are inputs that are not asked about. `definitions` are lines such as G = 1/(s + 1), whose
    values are in the coefficients, as those of `let` are.
    """

    kind: Kind
    variable: Expr
    equations: tuple[Equation, ...]
    unknowns: tuple[str, ...]
    inputs: tuple[str, ...]
    outputs: tuple[str, ...]
    others: tuple[str, ...] = ()
    definitions: tuple[f.Relation, ...] = ()

    @property
    def input(self) -> str | None:
        return next(iter(self.inputs), None)

    @property
    def output(self) -> str:
        return self.outputs[0]

    @property
    def signals(self) -> tuple[str, ...]:
        return (*self.unknowns, *self.inputs, *self.others)

    @property
    def is_discrete(self) -> bool:
        return self.variable == z

    def transform(self, signal: str) -> f.Signal:
        """Y(s) for y. If there is a signal Y too, the transform keeps the small letter."""
        keeps = self.kind == "block" or transform_name(signal) in self.signals
        return f.Signal(signal if keeps else transform_name(signal), f.Name(self.variable.name))

    def stated(self, work: Work) -> Row:
        """The equations as they were read, with the values of their symbols after the last."""
        *first, last = forms = [*(equation.form for equation in self.equations), *self.definitions]
        return work.row([*map(work.given, first), work.given(last, conditions=work.settings(*forms))])


class Collector:
    """Finds the coefficient of each use of a signal."""

    def __init__(
        self, work: Work, source: str, kind: Kind, signals: Collection[str], definitions: Mapping[str, Form]
    ) -> None:
        self.work, self.source, self.kind = work, source, kind
        self.signals, self.definitions = signals, definitions
        self.time = work.k if kind == "difference" else t
        self.symbols: dict[Use, Expr] = {}

    def equation(self, form: f.Relation) -> Equation:
        left, right = map(self._value, form.members)
        terms, rest = self._parts(building.subtract(left, right), form)
        return Equation(form, terms, -rest)

    def _value(self, form: Form) -> Expr:
        value = self.work.evaluate(form, self.source, special=self._special)
        if value.is_Matrix:
            raise self._error("equations here are scalar; for matrices, write ss(A, B, C, D)", form)
        return value

    def _error(self, cause: str, form: Form) -> SymctlError:
        return SymctlError(cause, self.source, form.span)

    def _parts(self, value: Expr, form: Form) -> tuple[dict[Use, Expr], Expr]:
        terms = {use: slope(value, x) for use, x in self.symbols.items() if value.has(x)}
        for use, coefficient in terms.items():
            if coefficient.has(Dummy):
                raise self._error(f"the equation is not linear in {use.signal}", form)
            if coefficient.has(self.time):
                raise self._error(f"the coefficient of {use.signal} must be constant, not vary in time", form)
        rest = value.xreplace(dict.fromkeys(self.symbols.values(), S.Zero))
        return {use: tidy(c) for use, c in terms.items() if not is_zero(c)}, rest

    def _symbol(self, use: Use) -> Expr:
        limits.enforce(abs(use.order), limits.DEGREE, "the order")
        return self.symbols.setdefault(use, Dummy(use.signal))

    def _special(self, form: Form) -> Expr | None:
        match form:
            case f.Name(name) if name in self.definitions:
                return self._value(self.definitions[name])
            case f.Name(name) if name in self.signals:
                return self._symbol(Use(name))
            case f.Signal(name) if name in self.signals:
                return self._symbol(Use(name) if self.kind == "block" else self._shifted(form))
            case f.Derivative(body, "t", order) if getattr(body, "name", None) != f.IMPULSE:
                return self._differentiated(body, order, form)
            case f.Integral(body, variable, lower, upper):
                if lower not in (None, f.ZERO, -f.INFINITY) or upper not in (None, f.Name("t")):
                    raise self._error("an integral in an equation must run from 0 to t", form)
                return self._differentiated(trees.rename(body, {variable: "t"}), -1, form)
        return None

    def _shifted(self, form: f.Signal) -> Use:
        shift = tidy(building.subtract(self._value(form.argument), self.time))
        if self.kind == "difference" and shift.is_Integer:
            return Use(form.name, int(shift))
        if self.kind == "differential" and not shift.has(t, Dummy) and self.work.signs.usual.sign(shift) != 1:
            return Use(form.name, delay=-shift)
        wanted = "plus or minus a whole number" if self.kind == "difference" else "or before it by a constant"
        raise self._error(f"in {plain.text(form)}, the signal must be taken at {self.time} {wanted}", form)

    def _differentiated(self, body: Form, order: int, form: Form) -> Expr:
        terms, rest = self._parts(self._value(body), form)
        if rest != 0:
            raise self._error("only signals can be differentiated or integrated in an equation", form)
        return Add(*(c * self._symbol(use._replace(order=use.order + order)) for use, c in terms.items()))
