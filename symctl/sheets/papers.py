"""A sheet's questions and solutions, laid out in each format."""

from __future__ import annotations

import json
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from symctl.engine.steps import Solution, Step, phrase
from symctl.errors import unknown
from symctl.render import formats, prose
from symctl.render.writer import Settings, Writer
from symctl.sheets import questions, scheme
from symctl.sheets.sheet import Mistake, Problem, Sheet, Values, Wording
from symctl.sheets.solving import Solved, Unsolved, solve_problem

FORMATS = ("document", "exam", "beamer", "latex", "markdown", "html", "text", "json", "pdf")
KINDS = ("questions", "solutions")
_SUFFIXES = {"markdown": "md", "html": "html", "text": "txt", "json": "json", "pdf": "pdf"}
_EXAM_WIDTH = 35.0  # ems; the class indents questions and their parts


@dataclass(frozen=True)
class Laid:
    """A problem as its layout's values in each kind of paper, and its answers for the key."""

    papers: dict[str, dict[str, Any]]
    answers: list[tuple[str, str]]


@dataclass(frozen=True)
class Press:
    """Lays out in one format. It can be sent to another process."""

    format: str
    settings: Settings

    def __post_init__(self) -> None:
        if self.format not in FORMATS:
            raise unknown("format", self.format, FORMATS)

    @property
    def suffix(self) -> str:
        return _SUFFIXES.get(self.format, "tex")

    @property
    def writer(self) -> Writer:
        exam = self.format == "exam"
        own = {"exam": "document", "json": "text"}.get(self.format, self.format)
        return formats.writer(own, replace(self.settings, width=_EXAM_WIDTH) if exam else self.settings)

    def lay(self, problem: Problem, values: Values) -> Laid | Mistake | None:
        try:
            solved = solve_problem(problem, values)
        except Unsolved as error:
            return error.mistake
        if solved is None:
            return None
        writer = self.writer
        name = phrase("sheet.problem", number=problem.label, marks=_marks(problem.marks))
        head = {
            "id": problem.id,
            "number": writer.escape(problem.label),
            "name": writer.say(name),
            "marks": _marks(problem.marks),
        }
        head |= self._worded(writer, problem.wording, problem.label)
        papers = {
            kind: head | {"parts": [self._part(writer, problem, x, values, kind) for x in solved]}
            for kind in KINDS
        }
        return Laid(papers, [(x.part.id, questions.short_answer(x)) for x in solved])

    def _raw(self, writer: Writer, wording: Wording) -> str:
        return wording.latex if writer.suffix == "tex" else ""

    def _worded(self, writer: Writer, wording: Wording, label: str = "") -> dict[str, Any]:
        steps = [] if self._raw(writer, wording) else questions.said(wording.text)
        return {
            "title": writer.say(prose.line(wording.title)),
            "latex": self._raw(writer, wording),
            "text": self._body(writer, steps, label),
        }

    def _body(self, writer: Writer, steps: Sequence[Step], label: str, marks: Sequence[Fraction] = ()) -> Any:
        solution = Solution("sheet", tuple(steps), {})
        if self.format == "json":
            return formats.writer("json", self.settings).steps(steps)  # type: ignore[attr-defined]
        if self.format == "beamer" and steps:
            title = writer.say(
                phrase("sheet.problem", number=label, marks="") if label else phrase("sheet.instructions")
            )
            return writer.templates.fill(
                "beamer/solution.tex", steps=writer.passages(steps, list(map(float, marks))), title=title
            )
        return writer.body(solution, list(map(float, marks)), run_in=not marks) if steps else ""

    def _part(
        self, writer: Writer, problem: Problem, solved: Solved, values: Values, kind: str
    ) -> dict[str, Any]:
        part, label = (
            solved.part,
            f"{problem.label} ({solved.part.id})" if solved.part.id else problem.label,
        )
        raw = self._raw(writer, part.wording)
        unworded = (
            replace(solved, part=replace(part, wording=replace(part.wording, text=""))) if raw else solved
        )
        worded = (
            unworded if raw else replace(solved, part=replace(part, wording=replace(part.wording, latex="")))
        )
        asked = questions.question(worded, values, problem.wording, whole=kind == "solutions")
        steps = questions.answer(solved) if kind == "solutions" else []
        shares = scheme.spread(part.marks, steps)
        return {
            "id": part.id,
            "label": writer.escape(part.id),
            "title": writer.say(prose.line(part.wording.title)),
            "marks": _marks(part.marks),
            "worth": writer.say(phrase("layout.marks", marks=_marks(part.marks))) if part.marks else "",
            "latex": raw,
            "question": self._body(writer, asked, label),
            "solution": self._body(writer, steps, label, shares),
            "scheme": list(map(float, shares)),
        }

    def paper(self, sheet: Sheet, problems: Sequence[Laid], kind: str, variant: int | None) -> str:
        writer = self.writer
        values: dict[str, Any] = self._worded(writer, sheet.wording) | {
            "problems": [x.papers[kind] for x in problems],
            "solutions": kind == "solutions",
        }
        facts: dict[str, Any] = {
            "solutions": kind == "solutions",
            "variant": str(variant or ""),
            "marks": _marks(sheet.marks),
        }
        values |= {
            "subtitle": writer.say(phrase("sheet.subtitle", **facts)),
            "solution_word": writer.say(phrase("sheet.solution")),
        }
        if self.format == "json":
            return (
                json.dumps({"version": 1, "variant": variant} | values, indent=2, ensure_ascii=False) + "\n"
            )
        layout = {"exam": "exam.tex", "beamer": "slides.tex"}.get(self.format, f"paper.{writer.suffix}")
        plots = r"\begin{tikzpicture}" in json.dumps(values).replace("\\\\", "\\")
        body = writer.templates.fill(f"sheet/{layout}", **values, plots=plots)
        return (
            body + "\n"
            if self.format == "exam"
            else writer.page(values["title"] if self.format in ("html", "markdown") else "", body)
        )


def _marks(marks: Fraction | None) -> str:
    return f"{float(marks):g}" if marks else ""
