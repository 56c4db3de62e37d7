"""Forward transforms as worked steps: the table term by term, then one fraction."""

from collections.abc import Sequence
from dataclasses import replace

from sympy import Add, Expr, S

from symctl.algebra.symbols import s, t, z
from symctl.engine.steps import Chain
from symctl.engine.work import Work
from symctl.notation import forms as f
from symctl.notation.forms import Form
from symctl.notation.writer import Writer
from symctl.tasks.time_signals import TimeSignal
from symctl.tasks.transforms import entries, pairs
from symctl.tasks.transforms.entries import Part
from symctl.tasks.transforms.entry_writing import (
    write_entries,
    write_entry,
    write_numerator,
    write_parts,
    write_pole,
    write_shift,
)
from symctl.tasks.transforms.splitting import split_terms
from symctl.tasks.transforms.term_writing import write_terms, writer_of
from symctl.tasks.transforms.terms import Term

_MOST_CROSSED = 3  # more terms than this go over their common denominator in one move
_HIGHEST_EXACT = 2  # a fraction of higher order is clearer with e^(−0.1) and the like as decimals


def table_terms(work: Work, signal: TimeSignal) -> list[Term]:
    """The signal's terms, shown if they take more than a glance to see."""
    terms = split_terms(signal.value, signal.variable, work.signs)
    plain = Add.make_args(signal.value)
    if len(plain) != len(terms) or any(term.delay != 0 and not term.impulse for term in terms):
        since = f.relate(work.write(signal.variable), "≥", 0)
        chain = work.chain(signal.signal, write_terms(work.write, terms, signal.variable), conditions=[since])
        work.step("forward.split", chain, delays=any(term.delay != 0 for term in terms))
    return terms


def transform_terms(
    work: Work,
    transform: Form,
    terms: Sequence[Term],
    x: Expr,
    *,
    boxed: bool = False,
    sampled: bool = False,
    combine: bool = True,
) -> Expr:
    """Show that `transform`, which is that of these terms in x = s or z, has the value returned.

    `sampled` quotes the table's entries in kT. Without `combine`, the steps end with the sum of the entries.
    """
    work.scope.integers |= {n.name for term in terms for n in term.delay.free_symbols if x == z}
    parts = entries.parts_of(terms, x)
    by_entries = write_entries(writer_of(work.write, terms) if sampled else work.write, terms, x)
    members = _one_fraction(work, terms, parts, x) if combine else []
    single = len(terms) < 2 or members in ([], [by_entries])
    summed = work.chain(transform, by_entries, *(members if single else ()), boxed=boxed and single)
    if terms:
        _look_up(work, terms, x, sampled, summed)
    else:
        work.step("forward.zero", summed)
    if not single:
        work.step("forward.combine", work.chain(transform, *members, boxed=boxed))
    return Add(*(part.value(x) for part in parts))


def _look_up(work: Work, terms: Sequence[Term], x: Expr, sampled: bool, summed: Chain) -> None:
    used = pairs.for_laplace(terms) if x == s else pairs.for_z(terms, sampled=sampled)
    theorems = pairs.LAPLACE_THEOREMS if x == s else pairs.Z_THEOREMS
    blocks: list = [pairs.quoted(work, used)]
    if derived := _by_differentiating(work, terms, x):
        rule = work.identity(theorems["times t" if x == s else "times k"].formula)
        blocks += [work.phrase("forward.times", theorem=rule), *derived]
    delays = any(term.delay != 0 and (x == s or not term.impulse) for term in terms)
    delay = work.identity(theorems["delay"].formula) if delays else None
    sentence = work.phrase("forward.linearity", theorem=delay, count=len(terms))
    work.step("forward.table", *blocks, sentence, summed, count=len(used))


def _by_differentiating(work: Work, terms: Sequence[Term], x: Expr) -> list[Chain]:
    """The entries that the table lacks, each from the one with a power of time less."""
    shapes: dict[Term, None] = {}
    for term in (term for term in terms if not term.impulse):
        tabled = 0 if term.frequency != 0 else 2 if x == z else term.power
        shapes |= {replace(term.shape, power=n + 1, delay=S.Zero): None for n in range(tabled, term.power)}
    return [times_time(work, shape, x) for shape in shapes]


def transform_sign(work: Work, shape: Term, x: Expr) -> Form:
    """L{…} or Z{…} of one term."""
    body = write_terms(work.write, [shape], t if x == s else work.k)
    return f.Transform("L" if x == s else "Z", body)


def times_time(work: Work, shape: Term, x: Expr) -> Chain:
    lower = write_entry(work.write, replace(shape, power=shape.power - 1), x)
    slope = f.Derivative(f.Group(lower, "["), x.name, 1)
    rule = -(slope if x == s else f.Name("z") * slope)
    return work.chain(transform_sign(work, shape, x), rule, write_entry(work.write, shape, x))


def _one_fraction(work: Work, terms: Sequence[Term], parts: Sequence[Part], x: Expr) -> list[Form]:
    """The forms that lead to the answer: crossed, collected, and in decimals if it is all numbers."""
    if all(term.impulse for term in terms):
        return []
    if len(parts) > 1 or not 1 < len(terms) <= _MOST_CROSSED:
        return final_forms(work, parts, x)
    return [_crossed(writers_for(work, parts, x)[0], terms, x), *final_forms(work, parts, x)]


def writers_for(work: Work, parts: Sequence[Part], x: Expr) -> list[Writer]:
    """Exactly, as far as that can be read, and then in decimals if it is all numbers."""
    numbers = [c for part in parts for c in part.numbers]
    rounds = x == z and all(c.is_number for c in numbers) and not all(c.is_algebraic for c in numbers)
    exact = not rounds or sum(part.order for part in parts) <= _HIGHEST_EXACT
    return [work.write] * exact + [work.write.rounded] * rounds


def final_forms(work: Work, parts: Sequence[Part], x: Expr) -> list[Form]:
    writers = writers_for(work, parts, x)
    final = [write_parts(write, parts, x) for write in writers]
    if x == z and work.write.style.inverse_powers and len(parts) == 1 and parts[0].delay == 0:
        final.append(writers[-1].inverse_powers(parts[0].value(z), z))
    return final


def _crossed(write: Writer, terms: Sequence[Term], x: Expr) -> Form:
    """Over the common denominator, with nothing multiplied out."""
    parts = [entries.weighted_entry(term, x) for term in terms]
    poles = entries.common_poles(parts)
    tops = (
        f.multiply(
            write_numerator(write, part.numerator, x),
            *(write_pole(write, pole, x) for pole in entries.missing(part, poles)),
        )
        for part in parts
    )
    fraction = f.divide(f.add(*tops), f.multiply(*(write_pole(write, pole, x) for pole in poles)))
    return fraction * write_shift(write, parts[0].delay, x)
