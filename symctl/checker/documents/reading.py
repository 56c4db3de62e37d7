"""From a file or a text to its parts, in the order in which they are read."""

import json
import re
from bisect import bisect_left
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from symctl import files, limits
from symctl.checker.documents import markup, plain
from symctl.checker.documents.delimiters import formulas_and_prose
from symctl.checker.documents.macros import Macros
from symctl.checker.documents.parts import Excerpt, Formula, Omission, Part, Prose, Source
from symctl.errors import SymctlError, unknown

FORMATS = ("latex", "markdown", "org", "notebook", "text")
_EXTENSIONS = {
    **dict.fromkeys((".tex", ".ltx", ".latex", ".sty"), "latex"),
    **dict.fromkeys((".md", ".markdown", ".qmd", ".rmd"), "markdown"),
    ".org": "org",
    ".ipynb": "notebook",
}
_MARKUP: dict[str, Callable[[Excerpt], Iterator[markup.Mark]]] = {
    "latex": markup.tex,
    "markdown": markup.markdown,
    "org": markup.org,
}
_DELIMITED = re.compile(r"\$[^$\n]*[=\\][^$\n]*\$|\$\$|\\\[|\\\(|\\begin\{")
_INCLUDES = 1_000


def format_of(text: str, file: str = "") -> str:
    """By the file's extension, or else by the look of the text."""
    if Path(file).suffix.lower() in _EXTENSIONS:
        return _EXTENSIONS[Path(file).suffix.lower()]
    if text.lstrip().startswith("{") and '"cells"' in text:
        return "notebook"
    if not _DELIMITED.search(text):
        return "text"
    return "markdown" if re.search(r"^(#+ |```)|<!--", text, re.MULTILINE) or "\\" not in text else "latex"


class Reader:
    """Reads one document. Only a document that is a file, with a `folder`, may include others."""

    def __init__(self, folder: Path | None = None, preambles: Sequence[Path] = ()) -> None:
        self.folder = folder
        self.macros = Macros()
        self._open: list[Path] = []
        self._included = self._size = 0
        for path in preambles:
            deque(self.parts(files.read_text(path), str(path), "latex"), maxlen=0)

    def parts(self, text: str, file: str, format: str) -> Iterator[Part]:
        if format not in FORMATS:
            raise unknown("format", format, FORMATS)
        self._size += len(text)
        limits.enforce(self._size, limits.DOCUMENT_BYTES, "the size of the document")
        if "\0" in text:
            raise SymctlError(f"{file} is not a text file")
        if format == "notebook":
            for cell in _cells(text, file):
                yield from self._marked_up(cell.whole(), "markdown")
        elif format == "text" and not _DELIMITED.search(text):
            yield from plain.lines(Source(text, file).whole())
        else:
            self._open.append(Path(file).resolve())
            yield from self._marked_up(Source(text, file).whole(), "markdown" if format == "text" else format)
            self._open.pop()

    def _marked_up(self, whole: Excerpt, format: str) -> Iterator[Part]:
        """An included file may define macros, so the text is expanded only up to each."""
        start, marks = 0, list[markup.Mark]()
        for mark in (*_MARKUP[format](whole), markup.Mark(len(whole.text), len(whole.text), whole[:0])):
            if not isinstance(mark.holds, Excerpt):
                marks.append(mark)
                continue
            visible = whole[start : mark.start].edited(
                (x.start - start, x.end - start, x.text) for x in marks
            )
            found = formulas_and_prose(self.macros.expanded(visible), prices=format != "latex")
            yield from _merged(found, deque(x for x in marks if x.holds))
            yield from self._include(mark.holds) if mark.holds.text else ()
            start, marks = mark.end, []

    def _include(self, name: Excerpt) -> Iterator[Part]:
        self._included += 1
        try:
            if self.folder is None:
                raise SymctlError(f"{name.text} is not read, since the document is not a file")
            limits.enforce(self._included, _INCLUDES, "the number of included files")
            limits.enforce(len(self._open), limits.NESTING, "the nesting of included files")
            folders = (self.folder, Path(name.source.file).parent)
            paths = [folder / f"{name.text}{ending}" for folder in folders for ending in (".tex", "")]
            path = next((path for path in paths if path.is_file()), None)
            if path is None:
                raise SymctlError(f"there is no file {name.text} to include")
            if path.resolve() in self._open:
                raise SymctlError(f"{path} includes itself")
            text = files.read_text(path)
        except (SymctlError, OSError) as error:
            yield Omission(name, str(error))
        else:
            yield from self.parts(text, str(path), "latex")


def _merged(parts: Iterator[Part], marks: deque[markup.Mark]) -> Iterator[Part]:
    """Headings and directives go back between the other parts; one inside a formula goes before it."""
    for part in parts:
        assert isinstance(part, Formula | Prose | Omission)
        excerpt = part.excerpt
        while marks and excerpt.offsets and marks[0].start <= excerpt.offsets[-1]:
            mark = marks.popleft()
            if isinstance(part, Prose):
                cut = bisect_left(excerpt.offsets, mark.start)
                yield Prose(excerpt[:cut])
                part = Prose(excerpt := excerpt[cut:])
            yield mark.holds  # type: ignore[misc]
        yield part
    yield from (mark.holds for mark in marks)  # type: ignore[misc]


def _cells(text: str, file: str) -> list[Source]:
    try:
        cells = enumerate(json.loads(text)["cells"], 1)
        sources = [(n, "".join(cell["source"])) for n, cell in cells if cell["cell_type"] == "markdown"]
    except json.JSONDecodeError as error:
        raise SymctlError(f"{file} is not a notebook: {error.msg} on line {error.lineno}") from error
    except (KeyError, TypeError, ValueError, RecursionError) as error:
        raise SymctlError(f"{file} is not a notebook: it has no list of cells") from error
    return [Source(files.decode(source.encode(errors="replace")), file, n) for n, source in sources]
