"""The root locus of 1 + K·L = 0 for K > 0."""

import cmath
import math
from collections.abc import Iterable, Sequence
from itertools import groupby
from operator import itemgetter

from symctl import limits
from symctl.engine import figures as g
from symctl.engine.figures import Figure
from symctl.engine.steps import Phrase, phrase
from symctl.errors import SymctlError
from symctl.tasks.plots.frames import equation, xy
from symctl.tasks.plots.frequencies import phase_crossovers
from symctl.tasks.plots.models import Model
from symctl.tasks.plots.planes import marks, mirrored, plane_figure, roots_marked
from symctl.tasks.plots.polynomials import Polynomial, derivative, multiply, padded, refine, roots

_BRANCH = g.Pen(width=1.3)  # heavy enough to show on the real axis without colour
_MOST_STEPS = 900
_MOST_BRANCHES = 40
_LEAVES = 4  # a root this many times further out than anything marked has left the picture


def root_locus(
    model: Model,
    *,
    targets: Iterable[complex] = (),
    closed: Iterable[complex] = (),
    grid: bool | None = None,
    caption: Phrase | None = None,
) -> Figure:
    """The branches with their asymptotes, breakaway points and boundary crossings.

    `targets` are the poles asked for, and `closed` those reached. The grid is drawn if there are targets.
    """
    if model.delay:
        raise SymctlError("cannot draw the root locus of a loop with a delay in s")
    limits.enforce(max(len(model.num), len(model.den)) - 1, _MOST_BRANCHES, "the order of a drawn root locus")
    targets, closed = [complex(p) for p in targets], [complex(p) for p in closed]
    meetings = breakaways(model)
    crossings = [(model.point(w), 10 ** (-model.response(w)[0] / 20)) for w in phase_crossovers(model)]
    around = [*model.poles, *model.zeros, *targets, *closed, *(p for p, _ in meetings + crossings)]
    size = max([1.0 if model.period else 0.0, *map(abs, around)]) or 1.0
    paths = branches(model, size, [gain for _, gain in meetings])
    # Show the whole of a branch that turns back, and the start of one that leaves.
    tops = [max(path, key=lambda p: abs(p.imag)) for path in paths if max(map(abs, path)) < 2 * size]
    around += [top for top in tops if abs(top.imag) > size / 10]
    if len(model.den) - len(model.num) == 1 and not model.period:
        around.append(min(p.real for p in around) - size / 4)
    items = _asymptotes(model, size)
    for path in paths:
        pieces = (list(run) for near, run in groupby(path, lambda p: abs(p) < 3 * _LEAVES * size) if near)
        items += [g.Curve(xy(piece), _BRANCH, arrows=1) for piece in pieces]
    items += marks({p for p, _ in meetings}, "diamond", phrase("plots.breakaway"))
    both = {*(p for p, _ in crossings), *mirrored(p for p, _ in crossings if abs(p.imag) > 1e-9 * size)}
    items += marks(sorted(both, key=cmath.phase), "dot", phrase("plots.crossing"))
    items += [
        g.Note((p.real, p.imag), equation("K", gain)) for p, gain in sorted(crossings, key=itemgetter(1))[:3]
    ]
    items += roots_marked(model.poles, model.zeros, targets)
    items += marks(closed, "square", phrase("plots.closed"))
    grid = bool(targets) if grid is None else grid
    return plane_figure("z" if model.period else "s", items, around, grid, caption or phrase("plots.locus"))


def breakaways(model: Model) -> list[tuple[complex, float]]:
    """The points at which branches meet, each with its gain."""
    left, right = multiply(derivative(model.num), model.den), multiply(model.num, derivative(model.den))
    length = max(len(left), len(right))
    stationary = roots([a - b for a, b in zip(padded(left, length), padded(right, length), strict=True)])
    found = []
    for point in dict.fromkeys(stationary):
        if not model.num[0] or any(abs(point - r) <= 1e-7 * abs(r) for r in model.poles + model.zeros):
            continue
        gain = -math.prod(point - p for p in model.poles) / math.prod(point - z for z in model.zeros)
        gain /= float(model.num[0])
        if abs(gain.imag) < 1e-6 * gain.real:
            found.append((point, gain.real))
    return found


def branches(model: Model, size: float, stops: Sequence[float] = ()) -> list[list[complex]]:
    """Each root's path as the gain rises through `stops`, in steps that are short beside `size`."""
    length = max(len(model.num), len(model.den))
    num, den = (Polynomial.of(padded(part, length)) for part in (model.num, model.den))
    if length == 1 or not model.num[0]:
        return []
    # The roots that an improper loop lacks at K = 0 come in from infinity.
    missing = length - len(model.den)
    here = model.poles + [cmath.rect(50 * size, 1 + i) for i in range(missing)]
    paths = [[point] for point in here]
    # Steps are finest near the point of zero frequency, where slow roots gather.
    origin = model.point(0)
    fine = min((abs(r - origin) for r in model.poles + model.zeros if r != origin), default=size)
    fine = min(fine, 1) if model.period else fine
    probe = complex(0.6, 0.9) * size
    gain, step = 0.0, 1e-9 * abs(den.at(probe)[0] / num.at(probe)[0])
    for _ in range(_MOST_STEPS):
        trial = min([gain + step, *(stop for stop in stops if stop > gain)])
        strides = [0.05 * max(abs(p - origin), fine) for p in here]
        # Guesses are nudged, since real or equal ones could never part into a complex pair.
        guesses = [
            p + cmath.rect(s * 0.02, 1 + i) for i, (p, s) in enumerate(zip(here, strides, strict=True))
        ]
        there = _matched(here, refine(den.plus(trial, num), guesses, [s / 1000 for s in strides]))
        moves = zip(here, there, strides, strict=True)
        pace = max((abs(b - a) / s for a, b, s in moves if min(abs(a), abs(b)) < _LEAVES * size), default=0)
        if pace > 1 and trial - gain > max(1e-9 * gain, 1e-200):
            step = (trial - gain) / min(2 * pace**2, 100)
            continue
        step = (trial - gain) * min(0.8 / max(pace, 1e-9), 30) if trial not in stops else step / 2
        gain, here = trial, there
        for path, point in zip(paths, here, strict=True):
            path.append(point)
        if gain > 1e250 or (gain > max(stops, default=0) and _arrived(model, here, size, fine)):
            break
    return paths


def _matched(before: Sequence[complex], after: list[complex]) -> list[complex]:
    return [after.pop(min(range(len(after)), key=lambda i: abs(after[i] - point))) for point in before]


def _arrived(model: Model, points: Sequence[complex], size: float, fine: float) -> bool:
    inside = [p for p in points if abs(p) < _LEAVES * size]
    return len(inside) == len(model.zeros) and all(
        any(abs(p - zero) < 0.005 * max(abs(zero - model.point(0)), fine) for zero in model.zeros)
        for p in inside
    )


def _asymptotes(model: Model, size: float) -> list[g.Item]:
    excess = len(model.den) - len(model.num)
    if excess < 2:
        return []
    centroid = (sum(model.poles) - sum(model.zeros)).real / excess
    angles = [math.pi * (2 * i + (model.num[0] > 0)) / excess for i in range(excess)]
    rays = [[centroid, centroid + cmath.rect(20 * size, angle)] for angle in angles]
    return [g.Curve(xy(ray), g.GUIDE, phrase("plots.asymptotes")) for ray in rays]
