"""The task alias."""

from __future__ import annotations

import math
import re
from functools import partial

from sympy import Expr, S, floor, pi

from symctl.algebra import rational
from symctl.engine.figures import Figure
from symctl.engine.options import Given
from symctl.engine.steps import Answers
from symctl.engine.work import Work
from symctl.errors import SymctlError
from symctl.notation import forms as f
from symctl.tasks import plots

_UNIT = re.compile(r"\s*(k?Hz|rad/s(?:ec)?)\s*\Z")


def alias(work: Work, given: Given, *, T: Given = None) -> Answers:
    """Find the frequency that a sinusoid seems to have once it is sampled.

    Args:
        given: its frequency, in rad/s unless Hz follows.
        T: the sampling period.

    Example:
        >>> symctl.alias("12", T=0.5).result
        -12 + 4*pi
    """
    period, unit = work.take_period(T), _UNIT.search(given) if isinstance(given, str) else None
    frequency = work.constant(given[: unit.start()] if unit else given, "the frequency")
    frequency *= {"Hz": 2 * pi, "kHz": 2000 * pi}.get(unit[1] if unit else "", 1)
    turns = rational.tidy(frequency * period / (2 * pi))
    if not turns.is_number:
        raise SymctlError("aliasing depends on the product of the frequency and the period: give both values")
    if not (turns.is_nonnegative and turns < 10**15):
        raise SymctlError(
            f"the frequency must be positive and below the limit of 10¹⁵ cycles a sample, not {given}"
        )
    write, (own, sampling, nyquist, folded) = work.write, (f.Name(work.fresh(f"omega_{x}")) for x in "0sNa")

    def both(value: Expr) -> tuple[f.Form, f.Form]:
        return write(value), write.rounded(value)

    work.problem("alias.problem", work.define(own, write(frequency)), period=work.stated_period)
    rates = [
        work.define(sampling, 2 * f.PI / work.T, *both(2 * pi / period)),
        work.define(nyquist, sampling / 2, *both(pi / period)),
    ]
    side = work.signs.sign(2 * turns - 1)
    test = work.chain(own, {-1: "<", 0: "=", 1: ">"}[side or 0], nyquist)
    work.step("alias.nyquist", work.row(rates), work.phrase("alias.theorem", test=test, side=side))
    nearest = int(floor(turns + S.Half))
    result = folded_frequency(frequency, period)
    formula = f.call("abs", own - f.multiply(nearest, sampling)) if nearest else own
    work.step("alias.fold", work.define(folded, formula, *both(result), boxed=True), folds=bool(nearest))
    instant = write.k * work.T
    work.check("alias.check", work.chain(f.call("cos", own * instant), f.call("cos", folded * instant)))
    cut_off = (
        f.Relation((own, f.Name("omega_c"), write.rounded(2 * pi / period - frequency)), ("<", "<"))
        if side == -1
        else None
    )
    usual = work.chain(2 * f.PI / (10 * own), write.rounded(pi / (5 * frequency))) if frequency != 0 else None
    work.remark("alias.advice", cut_off=cut_off, period=usual)
    if frequency != 0:
        plots.show(
            work,
            "alias.figure",
            lambda: _figure(work, float(frequency), float(result), float(period)),
            needs=[frequency, period],
        )
    return {"result": result, "nyquist": pi / period}


def folded_frequency(frequency: Expr, period: Expr) -> Expr:
    gap = rational.tidy(frequency - floor(frequency * period / (2 * pi) + S.Half) * 2 * pi / period)
    return gap if rational.tidy(gap * period) >= 0 else -gap


def _figure(work: Work, frequency: float, folded: float, period: float) -> Figure:
    end = min(
        max(2 * math.pi / (folded or frequency), 6 * period),
        24 * period,
        40 * math.pi / frequency + 2 * period,
    )
    waves = [
        plots.Signal(plots.sample(partial(_cosine, w), 0, end), label=work.phrase(f"alias.{name}"))
        for name, w in (("signal", frequency), ("seems", folded))
    ]
    samples = [(k * period, math.cos(frequency * k * period)) for k in range(int(end / period) + 1)]
    return plots.stacked(
        plots.panel(
            [*waves[: 1 + (folded != frequency)], plots.Signal(samples, "dots", work.phrase("alias.samples"))]
        )
    )


def _cosine(frequency: float, time: float) -> float:
    return math.cos(frequency * time)
