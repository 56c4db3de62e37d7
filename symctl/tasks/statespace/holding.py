"""The matrices that carry a state and a held input over one period."""

from __future__ import annotations

from typing import NamedTuple

from sympy import Expr, Symbol

from symctl.algebra import linear
from symctl.algebra.linear import Matrix
from symctl.algebra.symbols import t
from symctl.engine.work import Work
from symctl.notation import forms as f
from symctl.tasks.statespace.exponential import Exponential
from symctl.tasks.statespace.models import Model
from symctl.tasks.statespace.quantities import (
    Quantity,
    block,
    derived,
    evaluated,
    fits,
    identity,
    label,
    shown,
    written,
)


class Held(NamedTuple):
    transition: Quantity
    gain: Quantity


def variable(work: Work) -> f.Name:
    """Of integration."""
    return next(
        f.Name(x) for x in ("tau", "eta", "sigma", "xi") if x not in work.used and x not in work.known
    )


def over_a_period(
    work: Work, model: Model, exponential: Exponential, names: list[str], route: str | None
) -> Held:
    """e^(AT) and ∫e^(Aτ)dτ·B under the first two names."""
    period = work.take_period()
    usual = (
        "series"
        if exponential.is_nilpotent
        else "block"
        if exponential.is_plain_numbers(period)
        else "integral"
    )
    transition = exponential.at(period)
    area = exponential.at(period, 1)
    route, gain = (
        route if route in ("series", "integral", "block") else usual,
        linear.product(area, model.B.value),
    )
    if period.is_number and linear.is_numeric(model.A.value) and not exponential.is_nilpotent:
        work.restyle(rounding=True)
    tau = variable(work)
    integral = f.Integral(exponential.of(tau), tau.name, f.ZERO, work.T)
    rules = [
        work.given(f.Name(names[0]), exponential.of(work.T)),
        work.given(f.Name(names[1]), integral * model.B.form),
    ]
    work.step("holding.formulas", work.row(rules))
    if route == "block":
        return _by_block(work, model, names, transition, gain)
    if route == "series":
        return _by_series(work, model, exponential, names, area)
    exponential.show_by_laplace()
    first, phi = derived(work, names[0], transition, exponential.of(work.T))
    inside = linear.product(exponential.in_time(), model.B.value).xreplace({t: Symbol(tau.name)})
    integrand = written(work, inside)
    working = f.Integral(integrand, tau.name, f.ZERO, work.T) if fits(integrand, 0.8) else None
    work.confirm(f.relate(exponential.of(tau) * model.B.form, "=", integrand))
    second, gamma = derived(work, names[1], gain, working)
    work.step("holding.evaluate", first, work.phrase("holding.integrate", input=model.B.form), second)
    return Held(phi, gamma)


def _by_block(work: Work, model: Model, names: list[str], transition: Matrix, gain: Matrix) -> Held:
    sizes = [[model.order, model.inputs]] * 2
    whole = block([[model.A, model.B], [None, None]], sizes)
    phi, gamma = label(work, names[0], transition), label(work, names[1], gain)
    result = block([[phi, gamma], [None, identity(work, model.inputs)]], sizes)
    work.confirm(f.relate(f.E ** (written(work, whole.value) * work.T), "=", written(work, result.value)))
    rule = work.given(f.call("exp", whole.form * work.T), result.form)
    work.step(
        "holding.block",
        rule,
        work.phrase("holding.read_off"),
        work.row([shown(work, phi), shown(work, gamma)]),
    )
    return Held(phi, gamma)


def _by_series(work: Work, model: Model, exponential: Exponential, names: list[str], area: Matrix) -> Held:
    period: Expr = work.take_period()
    ends, name = exponential.is_nilpotent, work.fresh("Psi")
    series = exponential.series(work.T, exponential.vanishing_power if ends else 3, lower=1)
    value = linear.combination([(1 / period, area)])
    if ends:
        chain, psi = derived(work, name, value, series)
    else:
        psi = label(work, name, value)
        chain = work.given(psi.form, series + f.Dots(), *shown(work, psi).members[1:])
    vanishing = f.relate(f.power(model.A.form, exponential.vanishing_power), "=", 0) if ends else None
    work.step("holding.psi", chain, vanishing=vanishing and work.chain(vanishing))
    first, phi = evaluated(
        work, names[0], identity(work, model.order) + (model.A * psi).scaled(work.T, period)
    )
    second, gamma = evaluated(work, names[1], (psi * model.B).scaled(work.T, period))
    whole = block([[model.A, model.B], [None, None]], [[model.order, model.inputs]] * 2).value
    top = Matrix.eye(whole.rows)[: model.order, :]
    work.confirm(
        f.relate(
            written(work, top) * f.E ** (written(work, whole) * work.T),
            "=",
            written(work, phi.value.row_join(gamma.value)),
        )
    )
    work.step("holding.from_psi", first, second)
    return Held(phi, gamma)


def partial_gain(
    work: Work, model: Model, exponential: Exponential, name: str, time: Expr, integrals: int = 1
) -> Quantity:
    """∫e^(Aτ)dτ·B up to a time (with two integrals, a ramp's response), confirmed by a block matrix."""
    value = linear.product(exponential.at(time, integrals), model.B.value)
    n, m = model.order, model.inputs
    size = n + m * integrals
    top = model.A.value.row_join(model.B.value)
    whole = Matrix(size, size, lambda i, j: (top[i, j] if j < n + m else 0) if i < n else int(j == i + m))
    rows, columns = Matrix.eye(size)[:n, :], Matrix.eye(size)[:, size - m :]
    corner = (
        written(work, rows)
        * f.E ** (written(work, whole) * f.Group(work.write(time)))
        * written(work, columns)
    )
    work.confirm(f.relate(corner, "=", written(work, value)))
    return label(work, name, value)
