"""Choosing the values of each variant, so that all differ and the same seed gives the same ones."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from random import Random
from typing import Generic, NamedTuple, TypeVar

from symctl import limits
from symctl.errors import LOG, SymctlError
from symctl.sheets.references import ASSIGNMENT
from symctl.sheets.sheet import Mistake, Problem, Sheet, Values

T = TypeVar("T")
MOST_VARIANTS = 9_999
_MOST_REJECTED = 500  # in a row

# For each set of values: what was made of it, a mistake, or None if it fails the problem's conditions.
Maker = Callable[[Problem, Sequence[Values]], Iterable["T | Mistake | None"]]


class Choice(NamedTuple, Generic[T]):
    values: Values
    made: T


def _values(problem: Problem, number: int) -> Values:
    found = {}
    for name, choices in reversed(list(problem.vary.items())):
        number, at = divmod(number, len(choices))
        found[name] = choices[at]
    return dict(reversed(found.items()))


def _shuffled(problem: Problem, seed: int) -> Iterator[Values]:
    """Fisher and Yates's shuffle, one draw at a time. Only `random` is the same in every Python."""
    total, random, moved = (
        math.prod(map(len, problem.vary.values())),
        Random(f"{seed} {problem.id}"),
        dict[int, int](),
    )
    for n in range(total):
        at = n + int(random.random() * (total - n))
        yield _values(problem, moved.get(at, at))
        moved[at] = moved.get(n, n)


def _in_order(problem: Problem) -> Iterator[Values]:
    """A name that the sheet itself gives a value keeps it."""
    stated = {
        x.partition("=")[0].strip()
        for part in problem.parts
        for x in ASSIGNMENT.split(part.options.get("let", ""))
    }
    stated |= {key for part in problem.parts for key in (*part.options, *["given"] * bool(part.given))}
    free = Problem(
        problem.id,
        0,
        problem.wording,
        (),
        {name: x for name, x in problem.vary.items() if name not in stated},
    )
    return (_values(free, n) for n in range(math.prod(map(len, free.vary.values()))))


def _pool(
    problem: Problem, candidates: Iterator[Values], count: int, make: Maker[T]
) -> list[Choice[T]] | Mistake:
    found, failures, rejected = list[Choice[T]](), list[Mistake](), 0
    while (
        len(found) < count
        and rejected < _MOST_REJECTED
        and (batch := list(islice(candidates, count - len(found))))
    ):
        for values, made in zip(batch, make(problem, batch), strict=True):
            rejected = rejected + 1 if made is None or isinstance(made, Mistake) else 0
            if isinstance(made, Mistake):
                failures.append(made)
            elif made is not None:
                found.append(Choice(values, made))
    if not found:
        return next(iter(failures), Mistake(problem.id, "", "require", "no values meet the conditions"))
    if failures:
        LOG.warning(
            "%d set(s) of values were passed over, the first for this: %s", len(failures), failures[0]
        )
    return found


def variants(
    sheet: Sheet, count: int | None, seed: int, make: Maker[T]
) -> tuple[list[list[Choice[T]]], list[Mistake]]:
    """Each variant's problems, or for None the plain sheet's. Variant 7 is the same for any count."""
    if count is not None and (isinstance(count, bool) or not isinstance(count, int) or count < 1):
        raise SymctlError(f"the number of variants must be a whole number of at least 1, not {count}")
    limits.enforce(count or 1, MOST_VARIANTS, "the number of variants")
    found = [
        _pool(x, _in_order(x) if count is None else _shuffled(x, seed), count or 1, make)
        for x in sheet.problems
    ]
    pools = [pool for pool in found if not isinstance(pool, Mistake)]
    if len(pools) < len(found) or not pools:
        return [], [pool for pool in found if isinstance(pool, Mistake)]
    sizes = list(map(len, pools))
    if (total := math.prod(sizes)) < (count or 1):
        raise SymctlError(
            f"{sheet.file}: only {total} different variant(s) exist, not {count}: vary more values"
        )
    taken: dict[int, None] = {}
    for n in range(count or 1):
        random, number = Random(f"{seed} {n}"), 0
        for size, share in ((size, random.random()) for size in sizes):
            number = number * size + (n if n < size else int(share * size))
        while number in taken:
            number = (number + 1) % total
        taken[number] = None
    return [
        [pool[number // math.prod(sizes[at + 1 :]) % len(pool)] for at, pool in enumerate(pools)]
        for number in taken
    ], []
