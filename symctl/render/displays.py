"""Breaking chains into the rows of a typeset display, so that nothing runs into the margin."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from math import ceil

from symctl.engine.steps import Chain, Phrase, Row
from symctl.notation.forms import Form
from symctl.notation.latex import LatexPrinter
from symctl.notation.widths import RELATION, width

_BOX = 0.9
_LEAD = 3.4
_GAP = 2.6  # a comma and \qquad
_NOTE_GAP = 2.5


@dataclass
class Piece:
    """LaTeX in or out of a box. A box round several lines has them as `rows` instead."""

    latex: str
    boxed: bool = False
    rows: list[tuple[str, str]] = field(default_factory=list)


@dataclass
class DisplayRow:
    left: str
    right: list[Piece]
    size: float = 0  # of the right part
    note: Phrase | None = None
    label: str = ""


@dataclass
class Display:
    """Centred rows, or rows `aligned` between their left and right parts."""

    rows: list[DisplayRow]
    aligned: bool = False
    notes_beside: bool = True


@dataclass
class Breaker:
    """`room` is the width of the text in ems, and `measure` gives that of a note."""

    room: float
    measure: Callable[[Phrase], float]
    printer: type[LatexPrinter] = LatexPrinter

    def displays(self, blocks: Sequence[Chain | Row]) -> list[Display]:
        """The displays for blocks that follow each other with no words between."""
        found: list[Display] = []
        stack: list[Chain] = []
        for block in blocks:
            chains = block.chains if isinstance(block, Row) else (block,)
            lines = self._side_by_side(chains) if len(chains) > 1 else None
            if lines:
                found += [*self._stacked(stack), Display(lines)]
                stack = []
            else:
                stack += chains
        merged: list[Display] = []
        for display in found + self._stacked(stack):
            if merged and not merged[-1].aligned and not display.aligned:
                merged[-1].rows += display.rows
            else:
                merged.append(display)
        return merged

    def _side_by_side(self, chains: Sequence[Chain]) -> list[DisplayRow] | None:
        """The chains in rows of equal length, if two or more fit in each."""
        if any(any(chain.notes) for chain in chains):
            return None
        sizes = [_one_line_width(chain) + _GAP for chain in chains]
        for count in range(1, ceil(len(chains) / 2) + 1):
            each = ceil(len(chains) / count)
            starts = range(0, len(chains), each)
            if all(sum(sizes[at : at + each]) - _GAP <= self.room for at in starts):
                return [self._line(chains[at : at + each], at + each < len(chains)) for at in starts]
        return None

    def _line(self, chains: Sequence[Chain], goes_on: bool = False) -> DisplayRow:
        pieces: list[Piece] = []
        say, text = self.printer(), ""
        for chain in chains:
            joint = (r" \quad " if chain.lead else r", \qquad ") if pieces or text else ""
            words = [say(chain.members[0])]
            for sign, member in zip(chain.signs, chain.members[1:], strict=True):
                words += [self._sign(sign), say(member)]
            inside = 0 if not chain.boxed else len(words) if len(chain.members) <= 2 else 1
            plain, boxed = words[: len(words) - inside], words[len(words) - inside :]
            text += joint + self._lead(chain) + " ".join(plain)
            if boxed:
                pieces += [Piece(text + " " * bool(plain))] * bool(text) + [
                    Piece(" ".join(boxed), boxed=True)
                ]
                text = ""
            text += self._conditions(chain)
        text += "," * goes_on
        return DisplayRow("", [*pieces, Piece(text)] if text else pieces)

    def _stacked(self, chains: Sequence[Chain]) -> list[Display]:
        """Chains under each other: aligned together if that breaks no member, else each alone."""
        if len(chains) > 1 and all(chain.signs and not _boxed_whole(chain) for chain in chains):
            left = max(map(_left_width, chains))
            if all(left + _widest_link(chain) <= self.room for chain in chains):
                return [self._display([row for chain in chains for row in self._rows(chain, left)], left)]
        if len(chains) > 2 and _boxed_whole(chains[-1]):
            return self._stacked(chains[:-1]) + self._stacked(chains[-1:])
        return [self._alone(chain) for chain in chains]

    def _alone(self, chain: Chain) -> Display:
        if _one_line_width(chain) <= self.room and not any(chain.notes):
            return Display([self._line([chain])])
        if _boxed_whole(chain):
            return self._boxed(chain)
        left = _left_width(chain)
        if not chain.signs or (left > 0.25 * self.room and left + _widest_link(chain) > self.room):
            return self._display(self._rows(chain, None), 0)
        return self._display(self._rows(chain, left), left)

    def _boxed(self, chain: Chain) -> Display:
        """A whole equation in one box, on several lines if it must be."""
        bare = Chain(chain.members, chain.signs)
        inner = Breaker(self.room - _BOX - _LEAD * bool(chain.lead), self.measure, self.printer)._alone(bare)
        lines = [(row.left, "".join(piece.latex for piece in row.right)) for row in inner.rows]
        box = Piece("", True, lines) if inner.aligned else Piece(lines[0][1], True)
        size = min(_one_line_width(bare) + _BOX + _LEAD * bool(chain.lead), self.room)
        rows = [DisplayRow("", [Piece(self._lead(chain)), box], size, next(iter(chain.notes), None))]
        self._add_conditions(rows, chain, self.room, "")
        return self._display(rows, 0) if any(chain.notes) else Display(rows)

    def _display(self, rows: list[DisplayRow], left: float) -> Display:
        notes = max((self.measure(row.note) for row in rows if row.note), default=0)
        return Display(rows, True, left + max(row.size for row in rows) + _NOTE_GAP + notes <= self.room)

    def _rows(self, chain: Chain, left: float | None) -> list[DisplayRow]:
        """A row for each link but the short ones at the end. With no `left`, the first member has its own."""
        room = self.room - (left or 0)
        first, indent = chain.members[0], r"\quad " if left is None else ""
        rows = self._broken(self._lead(chain), first, room, _LEAD * bool(chain.lead)) if left is None else []
        sizes = [RELATION + width(member) for member in chain.members[1:]]
        notes = [*chain.notes, *[None] * len(chain.signs)]
        for at, (sign, member) in enumerate(zip(chain.signs, chain.members[1:], strict=True)):
            boxed = chain.boxed and at == len(chain.signs) - 1
            link = self._broken(f"{indent}{self._sign(sign)} ", member, room, RELATION + bool(indent), boxed)
            link[-1].note = notes[at]
            rest = sizes[at:]
            short = max(rest) < 0.3 * self.room and not any(chain.notes)
            if at and short and rows[-1].size + sum(rest) + _BOX * chain.boxed <= room:
                link[0].right[0].latex = " " + link[0].right[0].latex.removeprefix(indent)
                rows[-1].right += link[0].right
                rows[-1].size += link[0].size
            else:
                rows += link
        if left is not None:
            rows[0].left = self._lead(chain) + self.printer()(first)
        self._add_conditions(rows, chain, room, r"\qquad ")
        return rows

    def _broken(
        self, start: str, form: Form, room: float, taken: float, boxed: bool = False
    ) -> list[DisplayRow]:
        say = self.printer(room - taken - _BOX * boxed)
        lines = say.lines(form)
        size = min(taken + width(form) + _BOX * boxed, room)
        if boxed:
            rows = [("", line) for line in lines] if len(lines) > 1 else []
            return [DisplayRow("", [Piece(start), Piece("" if rows else lines[0], True, rows)], size)]
        starts = [start, *[r"\qquad "] * len(lines)]
        return [DisplayRow("", [Piece(lead + line)], size) for lead, line in zip(starts, lines, strict=False)]

    def _add_conditions(self, rows: list[DisplayRow], chain: Chain, room: float, indent: str) -> None:
        size = _conditions_width(chain)
        if chain.conditions and rows[-1].size + size <= room:
            rows[-1].right.append(Piece(self._conditions(chain)))
            rows[-1].size += size
        elif chain.conditions:
            say = self.printer(room - 2)
            rows[-1].right.append(Piece(","))
            together = [chain.conditions] if size <= room - 2 else [(one,) for one in chain.conditions]
            rows += [
                DisplayRow("", [Piece(indent + r", \quad ".join(map(say, part)))], min(size, room))
                for part in together
            ]

    def _conditions(self, chain: Chain) -> str:
        conditions = "".join(rf", \quad {self.printer()(condition)}" for condition in chain.conditions)
        return rf"\,{conditions}" if conditions and chain.boxed else conditions

    def _lead(self, chain: Chain) -> str:
        return rf"{self._sign(chain.lead)}\quad " if chain.lead else ""

    def _sign(self, sign: str) -> str:
        return self.printer.signs.get(sign, sign)


def _boxed_whole(chain: Chain) -> bool:
    return chain.boxed and len(chain.members) <= 2


def _conditions_width(chain: Chain) -> float:
    return sum(width(condition) + 1.5 for condition in chain.conditions)


def _left_width(chain: Chain) -> float:
    return width(chain.members[0]) + _LEAD * bool(chain.lead)


def _widest_link(chain: Chain) -> float:
    return RELATION + max(map(width, chain.members[1:]), default=0) + _BOX * chain.boxed


def _one_line_width(chain: Chain) -> float:
    links = sum(RELATION + width(member) for member in chain.members[1:])
    return _left_width(chain) + links + _BOX * chain.boxed + _conditions_width(chain)
