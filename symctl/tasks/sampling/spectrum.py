"""The task spectrum."""

from __future__ import annotations

import math

from sympy import Add, DiracDelta, Expr, I, S, exp

from symctl.algebra import stability
from symctl.algebra.symbols import s, t, z
from symctl.engine.figures import Figure
from symctl.engine.options import Given
from symctl.engine.steps import Answers
from symctl.engine.work import Work
from symctl.notation import forms as f
from symctl.notation import trees
from symctl.notation.vocabulary import signal_name, transform_name
from symctl.tasks import plots
from symctl.tasks.inputs import names_in, read_function
from symctl.tasks.sampling import lines
from symctl.tasks.sampling.curves import curve_of
from symctl.tasks.sampling.halves import Halves, halves_of
from symctl.tasks.sampling.hold import hold_named, transfer_of
from symctl.tasks.sampling.lines import OMEGA
from symctl.tasks.time_signals import read_signal
from symctl.tasks.transforms import entries
from symctl.tasks.transforms.entry_writing import write_parts
from symctl.tasks.transforms.inverse_laplace import invert_laplace
from symctl.tasks.transforms.sampling import sample_terms

_OMEGA = f.Name("omega")


def spectrum(work: Work, given: Given, *, T: Given = None, hold: str | None = None) -> Answers:
    """Find the Fourier transform of a signal, of its samples, or of its samples once they are held.

    Args:
        given: f(t), F(s) or f[k]. It is causal unless |t| or a step says otherwise, or it is a sinusoid.
        T: the sampling period. With one, the result is the transform of the train of impulses.
        hold: zoh, foh or causal-foh, through which the samples then pass.

    Example:
        >>> symctl.spectrum("e^(-2t)").result
        1/(I*omega + 2)
    """
    kind, sampled = hold and hold_named(hold), T is not None or hold is not None
    if sampled:
        work.take_period(T)
    facts = {"period": work.stated_period if sampled else None, "hold": kind}
    if "s" in names_in(work, given):
        function = read_function(work, given, "s", delays="many")
        work.problem("spectrum.problem", function.stated(work), kind="transform", **facts)
        signal, time = f.Signal(signal_name(function.name), f.Name("t")), t
        halves, formula = (
            Halves(invert_laplace(work, function.signal, function.value, signal, boxed=False), []),
            None,
        )
    else:
        timed = read_signal(work, given, "tk")
        signal, time, formula = timed.signal, timed.variable, timed.value
        halves = halves_of(work, formula, time)
        stated = timed.stated(work, causal=not (halves.past or halves.everlasting))
        work.problem(
            "spectrum.problem",
            stated,
            kind="everlasting" if halves.everlasting or halves.past else "causal",
            **facts,
        )
    if "omega" in work.used:
        raise lines.taken()
    name = transform_name(signal.name)
    if halves.everlasting:
        return {
            "result": lines.of_sinusoids(work, signal, halves.future, name, time, sampled or time != t, kind)
        }
    whole = _transform(work, signal, halves, name, time, boxed=not (sampled and time == t) and not kind)
    if whole is None or (time == t and not sampled):
        return _answer(work, whole, None)
    starred = whole
    if time == t:
        lines.side_bands(work, name)
        sequence = work.write.sequence(signal.name)
        if halves.past and formula is not None:
            work.step(
                "spectrum.sample", work.define(sequence, signal.at(work.write.k * work.T), causal=False)
            )
            samples = halves_of(work, formula.subs(t, work.k * work.take_period()), work.k)
        else:
            samples = Halves(sample_terms(work, signal, halves.future), [])
        starred = _transform(work, sequence, samples, f"{name[0]}_s", work.k, boxed=not kind)
    if kind and starred is not None:
        form, value = transfer_of(work, kind)
        shaped = trees.substitute(form, {"s": f.J * _OMEGA}) * f.Signal(
            f"{name[0]}_s" if time == t else name, _OMEGA
        )
        work.step(
            "spectrum.held",
            work.define(f.Signal(f"{name[0]}_h", _OMEGA), shaped, boxed=True),
            work.phrase("spectrum.equivalent") if kind == "zoh" else None,
        )
        starred *= value.subs(s, I * OMEGA)
    return _answer(work, starred, whole if time == t else None)


