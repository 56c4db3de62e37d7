"""A derivation as plain data: forms, and the keys of sentences. It holds no words and no LaTeX."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

from symctl.notation.forms import Form

if TYPE_CHECKING:
    from symctl.engine.figures import Figure

Detail = Literal["brief", "normal", "full"]
DETAILS: tuple[Detail, ...] = ("brief", "normal", "full")
Role = Literal["problem", "work", "check", "remark"]
Answers: TypeAlias = dict[str, Any]

# A form is set as maths and a string as text; a sequence is listed with commas and "and".
Fact: TypeAlias = "Form | Phrase | str | int | list[Any] | tuple[Any, ...] | None"


@dataclass(frozen=True)
class Phrase:
    """A sentence of the phrasebook, such as `iztrans.divide`, with the facts that fill it."""

    key: str
    facts: Mapping[str, Fact] = field(default_factory=dict)


def phrase(key: str, /, **facts: Fact) -> Phrase:
    return Phrase(key, facts)


@dataclass(frozen=True)
class Chain:
    """One displayed formula: members joined by signs, with an optional margin note on each link.

    `conditions` stand after it (k ≥ 0). A `lead` of "⇒" or "⇔" says that it follows from the chain before.
    If `boxed`, a chain of two members is boxed whole, and a longer one at its last member. A boxed chain
    with a `label` is numbered in LaTeX, for \\eqref.
    """

    members: tuple[Form, ...]
    signs: tuple[str, ...] = ()
    notes: tuple[Phrase | None, ...] = ()
    conditions: tuple[Form, ...] = ()
    lead: str = ""
    boxed: bool = False
    label: str = ""


@dataclass(frozen=True)
class Row:
    """Chains that belong together: side by side as far as they fit, else under each other."""

    chains: tuple[Chain, ...]


Cell: TypeAlias = Form | Phrase | None


@dataclass(frozen=True)
class Line:
    """A rule under a table's row, from its first column to its last, counted from 0."""

    row: int
    first: int
    last: int


@dataclass(frozen=True)
class Table:
    """Rows of cells under an optional header.

    The first `stubs` columns label the rows, and a vertical rule follows them. `align` has l, c or r for
    each column. A "tableau" is set tight, as long division is, and its stub rule stands only beside the
    row under its first line.
    """

    rows: tuple[tuple[Cell, ...], ...]
    header: tuple[Cell, ...] = ()
    stubs: int = 0
    lines: tuple[Line, ...] = ()
    align: str = ""
    style: Literal["table", "tableau"] = "table"


@dataclass(frozen=True)
class Code:
    language: str
    text: str


# A phrase among the blocks is a sentence that goes on after a display.
Block: TypeAlias = "Chain | Row | Table | Code | Phrase | Figure"


@dataclass(frozen=True)
class Step:
    """One move. `rule` is its phrasebook key, and `claims` counts what the judge passed for it."""

    rule: str
    facts: Mapping[str, Fact] = field(default_factory=dict)
    body: tuple[Block, ...] = ()
    substeps: tuple[Step, ...] = ()
    role: Role = "work"
    claims: int = 0


@dataclass(frozen=True)
class Solution:
    """What a task made, with its sampling `period`, and whether it was written in `decimals`."""

    task: str
    steps: tuple[Step, ...]
    answers: Answers
    period: Any = None
    decimals: bool = False


def chains_in(blocks: Iterable[Block]) -> Iterator[Chain]:
    for block in blocks:
        yield from block.chains if isinstance(block, Row) else [block] if isinstance(block, Chain) else ()


def boxed(steps: Iterable[Step]) -> list[Chain]:
    """The answers, in reading order."""
    return [
        x for step in steps for x in (*(y for y in chains_in(step.body) if y.boxed), *boxed(step.substeps))
    ]
