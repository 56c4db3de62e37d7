"""Matching poles and zeros by z = e^(sT), and then the gain; and the same backwards."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from sympy import Abs, Expr, I, S, cos, exp, log, sin

from symctl.algebra import rational, roots
from symctl.algebra.numbers import numeric
from symctl.algebra.roots import Factor
from symctl.algebra.symbols import s, z
from symctl.engine.steps import Block, Table
from symctl.engine.work import Work
from symctl.errors import SymctlError
from symctl.notation import forms as f
from symctl.notation.forms import Form
from symctl.notation.writer import Writer
from symctl.tasks.discretize.methods import Recipe
from symctl.tasks.inputs import Function

_S, _Z = f.Name("s"), f.Name("z")


def sampled_factor(factor: Factor, period: Expr) -> Factor:
    size = exp(rational.tidy(factor.real * period))
    size = numeric(size) if factor.real.is_Float else size
    if not factor.is_pair:
        return Factor.linear(size, factor.power)
    angle = rational.tidy(factor.imaginary * period)
    return Factor(
        (S.One, -2 * size * cos(angle), size**2), factor.power, size * cos(angle), size * sin(angle)
    )


def folded_pairs(work: Work, value: Expr, period: Expr) -> list[Factor]:
    """Where a function's complex poles land if sampling puts both of a pair on one real point."""
    try:
        poles = roots.poles(value, s, work.signs)
    except SymctlError:
        return []
    images = (sampled_factor(pole, period) for pole in poles if pole.is_pair)
    return [image for image in images if image.imaginary == 0]


def logarithm(size: Expr) -> Expr:
    base, exponent = size.as_base_exp()
    return exponent if base is S.Exp1 else numeric(log(size)) if size.is_Float else log(size)


def require_image(work: Work, factor: Factor, kind: str = "pole") -> None:
    if not factor.is_pair and work.signs.usual.sign(factor.root) in (0, -1):
        raise SymctlError(
            f"the {kind} at z = {factor.root} is not positive; no real system in s of the same order maps "
            "to the origin or the negative axis, so use tustin"
        )


def continuous_factor(work: Work, factor: Factor, period: Expr, kind: str = "pole") -> Factor:
    require_image(work, factor, kind)
    if not factor.is_pair:
        return Factor.linear(rational.tidy(logarithm(factor.root) / period), factor.power)
    size, angle = roots.polar(factor.real, factor.imaginary, work.signs)
    real, imaginary = rational.tidy(logarithm(size) / period), rational.tidy(angle / period)
    return Factor((S.One, -2 * real, rational.total([real**2, imaginary**2])), factor.power, real, imaginary)


def by_matching(work: Work, system: Function, recipe: Recipe, name: f.Signal, boxed: bool) -> Expr:
    period, x = work.take_period(), system.variable
    found, new = roots.factorize(system.value, x, work.signs), z if x == s else s
    write = work.write.rounded if not (system.value.free_symbols - {x} or period.free_symbols) else work.write
    old_zeros = [zero for zero in found.zeros if x == s or zero.root != -1]
    if x == s:
        zeros, poles = ([sampled_factor(x, period) for x in part] for part in (old_zeros, found.poles))
    else:
        zeros = [continuous_factor(work, zero, period, "zero") for zero in old_zeros]
        poles = [continuous_factor(work, pole, period) for pole in found.poles]
    added = max(0, rational.relative_degree(system.value, x) - (recipe.method != "matched")) if x == s else 0
    rows = [
        (kind, (old, image) if x == s else (image, old))
        for kind, olds, images in (("pole", found.poles, poles), ("zero", old_zeros, zeros))
        for old, image in zip(olds, images, strict=True)
    ]
    facts = {
        "added": added,
        "modified": recipe.method != "matched",
        "back": x == z,
        "dropped": len(old_zeros) < len(found.zeros),
    }
    work.step(
        "c2d.map_roots",
        _table(work, write, rows) if rows else None,
        work.phrase("c2d.at_infinity", **facts),
        **facts,
    )
    zeros += [Factor.linear(S.NegativeOne, added)] * bool(added)
    shape = roots.product(zeros, new) / roots.product(poles, new)
    gain, working = _gain(work, write, system, shape, recipe)
    letter = f.Name(work.fresh("K", "K_d", "K_m"))
    work.let(letter, write.compact(gain))
    form = work.define(name, f.divide(letter * write.factors(zeros, new), write.factors(poles, new)))
    work.step(
        "c2d.match_gain", form, *working(name), work.chain(letter, write.compact(gain), lead="⇒"), gain=letter
    )
    work.step("c2d.matched_answer", work.chain(name, write.zero_pole(gain, zeros, poles, new), boxed=boxed))
    return gain * shape


