"""Table entries derived from the definition of the transform and its theorems."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from sympy import S

from symctl.algebra.symbols import s, z
from symctl.engine.steps import Chain
from symctl.engine.work import Work
from symctl.notation import forms as f
from symctl.notation.forms import Form
from symctl.tasks.transforms import pairs
from symctl.tasks.transforms.entry_writing import write_entry
from symctl.tasks.transforms.forward import times_time, transform_sign
from symctl.tasks.transforms.terms import Term

_S, _Z, _TIME = f.Name("s"), f.Name("z"), f.Name("t")


def _shapes(terms: Sequence[Term]) -> list[Term]:
    return list(dict.fromkeys(replace(term.shape, delay=S.Zero) for term in terms if not term.impulse))


def _with_powers(work: Work, shapes: Sequence[Term], x: object) -> list[Chain]:
    raised = dict.fromkeys(replace(shape, power=n + 1) for shape in shapes for n in range(shape.power))
    return [times_time(work, shape, x) for shape in raised]


def _euler(shape: Term, upper: Form, lower: Form) -> Form:
    """The cosine or sine, from what stands for its two exponentials."""
    return (
        (1 / (2 * f.J)) * f.Group(upper - lower, "[")
        if shape.sine
        else (f.ONE / 2) * f.Group(upper + lower, "[")
    )


def from_the_integral(work: Work, terms: Sequence[Term]) -> None:
    shapes, write = _shapes(terms), work.write
    if not shapes:
        return
    definition = work.identity("L{f(t)} = int_0^oo f(t) e^(-s t) dt")
    basic = work.identity("L{e^(-a t)} = int_0^oo e^(-(s + a) t) dt = 1/(s + a)")
    work.step("definitions.integral", definition, work.phrase("definitions.exponential"), basic)
    waves = []
    for shape in dict.fromkeys(replace(x, power=0) for x in shapes if x.frequency != 0):
        shifted, turn = write.polynomial([S.One, -shape.rate], s), write(S.ImaginaryUnit * shape.frequency)
        halves = _euler(shape, 1 / (shifted - turn), 1 / (shifted + turn))
        waves.append(work.chain(transform_sign(work, shape, s), halves, write_entry(write, shape, s)))
    if waves:
        work.step("definitions.euler", *waves)
    if raised := _with_powers(work, shapes, s):
        work.step(
            "definitions.times", *raised, theorem=work.identity(pairs.LAPLACE_THEOREMS["times t"].formula)
        )


def from_the_sum(work: Work, terms: Sequence[Term]) -> None:
    shapes, write = _shapes(terms), work.write
    definition = work.identity("Z{f[k]} = sum_(k=0)^oo f[k] z^-k")
    if not shapes:
        work.step("definitions.sum", definition)
        return
    geometric = work.identity("Z{1[k]} = sum_(k=0)^oo z^-k = 1/(1 - z^-1) = z/(z - 1)")
    work.step("definitions.sum", definition, work.phrase("definitions.geometric"), geometric)
    plain, scaled, waves = dict.fromkeys(replace(x, power=0) for x in shapes), [], []
    for shape in (x for x in plain if x.frequency == 0 and x.rate != 1):
        ratio = _Z / write.compact(shape.rate)
        scaled.append(
            work.chain(transform_sign(work, shape, z), ratio / (ratio - 1), write_entry(write, shape, z))
        )
    for shape in (x for x in plain if x.frequency != 0):
        turn = write(S.ImaginaryUnit * shape.frequency)
        upper, lower = (_Z / (_Z - f.multiply(write.compact(shape.rate), f.E**x)) for x in (turn, -turn))
        waves.append(
            work.chain(
                transform_sign(work, shape, z), _euler(shape, upper, lower), write_entry(write, shape, z)
            )
        )
    if scaled or waves:
        rule = work.identity(pairs.Z_THEOREMS["scaling"].formula)
        work.step(
            "definitions.scaling",
            *scaled or [work.identity("Z{a^k} = (z/a)/(z/a - 1) = z/(z - a)")],
            theorem=rule,
        )
    if waves:
        work.step("definitions.euler", *waves)
    if raised := _with_powers(work, shapes, z):
        work.step("definitions.times", *raised, theorem=work.identity(pairs.Z_THEOREMS["times k"].formula))
