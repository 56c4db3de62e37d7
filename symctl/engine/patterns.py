"""Rules that a user writes as two formulas, such as Z{a^k} and z/(z − a)."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import permutations

from symctl.notation import forms as f
from symctl.notation import trees
from symctl.notation.forms import Form
from symctl.notation.numerals import PERIODS
from symctl.notation.vocabulary import VARIABLES

_LITERAL = (*VARIABLES, *PERIODS)
_MOST_REORDERED = 5

Bindings = Mapping[str, Form]


def match(pattern: Form, form: Form) -> Bindings | None:
    """What each name of the pattern stands for. Variables and the period stand only for themselves."""
    return next(_matches(pattern, form, {}), None)


def _matches(pattern: Form, form: Form, bound: Bindings) -> Iterator[Bindings]:
    pattern, form = f.ungrouped(pattern), f.ungrouped(form)
    if isinstance(pattern, f.Name) and pattern.name not in _LITERAL:
        yield from [{**bound, pattern.name: form}] * (bound.get(pattern.name, form) == form)
    elif _shell(pattern) == _shell(form):
        parts, others = trees.children(pattern), trees.children(form)
        commutes = isinstance(form, f.Sum | f.Product) and len(others) <= _MOST_REORDERED
        for order in permutations(others) if commutes else [tuple(others)]:
            yield from _each(parts, order, bound)


def _each(patterns: tuple[Form, ...], forms: tuple[Form, ...], bound: Bindings) -> Iterator[Bindings]:
    if not patterns:
        yield bound
        return
    for further in _matches(patterns[0], forms[0], bound):
        yield from _each(patterns[1:], forms[1:], further)


def _shell(form: Form) -> Form:
    """The node without what is in it."""
    shell = trees.map_children(form, lambda _: f.ZERO)
    return replace(shell, indexing="[") if isinstance(shell, f.Signal) else shell
