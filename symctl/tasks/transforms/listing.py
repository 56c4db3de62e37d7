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
    work: Work, sequence: f.Signal, samples: Sequence[Expr], *, boxed: bool = False
) -> list[Block]:
    """Each is tested against the sequence as the judge knows it."""
    written = [work.write.compact(x) for x in samples]
    if len(samples) <= _IN_A_ROW or max(map(width, written)) > _ROOM / 3:
        return [work.row(work.chain(sequence.at(n), x, boxed=boxed) for n, x in enumerate(written))]
    across = min(int(_ROOM / (max(map(width, written)) + 1.2)), 12)
    across = -(-len(samples) // -(-len(samples) // across))
    return [
        work.table(
            [[sequence, *written[start : start + across]]],
            header=[work.write.k, *range(start, min(start + across, len(samples)))],
            claims=[
                f.relate(sequence.at(n), "=", written[n]) for n in range(len(samples))[start : start + across]
            ],
            stubs=1,
            align="c" * (1 + len(written[start : start + across])),
        )
        for start in range(0, len(samples), across)
    ]
