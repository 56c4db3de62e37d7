"""A student's file, parted into the answers to each question."""

from __future__ import annotations

import re
from dataclasses import dataclass

from symctl.sheets.sheet import Sheet

_MARKUP = r"^[\s#*_%]*(?:\\[A-Za-z]+\*?\s*[{\[])*[\s*_]*"
_PROBLEM = re.compile(
    rf"{_MARKUP}(?:problem|question|exercise|task|q)\b[\s.:]*|{_MARKUP}q(?=\d)", re.IGNORECASE
)
_HEADING = re.compile(r"\s*(?:#+|\\(?:sub)*section\*?\{)\s*")
_PART = re.compile(
    rf"{_MARKUP}(?:part\s+\(?(\w+)\)?|\(?(\w{{1,3}})\))(?![-+*/^(]|\s*(?:[+*/^=]|-\s))[\s.:*_}}\]]*",
    re.IGNORECASE,
)
_VARIANT = re.compile(rf"{_MARKUP}variant\W{{0,3}}(\d{{1,4}})\b", re.IGNORECASE | re.MULTILINE)


@dataclass(frozen=True)
class Script:
    """Each answer keeps its place in the file, with the other lines blank. `stray` text belongs to none."""

    variant: int | None
    answers: dict[tuple[str, str], str]
    stray: bool


def read_script(text: str, sheet: Sheet) -> Script:
    lines, owners = text.split("\n"), list[tuple[str, str] | None]()
    problem = sheet.problems[0] if len(sheet.problems) == 1 else None
    part = problem.parts[0].id if problem else ""
    for at, line in enumerate(lines):
        opening = _PROBLEM.match(line) or _HEADING.match(line)
        rest = line[opening.end() :] if opening else line
        for candidate in sheet.problems if opening else ():
            parts = "|".join(re.escape(x.id) for x in candidate.parts)
            named = re.match(
                rf"(?:{re.escape(candidate.id)}|{re.escape(candidate.label)})(?:[\s.]*\(?({parts})\)?)?(?![\w-]|\.\d)[\s.:*_}}]*",
                rest,
                re.IGNORECASE,
            )
            if named:
                problem, lines[at] = candidate, rest[named.end() :]
                part = next(x.id for x in candidate.parts if not named[1] or x.id.lower() == named[1].lower())
                break
        label = _PART.match(lines[at])
        if (
            problem
            and label
            and (
                found := next(
                    (x.id for x in problem.parts if x.id.lower() == (label[1] or label[2]).lower()), None
                )
            )
        ):
            part, lines[at] = found, lines[at][label.end() :]
        owners.append((problem.id, part) if problem else None)
    variant = _VARIANT.search(text)
    # What stands before the first answer may define the macros of all.
    preamble = [
        owner is None and ("command" in line or "\\def" in line)
        for owner, line in zip(owners, lines, strict=True)
    ]
    answers = {
        key: "\n".join(
            line if (owner == key and not _VARIANT.match(line)) or kept else ""
            for line, owner, kept in zip(lines, owners, preamble, strict=True)
        )
        for key in dict.fromkeys(filter(None, owners))
    }
    stray = any(
        owner is None and "=" in line and not kept
        for owner, line, kept in zip(owners, lines, preamble, strict=True)
    )
    return Script(int(variant[1]) if variant else None, answers, stray)
