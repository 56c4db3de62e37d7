"""Filling a sentence with its facts. The result is runs of text and forms, which any format can print."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sized
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import TYPE_CHECKING, Any, TypeAlias

from symctl.engine.steps import Phrase
from symctl.errors import SymctlError
from symctl.notation import forms as f
from symctl.notation.forms import Form
from symctl.notation.reader import read_all
from symctl.notation.trees import rewrite
from symctl.notation.vocabulary import Context
from symctl.render.phrasebook import Phrasebook
from symctl.render.templating import blamed, environment
from symctl.render.typed import Typed

if TYPE_CHECKING:
    from jinja2 import Environment, Template


@dataclass(frozen=True)
class Strong:
    runs: Runs


@dataclass(frozen=True)
class Prose:
    """A user's words, as a fact of a sentence."""

    runs: tuple[str | Form | Typed, ...]


Runs: TypeAlias = tuple[str | Form | Typed | Strong, ...]

# While Jinja works, private-use characters stand for each form, and for the markup signs in a fact's text.
_SLOT = re.compile("\ue000([0-9]+)\ue001")
_HIDE = str.maketrans({"$": "\ue002", "*": "\ue003", **dict.fromkeys("\ue000\ue001\ue002\ue003")})
_SHOW = str.maketrans("\ue002\ue003", "$*")
_FACT = re.compile(r"\{\{\s*([A-Za-z_]\w*)\s*\}\}")
_SPACES = re.compile(r"[ \t\r\n]+")
_SPECIAL = re.compile("[{$*\t\r\n\ue000-\ue003]|  ")
_JINJA = re.compile(r"\{[{%#]")
_MARKUP = re.compile(r"\$([^$]*)\$|\*\*(.+?)\*\*|" + _SLOT.pattern)


def sentence(book: Phrasebook, phrase: Phrase, part: str = "text") -> Runs:
    source = book.find(phrase.key, part)
    if not _SPECIAL.search(source):
        return (source.strip(" "),) if source.strip(" ") else ()
    filler = _Filler(book)
    marked = filler.fill(phrase, part)
    if marked.isascii() and "$" not in marked and "*" not in marked:
        return (marked,) if marked else ()
    try:
        return filler.runs(marked)
    except Exception as error:
        raise blamed(f"the sentence '{phrase.key}'", error) from error


class _Filler:
    def __init__(self, book: Phrasebook) -> None:
        self.book = book
        self.slots: dict[Any, int] = {}

    def fill(self, phrase: Phrase, part: str = "text") -> str:
        source = self.book.find(phrase.key, part)
        facts = {name: self.marked(fact) for name, fact in phrase.facts.items() if name in source}
        try:
            return _SPACES.sub(" ", self.expand(source, facts)).strip(" ")
        except Exception as error:
            raise blamed(f"the sentence '{phrase.key}'", error) from error

    def expand(self, source: str, facts: Mapping[str, Any]) -> str:
        # Most sentences only name their facts, and compiling one takes longer than solving a step.
        if (parts := _only_names(source)) and facts.keys() >= {*parts[1::2]}:
            return "".join([str(_printable(facts[x])) if n % 2 else x for n, x in enumerate(parts)])
        template = _compiled(source, self.book.is_built_in)
        return template.render({"either": self.either, "number": self.number, **facts})

    def marked(self, fact: Any) -> Any:
        if isinstance(fact, (Form, Typed)):
            return f"\ue000{self.slots.setdefault(fact, len(self.slots))}\ue001"
        if isinstance(fact, Prose):
            return "".join(map(self.marked, fact.runs))
        if isinstance(fact, Phrase):
            return self.fill(fact)
        if isinstance(fact, (list, tuple)):
            return _Items(map(self.marked, fact), self.book.find("layout.and"))
        return fact.translate(_HIDE) if isinstance(fact, str) else fact

    def either(self, items: Iterable[Any]) -> str:
        return str(_Items(items, self.book.find("layout.or")))

    def number(self, count: int | Sized) -> str:
        words = self.book.find("layout.numbers").split()
        return words[_count(count)] if 0 <= _count(count) < len(words) else str(_count(count))

    def runs(self, marked: str) -> Runs:
        forms = list(self.slots)
        runs: list[str | Form | Typed | Strong] = []
        at = 0
        for found in _MARKUP.finditer(marked):
            maths, strong, slot = found.groups()
            runs.append(_text(marked[at : found.start()]))
            runs.append(
                forms[int(slot)] if slot else Strong(self.runs(strong)) if strong else _maths(maths, forms)
            )
            at = found.end()
        return tuple(run for run in (*runs, _text(marked[at:])) if run != "")


class _Items(list[Any]):
    """A list that prints as "a, b and c"."""

    def __init__(self, items: Iterable[Any], conjunction: str) -> None:
        super().__init__(items)
        self._conjunction = conjunction

    def __getitem__(self, index: Any) -> Any:
        found = super().__getitem__(index)
        return _Items(found, self._conjunction) if isinstance(index, slice) else found

    def __str__(self) -> str:
        words = [str(_printable(item)) for item in self]
        return f"{', '.join(words[:-1])} {self._conjunction} {words[-1]}" if words[1:] else "".join(words)


@lru_cache(maxsize=2048)
def _only_names(source: str) -> list[str] | None:
    """Text and facts' names by turns, if the sentence has no other Jinja in it."""
    return None if _JINJA.search(_FACT.sub("", source)) else _FACT.split(source)


def _text(marked: str) -> str:
    if "$" in marked:
        raise SymctlError("a $ is not closed")
    return marked if marked.isascii() else marked.translate(_SHOW)


def _maths(marked: str, forms: list[Form]) -> Form:
    """The formula between dollars. A form among it is read as a stand-in name, then put in its place."""
    applied = frozenset(f"X_0{index}" for index in re.findall(_SLOT.pattern + r"(?=[(\[])", marked))
    form = _read(_SLOT.sub(r" X_{0\1}", marked).translate(_SHOW), applied)
    if not _SLOT.search(marked):
        return form
    stand_ins = {f"X_0{index}": fact for index, fact in enumerate(forms)}

    def put(node: Form) -> Form | None:
        if isinstance(node, f.Signal) and node.name in stand_ins:
            head, argument = stand_ins[node.name], rewrite(node.argument, put)
            if isinstance(head, f.Name | f.Signal):
                return f.Signal(head.name, argument, node.indexing)
            return head * f.Group(argument)
        return stand_ins.get(node.name) if isinstance(node, f.Name) else None

    return rewrite(form, put)


@lru_cache(maxsize=2048)
def _read(source: str, signals: frozenset[str]) -> Form:
    first, *others = read_all(source, Context(signals=signals), listing=True)
    return f.Listing((first, *others)) if others else first


def _count(count: int | Sized) -> int:
    return count if isinstance(count, int) else len(count)


def _plural(count: int | Sized, one: str, many: str | None = None) -> str:
    return one if _count(count) == 1 else f"{one}s" if many is None else many


def _printable(value: Any) -> Any:
    return "" if value is None else f"−{-value}" if isinstance(value, int) and value < 0 else value


@cache
def _environment(trusted: bool) -> Environment:
    jinja = environment(trusted=trusted, finalize=_printable)
    jinja.globals["plural"] = jinja.filters["plural"] = _plural
    jinja.filters["capitalize"] = lambda words: str(words)[:1].upper() + str(words)[1:]
    return jinja


@lru_cache(maxsize=2048)
def _compiled(source: str, trusted: bool) -> Template:
    return _environment(trusted).from_string(source)
