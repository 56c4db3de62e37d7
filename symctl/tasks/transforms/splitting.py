"""From a formula in k or t to the table's kinds of term."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import reduce
from typing import NamedTuple

import sympy
from sympy import Add, DiracDelta, Expr, Heaviside, KroneckerDelta, S, ceiling, cos, exp, floor, pi, sin

from symctl import limits
from symctl.algebra import rational
from symctl.algebra.rational import tidy
from symctl.algebra.signs import Signs
from symctl.algebra.symbols import t
from symctl.errors import SymctlError
from symctl.notation import plain
from symctl.notation.numerals import Style
from symctl.notation.values import step
from symctl.notation.writer import Writer
from symctl.tasks.transforms.terms import Term, delayed, merged

_SWITCHES = (Heaviside, DiracDelta, KroneckerDelta, sympy.Abs, sympy.sign)
_MOST_TERMS = 60
_NOTHING_ASSUMED = Signs()


class NotInTable(SymctlError):
    """The signal is no sum of the table's kinds of term."""


class _Gate(NamedTuple):
    """A step at `start`, or the derivative of this `order` of an impulse there."""

    start: Expr = S.Zero
    order: int | None = None


_Pieces = list[tuple[_Gate, Expr]]


def split_terms(value: Expr, time: Expr, signs: Signs = _NOTHING_ASSUMED) -> list[Term]:
    """The terms of a signal from time 0 on. Any `time` but t is an index."""
    terms = []
    for gate, smooth in _pieces(value, time, signs.usual):
        if gate.start.is_number and time != t:
            limits.enforce(gate.start, limits.DEGREE, "the delay")
        if gate.order is None:
            terms += delayed(_modes(smooth.xreplace({time: time + gate.start}), time), gate.start)
        else:
            terms += _sifted(smooth, gate.start, gate.order, time)
    found = merged(terms)
    limits.enforce(len([x for x in found if not x.impulse]), _MOST_TERMS, "the number of terms")
    return sorted(found, key=lambda x: (not x.delay.is_number, x.delay.sort_key(), not x.impulse, _pace(x)))


def _pace(term: Term) -> tuple[bool, bool]:
    return term.frequency != 0, term.rate not in (0, 1)


def _refusal(value: Expr, time: Expr) -> NotInTable:
    return NotInTable(
        f"{plain.text(Writer(Style())(value))} is not in the table, which holds sums and products of "
        f"powers of {time}, exponentials, sinusoids, steps and impulses"
    )


def _line(value: Expr, time: Expr, whole: Expr) -> tuple[Expr, Expr]:
    """The slope and the intercept of the argument of `whole`."""
    slope = tidy(rational.slope(value, time)) if value.is_polynomial(time) else time
    if slope.has(time):
        raise _refusal(whole, time)
    return slope, tidy(value.xreplace({time: S.Zero}))


def _pieces(value: Expr, time: Expr, signs: Signs) -> _Pieces:
    """The value as a sum of gates, each times a formula that holds none."""
    if not any(switch.has(time) for switch in value.atoms(*_SWITCHES)):
        return [(_Gate(), value)]
    if value.is_Add:
        return [piece for term in value.args for piece in _pieces(term, time, signs)]
    if value.is_Mul or (value.is_Pow and value.exp.is_Integer and value.exp > 0):
        factors = value.args if value.is_Mul else [value.base] * int(value.exp)
        return reduce(lambda a, b: _overlap(a, b, time, signs), (_pieces(x, time, signs) for x in factors))
    if value.func is sympy.sign:
        return _pieces(step(value.args[0]) - step(-value.args[0]), time, signs)
    if value.func in _SWITCHES and value.func is not sympy.Abs:
        return _switch(value, time, signs)
    for size in (x for x in value.atoms(sympy.Abs) if x.has(time)):
        (x,) = size.args
        after, before = (value.xreplace({size: side * x}) for side in (1, -1))
        return _pieces(before + step(x) * after - step(x) * before, time, signs)
    raise _refusal(value, time)


def _switch(value: Expr, time: Expr, signs: Signs) -> _Pieces:
    argument = value.args[0] - value.args[1] if value.func is KroneckerDelta else value.args[0]
    slope, intercept = _line(argument, time, value)
    edge, rising = tidy(-intercept / slope), signs.sign(slope) != -1
    if value.func is Heaviside:
        if time != t:
            edge = (ceiling(edge) if rising else floor(edge) + 1) if edge.is_number else edge + (not rising)
        gate = _Gate(_later(S.Zero, edge, signs))
        return [(gate, S.One)] if rising else [(_Gate(), S.One), (gate, S.NegativeOne)]
    if _later(S.Zero, edge, signs) != edge or (time != t and edge.is_number and not edge.is_Integer):
        return []
    order = int(value.args[1]) if value.func is DiracDelta and value.args[1:] else 0
    return [(_Gate(edge, order), (1 if rising else -1) / slope ** (order + 1) if time == t else S.One)]


