"""Text for a terminal."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Sequence
from typing import TYPE_CHECKING

from symctl.engine.steps import Cell, Chain, Code, Row, Solution, Table, phrase
from symctl.notation import plain
from symctl.notation.forms import Form
from symctl.render import escaping, tables
from symctl.render.pictures import Picture, beside, broken, drawn, framed, length, padded, stacked
from symctl.render.writer import Writer

if TYPE_CHECKING:
    from symctl.engine.figures import Figure

_INDENT = 4
_GLUE = "\ue000"  # a space at which no line breaks
_SPACED_SIGN = re.compile(r" [=≈<>≤≥≠→] |(?<= [+−]) ")


class TextWriter(Writer):
    folder = "text"
    suffix = "txt"
    default_width = 88

    def body(self, solution: Solution, marks: Sequence[float | None] = (), prefix: str = "") -> str:
        steps = self.passages(solution.steps, marks, prefix)
        return self.fill("solution", steps=steps, wrap=self.paragraph)

    def page(self, title: str, body: str) -> str:
        return self.escape(super().page(title, body))

    def escape(self, text: str) -> str:
        return escaping.ascii_only(text) if self.settings.ascii else text

    def strong(self, text: str) -> str:
        return text

    def maths(self, form: Form) -> str:
        return self.escape(plain.text(form))

    def paragraph(self, text: str) -> str:
        glued = _SPACED_SIGN.sub(lambda found: found[0].replace(" ", _GLUE), text)
        return textwrap.fill(glued, int(self.room), break_on_hyphens=False).replace(_GLUE, " ")

    def chains(self, blocks: Sequence[Chain | Row]) -> list[str]:
        lines: list[str] = []
        for block in blocks:
            chains = block.chains if isinstance(block, Row) else (block,)
            pictures = [self._chain(chain) for chain in chains]
            joints = ["   " if chain.lead else ",    " for chain in chains[1:]]
            row = beside(
                pictures[0], *(part for pair in zip(joints, pictures[1:], strict=True) for part in pair)
            )
            fits = row.width <= self.room - _INDENT and not any(any(chain.notes) for chain in chains)
            for picture in [row] if fits else pictures:
                apart = lines and len(picture.lines) > 1
                lines += [""] * bool(apart) + picture.lines
        return [self._indented(lines)]

    def _chain(self, chain: Chain) -> Picture:
        room = int(self.room) - _INDENT
        lead = self.escape(f"{chain.lead}  ") if chain.lead else ""
        conditions = "".join(f",  {self.maths(condition)}" for condition in chain.conditions)
        whole = chain.boxed and len(chain.members) <= 2
        room -= len(lead) + 4 * chain.boxed
        picture = self._links(chain, room, chain.boxed and not whole, "" if whole else conditions)
        if whole:
            picture = _followed(framed(picture), conditions, room + 4)
        return beside(lead, picture)

    def _links(self, chain: Chain, room: int, box_last: bool, conditions: str) -> Picture:
        signs = [self.escape(f" {sign} ") for sign in chain.signs]
        first = self._member(chain.members[0], room)
        margin = first.width if first.width <= room // 3 else 2
        members = [self._member(member, room - margin - 4) for member in chain.members[1:]]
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
        return stacked(*upper, _followed(last, conditions, room))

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
                found += [row, Picture([" " * (margin + 5) + line for line in lines])]
            else:
                found.append(beside(row, " " * (column - row.width), f"    ({note})") if note else row)
        return found

    def _member(self, form: Form, room: int) -> Picture:
        picture = drawn(form, self.escape)
        return picture if picture.width <= room else broken(self.maths(form), max(room, 12))

    def table(self, table: Table) -> str:
        gap = 1 if table.style == "tableau" else 3
        panels = tables.fit(table, self.room - _INDENT, gap, lambda cell: length(self.say(cell)))
        return "\n\n".join(self._indented(self._panel(panel, gap)) for panel in panels)

    def _panel(self, panel: tables.Panel, gap: int) -> list[str]:
        table = panel.table
        rows = [list(map(self._cell, row, panel.limits)) for row in (table.header, *table.rows)]
        sizes = [max(row[at].width for row in rows if row) for at in range(len(table.align))]
        gaps = [0 if at == 0 else 3 if at == table.stubs else gap for at in range(len(sizes))]
        starts = [sum(sizes[:at]) + sum(gaps[: at + 1]) for at in range(len(sizes))]
        barred = {*tables.barred_rows(table), *([-1] if table.stubs else [])}
        lines = []
        for index, row in enumerate(rows, -1):
            for depth in range(max((len(cell.lines) for cell in row), default=0)):
                lines.append(
                    "".join(
                        (" │ " if at == table.stubs and index in barred else " " * gaps[at])
                        + padded("".join(cell.lines[depth : depth + 1]), sizes[at], table.align[at])
                        for at, cell in enumerate(row)
                    )
                )
            spans = [(0, len(sizes) - 1)] if row and index < 0 else []
            for first, last in spans + [
                (x.first, min(x.last, len(sizes) - 1)) for x in table.lines if x.row == index
            ]:
                rule = " " * starts[first] + "─" * (starts[last] + sizes[last] - starts[first])
                if index + 1 in barred and first <= table.stubs <= last:
                    at = starts[table.stubs] - 2
                    rule = rule[:at] + ("┌─" if first == table.stubs else "┼─") + rule[at + 2 :]
                lines.append(rule)
        return lines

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


def _followed(picture: Picture, conditions: str, room: int) -> Picture:
    if not conditions or picture.width + len(conditions) <= room:
        return beside(picture, conditions)
    return stacked(picture, beside("    ", broken(conditions.lstrip(", "), room - 4)))
