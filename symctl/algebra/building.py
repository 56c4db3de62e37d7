"""The sums, products and powers that SymPy would build, without its search for simpler ones.

That search asks each new part whether it may be zero or infinite, which takes longer than the mathematics.
Parts that cannot combine are only sorted here, and all others are left to SymPy.
"""

from collections.abc import Iterable
from functools import cmp_to_key, lru_cache

from sympy import Add, Basic, Expr, Integer, Mul, Pow, Rational, S, cos, exp, sin

_ORDER = cmp_to_key(Basic.compare)


@lru_cache(maxsize=1024)
def add(*terms: Expr) -> Expr:
    top, bottom, others, shapes = 0, 1, [], set()
    for term in _flat(terms, Add):
        if term.is_Rational:
            top, bottom = top * term.q + term.p * bottom, bottom * term.q
            continue
        factors = term.args if term.is_Mul else (term,)
        shape = factors[1:] if factors[0].is_Rational else factors
        if shape in shapes or None in map(_base, shape):
            return Add(*terms)
        shapes.add(shape)
        others.append(term)
    return Add._from_args([Rational(top, bottom)] * bool(top) + sorted(others, key=_ORDER), True)


@lru_cache(maxsize=1024)
def multiply(*factors: Expr) -> Expr:
    top, bottom, others = 1, 1, {}
    for factor in _flat(factors, Mul):
        if factor.is_Rational:
            top, bottom = top * factor.p, bottom * factor.q
        elif (base := _base(factor)) is None or base in others:
            return Mul(*factors)
        else:
            others[base] = factor
    parts = sorted(others.values(), key=_ORDER)
    if top == bottom:
        return Mul._from_args(parts, True)
    if not top or (len(parts) == 1 and parts[0].is_Add):  # the number is multiplied into a sum
        return Mul(*factors)
    return Mul._from_args([Rational(top, bottom), *parts], True)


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
