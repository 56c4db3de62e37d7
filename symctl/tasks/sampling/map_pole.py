"""The task map_pole."""

from __future__ import annotations

import math

from sympy import Expr, I, exp, pi, sqrt

from symctl.algebra import rational, roots, stability
from symctl.algebra.roots import Factor
from symctl.algebra.symbols import s, z
from symctl.engine.figures import Figure
from symctl.engine.options import Given
from symctl.engine.steps import Answers
from symctl.engine.work import Work
from symctl.errors import SymctlError
from symctl.notation import forms as f
from symctl.notation import trees
from symctl.notation.forms import Form
from symctl.tasks import plots
from symctl.tasks.discretize import mappings, matching
from symctl.tasks.discretize.methods import SUBSTITUTIONS, Recipe, read_recipe


def map_pole(
    work: Work,
    given: Given = None,
    *,
    zeta: Given = None,
    wn: Given = None,
    T: Given = None,
    method: str = "exact",
    inverse: bool = False,
    prewarp: Given = None,
) -> Answers:
    """Map a point from the s-plane to the z-plane, or back.

    Args:
        given: the point, such as "-1 + 2j", or "zeta = 0.7, wn = 5".
        zeta: with wn, the damping ratio of the point.
        wn: with zeta, its natural frequency.
        T: the sampling period.
        method: exact, tustin, forward or backward.
        inverse: map from z to s.
        prewarp: the frequency at which Tustin's rule is exact.

    Example:
        >>> symctl.map_pole("-30", T=0.1, method="forward").result
        -2
    """
    period = work.take_period(T)
    recipe = read_recipe(
        work,
        "matched" if method == "exact" and prewarp is None else None if method == "exact" else method,
        prewarp,
    )
    exact = recipe.method not in SUBSTITUTIONS
    old, new = (f.Name(f"{x}_1") for x in ("zs" if inverse else "sz"))
    point, stated = _read_point(work, given, zeta, wn, inverse)
    name = None if exact else work.phrase("c2d.name", method=recipe.method, prewarped=prewarp is not None)
    work.problem(
        "map_pole.problem", work.define(old, *stated), inverse=inverse, method=name, period=work.stated_period
    )
    if exact:
        value, rule = (
            (_logarithm(work, point) / period, f.call("ln", old) / work.T)
            if inverse
            else (exp(rational.tidy(point * period)), f.E ** (old * work.T))
        )
    else:
        mapping = (mappings.into_z if inverse else mappings.into_s)(work, recipe)
        value, rule = (
            rational.at(mapping.value, mapping.new, point),
            trees.substitute(mapping.formula, {mapping.new.name: old}),
        )
        if value.is_infinite:
            work.step("map_pole.infinite", work.given(new, rule))
            return {"result": None}
    real, imaginary = rational.real_imaginary(value)
    write = work.write.rounded if value.is_number and exact else work.write
    filled = trees.substitute(
        rule, {old.name: work.write(point)} | ({work.T.name: work.write(period)} if period.is_number else {})
    )
    work.step(
        "map_pole.map", work.define(new, rule, filled, write(real + I * imaginary), boxed=True), exact=exact
    )
    in_s, in_z = (value, point) if inverse else (point, value)
    sides = [stability.side(Factor.linear(p), x, work.signs) for p, x in ((in_s, s), (in_z, z))]
    angle = rational.tidy(rational.real_imaginary(in_s)[1] * period)
    beyond = exact and angle.is_number and bool(abs(angle) > pi)
    work.remark(
        "map_pole.meaning",
        method="exact" if exact else recipe.method,
        changed=None not in sides and sides[0] != sides[1],
        beyond=beyond,
        inverse=inverse,
    )
    if recipe.method == "tustin":
        _warping(work, recipe)
    plots.show(
        work,
        "map_pole.figure",
        lambda: _figure(work, complex(in_s), complex(in_z), recipe, float(period)),
        needs=[point, value, period],
    )
    return {"result": value if exact and not inverse else real + I * imaginary}


def _read_point(work: Work, given: Given, zeta: Given, wn: Given, inverse: bool) -> tuple[Expr, list[Form]]:
    if isinstance(given, str) and "," in given and "=" in given:
        named = {
            key.strip(" \\").replace("ζ", "zeta")[0]: x
            for key, _, x in (part.partition("=") for part in given.split(","))
        }
        given, zeta, wn = None, named.get("z"), named.get("w") or named.get("o") or named.get("ω")
    if (given is None) == (zeta is None) or (zeta is None) != (wn is None) or (inverse and given is None):
        raise SymctlError("give either a point, or both zeta and wn of a point in s")
    if given is not None:
        text = given.partition("=")[2] or given if isinstance(given, str) else given
        point = work.constant(
            text.replace("±", "+").replace("+-", "+") if isinstance(text, str) else text, "the point"
        )
        return point, [work.write(point)]
    damping, natural = work.constant(zeta, "zeta"), work.constant(wn, "wn")
    if work.signs.sign(1 - damping**2) == -1:
        raise SymctlError("zeta must be at most 1; for real poles, give each as a point")
    a, b = work.write(damping), work.write(natural)
    point = -damping * natural + I * natural * sqrt(1 - damping**2)
    return point, [-f.Product((a, b)) + f.Product((f.J, b, f.call("sqrt", 1 - a**2))), work.write(point)]


def _logarithm(work: Work, point: Expr) -> Expr:
    if point == 0:
        raise SymctlError("z = 0 is the image of no finite point of the s-plane")
    size, angle = roots.polar(*rational.real_imaginary(point), work.signs)
    return matching.logarithm(size) + I * angle


def _warping(work: Work, recipe: Recipe) -> None:
    omega, rule = f.Name(work.fresh("omega", "Omega")), mappings.into_z(work, recipe).formula
    warped = f.J * f.factors_of(rule)[0] * f.call("tan", omega * work.T / 2)
    work.remark("map_pole.warping", work.chain(f.Bar(rule, "z", f.E ** (f.J * omega * work.T)), warped))


def _figure(work: Work, in_s: complex, in_z: complex, recipe: Recipe, period: float) -> Figure:
    stable, strip = work.phrase("map_pole.stable"), math.pi / period
    images = {
        "forward": plots.box(-math.inf, 1, math.inf, stable),
        "backward": plots.ring(0, 0.5, stable, 0.5),
    }
    left = plots.box(-math.inf, 0, math.inf if recipe.method in SUBSTITUTIONS else strip, stable)
    around = [in_s, *([1.2j * strip, -1.2j * strip] if recipe.method not in SUBSTITUTIONS else [])]
    planes = (
        plots.plane("s", [*left, *plots.marks([in_s], "pole", None)], around),
        plots.plane(
            "z",
            [*images.get(recipe.method, plots.ring(0, 1, stable)), *plots.marks([in_z], "pole", None)],
            [in_z],
        ),
    )
    return plots.beside(*planes)
