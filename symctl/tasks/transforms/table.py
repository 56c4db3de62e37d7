"""The task table."""

from __future__ import annotations

from symctl.engine.steps import Answers
from symctl.engine.work import Work
from symctl.notation import forms as f
from symctl.tasks.choices import choose
from symctl.tasks.transforms import pairs

_TABLES = {
    "laplace": pairs.LAPLACE | pairs.LAPLACE_THEOREMS,
    "z": pairs.Z | pairs.Z_THEOREMS,
    "sampled": pairs.SAMPLED,
}


def table(work: Work, kind: str = "all") -> Answers:
    """Print the table of transform pairs and theorems, each tested first.

    Args:
        kind: laplace, z, sampled or all.

    Example:
        >>> symctl.table("z").result[2]
        'Z{1[k]} = z/(z - 1)'
    """
    chosen = choose("table", kind, (*_TABLES, "all"), {"s": "laplace", "l": "laplace"})
    names = list(_TABLES) if chosen == "all" else [chosen]
    for name in names:
        entries = [work.identity(pair.formula).members for pair in _TABLES[name].values()]
        rows = [[left.body, right] for left, right in entries if isinstance(left, f.Transform)]
        header = [work.phrase("table.signal"), work.phrase("table.transform")]
        for start in range(0, len(rows), 10):
            listed = work.table(rows[start : start + 10], header=header, claims=(), align="cc")
            work.remark("table.more" if start else f"table.{name}", listed)
    return {"result": [pair.formula for name in names for pair in _TABLES[name].values()]}
