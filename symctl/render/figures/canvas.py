"""Drawing scenes with matplotlib, on a page that is measured in points and cropped afterwards."""

import io
import textwrap
import threading
import warnings
from collections.abc import Sequence
from functools import cache
from typing import Any

import matplotlib
from matplotlib.figure import Figure as Canvas
from matplotlib.lines import Line2D
from matplotlib.mathtext import MathTextParser
from matplotlib.patches import Polygon
from pylatexenc.latex2text import LatexNodes2Text

from symctl.engine.figures import Figure, Label, Pen, Shape
from symctl.render.figures import geometry, scene
from symctl.render.figures.layout import lay_out
from symctl.render.figures.scene import SMALL, TYPE, Key, Path, Ruler, Say, Sheet, Text

_STYLE = {
    "font.family": ["STIXGeneral", "DejaVu Serif"],
    "mathtext.fontset": "stix",
    "lines.scale_dashes": False,
    "lines.solid_capstyle": "butt",
    "pdf.fonttype": 42,
    "svg.hashsalt": "symctl",
}
_UNDATED = {"svg": {"Date": None, "Creator": None}, "pdf": {"CreationDate": None}, "png": {}}
# A marker's code, and its size as a multiple of the shape's radius.
_MARKERS = {
    "pole": ("x", 1.7),
    "zero": ("o", 2),
    "target": ("s", 2),
    "dot": ("o", 2),
    "square": ("s", 2),
    "triangle": ("^", 1.7),
    "diamond": ("d", 1.5),
    "plus": ("+", 2),
}
_FRAME, _GRID = Pen("black", width=0.5), Pen("pale", width=0.25)
_BETWEEN = 52  # points between columns
_SETTINGS = threading.Lock()  # matplotlib's settings are shared by all threads


