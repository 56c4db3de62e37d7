"""The SymPy value of a form."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache, reduce
from operator import add, mul
from typing import Any

import sympy
from sympy import Expr, ImmutableMatrix, Integer, Rational, S, Symbol

from symctl import limits
from symctl.algebra import building
from symctl.algebra.numbers import with_imaginary_unit
from symctl.errors import Span, SymctlError
from symctl.notation import forms as f
from symctl.notation import plain
from symctl.notation.forms import Form
from symctl.notation.vocabulary import INDICES

_CONSTANTS = {"e": S.Exp1, "j": S.ImaginaryUnit, "pi": S.Pi, "oo": S.Infinity, "degree": S.Pi / 180}
_ALIKE = "sin cos tan cot sinh cosh tanh asin acos atan atan2 exp sqrt arg sign floor factorial binomial"
FUNCTIONS: dict[str, Any] = {
    **{name: getattr(sympy, name) for name in _ALIKE.split()},
    "ln": sympy.log,
    "abs": sympy.Abs,
    "Re": sympy.re,
    "Im": sympy.im,
    "conj": sympy.conjugate,
    "ceil": sympy.ceiling,
    "max": sympy.Max,
    "min": sympy.Min,
}
_DERIVED: dict[str, Callable[[Expr], Expr]] = {
    "log10": lambda x: sympy.log(x, 10),
    "sinc": lambda x: sympy.sinc(S.Pi * x),
}
_HARMLESS_BASES = {S.Exp1, S.Zero, S.One, S.NegativeOne}
_LARGEST_FACTORIAL = 440  # has just under 1,000 digits


def value(
    form: Form,
    known: Mapping[str, Expr] | None = None,
    *,
    source: str | None = None,
    special: Callable[[Form], Expr | None] | None = None,
    found: dict[int, Expr] | None = None,
) -> Expr:
    """Names are plain symbols unless `known`. `special` may give the value of any subform.

    `found` is filled with the value of each subform, by its `id`.
    """
    evaluator = _Evaluator(known or {}, source, special, {} if found is None else found)
    return within_limits(evaluator(form), source, form.span)


def within_limits(result: Expr, source: str | None = None, span: Span | None = None) -> Expr:
    for entry in result if result.is_Matrix else [result]:
        limits.enforce(_degree(entry), limits.DEGREE, "the degree", source, span)
    return result


def rational(digits: str) -> Rational:
    """A decimal is exact."""
    return (
        Integer(int(digits))
        if digits.isdigit() and len(digits) < 99
        else Rational(*Decimal(digits).as_integer_ratio())
    )


def step(argument: Expr) -> Expr:
    return sympy.Heaviside(argument, 1)


@dataclass
class _Evaluator:
    known: Mapping[str, Expr]
    source: str | None
    special: Callable[[Form], Expr | None] | None
    found: dict[int, Expr]

    def __call__(self, form: Form) -> Expr:
        result = self.special(form) if self.special else None
        try:
            result = self._plain(form) if result is None else result
        except SymctlError:
            raise
        except (TypeError, ValueError, AttributeError) as error:  # SymPy's ways to refuse a matrix
            raise self._error(f"{plain.text(form)} has no value: check the shapes in it", form) from error
        if result is S.NaN or result is S.ComplexInfinity or isinstance(result, sympy.AccumBounds):
            raise self._error(f"{plain.text(form)} has no value", form)
        if result.is_Rational:
            self._limit_digits(_digits(result), form)
        self.found[id(form)] = result
        return result

    def _error(self, cause: str, form: Form) -> SymctlError:
        return SymctlError(cause, self.source, form.span)

    def _limit_digits(self, digits: float, form: Form) -> None:
        limits.enforce(digits, limits.DIGITS, "the number of digits", self.source, form.span)

    def _plain(self, form: Form) -> Expr:
        match form:
            case f.Number(digits, exact):
                return rational(digits) if exact is None else exact
            case f.Name(name):
                return self.known[name] if name in self.known else Symbol(name)
            case f.Constant(name):
                return _CONSTANTS[name]
            case f.Group(inner):
                return self(inner)
            case f.Neg(operand):
                inner = self(operand)
                return -inner if inner.is_Matrix else building.negative(inner)
            case f.Sum(parts) | f.Product(parts):
                values = [self(part) for part in parts]
                pairwise, whole = (add, building.add) if isinstance(form, f.Sum) else (mul, building.multiply)
                return reduce(pairwise, values) if any(x.is_Matrix for x in values) else whole(*values)
            case f.Quotient(numerator, denominator):
                top, bottom = self(numerator), self(denominator)
                if not (top.is_Matrix or bottom.is_Matrix or bottom is S.Zero):
                    return building.quotient(top, bottom)
                return top * self._power(bottom, S.NegativeOne, denominator)
            case f.Power(base, exponent):
                return self._power(self(base), self(exponent), form)
            case f.Matrix(rows):
                return ImmutableMatrix([[self._scalar(entry) for entry in row] for row in rows])
            case f.Call(function) if function in FUNCTIONS or function in _DERIVED or function == "transpose":
                return self._call(form)
            case f.Signal(f.STEP | f.IMPULSE) | f.Derivative(f.Signal(f.IMPULSE)):
                return self._singular(form)
        raise self._error(f"{plain.text(form)} cannot stand here: {_why_not(form)}", form)

    def _scalar(self, form: Form) -> Expr:
        result = self(form)
        if result.is_Matrix:
            raise self._error("a matrix stands where a number must", form)
        return result

    def _power(self, base: Expr, exponent: Expr, form: Form) -> Expr:
        if base is S.Zero and exponent.is_negative:
            raise self._error("the expression divides by zero", form)
        if exponent.is_Matrix or (base.is_Matrix and not exponent.is_Integer):
            raise self._error("a matrix can be raised only to a whole power here", form)
        if exponent is not S.NegativeOne and base not in _HARMLESS_BASES:
            largest = max((abs(x.p) // x.q for x in _rationals(exponent)), default=0)
            if not base.is_Rational:
                limits.enforce(largest, limits.DEGREE, "the degree", self.source, form.span)
            self._limit_digits(min(largest, 10**300) * max(map(_digits, _rationals(base)), default=0), form)
        if base.is_Matrix:
            return base**exponent
        return (
            building.power(base, exponent.p) if exponent.is_Integer else with_imaginary_unit(base**exponent)
        )

    def _call(self, form: f.Call) -> Expr:
        if form.function == "transpose":
            return self(form.arguments[0]).T
        arguments = [self._scalar(argument) for argument in form.arguments]
        if form.function in ("factorial", "binomial") and any(x.is_Rational for x in arguments):
            largest = max(abs(x) for x in arguments if x.is_Rational)
            limits.enforce(largest, _LARGEST_FACTORIAL, "a factorial", self.source, form.span)
        return with_imaginary_unit((FUNCTIONS | _DERIVED)[form.function](*arguments))

    def _singular(self, form: Form) -> Expr:
        signal, order = (form.body, form.order) if isinstance(form, f.Derivative) else (form, 0)
        assert isinstance(signal, f.Signal)
        argument = self._scalar(signal.argument)
        if signal.name == f.STEP:
            return step(argument)
        index = next((x for x in argument.free_symbols if x.name in INDICES), None)
        if index is None and signal.indexing == "(":
            return sympy.DiracDelta(argument, order) if order else sympy.DiracDelta(argument)
        if index is not None and not (argument - index).has(index):
            return sympy.KroneckerDelta(index, index - argument)
        return sympy.KroneckerDelta(argument, 0)


def _why_not(form: Form) -> str:
    if isinstance(form, f.Signal):
        return f"{form.name} is not known; for a product, write {form.name}*(…)"
    return (
        "expected a formula, not an equation" if isinstance(form, f.Relation) else "expected a plain formula"
    )


def _rationals(value: Expr) -> list[Rational]:
    return [value] if value.is_Rational else [x for part in value.args for x in _rationals(part)]


def _digits(number: Rational) -> float:
    return math.log10(max(abs(number.p), number.q))


@lru_cache(maxsize=1024)
def _degree(value: Expr) -> int:
    """A bound on the degree above and below the line, in any one symbol."""
    if (total := max(_degrees(value, None))) <= limits.DEGREE:
        return total
    return max(max(_degrees(value, symbol)) for symbol in value.free_symbols)


def _degrees(value: Expr, symbol: Symbol | None) -> tuple[int, int]:
    """In one symbol, or in all together."""
    if value.is_Pow and value.exp.is_Integer:
        above, below = (n * abs(value.exp.p) for n in _degrees(value.base, symbol))
        return (above, below) if value.exp.p > 0 else (below, above)
    if not (value.is_Add or value.is_Mul):
        return int(value.is_Symbol and symbol in (None, value)), 0
    above_all, below_all = zip(*(_degrees(part, symbol) for part in value.args), strict=True)
    combine = max if value.is_Add else sum
    return combine(above_all), combine(below_all)
