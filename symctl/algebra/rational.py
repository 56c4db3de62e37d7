"""Rational functions, by polynomial arithmetic alone. Coefficient lists start at the highest power."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import zip_longest

from sympy import Add, Expr, Float, I, Mul, Rational, S, cos, exp, sin

from symctl.algebra import building, univariate
from symctl.algebra.cancelling import lowest_terms
from symctl.algebra.numbers import NOISE, is_infinite, numeric, to_mp
from symctl.algebra.rings import Factors, Polynomial, Ring
from symctl.errors import SymctlError


@lru_cache(maxsize=4096)
def tidy(value: Expr) -> Expr:
    """One fraction in lowest terms: the numerator multiplied out, the denominator left in its factors."""
    if value.is_Matrix:
        return value.applyfunc(tidy)
    if value.is_Atom:
        return value
    if (x := univariate.only_symbol(value)) and (plain := univariate.product_of(value, x)):
        top, bottom = univariate.lowest_terms(plain)
        return building.multiply(
            polynomial(top, x), *(building.power(polynomial(factor, x), n) for factor, n in bottom)
        )
    ring = Ring(value)
    return _quotient(ring, *lowest_terms(ring, *ring.fraction(ring.value)))


def _quotient(ring: Ring, top: Polynomial, bottom: Factors) -> Expr:
    below = []
    for factor, n in bottom.items():
        if not ring.inexact:
            scale, factor = factor.clear_denoms()
            top *= scale**n
        below.append(building.power(ring.expr(factor), -n))
    return building.multiply(ring.expr(top), *below)


def above_below(value: Expr) -> tuple[Expr, Expr]:
    """What stands above and below the line of a product. e^(−aT) stays where it is."""
    factors = Mul.make_args(value)
    below = [x for x in factors if x.is_Pow and x.exp.is_Rational and x.exp.p < 0]
    return (
        (Mul(*(x for x in factors if x not in below)), Mul(*(x.base**-x.exp for x in below)))
        if below
        else (value, S.One)
    )


def is_zero(value: Expr) -> bool:
    """Whether the value is zero whatever its symbols are."""
    if value.is_Rational:
        return value is S.Zero
    terms = Add.make_args(above_below(tidy(value))[0])
    if len(terms) == 1 or not value.is_number:
        return terms == (S.Zero,)
    # The ring does not know every identity among constants, such as ln 4 = 2 ln 2.
    numbers = [to_mp(term) for term in terms]
    return abs(sum(numbers)) <= max(map(abs, numbers)) * NOISE


def ring_in(value: Expr, x: Expr) -> Ring:
    ring = Ring(value, x)
    if any(unknown.has(x) for unknown in ring.unknowns[1:]):
        raise SymctlError(f"the expression is not a rational function of {x}")
    return ring


def fraction(value: Expr, x: Expr, *, monic: bool = False) -> tuple[list[Expr], list[Expr]]:
    """The coefficients above and below the line, in lowest terms; a `monic` denominator starts with 1."""
    above, below = _fraction(value, x)
    if monic and below[0] is not S.One:
        return [tidy(c / below[0]) for c in above], [tidy(c / below[0]) for c in below]
    return list(above), list(below)


@lru_cache(maxsize=512)
def _fraction(value: Expr, x: Expr) -> tuple[tuple[Expr, ...], ...]:
    if plain := univariate.product_of(value, x):
        return univariate.fraction(plain)
    ring = ring_in(value, x)
    top, factors = lowest_terms(ring, *ring.fraction(ring.value))
    return tuple(tuple(map(ring.expr, ring.by_powers(part))) for part in (top, ring.product(factors)))


def coefficients(polynomial: Expr, x: Expr) -> list[Expr]:
    top, bottom = fraction(polynomial, x, monic=True)
    if len(bottom) > 1:
        raise SymctlError(f"the expression is not a polynomial in {x}")
    return top


def polynomial(coefficients: Sequence[Expr], x: Expr) -> Expr:
    terms = [(c, n) for n, c in enumerate(reversed(coefficients)) if c is not S.Zero]
    return building.add(*[building.multiply(c, building.power(x, n)) if n else c for c, n in terms])


def numerator_denominator(value: Expr, x: Expr, *, monic: bool = False) -> tuple[Expr, Expr]:
    top, bottom = fraction(value, x, monic=monic)
    return polynomial(top, x), polynomial(bottom, x)


def collected(value: Expr, x: Expr) -> Expr:
    """One polynomial over another, in lowest terms, and with whole numbers if they are exact."""
    top, bottom = fraction(value, x)
    numbers = [term.as_coeff_Mul()[0] for c in (*top, *bottom) for term in Add.make_args(c)]
    if all(number.is_Rational for number in numbers):
        scale = math.lcm(*(number.q for number in numbers))
        top, bottom = ([c * scale for c in part] for part in (top, bottom))
    return building.quotient(polynomial(top, x), polynomial(bottom, x))


def relative_degree(value: Expr, x: Expr) -> int:
    """Poles less zeros; negative if the function is improper."""
    top, bottom = fraction(value, x)
    return len(bottom) - len(top)


def at(value: Expr, x: Expr, point: Expr) -> Expr:
    """The limit of a rational function at a point or at infinity; `zoo` at a pole."""
    top, bottom = fraction(value, x)
    if is_infinite(point):
        excess = len(top) - len(bottom)
        return S.Zero if excess < 0 else S.ComplexInfinity if excess else tidy(top[0] / bottom[0])
    while is_zero(below := evaluate(bottom, point)):
        if not is_zero(evaluate(top, point)):
            return S.ComplexInfinity
        top, bottom = (divide(part, [S.One, -point])[0] or [S.Zero] for part in (top, bottom))
    return tidy(evaluate(top, point) / below)


def evaluate(coefficients: Sequence[Expr], point: Expr) -> Expr:
    if point.is_Rational and all(c.is_Rational for c in coefficients):
        top, bottom = 0, 1
        for c in coefficients:
            top, bottom = top * point.p * c.q + c.p * bottom * point.q, bottom * point.q * c.q
        return Rational(top, bottom)
    if not point.is_Number:
        return tidy(polynomial(coefficients, point))
    return total([c * point**n for n, c in enumerate(reversed(coefficients))])


def total(terms: Sequence[Expr]) -> Expr:
    """A tidy sum, in which inexact numbers that cancel leave no noise."""
    if all(term.is_Rational for term in terms):
        below = math.lcm(*(term.q for term in terms))
        return Rational(sum(term.p * (below // term.q) for term in terms), below)
    result = building.add(*terms)
    if not result.has(Float):
        return tidy(result)
    largest: dict[Expr, Expr] = {}
    for number, rest in (part.as_coeff_Mul() for term in terms for part in Add.make_args(term)):
        largest[rest] = max(largest.get(rest, 0), abs(to_mp(number)))
    parts = (part.as_coeff_Mul() for part in Add.make_args(result))
    result = Add(*(c * rest for c, rest in parts if abs(to_mp(c)) >= largest.get(rest, 0) * NOISE))
    return numeric(result) if result.is_Float else tidy(result)


def _dot(pairs: Sequence[tuple[Expr, Expr]]) -> Expr:
    top, bottom = 0, 1
    for a, b in pairs:
        if not (a.is_Rational and b.is_Rational):
            return total([building.multiply(a, b) for a, b in pairs])
        common = math.lcm(bottom, below := a.q * b.q)
        top, bottom = top * (common // bottom) + a.p * b.p * (common // below), common
    return Rational(top, bottom)


def trimmed(coefficients: Sequence[Expr]) -> list[Expr]:
    """Without leading zeros."""
    return list(coefficients[next((n for n, c in enumerate(coefficients) if c != 0), -1) :]) or [S.Zero]


def add(polynomials: Iterable[Sequence[Expr]]) -> list[Expr]:
    columns = zip_longest(*(reversed(p) for p in polynomials), fillvalue=S.Zero)
    return trimmed([total(column) for column in columns][::-1])


def multiply(left: Sequence[Expr], right: Sequence[Expr]) -> list[Expr]:
    return [
        _dot([(a, right[n - i]) for i, a in enumerate(left) if 0 <= n - i < len(right)])
        for n in range(len(left) + len(right) - 1)
    ]


def divide(top: Sequence[Expr], bottom: Sequence[Expr]) -> tuple[list[Expr], list[Expr]]:
    """The quotient, and a remainder one term shorter than the divisor."""
    rest = [S.Zero] * (len(bottom) - 1 - len(top)) + list(top)
    whole = []
    while len(rest) >= len(bottom):
        whole.append(tidy(rest.pop(0) if bottom[0] is S.One else rest.pop(0) / bottom[0]))
        if (factor := -whole[-1]) is not S.Zero:
            pairs = zip(rest, bottom[1:], strict=False)
            rest[: len(bottom) - 1] = [_dot([(a, S.One), (factor, b)]) for a, b in pairs]
    return whole, rest


def derivative(coefficients: Sequence[Expr]) -> list[Expr]:
    degree = len(coefficients) - 1
    return [c * (degree - n) for n, c in enumerate(coefficients[:-1])] or [S.Zero]


def slope(value: Expr, x: Expr) -> Expr:
    """The derivative, which is read off a linear term, since SymPy's is slow to start."""
    slopes = []
    for term in Add.make_args(value):
        others = [factor for factor in Mul.make_args(term) if factor != x]
        if term.has(x):
            slopes.append(term.diff(x) if any(factor.has(x) for factor in others) else Mul(*others))
    return Add(*slopes)


