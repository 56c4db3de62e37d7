"""The continuous model behind a discrete one."""

from __future__ import annotations

from sympy import Expr, S, diag

from symctl.algebra import linear, rational
from symctl.algebra.linear import Matrix
from symctl.algebra.numbers import from_mp, mp, to_mp
from symctl.algebra.symbols import z
from symctl.engine.options import Given
from symctl.engine.steps import Answers, Block
from symctl.engine.work import Work
from symctl.errors import SymctlError
from symctl.notation import forms as f
from symctl.systems import StateSpace
from symctl.tasks.discretize import matching
from symctl.tasks.discretize.methods import SUBSTITUTIONS, Recipe
from symctl.tasks.statespace import holding, models
from symctl.tasks.statespace.equivalents import effective_period
from symctl.tasks.statespace.exponential import Exponential
from symctl.tasks.statespace.models import Model
from symctl.tasks.statespace.quantities import Quantity, evaluated, identity, inverted, label, per, shown
from symctl.tasks.statespace.resolvent import eigenvalues
from symctl.tasks.statespace.transfer import Transfer


def d2c_of_model(work: Work, system: StateSpace, recipe: Recipe, labels: Given) -> Answers:
    if recipe.method not in (*SUBSTITUTIONS, "zoh", "foh"):
        raise SymctlError(
            f"a model is recovered by zoh, foh, tustin, forward or backward, not by {recipe.method}"
        )
    discrete = StateSpace(system.A, system.B, system.C, system.D, work.take_period())
    sampled = models.labelled(work, discrete, labels, "sampled")
    period = work.stated_period
    work.problem(
        "d2c.problem",
        *models.described(work, sampled),
        method=work.phrase("c2d.name", method=recipe.method),
        period=period,
    )
    names = models.label_names(work, sampled.letters, "continuous")
    a, b, c, d = (_by_rule if recipe.method in SUBSTITUTIONS else _by_logarithm)(work, sampled, recipe, names)
    model = Model(a, b, c, d, False, sampled.letters)
    work.step(
        "holding.answer",
        models.equations_of(work, model),
        work.phrase("statespace.where", settings=[]),
        models.boxed(work, model),
    )
    return model.answers(work) | {"tf": Transfer(work, model, "G").result}


def _by_rule(work: Work, sampled: Model, recipe: Recipe, names: list[str]) -> list[Quantity]:
    (letter, period), unit = effective_period(work, recipe), identity(work, sampled.order)
    a, b, c, d = sampled.matrices
    parts = [per(a - unit, letter, period), per(b, letter, period), c, d]
    opening: list[Block] = []
    if recipe.method != "forward":
        inverse = inverted(a if recipe.method == "backward" else (a + unit).scaled(f.ONE / 2, S.Half))
        if inverse is None:
            raise SymctlError(
                f"the matrix {models.name_of(a)} has the eigenvalue "
                f"{0 if recipe.method == 'backward' else -1}, which the rule maps to infinity"
            )
        chain, n = evaluated(work, work.fresh("N", "M"), inverse)
        direct = c * n * b if recipe.method == "backward" else (c * n * b).scaled(f.ONE / 2, S.Half)
        parts = [per(n * (a - unit), letter, period), per(n * b, letter, period), c * n, d - direct]
        opening = [chain, work.phrase("holding.then")]
    found = [evaluated(work, name, part) for name, part in zip(names, parts, strict=True)]
    work.step("holding.solve_rule", *opening, *(chain for chain, _ in found))
    return [quantity for _, quantity in found]


def _logarithm(work: Work, matrix: Quantity) -> Matrix:
    value, order = matrix.value, matrix.value.rows
    poles = eigenvalues(work, value, models.name_of(matrix), z)
    for pole in poles:
        matching.require_image(work, pole, f"eigenvalue of {models.name_of(matrix)}")
    if len(poles) == 1 and not poles[0].is_pair:
        rest = linear.powers(linear.add(rational.tidy(value / poles[0].root), -Matrix.eye(order)), order)
        return linear.combination(
            [
                (matching.logarithm(poles[0].root), rest[0]),
                *((-(S.NegativeOne**n) / n, rest[n]) for n in range(1, order)),
            ]
        )
    if value.is_diagonal():
        return Matrix(diag(*map(matching.logarithm, value.diagonal())))
    if not linear.is_numeric(value):
        raise SymctlError(
            f"the logarithm of {models.name_of(matrix)} needs numbers: give its symbols values with let"
        )
    work.restyle(rounding=True)
    rows = mp.logm(mp.matrix([list(map(to_mp, row)) for row in value.tolist()])).tolist()
    size = max(abs(x) for row in rows for x in row)
    return Matrix([[from_mp(x.real) if abs(x) > size * 1e-60 else 0 for x in row] for row in rows])


def _by_logarithm(work: Work, sampled: Model, recipe: Recipe, names: list[str]) -> list[Quantity]:
    period: Expr = work.take_period()
    a = label(work, names[0], linear.combination([(1 / period, _logarithm(work, sampled.A))]))
    exponential, unit, tau = Exponential(work, a), identity(work, sampled.order), holding.variable(work)
    work.step(
        "holding.logarithm",
        work.chain(exponential.of(work.T), sampled.A.form),
        work.phrase("holding.principal"),
        shown(work, a),
    )
    free = Model(a, Quantity(unit.form, unit.value), sampled.C, sampled.D, False, sampled.letters)
    area = holding.partial_gain(work, free, exponential, work.fresh("S", "W"), period)
    blocks = [
        work.given(
            area.form,
            f.Integral(exponential.of(tau), tau.name, f.ZERO, work.T),
            *shown(work, area).members[1:],
        )
    ]
    gain, ramp = area, None
    if recipe.method == "foh":
        ramp = holding.partial_gain(work, free, exponential, work.fresh("R", "V"), period, 2)
        integral = f.Integral(exponential.of(tau) * (work.T - tau), tau.name, f.ZERO, work.T)
        blocks.append(work.given(ramp.form, integral, *shown(work, ramp).members[1:]))
        gain = area + per((sampled.A - unit) * ramp, work.T, period)
    inverse = inverted(gain)
    if inverse is None:
        raise SymctlError("the input matrix cannot be recovered: the integral of the exponential is singular")
    chain, b = evaluated(work, names[1], inverse * sampled.B)
    direct = sampled.D - per(sampled.C * ramp * b, work.T, period) if ramp else sampled.D
    last, d = evaluated(work, names[3], direct)
    work.step("holding.recover_input", *blocks, work.phrase("holding.then"), chain, last if ramp else None)
    return [a, b, label(work, names[2], sampled.C.value), d]
