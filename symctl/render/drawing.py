"""Forms drawn on several lines of a terminal: fractions over a bar, matrices in rows, tall brackets."""

import re
from collections.abc import Callable

from symctl.notation import forms as f
from symctl.notation import plain, widths
from symctl.notation.forms import Form
from symctl.notation.trees import walk
from symctl.render.pictures import Picture, beside, broken, padded, stacked

Spell = Callable[[str], str]

_FIRST_SLOT = 0xF0000  # private-use characters stand for pictures within a printed line
_SLOT = re.compile("([\U000f0000-\U000ffffd])")
_SIDES = {"(": ("⎛⎜⎝", "⎞⎟⎠"), "[": ("⎡⎢⎣", "⎤⎥⎦"), "{": ("⎧⎨⎩", "⎫⎬⎭"), "|": ("│││", "│││")}


def drawn(form: Form, room: int, spell: Spell, tall: bool) -> Picture:
    """The form within the room: on several lines where `tall`, and broken between its terms if it must be."""
    printer = _Drawer(spell) if tall else plain.PRINTER
    pieces = [
        printer.picture(x) if isinstance(printer, _Drawer) else Picture([spell(x)])
        for x in printer.pieces(form)
    ]
    if pieces[0].width > room or any(piece.width > room - 2 for piece in pieces[1:]):
        return broken(spell(plain.text(form)), max(room, 12))
    rows: list[Picture] = []
    for run in widths.runs([piece.width + 1 for piece in pieces], room - 1):
        parts = [part for at in run for part in (" ", pieces[at])]
        row = beside("  " * bool(rows), *parts[1:])
        rows += [Picture([""]), row] if rows and row.lines[1:] else [row]
    return stacked(*rows)


def needs_height(form: Form) -> bool:
    """Whether the form is hard to read on one line: 3/4 is not, but (z + 1)/(z − 1) and (3/4)z are."""
    return widths.is_tall(form) and any(
        (isinstance(node, f.Matrix) and len(node.rows) > 1)
        or (
            isinstance(node, f.Quotient)
            and any(isinstance(x, f.Sum | f.Quotient) for x in list(walk(node))[1:])
        )
        or (isinstance(node, f.Product) and any(isinstance(x, f.Quotient) for x in node.factors))
        for node in walk(form)
    )


class _Drawer(plain.PlainPrinter):
    def __init__(self, spell: Spell) -> None:
        self.spell = spell
        self.pictures: list[Picture] = []

    def slot(self, picture: Picture) -> str:
        self.pictures.append(picture)
        return chr(_FIRST_SLOT + len(self.pictures) - 1)

    def picture(self, line: str) -> Picture:
        parts = enumerate(_SLOT.split(line))
        return beside(*(self.pictures[ord(x) - _FIRST_SLOT] if at % 2 else self.spell(x) for at, x in parts))

    def bracket(self, form: Form, bracket: str = "(") -> str:
        inner = self.picture(self(form))
        return self.slot(_fenced(inner, bracket)) if inner.lines[1:] else plain.PRINTER.bracket(form, bracket)

    def factor(self, form: Form, printed: str) -> str:
        return printed

    def joint(self, left: Form, right: Form, before: str, after: str) -> str:
        if isinstance(right, f.Quotient):
            return " · " if isinstance(left, f.Number | f.Quotient) else " "
        if isinstance(left, f.Quotient):
            return " · " if after[0].isdigit() else " "
        return " " if _SLOT.match(after) else super().joint(left, right, before, after)

    def neg(self, form: f.Neg) -> str:
        sign, rest = self.signed(form)
        return sign + " " * bool(_SLOT.match(rest)) + rest

    def quotient(self, form: f.Quotient) -> str:
        top, bottom = (self.picture(self(f.ungrouped(x))) for x in (form.numerator, form.denominator))
        size = max(top.width, bottom.width) + 2 * bool(top.lines[1:] or bottom.lines[1:])
        above, below = (
            [padded(padded(x, part.width), size, "c") for x in part.lines] for part in (top, bottom)
        )
        return self.slot(Picture([*above, "─" * size, *below], len(above), len(above)))

    def power(self, form: f.Power) -> str:
        base = self.base(form.base)
        if not _SLOT.fullmatch(base):
            return base + self.raised(form.exponent)
        picture = self.picture(base)
        first = picture.lines[0] + self.spell(self.raised(form.exponent))
        return self.slot(Picture([first, *picture.lines[1:]], picture.entry, picture.exit))

    def bar(self, form: f.Bar) -> str:
        body = self.picture(self.evaluated(form.body))
        if form.lower is not None or not body.lines[1:]:
            return super().bar(form)
        lines = [f"{padded(line, body.width)} │" for line in body.lines]
        lines[-1] += self.spell(plain.text(f.relate(f.Name(form.variable), "=", form.point)))
        return self.slot(Picture(lines, body.entry, body.exit))

    def matrix(self, form: f.Matrix) -> str:
        rows = [[self.spell(plain.text(entry)) for entry in row] for row in form.rows]
        sizes = [Picture(list(column)).width for column in zip(*rows, strict=True)]
        lines = ["   ".join(padded(x, size, "c") for x, size in zip(row, sizes, strict=True)) for row in rows]
        if len(lines) < 2:
            return self.slot(Picture([f"[{''.join(lines)}]"]))
        middle = (len(lines) - 1) // 2
        return self.slot(_fenced(Picture(lines, middle, middle), "["))


def _fenced(picture: Picture, bracket: str) -> Picture:
    left, right = (side[0] + side[1] * (len(picture.lines) - 2) + side[2] for side in _SIDES[bracket])
    lines = [
        a + padded(line, picture.width) + b for a, line, b in zip(left, picture.lines, right, strict=True)
    ]
    return Picture(lines, picture.entry, picture.exit)