def samples(value: Expr, x: Expr, count: int) -> list[Expr]:
    """The coefficients of x⁰, x⁻¹, … in a proper function's expansion."""
    top, bottom = fraction(value, x)
    padded = [S.Zero] * (len(bottom) - len(top)) + top + [S.Zero] * (count - 1)
    return divide(padded, bottom)[0][:count]


def real_imaginary(value: Expr) -> tuple[Expr, Expr]:
    """The two parts, with every symbol taken as real."""
    if value.is_Rational:
        return value, S.Zero
    value = value.replace(lambda x: x.is_Function and x.has(I), _euler)
    ring = Ring(value, I)
    top, factors = ring.fraction(ring.value)
    below = Counter[Polynomial]()
    for factor, times in factors.items():
        if factor.degree(0):
            partner = ring.ring.from_dict({powers: -c if powers[0] else c for powers, c in factor.items()})
            constant, norm = ring.split(ring.times(factor, partner))
            top = ring.times(top, ring.raised(partner.quo_ground(constant), times))
            below += Counter({x: n * times for x, n in norm.items()})
        else:
            below[factor] += times
    parts = [ring.ring.zero, *ring.by_powers(top)][:-3:-1]
    real, imaginary = (_quotient(ring, *lowest_terms(ring, part, below)) for part in parts)
    return real, imaginary


def _euler(function: Expr) -> Expr:
    if function.func is not exp:
        return numeric(function)
    decay, turn = real_imaginary(function.args[0])
    return exp(decay) * (cos(turn) + I * sin(turn))
