"""The mistakes of any algebra."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import product
from typing import Any

from sympy import Add

from symctl.algebra import rational
from symctl.checker import rounding as digits
from symctl.checker.equivalents import value_of
from symctl.checker.mistakes.slips import Mend, Slip, edits, on_either_side
from symctl.judge import sampling
from symctl.judge.grid import Grid
from symctl.notation import forms as f
from symctl.notation import trees
from symctl.notation.forms import Form
from symctl.notation.numerals import Style
from symctl.notation.vocabulary import VARIABLES
from symctl.notation.writer import Writer

_LARGEST_EXPANDED = 120  # nodes
_MOST_NUMBERS = 16


def sign(slip: Slip) -> Iterator[Mend]:
    """One term, entry or exponent, or the whole, has the wrong sign."""

    def flipped(node: Form, parent: Form | None) -> Iterator[Form]:
        signed = isinstance(parent, f.Sum | f.Matrix | f.Relation) or isinstance(node, f.Neg)
        raised = isinstance(parent, f.Power) and node is parent.exponent
        if (
            (signed or raised or parent is None)
            and node != f.ZERO
            and not isinstance(node, f.Relation | f.Dots)
        ):
            yield -node

    return on_either_side(slip, flipped)


def rounding(slip: Slip) -> Iterator[Mend]:
    """The last digit of a decimal is a little off."""
    assert slip.trial
    decimals = [x for x in digits.new_decimals(slip.trial, False) if digits.significant(x) > 1]
    for number, step in product(decimals, (1, -1, 2, -2)):
        yield from _with_number(
            slip, number, _like(number, float(number.digits) + step * digits.unit_of(number))
        )


def factor(slip: Slip) -> Iterator[Mend]:
    """The whole is scaled by something that holds no variable."""
    assert slip.trial
    ratio, variables = _ratio(slip.value(slip.before), slip.value(slip.line)), slip.variables & set(VARIABLES)
    if (simple := _simple(ratio)) and (variables or slip.variables or ratio.real in (2, 0.5, 10, 0.1)):
        yield _scaled(slip, simple)
    for name, power in product(sorted(slip.variables - variables), (1, -1)):
        if simple := _simple(ratio / slip.value(f.Name(name)) ** power):
            yield _scaled(slip, simple * f.Name(name) if power > 0 else f.divide(simple, f.Name(name)))
    if variables:
        constant: Form = f.Group(slip.before) / f.Group(slip.line)
        for name in variables:
            constant = f.Bar(constant, name, f.lift(3) if name in "kn" else f.lift(19) / 7)
        if slip.value(constant) and slip.holds(replace(slip.trial, right=constant * f.Group(slip.line))):
            yield Mend(remark="it is off by a constant factor", proved=True)


def _ratio(right: Any, written: Any) -> Any:
    if isinstance(right, Grid):
        return next(a / b for a, b in zip(right.entries, written.entries, strict=True) if b)
    return right / written


def _scaled(slip: Slip, scale: Form) -> Mend:
    whole = f.Product((scale, f.Group(slip.line) if isinstance(slip.line, f.Sum | f.Neg) else slip.line))
    return Mend(whole, slip.line, whole)


def _simple(number: Any) -> Form | None:
    """The number as a short fraction, if it is about one."""
    if abs(number.imag) > 1e-9 or not 1e-7 < abs(number) < 1e7:
        return None
    size = float(abs(number))
    near = Fraction(max(size, 1 / size)).limit_denominator(12) ** (1 if size > 1 else -1)
    form = f.divide(near.numerator, near.denominator)
    return (form if number.real > 0 else -form) if abs(near - size) < 2e-3 * size else None


def dropped_term(slip: Slip) -> Iterator[Mend]:
    """A term of the line before is missing, as it stands there or once that line is multiplied out."""
    assert slip.trial
    for mend in edits(slip.before, _shortened):
        yield Mend(before=mend.line, remark="a term of the line before is missing")
    if len(slip.trial.nodes) > _LARGEST_EXPANDED:
        return
    right, written = (value_of(side, slip.trial.scope) for side in (slip.before, slip.line))
    top, bottom = rational.above_below(written)
    missing = Add.make_args(rational.tidy(right * bottom - top))
    present = {term.as_coeff_Mul()[1] for term in Add.make_args(rational.tidy(top))}
    if right != 0 and len(missing) == 1 and missing[0].as_coeff_Mul()[1] not in present and slip.variables:
        style = Style(decimals=any("." in x.digits for x in digits.numbers_in(slip.line)))
        if rational.above_below(missing[0])[1] == 1 or isinstance(slip.line, f.Sum):
            mended = slip.line + Writer(style)(missing[0] / bottom)
            yield Mend(mended, slip.line, mended, remark="a term is missing")


def _shortened(node: Form, _: Form | None) -> Iterator[Form]:
    if isinstance(node, f.Sum):
        yield from (f.add(*node.terms[:n], *node.terms[n + 1 :]) for n in range(len(node.terms)))


def extra_term(slip: Slip) -> Iterator[Mend]:
    """A term is too many."""
    return edits(slip.line, _shortened)


def exponent(slip: Slip) -> Iterator[Mend]:
    """A whole power is off by one, or is missing; or an exponential lacks its square."""

    def raised(node: Form, parent: Form | None) -> Iterator[Form]:
        match node:
            case f.Power(base, f.Number(count) | f.Neg(f.Number(count))) if count.isdigit() and base != f.E:
                power = int(count) * (-1 if isinstance(node.exponent, f.Neg) else 1)
                yield from (f.power(base, power + step) for step in (1, -1))
            case f.Power(f.E, f.Neg(rate)):
                yield from (f.Power(f.E, -x) for x in (2 * rate, rate / 2))
            case f.Name() | f.Group() | f.Sum() if parent and not isinstance(
                parent, f.Power | f.Group | f.Signal
            ):
                yield node**2

    return edits(slip.line, raised)


def reciprocal(slip: Slip) -> Iterator[Mend]:
    """A fraction is upside down."""
    return edits(slip.line, lambda x, _: [x.denominator / x.numerator] if isinstance(x, f.Quotient) else [])


def sine_for_cosine(slip: Slip) -> Iterator[Mend]:
    """One stands for the other."""
    other = {"sin": "cos", "cos": "sin"}

    def swapped(node: Form, _: Form | None) -> Iterator[Form]:
        if isinstance(node, f.Call) and node.function in other:
            yield f.Call(other[node.function], node.arguments)

    return edits(slip.line, swapped)


def coefficient(slip: Slip) -> Iterator[Mend]:
    """One number is off. Where any of several would do, only a lone number is blamed."""
    assert slip.trial
    numbers, gaps = digits.numbers_in(slip.line), digits.Gaps(slip.trial)
    if len(numbers) > 1 and len(gaps.base) == 1 and not slip.variables:
        return
    others = [
        digits.Slack((x,), digits.unit_of(x)) for x in digits.new_decimals(slip.trial, slip.approximate)
    ]
    together = zip(others, gaps.fit(others) if len(others) > 1 else (), strict=False)
    fitted = [(x.numbers[0], shift * x.unit) for x, shift in together if abs(shift) > 1]
    fitted += [(x, shift) for x in numbers[:_MOST_NUMBERS] if (shift := _closing(slip, gaps, x)) is not None]
    for number, shift in fitted:
        value = float(number.digits) + shift
        decimal = _like(number, value) if "." in number.digits else None
        short = (
            f.Number(f"{abs(value):.6g}") if abs(float(f"{value:.6g}") - value) < 1e-11 * abs(value) else None
        )
        exact = (short if value > 0 else f.Neg(short)) if short else None
        fraction = _simple(sampling.point_of(slip.trial.scope, 0).mp.mpf(value))
        for new in filter(None, (exact, decimal, fraction, _like(f.Number("0.0001"), value))):
            yield from _with_number(slip, number, new)


def _closing(slip: Slip, gaps: digits.Gaps, number: f.Number) -> float | None:
    """The change of one number that closes the widest gap, by the secant method."""
    at = max(range(len(gaps.base)), key=lambda n: abs(gaps.base[n]) / (gaps.sizes[n] or 1))
    (a, before), b = (0.0, gaps.base[at]), 0.01 * (float(number.digits) or 1)
    for _ in range(12):
        gap = gaps.at({id(number): b})[at]
        if gap == before or abs(b) > 1e9:
            return None
        a, before, b = b, gap, float((b - gap * (b - a) / (gap - before)).real)
        if abs(b - a) < 1e-13 * abs(b):
            return b
    return None


def _like(number: f.Number, value: float) -> Form:
    """The value to as many places as the number has."""
    written = f.Number(f"{abs(value):.{len(number.digits.partition('.')[2])}f}")
    return written if value >= 0 else f.Neg(written)


def _with_number(slip: Slip, number: f.Number, new: Form) -> Iterator[Mend]:
    yield Mend(trees.rewrite(slip.line, lambda x: new if x is number else None), number, new)
