"""The discrete equivalent of a function of s by any method, for every task that needs one."""

from __future__ import annotations

from sympy import Expr

from symctl.algebra.symbols import z
from symctl.engine.work import Work
from symctl.notation import forms as f
from symctl.tasks.discretize.methods import MATCHINGS, SUBSTITUTIONS, Recipe
from symctl.tasks.inputs import Function, function_of


def discretized(work: Work, plant: Function, recipe: Recipe, name: f.Signal, *, boxed: bool = False) -> Expr:
    """Show the equivalent under this name, which is then defined, and return its value."""
    if recipe.method not in (*SUBSTITUTIONS, *MATCHINGS):
        from symctl.tasks.discretize.holds import by_invariance

        return by_invariance(work, plant, recipe, name, boxed)
    from symctl.tasks.discretize import delays, matching, rules

    method = rules.by_substitution if recipe.method in SUBSTITUTIONS else matching.by_matching
    kept, samples = delays.without_delay(work, plant)
    if samples == 0:
        return method(work, kept, recipe, name, boxed)
    inner = f.Signal(work.fresh(f"{name.name[0]}_0"), name.argument)
    return rules.delayed(work, inner, method(work, kept, recipe, inner, False), samples, name, boxed)


def equivalent_of(work: Work, system: Function, recipe: Recipe, name: str) -> Function:
    """As one step of a longer solution, with the working as its substeps."""
    signal = f.Signal(name, f.Name("z"))
    with work.section(
        "c2d.as_step", method=recipe.method, period=work.settings(work.T) or work.T, system=system.signal
    ):
        value = discretized(work, system, recipe, signal)
    form = work.scope.signals[name, "z"].body
    numbers = value.free_symbols <= {z}
    return function_of(work, name, value, z, work.write.rounded.transfer(value, z) if numbers else form)


def behind_hold(work: Work, plant: Function) -> Function:
    return equivalent_of(work, plant, Recipe("zoh"), work.fresh(f"{plant.name[0]}_d"))
