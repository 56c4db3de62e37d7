"""Solving transformed equations for the output, one unknown at a time."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from sympy import Expr, S

from symctl.algebra import rational
from symctl.algebra.rational import is_zero, tidy
from symctl.errors import SymctlError
from symctl.tasks.equations.linear import Equations
from symctl.tasks.equations.roles import lone

Combination = dict[str, Expr]  # Σ coefficient · signal


class Move(NamedTuple):
    """Equation number `source` gives `signal` as `value`, which goes into the equations `targets`."""

    signal: str
    source: int
    value: Combination
    targets: dict[int, Combination]


@dataclass(frozen=True)
class Elimination:
    """After the moves, equation number `last` reads denominator · output = numerator · input.

    `gains` has each signal as a multiple of the input.
    """

    moves: tuple[Move, ...]
    last: int
    numerator: Expr
    denominator: Expr
    gains: Combination


def eliminate(equations: Equations) -> Elimination:
    """From rest, and with any other input at zero."""
    rows = {
        n: {
            name: c
            for name, c in equation.operators(equations.variable).items()
            if name not in equations.others
        }
        for n, equation in enumerate(equations.equations)
    }
    moves = []
    while len(rows) > 1:
        moves.append(move := _next_move(equations, rows))
        rows = {n: move.targets.get(n, row) for n, row in rows.items() if n != move.source}
    ((last, row),) = rows.items()
    if is_zero(row.get(equations.output, S.Zero)):
        raise SymctlError(f"the equations do not determine the output {equations.output}")
    top, bottom = _cleared(-row.get(equations.input or "", S.Zero), row[equations.output], equations.variable)
    gains = {equations.input or "": S.One, equations.output: tidy(top / bottom)}
    for move in reversed(moves):
        gains[move.signal] = tidy(sum((c * gains[name] for name, c in move.value.items()), S.Zero))
    return Elimination(tuple(moves), last, top, bottom, gains)


def _next_move(equations: Equations, rows: dict[int, Combination]) -> Move:
    """As by hand: first what an equation gives outright, then what needs the simplest division."""

    def effort(choice: tuple[int, str]) -> tuple[bool, int, int]:
        n, name = choice
        outright = lone(equations.equations[n].form.members[0]) == name and rows[n][name] == 1
        return not outright, rows[n][name].has(equations.variable), len(rows[n])

    choices = [(n, name) for n, row in rows.items() for name in row if name in equations.unknowns[1:]]
    if not choices:
        raise SymctlError("the equations repeat or contradict each other")
    source, signal = min(choices, key=effort)
    value = {name: tidy(-c / rows[source][signal]) for name, c in rows[source].items() if name != signal}
    targets = {}
    for n, row in rows.items():
        if n != source and signal in row:
            sums = {
                x: tidy(row.get(x, 0) + row[signal] * value.get(x, 0)) for x in row | value if x != signal
            }
            targets[n] = {name: c for name, c in sums.items() if not is_zero(c)}
    return Move(signal, source, value, targets)


def _cleared(top: Expr, bottom: Expr, x: Expr) -> tuple[Expr, Expr]:
    """Both times their least common denominator in x, with nothing cancelled between them."""
    for n in range(2):
        below = rational.above_below(tidy((top, bottom)[n]))[1].as_independent(x, as_Add=False)[1]
        top, bottom = tidy(top * below), tidy(bottom * below)
    leading = max(bottom.expand().as_ordered_terms(), key=lambda term: term.as_coeff_exponent(x)[1])
    return (tidy(-top), tidy(-bottom)) if leading.could_extract_minus_sign() else (top, bottom)
