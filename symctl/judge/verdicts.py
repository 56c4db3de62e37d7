"""What the judge answers, and the ways in which an evaluation can fail."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal


@dataclass(frozen=True)
class Verdict:
    """A "no" has a counter-example: the two `sides` at the point `where`. An "undecided" has a `reason`."""

    answer: Literal["yes", "no", "undecided"]
    where: Mapping[str, Any] = field(default_factory=dict)
    sides: tuple[Any, ...] = ()
    reason: str = ""

    def __bool__(self) -> bool:
        return self.answer == "yes"


YES = Verdict("yes")
DIVERGES, BY_ZERO = "it does not converge", "it divides by zero"


class Undecidable(Exception):
    """The judge has no way to evaluate the form. The argument says why."""


class Undefined(Undecidable):
    """The form has no value at this point, as when it divides by zero."""


class NoLimit(Undefined):
    """A limit or an infinite sum does not converge."""


class Imprecise(Undecidable):
    """More digits may settle the matter."""


class Exhausted(Undecidable):
    """Cancellation used up a series' known terms; more terms may settle the matter."""
