"""A delay under the methods that map the plane: whole periods become z⁻¹, and the rest an all-pass."""

from __future__ import annotations

from sympy import Expr, S

from symctl.algebra import rational
from symctl.algebra.symbols import s
from symctl.engine.work import Work
from symctl.notation import forms as f
from symctl.tasks.inputs import Function, function_of
from symctl.tasks.transforms.sampling import periods_of


def without_delay(work: Work, plant: Function) -> tuple[Function, Expr]:
    """A rational function, and the number of samples by which its equivalent must be delayed."""
    if plant.delay == 0:
        return plant, S.Zero
    write, period = work.write, work.take_period()
    whole, lead = periods_of(work, plant.delay)
    whole, rest = (whole, S.Zero) if lead == 0 else (whole - 1, rational.tidy(period - lead))
    value = plant.rational * (2 - rest * s) / (2 + rest * s)
    kept = function_of(work, work.fresh(f"{plant.name[0]}_0"), value, s)
    split = work.chain(write(plant.delay), write.combination([(whole, work.T), (rest, f.ONE)]))
    half = write.term(rest / 2, f.Name("s"))
    pade = (
        work.given(f.E ** -write.term(rest, f.Name("s")), "≈", (1 - half) / (1 + half)) if rest != 0 else None
    )
    work.step(
        "c2d.delay",
        pade,
        work.phrase("c2d.remains"),
        kept.stated(work),
        split=split,
        whole=whole != 0,
        rest=rest != 0,
    )
    return kept, whole