def drawn(figures: Sequence[Figure], say: Say, kind: str, captions: bool) -> bytes:
    """The user's own matplotlib settings neither count nor change."""
    defaults = {key: value for key, value in matplotlib.rcParamsDefault.items() if key != "backend"}
    with _SETTINGS, matplotlib.rc_context(defaults | _STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        page, top = _Page(say), 0.0
        for figure in figures:
            built = figure.built
            top = page.figure(built, top) if isinstance(built, Figure) else page.sentence(built, top)
            if captions and figure.caption:
                top = page.sentence(figure.caption, top)
            top -= 30
        output = io.BytesIO()
        page.canvas.savefig(
            output, format=kind, dpi=200, bbox_inches="tight", pad_inches=0.05, metadata=_UNDATED[kind]
        )
    return output.getvalue()


def _colour(name: str, share: float = 1) -> tuple[float, ...]:
    return tuple(1 - share * (1 - part / 255) for part in scene.COLOURS[name])


@cache
def _mathtext(latex: str) -> str | None:
    """LaTeX's words as Unicode and its maths as it is, or None if matplotlib cannot set it."""
    text = LatexNodes2Text(math_mode="verbatim").latex_to_text(latex)
    text = text.replace(r"\frac", r"\dfrac").replace(r"^\circ", r"{\degree}")
    try:
        MathTextParser("path").parse(text)
    except ValueError:
        return None
    return None if r"\$" in latex else text


class _Page:
    """The canvas is one point square, so that its own coordinates are points."""

    def __init__(self, say: Say) -> None:
        self.say = say
        self.canvas = Canvas(figsize=(1 / 72, 1 / 72))
        self.common = {"transform": self.canvas.transFigure, "clip_on": False, "zorder": 1}

    def figure(self, figure: Figure, top: float) -> float:
        """Draw it centred under `top`, and return the level of its foot."""
        laid = lay_out(figure, self.say)
        widths = [max(sheet.width for sheet in column) for column in laid.columns]
        whole = sum(widths) + _BETWEEN * (len(widths) - 1)
        heights = [sum(_head(s) + s.height + _foot(s) for s in column) for column in laid.columns]
        left = -whole / 2
        for column, width, height in zip(laid.columns, widths, heights, strict=True):
            level = top - (max(heights) - height) / 2
            for sheet in column:
                level -= _head(sheet) + sheet.height
                self.sheet(sheet, complex(left, level))
                level -= _foot(sheet)
            left += width + _BETWEEN
        return self.legend(laid.legend, top - max(heights, default=0), max(whole + 30, 330))

    def sentence(self, words: Label, top: float) -> float:
        lines = textwrap.fill(self.say(words, "text"), 80)
        self.words(complex(0, top - 6), lines.replace("$", r"\$"), TYPE, -1j)
        return top - 17 - 11 * lines.count("\n")

    def sheet(self, sheet: Sheet, origin: complex) -> None:
        for pen, outline in sheet.tints:
            self.fill([origin + p for p in outline], _colour(pen.colour), scene.TINT)
        if sheet.x and sheet.y:
            self.ruler(sheet.x, origin, 1, sheet.width, sheet.height, sheet.grid)
            self.ruler(sheet.y, origin, 1j, sheet.height, sheet.width, sheet.grid)
            corners = (0, sheet.width, complex(sheet.width, sheet.height), 1j * sheet.height, 0, sheet.width)
            self.stroke(_FRAME, [origin + corner for corner in corners])
        if sheet.title:
            self.text(Text(complex(sheet.width / 2, sheet.height + 1), sheet.title, "above", TYPE), origin)
        for pen, path in sheet.strokes:
            self.stroke(pen, [origin + p for p in path])
        for pen, outline in sheet.heads:
            self.fill([origin + p for p in outline], _colour(pen.colour))
        for pen, shape, points in sheet.marks:
            self.mark(pen, shape, [origin + p for p in points])
        for text in sheet.texts:
            self.text(text, origin, backed=sheet.x is not None)

    def ruler(
        self, ruler: Ruler, origin: complex, way: complex, length: float, depth: float, grid: bool
    ) -> None:
        inward = 1j if way == 1 else 1
        ticks = [(at, 3.0) for at, _ in ruler.ticks] + [(at, 1.8) for at in ruler.minor]
        for pen in (_GRID, _FRAME) if grid else (_FRAME,):
            ends = [(origin + at * way, inward * (depth if pen is _GRID else size)) for at, size in ticks]
            self.stroke(pen, [p for foot, rise in ends for p in (foot, foot + rise, complex("nan"))])
        labels = [
            self.text(Text(at * way, label, "below" if way == 1 else "left"), origin)
            for at, label in ruler.ticks
            if label
        ]
        if ruler.label:
            sizes = [self.size(label) for label in labels] or [0j]
            room = max(s.imag for s in sizes) + 6 if way == 1 else max(*(s.real for s in sizes), 18) + 7
            at = origin + way * length / 2 - inward * room
            self.words(at, self.typeset(ruler.label), TYPE, -inward, rotation=0 if way == 1 else 90)

    def legend(self, keys: Sequence[Key], top: float, width: float) -> float:
        rows: list[list[tuple[Key, Any, float]]] = []
        for key in keys:
            words = self.words(0, self.typeset(key.label), SMALL, 1)
            taken = self.size(words).real + 34
            if not rows or sum(entry[2] for entry in rows[-1]) + taken > width:
                rows.append([])
            rows[-1].append((key, words, taken))
        for row in rows:
            height = max(self.size(words).imag for _, words, _ in row) + 4
            at = complex(6 - sum(entry[2] for entry in row) / 2, top - height / 2)
            for key, words, taken in row:
                self.sample(key, at)
                words.set_position((at.real + 22, at.imag))
                at += taken
            top -= height
        return top

    def sample(self, key: Key, at: complex) -> None:
        if key.shaded:
            self.fill(
                [at + p for p in (6 - 3j, 18 - 3j, 18 + 3j, 6 + 3j)], _colour(key.pen.colour), scene.TINT
            )
        if key.line:
            self.stroke(key.pen, [at, at + 18])
        if key.arrow:
            self.stroke(Pen(key.pen.colour), [at + 14 - 4j, at + 14])
            self.fill(geometry.head(at + 14, at + 14 + 4j, 5), _colour(key.pen.colour))
        if key.shape:
            self.mark(key.pen, key.shape, [at + (9 if key.line else 14)])

    def stroke(self, pen: Pen, path: Path) -> None:
        dashes = scene.DASHES[pen.dash]
        self._line(path, color=_colour(pen.colour), lw=pen.width, ls=(0, dashes) if dashes else "-")

    def mark(self, pen: Pen, shape: Shape, points: Path) -> None:
        code, scale = _MARKERS[shape]
        hollow = shape in ("zero", "target")
        size, colour = scale * scene.RADII[shape], _colour(pen.colour)
        self._line(points, ls="", marker=code, ms=size, mew=0.9, mec=colour, mfc="none" if hollow else colour)

    def _line(self, path: Path, **style: Any) -> None:
        self.canvas.add_artist(Line2D([p.real for p in path], [p.imag for p in path], **style, **self.common))

    def fill(self, outline: Path, colour: tuple[float, ...], opacity: float = 1) -> None:
        corners = [(p.real, p.imag) for p in outline]
        self.canvas.add_artist(Polygon(corners, facecolor=colour, alpha=opacity, lw=0, **self.common))

    def text(self, text: Text, origin: complex, backed: bool = False) -> Any:
        way = scene.direction(text.side)
        backing = {"facecolor": "white", "alpha": 0.75, "pad": 0.5, "lw": 0} if backed else None
        colour = _colour("grey" if text.faint else "black")
        at = origin + text.at + way * scene.GAP
        return self.words(at, self.typeset(text.label), text.size, way, color=colour, bbox=backing)

    def typeset(self, label: Label) -> str:
        return _mathtext(self.say(label, "latex")) or self.say(label, "text").replace("$", r"\$")

    def words(self, at: complex, words: str, size: int, way: complex, **style: Any) -> Any:
        across = ("center", "left", "right")[int(way.real)]
        upright = ("center", "bottom", "top")[int(way.imag)]
        # STIX is narrower than TeX's type, for which the room was measured.
        return self.canvas.text(
            at.real, at.imag, words, size=size * 1.06, ha=across, va=upright, zorder=2, **style
        )

    def size(self, words: Any) -> complex:
        box = words.get_window_extent()
        return complex(box.width, box.height) * 72 / self.canvas.dpi


def _head(sheet: Sheet) -> float:
    return 15 if sheet.title else 0


def _foot(sheet: Sheet) -> float:
    if sheet.x is None:
        return 0
    return 8 + 11 * any(label for _, label in sheet.x.ticks) + 13 * (sheet.x.label is not None)
