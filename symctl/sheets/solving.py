"""A problem with values for what it varies, solved part by part."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Any

from symctl.api.derivation import Derivation
from symctl.api.functions import options_of, run
from symctl.checker.checking import check_parts
from symctl.checker.documents.delimiters import formulas_and_prose
from symctl.checker.documents.parts import Formula, Source
from symctl.checker.documents.parts import Part as Passage
from symctl.errors import LOG, SymctlError
from symctl.sheets import conditions, entries, references
from symctl.sheets.sheet import Mistake, Part, Problem, Values


@dataclass(frozen=True)
class Solved:
    """A part with its derivation, unless it is the lecturer's own working, and those of the parts before."""

    part: Part
    derivation: Derivation | None
    earlier: references.Earlier


class Unsolved(SymctlError):
    def __init__(self, mistake: Mistake) -> None:
        super().__init__(str(mistake))
        self.mistake = mistake


def solve_problem(problem: Problem, values: Values) -> list[Solved] | None:
    """None if these values do not meet the problem's conditions."""
    solved, earlier = [], dict[str, Derivation]()
    for part in problem.parts:
        try:
            derivation = solve_part(part, values, earlier) if part.task else None
            if part.working:
                _check_working(problem, part)
        except SymctlError as error:
            raise Unsolved(Mistake(problem.id, part.id, _key_at_fault(part, error), str(error))) from None
        if part.task and derivation is None:
            return None
        solved.append(Solved(part, derivation, earlier))
        earlier = earlier | ({part.id: derivation} if derivation else {})
    return solved


def solve_part(part: Part, values: Values, earlier: references.Earlier) -> Derivation | None:
    given, options = _with_values(part, values)
    resolved = [references.resolve("given", x, earlier) for x in given]
    options = {key: references.resolve(key, x, earlier) for key, x in options.items()}
    if not conditions.met_by_values(part.require, options.get("let")):
        return None
    derivation = run(str(part.task), resolved, options)
    met = conditions.met_by_solution(part.require, derivation, next(iter(resolved), None), options.get("let"))
    return derivation if met else None


def sets_option(part: Part, name: str) -> bool:
    """Whether a varied name is an option of the task, rather than a symbol in what it is given."""
    mentioned = name != "T" and any(
        re.search(rf"(?<![A-Za-z_]){re.escape(name)}(?!\w)", x) for x in part.given
    )
    return bool(part.task) and name in options_of(str(part.task)) and not mentioned


def _with_values(part: Part, values: Values) -> tuple[tuple[str, ...], dict[str, Any]]:
    options, given, assigned = dict(part.options), part.given, {}
    for name, value in values.items():
        if name == "given":
            given = given if any("@" in x for x in given) else (value,)
        elif sets_option(part, name):
            options[name] = entries.option(options_of(str(part.task))[name], value)
        else:
            assigned[name] = value
    if assigned:
        stated = [x for x in references.ASSIGNMENT.split(options.get("let", "")) if x.strip()]
        kept = [x for x in stated if x.partition("=")[0].strip() not in assigned]
        options["let"] = ", ".join([*(f"{name} = {value}" for name, value in assigned.items()), *kept])
    return given, options


def _key_at_fault(part: Part, error: SymctlError) -> str:
    if not part.task:
        return "working"
    quoted = (
        key for key, x in part.options.items() if error.source and isinstance(x, str) and error.source in x
    )
    named = (key for key in part.options if re.search(rf"\b{key}\b", error.cause))
    return "given" if error.source in part.given else next(quoted, None) or next(named, "given")


def with_dollars(working: str) -> str:
    """Working with equations and no dollars is all mathematics."""
    return f"$${working}$$" if "=" in working and "$" not in working else working


def passages(text: str, file: str) -> list[Passage]:
    """A sheet's text as the checker takes it. Its formulas may be in plain notation."""
    found = formulas_and_prose(Source(text, file).whole(), prices=True)
    return [x._replace(latex="\\" in x.excerpt.text) if isinstance(x, Formula) else x for x in found]


def _check_working(problem: Problem, part: Part) -> None:
    asked = passages(f"{problem.wording.text}\n\n{part.wording.text}", "text")
    for finding, *_ in check_parts([*asked, *passages(with_dollars(part.working), "working")]):
        if finding.file == "working" and finding.verdict == "wrong":
            raise SymctlError(f"line {finding.line} is wrong: {finding.text}. {finding.message}")
        if finding.file == "working" and finding.verdict == "unchecked":
            LOG.warning(
                "problem '%s', line %d of the working is unchecked: %s",
                problem.id,
                finding.line,
                finding.message,
            )
