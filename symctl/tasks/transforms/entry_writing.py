"""Writing transforms as the table has them."""

import math
from collections.abc import Sequence
from dataclasses import replace

from sympy import Expr, S

from symctl.algebra import rational
from symctl.algebra.roots import Factor
from symctl.algebra.symbols import s, z
from symctl.notation import forms as f
from symctl.notation.forms import Form
from symctl.notation.writer import Writer
from symctl.tasks.transforms.entries import Part, entry
from symctl.tasks.transforms.expansion import weighted
from symctl.tasks.transforms.terms import Term, grouped


def write_shift(write: Writer, delay: Expr, x: Expr) -> Form:
    """e^(−2s) or z^(−2)."""
    if delay == 0:
        return f.ONE
    return f.Power(f.E, write.term(-delay, f.Name("s"))) if x == s else f.Power(f.Name("z"), write(-delay))


def write_pole(write: Writer, pole: Factor, x: Expr) -> Form:
    """In s, a quadratic has its square completed."""
    if x == z or not pole.is_pair:
        return write.factor(pole, x)
    shifted, frequency = write.polynomial([S.One, -pole.real], s), write.compact(pole.imaginary)
    simple = pole.imaginary.is_Symbol or (isinstance(frequency, f.Number) and pole.real != 0)
    return f.power(shifted**2 + (frequency**2 if simple else write.compact(pole.imaginary**2)), pole.power)


def write_numerator(write: Writer, coefficients: Sequence[Expr], x: Expr) -> Form:
    """With the power of x and any other factor that all coefficients share in front."""
    kept = list(coefficients)
    while len(kept) > 1 and kept[-1] == 0:
        kept.pop()
    power = f.power(write(x), len(coefficients) - len(kept))
    if len(kept) == 1:
        return write.term(kept[0], power)
    is_difference = kept == [kept[0], -kept[0]]
    if all(c.is_Rational for c in kept) and (is_difference or not write.style.decimals):
        return write.factored(rational.polynomial(coefficients, x), x)
    written = write.fraction(rational.polynomial(kept, x), x)
    shared = [rational.tidy(c / kept[0]) for c in kept]
    is_simple = all(rational.above_below(c)[1] == 1 and not c.is_Add for c in shared)
    if is_simple and not kept[0].is_Number and not (kept[0].is_number and write.rounds(kept[0])):
        return write.term(kept[0], power, write.polynomial(shared, x))
    return power * written


def entry_sides(write: Writer, term: Term, x: Expr) -> tuple[Form, Form]:
    """Above and below the line of the term's entry, without its coefficient and delay."""
    part = entry(term, x)
    below = f.multiply(*(write_pole(write, pole, x) for pole in part.poles))
    if x == z or term.frequency == 0:
        return write_numerator(write, part.numerator, x), below
    # The real or the imaginary part of m!(s + a + jω)^(m + 1).
    shifted, frequency = write.polynomial([S.One, -term.rate], s), write.compact(term.frequency)
    m, parts = term.power, []
    for n in range(term.sine, m + 2, 2):
        size = math.factorial(m) * math.comb(m + 1, n)
        product = f.multiply(size, f.power(frequency, n), f.power(shifted, m + 1 - n))
        parts.append(-product if n % 4 > 1 else product)
    return f.add(*parts), below


def write_entry(write: Writer, term: Term, x: Expr) -> Form:
    """The coefficient times the entry, so that the entry can be recognised."""
    above, below = entry_sides(write, term, x)
    if above in (f.ONE, f.Name("z")) or below == f.ONE:
        return weighted(write, term.coefficient, above, below)
    if term.coefficient.is_Symbol or (term.coefficient.is_Pow and term.coefficient.base.is_Symbol):
        return weighted(write, term.coefficient, above, below)
    return write.term(term.coefficient, f.divide(above, below))


def write_entries(write: Writer, terms: Sequence[Term], x: Expr) -> Form:
    written = []
    for group in grouped(terms, lambda term: term.delay):
        shift = write_shift(write, group[0].delay, x)
        if len(group) == 1 and shift != f.ONE:
            bare = write_entry(write, replace(group[0], coefficient=S.One), x)
            written.append(write.term(group[0].coefficient, shift, bare))
        else:
            written.append(shift * f.add(*(write_entry(write, term, x) for term in group)))
    return f.add(*written)


def write_part(write: Writer, part: Part, x: Expr, *factors: Form) -> Form:
    """With the `factors` after its numerator."""
    above = write_numerator(write, part.numerator, x)
    negative = isinstance(above, f.Neg)
    above = -above if negative else above
    first, *others = f.factors_of(above)
    top, scale = (
        (f.multiply(first.numerator, *others), first.denominator)
        if isinstance(first, f.Quotient)
        else (above, f.ONE)
    )
    below = f.multiply(scale, *(write_pole(write, pole, x) for pole in part.poles))
    whole = f.divide(f.multiply(top, *factors, write_shift(write, part.delay, x)), below)
    return -whole if negative else whole


def write_parts(write: Writer, parts: Sequence[Part], x: Expr) -> Form:
    """Parts that differ only in their delay and a constant share one line, as in (1 − e^(−s))/s."""
    if len(parts) > 1 and all(part.poles == parts[0].poles and len(part.numerator) == 1 for part in parts):
        above = write.combination((part.numerator[0], write_shift(write, part.delay, x)) for part in parts)
        return f.divide(above, f.multiply(*(write_pole(write, pole, x) for pole in parts[0].poles)))
    return f.add(*(write_part(write, part, x) for part in parts))
