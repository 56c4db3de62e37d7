"""Marking a class's typed answers against a sheet."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cache
from pathlib import Path

from symctl import files
from symctl.api.derivation import Derivation
from symctl.checker.documents.reading import format_of
from symctl.engine.steps import phrase
from symctl.errors import SymctlError
from symctl.render import formats
from symctl.render.writer import Settings
from symctl.sheets import loading, references
from symctl.sheets.grading import Grade, grade
from symctl.sheets.scripts import read_script
from symctl.sheets.sheet import Mistake, Part, Problem, Values, refuse
from symctl.sheets.solving import Solved, Unsolved, solve_part, solve_problem
from symctl.sheets.tables import as_csv
from symctl.sheets.variants import Choice, variants


@dataclass(frozen=True)
class Mark:
    question: str
    out_of: Fraction
    grade: Grade

    @property
    def earned(self) -> float | None:
        """To the half mark. None where a person must decide and nothing could be confirmed."""
        exact = self.out_of * self.grade.share
        rounded = (
            exact
            if self.grade.share == 1
            else min(Fraction(round(exact * 2), 2), max(self.out_of - Fraction(1, 2), exact))
        )
        return None if self.grade.review and not rounded else float(rounded)


@dataclass(frozen=True)
class Marked:
    """One student's marks, or the `fault` that kept the file from being marked."""

    student: str
    variant: int | None = None
    marks: list[Mark] = field(default_factory=list)
    fault: str = ""

    @property
    def total(self) -> float:
        return sum(mark.earned or 0 for mark in self.marks)


class Marker:
    def __init__(self, path: Path, seed: int = 0) -> None:
        self.sheet, mistakes = loading.load(path)
        self.seed, self._solved = seed, dict[tuple[str, tuple], "list[Solved] | Mistake | None"]()
        self._paper = cache(self._choose)
        refuse(self.sheet.file, [*mistakes, *variants(self.sheet, None, seed, self._make)[1]])

    def _make(self, problem: Problem, batch: Sequence[Values]) -> Iterator[list[Solved] | Mistake | None]:
        for values in batch:
            key = problem.id, tuple(values.items())
            if key not in self._solved:
                try:
                    self._solved[key] = solve_problem(problem, values)
                except Unsolved as error:
                    self._solved[key] = error.mistake
            yield self._solved[key]

    def _choose(self, variant: int | None) -> list[Choice[list[Solved]]]:
        papers, mistakes = variants(self.sheet, variant, self.seed, self._make)
        refuse(self.sheet.file, mistakes)
        return papers[-1]

    def mark(self, path: Path, student: str) -> Marked:
        try:
            text = files.read_text(path)
            script, format = read_script(text, self.sheet), format_of(text, path.name)
            if "\0" in text or format == "notebook":
                raise SymctlError("answers must be a text, Markdown or LaTeX file")
            marks = []
            for problem, (values, solved) in zip(
                self.sheet.problems, self._paper(script.variant), strict=True
            ):
                theirs: dict[str, Derivation] = {}
                for one in solved:
                    answer = script.answers.get((problem.id, one.part.id), "")
                    graded = _graded(one, values, theirs, answer, path.name, format)
                    # Stray working, or a paper whose variant is not named, may be right after all.
                    doubtful = (
                        script.stray if not answer.strip() else script.variant is None and bool(problem.vary)
                    )
                    graded = replace(graded, review=True) if doubtful and graded.share < 1 else graded
                    marks.append(Mark(_name(problem, one.part), one.part.marks or Fraction(1), graded))
        except SymctlError as error:
            return Marked(student, fault=error.cause)
        return Marked(student, script.variant, marks)

    def table(self, results: Sequence[Marked]) -> bytes:
        names = [_name(problem, part) for problem in self.sheet.problems for part in problem.parts]
        out_of = float(sum(part.marks or 1 for problem in self.sheet.problems for part in problem.parts))
        rows: list[list[object]] = [["student", "variant", *names, "total", "out of", "review"]]
        for result in results:
            marks = ["" if x.earned is None else x.earned for x in result.marks] or [""] * len(names)
            review = result.fault or ", ".join(x.question for x in result.marks if x.grade.review)
            rows.append(
                [
                    result.student,
                    result.variant or "",
                    *marks,
                    "" if result.fault else result.total,
                    out_of,
                    review,
                ]
            )
        return as_csv(rows)


def _name(problem: Problem, part: Part) -> str:
    return f"{problem.id} ({part.id})" if part.id else problem.id


def _graded(
    solved: Solved, values: Values, theirs: dict[str, Derivation], answer: str, file: str, format: str
) -> Grade:
    """A part that builds on an earlier one is also right if it builds rightly on the student's own result."""
    part, derivation = solved.part, solved.derivation
    if derivation is None:
        return Grade(Fraction(), "own" if answer.strip() else "missing", review=bool(answer.strip()))
    best = grade(derivation, answer, file, format) if answer.strip() else Grade(Fraction(), "missing")
    if best.share < 1 and answer.strip() and any(references.used_by(part)):
        with suppress(SymctlError):
            if followed := solve_part(replace(part, require=()), values, theirs):
                second = grade(followed, answer, file, format)
                best, derivation = (
                    (replace(second, outcome="carried"), followed)
                    if second.share > best.share
                    else (best, derivation)
                )
    answers = derivation.answers | ({"result": best.own} if best.own is not None else {})
    theirs[part.id] = Derivation(replace(derivation.solution, answers=answers))
    return best


def feedback(result: Marked, templates: Path | None = None) -> str:
    writer = formats.writer("text", Settings(templates))
    remarks = [
        (
            mark,
            writer.say(phrase(f"marking.{mark.grade.outcome}")),
            writer.say(phrase("marking.review")) * mark.grade.review,
        )
        for mark in result.marks
    ]
    return writer.templates.fill("sheet/feedback.txt", result=result, remarks=remarks) + "\n"
