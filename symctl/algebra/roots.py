"""Roots as a person would take them: exact for linear and quadratic factors, numeric beyond."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

from sympy import Expr, Float, I, S, acos, atan2, cos, pi

from symctl.algebra import building
from symctl.algebra.factoring import monic_factors
from symctl.algebra.numbers import from_mp, mp, numeric, to_mp
from symctl.algebra.numeric_roots import numeric_roots
from symctl.algebra.rational import is_zero, polynomial, real_imaginary, tidy, total
from symctl.algebra.signs import Signs
from symctl.errors import SymctlError

_NOTHING_ASSUMED = Signs()


@dataclass(frozen=True)
class Factor:
    """x − root, or the monic quadratic with the roots `real` ± j·`imaginary`, raised to `power`."""

    coefficients: tuple[Expr, ...]
    power: int
    real: Expr
    imaginary: Expr = S.Zero

    @classmethod
    def linear(cls, root: Expr, power: int = 1) -> Factor:
        return cls((S.One, -root), power, root)

    @property
    def is_pair(self) -> bool:
        return len(self.coefficients) == 3

    @cached_property
    def root(self) -> Expr:
        """The root; of a pair, the upper one."""
        return self.real if self.imaginary is S.Zero else self.real + I * self.imaginary

    @property
    def roots(self) -> list[Expr]:
        """The distinct roots."""
        return [self.root, self.real - I * self.imaginary] if self.is_pair else [self.root]

    def polynomial(self, x: Expr) -> Expr:
        return polynomial(self.coefficients, x)


@dataclass(frozen=True)
class Factored:
    """gain · ∏ zeros / ∏ poles, in lowest terms."""

    gain: Expr
    zeros: tuple[Factor, ...]
    poles: tuple[Factor, ...]

    def split(self) -> Factored:
        """With each conjugate pair as two linear factors."""
        zeros, poles = (
            [Factor.linear(r, x.power) for x in part for r in x.roots] for part in (self.zeros, self.poles)
        )
        return Factored(self.gain, tuple(zeros), tuple(poles))


def product(factors: tuple[Factor, ...] | list[Factor], x: Expr) -> Expr:
    return building.multiply(*(building.power(factor.polynomial(x), factor.power) for factor in factors))


def listed(factors: tuple[Factor, ...]) -> list[Expr]:
    """The roots, with repeats."""
    return [root for factor in factors for _ in range(factor.power) for root in factor.roots]


def factorize(value: Expr, x: Expr, signs: Signs = _NOTHING_ASSUMED) -> Factored:
    """Into linear factors and quadratics with complex roots."""
    return Factored(monic_factors(value, x)[0], zeros(value, x, signs), poles(value, x, signs))


def zeros(value: Expr, x: Expr, signs: Signs = _NOTHING_ASSUMED) -> tuple[Factor, ...]:
    return _side(value, x, signs, 1)


def poles(value: Expr, x: Expr, signs: Signs = _NOTHING_ASSUMED) -> tuple[Factor, ...]:
    return _side(value, x, signs, -1)


def roots(value: Expr, x: Expr, signs: Signs = _NOTHING_ASSUMED) -> list[Expr]:
    """The roots of a polynomial, with repeats."""
    return listed(zeros(value, x, signs))


@lru_cache(maxsize=512)
def _side(value: Expr, x: Expr, signs: Signs, side: int) -> tuple[Factor, ...]:
    found: list[Factor] = []
    for coefficients, power in monic_factors(value, x)[1]:
        for factor in _real_factors(coefficients, x, signs) if power * side > 0 else ():
            twin = next((n for n, other in enumerate(found) if _same(other, factor)), None)
            earlier = 0 if twin is None else found.pop(twin).power
            times = factor.power * abs(power) + earlier
            found.append(factor if times == factor.power else replace(factor, power=times))
    return tuple(sorted(found, key=lambda factor: _place(factor, x)) if found[1:] else found)


def _same(a: Factor, b: Factor) -> bool:
    if a.is_pair != b.is_pair or a.coefficients == b.coefficients:
        return a.is_pair == b.is_pair
    pairs = list(zip(a.coefficients, b.coefficients, strict=True))
    inexact = any(c.has(Float) for pair in pairs for c in pair)
    return inexact and all(is_zero(total([numeric(p), -numeric(q)])) for p, q in pairs)


def _place(factor: Factor, x: Expr) -> tuple[object, ...]:
    """The origin and z = 1 come first, then real roots outwards, then pairs."""
    root = factor.root
    special = 0 if root == 0 else 1 if root == 1 and x.name == "z" else 2
    size = abs(complex(to_mp(root))) if root.is_number else 0.0
    return special, factor.is_pair, not root.is_number, size, root.sort_key()


@lru_cache(maxsize=512)
def _real_factors(coefficients: tuple[Expr, ...], x: Expr, signs: Signs) -> list[Factor]:
    if len(coefficients) == 2:
        return [Factor.linear(-coefficients[1])]
    constant = all(c.is_number for c in coefficients)
    imaginary = any(c.has(I) for c in coefficients)
    if len(coefficients) == 3 and not (constant and (imaginary or any(c.has(Float) for c in coefficients))):
        return _quadratic(coefficients, signs)
    if not constant:
        names = ", ".join(sorted({str(symbol) for c in coefficients for symbol in c.free_symbols}))
        raise SymctlError(
            f"a factor of degree {len(coefficients) - 1} in {x} has no roots that can be written down; "
            f"give values for {names} with let"
        )
    found = []
    for root, power in numeric_roots(coefficients):
        number = to_mp(root)
        if imaginary or not number.imag:
            found.append(Factor.linear(root, power))
        elif number.imag > 0:
            quadratic = (S.One, from_mp(-2 * number.real), from_mp(abs(number) ** 2))
            found.append(Factor(quadratic, power, from_mp(number.real), from_mp(number.imag)))
    return found


def _quadratic(coefficients: tuple[Expr, ...], signs: Signs) -> list[Factor]:
    middle = tidy(-coefficients[1] / 2)
    discriminant = tidy(middle**2 - coefficients[2])
    sign = signs.usual.sign(discriminant)
    if sign == 0:
        return [Factor.linear(middle, 2)]
    if sign == -1:
        return [Factor(coefficients, 1, middle, signs.square_root(-discriminant))]
    spread = signs.square_root(discriminant)
    return [Factor.linear(tidy(middle + spread)), Factor.linear(tidy(middle - spread))]


def polar(real: Expr, imaginary: Expr, signs: Signs = _NOTHING_ASSUMED) -> tuple[Expr, Expr]:
    """The modulus, and the angle in (−π, π] where signs are known."""
    modulus = signs.square_root(tidy(real**2 + imaginary**2))
    if modulus == 0:
        return modulus, S.Zero
    cosine, below = tidy(real / modulus), signs.usual.sign(imaginary) == -1
    if cosine.func is cos and is_zero(imaginary - modulus * cos(cosine.args[0] - pi / 2)):
        return modulus, cosine.args[0]
    if not (real.is_number and imaginary.is_number):
        return modulus, atan2(imaginary, real) if signs.usual.sign(imaginary) is None else acos(cosine) * (
            -1
        ) ** below
    angle = mp.atan2(to_mp(imaginary), to_mp(real))
    if (turns := from_mp(angle / mp.pi * 2520)).is_Integer:
        return modulus, turns * pi / 2520
    return numeric(modulus) if cosine.has(Float) else modulus, from_mp(angle) if cosine.has(Float) else acos(
        cosine
    ) * (-1) ** below


def modulus(value: Expr, signs: Signs = _NOTHING_ASSUMED) -> Expr:
    real, imaginary = real_imaginary(value)
    if imaginary != 0:
        return signs.square_root(tidy(real**2 + imaginary**2))
    sign = signs.sign(real)
    return abs(real) if sign is None else sign * real