def _table(work: Work, write: Writer, rows: Sequence[tuple[str, tuple[Factor, Factor]]]) -> Table:
    cells = [
        [work.phrase(f"c2d.{kind}", times=a.power), write.root(a), write.root(b)] for kind, (a, b) in rows
    ]
    claims = [f.relate(f.E ** (f.Group(write.root(a)) * work.T), "=", write.root(b)) for _, (a, b) in rows]
    return work.table(
        cells, claims=claims, header=[None, _S, f.relate(_Z, "=", f.E ** (_S * work.T))], stubs=1, align="lcc"
    )


def _gain(
    work: Work, write: Writer, system: Function, shape: Expr, recipe: Recipe
) -> tuple[Expr, Callable[[f.Signal], list[Block]]]:
    """The gain, and the lines that match it once the new function has a name."""
    period, forwards = work.take_period(), not system.is_discrete
    in_s, in_z = (system.value, shape) if forwards else (shape, system.value)
    frequency = recipe.match or S.Zero
    poles = roots.factorize(in_s, s, work.signs)
    order = sum(x.power for x in poles.poles if x.root == 0) - sum(
        x.power for x in poles.zeros if x.root == 0
    )
    if frequency == 0:
        sizes = (
            rational.at(in_s * s**order, s, S.Zero),
            rational.at(in_z * ((z - 1) / period) ** order, z, S.One),
        )
    elif frequency.is_infinite:
        sizes = rational.at(in_s, s, S.Infinity), rational.at(in_z, z, S.NegativeOne)
    else:
        sizes = _size(work, in_s, s, I * frequency), _size(work, in_z, z, exp(I * frequency * period))
    if system.value != 0 and any(size == 0 or size.is_infinite for size in sizes):
        raise SymctlError(
            f"the gain at the frequency {frequency} is zero or infinite, so it cannot be matched there; "
            "choose another with match"
        )
    wanted, unit = sizes if forwards else sizes[::-1]
    negative = (
        frequency.is_finite
        and frequency != 0
        and work.signs.usual.sign(roots.factorize(system.value, system.variable, work.signs).gain) == -1
    )

    def working(name: f.Signal) -> list[Block]:
        first, second = _measures(
            work, *((system.signal, name) if forwards else (name, system.signal)), frequency, order
        )
        known, new = (first, second) if forwards else (second, first)
        place = work.phrase(
            "c2d.match_at",
            frequency=write(frequency) if frequency != 0 and frequency.is_finite else None,
            high=frequency.is_infinite,
            limit=bool(order),
        )
        return [place, work.chain(new, known, write.compact(wanted))]

    return rational.tidy(wanted / unit * (-1 if negative else 1)), working


def _size(work: Work, value: Expr, x: Expr, point: Expr) -> Expr:
    at = value.subs(x, point)
    return (
        numeric(Abs(numeric(at)))
        if at.is_number and at.is_finite is not False
        else roots.modulus(at, work.signs.usual)
    )


def _measures(work: Work, in_s: f.Signal, in_z: f.Signal, frequency: Expr, order: int) -> tuple[Form, Form]:
    if frequency.is_infinite:
        return f.Limit(in_s, "s", f.INFINITY), in_z.at(-1)
    if frequency != 0:
        turn = work.write(I * frequency)
        return f.call("abs", in_s.at(turn)), f.call("abs", in_z.at(f.E ** (turn * work.T)))
    if not order:
        return in_s.at(0), in_z.at(1)
    return f.Limit(f.power(_S, order) * in_s, "s", f.ZERO), f.Limit(
        f.power((_Z - 1) / work.T, order) * in_z, "z", f.ONE
    )
