"""The value of a named signal: from its definition, from its partner's across a transform, or arbitrary."""

from __future__ import annotations

import math
from functools import partial
from typing import TYPE_CHECKING

from symctl.judge import calculus, functions, local, recursion, steady, transforms
from symctl.judge.arithmetic import Compound, Value, size
from symctl.judge.scope import Scope
from symctl.judge.series import Series, centre
from symctl.judge.transforms import IMPULSES
from symctl.notation import forms as f
from symctl.notation import trees
from symctl.notation.vocabulary import INDICES, signal_name, transform_name

if TYPE_CHECKING:
    from symctl.judge.point import Bound, Point

_TIMES, _FREQUENCIES = ("k", "t"), ("z", "s")


def signal(point: Point, form: f.Signal, bound: Bound) -> Value:
    scope, arithmetic = point.scope, point.arithmetic
    x = point.value(form.argument, bound)
    if form.name == f.STEP or form.name in scope.steps:
        return transforms.step(point, x)
    if form.name == f.IMPULSE:
        point.note_switch(x)
        if isinstance(x, Series):
            shows = IMPULSES in bound and not centre(x)
            return point.mp.sign(functions.real(arithmetic, x)) / x if shows else arithmetic.zero
        return arithmetic.zero if x else arithmetic.one
    domain = point.remember("domain", form, {}, lambda: domain_of(scope, form))
    if domain == "kT":
        k = x / point.value(scope.period, bound)
        domain, x = ("t", x) if arithmetic.whole(k) is None or (form.name, "t") in scope.signals else ("k", k)
    if not isinstance(x, Compound) and size(x) == math.inf and point.mp.isinf(x):
        if domain in _TIMES:
            return steady.final_value(
                point, partial(_timed, point, form.name, domain, bound), domain == "k", False
            )
        return local.limit(arithmetic, partial(value, point, form.name, domain, bound), x)
    return value(point, form.name, domain, bound, x)


def domain_of(scope: Scope, form: f.Signal) -> str:
    """Of which variable the signal is a function: k, t, z, s, another letter, or "kT" for samples of time."""
    free = scope.free(form.argument)
    defined = [domain for name, domain in scope.signals if name == form.name]
    if form.indexing != "(":
        return "k"
    if isinstance(form.argument, f.Name) and form.argument.name in (*defined, "s", "z", "t"):
        return form.argument.name
    if free & set(INDICES) - scope.parameters and "t" not in free:
        return "kT" if set(trees.names(form.argument)) & {"T", "T_s", *trees.names(scope.period)} else "k"
    exponential = any(isinstance(node, f.Power) and node.base == f.E for node in trees.walk(form.argument))
    hints = [name for name in ("t", "s", "z") if name in free]
    hints = (
        ["z"]
        if exponential
        else hints or (["s"] if f.J in trees.walk(form.argument) and "s" in defined else [])
    )
    if (
        "t" in defined
        and not free
        and any("." in getattr(x, "digits", "") for x in trees.walk(form.argument))
    ):
        return "t"
    if defined:
        return next((hint for hint in hints if hint in defined), defined[-1])
    if hints:
        return hints[0]
    if (transform_name(form.name), "z") in scope.signals or form.name in scope.recurrences:
        return "k"
    if form.name[0].isupper() and form.name not in scope.functions:
        return "z" if _knows(scope, signal_name(form.name), "k") else "s"
    whole = isinstance(form.argument, f.Number | f.Neg) and form.argument != f.ZERO
    return "k" if whole and not _knows(scope, transform_name(form.name), "s") else "t"


def _knows(scope: Scope, name: str, domain: str) -> bool:
    return (name, domain) in scope.signals or (domain == "k" and name in scope.recurrences)


def _timed(point: Point, name: str, domain: str, bound: Bound, x: Value, impulses: bool = False) -> Value:
    return value(point, name, domain, {**bound, IMPULSES: point.arithmetic.one} if impulses else bound, x)


