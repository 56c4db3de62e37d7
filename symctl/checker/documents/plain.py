"""Plain text, where every line may be a formula."""

import re
from collections.abc import Iterator

from symctl.checker.documents.markup import comment
from symctl.checker.documents.parts import Excerpt, Formula, Heading, Part, Prose

_LINE = re.compile(r"[^\n]*\n?")
_COMMENT = re.compile(r"#|//|(?<![\d])(?<!\d )%")
_LABEL = re.compile(
    r"\s*(?:(?:\(?(?:\d{1,2}|[a-h]|[ivx]{1,4})\)|\d{1,2}[.:])\s+(?![-+*/=^])|[*•]\s+(?=\S+ ?=))"
)
_RULE = re.compile(r"\s*([-=_*])\1{3,}\s*")
_TITLE = re.compile(r"[#\s]*(?:problem|exercise|example|question|task|aufgabe)\b|\s*Q\d", re.IGNORECASE)


def lines(excerpt: Excerpt) -> Iterator[Part]:
    """A formula for each run of lines, which a blank line or a directive ends."""
    start, hidden = 0, list[tuple[int, int, str]]()

    def run(end: int) -> Formula:
        edits = [(first - start, last - start, new) for first, last, new in hidden]
        hidden.clear()
        return Formula(excerpt[start:end].edited(edits), display=True, latex=False)

    for line in _LINE.finditer(excerpt.text):
        remark = _COMMENT.search(line[0])
        end = line.start() + len(line[0].rstrip("\n"))
        directive = remark and comment(excerpt, line.start() + remark.start(), end)
        title = _TITLE.match(line[0])
        if directive or title or not line[0].strip() or _RULE.fullmatch(line[0]):
            yield run(line.start())
            yield directive or (Heading(1) if title else Prose(excerpt[line.start() : line.end()]))
            start = line.start() if (title or directive) else line.end()
        if line.start() >= start:
            label = _LABEL.match(line[0])
            hidden += [(line.start(), line.start() + label.end(), " ")] if label else []
            hidden += [(line.start() + remark.start(), end, " ")] if remark else []
    yield run(len(excerpt.text))
