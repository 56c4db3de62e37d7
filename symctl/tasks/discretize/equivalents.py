"""The discrete equivalent of a function of s by any method, for every task that needs one."""

from __future__ import annotations

from sympy import Expr

from symctl.algebra import fractions, roots
from symctl.algebra.numbers import numeric
from symctl.algebra.symbols import s, z
from symctl.engine.work import Work
from symctl.notation import forms as f
from symctl.tasks.discretize.methods import MATCHINGS, SUBSTITUTIONS, Recipe
from symctl.tasks.inputs import Function, function_of
from symctl.tasks.transforms.expansion import write_expansion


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
    with work.section("c2d.as_step", method=recipe.method, period=work.stated_period, system=system.signal):
        value = discretized(work, system, recipe, f.Signal(name, f.Name("z")))
    return function_of(work, name, value, z, work.scope.signals[name, "z"].body)


def behind_hold(work: Work, plant: Function) -> Function:
    """In one chain, unless all the working is asked for."""
    name, used = work.fresh(f"{plant.name[0]}_d"), set(work.used)
    if work.full:
        work.used.add("Y")  # the loop's output, which is not the plant's step response
        sampled = equivalent_of(work, plant, Recipe("zoh"), name)
        work.used -= {"Y"} - used
        return sampled
    with work.unprinted(), work.aside():
        sampled = equivalent_of(work, plant, Recipe("zoh"), name)
    work.used, hold, response = used, 1 - f.Name("z") ** -1, plant.rational / s
    expansion = fractions.partial_fractions(response, s, roots.poles(response, s, work.signs))
    expanded = (
        hold * f.Transform("Z", write_expansion(work.write, expansion, s)) if plant.delay == 0 else None
    )
    numbers = (
        [work.write.rounded.factored(numeric(sampled.value), z)] if sampled.value.free_symbols <= {z} else []
    )
    members = (hold * f.Transform("Z", plant.signal / f.Name("s")), expanded, *(numbers or [sampled.form]))
    chain = work.define(sampled.signal, *members)
    work.let(sampled.signal, chain.members[-1])
    work.step("c2d.as_step", chain, method="zoh", period=work.stated_period, system=plant.signal)
    return sampled
