"""The options that every task takes."""

from dataclasses import dataclass
from typing import Any, TypeAlias

# Text, a number, a SymPy object, a system of ours or of another library, or an earlier derivation.
Given: TypeAlias = Any


@dataclass(frozen=True)
class Options:
    """Options of every task.

    Args:
        let: values for symbols, as in "K=2, tau=0.5".
        assume: what is known of symbols, as in "0 < zeta < 1".
        digits: significant digits of printed numbers.
        detail: how much working to show: brief, normal or full.
        notation: examples of how to write, as in "f[n], z^-1"; by default the input's own way.
    """

    let: Given = None
    assume: Given = None
    digits: int = 4
    detail: str = "normal"
    notation: str | None = None
