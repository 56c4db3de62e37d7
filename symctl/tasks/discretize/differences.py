"""The classroom route through time: differences go straight into the differential equation."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import nullcontext
from functools import reduce

from sympy import Expr, S

from symctl.algebra import rational
from symctl.algebra.symbols import s, z
from symctl.engine.work import Work
from symctl.errors import SymctlError
from symctl.notation import forms as f
from symctl.notation.forms import Form
from symctl.tasks.discretize import mappings
from symctl.tasks.discretize.methods import SUBSTITUTIONS, Recipe
from symctl.tasks.equations.recursion import Recursion, shifted_sum
from symctl.tasks.equations.systems import System

_Z, _TIME = f.Name("z"), f.Name("t")


def by_differences(
    work: Work, system: System, recipe: Recipe, name: f.Signal, signals: Sequence[str | None]
) -> Expr:
    plant, write, equations = system.function, work.write, system.equations
    if recipe.method not in SUBSTITUTIONS or recipe.prewarp is not None or plant.delay != 0:
        raise SymctlError("the route time takes forward, backward or tustin, without prewarping or a delay")
    output, source = (
        (equations.output, str(equations.input))
        if equations and equations.kind != "block"
        else (
            work.fresh(*filter(None, signals[:1]), "y", "v"),
            work.fresh(*filter(None, signals[1:]), "u", "e"),
        )
    )
    single = equations is not None and equations.kind != "block" and len(equations.equations) == 1
    with work.unprinted() if single else nullcontext():
        system.derive(work)
    top, bottom = rational.fraction(plant.value, s)
    sides = [{len(part) - 1 - n: c for n, c in enumerate(part) if c != 0} for part in (bottom, top)]
    order, mapping = max(len(top), len(bottom)) - 1, mappings.into_z(work, recipe)
    value = rational.collected(plant.value.subs(s, mapping.value), z)
    work.let(name, f.Bar(plant.signal, "s", mapping.formula))
    _differential_equation(work, system, sides, (output, source), single)
    stencils = {n: _stencil(work, recipe.method, n, order) for n in sorted({*sides[0], *sides[1]})}
    _show_stencils(work, recipe.method, stencils, output, order)
    recursion = Recursion.of(value, source, output)
    with work.aside():
        images = [f.Signal(x[0].upper() + x[1:] if x[0].islower() else x, _Z) for x in (output, source)]
        work.let(images[1], _Z**-order / (_Z - f.Name(work.fresh("c_0"))))
        work.let(images[0], write(value) * images[1])
        put = [
            write.combination((c, _difference(work, stencils[n], signal)) for n, c in side.items())
            for side, signal in zip(sides, (output, source), strict=True)
        ]
        work.step("c2d.put_in", work.chain(*put))
        work.step("c2d.newest", work.chain(recursion.solved(work), boxed=True))
        crossed = work.chain(
            write.powers(recursion.a, z, 0) * images[0],
            write.powers(recursion.b, z, recursion.advance) * images[1],
        )
        answer = work.chain(name, images[0] / images[1], write.transfer(value, z), boxed=True)
        work.step("c2d.transform", crossed, answer)
    return value


def _differential_equation(
    work: Work, system: System, sides: list[dict[int, Expr]], names: tuple[str, str], single: bool
) -> None:
    """Its two sides are those of the transfer function, as the judge confirms."""
    write, variable = work.write, f.Name("s")
    below, above = (write.combination((c, f.power(variable, n)) for n, c in side.items()) for side in sides)
    work.confirm(f.relate(system.function.signal, "=", f.Group(above) / f.Group(below)))
    written = [
        write.combination((c, _derivative(name, n)) for n, c in side.items())
        for side, name in zip(sides, names, strict=True)
    ]
    integral = system.equations is not None and any(
        use.order < 0 for use in system.equations.equations[0].terms
    )
    work.step("c2d.differential", work.given(*written), given=single, integral=integral)


def _derivative(name: str, order: int) -> Form:
    return f.Derivative(f.Signal(name, _TIME), "t", order) if order else f.Signal(name, _TIME)


def _stencil(work: Work, method: str, n: int, order: int) -> tuple[dict[int, Expr], Form]:
    """The weight of each shifted sample in the nth derivative, and what their sum is divided by."""
    means = order - n if method == "tustin" else 0
    weights = reduce(rational.multiply, [[S.One, S.NegativeOne]] * n + [[S.One, S.One]] * means, [S.One])
    newest = n if method == "forward" else 0
    return {newest - m: c for m, c in enumerate(weights) if c != 0}, f.multiply(2**means, f.power(work.T, n))


def _difference(work: Work, stencil: tuple[dict[int, Expr], Form], name: str) -> Form:
    return f.divide(shifted_sum(work, [(c, name, shift) for shift, c in stencil[0].items()]), stencil[1])


def _show_stencils(
    work: Work, method: str, stencils: dict[int, tuple[dict[int, Expr], Form]], name: str, order: int
) -> None:
    """Each is confirmed to tend to its derivative as the period shrinks."""
    rows = []
    for n, stencil in stencils.items():
        step, rate = f.Name("h_0"), f.Name("c_1")
        modes = work.write.combination(
            (c, f.E ** f.multiply(shift, rate, step)) for shift, c in stencil[0].items()
        )
        scale = f.multiply(2 ** (order - n if method == "tustin" else 0), f.power(step, n))
        work.confirm(f.relate(f.Limit(f.Group(modes) / scale, step.name, f.ZERO), "=", f.power(rate, n)))
        if n or method == "tustin":
            rows.append(work.given(_derivative(name, n), "≈", _difference(work, stencil, name)))
    work.step("c2d.differences", work.row(rows), method=method)
