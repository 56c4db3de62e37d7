"""What a method has done to a system: its DC gain, its poles, and whether it can be run."""

from __future__ import annotations

from sympy import Expr, S

from symctl.algebra import rational, roots, stability
from symctl.algebra.symbols import s, z
from symctl.engine.figures import Figure
from symctl.engine.work import Work
from symctl.errors import SymctlError
from symctl.notation import forms as f
from symctl.tasks import plots
from symctl.tasks.discretize.matching import folded_pairs, sampled_factor
from symctl.tasks.discretize.methods import SUBSTITUTIONS, Recipe
from symctl.tasks.inputs import Function

_MOST_LISTED = 6


def undelayed(value: Expr) -> Expr:
    """Without a symbolic number of samples of delay."""
    return value.replace(
        lambda x: x.is_Pow and x.base == z and not x.exp.is_Integer, lambda x: z ** x.exp.as_coeff_Add()[0]
    )


def _folded(work: Work, value: Expr, recipe: Recipe) -> list[roots.Factor]:
    return [] if recipe.method in SUBSTITUTIONS else folded_pairs(work, value, work.take_period())


def check_dc_gain(work: Work, in_s: f.Signal, value: Expr, in_z: f.Signal, recipe: Recipe) -> None:
    if work.brief or recipe.method == "impulse" or recipe.match is not None or value == 0:
        return
    if any(image.root == 1 for image in _folded(work, value, recipe)):
        return  # the samples take that oscillation for a constant, which moves the DC gain
    top, bottom = rational.fraction(value, s)
    order = next(n for n, c in enumerate(reversed(bottom)) if c != 0)
    gain = work.write.compact(rational.tidy(top[-1] / bottom[-1 - order]))
    if not order:
        work.check("c2d.check", work.chain(in_z.at(1), gain, in_s.at(0)), limit=False)
    elif recipe.prewarp is None:
        sampled = f.Limit(f.power((f.Name("z") - 1) / work.T, order) * in_z, "z", f.ONE)
        work.check(
            "c2d.check",
            work.chain(sampled, gain, f.Limit(f.power(f.Name("s"), order) * in_s, "s", f.ZERO)),
            limit=True,
        )


def check_prewarped(work: Work, in_s: f.Signal, value: Expr, in_z: f.Signal, frequency: Expr) -> None:
    at = value.subs(s, S.ImaginaryUnit * frequency)
    if not work.brief and at.is_finite is not False and not at.has(S.ComplexInfinity):
        turn = work.write(S.ImaginaryUnit * frequency)
        real, imaginary = rational.real_imaginary(at)
        shown = (
            work.write(real + S.ImaginaryUnit * imaginary)
            if not at.free_symbols or len(str(real)) < 12
            else None
        )
        work.check("c2d.check_prewarped", work.chain(in_z.at(f.E ** (turn * work.T)), in_s.at(turn), shown))


def explain(work: Work, plant: Function, value: Expr, recipe: Recipe) -> bool:
    """Say what became of the poles. Returns whether the equivalent is causal."""
    causal = rational.relative_degree(undelayed(value), z) >= 0
    try:
        before = roots.poles(plant.rational, s, work.signs)
        after = (
            tuple(sampled_factor(pole, work.take_period()) for pole in before)
            if recipe.method not in SUBSTITUTIONS
            else roots.poles(undelayed(value), z, work.signs)
        )
    except SymctlError:
        before = after = ()
    was, now = stability.verdict(before, s, work.signs.usual), stability.verdict(after, z, work.signs.usual)
    write = (
        work.write.rounded
        if not value.free_symbols - {z} and not all(x.root.is_algebraic for x in after)
        else work.write
    )
    listed = 0 < len(before) <= _MOST_LISTED and len(after) <= _MOST_LISTED
    work.remark(
        "c2d.poles",
        method=recipe.method,
        before=[work.write.root(x) for x in before] if listed else None,
        after=[write.root(x) for x in after] if listed else None,
        several=len(before) > 1 or any(x.is_pair for x in before),
        alike=len(before) == len(after),
        lost=was == "stable" and now in ("marginal", "unstable"),
        gained=was == "unstable" and now == "stable",
        kept=was == "stable" == now and bool(before),
        open=was == "stable" and now is None and recipe.method == "forward",
        rings=any(x.root == -1 for x in after)
        and rational.at(undelayed(value), z, S.NegativeOne).is_infinite,
        symbols=bool(plant.rational.free_symbols - {s}),
    )
    if folded := _folded(work, plant.rational, recipe):
        work.remark("c2d.pathological", constant=any(image.root == 1 for image in folded))
    if not causal:
        work.remark("c2d.not_causal")
    return causal


def compare(work: Work, plant: Function, equivalents: dict[str, Expr]) -> None:
    period = work.take_period()

    def build() -> Figure:
        models = [
            plots.model(x, period, work.phrase("c2d.legend", method=name)) for name, x in equivalents.items()
        ]
        return plots.comparison(plots.model(plant.value, None, work.phrase("c2d.continuous")), *models)

    if not (plant.value.free_symbols - {s} and period.free_symbols) and plant.value.has(s):
        plots.show(work, "plots.comparison", build, needs=[plant.value, period])
