"""The task reconstruct."""

from __future__ import annotations

import math

from sympy import Add, Expr, S, pi, sinc

from symctl.algebra.numbers import numeric
from symctl.algebra.symbols import t
from symctl.engine.figures import Figure
from symctl.engine.options import Given
from symctl.engine.steps import Answers
from symctl.engine.work import Work
from symctl.errors import SymctlError
from symctl.notation import forms as f
from symctl.tasks import plots
from symctl.tasks.choices import count
from symctl.tasks.sampling.curves import curve_of
from symctl.tasks.time_signals import read_signal
from symctl.tasks.transforms.listing import show_samples

_MOST, _WRITTEN = 200, 6


def reconstruct(work: Work, given: Given, *, T: Given = None, first: int = -10, last: int = 10) -> Answers:
    """Rebuild a signal from some of its samples, as a sum of sinc pulses.

    Args:
        given: f(t), for negative t too.
        T: the sampling period.
        first: the index of the first sample used.
        last: the index of the last.

    Example:
        >>> symctl.reconstruct("cos(t)", T=1, first=0, last=0).result
        sinc(pi*t)
    """
    period, start = work.take_period(T), count("first", first, least=-(10**6), most=10**6)
    indices = range(start, count("last", last, least=start, most=start + _MOST) + 1)
    signal = read_signal(work, given, "t")
    work.problem(
        "reconstruct.problem",
        signal.stated(work, causal=False),
        period=work.stated_period,
        first=f.lift(indices[0]),
        last=f.lift(indices[-1]),
    )
    samples = [signal.value.subs(t, k * period) for k in indices]
    if any(x.has(S.NaN, S.ComplexInfinity) or x.has(t) for x in samples):
        raise SymctlError("the signal has no value at one of the samples")
    work.restyle(rounding=all(x.is_number for x in samples))
    write, time = work.write, f.Name("t")
    sequence, rebuilt = write.sequence(signal.name), f.Signal(f"{signal.name[0]}_r", time)
    work.step(
        "reconstruct.sample",
        work.define(sequence, signal.signal.at(write.k * work.T), causal=False),
        *show_samples(work, sequence, samples, start=start),
    )
    series = f.Summation(
        sequence * f.call("sinc", time / work.T - write.k),
        write.style.index,
        f.lift(indices[0]),
        f.lift(indices[-1]),
    )
    pulses = [f.call("sinc", write.combination([(1 / period, time), (S(-k), f.ONE)])) for k in indices]
    terms = write.combination(zip(samples, pulses, strict=True)) if len(samples) <= _WRITTEN else None
    work.step("reconstruct.sum", work.define(rebuilt, series, terms, boxed=True, causal=False))
    signal.stated(work, causal=False)  # so that f(1) is again the signal at a time, not a sample
    value = Add(*(x * sinc(pi * (t / period - k)) for k, x in zip(indices, samples, strict=True)))
    middle = indices[len(indices) // 2]
    between = (middle - S.Half) * period
    lines = [
        work.chain(
            rebuilt.at(write(middle * period)), write.compact(samples[len(indices) // 2]), sequence.at(middle)
        )
    ]
    if not value.free_symbols - {t}:
        values = (numeric(x.subs(t, between)) for x in (value, signal.value))
        lines += [
            work.chain(name.at(write(between)), write(x))
            for name, x in zip((rebuilt, signal.signal), values, strict=True)
        ]
    work.check(
        "reconstruct.check",
        lines[0],
        work.phrase("reconstruct.between", rebuilt=lines[1], true=lines[2]) if lines[1:] else None,
    )
    work.remark("reconstruct.meaning")
    plots.show(
        work,
        "reconstruct.figure",
        lambda: _figure(work, signal.value, samples, indices, float(period)),
        needs=[signal.value, period],
    )
    return {"result": value}


def _figure(work: Work, signal: Expr, samples: list[Expr], indices: range, period: float) -> Figure:
    points = [(k * period, float(x)) for k, x in zip(indices, samples, strict=True)]

    def rebuilt(time: float) -> float:
        turns = ((x, math.pi * (time - at) / period) for at, x in points)
        return sum(x * (math.sin(turn) / turn if turn else 1) for x, turn in turns)

    ends = (indices[0] - 5) * period, (indices[-1] + 6) * period
    curves = [
        plots.Signal(plots.sample(curve, *ends), label=work.phrase(name))
        for curve, name in ((curve_of(signal, t), "alias.signal"), (rebuilt, "reconstruct.rebuilt"))
    ]
    return plots.stacked(plots.panel([*curves, plots.Signal(points, "dots", work.phrase("alias.samples"))]))
