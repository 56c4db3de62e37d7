"""The rewrite engine: rules that change subterms of a written form, and strategies that combine them.

Nothing here is trusted. The forms that a strategy passes through become the members of a chain, and the
judge tests each link.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeAlias

from symctl.engine.work import Member, Work
from symctl.errors import SymctlError
from symctl.notation import forms as f
from symctl.notation import plain, trees
from symctl.notation.forms import Form

MOST_MOVES = 50
_LARGEST_FORM = 5_000  # nodes; a rule that doubles its subterm must stop long before the last move


class Move(NamedTuple):
    """The whole `form` after the rule of this name, and the facts for that rule's sentence."""

    rule: str
    form: Form
    facts: Mapping[str, Any]


# A strategy lists the moves that it makes from a form: none if it does not fit.
Strategy: TypeAlias = Callable[[Form], list[Move]]


def _no_facts(_: Form) -> Mapping[str, Any]:
    return {}


@dataclass(frozen=True)
class Rule:
    """The simplest strategy: one move that rewrites each outermost subterm that fits.

    A subterm fits if the `guard` accepts it and its `rewrite` reads differently. `name` is a key of the
    phrasebook, and `facts` fills that sentence from the first subterm that fits.
    """

    name: str
    guard: Callable[[Form], bool]
    rewrite: Callable[[Form], Form]
    facts: Callable[[Form], Mapping[str, Any]] = _no_facts

    def __call__(self, form: Form) -> list[Move]:
        fitted: list[Form] = []

        def visit(subterm: Form) -> Form:
            if self.guard(subterm) and plain.text(new := self.rewrite(subterm)) != plain.text(subterm):
                fitted.append(subterm)
                return new
            earlier = len(fitted)
            rebuilt = trees.map_children(subterm, visit)
            return _spliced(rebuilt) if len(fitted) > earlier else subterm

        rewritten = visit(form)
        return [Move(self.name, rewritten, self.facts(fitted[0]))] if fitted else []


def _spliced(form: Form) -> Form:
    """A sum that a rewrite put into a sum needs no brackets, nor does a product in a product."""
    match form:
        case f.Sum(terms):
            return f.add(*terms)
        case f.Product(factors):
            return f.multiply(*factors)
        case f.Neg(operand):
            return -operand
    return form


def in_order(*strategies: Strategy) -> Strategy:
    """Each strategy goes on from where the one before stopped. One that does not fit is passed over."""

    def run(form: Form) -> list[Move]:
        moves: list[Move] = []
        for strategy in strategies:
            moves += strategy(reached(form, moves))
        return moves

    return run


def first_that_fits(*strategies: Strategy) -> Strategy:
    return lambda form: next((moves for strategy in strategies if (moves := strategy(form))), [])


def until_none_fits(*strategies: Strategy) -> Strategy:
    """The first that fits, again and again."""
    once = first_that_fits(*strategies)

    def run(form: Form) -> list[Move]:
        moves: list[Move] = []
        while further := once(reached(form, moves)):
            moves += further
            if len(moves) > MOST_MOVES or sum(1 for _ in trees.walk(moves[-1].form)) > _LARGEST_FORM:
                raise SymctlError(f"the rules do not come to an end within the limit of {MOST_MOVES} moves")
        return moves

    return run


def reached(start: Form, moves: list[Move]) -> Form:
    return moves[-1].form if moves else start


def links(work: Work, moves: Iterable[Move]) -> list[Member]:
    """The moves as members of a chain, each with its rule's sentence in the margin."""
    return [(move.form, work.phrase(move.rule, **move.facts)) for move in moves]
