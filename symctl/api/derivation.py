"""What a task returns."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal, overload

from symctl.engine.steps import Answers, Solution, Step
from symctl.render import formats
from symctl.render.writer import Settings


@dataclass(frozen=True, repr=False, eq=False)
class Derivation:
    """A worked solution: its answers, and the steps that lead to them."""

    solution: Solution

    @property
    def result(self) -> Any:
        """The main answer."""
        return self.answers["result"]

    @property
    def answers(self) -> Answers:
        """Every answer by its name, `result` among them."""
        return self.solution.answers

    @property
    def steps(self) -> tuple[Step, ...]:
        return self.solution.steps

    @overload
    def render(  # type: ignore[overload-overlap]
        self, format: Literal["pdf"], *, templates: str | Path | None = None, figures: bool = True
    ) -> bytes: ...

    @overload
    def render(
        self, format: str = "text", *, templates: str | Path | None = None, figures: bool = True
    ) -> str: ...

    def render(
        self, format: str = "text", *, templates: str | Path | None = None, figures: bool = True
    ) -> str | bytes:
        """The solution as text, or for `pdf` as bytes.

        Args:
            format: text, latex, document, beamer, markdown, html, json or pdf.
            templates: a folder whose layouts and sentences override the built-in ones.
            figures: whether to draw the figures.
        """
        return formats.render(self.solution, format, Settings(templates, figures))

    def save(
        self,
        path: str | Path,
        format: str | None = None,
        *,
        templates: str | Path | None = None,
        figures: bool = True,
    ) -> None:
        """Write the solution to a file, whole or not at all. By default its extension chooses the format."""
        formats.save(self.solution, Path(path), format, Settings(templates, figures))

    def plot(self, path: str | Path) -> None:
        """Draw the solution's figures into one .png, .svg or .pdf file."""
        formats.plot(self.solution, Path(path), Settings())

    def __str__(self) -> str:
        return self.render().rstrip("\n")

    def __repr__(self) -> str:
        return f"<Derivation by {self.solution.task}: {self.answers.get('result')}>"

    def _repr_markdown_(self) -> str:
        return formats.writer("markdown", Settings()).body(self.solution)

    def _repr_pretty_(self, printer: Any, _cycle: bool) -> None:
        printer.text(str(self))
