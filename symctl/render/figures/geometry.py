"""Clipping and thinning paths, and arrowheads."""

import cmath
from collections.abc import Callable, Iterator
from itertools import accumulate, pairwise

from symctl.render.figures.scene import Path

_TOLERANCE = 0.08  # points by which a thinned path may stray
_MOST_POINTS = 900  # TeX is slow, and its memory is fixed
_SLACK = 0.01


def inside(point: complex, corner: complex) -> bool:
    """Whether the point lies in the box from the origin to the corner."""
    return all(depth(point) >= -_SLACK for depth in _edges(corner))


def _edges(corner: complex) -> tuple[Callable[[complex], float], ...]:
    """For each edge of the box, how far inside it a point lies."""
    return (
        lambda p: p.real,
        lambda p: corner.real - p.real,
        lambda p: p.imag,
        lambda p: corner.imag - p.imag,
    )


def _cut(a: complex, b: complex, depth: Callable[[complex], float]) -> complex:
    near, far = sorted((a, b), key=lambda p: abs(depth(p)))
    return near + (far - near) * (depth(near) / (depth(near) - depth(far)))


def clipped(path: Path, corner: complex) -> list[Path]:
    """The pieces of a path that lie in the box."""
    pieces: list[Path] = []
    edges = _edges(corner + _SLACK * (1 + 1j))
    for a, b in pairwise(path):
        for depth in edges:
            if not cmath.isfinite(a + b) or (depth(a) < -_SLACK and depth(b) < -_SLACK):
                break
            if depth(a) < -_SLACK:
                a = _cut(a, b, depth)
            elif depth(b) < -_SLACK:
                b = _cut(a, b, depth)
        else:
            if not pieces or pieces[-1][-1] != a:
                pieces.append([a])
            pieces[-1].append(b)
    return [piece for piece in pieces if all(inside(p, corner + 1 + 1j) for p in (piece[0], piece[-1]))]


def clipped_polygon(outline: Path, corner: complex) -> Path:
    """Sutherland and Hodgman's method."""
    for depth in _edges(corner):
        kept: Path = []
        for a, b in pairwise(outline + outline[:1]):
            kept += [a] if depth(a) >= 0 else []
            kept += [_cut(a, b, depth)] if (depth(a) < 0) != (depth(b) < 0) else []
        outline = kept
    return outline


def thinned(path: Path) -> Path:
    """Douglas and Peucker's method, more coarsely if too many points would remain."""
    tolerance = _TOLERANCE
    if len(path) > 4 * _MOST_POINTS:
        path = _extremes(path)
    while len(kept := _simplified(path, tolerance)) > _MOST_POINTS:
        if tolerance > 0.5:
            return _extremes(kept)
        tolerance *= 3
    return kept


def _extremes(path: Path) -> Path:
    """The lowest and highest point of each short run, which keeps the envelope of a fast oscillation."""
    run = 2 * len(path) // _MOST_POINTS + 1
    kept = {0, len(path) - 1}
    for start in range(0, len(path), run):
        indices = range(start, min(start + run, len(path)))
        kept |= {pick(indices, key=lambda i: path[i].imag) for pick in (min, max)}
    return [path[i] for i in sorted(kept)]


def _simplified(path: Path, tolerance: float) -> Path:
    kept, spans = {0, len(path) - 1}, [(0, len(path) - 1)]
    while spans:
        first, last = spans.pop()
        strays = ((_distance(path[i], path[first], path[last]), i) for i in range(first + 1, last))
        stray, worst = max(strays, default=(0, 0))
        if stray > tolerance:
            kept.add(worst)
            spans += [(first, worst), (worst, last)]
    return [path[i] for i in sorted(kept)]


def _distance(point: complex, a: complex, b: complex) -> float:
    share = ((point - a) / (b - a)).real if a != b else 0
    return abs(point - a - min(max(share, 0), 1) * (b - a))


def length(path: Path) -> float:
    return sum(abs(b - a) for a, b in pairwise(path))


def along(path: Path, distance: float) -> complex:
    """The point at a distance from the start."""
    ends = accumulate(abs(b - a) for a, b in pairwise(path))
    for (a, b), end in zip(pairwise(path), ends, strict=True):
        if end >= distance and a != b:
            return b + (a - b) * (end - distance) / abs(b - a)
    return path[-1]


def dotted(path: Path, spacing: float) -> Iterator[complex]:
    """Points all along a path."""
    for a, b in pairwise(path):
        count = int(abs(b - a) / spacing) + 1
        yield from (a + (b - a) * i / count for i in range(count))


def head(tail: complex, tip: complex, size: float = 6) -> Path:
    """The outline of an arrowhead."""
    back = cmath.rect(size, cmath.phase(tail - tip))
    return [tip, tip + back * (1 + 0.38j), tip + back * 0.78, tip + back * (1 - 0.38j)]
