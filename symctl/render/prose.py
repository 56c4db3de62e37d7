"""A user's text with $…$ maths, as blocks that any format can print. The rest of it stays text."""

import re
from contextlib import suppress

from symctl.engine.steps import Block, Chain, Phrase, Row
from symctl.errors import SymctlError
from symctl.notation import forms as f
from symctl.notation import reader
from symctl.notation.forms import Form
from symctl.notation.vocabulary import CUSTOMARY, FUNCTIONS, GREEK
from symctl.render.sentences import Prose
from symctl.render.typed import Typed, typed

_DISPLAY = re.compile(r"(?<!\\)\$\$(.+?)\$\$", re.DOTALL)
# The dollars of "$5 or $6" and of "$5, and $x$" are prices, and stay text.
_INLINE = re.compile(r"(?<!\\)\$(?!\s*\$|\d[^$]*\s\$)((?:\\.|[^$\\])+)\$(?!\d)", re.DOTALL)
_WORDS = "|".join((*GREEK, *FUNCTIONS, *CUSTOMARY, "inf", "oo", "lim", "sum"))
# What TeX would set wrongly if it were handed the formula as it stands.
_PLAIN = re.compile(
    rf"(?<![A-Za-z])(?:{_WORDS})(?![A-Za-z])|[_^](?:[-(]|\d\d)|\*|[<>!~]=|[-=]>|\+-|[ZL]\{{|\[.*;|[^\x00-\x7f]"
)
_GOES_ON = re.compile(r"\n\s*(?=(?:=(?!>)|~=|≈))")
_ARROW = re.compile(r"\s*(<=>|=>|⇒|⇔)?(.*)")


def blocks(text: str) -> list[Block]:
    """Paragraphs, parted by blank lines, and the displays between double dollars."""
    found: list[Block] = []
    for at, part in enumerate(_DISPLAY.split(text)):
        found += display(part) if at % 2 else [line(x) for x in re.split(r"\n\s*\n", part) if x.strip()]
    return found


def line(text: str) -> Phrase:
    """One paragraph."""
    parts = enumerate(_INLINE.split(text))
    return _said(*(_inline(part) if at % 2 else part.replace(r"\$", "$") for at, part in parts))


def formulas(text: str) -> list[Form]:
    """The formulas in the text that symctl can read."""
    found = []
    for source in _INLINE.findall(text.replace("$$", "$")):
        with suppress(SymctlError):
            found += reader.read_all(source)
    return found


def display(source: str) -> list[Block]:
    """Plain notation becomes chains, which break to fit the page. LaTeX is set as it was typed."""
    if "\\" not in source and "&" not in source:
        with suppress(SymctlError):
            return [_row(row) for row in _GOES_ON.sub(" ", source).splitlines() if row.strip()]
    return [_said(typed(source, display=True))]


def _row(source: str) -> Row:
    arrow, rest = _ARROW.fullmatch(source).groups()  # type: ignore[union-attr]
    lead = {"=>": "⇒", "<=>": "⇔"}.get(arrow, arrow or "")
    return Row(tuple(_chain(form, "" if at else lead) for at, form in enumerate(reader.read_all(rest))))


def _chain(form: Form, lead: str) -> Chain:
    if isinstance(form, f.Relation):
        return Chain(form.members, form.signs, lead=lead)
    return Chain((form,), lead=lead)


def _inline(source: str) -> Form | Typed:
    if "\\" not in source and _PLAIN.search(source):
        with suppress(SymctlError):
            first, *others = reader.read_all(source, listing=True)
            return f.Listing((first, *others)) if others else first
    return typed(source)


def _said(*runs: str | Form | Typed) -> Phrase:
    return Phrase("layout.prose", {"words": Prose(runs)})  # type: ignore[dict-item]
