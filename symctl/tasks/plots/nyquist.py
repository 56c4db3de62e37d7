"""The Nyquist plot."""

import cmath
import math
from collections.abc import Iterator
from itertools import groupby, pairwise

from symctl.engine import figures as g
from symctl.engine.figures import Figure, Panel
from symctl.engine.steps import Phrase, phrase
from symctl.notation import forms as f
from symctl.tasks.plots.bode import phase_margin_label
from symctl.tasks.plots.frames import arc, number, plane_axes, spaced, xy
from symctl.tasks.plots.frequencies import Crossovers, band, grid, phase_crossovers, phase_margin
from symctl.tasks.plots.models import Model
from symctl.tasks.plots.planes import mirrored, with_detail

_MIRROR = g.Pen("blue", "dashed", 0.7)
_FAR = g.Pen("black", "dotted", 0.8)
_MARGIN = g.Pen("red", width=1.4)
_DETAIL_BEYOND = 7  # a plot larger than this gets a closer view of −1, if it passes near


def nyquist_plot(model: Model, *, margins: Crossovers | None = None, caption: Phrase | None = None) -> Figure:
    """The image of the contour, which passes poles on the boundary on their unstable side.

    Where the image runs off to infinity, it is drawn on a circle that keeps the count of encirclements.
    """
    items: list[g.Item] = [g.Guide("x", 0, g.RULE), g.Guide("y", 0, g.RULE)]
    around: list[complex] = [-1]
    for far, piece in sorted(_pieces(model), key=lambda pair: pair[0]):
        around += piece
        back = mirrored(piece[::-1])
        if far:
            items += [g.Curve(xy(half), _FAR, phrase("plots.far"), arrows=1) for half in (piece, back)]
        else:
            items.append(g.Curve(xy(piece), g.MAIN, phrase("plots.positive"), arrows=2))
            items.append(g.Curve(xy(back), _MIRROR, phrase("plots.negative"), arrows=2))
    items.append(g.Markers(((-1, 0),), g.Pen("red"), phrase("plots.critical_point"), "plus"))
    if margins is not None:
        items += _margins(model, margins)
        around += [1j] if margins.gain is not None else []
    whole = Panel(*plane_axes(around), tuple(items), equal=True)
    detail = None
    if max(map(abs, around)) > _DETAIL_BEYOND and any(abs(x + 0.6) < 1.8 for x in around[1:]):
        detail = Panel(*plane_axes([-2.2, 1 + 1.5j]), tuple(items), equal=True)
    return with_detail(whole, detail, caption or phrase("plots.nyquist"))


def _pieces(model: Model) -> Iterator[tuple[bool, list[complex]]]:
    """The image of the contour's upper half in pieces, each with whether it stands in for a far part."""
    limit = 20 * math.log10(_radius(model))
    path = _upper_half(model)
    for far, run in groupby(pairwise(path), key=lambda pair: min(pair[0][0], pair[1][0]) > limit):
        pairs = list(run)
        piece = [pairs[0][0], *(end for _, end in pairs)]
        joints = [end[1] for end in (piece[0], piece[-1]) if end is not path[0] and end is not path[-1]]
        if far:
            yield True, _far_arc(limit, piece[0][1], piece[-1][1], joints)
        else:
            yield False, [_polar(min(level, limit), angle) for level, angle in piece]


def _far_arc(level: float, start: float, end: float, joints: list[float]) -> list[complex]:
    """An arc that could lie on its own mirror image swells away from its joints with the curve."""
    swell = 1 / 110 if len(joints) > 1 or abs(end - start) > 180 else 0  # dB per degree
    return [
        _polar(level + swell * min((abs(angle - joint) for joint in joints), default=0), angle)
        for angle in spaced(start, end, int(min(abs(end - start), 3000) / 3) + 1)
    ]


def _polar(level: float, angle: float) -> complex:
    return cmath.rect(10 ** (min(level, 2000) / 20), math.radians(angle))


def _radius(model: Model) -> float:
    """Beyond every crossing of the negative axis, and infinite if the image is bounded."""
    improper = not model.period and len(model.num) > len(model.den)
    boundary = [pole for pole in model.poles if any(not s.real for s in model.in_s([pole]))]
    if not improper and all(model.zeros.count(pole) >= model.poles.count(pole) for pole in boundary):
        return math.inf
    ends = [] if model.integrators else [0.0]
    return max([2.5, *(1.5 * abs(_polar(*model.response(w))) for w in phase_crossovers(model) + ends)])


def _upper_half(model: Model) -> list[tuple[float, float]]:
    """Gain and phase along the half of the contour above the real axis, in steps of a few degrees."""
    low, high = band(model)
    frequencies = [low / 1e6, low / 1e3, *grid(model, low / 30, high * 30, 200)]
    first = model.response(frequencies[0])
    path = [(first[0], first[1] + 90 * model.integrators), first]
    for a, b in pairwise(frequencies):
        path += _between(model, a, b, path[-1], model.response(b), 4)
    level, angle = path[-1]
    if model.period:
        path.append((level, angle - 90 * (model.poles.count(-1) - model.zeros.count(-1))))
    elif not model.delay:
        path.append((level, angle - 90 * (len(model.num) - len(model.den))))
    smooth = path[:1]
    for (a, start), (b, end) in pairwise(path):
        count = math.ceil(min(abs(end - start), 1440) / 4) or 1
        smooth += list(zip(spaced(a, b, count), spaced(start, end, count), strict=True))[1:]
    return smooth


def _between(
    model: Model, a: float, b: float, start: tuple[float, float], end: tuple[float, float], depth: int
) -> list[tuple[float, float]]:
    if model.delay and (b - a) * model.delay > 1 and (b * model.delay > 60 or end[0] < -60):
        return []  # the spiral has been drawn far enough
    smooth = abs(end[1] - start[1]) < 4 and abs(end[0] - start[0]) < 1
    if smooth or not depth or b - a < 1e-6 * b or max(start[0], end[0]) < -50:
        return [end]
    w = math.sqrt(a * b)
    middle = model.response(w)
    return _between(model, a, w, start, middle, depth - 1) + _between(model, w, b, middle, end, depth - 1)


def _margins(model: Model, margins: Crossovers) -> list[g.Item]:
    items: list[g.Item] = []
    if margins.gain is not None and math.isfinite(margins.gain):
        margin = phase_margin(model, float(margins.gain))
        sweep = arc(1, 180, 180 + margin)
        items += [
            g.Curve(xy(arc(1)), g.GRID),
            g.Curve(xy([0, sweep[-1]]), g.GUIDE),
            g.Curve(xy(sweep), _MARGIN),
            g.Markers(xy(sweep[-1:]), g.INK),
            g.Note(xy(sweep)[len(sweep) // 2], phase_margin_label(margin)),
        ]
    if margins.phase is not None and math.isfinite(margins.phase):
        size = abs(_polar(*model.response(float(margins.phase))))
        text = phrase("plots.gain_margin", value=number(1 / size) if size else f.INFINITY)
        items += [g.Markers(((-size, 0),), g.INK), g.Note((-size, 0), text)]
    return items
