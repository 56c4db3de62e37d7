"""Laying out a block diagram: its grid grows to fit the labels."""

import cmath
import math
from collections import Counter
from dataclasses import replace

from symctl.engine.figures import INK, RULE, Diagram, Node, Wire
from symctl.engine.steps import phrase
from symctl.render.figures import geometry
from symctl.render.figures.scene import SMALL, TYPE, Path, Say, Sheet, Text, extent

_PEN = replace(INK, width=0.7)
_ACROSS, _DOWN = 20, 9  # the least room between neighbouring columns and rows
_SIZES = {"sum": 14 + 14j, "sampler": 18 + 0j, "gain": 16 + 16j, "branch": 0j}
_SIGNS = {"+": (2.8, 2.8j), "-": (2.8,)}  # the arms of each sign


def wired(diagram: Diagram, say: Say) -> Sheet:
    ends = Counter(node for wire in diagram.wires for node in (wire.start, wire.end))
    sizes = {node: _size(node, say) for node in ends}
    places, corner = _places(diagram, sizes, say)
    sheet = Sheet(corner.real, corner.imag)
    leaving = {}
    for wire in diagram.wires:
        path = _route(wire, places[wire.start], places[wire.end])
        leaving[wire.start] = _unit(path[1] - path[0])
        path[0] += _reach(sizes[wire.start], leaving[wire.start])
        path[-1] += _reach(sizes[wire.end], _unit(path[-2] - path[-1]))
        _draw_wire(sheet, wire, path)
    for node, at in places.items():
        _draw_node(sheet, node, at, sizes[node] / 2, leaving.get(node, 1))
        if node.kind == "branch" and ends[node] > 2:
            sheet.marks.append((_PEN, "dot", [at]))
    return sheet


def _size(node: Node, say: Say) -> complex:
    if node.kind in _SIZES:
        return _SIZES[node.kind]
    text = extent(node.label, TYPE, say) if node.label else 0j
    return text + 4 if node.kind == "terminal" else complex(max(text.real + 12, 26), text.imag + 12)


def _places(diagram: Diagram, sizes: dict[Node, complex], say: Say) -> tuple[dict[Node, complex], complex]:
    """The centre of each node, and the size of the whole."""
    widths: dict[int, float] = {}
    above: dict[int, float] = {}
    below: dict[int, float] = {}
    for node, size in sizes.items():
        over = node.label if node.kind in ("gain", "sampler") else node.title
        text = extent(over, TYPE, say) + 4j if over else 0j
        widths[node.column] = max(widths.get(node.column, 0), size.real, text.real - _ACROSS / 2)
        above[node.row] = max(above.get(node.row, 0), max(size.imag / 2, 6) + text.imag)
        below[node.row] = max(below.get(node.row, 0), size.imag / 2)
    gaps = dict.fromkeys(widths, float(_ACROSS))
    for wire in diagram.wires:
        if wire.label and wire.start.row == wire.end.row:
            column = min(wire.start.column, wire.end.column)
            gaps[column] = max(gaps[column], extent(wire.label, TYPE, say).real + 12)
    across, right = {}, 2.0
    for column in sorted(widths):
        across[column] = right + widths[column] / 2
        right += widths[column] + gaps[column]
    up, top = {}, 2.0
    for row in sorted(above, reverse=True):
        up[row] = top + below[row]
        top += below[row] + above[row] + (_DOWN if len(above) > 2 else 2 * _DOWN) * (row > min(above))
    places = {node: complex(across[node.column], up[node.row]) for node in sizes}
    return places, complex(right - _ACROSS + 2, top + 2)


def _route(wire: Wire, start: complex, end: complex) -> Path:
    if start.real == end.real or start.imag == end.imag:
        return [start, end]
    turn = complex(end.real, start.imag) if wire.first == "across" else complex(start.real, end.imag)
    return [start, turn, end]


def _unit(way: complex) -> complex:
    return way / abs(way)


def _reach(size: complex, way: complex) -> complex:
    return complex(way.real * size.real, way.imag * size.imag) / 2


def _draw_wire(sheet: Sheet, wire: Wire, path: Path) -> None:
    tip, way = path[-1], _unit(path[-1] - path[-2])
    pointed = wire.end.kind not in ("branch", "sampler", "gain")
    sheet.strokes.append((_PEN, [*path[:-1], tip - 3 * way * pointed]))
    if pointed:
        sheet.heads.append((_PEN, geometry.head(path[-2], tip, 5.5)))
    if wire.label:
        middle = (path[0] + path[1]) / 2 - 1.5 * way * pointed
        sheet.texts.append(Text(middle, wire.label, "above" if way.real else "right", TYPE))
    if wire.sign:
        at = tip + way * (-5 + 8j)
        sheet.strokes += [(RULE, [at - arm, at + arm]) for arm in _SIGNS[wire.sign]]


def _draw_node(sheet: Sheet, node: Node, at: complex, half: complex, way: complex) -> None:
    outlines: list[Path] = []
    match node.kind:
        case "block":
            outlines = [[half, -half.conjugate(), -half, half.conjugate(), half, -half.conjugate()]]
        case "sum":
            outlines = [[cmath.rect(half.real, math.tau * i / 36) for i in range(38)]]
            sheet.texts.append(Text(at, phrase("plots.sum")))
        case "gain":
            outlines = [[half.real * way * p for p in (-1, -1 + 1j, 1, -1 - 1j, -1)]]
        case "sampler":
            outlines = [[-half, half * (0.8 + 1j)]]
            sheet.marks.append((_PEN, "dot", [at - half, at + half]))
    sheet.strokes += [(_PEN, [at + point for point in outline]) for outline in outlines]
    if node.label and node.kind in ("gain", "sampler"):
        sheet.texts.append(Text(at + 7j, node.label, "above", TYPE))
    elif node.label:
        sheet.texts.append(Text(at, node.label, size=TYPE))
    if node.title:
        sheet.texts.append(Text(at + 1j * half.imag, node.title, "above", SMALL, faint=True))