def _transform(
    work: Work, signal: f.Signal, halves: Halves, name: str, time: Expr, boxed: bool
) -> Expr | None:
    """By the one-sided transform of each half, taken on the boundary."""
    x, write = s if time == t else z, work.write
    parts = [entries.parts_of(terms, x) for terms in halves[:2]]
    lasting = [pole for terms in halves[:2] for pole in lines.lasting_poles(work, terms, time)]
    if any(
        stability.side(pole, x, work.signs.usual) == stability.OUTSIDE or pole.power > 1 or x == z
        for pole in lasting
    ):
        work.step("spectrum.none", discrete=x == z)
        return None
    period = work.take_period() if x == z else S.One
    turn = f.J * _OMEGA * work.T if x == z else f.J * _OMEGA
    places = [f.E**turn, f.E**-turn] if x == z else [turn, -turn]
    points = [exp(side * I * OMEGA * period) if x == z else side * I * OMEGA for side in (1, -1)]
    shifts = [f.ONE, f.E**turn if x == z else f.ONE]
    forms = [shift * write_parts(write, own, x) for shift, own in zip(shifts, parts, strict=True)]
    bars = [f.Bar(form, x.name, place) for form, place, own in zip(forms, places, parts, strict=True) if own]
    filled = f.add(*(trees.substitute(bar.body, {x.name: bar.point}) for bar in bars))
    values = [
        Add(*(part.value(x) for part in own)).subs(x, point) for own, point in zip(parts, points, strict=True)
    ]
    value = values[0] + values[1] * (points[0] if x == z else 1)
    kernel = f.E ** -(turn * write.k) if x == z else f.E ** -(turn * f.Name("t"))
    definition = (
        f.Summation(signal * kernel, write.style.index, -f.INFINITY, f.INFINITY)
        if x == z
        else f.Integral(signal * kernel, "t", -f.INFINITY, f.INFINITY)
    )
    result = f.Signal(name, _OMEGA)
    if lasting:
        return value + lines.with_impulses(work, result, f.add(*bars), filled, parts[0], lasting, boxed)
    work.confirm(f.relate(definition if x == z else f.Transform("F", signal), "=", filled))
    work.step("spectrum.define", work.given(result, definition), discrete=x == z, past=bool(halves.past))
    work.step("spectrum.evaluate", work.define(result, f.add(*bars), filled, boxed=boxed), discrete=x == z)
    return value


def _answer(work: Work, value: Expr | None, original: Expr | None) -> Answers:
    if value is not None and value.has(OMEGA) and not value.has(DiracDelta):
        needs = [x.subs(OMEGA, s) for x in (value, original) if x is not None]
        plots.show(work, "spectrum.figure", lambda: _figure(work, value, original), needs=needs)
    return {"result": value}


def _figure(work: Work, value: Expr, original: Expr | None) -> Figure:
    size = curve_of(value, OMEGA, magnitude=True)
    if work.period is not None:
        end = 3 * math.pi / float(work.period)
    else:
        tried = [(10 ** (n / 8), size(10 ** (n / 8))) for n in range(-40, 49)]
        end = max(w for w, y in tried if y >= 0.08 * max(y for _, y in tried))
    curves = [
        plots.Signal(
            plots.sample(size, -end, end),
            label=work.phrase("spectrum.result") if original is not None else None,
        )
    ]
    if original is not None:
        scale = 1 if value.has(1 / OMEGA, OMEGA**-2) else 1 / (work.period or 1)
        band = curve_of(original * scale, OMEGA, magnitude=True)
        curves.append(plots.Signal(plots.sample(band, -end, end), label=work.phrase("spectrum.band")))
    return plots.stacked(plots.panel(curves, plots.FREQUENCY, work.phrase("spectrum.size")))
