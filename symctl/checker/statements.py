"""Parting a formula into statements, and each statement into its members."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from symctl.checker.documents.parts import Excerpt, Formula
from symctl.checker.lexemes import Lexeme, lexemes
from symctl.checker.tidying import tidied

_OPERATORS = frozenset(("+", "-", "−", "*", "/", "·", "×", "±", r"\cdot", r"\times", r"\pm", r"\mp"))
_ITEM = re.compile(r"[-−+]?\s*(?:\d|\\[dt]?frac)|\\[cl]?dots|\.\.\.|…")
_CONDITION = re.compile(r"(?<=[\s}])\(([^()=\n]{1,40}(?:[<>≤≥≠]=?|\\[lgn]eq?\b)[^()=\n]{1,40})\)")
_LAYOUT = re.compile(r"\n")
_UNIT = re.compile(r"(%|dB|deg(?:rees?)?|rad(?:ians?)?|k?Hz|ms|s|sec(?:onds?)?|samples?)(?![A-Za-z])")
_LABEL = re.compile(r"\(?[\d.]+[a-z]?\)|\(.*\\text.*\)|\([^=]*[A-Za-z]{4}.*\)|\(\*+\)", re.DOTALL)


@dataclass
class Member:
    """`sign` joins it to the member before. One that may have been `cut` short is never called wrong.

    It `leads` if its sign is the first thing in a row.
    """

    excerpt: Excerpt
    sign: str = ""
    unit: str = ""
    cut: bool = False
    leads: bool = False


@dataclass
class Statement:
    """Members in a row. If the first has a sign, they go on from the statement before.

    `arrow` is the arrow that leads to it, and `words` are those before it within the formula.
    It is `beside` the statement before if they share a row.
    """

    latex: bool
    display: bool
    members: list[Member] = field(default_factory=list)
    arrow: str = ""
    words: str = ""
    beside: bool = False
    skipped: bool = False

    @property
    def is_item(self) -> bool:
        """Whether it is a number or dots after a comma, as in 1, 2, 4, …"""
        alone = len(self.members) == 1 and not (self.members[0].sign or self.arrow or self.words)
        return alone and self.beside and bool(_ITEM.match(self.members[0].excerpt.text))


class Splitter:
    """Keeps a sign or an arrow at the end of one formula for the start of the next."""

    def __init__(self) -> None:
        self.sign = self.arrow = ""
        self._leads = False

    def split(self, formula: Formula) -> list[Statement]:
        self._formula = formula
        self._excerpt = tidied(formula.excerpt) if formula.latex else formula.excerpt
        self._excerpt = self._excerpt.replaced(_CONDITION, r", \1")
        self._found: list[Statement] = []
        self._terms: list[Lexeme] = []
        self._open(beside=False)
        self._lexemes = list(lexemes(self._excerpt.text, formula.latex))
        for at, lexeme in enumerate(self._lexemes):
            self._take(at, lexeme)
        self._close(beside=False)
        return self._found

    def _open(self, beside: bool, words: str = "") -> None:
        formula = self._formula
        self._statement = Statement(formula.latex, formula.display, words=words, beside=beside)

    def _take(self, at: int, lexeme: Lexeme) -> None:
        if lexeme.kind == "term":
            self._terms.append(lexeme)
        elif lexeme.kind == "relation":
            self._relation(at, lexeme.text)
        elif lexeme.kind == "arrow":
            self._close(beside=True)
            self.arrow, self.sign = lexeme.text, ""
        elif lexeme.kind == "words":
            self._words(at, lexeme.text)
        elif lexeme.kind == "comma":
            self._close(beside=lexeme.text != ".")
        elif self._breaks(at, lexeme):
            self._close(beside=lexeme.kind != "row")
        elif lexeme.kind == "row" and not self._terms and not self._statement.members:
            self._statement.beside = False

    def _relation(self, at: int, sign: str) -> None:
        """A sign that starts a row goes on from the start of the row above, not from a side condition."""
        before = [x.kind for x in self._lexemes[max(0, at - 4) : at]]
        leads = next((x for x in reversed(before) if x not in ("column", "gap")), "row") == "row"
        if leads and self._statement.beside and not self._statement.arrow:
            self._close(beside=False)
            self._statement.beside = False
        elif not leads and self.sign and before[-2:] == ["column", "column"]:
            self._close(beside=True)
        self._end_member()
        self.sign, self._leads = sign, leads

    def _words(self, at: int, words: str) -> None:
        unit = _UNIT.match(words) if self._terms else None
        ahead = self._ahead(at)
        cut = bool(self._terms and not unit and ahead and ahead[0].text in _OPERATORS - {"-", "−"})
        if self._terms or self._statement.members:
            self._end_member(unit[1] if unit else "", cut)
            self.sign = ""
        if not (unit and ahead and ahead[0].kind == "relation"):
            self._close(beside=True)
            self._statement.words += f" {words}"

    def _ahead(self, at: int) -> list[Lexeme]:
        """The rest of the row, or the next row, from its first term or sign."""
        found: list[Lexeme] = []
        for lexeme in self._lexemes[at + 1 : at + 400]:
            if found and lexeme.kind in ("row", "arrow", "comma", "words"):
                break
            if found or lexeme.kind not in ("row", "gap", "column"):
                found.append(lexeme)
        return found

    def _breaks(self, at: int, lexeme: Lexeme) -> bool:
        """Whether a row break, a column mark or a gap ends the statement."""
        ahead = self._ahead(at)
        if not self._terms or not ahead or self._terms[-1].text in _OPERATORS or ahead[0].kind == "relation":
            return False
        reopened = ahead[0].text.startswith((r"\left.", r"\right")) and self._terms[-1].text.endswith(".")
        if ahead[0].text not in _OPERATORS and not reopened:
            return lexeme.kind == "row" or bool(self.sign)
        indented = any(x.kind in ("column", "gap") for x in self._lexemes[at : at + 2])
        equation = any(x.kind == "relation" for x in ahead) and ahead[0].text in ("-", "−")
        return (
            equation and bool(self.sign) and not (lexeme.kind == "row" and indented and self._formula.latex)
        )

    def _end_member(self, unit: str = "", cut: bool = False) -> None:
        if not self._terms:
            return
        excerpt = self._excerpt[self._terms[0].start : self._terms[-1].end]
        if not self._statement.members:
            self._statement.arrow, self.arrow = self.arrow, ""
        self._statement.members.append(Member(excerpt.replaced(_LAYOUT), self.sign, unit, cut, self._leads))
        self._terms, self.sign = [], ""

    def _close(self, beside: bool) -> None:
        self._end_member()
        statement = self._statement
        if not statement.members:
            return
        first, *others = statement.members
        if others or first.sign or not (statement.beside and _LABEL.fullmatch(first.excerpt.text)):
            self._found.append(statement)
        self._open(beside)
