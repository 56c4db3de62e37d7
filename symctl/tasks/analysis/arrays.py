"""The Jury table and the Routh array, as worked steps."""

from __future__ import annotations

import itertools
from collections.abc import Sequence

from sympy import Expr, S, Symbol

from symctl.algebra import rational, stability
from symctl.algebra.stability import Stability
from symctl.algebra.symbols import z
from symctl.engine.steps import Table
from symctl.engine.work import Work
from symctl.notation import forms as f
from symctl.notation.forms import Form
from symctl.notation.widths import width

_WIDEST = 34  # ems
_SIGNS = {1: ">", 0: "=", -1: "<"}


def _fits(rows: Sequence[Sequence[Form | None]]) -> bool:
    return (
        sum(
            max(width(x) if isinstance(x, Form) else 0 for x in column) + 1.2
            for column in zip(*rows, strict=True)
        )
        <= _WIDEST
    )


def jury(work: Work, name: f.Signal, coefficients: Sequence[Expr]) -> Stability | None:
    """For a monic polynomial. None if the table alone does not decide."""
    write, degree = work.write, len(coefficients) - 1
    ends = stability.conditions(coefficients, z)[:2]
    signs = [work.signs.sign(x) for x in ends]
    lefts = (name.at(1), name.at(-1) if degree % 2 == 0 else -name.at(-1))
    tests = [
        work.chain(left, write.compact(x), *((_SIGNS[sign], f.ZERO) if sign else ()))
        for left, x, sign in zip(lefts, ends, signs, strict=True)
    ]
    work.step("jury.ends", work.row(tests), failed=any(sign in (0, -1) for sign in signs))
    rows, ratios = [list(coefficients)], list[Expr]()
    while len(rows[-1]) > 2 and rows[-1][0] != 0:
        ratios.append(rational.tidy(rows[-1][-1] / rows[-1][0]))
        signs.append(work.signs.sign(rational.total([S.One, -(ratios[-1] ** 2)])))
        if len(rows[-1]) == 3 or signs[-1] in (0, -1):
            break
        rows.append(stability.jury_row(rows[-1]))
    if ratios:
        inside = [
            work.chain(f.call("abs", write.compact(x)), {1: "<", 0: "=", -1: ">"}[sign], f.ONE)
            for x, sign in zip(ratios, signs[2:], strict=True)
            if sign is not None
        ]
        failing = inside[-1] if inside and signs[-1] in (0, -1) else None
        table, layout = _jury_table(work, rows, ratios)
        work.step(
            "jury.table",
            table,
            work.phrase("jury.ratios", failing=failing, all=all(x == 1 for x in signs[2:])),
            short=len(rows) == 1,
            layout=layout,
        )
    return "unstable" if -1 in signs else "stable" if set(signs) == {1} else None


def _jury_table(work: Work, rows: list[list[Expr]], ratios: list[Expr]) -> tuple[Table, str]:
    """In the first layout that fits the page: in rows, on its side, or only the ends of each row."""
    write, length = work.write, len(rows[0])
    written = [list(map(write.compact, row)) for row in rows]
    alphas = list(map(write.compact, ratios))
    claims = [f.relate(row[-1] / row[0], "=", alpha) for row, alpha in zip(written, alphas, strict=True)]

    def polynomial(row: list[Form]) -> Form:
        return f.Group(f.add(*(f.Product((x, f.Name("z") ** -n)) for n, x in enumerate(row))))

    for row, alpha, below in zip(written, alphas, written[1:], strict=False):
        claims.append(
            f.relate(polynomial(row), "=", f.Product((alpha, polynomial(row[::-1]))) + polynomial(below))
        )
    cells: list[list[Form | None]] = []
    for row, alpha in zip(written, alphas, strict=True):
        padding = [None] * (length - len(row))
        cells += [[*row, *padding, None], [*row[::-1], *padding, alpha]]
    header: list[object] = [
        *(f.Power(f.Name("z"), f.lift(n)) for n in reversed(range(length))),
        f.Name("alpha"),
    ]
    layout = "rows"
    if not _fits(cells):
        layout = "columns"
        cells = [*map(list, itertools.zip_longest(*written)), list(alphas)]
        stubs = [*[None] * length, f.Name("alpha")]
        cells = [[stub, *row] for stub, row in zip(stubs, cells, strict=True)]
        header = [work.phrase("jury.degree"), *(f.lift(len(row) - 1) for row in written)]
    if not _fits(cells):
        layout = "ends"
        cells = [
            [f.lift(len(row) - 1), row[0], row[-1], alpha] for row, alpha in zip(written, alphas, strict=True)
        ]
        header = [*(work.phrase(f"jury.{key}") for key in ("degree", "first", "last")), f.Name("alpha")]
    return work.table(cells, claims=claims, header=header, align="c" * len(header)), layout


