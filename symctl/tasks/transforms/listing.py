"""The first samples of a sequence, in a row or in a table."""

from __future__ import annotations

from collections.abc import Sequence

from sympy import Expr

from symctl.engine.steps import Block
from symctl.engine.work import Work
from symctl.notation import forms as f
from symctl.notation.widths import width

_IN_A_ROW, _ROOM = 6, 30  # ems


def show_samples(
    work: Work, sequence: f.Signal, samples: Sequence[Expr], *, boxed: bool = False, start: int = 0
) -> list[Block]:
    """Each is tested against the sequence as the judge knows it."""
    written = [work.write.compact(x) for x in samples]
    if len(samples) <= _IN_A_ROW or max(map(width, written)) > _ROOM / 3:
        return [work.row(work.chain(sequence.at(n), x, boxed=boxed) for n, x in enumerate(written, start))]
    across = min(int(_ROOM / (max(map(width, written)) + 1.2)), 12)
    across = -(-len(samples) // -(-len(samples) // across))
    tables: list[Block] = []
    for first in range(0, len(samples), across):
        row = dict(enumerate(written[first : first + across], start + first))
        claims = [f.relate(sequence.at(n), "=", x) for n, x in row.items()]
        layout = {"header": [work.write.k, *row], "stubs": 1, "align": "c" * (1 + len(row))}
        tables.append(work.table([[sequence, *row.values()]], claims=claims, **layout))
    return tables
