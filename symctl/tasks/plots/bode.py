"""Bode plots, and the comparison of a model with its discrete equivalents."""

import math
from collections.abc import Sequence
from dataclasses import replace

from symctl.engine import figures as g
from symctl.engine.figures import Figure, Panel
from symctl.engine.steps import Phrase, phrase
from symctl.notation import forms as f
from symctl.tasks.plots.frames import fitted, number
from symctl.tasks.plots.frequencies import Crossovers, band, grid, phase_margin
from symctl.tasks.plots.models import Model
from symctl.tasks.plots.responses import horizon
from symctl.tasks.plots.signals import FREQUENCY, panel, step_signals

_MARGIN = g.Pen("red", width=1.6)
_NYQUIST = g.Pen("black", "dotted", 0.7)
_MOST_LAG = 540  # degrees of a delay's lag that are shown


def bode_plot(
    *models: Model,
    margins: Crossovers | None = None,
    marked: Sequence[float] = (),
    frequencies: tuple[float, float] | None = None,
    caption: Phrase | None = None,
) -> Figure:
    """Gain and phase in rad/s. The `margins` and the `marked` frequencies are shown on the first model."""
    wanted = [float(w) for w in (*(margins or ()), *marked) if w and math.isfinite(w)]
    gain, phase = _panels(models, *(frequencies or _range(models, wanted)))
    for w in map(float, marked):
        level, angle = models[0].response(w)
        gain = _with(gain, g.Guide("x", w), g.Markers(((w, level),), g.INK))
        phase = _with(phase, g.Guide("x", w), g.Markers(((w, angle),), g.INK))
    if margins is not None:
        gain, phase = _with_margins(models[0], margins, gain, phase)
    return Figure(((gain, phase),), caption or phrase("plots.bode_margins" if margins else "plots.bode"))


def comparison(original: Model, *equivalents: Model, caption: Phrase | None = None) -> Figure:
    """Step and frequency responses side by side. Label each model; an improper one has no step response."""
    models = [original, *equivalents]
    low, high = _range(models, [])
    nyquist = min(model.nyquist for model in models)
    bode = _panels(models, low, min(high, 2 * nyquist))
    proper = {i: model for i, model in enumerate(models) if len(model.num) <= len(model.den)}
    if 0 not in proper:
        return Figure((bode,), caption or phrase("plots.bode"))
    until = max(horizon(original), 6 * math.pi / nyquist)
    signals = [
        replace(signal, series=i)
        for i, signal in zip(proper, step_signals(list(proper.values()), until), strict=True)
    ]
    # Lines tell the samples of several methods apart.
    joins = [replace(signal, style="line") for signal in signals[1:] if len(signals) > 2]
    step = panel(signals + joins, y=phrase("plots.step_axis"))
    # An equivalent that has become unstable must not flatten the rest.
    own = panel(signals[:1]).y
    room = own.high - own.low
    step = replace(
        step, y=replace(step.y, low=max(step.y.low, own.low - room), high=min(step.y.high, own.high + room))
    )
    return Figure(((step,), bode), caption or phrase("plots.comparison"))


def _range(models: Sequence[Model], wanted: Sequence[float]) -> tuple[float, float]:
    bands = [band(model) for model in models]
    low = min([*(b[0] for b in bands), *(w / 3 for w in wanted)])
    tops = [min(b[1], 10 / m.delay) if m.delay else b[1] for m, b in zip(models, bands, strict=True)]
    high = max([*tops, *(w if models[0].period else 3 * w for w in wanted)])
    low = 10.0 ** math.floor(math.log10(low) + 0.3)
    if any(model.period or model.delay for model in models):
        return low, 1.25 * high
    return low, 10.0 ** math.ceil(math.log10(high) - 0.3)


def _panels(models: Sequence[Model], low: float, high: float) -> tuple[Panel, Panel]:
    gains: list[g.Item] = []
    phases: list[g.Item] = []
    levels, angles = [], []
    for index, model in enumerate(models):
        if index and not any(model.num):
            continue  # minus infinity decibels would flatten the first curve
        rows = [(w, *model.response(w)) for w in grid(model, low, high)]
        pen = g.series(index)[0]
        gains.append(g.Curve(tuple((w, level) for w, level, _ in rows), pen, model.label))
        phases.append(g.Curve(tuple((w, angle) for w, _, angle in rows), pen))
        # The gain is unbounded at a root on the boundary, so its neighbourhood does not set the scale.
        singular = [r.imag for r in model.in_s(model.poles + model.zeros) if r.imag and not r.real]
        levels += [level for w, level, _ in rows if all(abs(w / s - 1) > 0.02 for s in singular)]
        angles += [angle for w, _, angle in rows if math.degrees(w * model.delay) <= _MOST_LAG]
    limits = sorted({model.nyquist for model in models if model.period})
    guides = [g.Guide("x", w, _NYQUIST, phrase("plots.nyquist_frequency")) for w in limits]
    x = g.Axis(phrase("plots.angle") if models[0].per_sample else FREQUENCY, low, high, log=True)
    gain = _at_least(phrase("plots.gain"), levels, 10)
    phase = _at_least(phrase("plots.phase"), angles, 45)
    return (
        Panel(x, gain, (*guides, *gains), grid=True),
        Panel(x, replace(phase, unit=15), (*guides, *phases), grid=True),
    )


def _at_least(label: Phrase, values: Sequence[float], span: float) -> g.Axis:
    middle = (min(values, default=0) + max(values, default=0)) / 2
    return fitted(label, [*values, middle - span / 2, middle + span / 2])


def _with(base: Panel, *items: g.Item) -> Panel:
    """The panel with more items, and tall enough for its level guides."""
    levels = [item.value for item in items if isinstance(item, g.Guide) and item.axis == "y"]
    room = 0.08 * (base.y.high - base.y.low)
    low, high = (
        min([base.y.low, *(v - room for v in levels)]),
        max([base.y.high, *(v + room for v in levels)]),
    )
    return replace(base, y=replace(base.y, low=low, high=high), items=(*base.items, *items))


def _with_margins(model: Model, margins: Crossovers, gain: Panel, phase: Panel) -> tuple[Panel, Panel]:
    gain = _with(gain, g.Guide("y", 0, g.RULE))
    if margins.phase is not None and math.isfinite(margins.phase):
        level, angle = model.response(float(margins.phase))
        w = max(float(margins.phase), gain.x.low)
        text = phrase("plots.gain_margin_db", value=number(round(-level, 6)))
        gain = _with(gain, g.Guide("x", w), *_bar(w, 0, level, text))
        phase = _with(phase, g.Guide("x", w), g.Guide("y", angle, g.RULE))
    if margins.gain is not None and math.isfinite(margins.gain):
        angle, margin = model.response(float(margins.gain))[1], phase_margin(model, float(margins.gain))
        w = max(float(margins.gain), gain.x.low)
        gain = _with(gain, g.Guide("x", w))
        bar = _bar(w, angle - margin, angle, phase_margin_label(margin))
        phase = _with(phase, g.Guide("x", w), g.Guide("y", angle - margin, g.RULE), *bar)
    return gain, phase


def phase_margin_label(margin: float) -> Phrase:
    return phrase("plots.phase_margin", value=f.multiply(number(round(margin, 4)), f.DEGREE))


def _bar(frequency: float, start: float, end: float, text: Phrase) -> list[g.Item]:
    return [
        g.Curve(((frequency, start), (frequency, end)), _MARGIN),
        g.Note((frequency, (start + end) / 2), text),
    ]
