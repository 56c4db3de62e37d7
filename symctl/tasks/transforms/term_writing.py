"""Writing a sum of terms: by delay, then by mode, each with its polynomial in time."""

from collections.abc import Hashable, Sequence

from sympy import Add, Expr, S, cos, sin

from symctl.algebra.symbols import t
from symctl.notation import forms as f
from symctl.notation.forms import Form
from symctl.notation.numerals import PERIODS
from symctl.notation.writer import Writer
from symctl.tasks.transforms.terms import Term, grouped

_PERIODS = [f.Name(name) for name in PERIODS]


def writer_of(write: Writer, terms: Sequence[Term]) -> Writer:
    """Decimals, if a fractional delay has left sums of sines and cosines in the coefficients."""
    numbers = all(x.is_number for term in terms for x in (term.coefficient, term.rate, term.frequency))
    sums = (x for term in terms for x in term.coefficient.atoms(Add))
    return write.rounded if numbers and any(x.has(sin, cos) for x in sums) else write


def write_terms(write: Writer, terms: Sequence[Term], time: Expr) -> Form:
    parts = [write(term.value(time)) for term in terms if term.impulse and time == t]
    parts += [
        write.term(term.coefficient, write(term.shape.value(time)))
        for term in terms
        if term.impulse and time != t
    ]
    for group in grouped((term for term in terms if not term.impulse), lambda term: term.delay):
        since = write(time) if group[0].delay == 0 else write(time) - write(group[0].delay)
        modes = f.add(*(_mode(write, mode, since, time != t) for mode in grouped(group, _mode_of)))
        indexing: f.Indexing = "(" if time == t or write.style.indexing == "(" else "["
        parts.append(modes if group[0].delay == 0 else modes * f.Signal(write.style.step, since, indexing))
    return f.add(*parts)


def _mode_of(term: Term) -> Hashable:
    return term.rate, term.frequency


def write_envelope(write: Writer, rate: Expr, since: Form, discrete: bool) -> Form:
    if rate == int(discrete):
        return f.ONE
    base, exponent = rate.as_base_exp() if discrete else (S.Exp1, rate)
    if base is S.Exp1 and not (discrete and write.style.rounding and rate.is_number):
        return f.Power(f.E, _times(write, exponent, since))
    return f.Power(write.compact(rate), since)


def _times(write: Writer, rate: Expr, since: Form) -> Form:
    """−3t, −akT, πk/4 or −2(t − 1)."""
    written = write.term(rate, f.ONE)
    sign, inner = (-1, written.operand) if isinstance(written, f.Neg) else (1, written)
    top, bottom = (inner.numerator, inner.denominator) if isinstance(inner, f.Quotient) else (inner, f.ONE)
    factors = list(f.factors_of(top))
    period = isinstance(since, f.Name) and since.name != "t" and factors[-1] in _PERIODS
    factors.insert(len(factors) - period, since)
    product = f.divide(f.multiply(*factors), bottom)
    return product if sign > 0 else f.Neg(product)


def write_wave(write: Writer, term: Term, since: Form) -> Form:
    return (
        f.ONE
        if term.frequency == 0
        else f.call("sin" if term.sine else "cos", _times(write, term.frequency, since))
    )


def _monomial(term: Term, since: Form) -> tuple[Expr, Form]:
    """The coefficient and the power of time, which is kT where the coefficient holds the period."""
    for period in (x for x in term.coefficient.free_symbols if x.name in PERIODS and since != f.Name("t")):
        if term.power and not (rest := term.coefficient / period**term.power).has(period):
            return rest, f.power(since * f.Name(period.name), term.power)
    return term.coefficient, f.power(since, term.power)


def _mode(write: Writer, terms: list[Term], since: Form, discrete: bool) -> Form:
    decay = write_envelope(write, terms[0].rate, since, discrete)
    if len(terms) == 1:
        (term,) = terms
        return write.term(*_monomial(term, since), decay, write_wave(write, term, since))
    # With no positive term, the sign goes in front of the bracket.
    negated = decay != f.ONE and all(term.coefficient.could_extract_minus_sign() for term in terms)
    parts = []
    for group in sorted(grouped(terms, lambda term: term.sine), key=lambda group: group[0].sine):
        falling = sorted(group, key=lambda term: -term.power)
        pairs = [_monomial(term.times(S.NegativeOne ** int(negated)), since) for term in falling]
        wave = write_wave(write, group[0], since)
        parts.append(
            write.term(pairs[0][0], pairs[0][1], wave) if len(pairs) == 1 else write.combination(pairs) * wave
        )
    inner = f.add(*parts)
    whole = (
        f.multiply(f.Group(inner), decay)
        if terms[0].frequency == 0 and decay != f.ONE
        else f.multiply(decay, inner)
    )
    return -whole if negated else whole
