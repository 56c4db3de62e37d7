"""What `require` asks of a variant: inequalities between its values, and properties of its solution."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import Any

from sympy import Expr, Float, Pow, Rational, S

from symctl.api.derivation import Derivation
from symctl.api.functions import run
from symctl.engine.options import Options
from symctl.engine.reading import Reading
from symctl.errors import SymctlError, unknown
from symctl.judge import holds
from symctl.notation import forms as f
from symctl.notation import reader, trees
from symctl.sheets import entries

_SIGNS = set("<>=≤≥≠")
_LARGEST_WHOLE, _LARGEST_DENOMINATOR, _MOST_DIGITS = 9999, 12, 4


def read(value: Any) -> tuple[str, ...]:
    found = entries.formulas(value)
    for condition in found:
        if not _SIGNS & set(condition):
            if condition not in _PROPERTIES:
                raise unknown("condition", condition, _PROPERTIES)
        elif not all(isinstance(form, f.Relation) for form in reader.read_all(condition)):
            raise SymctlError(f"expected an inequality, such as a < b, not '{condition}'")
    return found


def met_by_values(conditions: Sequence[str], let: Any) -> bool:
    inequalities = [condition for condition in conditions if condition not in _PROPERTIES]
    if not inequalities:
        return True
    reading = Reading(Options(let=let))
    relations = [x for text in inequalities for x in reading.read_all(text) if isinstance(x, f.Relation)]
    for name in (name for x in relations for name in trees.names(x) if name not in reading.known):
        raise SymctlError(f"the condition needs a value for {name}: vary it, or give it with let")
    return all(holds(relation, reading.scope) for relation in relations)


def met_by_solution(conditions: Sequence[str], derivation: Derivation, given: Any, let: Any) -> bool:
    """A property of poles is that of the result, or of the given where the result is no system."""
    return all(_PROPERTIES[x](derivation, given, let) for x in conditions if x in _PROPERTIES)


def _ask(task: str, answer: str, derivation: Derivation, given: Any, let: Any) -> Any:
    symbols = {symbol.name for symbol in getattr(derivation.result, "free_symbols", ())}
    if derivation.solution.task == task:
        return derivation.answers.get(answer)
    system = derivation if symbols & {"s", "z"} or hasattr(derivation.result, "A") else given
    with suppress(KeyError):
        return run(task, [system], {"let": let, "detail": "brief"}).answers[answer]
    raise SymctlError("a condition on the poles needs a value for every symbol")


def _stability(wanted: str) -> Callable[..., bool]:
    return lambda *solved: _ask("stability", "verdict", *solved) == wanted


def _poles(test: Callable[[list[Expr]], bool]) -> Callable[..., bool]:
    return lambda *solved: test(_ask("poles", "poles", *solved))


def _is_tidy(derivation: Derivation, *_: Any) -> bool:
    return all(_is_tidy_number(x, derivation.solution.decimals) for x in _numbers(derivation.result))


def _numbers(answer: Any) -> Iterator[Expr]:
    if hasattr(answer, "atoms"):
        yield from answer.atoms(Rational, Float)
        yield from (x for x in answer.atoms(Pow) if x.is_number and not x.exp.is_Integer)
    elif hasattr(answer, "A"):
        yield from _numbers([answer.A, answer.B, answer.C, answer.D])
    elif isinstance(answer, list | tuple):
        yield from (number for item in answer for number in _numbers(item))


def _is_tidy_number(number: Expr, decimals: bool) -> bool:
    """A short decimal, or a simple fraction unless it would be written in `decimals`. A surd is none."""
    if not number.is_Rational:
        return False
    scaled = (abs(number) * 10**places for places in range(_MOST_DIGITS + 1))
    is_short = any(x.is_Integer and x <= _LARGEST_WHOLE for x in scaled)
    return is_short or (not decimals and number.q <= _LARGEST_DENOMINATOR and abs(number.p) <= _LARGEST_WHOLE)


_PROPERTIES: dict[str, Callable[..., bool]] = {
    "stable": _stability("stable"),
    "unstable": _stability("unstable"),
    "distinct": _poles(lambda poles: len(set(poles)) == len(poles)),
    "real": _poles(lambda poles: not any(pole.has(S.ImaginaryUnit) for pole in poles)),
    "complex": _poles(lambda poles: any(pole.has(S.ImaginaryUnit) for pole in poles)),
    "tidy": _is_tidy,
}
