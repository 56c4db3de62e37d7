"""Blocks of characters, for the formulas that take several lines of a terminal."""

import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass

from symctl.notation import forms as f
from symctl.notation import plain
from symctl.notation.forms import Form

_MARK = "\0"  # on both sides of the index of a matrix


@dataclass(frozen=True)
class Picture:
    """Lines of text. What stands before it joins the line `entry`, and what follows the line `exit`."""

    lines: list[str]
    entry: int = 0
    exit: int = 0

    @property
    def width(self) -> int:
        return max(map(length, self.lines), default=0)


def length(text: str) -> int:
    return len(text) if text.isascii() else sum(not unicodedata.combining(char) for char in text)


def padded(text: str, width: int, align: str = "l") -> str:
    spare = width - length(text)
    before = {"l": 0, "c": spare // 2, "r": spare}[align]
    return " " * before + text + " " * (spare - before)


def beside(*parts: Picture | str) -> Picture:
    rows: dict[int, str] = {0: ""}
    level = 0
    for part in parts:
        picture = Picture([part]) if isinstance(part, str) else part
        top = level - picture.entry
        column = max(length(rows.get(top + at, "")) for at in range(len(picture.lines)))
        for at, line in enumerate(picture.lines, top):
            rows[at] = padded(rows.get(at, ""), column) + line
        level = top + picture.exit
    return Picture([rows[at] for at in sorted(rows)], -min(rows), level - min(rows))


def stacked(*pictures: Picture) -> Picture:
    lines = [line for picture in pictures for line in picture.lines]
    return Picture(lines, pictures[0].entry, len(lines) - len(pictures[-1].lines) + pictures[-1].exit)


def framed(picture: Picture) -> Picture:
    rule = "─" * (picture.width + 2)
    inside = [f"│ {padded(line, picture.width)} │" for line in picture.lines]
    return Picture([f"┌{rule}┐", *inside, f"└{rule}┘"], picture.entry + 1, picture.exit + 1)


def broken(formula: str, room: int) -> Picture:
    """A formula on lines that fit, broken within as few brackets as can be."""
    lines, depth = [], 0
    while length(formula) > room:
        places = []
        for found in re.finditer(r"(?<= )[-+−±=](?= )|(?<=[,;] ).|(?<=\))[/(]|(?<= )\S", formula[: room + 1]):
            at = found.start()
            if at > room // 4:
                cost = (
                    depth
                    + _depth(formula[:at])
                    + 1.5 * (formula[at] not in "-+−±=/(" and formula[at - 2] not in ",;")
                )
                places.append((cost + 2 * (1 - at / room), at))
        at = min(places)[1] if places else room
        lines.append(formula[:at].rstrip())
        depth += _depth(formula[:at])
        formula = "  " + formula[at:]
    return Picture([*lines, formula], 0, len(lines))


def _depth(text: str) -> int:
    return sum(map(text.count, "([{")) - sum(map(text.count, ")]}"))


def drawn(form: Form, spell: Callable[[str], str]) -> Picture:
    """The form on one line, but with its matrices in rows."""
    printer = _MatrixKeeper()
    parts = spell(printer(form)).split(_MARK)
    return beside(*(_matrix(printer.matrices[int(x)], spell) if at % 2 else x for at, x in enumerate(parts)))


class _MatrixKeeper(plain.PlainPrinter):
    def __init__(self) -> None:
        self.matrices: list[f.Matrix] = []

    def matrix(self, form: f.Matrix) -> str:
        if len(form.rows) < 2:
            return plain.text(form)
        self.matrices.append(form)
        return f"{_MARK}{len(self.matrices) - 1}{_MARK}"


def _matrix(matrix: f.Matrix, spell: Callable[[str], str]) -> Picture:
    rows = [[spell(plain.text(entry)) for entry in row] for row in matrix.rows]
    sizes = [max(map(length, column)) for column in zip(*rows, strict=True)]
    sides = ["⎡⎤", *["⎢⎥"] * (len(rows) - 2), "⎣⎦"]
    lines = [
        left + "   ".join(padded(entry, size, "c") for entry, size in zip(row, sizes, strict=True)) + right
        for row, (left, right) in zip(rows, map(tuple, sides), strict=True)
    ]
    return Picture(lines, (len(rows) - 1) // 2, (len(rows) - 1) // 2)
