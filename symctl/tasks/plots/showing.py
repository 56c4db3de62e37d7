"""The way a figure enters a solution."""

from collections.abc import Callable, Iterable
from typing import Any

from symctl.engine.figures import Figure
from symctl.engine.steps import Phrase, phrase
from symctl.engine.work import Work
from symctl.notation import forms as f


def show(
    work: Work, caption: str | Phrase, build: Callable[[], Figure], *, needs: Iterable[Any] = ()
) -> None:
    """Add a figure that is built only when a format draws it.

    `needs` are the values that it is built from, lists of them, or None. If they hold free symbols, a remark
    names these instead, once in a solution.
    """
    variables = {"s", "z", "t", work.k.name}
    names = [f.Name(name) for name in sorted(_symbols(needs) - variables)]
    if not names:
        words = phrase(caption) if isinstance(caption, str) else caption
        work.remark("plots.figure", Figure(caption=words, build=build))
    elif not any(step.rule == "plots.needs" and step.facts["names"] == names for step in work.steps):
        work.remark("plots.needs", names=names)


def _symbols(value: Any) -> set[str]:
    if hasattr(value, "free_symbols"):
        return {symbol.name for symbol in value.free_symbols}
    return set().union(*map(_symbols, value)) if isinstance(value, list | tuple | set) else set()
