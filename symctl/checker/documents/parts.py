"""What a document is made of, once its markup is gone."""

from __future__ import annotations

import re
from array import array
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias


class Place(NamedTuple):
    """All count from 1. In a notebook, the line is that within the cell."""

    file: str
    line: int
    column: int
    cell: int | None = None


class Source:
    """A file, or one cell of a notebook."""

    def __init__(self, text: str, file: str, cell: int | None = None) -> None:
        self.text, self.file, self.cell = text, file, cell
        self._starts = [0, *(match.end() for match in re.finditer("\n", text))]

    def whole(self) -> Excerpt:
        return Excerpt(self.text, range(len(self.text)), self)

    def place(self, offset: int) -> Place:
        line = bisect_right(self._starts, offset)
        return Place(self.file, line, offset - self._starts[line - 1] + 1, self.cell)


@dataclass(frozen=True)
class Excerpt:
    """Text, with the offset in the source of each of its characters."""

    text: str
    offsets: Sequence[int]
    source: Source

    def __getitem__(self, part: slice) -> Excerpt:
        return Excerpt(self.text[part], self.offsets[part], self.source)

    @property
    def place(self) -> Place:
        return self.source.place(self.offsets[0] if self.offsets else 0)

    def stripped(self) -> Excerpt:
        return self[len(self.text) - len(self.text.lstrip()) : len(self.text.rstrip())]

    def edited(self, edits: Iterable[tuple[int, int, str]]) -> Excerpt:
        """With new text between each start and end. It stands where the old text started."""
        texts, offsets, at = [], array("i"), 0
        for start, end, new in sorted(edits):
            if start >= at:
                texts += [self.text[at:start], new]
                offsets.extend(self.offsets[at:start])
                offsets.extend([self.offsets[min(start, len(self.text) - 1)]] * len(new))
                at = end
        if not texts:
            return self
        offsets.extend(self.offsets[at:])
        return Excerpt("".join(texts) + self.text[at:], offsets, self.source)

    def replaced(self, pattern: re.Pattern[str], template: str = " ") -> Excerpt:
        return self.edited((*match.span(), match.expand(template)) for match in pattern.finditer(self.text))


class Formula(NamedTuple):
    excerpt: Excerpt
    display: bool
    latex: bool = True


class Prose(NamedTuple):
    excerpt: Excerpt


class Heading(NamedTuple):
    """A lower level is a larger division."""

    level: int
    title: str = ""


class Directive(NamedTuple):
    """What follows `symctl:` in a comment."""

    excerpt: Excerpt


class Omission(NamedTuple):
    """Something that should have been read, and why it was not."""

    excerpt: Excerpt
    reason: str


Part: TypeAlias = Formula | Prose | Heading | Directive | Omission


def group_end(text: str, start: int, reach: int = 20_000) -> int | None:
    """The offset just after the brace that closes the one at `start`."""
    depth = 0
    for match in _BRACE.finditer(text, start, start + reach):
        depth += (match[0] == "{") - (match[0] == "}")
        if depth <= 0:
            return match.end() if match[0] == "}" else None
    return None


_BRACE = re.compile(r"\\.|[{}]", re.DOTALL)
