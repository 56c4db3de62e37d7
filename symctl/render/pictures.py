"""Blocks of characters, for the formulas that take several lines of a terminal."""

import re
import unicodedata
from dataclasses import dataclass
from functools import partial

_BREAK = re.compile(r"(?<= )\S|(?<=\))[/(]")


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
    level = column = 0
    for part in parts:
        picture = Picture([part]) if isinstance(part, str) else part
        top = level - picture.entry
        for at, line in enumerate(picture.lines, top):
            rows[at] = padded(rows.get(at, ""), column) + line
        level, column = top + picture.exit, column + picture.width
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
    lines = []
    while length(formula) > room:
        places = [
            found.start()
            for found in _BREAK.finditer(formula[: room + 2])
            if room // 4 < found.start() <= room
        ]
        at = min(places, key=partial(_cost, formula, room), default=room)
        lines.append(formula[:at].rstrip())
        formula = "  " + formula[at:]
    return Picture([*lines, formula], 0, len(lines))


def _cost(formula: str, room: int, at: int) -> float:
    line = formula[:at]
    depth = sum(map(line.count, "([{")) - sum(map(line.count, ")]}"))
    natural = formula[at] in "-+−±=/" or line.endswith((", ", "; ", ")"))
    return (
        depth
        + 0.4 * (formula[at] == "(")
        + 2.5 * (not natural)
        + 4 * line.endswith(("+ ", "− ", "- "))
        - 2 * at / room
    )
