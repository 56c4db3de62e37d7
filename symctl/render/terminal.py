"""Text for a terminal."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Sequence
from contextlib import suppress
from typing import TYPE_CHECKING

from symctl.engine.steps import Cell, Chain, Code, Row, Solution, Table, phrase
from symctl.errors import SymctlError
from symctl.notation import plain, reader, widths
from symctl.notation.forms import Form
from symctl.render import escaping, tables
from symctl.render.drawing import drawn, needs_height
from symctl.render.grids import grid
from symctl.render.pictures import Picture, beside, broken, framed, length, stacked
from symctl.render.typed import Typed
from symctl.render.writer import Writer

if TYPE_CHECKING:
    from symctl.engine.figures import Figure

_INDENT = 4
_APART = ",   "
_GLUE = "\ue000"  # a space at which no line breaks
_SPACED_SIGN = re.compile(r" [=≈<>≤≥≠→] |(?<= [+−]) ")


class TextWriter(Writer):
    folder = "text"
    suffix = "txt"
    default_width = 88

    def body(self, solution: Solution, marks: Sequence[float | None] = (), run_in: bool = False) -> str:
        steps = self.passages(solution.steps, marks)
        return self.fill("solution", steps=steps, wrap=self.paragraph)

    def page(self, title: str, body: str) -> str:
        return self.escape(super().page(title, body))

    def escape(self, text: str) -> str:
        return escaping.ascii_only(text) if self.settings.ascii else text

    def strong(self, text: str) -> str:
        return text

    def maths(self, form: Form) -> str:
        return self.escape(plain.text(form))

    def typed(self, maths: Typed) -> str:
        from pylatexenc.latex2text import LatexNodes2Text

        with suppress(SymctlError):
            if "{" in maths.latex:  # only our own printer brackets fractions and exponents
                return self.maths(reader.read(maths.latex))
        return self.escape(" ".join(LatexNodes2Text().latex_to_text(f"${maths.latex}$").split()))

    def paragraph(self, text: str) -> str:
        glued = _SPACED_SIGN.sub(lambda found: found[0].replace(" ", _GLUE), text)
        return textwrap.fill(glued, int(self.room), break_on_hyphens=False).replace(_GLUE, " ")

    def chains(self, blocks: Sequence[Chain | Row]) -> list[str]:
        lines: list[str] = []
        tall = False
        for block in blocks:
            chains = block.chains if isinstance(block, Row) else (block,)
            pictures = [self._chain(chain) for chain in chains]
            if not any(any(chain.notes) for chain in chains):
                runs = widths.runs([picture.width + len(_APART) for picture in pictures], self.room)
                pictures = [_side_by_side([(chains[at], pictures[at]) for at in run]) for run in runs]
            for picture in pictures:
                tall, was_tall = len(picture.lines) > 1, tall
                lines += [""] * bool(lines and (tall or was_tall)) + picture.lines
        return [self._indented(lines)]

    def _chain(self, chain: Chain) -> Picture:
        room = int(self.room) - _INDENT
        lead = self.escape(f"{chain.lead}  ") if chain.lead else ""
        conditions = "".join(f",  {self.maths(condition)}" for condition in chain.conditions)
        whole = chain.boxed and len(chain.members) <= 2
        room -= len(lead) + 4 * chain.boxed
        if whole:
            spared = len(conditions) if len(conditions) < room // 5 else 0
            picture = _followed(framed(self._links(chain, room - spared, False, "")), conditions, room + 4)
        else:
            picture = self._links(chain, room, chain.boxed, conditions)
        return beside(lead, picture)

    def _links(self, chain: Chain, room: int, box_last: bool, conditions: str) -> Picture:
        signs = [self.escape(f" {sign} ") for sign in chain.signs]
        tall = any(map(needs_height, chain.members))
        first = drawn(chain.members[0], room, self.escape, tall)
        margin = first.width if first.width <= room // 3 else 2
        members = [drawn(member, room - margin - 4, self.escape, tall) for member in chain.members[1:]]
        if box_last:
            members[-1] = framed(members[-1])
        links = [beside(sign, member) for sign, member in zip(signs, members, strict=True)]
        line = beside(first, *links, conditions)
        if line.width <= room and not any(chain.notes):
            return line
        rows = [
            beside(first if at == 0 and margin == first.width else " " * margin, link)
            for at, link in enumerate(links)
        ]
        above = [] if rows and margin == first.width else [first]
        rows = self._noted(rows, chain, room, margin)
        *upper, last = above + rows
        spaced = [part for row in upper for part in (row, Picture([""] * tall))]
        return stacked(*spaced, _followed(last, conditions, room))

    def _noted(self, rows: list[Picture], chain: Chain, room: int, margin: int) -> list[Picture]:
        """The rows with their notes: in a column where they fit, and otherwise underneath."""
        notes = [self.say(note) for note in chain.notes] + [""] * len(rows)
        fitting = [
            row.width
            for row, note in zip(rows, notes, strict=False)
            if note and row.width + len(note) + 6 <= room
        ]
        found = []
        for row, note in zip(rows, notes, strict=False):
            column = max([*fitting, row.width])
            if note and column + len(note) + 6 > room:
                lines = textwrap.wrap(f"({note})", room - margin - 5)
                found.append(stacked(row, Picture([" " * (margin + 5) + line for line in lines])))
            else:
                found.append(beside(row, " " * (column - row.width), f"    ({note})") if note else row)
        return found

    def table(self, table: Table) -> str:
        gap = 1 if table.style == "tableau" else 3
        panels = tables.fit(table, self.room - _INDENT, gap, lambda cell: length(self.say(cell)))
        return "\n\n".join(self._indented(grid(panel, gap, self._cell)) for panel in panels)

    def _cell(self, cell: Cell, limit: float | None) -> Picture:
        text = self.say(cell)
        if limit is None or not text:
            return Picture([text])
        return (
            broken(text, int(limit)) if isinstance(cell, Form) else Picture(textwrap.wrap(text, int(limit)))
        )

    def code(self, code: Code) -> str:
        return self._indented(code.text.rstrip().splitlines())

    def figure(self, figure: Figure) -> str:
        return self.paragraph(self.say(phrase("layout.figure", caption=figure.caption)))

    def _indented(self, lines: Sequence[str]) -> str:
        return self.escape("\n".join((" " * _INDENT + line).rstrip() for line in lines))


def _side_by_side(row: Sequence[tuple[Chain, Picture]]) -> Picture:
    parts = [part for chain, picture in row for part in ("  " if chain.lead else _APART, picture)]
    return beside(*parts[1:])


def _followed(picture: Picture, conditions: str, room: int) -> Picture:
    if not conditions or picture.width + len(conditions) <= room:
        return beside(picture, conditions)
    return stacked(picture, beside("    ", broken(conditions.lstrip(", "), room - 4)))
