"""Inverse transforms as worked steps: partial fractions, then the table."""

from __future__ import annotations

from collections.abc import Sequence

from sympy import Expr, Integer, S

from symctl.algebra import building, fractions, rational, roots
from symctl.algebra.fractions import Expansion
from symctl.algebra.symbols import z
from symctl.engine.steps import Block
from symctl.engine.work import Work
from symctl.errors import SymctlError
from symctl.notation import forms as f
from symctl.notation.forms import Form
from symctl.tasks.transforms import pairs
from symctl.tasks.transforms.expansion import expand, write_fraction
from symctl.tasks.transforms.modes import z_terms
from symctl.tasks.transforms.term_writing import write_envelope, write_terms
from symctl.tasks.transforms.terms import Term, delayed


def require_proper(value: Expr) -> None:
    if rational.relative_degree(value, z) < 0:
        raise SymctlError("the function is not proper, so no causal sequence has it as its transform")


def invert_z(work: Work, transform: Form, value: Expr, sequence: Form, *, boxed: bool = True) -> list[Term]:
    """Show the causal inverse of `transform`, which has this value, as `sequence`."""
    write = work.write
    excess = rational.relative_degree(value, z)
    require_proper(value)
    poles = roots.poles(value, z, work.signs)
    at_origin = sum(pole.power for pole in poles if pole.root == 0)
    if 0 < at_origin < excess and len(poles) > 1:
        return _by_shifting(work, transform, value, sequence, at_origin + 1, boxed)
    over_z = building.quotient(value, z)
    if all(pole.root == 0 for pole in poles):
        expansion = fractions.partial_fractions(over_z, z, roots.poles(over_z, z))
    else:
        opening = work.phrase("iztrans.over_z", quotient=transform / f.Name("z"))
        expansion = expand(work, transform / f.Name("z"), over_z, z, opening=opening)
    terms = z_terms(work, expansion)
    multiplied = [restored(work, term) for term in expansion.terms if term]
    matched = work.chain(transform, f.add(*multiplied), _matched(work, expansion))
    if work.unless_said(matched):
        work.step(
            "iztrans.restore", matched, *_polar_forms(work, expansion), finite=all(x.impulse for x in terms)
        )
    used = work.row(work.identity(pair.formula) for pair in pairs.for_inverse_z(expansion))
    members = (_entry_by_entry(work, expansion), write_terms(write, terms, work.k))
    answer = work.chain(sequence, *members, conditions=[f.relate(write.k, "≥", 0)], boxed=boxed)
    sentence = work.phrase("iztrans.term_by_term" if terms[1:] else "iztrans.one_term")
    work.step("iztrans.table", used, sentence, answer, count=len(used.chains))
    return terms


def _by_shifting(
    work: Work, transform: Form, value: Expr, sequence: Form, delay: int, boxed: bool
) -> list[Term]:
    write = work.write
    name = work.fresh(*(x for x in "GXWV" if x.lower() not in work.used), "G_1")
    inner, samples = f.Signal(name, f.Name("z")), write.sequence(name.lower())
    definition = work.define(inner, write.factored(value * z**delay, z))
    work.step(
        "iztrans.take_out_delay",
        work.row([work.chain(transform, f.power(f.Name("z"), -delay) * inner), definition]),
        delay=delay,
    )
    terms = delayed(invert_z(work, inner, value * z**delay, samples, boxed=False), Integer(delay))
    shifted = samples.at(write.k - delay) * f.Signal(f.STEP, write.k - delay, "[")
    work.step(
        "iztrans.delay",
        work.chain(sequence, shifted, write_terms(write, terms, work.k), boxed=boxed),
        delay=delay,
    )
    return terms


def restored(work: Work, term: fractions.Term) -> Form:
    if term.factor.root == 0:
        return work.write.term(term.numerator[0], f.power(f.Name("z"), 1 - term.power))
    return write_fraction(work.write, term, z, f.Name("z"))


def _matched(work: Work, expansion: Expansion) -> Form | None:
    """Each simple quadratic term as multiples of the entries for the cosine and the sine."""
    simple = [term for term in expansion.terms if term.factor.is_pair and term.factor.power == 1]
    write, variable, written = work.write, f.Name("z"), []
    for term in filter(None, expansion.terms):
        pole = term.factor
        if term not in simple:
            written.append(restored(work, term))
            continue
        tops = {
            False: variable * write.polynomial([S.One, -pole.real], z),
            True: write.term(pole.imaginary, variable),
        }
        for wave in z_terms(work, Expansion((), (term,))):
            written.append(write.term(wave.coefficient, f.Quotient(tops[wave.sine], write.factor(pole, z))))
    return f.add(*written) if simple else None


def _polar_forms(work: Work, expansion: Expansion) -> list[Block]:
    write, chains = work.write, []
    for pole in dict.fromkeys(term.factor for term in expansion.terms if term.factor.is_pair):
        radius, angle = roots.polar(pole.real, pole.imaginary, work.signs)
        turn = f.Power(f.E, f.PlusMinus(f.multiply(f.J, write(angle))))
        chains.append(work.chain(write.root(pole), f.multiply(write.compact(radius), turn)))
    return [work.phrase("iztrans.polar"), work.row(chains)] if chains else []


def _entry_by_entry(work: Work, expansion: Expansion) -> Form | None:
    """Repeated real poles as the table gives them, before their powers of k are collected."""
    if not any(
        term.power > 1 + (term.factor.root == 1) and term.factor.root != 0 and not term.factor.is_pair
        for term in expansion.terms
    ):
        return None
    write, written = work.write, []
    for pole in dict.fromkeys(term.factor for term in expansion.terms):
        own: Sequence[fractions.Term] = [term for term in expansion.terms if term.factor == pole and term]
        if pole.is_pair or pole.root == 0:
            written.append(write_terms(write, z_terms(work, Expansion((), tuple(own))), work.k))
            continue
        for term in own:
            m = term.power - 1
            choose = f.power(write.k, m) if m < 2 else f.call("binomial", write.k, m)
            written.append(
                write.term(
                    term.numerator[0],
                    choose,
                    write_envelope(write, pole.root, write.k - m if m else write.k, True),
                )
            )
    return f.add(*written)
