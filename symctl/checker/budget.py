"""How much work a link may take. It is counted, not timed, and grows no faster than the document."""

from __future__ import annotations

from collections.abc import Sequence

from symctl.checker.knowledge import reach
from symctl.judge import Scope
from symctl.notation import forms as f
from symctl.notation import trees
from symctl.notation.forms import Form

ON_A_GUESS = 6_000  # for a claim that the author may not have made
_USUAL, _BY_LENGTH = 100_000, 300  # for one link, and for each of its characters
_IN_GENERAL = 32_000  # with unknown or two-sided signals, it settles soon or never
_ALWAYS, _RESERVE, _INCOME = 6_000, 200_000, 300


class Budget:
    """Work that decides nothing drains a reserve, and each link adds a little to it."""

    def __init__(self) -> None:
        self._reserve = float(_RESERVE)

    def allowed(self, scope: Scope, sides: Sequence[Form], length: int) -> float:
        both = f.Listing(tuple(sides))
        unknown, two_sided = bool(reach(scope, both).signals), -f.INFINITY in trees.walk(both)
        operators = (x for x in trees.walk(both) if isinstance(x, f.Summation | f.Integral))
        if two_sided and any(
            isinstance(x, f.Summation | f.Integral) for y in operators for x in trees.walk(y.body)
        ):
            return _ALWAYS / 2
        own = _IN_GENERAL / (unknown + two_sided) if unknown or two_sided else _USUAL + _BY_LENGTH * length
        return min(own, _ALWAYS + _BY_LENGTH * length * (not unknown) + self._reserve)

    @property
    def spare(self) -> float:
        """For naming the mistake."""
        return _ALWAYS + self._reserve / 2

    def settle(self, spent: float, *, decided: bool) -> None:
        self._reserve = min(max(self._reserve + _INCOME - spent * (not decided), 0), _RESERVE)
