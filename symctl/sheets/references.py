"""`@a`: the result of an earlier part, alone or within a formula. `@a.gain` is its answer of that name."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from sympy import Expr

from symctl.api.derivation import Derivation
from symctl.engine.options import Options
from symctl.engine.reading import Reading
from symctl.errors import SymctlError, unknown
from symctl.notation import forms as f
from symctl.notation import trees, values
from symctl.notation.forms import Form
from symctl.sheets.sheet import Part
from symctl.systems import conversion

REFERENCE = re.compile(r"@(\w+)(?:\.([A-Za-z_]\w*))?")
ASSIGNMENT = re.compile(r",(?=\s*\w+\s*=)")

Earlier = Mapping[str, Derivation]


def used_by(part: Part) -> Iterator[tuple[str, str]]:
    """Each key that refers to a part, with that part's id."""
    for key, source in (*(("given", x) for x in part.given), *part.options.items()):
        if isinstance(source, str):
            yield from ((key, found[1]) for found in REFERENCE.finditer(source))


def resolve(key: str, source: Any, earlier: Earlier) -> Any:
    """What a task is handed for the value of a key."""
    if not isinstance(source, str) or "@" not in source:
        return source
    if key == "let":
        pairs = (assignment.partition("=") for assignment in ASSIGNMENT.split(source))
        return {name.strip(): resolve("", value, earlier) for name, _, value in pairs}
    alone = REFERENCE.fullmatch(source.strip())
    return _answer(alone, earlier) if alone else _within(source, earlier)


def _answer(reference: re.Match[str], earlier: Earlier) -> Derivation:
    if reference[1] not in earlier:
        raise SymctlError(f"{reference[0]} cannot be used: that part has no result")
    solution, name = earlier[reference[1]].solution, reference[2] or "result"
    if name not in solution.answers:
        raise unknown(f"answer of {solution.task}", name, solution.answers)
    return Derivation(replace(solution, answers={"result": solution.answers[name]}))


def _within(source: str, earlier: Earlier) -> Derivation:
    """The formula's value, as if a task had found it, so that it keeps the period and the decimals."""
    used = {found[0]: _answer(found, earlier) for found in REFERENCE.finditer(source)}
    stand_ins = {reference: f"X_0{at}" for at, reference in enumerate(used)}
    names = frozenset(stand_ins.values())
    reading = Reading(Options())
    typed = REFERENCE.sub(lambda found: f"({stand_ins[found[0]]})", source)
    known = {stand_ins[reference]: _value(reference, x.result) for reference, x in used.items()}
    value = values.value(reading.read(typed, parameters=names), known, source=typed)
    solutions = [derivation.solution for derivation in used.values()]
    return Derivation(
        replace(
            solutions[0],
            answers={"result": value},
            period=next((x.period for x in solutions if x.period is not None), None),
            decimals=reading.write.style.decimals or any(x.decimals for x in solutions),
        )
    )


def in_names(source: str, names: Mapping[str, Form]) -> Form:
    """The formula as a question asks it, with the name of each part's result in the place of its value."""
    used = {found[0]: names.get(found[1]) or f.Name(f"R_{found[1]}") for found in REFERENCE.finditer(source)}
    stand_ins = {reference: f"X_0{at}" for at, reference in enumerate(used)}
    typed = REFERENCE.sub(lambda found: f" {stand_ins[found[0]]} ", source)
    form = Reading(Options()).read(typed, parameters=frozenset(stand_ins.values()))
    return trees.substitute(form, {stand_ins[reference]: name for reference, name in used.items()})


def _value(reference: str, result: Any) -> Expr:
    if conversion.is_system(result):
        parts = conversion.parts_of(conversion.system_of(result))
        return parts.numerator / parts.denominator
    if not (isinstance(result, Expr) or getattr(result, "is_Matrix", False)):
        raise SymctlError(f"{reference} is no formula, so it cannot stand within one")
    return result
