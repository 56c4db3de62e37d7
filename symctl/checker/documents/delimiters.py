"""Telling mathematics from prose by its delimiters, which LaTeX, Markdown and org share."""

import re
from collections.abc import Iterator

from symctl.checker.documents.parts import Excerpt, Formula, Omission, Part, Prose

_ENVIRONMENTS = (
    "equation|align|alignat|flalign|gather|multline|eqnarray|displaymath|math|dmath|IEEEeqnarray|"
    "aligned|gathered|split|cases"
)
_OPENER = re.compile(rf"\\begin\s*\{{((?:{_ENVIRONMENTS})\*?)\}}|\$\$?|\\\\[\[(](?= )|\\.", re.DOTALL)
_CLOSERS = {"$$": "$$", "$": "$", r"\[": r"\]", r"\(": r"\)", r"\\[": r"\\]", r"\\(": r"\\)"}
_INLINE = re.compile(r"\\(?:text|mbox)\w*\{[^{}]*\}|\\.|\$|\n[ \t]*\n", re.DOTALL)
_PRICE = re.compile(r"[\d.,]+[^\\=^_]*\s|[\d.,]+[-–/]")


class Finder:
    """Searches forwards only, and so takes linear time however many openers are never closed."""

    def __init__(self, text: str) -> None:
        self.text = text
        self._next: dict[str, int] = {}

    def find(self, closer: str, start: int) -> int:
        if closer not in self._next or 0 <= self._next[closer] < start:
            self._next[closer] = self.text.find(closer, start)
        return self._next[closer]


def formulas_and_prose(excerpt: Excerpt, *, prices: bool) -> Iterator[Part]:
    """Where there may be `prices`, a dollar need not open a formula."""
    text, finder, prose, at = excerpt.text, Finder(excerpt.text), 0, 0
    while opener := _OPENER.search(text, at):
        at = opener.end()
        closer = rf"\end{{{opener[1]}}}" if opener[1] else _CLOSERS.get(opener[0])
        if closer is None or (opener[0].startswith("\\\\") and not prices):
            continue
        end = _inline_end(text, at, prices) if closer == "$" else finder.find(closer, at)
        if end < 0:
            if closer != "$" and (opener[1] or not prices or closer == "$$"):
                yield Omission(excerpt[opener.start() : at], f"{opener[0]} is never closed")
            continue
        yield Prose(excerpt[prose : opener.start()])
        inside = excerpt[opener.start() : end + len(closer)] if opener[1] else excerpt[at:end]
        yield Formula(inside, display=closer[-1] != ")" and closer not in ("$", r"\end{math}"))
        prose = at = end + len(closer)
    yield Prose(excerpt[prose:])


def _inline_end(text: str, start: int, prices: bool) -> int:
    for mark in _INLINE.finditer(text, start):
        if mark[0] == "$":
            return -1 if prices and _PRICE.fullmatch(text[start : mark.start()][:200]) else mark.start()
        if mark[0].startswith("\n"):
            break
    return -1
