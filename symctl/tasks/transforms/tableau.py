"""Long division, set out as a tableau."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from sympy import Expr, S

from symctl.algebra import rational
from symctl.algebra.symbols import z
from symctl.engine.steps import Block, Line
from symctl.engine.work import Work
from symctl.notation import forms as f
from symctl.notation.forms import Form
from symctl.notation.widths import width
from symctl.tasks.inputs import Function

_MOST_ROUNDS, _WIDEST = 5, 36  # ems


class Division(NamedTuple):
    """top = quotient·bottom + the last remainder. Each is a list of coefficients that starts at a power."""

    top: list[Expr]
    bottom: list[Expr]
    top_power: int
    bottom_power: int
    quotient: list[Expr]
    remainders: list[list[Expr]]

    @property
    def first_power(self) -> int:
        return self.top_power - self.bottom_power

    def value(self, coefficients: Sequence[Expr], power: int) -> Expr:
        return sum((c * z ** (power - n) for n, c in enumerate(coefficients)), S.Zero)


def divided(work: Work, function: Function, lowest: int) -> Division:
    """The function as it was given, with nothing cancelled, divided as far as this power."""
    (a, b), (c, d) = (rational.fraction(part, z) for part in (function.numerator, function.denominator))
    top, bottom = rational.multiply(a, d), rational.multiply(b, c)
    while len(top) > 1 and top[-1] == 0 == bottom[-1]:
        top, bottom = top[:-1], bottom[:-1]
    bottom_power = 0 if work.write.style.inverse_powers else len(bottom) - 1
    top_power = bottom_power + len(top) - len(bottom)
    quotient, remainders = [], [top]
    for _ in range(top_power - bottom_power - lowest + 1):
        rest = remainders[-1] + [S.Zero] * (len(bottom) - len(remainders[-1]))
        quotient.append(factor := rational.tidy(rest[0] / bottom[0]))
        taken = [rational.total([x, -factor * y]) for x, y in zip(rest, bottom, strict=False)]
        remainders.append(taken[1:] + rest[len(bottom) :])
    return Division(top, bottom, top_power, bottom_power, quotient, remainders)


def tableau(work: Work, division: Division) -> tuple[Block | None, bool]:
    """As many rounds as fit the page, and whether that is all of them."""
    for rounds in range(min(len(division.quotient), _MOST_ROUNDS), 0, -1):
        rows, lines, claims = _rows(work, division, rounds)
        columns = max(map(len, rows))
        rows = [row + [None] * (columns - len(row)) for row in rows]
        if (
            sum(max(width(x) + 0.9 if x else 0 for x in column) for column in zip(*rows, strict=True))
            <= _WIDEST
        ):
            table = work.table(
                rows, claims=claims, stubs=1, lines=tuple(lines), align="r" * columns, style="tableau"
            )
            return table, rounds == len(division.quotient)
    return None, False


def _rows(
    work: Work, division: Division, rounds: int
) -> tuple[list[list[Form | None]], list[Line], list[f.Relation]]:
    write = work.write

    def cells(coefficients: Sequence[Expr], power: int) -> list[Form | None]:
        return [
            write.term(c, f.power(f.Name("z"), power - n)) if c != 0 else None
            for n, c in enumerate(coefficients)
        ]

    def total(row: Sequence[Form | None]) -> Form:
        return f.Group(f.add(*filter(None, row)))

    divisor = write.powers(division.bottom, z, division.bottom_power)
    quotient, rest = (
        cells(division.quotient[:rounds], division.first_power),
        cells(division.top, division.top_power),
    )
    rows: list[list[Form | None]] = [[None, *quotient], [divisor, *rest]]
    lines, claims = [], []
    for n, factor in enumerate(division.quotient[:rounds]):
        if factor == 0:
            continue
        taken = cells([rational.tidy(factor * c) for c in division.bottom], division.top_power - n)
        left = cells(division.remainders[n + 1], division.top_power - n - 1)
        claims += [f.relate(total(quotient[n : n + 1]) * divisor, "=", total(taken))]
        claims += [f.relate(total(rest), "=", total(taken) + total(left))]
        rest = left if any(left) else [f.ZERO]
        rows += [[*[None] * (n + 1), *taken], [*[None] * (n + 2), *rest]]
        lines.append(Line(len(rows) - 2, n + 1, n + len(taken)))
    return rows, [Line(0, 1, max(map(len, rows)) - 1), *lines], claims


def show_division(work: Work, division: Division) -> None:
    if division.quotient and any(c != 0 for c in division.top):
        table, whole = tableau(work, division)
        work.step("longdiv.tableau", table, None if whole else work.phrase("longdiv.goes_on"))


def series(work: Work, division: Division) -> Form:
    """The quotient, with dots unless the division has come out."""
    written = work.write.powers(division.quotient, z, division.first_power)
    return written if all(c == 0 for c in division.remainders[-1]) else written + f.Dots()


def with_remainder(work: Work, division: Division) -> Form:
    write = work.write
    quotient = write.powers(division.quotient, z, division.first_power)
    rest = write.powers(division.remainders[-1], z, division.top_power - len(division.quotient))
    return (
        quotient
        if rest == f.ZERO
        else quotient + rest / write.powers(division.bottom, z, division.bottom_power)
    )
