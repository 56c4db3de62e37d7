"""What all formats share: numbering the steps, and handing each part to its layout."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from symctl.engine.steps import Block, Chain, Code, Phrase, Row, Solution, Step, Table, phrase
from symctl.notation.forms import Form
from symctl.render.phrasebook import Phrasebook
from symctl.render.sentences import Runs, Strong, sentence
from symctl.render.templating import templates_in
from symctl.render.typed import Typed

if TYPE_CHECKING:
    from symctl.engine.figures import Figure

Words = Form | Phrase | str | None


@dataclass(frozen=True)
class Settings:
    """`width` is that of the text: in characters on a terminal, and otherwise in ems."""

    templates: str | Path | None = None
    figures: bool = True
    width: float | None = None
    ascii: bool = False


class Passage(NamedTuple):
    """A step in the words of one format, as the layouts get it."""

    role: str
    depth: int
    label: str
    title: str
    text: str
    marks: str
    blocks: list[str]


class Writer(ABC):
    """Writes one format. Its layouts are the files in `folder` that end in `suffix`."""

    folder: str
    suffix: str
    default_width: float

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.room = settings.width or self.default_width
        self.templates = templates_in(settings.templates)
        self.book = Phrasebook(self.templates.folder)

    def whole(self, solution: Solution) -> str:
        return self.page(self.title(solution), self.body(solution))

    def page(self, title: str, body: str) -> str:
        """A file of its own round a body. Both are already in this format."""
        return self.fill("page", title=title, body=body) + "\n"

    def body(self, solution: Solution, marks: Sequence[float | None] = (), run_in: bool = False) -> str:
        """The steps, each with the marks at its index. If `run_in`, they go on from a heading."""
        return self.fill("solution", steps=self.passages(solution.steps, marks), run_in=run_in)

    def title(self, solution: Solution) -> str:
        key = solution.task if self.book.title(solution.task) else "layout"
        return self.printed(sentence(self.book, Phrase(key), "title"))

    def say(self, words: Words) -> str:
        """A form as inline maths, a phrase as its sentence, and a string as escaped text."""
        return self.printed(self.runs(words))

    def runs(self, words: Words) -> Runs:
        return sentence(self.book, words) if isinstance(words, Phrase) else () if words is None else (words,)

    def printed(self, runs: Runs) -> str:
        return "".join(map(self._run, runs))

    def _run(self, run: str | Form | Typed | Strong) -> str:
        if isinstance(run, str):
            return self.escape(run)
        if isinstance(run, Strong):
            return self.strong(self.printed(run.runs))
        return self.typed(run) if isinstance(run, Typed) else self.maths(run)

    def passages(
        self, steps: Sequence[Step], marks: Sequence[float | None] = (), depth: int = 0
    ) -> list[Passage]:
        """The steps and their substeps, in reading order."""
        found = []
        for at, (step, label) in enumerate(zip(steps, labels(steps, depth), strict=True)):
            own = Phrase(step.rule, step.facts)
            title = sentence(self.book, own, "title")
            if (
                step.role == "check"
                and not title
                and not depth
                and (at == 0 or steps[at - 1].role != "check")
            ):
                title = self.runs(phrase("layout.check"))
            mark = marks[at] if at < len(marks) else None
            worth = phrase("layout.marks", marks=f"{mark:g}") if mark else None
            words = (self.printed(title), self.say(own), self.say(worth) if worth else "")
            found.append(Passage(step.role, depth, label, *words, self.blocks(step.body)))
            found += self.passages(step.substeps, depth=depth + 1) if step.substeps else []
        return found

    def blocks(self, blocks: Sequence[Block]) -> list[str]:
        found: list[str] = []
        for displayed, run in groupby(blocks, lambda block: isinstance(block, Chain | Row)):
            group: list[Any] = list(run)
            found += self.chains(group) if displayed else map(self._block, group)
        return [block for block in found if block]

    def _block(self, block: Table | Code | Phrase | Figure) -> str:
        if isinstance(block, Table):
            return self.table(block) if any((block.header, *block.rows)) else ""
        if isinstance(block, Code):
            return self.code(block)
        if isinstance(block, Phrase):
            return self.paragraph(self.say(block))
        return self.figure(block) if self.settings.figures else ""

    def label(self, words: Form | Phrase, format: str) -> str:
        """The words of a figure's label in any format."""
        from symctl.render.formats import writer

        return writer(format, self.settings).say(words)

    def fill(self, layout: str, /, **values: Any) -> str:
        return self.templates.fill(f"{self.folder}/{layout}.{self.suffix}", **values)

    def paragraph(self, text: str) -> str:
        return text

    def code(self, code: Code) -> str:
        return self.fill("code", language=code.language, text=code.text.rstrip())

    @abstractmethod
    def escape(self, text: str) -> str: ...

    @abstractmethod
    def strong(self, text: str) -> str: ...

    @abstractmethod
    def maths(self, form: Form) -> str: ...

    @abstractmethod
    def typed(self, maths: Typed) -> str: ...

    @abstractmethod
    def chains(self, blocks: Sequence[Chain | Row]) -> list[str]: ...

    @abstractmethod
    def table(self, table: Table) -> str: ...

    @abstractmethod
    def figure(self, figure: Figure) -> str: ...


def labels(steps: Sequence[Step], depth: int) -> list[str]:
    """1, 2, 3 for the working and a, b, c within it. A step that stands alone needs no label."""
    working = [at for at, step in enumerate(steps) if step.role == "work"]
    found = [""] * len(steps)
    for count, at in enumerate(working if len(working) > 1 else ()):
        found[at] = chr(ord("a") + count % 26) * (count // 26 + 1) if depth % 2 else str(count + 1)
    return found
