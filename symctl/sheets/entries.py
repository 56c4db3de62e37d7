"""The values of a sheet's keys: from TOML's types to what a task takes."""

import re
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from inspect import Parameter
from typing import Any

from symctl import limits
from symctl.api.functions import type_of
from symctl.errors import SymctlError, unknown
from symctl.render import prose

_MOST_VALUES = 10_000
_MOST_MARKS = 10_000
_RANGE = ("from", "to", "step")


def string(value: Any) -> str:
    if not isinstance(value, str):
        raise SymctlError("expected text in quotes")
    return value


def text(value: Any) -> str:
    words = string(value) if isinstance(value, str) else str(_number(value))
    prose.blocks(words)
    return words.strip()


def identifier(value: Any) -> str:
    name = str(value)
    if not isinstance(value, str | int | Decimal) or not re.fullmatch(r"\w[\w.-]{0,60}", name):
        raise SymctlError("an id is one word, of letters, digits, dots, hyphens and underscores")
    return name


def marks(value: Any) -> Fraction:
    is_quoted = isinstance(value, str) and re.fullmatch(r"[0-9]+(\.[0-9]+)?", value)
    number = _number(Decimal(value) if is_quoted else value)
    if number < 0:
        raise SymctlError("marks cannot be negative")
    limits.enforce(float(number), _MOST_MARKS, "the number of marks")
    return Fraction(round(number, 2))


def formula(value: Any) -> str:
    """A number, a list, a matrix as a list of rows, or a table of values, as it would be typed."""
    if isinstance(value, dict):
        return ", ".join(f"{name} = {formula(item)}" for name, item in value.items())
    if isinstance(value, list):
        if value and all(isinstance(row, list) for row in value):
            return f"[{'; '.join(map(formula, value))}]"
        return ", ".join(map(formula, value))
    return value if isinstance(value, str) else format(_number(value), "f")


def formulas(value: Any) -> tuple[str, ...]:
    """One formula, or a list of them."""
    several = isinstance(value, list) and not any(isinstance(item, list) for item in value)
    return tuple(map(formula, value)) if several else (formula(value),)


def option(parameter: Parameter, value: Any) -> Any:
    kind = type_of(parameter)
    if kind is bool and not isinstance(value, bool):
        if value not in ("true", "false"):
            raise SymctlError("expected true or false")
        return value == "true"
    if kind is int:
        if not re.fullmatch(r"-?\d{1,18}", str(value)):
            raise SymctlError("expected a whole number")
        return int(value)
    return value if isinstance(value, bool) else formula(value)


def choices(value: Any) -> Sequence[str]:
    """The values of a list, or of a range such as { from = 1, to = 5, step = 0.5 }."""
    if isinstance(value, dict):
        return _range(value)
    if not isinstance(value, list) or not value:
        raise SymctlError(
            "expected a list such as [1, 2, 5], or a range such as { from = 1, to = 5, step = 1 }"
        )
    # 2 and 2.0 would make two variants that are the same.
    distinct = {
        item if isinstance(item, int | Decimal) else formula(item): _choice(item) for item in value[::-1]
    }
    return list(distinct.values())[::-1]


def _choice(value: Any) -> str:
    return str(value).lower() if isinstance(value, bool) else formula(value)


def _range(table: dict[str, Any]) -> Sequence[str]:
    for key in table.keys() - _RANGE:
        raise unknown("key", key, _RANGE)
    if not {"from", "to"} <= table.keys():
        raise SymctlError("a range needs 'from' and 'to'")
    first, last, step = (_number(table.get(key, 1)) for key in _RANGE)
    if step <= 0 or last < first:
        raise SymctlError("a range needs a positive step, and 'from' no greater than 'to'")
    limits.enforce(float((last - first) / step), _MOST_VALUES, "the number of values")
    return [format((first + n * step).normalize(), "f") for n in range(int((last - first) / step) + 1)]


def _number(value: Any) -> Decimal:
    if isinstance(value, bool) or not isinstance(value, int | Decimal) or not Decimal(value).is_finite():
        raise SymctlError("expected a number")
    limits.enforce(abs(Decimal(value).adjusted()), limits.DIGITS, "the number of digits")
    return Decimal(value)
