"""The formats, and the way from a solution to text or a file in any of them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from symctl import files
from symctl.errors import SymctlError, unknown

if TYPE_CHECKING:
    from symctl.engine.figures import Figure
    from symctl.engine.steps import Solution, Step
    from symctl.render.writer import Settings, Writer

# Each format's writer is loaded only when it is used.
_WRITERS = {
    "text": "terminal.TextWriter",
    "latex": "tex.LatexWriter",
    "document": "tex.DocumentWriter",
    "beamer": "tex.BeamerWriter",
    "markdown": "markdown.MarkdownWriter",
    "html": "web.HtmlWriter",
    "json": "data.JsonWriter",
    "pdf": "tex.DocumentWriter",
}
FORMATS = tuple(_WRITERS)
EXTENSIONS = {
    ".txt": "text",
    ".tex": "document",
    ".md": "markdown",
    ".html": "html",
    ".htm": "html",
    ".json": "json",
    ".pdf": "pdf",
}


def writer(format: str, settings: Settings) -> Writer:
    """The writer of a format; for PDF, that of its source. JSON's has only `whole`."""
    if not isinstance(format, str) or format not in _WRITERS:
        raise unknown("format", format, FORMATS)
    module, _, name = _WRITERS[format].partition(".")
    return getattr(import_module(f"symctl.render.{module}"), name)(settings)


def render(solution: Solution, format: str, settings: Settings) -> str | bytes:
    source = writer(format, settings).whole(solution)
    return _compiled(source) if format == "pdf" else source


def save(solution: Solution, path: Path, format: str | None, settings: Settings) -> None:
    """Slides saved as `.pdf` are typeset, as a document is."""
    format = format or format_of(path)
    if path.suffix.lower() == ".pdf" and format != "pdf":
        if format not in ("document", "beamer"):
            raise SymctlError(f"the format {format} cannot be saved as a PDF: use pdf or beamer")
        files.write_whole(path, _compiled(writer(format, settings).whole(solution)))
    else:
        files.write_whole(path, render(solution, format, settings))


def format_of(path: Path) -> str:
    if path.suffix.lower() not in EXTENSIONS:
        raise SymctlError(
            f"cannot tell the format of {path}: name a format, or end it in {', '.join(EXTENSIONS)}"
        )
    return EXTENSIONS[path.suffix.lower()]


def plot(solution: Solution, path: Path, settings: Settings) -> None:
    """Draw the solution's figures into one file."""
    found = list(figures_in(solution.steps))
    if not found:
        raise SymctlError(f"this solution of {solution.task} has no figure to plot")
    from symctl.render import figures

    figures.save(found, path, writer("text", settings).label)


def figures_in(steps: Sequence[Step]) -> Iterator[Figure]:
    from symctl.engine.figures import Figure

    for step in steps:
        yield from (block for block in step.body if isinstance(block, Figure))
        yield from figures_in(step.substeps)


def _compiled(source: str) -> bytes:
    from symctl.render.pdf import compile_pdf

    return compile_pdf(source)
