"""A sheet as plain data, and the mistakes that can be found in one."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

from symctl.errors import SymctlError

# What `vary` chose, as it would be typed.
Values: TypeAlias = Mapping[str, str]


@dataclass(frozen=True)
class Wording:
    """`text` is text with $…$ maths. `latex` is raw, and takes its place in the LaTeX formats."""

    title: str = ""
    text: str = ""
    latex: str = ""


@dataclass(frozen=True)
class Part:
    """One question: a task, or the lecturer's own `working`. A problem without parts has one, with no id."""

    id: str
    wording: Wording
    task: str | None = None
    given: tuple[str, ...] = ()
    options: Mapping[str, Any] = field(default_factory=dict)
    working: str = ""
    marks: Fraction | None = None
    require: tuple[str, ...] = ()


@dataclass(frozen=True)
class Problem:
    id: str
    number: int
    wording: Wording
    parts: tuple[Part, ...]
    vary: Mapping[str, Sequence[str]] = field(default_factory=dict)

    @property
    def label(self) -> str:
        """An id such as 15 or 3.2 stands in the place of the number."""
        return self.id if self.id[0].isdigit() else str(self.number)

    @property
    def marks(self) -> Fraction:
        return sum((part.marks for part in self.parts if part.marks), Fraction())


@dataclass(frozen=True)
class Sheet:
    """`file` is its name in messages."""

    file: str
    wording: Wording
    problems: tuple[Problem, ...]

    @property
    def marks(self) -> Fraction:
        return sum((problem.marks for problem in self.problems), Fraction())


class Mistake(NamedTuple):
    problem: str
    part: str
    key: str
    cause: str

    def __str__(self) -> str:
        named = zip(("problem", "part", "key"), self[:3], strict=True)
        place = ", ".join(f"{kind} '{name}'" for kind, name in named if name)
        return f"{place}: {self.cause}" if place else self.cause


def refuse(file: str, mistakes: Iterable[Mistake]) -> None:
    """Raise one error that lists all the mistakes, if there are any."""
    lines = [f"{file}: {mistake}" for mistake in dict.fromkeys(mistakes)]
    if lines:
        raise SymctlError("\n".join([f"{len(lines)} mistakes in the sheet"] * (len(lines) > 1) + lines))
