"""The substitution rules as maps between the s-plane and the z-plane."""

from dataclasses import dataclass
from typing import NamedTuple

from sympy import Expr, S, tan

from symctl.algebra.symbols import s, z
from symctl.engine.work import Work
from symctl.notation import forms as f
from symctl.notation import trees
from symctl.notation.forms import Form
from symctl.notation.writer import Writer
from symctl.tasks.discretize.methods import Recipe

_S, _Z = f.Name("s"), f.Name("z")


class Side(NamedTuple):
    """What stands above or below a mapping's line: a constant times a linear factor, or times 1."""

    scale: Expr
    factor: Form


@dataclass(frozen=True)
class Mapping:
    """`old` ← top/bottom. The `formula` has the period's letter, and the `form` has its value."""

    old: Expr
    formula: Form
    form: Form
    top: Side
    bottom: Side
    value: Expr
    write: Writer

    @property
    def new(self) -> Expr:
        return z if self.old == s else s


def into_z(work: Work, recipe: Recipe) -> Mapping:
    """What takes the place of s."""
    period, write = work.take_period(), work.write
    if recipe.method != "tustin":
        below, factor = (S.One, f.ONE) if recipe.method == "forward" else (z, _Z)
        formula, form = ((_Z - 1) / f.multiply(x, factor) for x in (work.T, write(period)))
        form = f.divide(_Z - 1, factor) if period == 1 else form
        return Mapping(
            s, formula, form, Side(S.One, _Z - 1), Side(period, factor), (z - 1) / (period * below), write
        )
    above, below = _tustin_constant(work, recipe)
    constant, ratio = above / below, (_Z - 1) / (_Z + 1)
    if constant.is_number and recipe.prewarp is not None:
        write = write.rounded
    if constant.is_number and (recipe.prewarp is not None or not trees.rounded_numbers(write(constant))):
        above, below = constant.as_numer_denom() if isinstance(write(constant), f.Quotient) else (constant, 1)
    form = f.multiply(f.divide(write(above), write(below)), ratio)
    sides = Side(above, _Z - 1), Side(S(below), _Z + 1)
    return Mapping(
        s, _tustin_formula(work, recipe) * ratio, form, *sides, constant * (z - 1) / (z + 1), write
    )


def into_s(work: Work, recipe: Recipe) -> Mapping:
    """What takes the place of z: the same rule, solved for z."""
    period, write = work.take_period(), work.write
    if recipe.method == "tustin":
        above, below = _tustin_constant(work, recipe)
        constant = _tustin_formula(work, recipe)
        first, slope = constant.numerator, constant.denominator * _S
        formula: Form = (first + slope) / (first - slope)
        if (above / below).is_number and recipe.prewarp is not None:
            above, below, write = above / below, S.One, write.rounded
        top, bottom = (above, below), (above, -below)
    elif recipe.method == "forward":
        formula, top, bottom = 1 + work.T * _S, (S.One, period), (S.One, S.Zero)
    else:
        formula, top, bottom = 1 / (1 - work.T * _S), (S.One, S.Zero), (S.One, -period)
    sides = [Side(S.One, write.combination([(a, f.ONE), (b, _S)])) for a, b in (top, bottom)]
    value = (top[0] + top[1] * s) / (bottom[0] + bottom[1] * s)
    return Mapping(z, formula, f.divide(sides[0].factor, sides[1].factor), sides[0], sides[1], value, write)


def _tustin_constant(work: Work, recipe: Recipe) -> tuple[Expr, Expr]:
    period = work.take_period()
    return (S(2), period) if recipe.prewarp is None else (recipe.prewarp, tan(recipe.prewarp * period / 2))


def _tustin_formula(work: Work, recipe: Recipe) -> f.Quotient:
    if recipe.prewarp is None:
        return f.Quotient(f.lift(2), work.T)
    frequency = frequency_name(work, recipe.prewarp)
    return f.Quotient(frequency, f.call("tan", frequency * work.T / 2))


def frequency_name(work: Work, frequency: Expr) -> Form:
    """A frequency that is a symbol keeps its letter. Any other is defined as ω₀, or by a letter it has."""
    if frequency.is_Symbol:
        return work.write(frequency)
    written = work.write(frequency)
    name = next((x for x, form in work.scope.names.items() if x[:5] == "omega" and form == written), None)
    if name is None:
        work.let(f.Name(name := work.fresh("omega_0", "omega_1", "omega_2")), written)
    return f.Name(name)
