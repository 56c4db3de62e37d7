"""Expressions as fractions of polynomials, with e^(−aT), cos ωT and the like as further unknowns."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable
from functools import lru_cache, reduce
from typing import Any, TypeAlias

from sympy import QQ, Dummy, Expr, I, Rational, RealField, S, cos, exp, sin
from sympy.polys.rings import PolyRing

from symctl import limits
from symctl.algebra import building
from symctl.algebra.numbers import DIGITS, NOISE, common_unit, numeric
from symctl.errors import SymctlError

Polynomial: TypeAlias = Any  # an element of a SymPy PolyRing
Factors: TypeAlias = Counter[Polynomial]  # monic factors, with their powers

_REALS = RealField(dps=DIGITS)
_HIGHEST_POWER = 2_000  # of one exponential that stands for a family of them


@lru_cache(maxsize=64)
def _ring(count: int, inexact: bool) -> PolyRing:
    return PolyRing([Dummy() for _ in range(count or 1)], _REALS if inexact else QQ)


class Ring:
    """The polynomials in whatever a value is built from. `first` is the leading unknown.

    Unknowns that are in truth related may be taken as independent. That can only hide a cancellation.
    """

    def __init__(self, value: Expr, first: Expr | None = None) -> None:
        self.inexact = any(leaf.is_Float for leaf in _leaves(value))
        self.value = numeric(value) if self.inexact else value
        self._powers: dict[Expr, tuple[Expr, int]] = {}
        leaves = {leaf for leaf in _leaves(self.value) if not (leaf.is_Rational or leaf.is_Float)}
        self._share_exponentials([leaf for leaf in leaves if leaf.func is exp or leaf is S.Exp1])
        self._powers |= {x: (x.base**S.Half, x.exp.p) for x in leaves if _is_square_root(x)}
        unknowns = {self._powers.get(leaf, (leaf,))[0] for leaf in leaves} - {first}
        self.unknowns = ([] if first is None else [first]) + sorted(unknowns, key=Expr.sort_key)
        self.ring = _ring(len(self.unknowns), self.inexact)
        self._generators = dict(zip(self.unknowns, self.ring.gens, strict=False))
        self.squares: dict[int, Polynomial] = {}
        for at, unknown in enumerate(self.unknowns):
            if (square := self._square(unknown)) is not None:
                self.squares[at] = square

    def _share_exponentials(self, exponentials: list[Expr]) -> None:
        """e^(−2aT) is the square of e^(−aT)."""
        families: dict[Expr, dict[Expr, Rational]] = {}
        for leaf in exponentials:
            multiple, rest = leaf.as_base_exp()[1].as_coeff_Mul(rational=True)
            families.setdefault(rest, {})[leaf] = multiple
        for rest, multiples in families.items():
            unit = common_unit(multiples.values()) * (-1 if min(multiples.values()) < 0 else 1)
            if max(abs(multiple / unit) for multiple in multiples.values()) <= _HIGHEST_POWER:
                self._powers |= {leaf: (exp(unit * rest), int(x / unit)) for leaf, x in multiples.items()}

    def _square(self, unknown: Expr) -> Polynomial | None:
        if unknown is I:
            return -self.ring.one
        if unknown.func is sin and cos(*unknown.args) in self._generators:
            return 1 - self._generators[cos(*unknown.args)] ** 2
        if _is_square_root(unknown):
            top, bottom = self.fraction(unknown.base)
            return None if bottom else top
        return None

    def fraction(self, value: Expr) -> tuple[Polynomial, Factors]:
        """A numerator, and the factors of a denominator. Nothing is cancelled."""
        if value.is_Rational or value.is_Float:
            return self.ring.term_new(self.ring.zero_monom, self.ring.domain.from_sympy(value)), Counter()
        if value.is_Add:
            return self._sum([self.fraction(term) for term in value.args])
        if value.is_Mul:
            parts = [self.fraction(factor) for factor in value.args]
            return reduce(self.times, (top for top, _ in parts)), sum((x for _, x in parts), Counter())
        if value.is_Pow and value.exp.is_Integer:
            return self._power(*self.fraction(value.base), int(value.exp))
        unknown, power = self._powers.get(value, (value, 1))
        return self._power(self._generators[unknown], Counter(), power)

    def _sum(self, parts: list[tuple[Polynomial, Factors]]) -> tuple[Polynomial, Factors]:
        total, common = self.ring.zero, Counter[Polynomial]()
        for top, bottom in parts:
            if bottom != common:
                total, top = (
                    self.times(total, self.product(bottom - common)),
                    self.times(top, self.product(common - bottom)),
                )
                common |= bottom
            total = self._chopped(total + top, total) if self.inexact else total + top
        return total, common

    def _chopped(self, total: Polynomial, term: Polynomial) -> Polynomial:
        return self.ring.from_dict({x: c for x, c in total.items() if abs(c) > abs(term.get(x, 0)) * NOISE})

    def _power(self, top: Polynomial, bottom: Factors, power: int) -> tuple[Polynomial, Factors]:
        if power >= 0:
            return self.raised(top, power), Counter({factor: n * power for factor, n in bottom.items()})
        if not top:
            raise SymctlError("the expression divides by zero")
        constant, factors = self.split(top)
        inverse = self.product(bottom).quo_ground(constant)
        return self.raised(inverse, -power), Counter({factor: n * -power for factor, n in factors.items()})

    def split(self, polynomial: Polynomial) -> tuple[Any, Factors]:
        """The leading number, the powers of single unknowns, and the monic rest."""
        lowest = tuple(map(min, zip(*polynomial.keys(), strict=True)))
        factors = Counter({unknown: n for unknown, n in zip(self.ring.gens, lowest, strict=True) if n})
        rest = polynomial.quo_term((lowest, polynomial.LC))
        return polynomial.LC, factors if rest.is_ground else factors + Counter([rest])

    def times(self, left: Polynomial, right: Polynomial) -> Polynomial:
        limits.enforce(len(left) * len(right) / 25, limits.TERMS, "the number of terms")
        product = self.reduced(left * right)
        limits.enforce(len(product), limits.TERMS, "the number of terms")
        if self.inexact and len(left) > 1 < len(right):
            return self._chopped(product, _absolute(left) * _absolute(right))
        return product

    def raised(self, base: Polynomial, power: int) -> Polynomial:
        if len(base) == 1 or power < 2:
            return self.reduced(base**power) if power else self.ring.one
        degrees = math.prod(power * degree + 1 for degree in base.degrees())
        limits.enforce(
            min(degrees, math.comb(len(base) + power - 1, power)), limits.TERMS, "the number of terms"
        )
        half = self.raised(base, power // 2)
        return reduce(self.times, [half, half, base][: 2 + power % 2])

    def product(self, factors: Factors) -> Polynomial:
        return reduce(self.times, (self.raised(x, n) for x, n in factors.items()), self.ring.one)

    def reduced(self, polynomial: Polynomial) -> Polynomial:
        """With j², sin² and the squares of roots replaced."""
        for at, square in self.squares.items():
            if polynomial.degree(at) > 1:
                terms = (
                    (square ** (powers[at] // 2)).mul_term(
                        ((*powers[:at], powers[at] % 2, *powers[at + 1 :]), c)
                    )
                    for powers, c in polynomial.items()
                )
                return self.reduced(sum(terms, self.ring.zero))
        return polynomial

    def expr(self, polynomial: Polynomial) -> Expr:
        number = self.ring.domain.to_sympy
        if polynomial.is_ground and not self.inexact:
            return number(polynomial.LC)
        return building.add(
            *(
                building.multiply(
                    numeric(number(c)) if self.inexact else number(c),
                    *(
                        building.power(unknown, n)
                        for unknown, n in zip(self.unknowns, powers, strict=False)
                        if n
                    ),
                )
                for powers, c in polynomial.items()
            )
        )

    def by_powers(self, polynomial: Polynomial) -> list[Polynomial]:
        """The coefficients of the leading unknown, highest power first."""
        parts: list[dict[Any, Any]] = [{} for _ in range(max(polynomial.degree(0), 0) + 1)]
        for (power, *others), c in polynomial.items():
            parts[-1 - power][(0, *others)] = c
        return [self.ring.from_dict(part) for part in parts]


def _absolute(polynomial: Polynomial) -> Polynomial:
    return polynomial.ring.from_dict({powers: abs(c) for powers, c in polynomial.items()})


def _is_square_root(value: Expr) -> bool:
    return bool(value.is_Pow and value.exp.is_Rational and value.exp.q == 2)


def _leaves(value: Expr) -> Iterable[Expr]:
    stack = [value]
    while stack:
        node = stack.pop()
        if node.is_Add or node.is_Mul:
            stack += node.args
        elif node.is_Pow and node.exp.is_Integer:
            stack.append(node.base)
        else:
            stack += [node.base] if _is_square_root(node) else []
            yield node