def value(point: Point, name: str, domain: str, bound: Bound, x: Value) -> Value:
    scope = point.scope
    if domain == "k" and name in scope.recurrences:
        return recursion.sample(point, name, bound, x)
    for argument, sample in scope.samples.get((name, 0), {}).items() if not isinstance(x, Compound) else ():
        offset = point.arithmetic.sum([x, -point.value(argument, bound)])
        point.note_switch(offset)
        if not offset:
            return point.value(sample, bound)
    if (name, domain) in scope.signals:
        return _defined(point, name, domain, bound, x)
    if domain in _FREQUENCIES:
        return _transformed(point, name, domain, bound)(x)
    if domain in _TIMES:
        return _in_time(point, name, domain, bound, x)
    return _arbitrary(point, name, x)


def _defined(point: Point, name: str, domain: str, bound: Bound, x: Value) -> Value:
    variable, body, causal = point.scope.signals[name, domain]
    if causal and not transforms.step(point, x):
        return point.arithmetic.zero

    def function(x: Value) -> Value:
        inner = transforms.bind(point, bound, variable, x)
        return point.remember(name, body, inner, lambda: point.value(body, inner))

    return function(x) if domain in _TIMES else calculus.value_or_limit(point.arithmetic, function, x)


def _transformed(point: Point, name: str, domain: str, bound: Bound) -> local.Function:
    scope = point.scope
    own = (
        any(_knows(scope, name, time) for time in _TIMES)
        or name in scope.functions
        or (name, 0) in scope.samples
    )
    source = name if own else signal_name(name)

    def build() -> local.Function:
        if domain == "z":
            return transforms.z_transform(point, partial(value, point, source, "k", bound))
        return transforms.laplace(point, partial(_timed, point, source, "t", bound))

    return point.remember((name, domain), None, bound, build, IMPULSES)


def _in_time(point: Point, name: str, domain: str, bound: Bound, x: Value) -> Value:
    scope = point.scope
    frequency = "z" if domain == "k" else "s"
    for partner in (transform_name(name), name):
        if (partner, frequency) in scope.signals:
            invert = transforms.inverse_z if domain == "k" else transforms.inverse_laplace
            plain = {key: part for key, part in bound.items() if key != IMPULSES}
            build = partial(invert, point, partial(_defined, point, partner, frequency, plain))
            inverse = point.remember((name, domain), None, bound, build, IMPULSES)
            return inverse(x) if domain == "k" else inverse(x, IMPULSES in bound)
    if domain == "t":
        return _arbitrary_in_time(point, name, bound, x)
    # A train of impulses ties a signal to its samples.
    if calculus.CUT in bound or _knows(scope, name, "t") or _knows(scope, transform_name(name), "s"):
        return value(point, name, "t", bound, x * point.value(scope.period, bound))
    if scope.rest is not None and not transforms.step(point, x - scope.rest):
        return point.arithmetic.zero
    return _arbitrary(point, name, x)


def _arbitrary(point: Point, name: str, x: Value) -> Value:
    """Two modes that no other signal shares."""
    name = signal_name(name)
    modes = [
        functions.exp(point.arithmetic, x * -point.draw(f"{name} rate {i}", 0.1, 0.9))
        * point.draw(f"{name} {i}")
        for i in range(2)
    ]
    return point.arithmetic.sum(modes)


def _arbitrary_in_time(point: Point, name: str, bound: Bound, t: Value) -> Value:
    """With the initial values that are stated, or from rest."""
    scope, arithmetic = point.scope, point.arithmetic
    stated = {
        order: at[f.ZERO] for (other, order), at in scope.samples.items() if other == name and f.ZERO in at
    }
    if scope.rest is not None and not stated:
        mode = functions.exp(arithmetic, t * -point.draw(f"{signal_name(name)} rate"))
        return t**scope.rest * mode * transforms.step(point, t)
    arbitrary = partial(_arbitrary, point, name)
    own = local.coefficients(arithmetic, arbitrary, arithmetic.zero, stated) if stated else []
    mends = [
        t**order * (point.value(sample, bound) / math.factorial(order) - coefficient)
        for (order, sample), coefficient in zip(stated.items(), own, strict=True)
    ]
    return arithmetic.sum([arbitrary(t), *mends])
