"""The inverse z-transform as the sum of the residues of F(z)z^(k − 1)."""

from __future__ import annotations

from symctl.algebra import rational, roots
from symctl.algebra.fractions import Expansion, partial_fractions
from symctl.algebra.roots import Factor
from symctl.algebra.symbols import z
from symctl.engine.work import Work
from symctl.notation import forms as f
from symctl.notation.forms import Form
from symctl.tasks.inputs import Function
from symctl.tasks.transforms.modes import z_terms
from symctl.tasks.transforms.term_writing import write_terms
from symctl.tasks.transforms.terms import Term

_Z = f.Name("z")


def by_residues(work: Work, function: Function, sequence: f.Signal) -> list[Term]:
    write, value = work.write, function.value / z
    poles = roots.poles(value, z, work.signs)
    expansion = partial_fractions(value, z, poles)
    top, integrand = rational.fraction(value, z, monic=True)[0], function.signal * _Z ** (write.k - 1)
    factored = f.divide(write.polynomial(top, z) * _Z**write.k, write.factors(poles, z))
    work.step(
        "iztrans.integrand", work.chain(integrand, factored), poles=[write.root(pole) for pole in poles]
    )
    for pole in poles:
        own = z_terms(work, Expansion((), tuple(term for term in expansion.terms if term.factor == pole)))
        others = [other for other in poles if other != pole]
        covered = f.divide(write.polynomial(top, z) * _Z**write.k, write.factors(others, z))
        places = [write.compact(root) for root in pole.roots]
        residues = f.add(*(f.call("Res", integrand, f.relate(_Z, "=", place)) for place in places))
        chain = work.chain(residues, _formula(pole, covered, places[0]), write_terms(write, own, work.k))
        work.step(
            "iztrans.residue",
            chain,
            pole=write.root(pole),
            order=pole.power,
            pair=pole.is_pair,
            origin=pole.root == 0,
        )
    terms = z_terms(work, expansion)
    answer = work.chain(
        sequence, write_terms(write, terms, work.k), conditions=[f.relate(write.k, "≥", 0)], boxed=True
    )
    work.step("iztrans.sum_of_residues", answer)
    return terms


def _formula(pole: Factor, covered: Form, place: Form) -> Form | None:
    order = pole.power - 1
    if pole.is_pair or pole.root == 0:
        return None
    if not order:
        return f.Bar(covered, "z", place)
    slope = f.Bar(f.Derivative(f.Group(covered, "["), "z", order), "z", place)
    return slope if order == 1 else (1 / f.call("factorial", order)) * slope
