"""The discrete equivalent of a state-space model."""

from __future__ import annotations

from sympy import Expr, S, tan

from symctl.algebra.linear import Matrix
from symctl.algebra.symbols import s, z
from symctl.engine.options import Given
from symctl.engine.steps import Answers, Block
from symctl.engine.work import Work
from symctl.errors import SymctlError
from symctl.notation import forms as f
from symctl.notation.forms import Form
from symctl.systems import StateSpace
from symctl.tasks.discretize import holds, mappings
from symctl.tasks.discretize.methods import MATCHINGS, SUBSTITUTIONS, Recipe
from symctl.tasks.equations.systems import System
from symctl.tasks.statespace import holding, models
from symctl.tasks.statespace.exponential import Exponential
from symctl.tasks.statespace.models import Model
from symctl.tasks.statespace.quantities import (
    BY_HAND,
    Quantity,
    evaluated,
    identity,
    inverted,
    label,
    per,
    shown,
)
from symctl.tasks.statespace.realisation import realised
from symctl.tasks.statespace.transfer import Transfer, write_transfer
from symctl.tasks.transforms.sampling import periods_of

_MOST_DELAYS = 12


def c2d_of_model(
    work: Work,
    system: StateSpace | System,
    recipe: Recipe,
    route: str | None,
    delay: Given,
    delta: bool,
    labels: Given,
) -> Answers:
    if isinstance(system, StateSpace) and system.is_discrete:
        raise SymctlError("the model is discrete already: it has a sampling period")
    if recipe.method in MATCHINGS:
        raise SymctlError("pole-zero matching works on a transfer function: take tf of the model first")
    lag = work.constant(delay, "the delay") if delay is not None else S.Zero
    if lag != 0 and (recipe.method != "zoh" or work.signs.usual.sign(lag) == -1):
        raise SymctlError("a model's delay must be positive, and goes with the method zoh")
    facts = {
        "methods": [work.phrase("c2d.name", method=recipe.method, prewarped=recipe.prewarp is not None)],
        "frequency": recipe.prewarp,
    }
    facts["period"] = work.stated_period
    if isinstance(system, System):
        work.problem("c2d.problem", *system.stated(work), **facts)
        model = realised(work, system.derive(work), "phase-variable", labels)
    else:
        model = models.labelled(work, system, labels)
        work.problem(
            "c2d.problem",
            *models.described(work, model),
            work.phrase("holding.delayed", delay=lag) if lag != 0 else None,
            **facts,
        )
    names = models.label_names(work, model.letters, "sampled")
    way = _by_rule if recipe.method in SUBSTITUTIONS else _by_hold
    a, b, c, d = way(work, model, recipe, names, route, lag)
    sampled = Model(a, b, c, d, True, model.letters)
    work.step(
        "holding.answer",
        models.equations_of(work, sampled),
        work.phrase("statespace.where", settings=[]),
        models.boxed(work, sampled),
    )
    answers = sampled.answers(work) | (_delta_form(work, sampled) if delta else {})
    transfer = _agreement(work, model, sampled, recipe, lag, boxed=isinstance(system, System))
    return (
        answers
        | {"tf": transfer, "causal": True}
        | ({"result": transfer} if isinstance(system, System) else {})
    )


def _kept(work: Work, name: str, quantity: Quantity) -> Quantity:
    return label(work, name, quantity.value, f.ZERO if quantity.value.is_zero_matrix else None)


def effective_period(work: Work, recipe: Recipe) -> tuple[Form, Expr]:
    """Prewarping is Tustin's rule with another period."""
    period = work.take_period()
    if recipe.prewarp is None:
        return work.T, period
    frequency, name = mappings.frequency_name(work, recipe.prewarp), f.Name(work.fresh("T_w"))
    value = 2 * tan(recipe.prewarp * period / 2) / recipe.prewarp
    work.restyle(rounding=bool(value.is_number))
    chain = work.define(name, (2 / frequency) * f.call("tan", frequency * work.T / 2), work.write(value))
    work.step("holding.prewarp", chain)
    return name, value


