"""Inverse transforms as worked steps: partial fractions, then the table."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import reduce

from sympy import Expr, Integer, S

from symctl.algebra import fractions, rational, roots
from symctl.algebra.fractions import Expansion
from symctl.algebra.roots import Factor
from symctl.algebra.symbols import s, t, z
from symctl.engine.steps import Block
from symctl.engine.work import Work
from symctl.errors import SymctlError
from symctl.notation import forms as f
from symctl.notation.forms import Form
from symctl.tasks.transforms import pairs
from symctl.tasks.transforms.expansion import expand, write_expansion, write_fraction
from symctl.tasks.transforms.term_writing import write_envelope, write_terms
from symctl.tasks.transforms.terms import Term, delayed, merged


def laplace_terms(expansion: Expansion) -> list[Term]:
    """c/(s − p)^m is c·t^(m−1)e^(pt)/(m − 1)!, and a conjugate pair gives twice the real part."""
    terms = [Term(c, power=n, impulse=True) for n, c in enumerate(reversed(expansion.quotient))]
    for pole, power, residue in _residues(expansion, s):
        weight = residue / math.factorial(power - 1)
        terms += _real_terms(Term(weight, pole.real, power - 1, pole.imaginary), pole)
    return merged(terms)


def z_terms(work: Work, expansion: Expansion) -> list[Term]:
    """From the expansion of F(z)/z: cz/(z − p)^m is c·C(k, m−1)·p^(k−m+1)."""
    terms = [Term(c, delay=Integer(-n), impulse=True) for n, c in enumerate(reversed(expansion.quotient), 1)]
    for pole, power, residue in _residues(expansion, z):
        if pole.root == 0:
            terms.append(Term(residue, delay=Integer(power - 1), impulse=True))
            continue
        rate, angle = (
            roots.polar(pole.real, pole.imaginary, work.signs) if pole.is_pair else (pole.root, S.Zero)
        )
        falling = reduce(rational.multiply, ([S.One, Integer(-n)] for n in range(power - 1)), [S.One])
        weight = rational.tidy(residue / (math.factorial(power - 1) * pole.root ** (power - 1)))
        for n, c in enumerate(reversed(falling)):
            terms += _real_terms(Term(c * weight, rate, n, angle), pole)
    return sorted(merged(terms), key=lambda term: (not term.impulse, term.delay))


def _residues(expansion: Expansion, x: Expr) -> list[tuple[Factor, int, Expr]]:
    """The coefficient of 1/(x − p)^m for each real pole and each upper complex one."""
    found = []
    for term in filter(None, expansion.terms):
        pole, m = term.factor, term.power
        if not pole.is_pair:
            found.append((pole, m, term.numerator[0]))
            continue
        # (ax + b)/(x − p̄)^m, expanded about p.
        slope, at_root, gap = (
            term.numerator[0],
            rational.evaluate(term.numerator, pole.root),
            2 * S.ImaginaryUnit * pole.imaginary,
        )
        series = [S.Zero] + [(-1) ** n * math.comb(m + n - 1, n) / gap ** (m + n) for n in range(m)]
        found += [(pole, m - n, at_root * series[n + 1] + slope * series[n]) for n in range(m)]
    return found


def _real_terms(term: Term, pole: Factor) -> list[Term]:
    if not pole.is_pair:
        return [term]
    real, imaginary = rational.real_imaginary(term.coefficient)
    return [replace(term, coefficient=2 * real), replace(term, coefficient=-2 * imaginary, sine=True)]


def invert_laplace(
    work: Work, transform: Form, value: Expr, signal: Form, *, boxed: bool = True
) -> list[Term]:
    """Show the inverse of `transform`, which has this rational value, as `signal`."""
    write = work.write
    expansion = expand(work, transform, value, s)
    terms = laplace_terms(expansion)
    expanded = work.chain(
        transform, write_expansion(write, expansion, s), _squares_completed(work, expansion)
    )
    completed = any(term.factor.is_pair and term.factor.real != 0 for term in expansion.terms)
    answer = work.chain(
        signal, write_terms(write, terms, t), conditions=[f.relate(f.Name("t"), "≥", 0)], boxed=boxed
    )
    used = work.row(work.identity(pair.forward) for pair in pairs.for_inverse_laplace(terms))
    work.step(
        "ilaplace.match", expanded, completed=completed, split=any(x.factor.is_pair for x in expansion.terms)
    )
    work.step("ilaplace.table", used, work.phrase("ilaplace.term_by_term"), answer, count=len(used.chains))
    return terms


def _squares_completed(work: Work, expansion: Expansion) -> Form | None:
    """Each quadratic term as multiples of the entries for the cosine and the sine."""
    if not any(term.factor.is_pair for term in expansion.terms):
        return None
    write = work.write
    written = [write.polynomial(expansion.quotient, s)] if expansion.quotient else []
    for pole in dict.fromkeys(term.factor for term in expansion.terms):
        own = tuple(term for term in expansion.terms if term.factor == pole and term)
        if not pole.is_pair:
            written += [write_fraction(write, term, s) for term in own]
            continue
        shifted, frequency = write.polynomial([S.One, -pole.real], s), write.compact(pole.imaginary)
        below = f.power(shifted, 2) + (
            write.compact(pole.imaginary**2) if _is_radical(frequency) else frequency**2
        )
        for term in sorted(laplace_terms(Expansion((), own)), key=lambda term: (-term.power, term.sine)):
            above = pairs.wave_numerator(term, shifted, frequency)
            written.append(write.term(term.coefficient, f.Quotient(above, f.power(below, term.power + 1))))
    return f.add(*written)


def _is_radical(form: Form) -> bool:
    return not isinstance(form, f.Number | f.Name)


def invert_z(work: Work, transform: Form, value: Expr, sequence: Form, *, boxed: bool = True) -> list[Term]:
    """Show the causal inverse of `transform`, which has this value, as `sequence`."""
    write = work.write
    excess = rational.relative_degree(value, z)
    if excess < 0:
        raise SymctlError("the function is not proper, so no causal sequence has it as its transform")
    poles = roots.poles(value, z, work.signs)
    at_origin = sum(pole.power for pole in poles if pole.root == 0)
    if 0 < at_origin < excess and len(poles) > 1:
        return _by_shifting(work, transform, value, sequence, at_origin + 1, boxed)
    if all(pole.root == 0 for pole in poles):
        expansion = fractions.partial_fractions(value / z, z, roots.poles(value / z, z))
    else:
        opening = work.phrase("iztrans.over_z", quotient=transform / f.Name("z"))
        expansion = expand(work, transform / f.Name("z"), value / z, z, opening=opening)
    terms = z_terms(work, expansion)
    restored = [_restored(work, term) for term in expansion.terms if term]
    matched = work.chain(transform, f.add(*restored), _matched(work, expansion))
    work.step(
        "iztrans.restore", matched, *_polar_forms(work, expansion), finite=all(x.impulse for x in terms)
    )
    used = work.row(work.identity(pair.forward) for pair in pairs.for_inverse_z(expansion))
    members = (_entry_by_entry(work, expansion), write_terms(write, terms, work.k))
    answer = work.chain(sequence, *members, conditions=[f.relate(write.k, "≥", 0)], boxed=boxed)
    work.step("iztrans.table", used, work.phrase("iztrans.term_by_term"), answer, count=len(used.chains))
    return terms


def _by_shifting(
    work: Work, transform: Form, value: Expr, sequence: Form, delay: int, boxed: bool
) -> list[Term]:
    write = work.write
    name = work.fresh("G", "X", "W", "V")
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


def _restored(work: Work, term: fractions.Term) -> Form:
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
            written.append(_restored(work, term))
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
        term.power > 1 and term.factor.root not in (0, 1) and not term.factor.is_pair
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
