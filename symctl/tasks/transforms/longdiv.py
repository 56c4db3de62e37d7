"""The task longdiv."""

from __future__ import annotations

from sympy import S

from symctl.algebra import rational
from symctl.algebra.symbols import z
from symctl.engine.options import Given
from symctl.engine.steps import Answers
from symctl.engine.work import Work
from symctl.notation import forms as f
from symctl.notation.vocabulary import signal_name
from symctl.tasks.choices import count
from symctl.tasks.inputs import read_function
from symctl.tasks.transforms.listing import show_samples
from symctl.tasks.transforms.tableau import divided, series, show_division, with_remainder

USUAL_TERMS = 5


def longdiv(work: Work, given: Given, *, terms: int | None = None) -> Answers:
    """Divide out a function of z by long division.

    Args:
        given: F(z).
        terms: how many terms to find, counted from z⁰ or from the highest power. By default a causal
            function gets five, and any other is divided as a polynomial.

    Example:
        >>> symctl.longdiv("(2z + 5)/(6z^2 + 7z - 20)", terms=4).answers["samples"]
        [0, 1/3, 4/9, 16/27]
    """
    function = read_function(work, given, "z")
    write = work.write
    highest = max(0, -rational.relative_degree(function.value, z))
    number = count("terms", terms) if terms is not None else highest + 1 if highest else USUAL_TERMS
    sequence = write.sequence(signal_name(function.name))
    work.problem(
        "longdiv.problem", function.stated(work), count=None if highest else number, sequence=sequence
    )
    division = divided(work, function, highest - number + 1)
    show_division(work, division)
    rest_power = division.top_power - len(division.quotient)
    quotient = write.powers(division.quotient, z, division.first_power)
    rest = write.powers(division.remainders[-1], z, rest_power)
    divisor = write.powers(division.bottom, z, division.bottom_power)
    samples = None
    if highest:
        whole = with_remainder(work, division)
        work.step("longdiv.quotient", work.chain(function.signal, whole, boxed=True), exact=rest == f.ZERO)
    else:
        samples = ([S.Zero] * -division.first_power + division.quotient)[:number]
        opening = work.chain(function.signal, series(work, division)) if quotient != f.ZERO else None
        work.step("longdiv.samples", opening, *show_samples(work, sequence, samples, boxed=True))
    if 0 < len(division.quotient) <= USUAL_TERMS:
        product = f.Group(quotient) * divisor + rest if rest != f.ZERO else f.Group(quotient) * divisor
        work.check("longdiv.check", work.chain(product, write.powers(division.top, z, division.top_power)))
    return {
        "quotient": division.value(division.quotient, division.first_power),
        "remainder": division.value(division.remainders[-1], rest_power),
        "samples": samples,
    }