def _by_rule(work: Work, model: Model, recipe: Recipe, names: list[str], *_: object) -> list[Quantity]:
    (letter, period), unit = effective_period(work, recipe), identity(work, model.order)
    if recipe.method == "forward":
        parts = [unit + model.A.scaled(letter, period), model.B.scaled(letter, period), model.C, model.D]
        opening: list[Block] = []
    else:
        share = (letter / 2, period / 2) if recipe.method == "tustin" else (letter, period)
        inverse = inverted(unit - model.A.scaled(*share))
        if inverse is None:
            place = "2/T" if recipe.method == "tustin" else "1/T"
            raise SymctlError(
                f"the matrix {models.name_of(model.A)} has the eigenvalue {place}, "
                "so the rule's matrix is singular; change T"
            )
        chain, m = evaluated(work, work.fresh("M", "N"), inverse)
        transition = m * (unit + model.A.scaled(*share)) if recipe.method == "tustin" else m
        parts = [
            transition,
            (m * model.B).scaled(letter, period),
            model.C * m,
            model.D + (model.C * m * model.B).scaled(*share),
        ]
        opening = [chain, work.phrase("holding.then")]
    found = [
        evaluated(work, name, part) if not part.value.is_zero_matrix else (None, _kept(work, name, part))
        for name, part in zip(names, parts, strict=True)
    ]
    work.step(f"holding.{recipe.method}", *opening, *(chain for chain, _ in found))
    return [quantity for _, quantity in found]


def _by_hold(
    work: Work, model: Model, recipe: Recipe, names: list[str], route: str | None, lag: Expr
) -> list[Quantity]:
    exponential, period = Exponential(work, model.A), work.take_period()
    if recipe.method == "zoh" and lag == 0:
        return [
            *holding.over_a_period(work, model, exponential, names, route),
            _kept(work, names[2], model.C),
            _kept(work, names[3], model.D),
        ]
    phi, gamma = holding.over_a_period(
        work, model, exponential, [work.fresh("Phi_0"), work.fresh("Gamma_0")], route
    )
    if recipe.method == "impulse":
        if not model.D.value.is_zero_matrix:
            raise SymctlError("the method impulse needs a strictly proper system, with D = 0")
        parts = [phi, phi * model.B, model.C, model.C * model.B]
        parts[1::2] = [x.scaled(work.T, period) if recipe.scaled else x for x in parts[1::2]]
    elif lag != 0:
        return _with_delay(work, model, exponential, names, holding.Held(phi, gamma), lag)
    else:
        ramp = holding.partial_gain(work, model, exponential, work.fresh("Gamma_r"), period, 2)
        tau = holding.variable(work)
        formula = f.Integral(exponential.of(tau) * (work.T - tau), tau.name, f.ZERO, work.T) * model.B.form
        work.step("holding.ramp", work.given(ramp.form, formula, *shown(work, ramp).members[1:]))
        slope = per(ramp, work.T, period)
        if recipe.method == "causal-foh":
            return _with_past_inputs(work, model, names, phi, [gamma + slope, -slope], 0)
        parts = [
            phi,
            gamma + per((phi - identity(work, model.order)) * ramp, work.T, period),
            model.C,
            model.D + per(model.C * ramp, work.T, period),
        ]
    found = [evaluated(work, name, part) for name, part in zip(names, parts, strict=True)]
    work.step(f"holding.{recipe.method}", *(chain for chain, _ in found))
    return [quantity for _, quantity in found]


