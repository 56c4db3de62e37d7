"""Python's, NumPy's and SymPy's numbers and arrays, and text, as exact SymPy values."""

import math
import numbers
from typing import Any

from sympy import Basic, Expr, Float, Function, I, ImmutableMatrix, Integer, Pow, Rational, S, Symbol

from symctl import limits
from symctl.algebra.numbers import with_imaginary_unit
from symctl.errors import SymctlError
from symctl.notation import values
from symctl.notation.reader import read
from symctl.notation.vocabulary import Context

_DOUBLE_BITS = 64


def exact(given: Any) -> Expr:
    """A float is the decimal that it prints as. Symbols lose their assumptions, and are known by name."""
    if isinstance(given, str):
        return values.value(read(given, Context(closed=True)), source=given)
    if getattr(given, "is_Matrix", False):
        return matrix(given.tolist())
    if isinstance(given, Expr):
        return _plain(given)
    if isinstance(given, numbers.Number) and not isinstance(given, bool):
        return _number(given)
    if hasattr(given, "tolist"):
        return exact(given.tolist())
    if isinstance(given, list | tuple):
        return matrix(given)
    kind = "an equation or a set" if isinstance(given, Basic) else f"a {type(given).__name__}"
    raise SymctlError(f"expected a number or a formula, not {'nothing' if given is None else kind}")


def _number(given: Any) -> Expr:
    if isinstance(given, numbers.Rational):
        size = max(abs(int(given.numerator)), int(given.denominator))
        limits.enforce(math.log10(size), limits.DIGITS, "the number of digits")
        return Rational(Integer(given.numerator), Integer(given.denominator))
    if given.imag:
        return _number(given.real) + I * _number(given.imag)
    number = float(given.real)
    if math.isnan(number):
        raise SymctlError("NaN is not a number")
    return (
        values.rational(repr(number)) if math.isfinite(number) else S.Infinity * int(math.copysign(1, number))
    )


def _plain(value: Expr) -> Expr:
    if value.has(S.NaN, S.ComplexInfinity):
        raise SymctlError("the expression has no value: it divides by zero")
    floats = {x: _number(float(x)) for x in value.atoms(Float) if x._prec <= _DOUBLE_BITS}
    names = {x: x.name.replace("\\", "").replace("{", "").replace("}", "") for x in value.atoms(Symbol)}
    for name in names.values():
        if not (name.replace("_", "").isalnum() and name.isascii() and name[0].isalpha()):
            raise SymctlError(f"the symbol {name!r} needs a name of Latin letters, digits and underscores")
    symbols = {x: Symbol("lambda" if name == "lamda" else name) for x, name in names.items()}
    value = values.within_limits(value.xreplace(floats | symbols))
    return value.xreplace({x: with_imaginary_unit(x) for x in value.atoms(Pow, Function)})


def matrix(given: Any) -> ImmutableMatrix:
    """A number is a 1 × 1 matrix, and a flat list a row."""
    if not isinstance(given, list | tuple):
        value = exact(given)
        return value if value.is_Matrix else ImmutableMatrix([[value]])
    rows = [row.tolist() if hasattr(row, "tolist") else row for row in given]
    rows = rows if any(isinstance(row, list | tuple) for row in rows) else [rows]
    if not all(isinstance(row, list | tuple) and len(row) == len(rows[0]) for row in rows):
        raise SymctlError("the rows of a matrix differ in length")
    if len(rows) > 1:
        limits.enforce(max(len(rows), len(rows[0])), limits.MATRIX_SIDE, "the matrix's size")
    entries = [exact(entry) for row in rows for entry in row]
    if any(entry.is_Matrix for entry in entries):
        raise SymctlError("a matrix stands where a number must")
    return ImmutableMatrix(len(rows), len(rows[0]), entries)


def period(given: Any) -> Expr:
    value = exact(given)
    if value.is_Matrix or (value.is_number and not (value.is_positive and value.is_finite)):
        raise SymctlError(f"the sampling period must be a positive number or a name, not {value}")
    if value.could_extract_minus_sign() or {x.name for x in value.free_symbols} & {"s", "z", "t", "k"}:
        raise SymctlError(f"the sampling period must be a positive constant, not {value}")
    return value


def floats(entries: Any) -> list[float]:
    """For libraries that hold only numbers."""
    if symbols := sorted({x.name for entry in entries for x in entry.free_symbols}):
        raise SymctlError(f"a numeric system needs values for {', '.join(symbols)}")
    return [float(entry) for entry in entries]
