"""Numbers that cannot be exact are held to many digits, so that rounding happens only in print."""

import math
from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import Any

from mpmath import MPContext
from sympy import Expr, Float, Function, I, Mul, Rational, S, acos, asin, cos, log, sin

from symctl.errors import SymctlError

DIGITS = 80
mp = MPContext()
mp.dps = DIGITS
NOISE = mp.mpf(10) ** (20 - DIGITS)  # relative to the terms from which a number came

_SHORT = 10**6
_LOST = 6  # bits
_FUNCTIONS = {"Pow": mp.power, "Abs": abs, "Heaviside": lambda x, *_: int(x >= 0), "Max": max, "Min": min}


def is_infinite(value: Expr) -> bool:
    """SymPy's own test reasons at length about a sum or a product."""
    return value.has(S.Infinity, S.NegativeInfinity, S.ComplexInfinity) and bool(value.is_infinite)


@lru_cache(maxsize=4096)
def to_mp(value: Expr) -> Any:
    """A constant as an mpmath number."""
    if value.is_Rational:
        return mp.mpf(value.p) / value.q
    if value.is_Float:
        return mp.make_mpf(value._mpf_)
    if value is I:
        return mp.j
    if value.is_Pow and value.exp is S.Half and value.base.is_Integer:
        return mp.sqrt(value.base.p)
    if value.is_Mul and all(x.is_Rational or x is I or x.is_Pow for x in value.args):
        product = mp.fprod(map(to_mp, value.args))
        return product if product.imag else product.real
    if value.is_Add and not value.has(Function, Float) and (not value.has(I) or len(value.args) == 2):
        terms = list(map(to_mp, value.args))
        total = mp.fsum(terms)
        if mp.mag(total) > max(map(mp.mag, terms)) - _LOST:  # beyond, SymPy raises the precision
            return total if total.imag else total.real
    real, imaginary = (mp.convert(part) for part in value.evalf(DIGITS, maxn=4 * DIGITS).as_real_imag())
    return mp.mpc(real, imaginary) if imaginary else real


def with_imaginary_unit(value: Expr) -> Expr:
    """A constant that is not real is known by its j, which SymPy leaves out of asin 2 and √(1 − π)."""
    if value.is_Mul:
        factors = tuple(map(with_imaginary_unit, value.args))
        return value if factors == value.args else Mul(*factors)
    if value.is_Pow and not value.exp.is_Integer and value.is_number and value.base.is_negative:
        angle = S.Pi * value.exp
        return (-value.base) ** value.exp * (cos(angle) + I * sin(angle))
    if isinstance(value, asin | acos) and value.is_number and value.is_extended_real is False:
        return value.rewrite(log)
    return value


def from_mp(number: Any) -> Expr:
    """A part that is only noise is dropped, and one that is a short decimal to all its digits is exact."""
    floor = abs(number) * NOISE
    real, imaginary = (S.Zero if abs(x) <= floor else _snapped(x) for x in (number.real, number.imag))
    return real + imaginary * I


def _snapped(number: Any) -> Expr:
    scaled = number * _SHORT
    if abs(scaled) < _SHORT**3 and abs(scaled - mp.nint(scaled)) < abs(scaled) * NOISE:
        return Rational(int(mp.nint(scaled)), _SHORT)
    return Float(number, DIGITS)


def numeric(value: Expr) -> Expr:
    """The value with every irrational constant in it evaluated."""
    if value.is_Rational or value is I or is_infinite(value):
        return value
    if value.is_number:
        return from_mp(to_mp(value))
    if value.is_Pow and value.exp.is_Rational:
        return numeric(value.base) ** value.exp
    if value.is_Add or value.is_Mul:
        constant, rest = value.as_independent(*value.free_symbols)
        return value.func(numeric(constant), *map(numeric, value.func.make_args(rest)))
    return value.func(*map(numeric, value.args)) if value.args else value


def common_unit(numbers: Iterable[Rational]) -> Rational:
    """The largest number of which all are whole multiples."""
    tops, bottoms = zip(*((x.p, x.q) for x in numbers), strict=True)
    return Rational(math.gcd(*tops) or 1, math.lcm(*bottoms))


def evaluator(value: Expr, x: Expr) -> Callable[[Any], Any]:
    """The value as a function of an mpmath number, built from its tree without generating code."""
    if value == x:
        return mp.convert
    if not value.has(x):
        number = to_mp(value)
        return lambda _: number
    parts = [evaluator(part, x) for part in value.args]
    if value.is_Add or value.is_Mul:
        combine = mp.fsum if value.is_Add else mp.fprod
        return lambda at: combine(part(at) for part in parts)
    function = _FUNCTIONS.get(value.func.__name__) or getattr(mp, value.func.__name__, None)
    if function is None:
        raise SymctlError(f"{value.func.__name__} cannot be evaluated here")
    return lambda at: function(*(part(at) for part in parts))
