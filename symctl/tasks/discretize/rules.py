"""The forward, backward and Tustin rules as worked steps, in either direction."""

from __future__ import annotations

from sympy import Expr, Float, Mul, S

from symctl.algebra import rational
from symctl.algebra.symbols import s, z
from symctl.engine import rewriting
from symctl.engine.work import Work
from symctl.errors import SymctlError
from symctl.notation import forms as f
from symctl.notation import trees
from symctl.notation.forms import Form
from symctl.tasks.discretize import mappings
from symctl.tasks.discretize.mappings import Mapping
from symctl.tasks.discretize.methods import Recipe
from symctl.tasks.discretize.substitution import substitute_and_collect
from symctl.tasks.inputs import Function, put_in

_Z = f.Name("z")
_HIGHEST_BY_HAND = 6


def by_substitution(work: Work, system: Function, recipe: Recipe, name: f.Signal, boxed: bool) -> Expr:
    mapping = (mappings.into_s if system.is_discrete else mappings.into_z)(work, recipe)
    if work.full and not system.is_discrete:
        _from_integration(work, recipe)
    old, frequency = f.Name(mapping.old.name), recipe.prewarp
    named = mappings.frequency_name(work, frequency) if frequency is not None else None
    values = (
        [work.chain(named, work.write(frequency))]
        if named and frequency is not None and not frequency.is_Symbol
        else []
    )
    filled = work.chain(mapping.formula, mapping.form)
    rule = work.given(old, "←", f.Relation(filled.members, filled.signs) if filled.signs else mapping.formula)
    key = "prewarp" if frequency is not None else recipe.method
    work.step(f"c2d.{key}", rule, frequency=values[0] if values else named, back=system.is_discrete)
    value = _mapped(system.value, mapping)
    order = max(map(len, rational.fraction(system.value, mapping.old))) - 1
    form = put_in(work, system.form) if work.known else system.form
    moves = (
        substitute_and_collect(work, form, mapping)
        if order <= _HIGHEST_BY_HAND and not system.value.has(Float)
        else []
    )
    ending = _ending(work, moves, value, mapping)
    chain = work.define(
        name,
        f.Bar(system.signal, old.name, mapping.formula),
        *rewriting.links(work, moves),
        *ending,
        boxed=boxed,
    )
    work.step("c2d.substitute", chain)
    work.let(name, mapping.write.transfer(value, mapping.new) if ending or not boxed else moves[-1].form)
    return value


def _mapped(value: Expr, mapping: Mapping) -> Expr:
    try:
        return rational.collected(value.xreplace({mapping.old: mapping.value}), mapping.new)
    except SymctlError as error:
        raise SymctlError(f"the substitution fails: {error.cause}") from None


def _ending(work: Work, moves: list[rewriting.Move], value: Expr, mapping: Mapping) -> list[Form]:
    """With numbers, the last line has a leading 1 below. With symbols, it is the collected fraction."""
    symbolic = bool(value.free_symbols - {s, z}) and not work.write.style.inverse_powers
    lowest = (
        moves
        and isinstance(moves[-1].form, f.Quotient)
        and _is_lowest(work, moves[-1].form, value, mapping.new)
    )
    if symbolic and lowest:
        return []
    final = mapping.write.transfer(value, mapping.new)
    if symbolic or work.write.style.inverse_powers or mapping.new != z:
        return [final]
    # Where it must be rounded anyway, a lone zero is worth reading off.
    is_first_order = [len(part) for part in rational.fraction(value, z)] == [2, 2]
    return [mapping.write.factored(value, z) if is_first_order and trees.rounded_numbers(final) else final]


def _is_lowest(work: Work, form: Form, value: Expr, x: Expr) -> bool:
    sides = [work.evaluate(side) for side in (form.numerator, form.denominator)]  # type: ignore[attr-defined]
    if not all(side.is_polynomial(x) for side in sides):
        return False
    if any(
        all(rational.is_zero(side.xreplace({p: S.Zero})) for side in sides) for p in _plain_symbols(sides, x)
    ):
        return False
    return len(rational.coefficients(sides[1], x)) == len(rational.fraction(value, x)[1])


def _plain_symbols(sides: list[Expr], x: Expr) -> set[Expr]:
    """The parameters that stand as a factor of the numerator, and so might cancel."""
    return {p for p in Mul.make_args(sides[0]) if p.is_Symbol and p != x}


def _from_integration(work: Work, recipe: Recipe) -> None:
    """The rule is what an approximate integrator makes of 1/s."""
    write, period = work.write, work.T
    with work.aside():
        output, source = (work.fresh(*names) for names in (("w", "v", "q"), ("x", "r", "p")))
        now, before = write.sequence(source), write.sequence(source, write.k - 1)
        area, gain = {
            "forward": (period * before, period / (_Z - 1)),
            "backward": (period * now, period * _Z / (_Z - 1)),
            "tustin": ((period / 2) * (now + before), (period / 2) * ((_Z + 1) / (_Z - 1))),
        }[recipe.method]
        top, bottom = (f.Signal(x.upper(), _Z) for x in (output, source))
        work.let(bottom, _Z / (_Z - f.Name(work.fresh("c_0"))))
        work.let(top, gain * bottom)
        rule = work.chain(write.sequence(output), write.sequence(output, write.k - 1) + area)
        delayed = {"forward": _Z**-1 * bottom, "backward": bottom, "tustin": (1 + _Z**-1) * bottom}[
            recipe.method
        ]
        transformed = work.chain(
            top, _Z**-1 * top + (period / 2 if recipe.method == "tustin" else period) * delayed
        )
        ratio = work.chain(top / bottom, gain, lead="⇒")
        work.step(
            "c2d.integrator",
            rule,
            work.phrase("c2d.transformed"),
            work.row([transformed, ratio]),
            work.phrase("c2d.stands_for"),
            method=recipe.method,
        )


def delayed(work: Work, inner: f.Signal, value: Expr, samples: Expr, name: f.Signal, boxed: bool) -> Expr:
    """The equivalent with its whole periods of delay put back."""
    shift = _Z ** -work.write(samples)
    final = (
        work.write.transfer(value / z**samples, z)
        if samples.is_Integer
        else shift * work.write.transfer(value, z)
    )
    work.step("c2d.delayed", work.define(name, shift * inner, final, boxed=boxed))
    return value * z**-samples
