"""The first samples of a sequence, in a row or in a table."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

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
    return sample_tables(work, {sequence: samples}, start)


def sample_tables(work: Work, sequences: Mapping[f.Signal, Sequence[Expr]], start: int = 0) -> list[Block]:
    """A row for each sequence, in as many tables as the page's width needs."""
    written = {name: [work.write.compact(x) for x in samples] for name, samples in sequences.items()}
    count, widest = min(map(len, written.values())), max(width(x) for row in written.values() for x in row)
    across = max(1, min(int(_ROOM / (widest + 1.2)), 12))
    across = -(-count // -(-count // across))
    tables: list[Block] = []
    for first in range(0, count, across):
        columns = range(first, min(first + across, count))
        claims = [f.relate(name.at(start + n), "=", row[n]) for name, row in written.items() for n in columns]
        rows = [[name, *(row[n] for n in columns)] for name, row in written.items()]
        header = [work.write.k, *(start + n for n in columns)]
        tables.append(work.table(rows, claims=claims, header=header, stubs=1, align="c" * len(header)))
    return tables