def routh(work: Work, coefficients: Sequence[Expr], x: Expr) -> Stability | None:
    """For a polynomial whose first coefficient is positive. None if the array alone does not decide."""
    write, degree, small = work.write, len(coefficients) - 1, Symbol(work.fresh("epsilon"))
    rows, claims, notes = [list(coefficients[::2]), list(coefficients[1::2])], [], []
    while True:
        power = degree + 1 - len(rows)
        if all(c == 0 for c in rows[-1]):
            auxiliary = write.combination(
                (c, f.power(write(x), power + 1 - 2 * n)) for n, c in enumerate(rows[-2])
            )
            rows[-1] = [c * (power + 1 - 2 * n) for n, c in enumerate(rows[-2][: power // 2 + 1])]
            slope = write.combination((c, f.power(write(x), power - 2 * n)) for n, c in enumerate(rows[-1]))
            notes.append(
                work.phrase(
                    "routh.zero_row",
                    power=write(x) ** power,
                    slope=work.chain(f.Derivative(f.Group(auxiliary), x.name), slope),
                )
            )
        elif rows[-1][0] == 0:
            rows[-1][0] = small
            notes.append(work.phrase("routh.zero_pivot", power=write(x) ** power, small=small))
        if not power:
            break
        rows.append(stability.routh_row(rows[-2], rows[-1], (power + 1) // 2))
        above, pivots = ([*map(write.compact, row), f.ZERO, f.ZERO] for row in rows[-3:-1])
        for n, entry in enumerate(rows[-1]):
            crossed = f.Product((pivots[0], above[n + 1])), f.Product((above[0], pivots[n + 1]))
            claims.append(
                f.relate(crossed[0], "=", crossed[1] + f.Product((pivots[0], write.compact(entry))))
            )
    cells: list[list[Form | None]] = [
        [write(x) ** (degree - n), *map(write.compact, row), *[None] * (len(rows[0]) - len(row))]
        for n, row in enumerate(rows)
    ]
    whole = _fits(cells)
    cells = cells if whole else [row[:2] for row in cells]
    signs = [_sign_when_small(work, row[0], small) for row in rows]
    changes = None if None in signs else sum(a != b for a, b in itertools.pairwise(signs))
    table = work.table(cells, claims=claims, stubs=1, align="c" * len(cells[0]))
    work.step(
        "routh.array",
        table,
        *notes,
        work.phrase("routh.changes", changes=changes, known=changes is not None, special=bool(notes)),
        whole=whole,
    )
    return None if changes is None or notes else "unstable" if changes else "stable"


def _sign_when_small(work: Work, entry: Expr, small: Expr) -> int | None:
    top, bottom = (
        next((c for c in reversed(part) if c != 0), S.Zero) for part in rational.fraction(entry, small)
    )
    return work.signs.sign(top / bottom)


def to_half_plane(work: Work, name: f.Signal, coefficients: Sequence[Expr]) -> tuple[list[Expr], Expr]:
    """The polynomial in w, with its first coefficient positive where that is known."""
    w = Symbol(work.fresh("w", "v"))
    mapped, letter = stability.bilinear(coefficients), f.Name(w.name)
    left = f.power(1 - letter, len(mapped) - 1) * name.at((1 + letter) / (1 - letter))
    work.step("routh.bilinear", work.chain(left, work.write.polynomial(mapped, w)), w=w, lost=mapped[0] == 0)
    mapped = mapped[next(n for n, c in enumerate(mapped) if c != 0) :]
    return ([-c for c in mapped] if work.signs.sign(mapped[0]) == -1 else mapped), w
