"""The task iztrans."""

from sympy import Integer

from symctl.algebra import rational
from symctl.algebra.symbols import z
from symctl.engine.options import Given
from symctl.engine.steps import Answers
from symctl.engine.work import Work
from symctl.notation import forms as f
from symctl.notation.vocabulary import signal_name
from symctl.tasks.inputs import Function, read_function
from symctl.tasks.transforms.inversion import invert_z
from symctl.tasks.transforms.terms import Term, value_of


def iztrans(work: Work, given: Given) -> Answers:
    """Find the sequence that has a given z-transform.

    Args:
        given: F(z).

    Example:
        >>> symctl.iztrans("(7z^2 - 23z)/(z^2 - 7z + 10)").result
        3*2**k + 4*5**k
    """
    function = read_function(work, given, "z")
    sequence = work.write.sequence(signal_name(function.name))
    work.problem("iztrans.problem", function.stated(work), sequence=sequence)
    terms = invert_z(work, function.signal, function.value, sequence)
    _check_by_division(work, function, terms)
    return {"result": value_of(terms, work.k)}


def _check_by_division(work: Work, function: Function, terms: list[Term]) -> None:
    if function.value == 0 or all(term.impulse for term in terms):
        return
    write = work.write
    samples = rational.samples(function.value, z, rational.relative_degree(function.value, z) + 3)
    series = work.chain(function.signal, write.powers(samples, z, 0) + f.Dots())
    sequence = write.sequence(signal_name(function.name))
    last = [work.chain(sequence.at(write(Integer(n))), write.compact(x)) for n, x in enumerate(samples)][-3:]
    work.check("iztrans.check", series, work.phrase("iztrans.agrees", samples=last))
