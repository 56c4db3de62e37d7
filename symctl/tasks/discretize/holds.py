"""Invariant equivalents: the system's response to a test signal is sampled and transformed."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from sympy import Add, Expr, S

from symctl.algebra import rational
from symctl.algebra.roots import Factor
from symctl.algebra.symbols import s, z
from symctl.engine.work import Work
from symctl.errors import SymctlError
from symctl.notation import forms as f
from symctl.notation.forms import Form
from symctl.notation.widths import width
from symctl.notation.writer import Writer
from symctl.tasks.discretize.methods import Recipe
from symctl.tasks.inputs import Function
from symctl.tasks.transforms import entries
from symctl.tasks.transforms.entries import Part
from symctl.tasks.transforms.entry_writing import write_entries, write_numerator, write_part
from symctl.tasks.transforms.forward import final_forms, transform_terms, writers_for
from symctl.tasks.transforms.inverse_laplace import invert_laplace
from symctl.tasks.transforms.sampling import sample_terms
from symctl.tasks.transforms.term_writing import writer_of
from symctl.tasks.transforms.terms import Term

_S, _Z = f.Name("s"), f.Name("z")
_MOST_MULTIPLIED = 4
_WIDEST_REPEATED = 28  # ems; a longer sum is named, since it has just been shown


def probe(work: Work, recipe: Recipe, plant: Form) -> tuple[Form, Form]:
    """The factor in z, and the function of s whose samples it multiplies."""
    return {
        "zoh": (1 - _Z**-1, plant / _S),
        "foh": ((_Z - 1) ** 2 / (work.T * _Z), plant / _S**2),
        "causal-foh": ((1 - _Z**-1) ** 2, ((1 + work.T * _S) / (work.T * _S**2)) * plant),
        "impulse": (work.T if recipe.scaled else f.ONE, plant),
    }[recipe.method]


def formula(work: Work, recipe: Recipe, plant: Form) -> Form:
    factor, response = probe(work, recipe, plant)
    return factor * f.Transform("Z", response)


def _values(recipe: Recipe, period: Expr) -> tuple[Part, Expr]:
    origin = Factor.linear(S.Zero)
    return {
        "zoh": (Part((S.One, -S.One), (origin,)), 1 / s),
        "foh": (Part((1 / period, -2 / period, 1 / period), (origin,)), 1 / s**2),
        "causal-foh": (
            Part((S.One, S(-2), S.One), (replace(origin, power=2),)),
            (1 + period * s) / (period * s**2),
        ),
        "impulse": (Part((period if recipe.scaled else S.One,)), S.One),
    }[recipe.method]


def require_proper(plant: Function, method: str) -> None:
    excess = rational.relative_degree(plant.rational, s)
    if excess < 0:
        raise SymctlError(f"the method {method} needs a proper system; for this one use tustin or backward")
    if excess == 0 and method == "impulse" and plant.value != 0:
        raise SymctlError(
            "the method impulse needs a strictly proper system, whose impulse response can be sampled"
        )


def by_invariance(work: Work, plant: Function, recipe: Recipe, name: f.Signal, boxed: bool) -> Expr:
    require_proper(plant, recipe.method)
    factor, response = probe(work, recipe, plant.signal)
    weight, source = _values(recipe, work.take_period())
    work.step(
        f"c2d.{recipe.method}", work.define(name, formula(work, recipe, plant.signal)), scaled=recipe.scaled
    )
    free = [x for x in "YPVW" if x.lower() not in work.used]
    letter = work.fresh(*free, "Y_s") if response != plant.signal else plant.name
    timed, whole = f.Signal(letter[0].lower() + letter[1:], f.Name("t")), f.Signal(letter, _S)
    if response != plant.signal:
        value = work.write.factored(plant.rational * source, s) * work.write(
            plant.value / plant.rational if plant.delay != 0 else S.One
        )
        work.step("c2d.response", work.define(whole, response, value), method=recipe.method)
    samples = sample_terms(work, timed, invert_laplace(work, whole, plant.value * source, timed, boxed=False))
    sampled = f.Transform("Z", whole)
    transform_terms(work, sampled, samples, z, sampled=True, combine=False)
    parts = [entries.times(part, weight) for part in entries.parts_of(samples, z)]
    tabled = write_entries(writer_of(work.write, samples), samples, z)
    repeated = f.Group(tabled, "[") if width(tabled) <= _WIDEST_REPEATED else sampled
    working = [factor * repeated if samples and factor != f.ONE else None]
    working += [_term_by_term(work, samples, parts, weight)] * (factor != f.ONE)
    final = final_forms(work, parts, z) if parts else [f.ZERO]
    work.step(
        "c2d.combine",
        work.chain(name, *working, *final, boxed=boxed),
        factor=factor if factor != f.ONE else None,
        several=len(samples) > 1,
    )
    work.let(name, final[0])
    return Add(*(part.value(z) for part in parts))


def _term_by_term(work: Work, samples: Sequence[Term], parts: Sequence[Part], weight: Part) -> Form | None:
    if not 1 < len(samples) <= _MOST_MULTIPLIED:
        return None
    write = writers_for(work, parts, z)[0]
    return f.add(*(_multiplied(write, term, weight) for term in samples))


def _multiplied(write: Writer, term: Term, weight: Part) -> Form:
    """The term's entry times the weight, with its coefficient and the weight's z − 1 left as factors."""
    gain = weight.numerator[0]
    monic = replace(weight, numerator=tuple(c / gain for c in weight.numerator))
    part = entries.times(entries.weighted_entry(replace(term, coefficient=S.One), z), monic)
    top, power = list(part.numerator), 0
    while len(top) > 1 and rational.is_zero(rational.evaluate(top, S.One)):
        top, power = rational.divide(top, (S.One, -S.One))[0], power + 1
    if all(c == 0 for c in top[1:]):
        gain, top[0] = gain * top[0], S.One
    scale = replace(part, numerator=(term.coefficient * gain,))
    return write_part(write, scale, z, f.power(_Z - 1, power), write_numerator(write, top, z))