def _with_delay(
    work: Work, model: Model, exponential: Exponential, names: list[str], held: holding.Held, lag: Expr
) -> list[Quantity]:
    whole, lead = periods_of(work, lag)
    if not whole.is_Integer or whole > _MOST_DELAYS:
        raise SymctlError(
            f"each period of delay adds states, so their number must be known, "
            f"and within the limit of {_MOST_DELAYS}"
        )
    none = Quantity(f.ZERO, 0 * held.gain.value)
    if lead == 0:
        return _with_past_inputs(
            work, model, names, held.transition, [none] * int(whole) + [held.gain], int(whole)
        )
    newer, tau = (
        holding.partial_gain(work, model, exponential, work.fresh("Gamma_1"), lead),
        holding.variable(work),
    )
    formula = f.Integral(exponential.of(tau), tau.name, f.ZERO, work.write(lead)) * model.B.form
    chain, older = evaluated(work, work.fresh("Gamma_2"), held.gain - newer)
    work.step(
        "holding.split", work.given(newer.form, formula, *shown(work, newer).members[1:]), chain, lead=lead
    )
    return _with_past_inputs(
        work, model, names, held.transition, [none] * int(whole - 1) + [newer, older], int(whole)
    )


def _with_past_inputs(
    work: Work, model: Model, names: list[str], phi: Quantity, gains: list[Quantity], seen: int
) -> list[Quantity]:
    """`gains` weigh u[k], u[k − 1], …, which become states. The output sees the input `seen` samples late."""
    n, m, count = model.order, model.inputs, len(gains) - 1
    size = n + m * count
    top = Matrix.hstack(phi.value, *(gain.value for gain in gains[1:]))
    a = Matrix(size, size, lambda i, j: top[i, j] if i < n else int(j == i - m and j >= n))
    b = gains[0].value.col_join(Matrix.eye(m * count)[:, :m])
    direct = [model.D.value * int(lag == seen) for lag in range(count + 1)]
    state, source, _ = models.signal_names(work)
    moved = (
        gain.form * models.signal(work, source, True, -lag)
        for lag, gain in enumerate(gains)
        if gain.form != f.ZERO
    )
    equation = work.given(
        models.signal(work, state, True, 1), f.add(phi.form * models.signal(work, state, True), *moved)
    )
    work.step("holding.augment", equation, count=count)
    values = (a, b, Matrix.hstack(model.C.value, *direct[1:]), direct[0])
    return [
        label(work, name, x, f.ZERO if x.is_zero_matrix else None)
        for name, x in zip(names, values, strict=True)
    ]


def _delta_form(work: Work, sampled: Model) -> Answers:
    period = work.take_period()
    first, a = evaluated(work, "A_delta", per(sampled.A - identity(work, sampled.order), work.T, period))
    second, b = evaluated(work, "B_delta", per(sampled.B, work.T, period))
    work.step("holding.delta", first, second)
    return {"A_delta": a.value, "B_delta": b.value}


def _agreement(work: Work, model: Model, sampled: Model, recipe: Recipe, lag: Expr, boxed: bool) -> Expr:
    """The transfer function of the result, and for a small model that of the other route."""
    transfer = Transfer(
        work, sampled, work.fresh("H", "P", "Q") if model.letters == "abcd" else work.fresh("P", "Q")
    )
    if boxed:
        transfer.derive(boxed=True, from_equations=False)
    if transfer.is_scalar and sampled.order <= BY_HAND and not work.brief:
        plant = f.Signal(work.fresh("G_c", "P_c"), f.Name("s"))
        original = Transfer(work, model, plant.name)
        delay = f.E ** -work.write.term(lag, f.Name("s")) if lag != 0 else f.ONE
        definition = work.define(
            plant,
            original.formula * delay if lag == 0 else f.Group(original.formula) * delay,
            work.write.factored(original.result, s) * delay,
        )
        work.let(plant, definition.members[-1])
        if recipe.method in SUBSTITUTIONS:
            other: Form = f.Bar(plant, "s", mappings.into_z(work, recipe).formula)
        else:
            other = holds.formula(work, recipe, plant)
        work.check(
            "holding.check",
            definition,
            work.phrase("holding.agrees"),
            work.chain(transfer.formula, write_transfer(work, transfer.result, z), other),
        )
    return transfer.result
