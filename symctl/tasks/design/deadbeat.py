"""The task deadbeat."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce

from sympy import Expr, S

from symctl.algebra import linear, rational, roots, stability
from symctl.algebra.linear import Matrix
from symctl.algebra.roots import Factor
from symctl.algebra.symbols import z
from symctl.engine.figures import Figure
from symctl.engine.options import Given
from symctl.engine.steps import Answers
from symctl.engine.work import Work
from symctl.errors import SymctlError
from symctl.notation import forms as f
from symctl.tasks import plots
from symctl.tasks.analysis.loops import Plant, read_plant
from symctl.tasks.choices import choose

_INPUTS = ("step", "ramp", "parabola")
_Z = f.Name("z")


def deadbeat(
    work: Work, given: Given, *, input: str = "step", T: Given = None, ripple_free: bool = False
) -> Answers:
    """Find the controller whose error is zero after the fewest samples.

    Args:
        given: the plant.
        input: the reference: step, ramp or parabola.
        T: the sampling period. A plant in s is put behind a zero-order hold.
        ripple_free: cancel no zero of the plant, so that the output settles between the samples too.

    Example:
        >>> symctl.deadbeat("0.5/(z - 0.5)").result
        (2*z - 1)/(z - 1)
    """
    order = _INPUTS.index(choose("input", input, _INPUTS)) + 1
    plant = read_plant(work, given, T)
    if not plant.is_discrete:
        raise SymctlError("only a digital controller can be deadbeat: give the period T")
    work.problem("deadbeat.problem", *plant.stated(), input=_INPUTS[order - 1], ripple_free=ripple_free)
    function, write = plant.derive(), work.write
    lag = rational.relative_degree(function.value, z)
    found = roots.factorize(function.value, z, work.signs)
    if lag < 0 or found.gain == 0 or any(zero.root == 1 for zero in found.zeros):
        raise SymctlError("a deadbeat loop needs a causal plant that passes DC, without a zero at z = 1")
    zeros = [x for x in found.zeros if x.root != 0 and (ripple_free or not _is_inside(work, x))]
    poles = [x for x in found.poles if x.root != 1 and not _is_inside(work, x)]
    integrators = max(order, sum(x.power for x in found.poles if x.root == 1))
    poles.insert(0, Factor.linear(S.One, integrators))
    lag = max(lag, 1)
    factored = work.chain(function.signal, write.zero_pole(found.gain, found.zeros, found.poles, z))
    work.step(
        "deadbeat.plant",
        work.unless_said(factored),
        lag=lag,
        zeros=[write.root(x) for x in zeros],
        poles=[write.root(x) for x in poles[1:]],
        ripple_free=ripple_free,
    )
    closed, error = _closed_loop(work, zeros, poles, lag)
    name, loop = f.Signal(work.fresh("C", "D"), _Z), f.Signal("G_cl", _Z)
    unstable = [x for x in found.poles if x.root == 1 or x in poles]
    above = _without(closed, zeros) * roots.product([x for x in found.poles if x not in unstable], z)
    below = _without(error, unstable) * roots.product([x for x in found.zeros if x not in zeros], z)
    value = rational.collected(above / (found.gain * below), z)
    work.step(
        "deadbeat.controller",
        work.define(name, loop / (function.signal * (1 - loop)), write.factored(value, z), boxed=True),
    )
    source = (z / (z - 1), z / (z - 1) ** 2, z * (z + 1) / (2 * (z - 1) ** 3))[order - 1]
    top, bottom = rational.fraction(error * source, z, monic=True)
    errors = work.chain(
        (1 / (1 + name * function.signal)) * write.factored(source, z),
        write.powers(top, z, len(top) - len(bottom)),
    )
    work.check("deadbeat.check", errors, count=len(bottom), per_sample=order > 1)
    ringing = [
        x
        for x in found.zeros
        if x not in zeros and x.root != 0 and (x.is_pair or work.signs.usual.sign(x.root) != 1)
    ]
    if ringing:
        work.remark("deadbeat.rings", zeros=[write.root(x) for x in ringing])
    plots.show(
        work, "deadbeat.figure", lambda: _figure(work, plant, function.value, closed), needs=[function.value]
    )
    return {"result": value, "closed_loop": rational.collected(closed, z)}


def _is_inside(work: Work, factor: Factor) -> bool:
    return stability.side(factor, z, work.signs.usual) == stability.INSIDE


def _without(value: Expr, factors: list[Factor]) -> Expr:
    """The value over factors that it holds. Among rounded numbers, they would not be seen to cancel."""
    top, bottom = rational.fraction(value, z)
    for factor in factors:
        for _ in range(factor.power):
            top = rational.divide(top, factor.coefficients)[0]
    return rational.polynomial(top, z) / rational.polynomial(bottom, z)


def _closed_loop(work: Work, zeros: list[Factor], poles: list[Factor], lag: int) -> tuple[Expr, Expr]:
    """The closed loop and 1 less it, each a polynomial in 1/z that holds its factors."""
    write = work.write
    kept, needed = (
        reduce(rational.multiply, (x.coefficients for x in part for _ in range(x.power)), [S.One])
        for part in (zeros, poles)
    )
    kept = [S.Zero] * lag + kept
    counts, size = (len(needed) - 1, len(kept) - 1), len(needed) + len(kept) - 2
    columns = [
        ([S.Zero] * n + part + [S.Zero] * size)[:size]
        for part, count in zip((kept, needed), counts, strict=True)
        for n in range(count)
    ]
    inverse = linear.inverse(Matrix(columns).T)
    if inverse is None:
        raise SymctlError(
            "a zero of the plant lies on one of its unstable poles, so no controller stabilises it"
        )
    solution = list(inverse[:, 0])
    weights = solution[: counts[0]], solution[counts[0] :]
    names = [
        [
            f.Name(work.fresh(f"{letter}_{n}", f"{letter}_{n}0")) if n or letter == "m" else f.ONE
            for n in range(count)
        ]
        for letter, count in zip("mf", counts, strict=True)
    ]
    solved = [
        work.define(name, write.compact(x))
        for own, values in zip(names, weights, strict=True)
        for name, x in zip(own, values, strict=True)
        if name != f.ONE
    ]

    def product(factors: list[Factor], own: Sequence[f.Form]) -> f.Form:
        known = (f.power(write.powers(x.coefficients, z, 0), x.power) for x in factors)
        return f.multiply(*known, f.add(*(name * f.power(_Z, -n) for n, name in enumerate(own))))

    loop = f.Signal("G_cl", _Z)
    first = work.define(loop, product(zeros, names[0]) * f.power(_Z, -lag))
    work.step(
        "deadbeat.shape", first, work.phrase("deadbeat.error"), work.chain(1 - loop, product(poles, names[1]))
    )
    series = [rational.multiply(part, own) for part, own in zip((kept, needed), weights, strict=True)]
    work.step("deadbeat.solve", work.row(solved), work.chain(loop, write.powers(series[0], z, 0), lead="⇒"))
    closed, error = (rational.polynomial(part, z) / z ** (len(part) - 1) for part in series)
    return closed, error


def _figure(work: Work, plant: Plant, value: Expr, closed: Expr) -> Figure:
    steps = [1.0] * (len(rational.fraction(closed, z)[1]) + 7)
    period = float(work.period) if work.period is not None and work.period.is_number else 1.0
    samples = plots.sampled_response(plots.model(closed, period), steps)
    signals = [
        plots.Signal([(k * period, y) for k, y in enumerate(samples)], "dots", work.phrase("alias.samples"))
    ]
    if plant.sampled:
        controls = plots.sampled_response(plots.model(rational.collected(closed / value, z), period), steps)
        signals.insert(
            0,
            plots.Signal(
                plots.held_response(plots.model(plant.system.function.value), controls, period),
                label=work.phrase("c2d.continuous"),
            ),
        )
    return plots.stacked(plots.panel(signals, plots.TIME if period != 1 else plots.INDEX))
