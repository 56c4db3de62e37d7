"""Stability from the roots themselves, and from the impulse response."""

from __future__ import annotations

from sympy import Abs, S

from symctl.algebra import rational, roots, stability
from symctl.algebra.symbols import t, z
from symctl.engine.steps import Chain
from symctl.engine.work import Work
from symctl.errors import SymctlError
from symctl.notation import forms as f
from symctl.tasks.analysis.characteristic import Characteristic
from symctl.tasks.transforms.inverse_laplace import invert_laplace
from symctl.tasks.transforms.inversion import invert_z
from symctl.tasks.transforms.term_writing import write_terms
from symctl.tasks.transforms.terms import Term

_SIGNS = {stability.INSIDE: "<", stability.ON: "=", stability.OUTSIDE: ">"}


def by_roots(work: Work, problem: Characteristic, settling: bool) -> stability.Stability:
    """`settling` says that a table was tried first, and met a case that it cannot decide."""
    write, x = work.write, problem.variable
    found = stability.located(rational.polynomial(problem.coefficients, x), x)
    rows, claims = [], []
    for root in found:
        side = stability.side(root, x)
        if side is None:
            raise SymctlError("it cannot be told on which side of the boundary a root lies")
        size = write.compact(roots.modulus(root.root) if x == z else rational.real_imaginary(root.root)[0])
        measure = f.call("abs" if x == z else "Re", write.compact(root.root))
        claims += [f.relate(measure, "=", size), f.relate(write.exact(_beyond(root, x)), _SIGNS[side], 0)]
        rows.append(
            [
                work.phrase("poles.root", root=write.root(root), times=root.power),
                size,
                work.phrase("stability.side", side=side, discrete=x == z),
            ]
        )
    header = [work.phrase("stability.root"), f.call("abs" if x == z else "Re", f.Name(x.name)), None]
    table = work.table(rows, claims=claims, header=header, align="ccl")
    factored = work.unless_said(work.chain(problem.name, write.factors(found, x)))
    work.step("stability.roots", factored, table, settling=settling)
    verdict = stability.verdict(found, x)
    assert verdict is not None
    return verdict


def _beyond(root: roots.Factor, x: object) -> object:
    """How far outside the root is, by a measure in which a tiny distance survives rounding."""
    real, imaginary = rational.real_imaginary(root.root)
    return (
        rational.total([root.coefficients[-1] if root.is_pair else real**2 + imaginary**2, S.NegativeOne])
        if x == z
        else real
    )


def by_impulse_response(work: Work, problem: Characteristic) -> None:
    function, write = problem.function, work.write
    if function is None or function.model is not None:
        raise SymctlError("the method impulse needs a transfer function, or an equation with an input")
    letter, discrete = function.name[0].lower(), function.is_discrete
    response = write.sequence(letter) if discrete else f.Signal(letter, f.Name("t"))
    with work.section("stability.impulse", discrete=discrete):
        invert = invert_z if discrete else invert_laplace
        terms = invert(work, function.signal, function.value, response, boxed=False)
    modes = [term for term in terms if not term.impulse]
    known = all(term.rate.is_number for term in modes)
    lasting = [x for x in modes if known and work.signs.sign(Abs(x.rate) - 1 if discrete else x.rate) != -1]
    work.step(
        "stability.area",
        _geometric_sum(work, response, terms[0])
        if discrete and len(terms) == 1 and modes and not lasting
        else None,
        discrete=discrete,
        known=known,
        lasting=write_terms(write, lasting, work.k if discrete else t) if lasting else None,
    )


def _geometric_sum(work: Work, pulse: f.Signal, term: Term) -> Chain | None:
    if term.power or term.frequency or not (term.rate.is_number or term.rate.is_Symbol):
        return None
    write = work.write
    series = f.Summation(f.call("abs", pulse), write.style.index, f.ZERO, f.INFINITY)
    size, ratio = (
        write(abs(x)) if x.is_number else f.call("abs", write(x)) for x in (term.coefficient, term.rate)
    )
    total = Abs(term.coefficient) / (1 - Abs(term.rate))
    converges = [] if term.rate.is_number else [f.Relation((f.lift(-1), write(term.rate), f.ONE), ("<", "<"))]
    return work.chain(
        series, size / (1 - ratio), write.compact(total) if total.is_number else None, conditions=converges
    )
