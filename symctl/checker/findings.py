"""What the checker says of one expression."""

from dataclasses import dataclass
from typing import Literal

VerdictName = Literal["ok", "wrong", "given", "unchecked"]
VERDICTS: tuple[VerdictName, ...] = ("ok", "wrong", "given", "unchecked")


@dataclass(frozen=True)
class Finding:
    """A verdict on the expression that starts at a line and column, both counted from 1.

    In a notebook, the line is counted within the `cell`. `text` is the expression as it was written.
    A wrong one may have a named `mistake`, the smallest part `at_fault` (`fault_offset` characters into
    the text), and a `correction`.
    `follows_slip` marks work that is right in itself but starts from a wrong line.
    """

    file: str
    line: int
    column: int
    cell: int | None
    verdict: VerdictName
    message: str
    text: str
    mistake: str | None = None
    at_fault: str | None = None
    fault_offset: int | None = None
    correction: str | None = None
    follows_slip: bool = False
