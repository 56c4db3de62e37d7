"""Stability from the roots themselves, and from the impulse response."""

from __future__ import annotations

from sympy import Abs, S

from symctl.algebra import rational, roots, stability
from symctl.algebra.symbols import z
from symctl.engine.work import Work
from symctl.errors import SymctlError
from symctl.notation import forms as f
from symctl.tasks.analysis.characteristic import Characteristic
from symctl.tasks.transforms.inverse_laplace import invert_laplace
from symctl.tasks.transforms.inversion import invert_z

_SIGNS = {stability.INSIDE: "<", stability.ON: "=", stability.OUTSIDE: ">"}


def by_roots(work: Work, problem: Characteristic, settling: bool) -> stability.Stability:
    """`settling` says that a table was tried first, and met a case that it cannot decide."""
    write, x = work.write, problem.variable
    found = stability.located(rational.polynomial(problem.coefficients, x), x)
    rows, claims = [], []
    for root in found:
        side = stability.side(root, x)
        assert side is not None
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
    work.step("stability.roots", work.chain(problem.name, write.factors(found, x)), table, settling=settling)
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
    letter = function.name[0].lower()
    if not function.is_discrete:
        with work.section("stability.impulse", discrete=False):
            invert_laplace(work, function.signal, function.value, f.Signal(letter, f.Name("t")), boxed=False)
        work.step("stability.area", discrete=False, value=None)
        return
    pulse = write.sequence(letter)
    with work.section("stability.impulse", discrete=True):
        terms = invert_z(work, function.signal, function.value, pulse, boxed=False)
    total = None
    if (
        len(terms) == 1
        and terms[0].power == terms[0].frequency == 0
        and terms[0].rate.is_number
        and Abs(terms[0].rate) < 1
    ):
        (term,) = terms
        series = f.Summation(f.call("abs", pulse), write.style.index, f.ZERO, f.INFINITY)
        if term.coefficient.is_number:
            total = work.chain(series, write.compact(Abs(term.coefficient) / (1 - Abs(term.rate))))
    work.step("stability.area", total, discrete=True)
