"""Signals against time or frequency: curves, stems, staircases and impulses, and step responses."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from symctl.engine import figures as g
from symctl.engine.figures import Figure, Label, Panel, Point
from symctl.engine.steps import Phrase, phrase
from symctl.notation import forms as f
from symctl.tasks.plots.frames import fitted, number
from symctl.tasks.plots.models import Model
from symctl.tasks.plots.responses import horizon, step_response

Style = Literal["line", "stems", "dots", "stairs", "impulses", "shade"]

TIME, INDEX, FREQUENCY = phrase("plots.time"), phrase("plots.index"), phrase("plots.frequency")
AMPLITUDE = phrase("plots.amplitude")
_MOST_MARKERS = 90  # more would run together, so a line joins the samples
_FORBIDDEN = g.Pen("grey", width=0.5)


@dataclass(frozen=True)
class Signal:
    """Points (x, y) and how to draw them. Signals with the same `series` number share a pen."""

    points: Sequence[Point]
    style: Style = "line"
    label: Label | None = None
    series: int | None = None


@dataclass(frozen=True)
class Specification:
    """Demands on a step response: `overshoot` in per cent, and `settling` into ± `band` of `final`."""

    final: float = 1.0
    overshoot: float | None = None
    settling: float | None = None
    band: float = 0.02


def panel(
    signals: Sequence[Signal],
    x: Label = TIME,
    y: Label = AMPLITUDE,
    *,
    ticks: Mapping[float, Label] | None = None,
    y_range: tuple[float, float] | None = None,
    extras: Sequence[g.Item] = (),
    title: Label | None = None,
) -> Panel:
    """Signals on axes that fit them. `ticks` replace the numbers on x; `extras` are further items."""
    traces = [_trace(signal, i) for i, signal in enumerate(signals)]
    points = [point for trace in traces for point in trace.points]
    guides = [item for item in extras if isinstance(item, g.Guide)]
    xs = [p[0] for p in points] + [guide.value for guide in guides if guide.axis == "x"]
    ys = [p[1] for p in points] + [guide.value for guide in guides if guide.axis == "y"]
    discrete = any(isinstance(trace, g.Markers | g.Impulses) for trace in traces)
    across = replace(
        fitted(x, [*xs, *map(float, ticks or ())], 0.03 if discrete or ticks else 0),
        ticks=tuple(g.Tick(float(value), label) for value, label in (ticks or {}).items()),
        unit=1 if x == INDEX else None,
    )
    upright = g.Axis(y, float(y_range[0]), float(y_range[1])) if y_range else fitted(y, [0, *ys], 0.1)
    return Panel(across, upright, (g.Guide("y", 0, g.RULE), *traces, *extras), title=title)


def _trace(signal: Signal, index: int) -> g.Curve | g.Stairs | g.Impulses | g.Markers | g.Region:
    pen, shape = g.series(index if signal.series is None else signal.series)
    points = tuple((float(x), float(y)) for x, y in signal.points if math.isfinite(y))
    match signal.style:
        case "stems" | "dots" if len(points) <= _MOST_MARKERS:
            return (g.Stems if signal.style == "stems" else g.Markers)(points, pen, signal.label, shape)
        case "stairs":
            held = [(2 * points[-1][0] - points[-2][0], points[-1][1])] if len(points) > 1 else []
            return g.Stairs((*points, *held), pen, signal.label)
        case "impulses":
            return g.Impulses(points, pen, signal.label)
        case "shade" if points:
            return g.Region(((points[0][0], 0), *points, (points[-1][0], 0)), pen, signal.label)
    return g.Curve(points, pen, signal.label)


def stacked(*panels: Panel, caption: Phrase | None = None) -> Figure:
    """One panel, or several above each other. Those whose x has the same label get the same range."""

    def aligned(one: Panel) -> Panel:
        alike = [other.x for other in panels if other.x.label == one.x.label]
        return replace(one, x=replace(one.x, low=min(x.low for x in alike), high=max(x.high for x in alike)))

    return Figure((tuple(map(aligned, panels)),), caption)


def beside(*panels: Panel, caption: Phrase | None = None) -> Figure:
    return Figure(tuple((one,) for one in panels), caption)


def stem_plot(
    values: Iterable[float], name: Label = AMPLITUDE, *, start: int = 0, caption: Phrase | None = None
) -> Figure:
    """A sequence against k, from k = `start`."""
    return stacked(panel([Signal(list(enumerate(values, start)), "stems")], INDEX, name), caption=caption)


def step_signals(models: Sequence[Model], until: float | None = None) -> list[Signal]:
    """Step responses over one span of time: a line for a model in s, and samples for one in z."""
    until = until or max(map(horizon, models))
    sampled: Style = "stems" if len(models) == 1 else "dots"
    return [Signal(step_response(m, until), sampled if m.period else "line", m.label) for m in models]


def step_plot(
    *responses: Model | Signal,
    until: float | None = None,
    final: float | None = None,
    peak: Point | None = None,
    settling: float | None = None,
    specification: Specification | None = None,
    x: Label = TIME,
    y: Label = AMPLITUDE,
    caption: Phrase | None = None,
) -> Figure:
    """Step responses, with the `final` value, `peak` (t, y) and `settling` time marked if they are given.

    What the `specification` forbids is shaded.
    """
    models = [one for one in responses if isinstance(one, Model)]
    signals = [one for one in responses if isinstance(one, Signal)]
    if models:
        x = INDEX if models[0].per_sample else x
        marked = [settling, peak and peak[0], specification and specification.settling]
        ends = [float(signal.points[-1][0]) for signal in signals if signal.points]
        wanted = [*(ends or map(horizon, models)), *(1.2 * float(t) for t in marked if t)]
        signals = step_signals(models, until or max(wanted)) + signals
    extras: list[g.Item] = []
    if specification is not None:
        signals += [Signal([corner]) for corner in _corners(specification)]  # a line of one point is unseen
    if final is not None:
        extras.append(g.Guide("y", float(final)))
    if peak is not None:
        at = (float(peak[0]), float(peak[1]))
        text = phrase("plots.peak", value=number(at[1]), time=number(at[0]))
        extras += [g.Markers((at,), g.INK, shape="target"), g.Note(at, text)]
    if settling is not None:
        name = f.relate(f.Name("k_s" if x == INDEX else "t_s"), "=", number(float(settling)))
        level = float(final or 0) / 2
        extras += [g.Guide("x", float(settling)), g.Note((float(settling), level), name)]
    drawn = panel(signals, x, y, extras=extras)
    if peak is not None:
        drawn = replace(drawn, y=fitted(y, (drawn.y.low, drawn.y.high), 0.04))
    if specification is not None:
        drawn = replace(drawn, items=(*_forbidden(specification, drawn), *drawn.items))
    return stacked(drawn, caption=caption or phrase("plots.step"))


def _corners(asked: Specification) -> list[Point]:
    """Points of the bounds that the axes must reach."""
    final = float(asked.final)
    return [(float(asked.settling or 0), final), (0, final * (1 + float(asked.overshoot or 0) / 100))]


def _forbidden(asked: Specification, drawn: Panel) -> list[g.Item]:
    final, end = float(asked.final), drawn.x.high
    beyond, short = (drawn.y.high, drawn.y.low) if final > 0 else (drawn.y.low, drawn.y.high)
    top = beyond if asked.overshoot is None else final * (1 + float(asked.overshoot) / 100)
    ceiling, floor = [(drawn.x.low, top), (end, top)], []
    if asked.settling is not None:
        start, band = float(asked.settling), float(asked.band)
        upper, lower = min(final * (1 + band), top, key=abs), final * (1 - band)
        ceiling[1:] = [(start, top), (start, upper), (end, upper)]
        floor = [(start, short), (start, lower), (end, lower)]
    outlines = (*ceiling, (end, beyond), (drawn.x.low, beyond)), (*floor, (end, short))
    return [
        *(g.Region(outline, _FORBIDDEN, phrase("plots.forbidden")) for outline in outlines),
        *(g.Curve(tuple(edge), _FORBIDDEN) for edge in (ceiling, floor)),
    ]
