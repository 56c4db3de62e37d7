"""Blocks in a lecturer's notes that hold a solution, and are kept in step with their command."""

from __future__ import annotations

import hashlib
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal, NamedTuple

from symctl import files
from symctl.checker.documents import markup
from symctl.checker.documents.parts import Directive, Source
from symctl.engine.steps import Chain, Row, Solution, Step
from symctl.errors import LOG, SymctlError
from symctl.render import formats
from symctl.render.writer import Settings

STAMP_VERSION = 1
_STAMP = re.compile(r"\s*(?:%|<!--) symctl: stamp (\d+) (\w+)[^\n]*\n")
_CLASS = re.compile(r"^[^%\n]*\\documentclass\s*(?:\[([^\]]*)\])?\s*\{(\w+)\}", re.MULTILINE)
_FRAME = re.compile(r"^[^%\n]*\\(begin|end)\{frame\}", re.MULTILINE)
_NARROW, _SLIDE = 23.5, 26.5  # ems of a column, and of a 4:3 slide


class Request(NamedTuple):
    """What a block's command asks for."""

    solution: Solution
    settings: Settings
    label: str | None


@dataclass(frozen=True)
class Block:
    """`start` and `end` enclose what stands between the markers."""

    command: str
    line: int
    start: int
    end: int


class Outcome(NamedTuple):
    line: int
    state: Literal["current", "stale", "edited"]


def _digest(text: str) -> str:
    """Editors and version control may change line endings and trailing blanks."""
    return hashlib.sha256(
        "\n".join(x.rstrip() for x in text.strip().splitlines()).encode(errors="replace")
    ).hexdigest()[:12]


def _blocks(view: str, path: Path, latex: bool) -> Iterator[Block]:
    """Markers in verbatim text and in code are no markers."""
    opened = None
    for mark in (markup.tex if latex else markup.markdown)(Source(view, str(path)).whole()):
        word, _, command = (
            mark.holds.excerpt.text.partition(" ") if isinstance(mark.holds, Directive) else ("", "", "")
        )
        if word not in ("begin", "end"):
            continue
        line, first = mark.holds.excerpt.place.line, view.rfind("\n", 0, mark.start) + 1  # type: ignore[union-attr]
        if (word == "begin") != (opened is None) or view[first : mark.start].strip(" \t\ufeff"):
            raise SymctlError(
                f"{path}:{line}: each begin needs its own end, and each marker a line to itself"
            )
        if opened is None:
            opened = Block(command.strip(), line, view.find("\n", mark.start if latex else mark.end) + 1, 0)
        else:
            yield replace(opened, end=first)
            opened = None
    if opened is not None:
        raise SymctlError(f"{path}:{opened.line}: this block has no end marker")


def sync(
    path: Path, ask: Callable[[str], Request], *, write: bool = True, force: bool = False
) -> list[Outcome]:
    """The state in which each block was found. Only the blocks' own bytes change, and all or none of them."""
    if path.suffix.lower() not in (".tex", ".ltx", ".md", ".markdown", ".qmd"):
        raise SymctlError(f"{path}: only LaTeX and Markdown files can hold blocks")
    data, latex = files.read_bytes(path), path.suffix.lower() in (".tex", ".ltx")
    encoding = files.encoding_of(data)
    text = data.decode(encoding)
    view = text.replace("\r\n", " \n").replace("\r", "\n")  # of the same length
    pieces, outcomes, at, labels = [], [], 0, set[str]()
    for block in list(_blocks(view, path, latex)):
        try:
            request = ask(block.command)
            content = _latex(request, view, block, path, labels) if latex else _markdown(request, encoding)
        except SymctlError as error:
            raise SymctlError(f"{path}:{block.line}: {error}") from None
        old = view[block.start : block.end]
        stamp = _STAMP.match(old)
        if stamp and int(stamp[1]) > STAMP_VERSION:
            raise SymctlError(f"{path}:{block.line}: this block was written by a later symctl")
        digest = _digest(old[stamp.end() if stamp else 0 :])
        edited = digest != stamp[2] if stamp else bool(old.strip())
        outcomes.append(
            Outcome(
                block.line,
                "current" if stamp and digest == _digest(content) else "edited" if edited else "stale",
            )
        )
        if outcomes[-1].state == "stale" or (force and outcomes[-1].state == "edited"):
            marker = f"symctl: stamp {STAMP_VERSION} {_digest(content)}"
            ending = "\r\n" if text[: block.start].endswith("\r\n") else text[block.start - 1]
            new = f"% {marker}\n{content}\n" if latex else f"<!-- {marker} -->\n\n{content}\n\n"
            pieces += [text[at : block.start], new.replace("\n", ending)]
            at = block.end
    if write and pieces:
        files.write_whole(path, "".join([*pieces, text[at:]]).encode(encoding))
    return outcomes


def _markdown(request: Request, encoding: str) -> str:
    body = formats.writer("markdown", request.settings).body(request.solution)
    return body.encode(encoding, errors="xmlcharrefreplace").decode(encoding)


def _latex(request: Request, view: str, block: Block, path: Path, labels: set[str]) -> str:
    found = _CLASS.search(view)
    options, name = (found[1] or "", found[2]) if found else ("", "")
    columns = "twocolumn" in options or (name == "IEEEtran" and "onecolumn" not in options)
    settings = replace(
        request.settings,
        width=request.settings.width or (_NARROW if columns else _SLIDE if name == "beamer" else None),
    )
    if (
        settings.figures
        and "pgfplots" not in view[: block.start].replace("\\pgfplots", "")
        and any(formats.figures_in(request.solution.steps))
    ):
        LOG.warning(
            "%s:%d: the figures are left out, since the file does not mention pgfplots", path, block.line
        )
        settings = replace(settings, figures=False)
    solution = replace(
        request.solution, steps=_labelled(request.solution.steps, _label(request, block, path, labels))
    )
    outside = name == "beamer" and [x[1] for x in _FRAME.finditer(view, 0, block.start)][-1:] != ["begin"]
    return formats.writer("beamer" if outside else "latex", settings).body(solution)


def _label(request: Request, block: Block, path: Path, taken: set[str]) -> str:
    """By default from the file's name and the command, so that it does not change when blocks move."""
    if request.label and (request.label in taken or not re.fullmatch(r"[A-Za-z0-9:._-]+", request.label)):
        raise SymctlError(
            f"the label {request.label} is used twice, or holds more than letters, digits and :._-"
        )
    stem = (
        request.label
        or f"symctl:{request.solution.task.replace('_', '-')}-{_digest(f'{path.stem} {block.command}')[:6]}"
    )
    label = next(x for x in (stem, *(f"{stem}-{n}" for n in range(2, len(taken) + 3))) if x not in taken)
    taken.add(label)
    return label


def _labelled(steps: tuple[Step, ...], label: str) -> tuple[Step, ...]:
    """With the label on the last boxed formula."""
    for at, step in reversed(list(enumerate(steps))):
        for n, block in reversed(list(enumerate(step.body))):
            chains = block.chains if isinstance(block, Row) else (block,)
            if isinstance(chains[-1], Chain) and chains[-1].boxed:
                row = Row((*chains[:-1], replace(chains[-1], label=label)))
                return (
                    *steps[:at],
                    replace(step, body=(*step.body[:n], row, *step.body[n + 1 :])),
                    *steps[at + 1 :],
                )
    return steps