def _later(first: Expr, second: Expr, signs: Signs) -> Expr:
    sign = signs.sign(tidy(first - second))
    if sign is None:
        raise SymctlError(f"it is not known which of {first} and {second} is later; say so with assume")
    return first if sign > 0 else second


def _overlap(left: _Pieces, right: _Pieces, time: Expr, signs: Signs) -> _Pieces:
    sums: dict[_Gate, list[Expr]] = {}
    for first, a in left:
        for second, b in right:
            if gate := _both(first, second, time, signs):
                sums.setdefault(gate, []).append(a * b)
    return [(gate, Add(*parts)) for gate, parts in sums.items()]


def _both(first: _Gate, second: _Gate, time: Expr, signs: Signs) -> _Gate | None:
    impulses = [gate for gate in (first, second) if gate.order is not None]
    if len(impulses) == 2 and time == t:
        raise SymctlError("a product of two impulses has no meaning")
    start = _later(first.start, second.start, signs)
    if any(gate.start != start for gate in impulses):
        return None
    return impulses[0] if impulses else _Gate(start)


def _sifted(smooth: Expr, start: Expr, order: int, time: Expr) -> Iterator[Term]:
    """An impulse takes the value of what multiplies it, and its derivatives take the slopes too."""
    for n in range(order + 1):
        weight = smooth.diff(time, n).xreplace({time: start}) * (-1) ** n * math.comb(order, n)
        if weight.has(S.NaN, S.ComplexInfinity):
            raise SymctlError(f"the signal has no value at {time} = {start}")
        yield Term(weight, power=order - n, delay=start, impulse=True)


def _modes(value: Expr, time: Expr) -> list[Term]:
    one = Term(S.One, S.Zero if time == t else S.One)
    if not value.has(time):
        return [replace(one, coefficient=value)]
    if value == time:
        return [replace(one, power=1)]
    if value.is_Add:
        return merged(term for part in value.args for term in _modes(part, time))
    if value.is_Mul or (value.is_Pow and value.exp.is_Integer and value.exp > 0):
        factors = value.args if value.is_Mul else [value.base] * int(value.exp)
        return reduce(lambda a, b: _product(a, b, time), (_modes(x, time) for x in factors))
    if value.func in (sin, cos):
        frequency, phase = _line(value.args[0], time, value)
        weights = (sin(phase), cos(phase)) if value.func is sin else (cos(phase), -sin(phase))
        waves = (Term(c, one.rate, 0, frequency, bool(n)) for n, c in enumerate(weights))
        return merged(folded(wave, time) for wave in waves)
    if value.func in (sympy.sinh, sympy.cosh):
        return _modes(value.rewrite(exp), time)
    if value.func is sympy.binomial and value.args[1].is_Integer:
        return _modes(sympy.expand_func(value), time)
    return [_exponential(value, time)]


def _exponential(value: Expr, time: Expr) -> Term:
    base, exponent = value.args if value.is_Pow else value.as_base_exp()
    if base.is_Pow and base.has(time):
        base, exponent = base.base, base.exp * exponent
    if base.has(time) or base == 0:
        raise _refusal(value, time)
    slope, intercept = _line(exponent, time, value)
    return Term(base**intercept, slope * sympy.log(base) if time == t else base**slope)


def _product(left: list[Term], right: list[Term], time: Expr) -> list[Term]:
    terms = []
    for a in left:
        for b in right:
            rate = a.rate + b.rate if time == t else sympy.powsimp(a.rate * b.rate, combine="exp")
            whole = Term(a.coefficient * b.coefficient / 2, rate, a.power + b.power, sine=a.sine != b.sine)
            # A product of two waves is one at the sum of their frequencies and one at the difference.
            for side, negated in ((1, a.sine and b.sine), (-1, b.sine and not a.sine)):
                wave = replace(whole, frequency=a.frequency + side * b.frequency)
                terms.append(folded(wave.times(S.NegativeOne) if negated else wave, time))
    found = merged(terms)
    limits.enforce(len(found), _MOST_TERMS, "the number of terms")
    limits.enforce(max((term.power for term in found), default=0), _MOST_TERMS // 2, f"the power of {time}")
    return found


def folded(term: Term, time: Expr) -> Term:
    """The same term with a positive frequency, and in discrete time with one below π."""
    frequency = tidy(term.frequency)
    if time != t and (turns := frequency / pi).is_Rational:
        if turns % 2 == 1:
            return replace(term, rate=-term.rate, frequency=S.Zero)
        frequency = ((turns + 1) % 2 - 1) * pi
    if frequency.could_extract_minus_sign():
        return replace(term, frequency=-frequency).times(S.NegativeOne ** int(term.sine))
    return replace(term, frequency=frequency)
