"""The sums, products and powers that SymPy would build, without its search for simpler ones.

That search asks each new part whether it may be zero or infinite, which takes longer than the mathematics.
Polynomials, exponentials and waves with rational numbers need none of it. All else is left to SymPy.
"""

import math
from collections.abc import Iterable
from functools import cmp_to_key, lru_cache

from sympy import Add, Basic, Expr, Integer, Mul, Pow, Rational, S, cos, exp, sin

_ORDER = cmp_to_key(Basic.compare)


@lru_cache(maxsize=1024)
def add(*terms: Expr) -> Expr:
    alike: dict[tuple[Expr, ...], list[Expr]] = {}
    for term in _flat(terms, Add):
        factors = Mul.make_args(term)
        shape = factors[1:] if factors[0].is_Rational else factors
        if None in map(_base, shape):
            return Add(*terms)
        alike.setdefault(shape, []).append(term)
    number = _collected(alike.pop((), [S.Zero]), ())
    others = [term for shape, own in alike.items() if (term := _collected(own, shape)) is not S.Zero]
    return Add._from_args([number] * (number is not S.Zero) + sorted(others, key=_ORDER), True)


def _collected(terms: list[Expr], shape: tuple[Expr, ...]) -> Expr:
    if len(terms) == 1:
        return terms[0]
    numbers = [term.as_coeff_Mul()[0] for term in terms]
    bottom = math.lcm(*(x.q for x in numbers))
    number = Rational(sum(x.p * (bottom // x.q) for x in numbers), bottom)
    return multiply(number, *shape) if shape else number


def negative(value: Expr) -> Expr:
    return add(*(-term for term in value.args)) if value.is_Add else -value


def subtract(left: Expr, right: Expr) -> Expr:
    return add(left, negative(right))


@lru_cache(maxsize=1024)
def multiply(*factors: Expr) -> Expr:
    top, bottom, others = 1, 1, dict[Expr, Expr]()
    for factor in _flat(factors, Mul):
        if factor.is_Rational:
            top, bottom = top * factor.p, bottom * factor.q
        elif (base := _base(factor)) is None or (base in others and not base.is_Symbol):
            return Mul(*factors)
        elif base not in others:
            others[base] = factor
        elif exponent := others.pop(base).as_base_exp()[1].p + factor.as_base_exp()[1].p:
            others[base] = power(base, exponent)
    parts = sorted(others.values(), key=_ORDER)
    if top == bottom:
        return Mul._from_args(parts, True)
    number = Rational(top, bottom)
    if len(parts) == 1 and parts[0].is_Add:
        return add(*(multiply(number, term) for term in parts[0].args))
    return Mul._from_args([number, *parts], True) if top else number


@lru_cache(maxsize=1024)
def power(base: Expr, exponent: int) -> Expr:
    if exponent == 1:
        return base
    if base.is_Rational and base.p:
        top, bottom = (base.p, base.q) if exponent > 0 else (base.q, base.p)
        return Rational(top ** abs(exponent), bottom ** abs(exponent))
    if base.is_Pow and base.exp.is_Integer:
        return power(base.base, base.exp.p * exponent)
    if exponent and (base.is_Symbol or base.is_Add) and _base(base) is not None:
        return Pow(base, exponent, evaluate=False)
    return base**exponent


def quotient(top: Expr, bottom: Expr) -> Expr:
    if bottom.is_Mul or bottom.is_Rational or _base(bottom) is not None:
        return multiply(top, *(power(factor, -1) for factor in Mul.make_args(bottom)))
    return top / bottom


def _flat(parts: Iterable[Expr], kind: type[Expr]) -> list[Expr]:
    flat: list[Expr] = []
    for part in parts:
        flat += part.args if type(part) is kind else (Integer(part) if type(part) is int else part,)
    return flat


@lru_cache(maxsize=4096)
def _base(factor: Expr) -> Expr | None:
    """What a factor must share with another to combine with it. None if SymPy has further rules for it."""
    if factor.is_Symbol:
        return factor
    if factor.is_Add:
        parts = [x for x in _flat(factor.args, Mul) if not x.is_Rational]
        return None if None in map(_base, parts) else factor
    if factor.is_Pow:
        base, exponent = factor.args
        if exponent.is_Integer:
            return _base(base) if base.is_Symbol or base.is_Add else None
        return (
            S.One if base.is_Rational and base.p not in (0, 1) and exponent.is_Symbol else None
        )  # 2ᵏ·3ᵏ is 6ᵏ
    if type(factor) in (exp, sin, cos) and not factor.is_number:
        return S.Exp1 if type(factor) is exp else factor
    return None
