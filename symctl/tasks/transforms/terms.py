"""Signals as sums of the table's kinds of term, in continuous and in discrete time."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, replace

from sympy import DiracDelta, Expr, Heaviside, KroneckerDelta, S, cos, exp, sin

from symctl.algebra import building
from symctl.algebra.numbers import numeric
from symctl.algebra.rational import is_zero, tidy, total
from symctl.algebra.symbols import t
from symctl.notation.values import step


@dataclass(frozen=True)
class Term:
    """coefficient · τ^power · e^(rate·τ) · cos(frequency·τ), from τ = time − delay = 0 on.

    In discrete time the envelope is rate^τ. A `sine` has sin for cos. An `impulse` is coefficient · δ(τ),
    and in continuous time its `power` counts derivatives.
    """

    coefficient: Expr
    rate: Expr = S.Zero
    power: int = 0
    frequency: Expr = S.Zero
    sine: bool = False
    delay: Expr = S.Zero
    impulse: bool = False

    @property
    def shape(self) -> Term:
        return replace(self, coefficient=S.One)

    def times(self, factor: Expr) -> Term:
        return replace(self, coefficient=self.coefficient * factor)

    def value(self, time: Expr) -> Expr:
        since = time - self.delay if self.delay != 0 else time
        if self.impulse and time != t:
            return self.coefficient * KroneckerDelta(time, self.delay)
        if self.impulse:
            return self.coefficient * (DiracDelta(since, self.power) if self.power else DiracDelta(since))
        factors = [self.coefficient, envelope(self.rate, since, time != t)]
        factors += [building.power(since, self.power)] if self.power else []
        if self.sine or self.frequency != 0:
            # Here too, SymPy would look for multiples of π and of j.
            is_plain = self.frequency.is_Rational and self.frequency.p > 0 and since.is_Symbol
            wave = sin if self.sine else cos
            factors.append(wave(building.multiply(self.frequency, since), evaluate=not is_plain))
        factors += [step(since)] if self.delay != 0 else []
        return building.multiply(*(factor for factor in factors if factor is not S.One))


def envelope(rate: Expr, time: Expr, discrete: bool) -> Expr:
    """(e^(−aT))^k is e^(−akT)."""
    if not discrete:
        # SymPy looks at length for multiples of πj, which a rational rate has none of.
        return (
            S.One
            if rate == 0
            else exp(building.multiply(rate, time), evaluate=not (rate.is_Rational and time == t))
        )
    base, exponent = rate.as_base_exp()
    return exp(exponent * time) if base is S.Exp1 else S.One if rate == 1 else rate**time


def value_of(terms: Iterable[Term], time: Expr) -> Expr:
    return building.add(*(term.value(time) for term in terms))


def merged(terms: Iterable[Term]) -> list[Term]:
    """Like terms added up, in the order of their first appearance, without those that cancel."""
    sums: dict[Term, list[Expr]] = {}
    for term in terms:
        if not (term.sine and term.frequency == 0):
            sums.setdefault(term.shape, []).append(term.coefficient)
    totals = {shape: total(parts) for shape, parts in sums.items()}
    return [replace(shape, coefficient=c) for shape, c in totals.items() if not is_zero(c)]


def grouped(terms: Iterable[Term], key: Callable[[Term], Hashable]) -> list[list[Term]]:
    groups: dict[Hashable, list[Term]] = {}
    for term in terms:
        groups.setdefault(key(term), []).append(term)
    return list(groups.values())


def delayed(terms: Iterable[Term], delay: Expr) -> list[Term]:
    return [replace(term, delay=term.delay + delay) for term in terms]


def sampled(term: Term, period: Expr) -> Term:
    """A term of t without a delay, at t = kT."""
    rate, frequency = exp(tidy(term.rate * period)), tidy(term.frequency * period)
    inexact = term.rate.is_Float or term.frequency.is_Float
    coefficient = term.coefficient * period**term.power
    return replace(
        term, coefficient=coefficient, rate=numeric(rate) if inexact else rate, frequency=frequency
    )


def switched_on(value: Expr) -> Expr:
    """The signal once every step in it has switched."""
    return value.replace(Heaviside, lambda *_: S.One)
