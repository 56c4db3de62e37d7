"""What each kind of markup hides from a reader, and how it marks its headings."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from symctl.checker.documents.delimiters import Finder
from symctl.checker.documents.parts import Directive, Excerpt, Heading, Part


class Mark(NamedTuple):
    """A stretch that is replaced by `text`, and the heading, directive or file name that it holds."""

    start: int
    end: int
    holds: Part | Excerpt | None = None
    text: str = " "


_DIRECTIVE = re.compile(r"[%#\s]*symctl:\s*")
_SECTIONS = ("part", "chapter", "section", "subsection", "subsubsection", "paragraph")
_TEX = re.compile(
    r"(?P<comment>%[^\n]*\n?[ \t]*)"
    r"|\\begin\{(?P<hidden>(?:[vV]erbatim|lstlisting|minted|comment|alltt|tikzpicture|filecontents)\*?)\}"
    r"|\\(?:verb\*?|lstinline)(?P<quote>[^\sA-Za-z{\[])[^\n]{0,500}?(?P=quote)"
    r"|\\(?:url|href|lstinline)\{[^{}\n]*\}"
    r"|(?P<off>\\iffalse\b)|(?P<stop>\\end\{document\})"
    r"|\\(?:input|include|subfile)(?:\s*\{(?P<file>[^{}#\n]+)\}|[ \t]+(?P<bare>[\w./-]+))"
    rf"|\\(?P<section>{'|'.join(_SECTIONS)})\b\*?(?=\s*[\[{{])"
    r"|\\(?P<division>begin\{(?:frame|example|exercise|problem|question)\*?\}|question\b)"
    r"|\\.",
    re.DOTALL,
)
_MARKDOWN = re.compile(r"(?P<comment><!--)|(?P<ticks>`+)|<(?P<tag>code|pre|script|style)\b|\\.")
_QUOTE = re.compile(r"^[ \t]*(?:>[ \t]?)+", re.MULTILINE)
_FRONT_MATTER = re.compile(r"---\n(?=\w+:).*?\n---\n", re.DOTALL)
_ORG = re.compile(
    r"^[ \t]*#\+begin_(?P<hidden>src|example|comment)\b|^[ \t]*(?P<comment>#(?: [^\n]*)?$)|^[ \t]*: [^\n]*"
    r"|^(?P<stars>\*+) (?P<title>[^\n$]*)|^[ \t]*#\+\w+:?|(?<![^\s(])~[^\s~][^\n~]{0,200}~(?![^\s.,;)])"
    r"|(?<![^\s(])=\$[^\n]{0,200}?\$=",
    re.MULTILINE | re.IGNORECASE,
)


def comment(excerpt: Excerpt, start: int, end: int) -> Directive | None:
    word = _DIRECTIVE.match(excerpt.text, start, end)
    return Directive(excerpt[word.end() : end].stripped()) if word else None


def tex(excerpt: Excerpt) -> Iterator[Mark]:
    text, finder, at = excerpt.text, Finder(excerpt.text), 0
    while match := _TEX.search(text, at):
        start, at = match.span()
        if match["comment"]:
            yield Mark(start, at, comment(excerpt, start, at), "" if text[start - 1] in "\n{}" else " ")
        elif match["hidden"] or match["off"]:
            closers = (r"\else", r"\fi") if match["off"] else (rf"\end{{{match['hidden']}}}",)
            at = min((end for x in closers if (end := finder.find(x, at)) >= 0), default=len(text))
            yield Mark(start, at)
        elif match["stop"]:
            yield Mark(start, at := len(text))
        elif match["file"] or match["bare"]:
            yield Mark(start, at, excerpt[slice(*match.span("file" if match["file"] else "bare"))].stripped())
        elif match["section"] or match["division"]:
            level = _SECTIONS.index(match["section"]) if match["section"] else len(_SECTIONS)
            yield Mark(start, at, Heading(level))
        elif at - start > 2:
            yield Mark(start, at)


def markdown(excerpt: Excerpt) -> Iterator[Mark]:
    front = _FRONT_MATTER.match(excerpt.text)
    at = front.end() if front else 0
    yield Mark(0, at, text="")
    for block in _blocks(excerpt.text):
        if block.start >= at:
            yield from _inline(excerpt, at, block.start)
            yield block
            at = block.end
    yield from _inline(excerpt, at, len(excerpt.text))


def _blocks(text: str) -> Iterator[Mark]:
    """Code, headings and the marks of quotation, in order."""
    from markdown_it import MarkdownIt

    starts = [0, *(match.end() for match in re.finditer("\n", text)), len(text)]
    marks = []
    for token in MarkdownIt().disable(["inline", "lheading", "html_block", "reference"]).parse(text):
        first, last = token.map or (0, 0)
        start, end = starts[first], starts[last]
        if token.type == "fence" and token.info.strip("{} ") == "math":
            marks += [Mark(start, starts[first + 1], text="$$"), Mark(starts[last - 1], end, text="$$\n")]
        elif token.type == "fence" or (token.type == "code_block" and not _is_maths(token.content)):
            marks.append(Mark(start, end, text="\n\n"))
        elif token.type == "heading_open":
            marks.append(Mark(start, start, Heading(int(token.tag[1])), ""))
        elif token.type == "blockquote_open" and _QUOTE.match(text, start) and _opens_quote(text, start, end):
            marks += [Mark(*quote.span()) for quote in _QUOTE.finditer(text, start, end)]
    yield from sorted(marks, key=lambda mark: (mark.start, mark.end))


def _is_maths(indented: str) -> bool:
    """People indent displays, and the rows of a display, without meaning code."""
    return bool(re.search(r"\$\$|\\[A-Za-z]{3}|^\s*&", indented))


def _opens_quote(text: str, start: int, end: int) -> bool:
    """A row of a display may start with the sign >."""
    return text.count("$$", start, end) % 2 == 0


def _inline(excerpt: Excerpt, at: int, stop: int) -> Iterator[Mark]:
    text, base = excerpt.text[at:stop], at
    finder, at = Finder(text), 0
    while match := _MARKDOWN.search(text, at):
        start, at = match.span()
        closer = "-->" if match["comment"] else f"</{match['tag']}>" if match["tag"] else match["ticks"]
        end = finder.find(closer, at) if closer else -1
        if end < 0 or (match["ticks"] and 0 <= finder.find("\n\n", at) < end):
            continue
        if text[start - 1 : at] == "$`" and text.startswith("`$", end):
            yield from (Mark(base + x, base + x + 1) for x in (start, end))
        else:
            holds = comment(excerpt, base + at, base + end) if match["comment"] else None
            yield Mark(base + start, base + end + len(closer), holds)
        at = end + len(closer)


def org(excerpt: Excerpt) -> Iterator[Mark]:
    text, at = excerpt.text, 0
    finder = Finder(re.sub(r"(?i)#\+end_\w+", lambda match: match[0].lower(), text))
    while match := _ORG.search(text, at):
        start, at = match.span()
        if match["hidden"]:
            end = finder.find(f"#+end_{match['hidden'].lower()}", at)
            yield Mark(start, at := len(text) if end < 0 else end)
        elif match["stars"]:
            yield Mark(start, match.start("title"), Heading(len(match["stars"])))
        else:
            yield Mark(start, at, comment(excerpt, start, at) if match["comment"] else None)
