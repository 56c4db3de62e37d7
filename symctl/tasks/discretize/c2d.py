"""The task c2d."""

from __future__ import annotations

from collections.abc import Sequence

from symctl.engine.options import Given
from symctl.engine.steps import Answers
from symctl.engine.work import Work
from symctl.errors import SymctlError
from symctl.notation import forms as f
from symctl.tasks.choices import choose
from symctl.tasks.discretize import effects
from symctl.tasks.discretize.equivalents import discretized
from symctl.tasks.discretize.methods import Recipe, method_named, read_recipe
from symctl.tasks.equations.systems import System, read_system
from symctl.tasks.inputs import read_model

_ROUTES = ("transform", "time", "state-space", "series", "integral", "block")
_ALIASES = {
    "tf": "transform",
    "z": "transform",
    "ss": "state-space",
    "statespace": "state-space",
    "psi": "series",
}


def c2d(
    work: Work,
    given: Given,
    *,
    method: str | None = None,
    T: Given = None,
    prewarp: Given = None,
    scaled: bool = False,
    match: Given = None,
    route: str | None = None,
    compare: Given = None,
    input: str | None = None,
    output: str | None = None,
    delay: Given = None,
    delta: bool = False,
    labels: str | None = None,
) -> Answers:
    """Find the discrete equivalent of a continuous system.

    Args:
        given: G(s), a differential equation, or ss(A, B, C, D).
        method: zoh (the default), foh, causal-foh, tustin, forward, backward, impulse, matched or
            modified-matched.
        T: the sampling period.
        prewarp: the frequency at which Tustin's rule is to be exact.
        scaled: for impulse, multiply by T, as MATLAB and SciPy do.
        match: for matched, the frequency at which the gains agree, or oo; by default 0.
        route: time puts differences into the differential equation, and state-space goes through a model.
            A model's hold equivalent is found by series, integral or block.
        compare: further methods to work and plot beside this one, such as "tustin, forward".
        input: the input's name in an equation.
        output: the output's name in an equation.
        delay: a delay at the input of a state-space model.
        delta: also give a model's delta form, for fast sampling.
        labels: the letters of a model: ABCD or FGHJ.

    Example:
        >>> symctl.c2d("a/(s+a)", method="zoh").result
        (1 - exp(-T*a))/(z - exp(-T*a))
    """
    work.take_period(T)
    route = route and choose("route", route, _ROUTES, _ALIASES)
    model = read_model(work, given)
    if model is not None or route in _ROUTES[2:]:
        from symctl.tasks.statespace.equivalents import c2d_of_model

        _refuse("a state-space model", compare=compare, route=route if route in _ROUTES[:2] else None)
        system = model or read_system(work, given, "s", input=input, output=output)
        recipe = read_recipe(work, method, prewarp, scaled, match)
        return c2d_of_model(work, system, recipe, route, delay, delta, labels)
    _refuse(
        "a transfer function; for a delay, write e^(-2s) in it",
        delay=delay,
        delta=delta or None,
        labels=labels,
    )
    described = read_system(work, given, "s", delays="one", input=input, output=output)
    recipe = read_recipe(work, method, prewarp, scaled, match)
    others = [method_named(x) for x in (compare.split(",") if isinstance(compare, str) else compare or ())]
    recipes = {recipe.method: recipe} | {x: Recipe(x) for x in others if x != recipe.method}
    period = work.stated_period
    work.problem(
        "c2d.problem",
        *described.stated(work),
        methods=[
            work.phrase("c2d.name", method=x, prewarped=r.prewarp is not None) for x, r in recipes.items()
        ],
        period=period,
        frequency=recipe.prewarp,
    )
    if route != "time":
        described.derive(work)
    signals = (output, input) if route == "time" else None
    answers = {x: _solved(work, described, own, signals, len(recipes) > 1) for x, own in recipes.items()}
    effects.compare(work, described.function, {x: own["result"] for x, own in answers.items()})
    return answers[recipe.method] | {x: answers[x]["result"] for x in recipes if len(recipes) > 1}


def _refuse(what: str, **options: object) -> None:
    for name in (name for name, given in options.items() if given is not None):
        raise SymctlError(f"this {name} does not go with {what}")


def _solved(
    work: Work, system: System, recipe: Recipe, signals: Sequence[str | None] | None, one_of_several: bool
) -> Answers:
    """With the names of the output and the input `signals`, it goes by the route through time."""
    if one_of_several:
        with work.section(
            "c2d.one_of_several",
            name=work.phrase("c2d.name", method=recipe.method, prewarped=recipe.prewarp is not None),
        ):
            return _solved(work, system, recipe, signals, False)
    plant = system.function
    name = f.Signal(work.fresh("H", f"{plant.name[0]}_d", "H_1", "H_2", "H_3"), f.Name("z"))
    if signals:
        from symctl.tasks.discretize.differences import by_differences

        value = by_differences(work, system, recipe, name, signals)
    else:
        value = discretized(work, plant, recipe, name, boxed=True)
    if recipe.prewarp is not None and plant.delay == 0:
        effects.check_prewarped(work, plant.signal, plant.value, name, recipe.prewarp)
    else:
        if signals and system.equations and (chain := work.unless_said(plant.stated(work))):
            work.check("c2d.continuous_function", chain)
        effects.check_dc_gain(work, plant.signal, plant.rational, name, recipe)
    return {"result": value, "causal": effects.explain(work, plant, value, recipe)}
