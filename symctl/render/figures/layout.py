"""Laying a figure out, once for every format, so that all formats show the same picture."""

import math
from dataclasses import replace
from itertools import pairwise

from symctl.engine import figures as g
from symctl.render.figures import geometry
from symctl.render.figures.notes import placed
from symctl.render.figures.scales import Scale
from symctl.render.figures.scene import SMALL, Key, Path, Say, Scene, Sheet, extent
from symctl.render.figures.wiring import wired

# Sizes of the axes' frames, in points.
_WIDE, _NARROW = 270, 150
_HEIGHTS = (140, 92, 68)  # of one, two, and more panels in a stack
_LARGEST_PLANE = 250 + 185j


def lay_out(figure: g.Figure, say: Say) -> Scene:
    if figure.diagram is not None:
        return Scene([[wired(figure.diagram, say)]], [])
    alone = len(figure.columns) == 1
    columns = [_column(stack, alone, say) for stack in figure.columns]
    keys: dict[str, Key] = {}
    for item in (item for stack in figure.columns for panel in stack for item in panel.items):
        if not isinstance(item, g.Note) and item.label is not None:
            key = _key(item, item.label)
            known = keys.setdefault(name := say(item.label, "latex"), key)
            if known.pen == key.pen:
                keys[name] = replace(known, line=known.line or key.line, shape=known.shape or key.shape)
    return Scene(columns, list(keys.values()))


def _key(item: g.Trace | g.Guide, label: g.Label) -> Key:
    if isinstance(item, g.Markers):
        return Key(label, item.pen, shape=item.shape)
    if isinstance(item, g.Region):
        return Key(label, item.pen, shaded=True)
    return Key(label, item.pen, line=not isinstance(item, g.Impulses), arrow=isinstance(item, g.Impulses))


def _column(stack: tuple[g.Panel, ...], alone: bool, say: Say) -> list[Sheet]:
    height = _HEIGHTS[min(len(stack), 3) - 1] * (1 if alone else 0.85)
    sheets = [_sheet(panel, _size(panel, alone, height), say) for panel in stack]
    for sheet, (upper, lower) in zip(sheets, pairwise(stack), strict=False):
        if sheet.x and upper.x == lower.x:
            sheet.x = replace(sheet.x, label=None, ticks=tuple((at, None) for at, _ in sheet.x.ticks))
        elif sheet.x and upper.x.label == lower.x.label:
            sheet.x = replace(sheet.x, label=None)
    return sheets


def _size(panel: g.Panel, alone: bool, height: float) -> complex:
    if not panel.equal:
        return complex(_WIDE if alone else _NARROW, height)
    shape = complex(panel.x.high - panel.x.low, panel.y.high - panel.y.low)
    largest = _LARGEST_PLANE if alone else complex(_NARROW, _NARROW)
    return shape * min(largest.real / shape.real, largest.imag / shape.imag)


def _sheet(panel: g.Panel, size: complex, say: Say) -> Sheet:
    x, y = Scale(panel.x, size.real), Scale(panel.y, size.imag)
    widest = max((extent(label, SMALL, say).real for _, label in x.ruler(30).ticks if label), default=0)
    spacing = max(22 if panel.equal else 30, widest + 6)
    rulers = x.ruler(spacing), y.ruler(spacing if panel.equal else 16)
    sheet = Sheet(size.real, size.imag, *rulers, panel.title, panel.grid)
    notes = []
    for item in panel.items:
        if isinstance(item, g.Note):
            notes.append((complex(x(item.at[0]), y(item.at[1])), item))
        elif isinstance(item, g.Guide):
            start = complex(x(item.value), 0) if item.axis == "x" else complex(0, y(item.value))
            _stroke(sheet, item.pen, [start, start + (1j * size.imag if item.axis == "x" else size.real)])
        else:
            points = [complex(x(a), y(b)) for a, b in item.points if not math.isnan(a + b)]
            _draw(sheet, item, points, y(0))
    sheet.texts = placed([note for note in notes if geometry.inside(note[0], size)], sheet, say)
    return sheet


def _draw(sheet: Sheet, trace: g.Trace, points: Path, base: float) -> None:
    corner, pen = complex(sheet.width, sheet.height), trace.pen
    solid = replace(pen, dash="solid")
    if isinstance(trace, g.Region):
        if outline := geometry.clipped_polygon(points, corner):
            sheet.tints.append((pen, geometry.thinned(outline)))
    elif isinstance(trace, g.Curve):
        _arrows(sheet, pen, _stroke(sheet, pen, points), trace.arrows)
    elif isinstance(trace, g.Stairs):
        steps = [p for a, b in pairwise(points) for p in (a, complex(b.real, a.imag))]
        _stroke(sheet, pen, steps + points[-1:])
    elif isinstance(trace, g.Impulses):
        for tip in (point for point in points if point.imag != base):
            foot = complex(tip.real, base)
            _stroke(sheet, solid, [foot, geometry.along([tip, foot], 4)])
            if geometry.inside(tip, corner):
                sheet.heads.append((pen, geometry.head(foot, tip, min(6, abs(tip - foot) + 2))))
    elif isinstance(trace, g.Markers):
        for point in points if isinstance(trace, g.Stems) else ():
            _stroke(sheet, replace(solid, width=0.6), [complex(point.real, base), point])
        if shown := [point for point in points if geometry.inside(point, corner)]:
            sheet.marks.append((pen, trace.shape, shown))


def _stroke(sheet: Sheet, pen: g.Pen, path: Path) -> list[Path]:
    pieces = [geometry.thinned(piece) for piece in geometry.clipped(path, complex(sheet.width, sheet.height))]
    sheet.strokes += [(pen, piece) for piece in pieces]
    return pieces


def _arrows(sheet: Sheet, pen: g.Pen, pieces: list[Path], wanted: int) -> None:
    """Arrowheads on the longest pieces, fewer on short ones."""
    for piece in sorted(pieces, key=geometry.length)[-2:] if wanted else ():
        length = geometry.length(piece)
        count = min(wanted, int((length + 50) / 68))
        for i in range(count):
            middle = length * (i + 0.6) / (count + 0.1)
            tail, tip = (geometry.along(piece, middle + offset) for offset in (-3, 3))
            sheet.heads.append((pen, geometry.head(tail, tip)))
