"""The task iztrans."""

from __future__ import annotations

from symctl.algebra import rational, roots
from symctl.algebra.symbols import z
from symctl.engine.options import Given
from symctl.engine.steps import Answers
from symctl.engine.work import Work
from symctl.errors import SymctlError
from symctl.notation import forms as f
from symctl.notation.vocabulary import signal_name
from symctl.tasks.choices import choose
from symctl.tasks.inputs import Function, read_function
from symctl.tasks.transforms.behaviour import explain
from symctl.tasks.transforms.inversion import invert_z, require_proper
from symctl.tasks.transforms.terms import Term, value_of

_METHODS = ("partial-fractions", "long-division", "residues")
_ALIASES = {"partfrac": _METHODS[0], "pfe": _METHODS[0], "table": _METHODS[0], "longdiv": _METHODS[1]}
_ALIASES |= {"division": _METHODS[1], "series": _METHODS[1], "residue": _METHODS[2], "integral": _METHODS[2]}


def iztrans(work: Work, given: Given, *, roc: Given = None, method: str = "partial-fractions") -> Answers:
    """Find the sequence that has a given z-transform.

    Args:
        given: F(z).
        roc: the region of convergence, such as "0.5 < |z| < 2", or causal, anticausal or stable.
            With one, the result holds for every whole k.
        method: partial-fractions, long-division or residues.

    Example:
        >>> symctl.iztrans("(7z^2 - 23z)/(z^2 - 7z + 10)").result
        3*2**k + 4*5**k
    """
    method = choose("method", method, _METHODS, _ALIASES)
    function = read_function(work, given, "z")
    sequence = work.write.sequence(signal_name(function.name))
    if roc is not None:
        from symctl.tasks.transforms.two_sided import invert_in_region

        if method != _METHODS[0]:
            raise SymctlError("with a region of convergence, the method is partial-fractions")
        return {"result": invert_in_region(work, function, sequence, roc)}
    work.problem("iztrans.problem", function.stated(work), sequence=sequence)
    require_proper(function.value)
    if method == "long-division":
        terms = _by_division(work, function, sequence)
    elif method == "residues":
        from symctl.tasks.transforms.contour import by_residues

        terms = by_residues(work, function, sequence)
    else:
        terms = invert_z(work, function.signal, function.value, sequence)
    if method != "long-division":
        _check_by_division(work, function, sequence, terms)
    explain(work, roots.poles(function.value, z, work.signs), z)
    return {"result": value_of(terms, work.k)}


def _by_division(work: Work, function: Function, sequence: f.Signal) -> list[Term]:
    from symctl.tasks.transforms.listing import show_samples
    from symctl.tasks.transforms.tableau import divided, series, show_division

    count = rational.relative_degree(function.value, z) + 4
    division = divided(work, function, 1 - count)
    show_division(work, division)
    samples = show_samples(work, sequence, rational.samples(function.value, z, count), boxed=True)
    work.step("longdiv.samples", work.chain(function.signal, series(work, division)), *samples)
    with work.section("iztrans.general_term"):
        return invert_z(work, function.signal, function.value, sequence)


def _check_by_division(work: Work, function: Function, sequence: f.Signal, terms: list[Term]) -> None:
    if work.brief or all(term.impulse for term in terms):
        return
    write, first = work.write, rational.relative_degree(function.value, z)
    samples = rational.samples(function.value, z, first + 3)
    series = work.chain(function.signal, write.powers(samples, z, 0) + f.Dots())
    last = [work.chain(sequence.at(n), write.compact(samples[n])) for n in range(first, first + 3)]
    work.check("iztrans.check", series, work.phrase("iztrans.agrees", samples=last))
