"""The task d2c."""

from __future__ import annotations

from dataclasses import replace

from sympy import Expr, S, exp

from symctl.algebra import rational, roots
from symctl.algebra.symbols import s, t, z
from symctl.engine.options import Given
from symctl.engine.steps import Answers
from symctl.engine.work import Work
from symctl.errors import SymctlError
from symctl.notation import forms as f
from symctl.tasks.discretize import effects, holds, matching, rules
from symctl.tasks.discretize.methods import MATCHINGS, SUBSTITUTIONS, Recipe, read_recipe
from symctl.tasks.equations.systems import read_system
from symctl.tasks.inputs import Function, read_model
from symctl.tasks.transforms.forward import transform_terms
from symctl.tasks.transforms.inversion import invert_z
from symctl.tasks.transforms.term_writing import write_terms
from symctl.tasks.transforms.terms import Term

_S, _Z = f.Name("s"), f.Name("z")


def d2c(
    work: Work,
    given: Given,
    *,
    method: str | None = None,
    T: Given = None,
    prewarp: Given = None,
    labels: str | None = None,
) -> Answers:
    """Find the continuous system of which a discrete one is the equivalent.

    Args:
        given: H(z), a difference equation, or ss(A, B, C, D, T).
        method: zoh (the default), foh, tustin, forward, backward, impulse or matched.
        T: the sampling period.
        prewarp: the frequency at which Tustin's rule is exact.
        labels: the letters of a model: ABCD or FGHJ.

    Example:
        >>> symctl.d2c("5(z - 7/9)/(z + 1/9)", method="tustin", T=0.25).result
        (10*s + 10)/(s + 10)
    """
    if T is not None:
        work.take_period(T)
    if (model := read_model(work, given)) is not None:
        from symctl.tasks.statespace.recovery import d2c_of_model

        return d2c_of_model(work, model, read_recipe(work, method, prewarp), labels)
    system = read_system(work, given, "z", name="H")
    recipe = read_recipe(work, method, prewarp)
    if recipe.method == "causal-foh":
        raise SymctlError("the method causal-foh cannot be undone; use foh or zoh")
    period = work.stated_period
    work.problem(
        "d2c.problem",
        *system.stated(work),
        method=work.phrase("c2d.name", method=recipe.method),
        period=period,
    )
    function = system.derive(work)
    name = f.Signal(work.fresh("G", f"{function.name[0]}_c"), _S)
    way = (
        rules.by_substitution
        if recipe.method in SUBSTITUTIONS
        else matching.by_matching
        if recipe.method in MATCHINGS
        else _by_invariance
    )
    value = way(work, function, recipe, name, True)
    undelayed = value.replace(lambda x: x.func is exp and x.has(s), lambda _: S.One)
    effects.check_dc_gain(work, name, undelayed, function.signal, recipe)
    work.remark(
        "d2c.meaning",
        exact=recipe.method not in SUBSTITUTIONS,
        improper=rational.relative_degree(undelayed, s) < 0,
    )
    return {"result": value}


def _by_invariance(work: Work, system: Function, recipe: Recipe, name: f.Signal, boxed: bool) -> Expr:
    """The response to the method's test signal is laid through its samples."""
    write, period = work.write, work.take_period()
    order = {"impulse": 0, "zoh": 1, "foh": 2}[recipe.method]
    source = (S.One, z / (z - 1), period * z / (z - 1) ** 2)[order]
    if rational.relative_degree(system.value, z) < 0:
        raise SymctlError(f"the method {recipe.method} needs a proper, causal system")
    lag = sum(pole.power for pole in roots.poles(system.value * source / z, z, work.signs) if pole.root == 0)
    if rational.relative_degree(system.value * z**lag, z) < 0 or system.value == 0:
        raise SymctlError(
            "the poles at z = 0 are no plain delay, and no system in s maps to them; use tustin"
        )
    response = system.value * source * z**lag
    for pole in roots.poles(response, z, work.signs):
        matching.require_image(work, pole)
    letter = work.fresh("Y", "V", "W")
    transform, sequence, timed = (
        f.Signal(letter, _Z),
        write.sequence(letter.lower()),
        f.Signal(letter.lower(), f.Name("t")),
    )
    test = f.multiply(
        f.power(_Z, lag), system.signal, (f.ONE, _Z / (_Z - 1), work.T * _Z / (_Z - 1) ** 2)[order]
    )
    work.step("d2c.response", work.define(transform, test, write.factored(response, z)), order=order, lag=lag)
    samples = invert_z(work, transform, response, sequence, boxed=False)
    terms = [_in_time(term, period) for term in samples]
    through = work.define(timed, write_terms(write, terms, t))
    work.confirm(f.relate(f.Bar(timed, "t", write.k * work.T), "=", write_terms(write, samples, work.k)))
    work.step("d2c.through_samples", through)
    image = f.Transform("L", timed)
    value = rational.collected(transform_terms(work, image, terms, s, combine=False) * s**order, s)
    delay = write(exp(-lag * period * s))
    final = (write if value.free_symbols - {s} else write.rounded).fraction(value, s) * delay
    work.step(
        "d2c.divide",
        work.define(name, f.multiply(f.power(_S, order), image, delay), final, boxed=boxed),
        order=order,
    )
    work.confirm(f.relate(holds.formula(work, recipe, name), "=", system.signal))
    return value * exp(-lag * period * s)


def _in_time(term: Term, period: Expr) -> Term:
    rate, frequency = (rational.tidy(x / period) for x in (matching.logarithm(term.rate), term.frequency))
    return replace(
        term, coefficient=rational.tidy(term.coefficient / period**term.power), rate=rate, frequency=frequency
    )
