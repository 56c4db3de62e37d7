"""Linear algebra on exact, symbolic or 80-digit entries, in which what cancels leaves no noise."""

from collections.abc import Iterable, Sequence
from functools import lru_cache, reduce
from typing import TypeAlias

from sympy import Add, Expr, Float, ImmutableMatrix, S

from symctl.algebra.numbers import NOISE, from_mp, mp, numeric, to_mp
from symctl.algebra.rational import is_zero, polynomial, tidy, total

Matrix: TypeAlias = ImmutableMatrix


def is_numeric(*matrices: Matrix) -> bool:
    return not any(matrix.free_symbols for matrix in matrices)


def _summed(terms: Sequence[Expr]) -> Expr:
    if not any(term.has(Float) for term in terms):
        return tidy(Add(*terms))
    alike: dict[Expr, list[Expr]] = {}
    for term in terms:
        for part in Add.make_args(numeric(term).expand(power_exp=False, power_base=False, log=False)):
            number, rest = part.as_coeff_Mul()
            alike.setdefault(rest, []).append(number)
    return tidy(Add(*(total(numbers) * rest for rest, numbers in alike.items())))


def combination(terms: Iterable[tuple[Expr, Matrix]]) -> Matrix:
    """Σ weight·matrix."""
    weights, matrices = zip(*terms, strict=True)
    columns = Matrix([list(matrix) for matrix in matrices])
    return product(Matrix([weights]), columns).reshape(*matrices[0].shape)


def add(*matrices: Matrix) -> Matrix:
    return combination((S.One, matrix) for matrix in matrices)


def product(*matrices: Matrix) -> Matrix:
    return reduce(_times, matrices)


def _times(left: Matrix, right: Matrix) -> Matrix:
    entries = [*left.flat(), *right.flat()]
    if all(entry.is_Rational for entry in entries):
        return left * right
    rows, columns = left.tolist(), right.T.tolist()
    if any(entry.is_Float for entry in entries) and all(entry.is_number for entry in entries):
        rows, columns = ([list(map(to_mp, line)) for line in lines] for lines in (rows, columns))
        return Matrix([[_dot(row, column) for column in columns] for row in rows])
    return Matrix([[_summed([a * b for a, b in zip(row, x, strict=True)]) for x in columns] for row in rows])


def _dot(row: Sequence[object], column: Sequence[object]) -> Expr:
    terms = [mp.fmul(a, b) for a, b in zip(row, column, strict=True) if a and b]
    value = mp.fsum(terms)
    return from_mp(value) if terms and abs(value) > max(map(abs, terms)) * NOISE else S.Zero


def powers(matrix: Matrix, highest: int) -> list[Matrix]:
    """I, A, A², …"""
    found = [Matrix.eye(matrix.rows)]
    for _ in range(highest):
        found.append(product(found[-1], matrix))
    return found


def vanishes(matrix: Matrix) -> bool:
    return all(map(is_zero, matrix))


@lru_cache(maxsize=32)
def leverrier(matrix: Matrix) -> tuple[tuple[Matrix, ...], tuple[Expr, ...]]:
    """The coefficients of adj(xI − A) and of det(xI − A), highest power first, by Faddeev and LeVerrier."""
    identity = Matrix.eye(matrix.rows)
    terms, coefficients = [identity], [S.One]
    for n in range(1, matrix.rows + 1):
        raised = product(matrix, terms[-1])
        coefficients.append(tidy(-_summed(list(raised.diagonal())) / n))
        if n < matrix.rows:
            terms.append(combination([(S.One, raised), (coefficients[-1], identity)]))
    return tuple(terms), tuple(coefficients)


def resolvent(matrix: Matrix, x: Expr) -> tuple[Matrix, Expr]:
    """adj(xI − A) and det(xI − A)."""
    terms, coefficients = leverrier(matrix)
    adjugate = sum((term * x**n for n, term in enumerate(reversed(terms))), 0 * matrix)
    return adjugate, polynomial(coefficients, x)


def determinant(matrix: Matrix) -> Expr:
    return tidy((-1) ** matrix.rows * leverrier(matrix)[1][-1])


def echelon(matrix: Matrix) -> tuple[Matrix, list[int]]:
    """The reduced row echelon form and its pivot columns. Symbols are taken to be in general position."""
    rows, pivots = matrix.tolist(), list[int]()
    for column in range(matrix.cols):
        top = len(pivots)
        candidates = [i for i in range(top, len(rows)) if not is_zero(rows[i][column])]
        if not candidates:
            continue
        best = max(candidates, key=lambda i: _fitness(rows[i][column]))
        lead = [_summed([entry / rows[best][column]]) for entry in rows[best]]
        rows[best] = rows[top]
        rows = [
            row
            if row[column] == 0
            else [_summed([a, -row[column] * b]) for a, b in zip(row, lead, strict=True)]
            for row in rows
        ]
        rows[top] = lead
        pivots.append(column)
    return Matrix(rows), pivots


def _fitness(pivot: Expr) -> tuple[int, float]:
    """Large numbers keep digits, and short formulas keep the entries short."""
    return (0, float(abs(to_mp(pivot)))) if pivot.is_number else (-1, -pivot.count_ops())


def rank(matrix: Matrix) -> int:
    return len(echelon(matrix)[1])


def inverse(matrix: Matrix) -> Matrix | None:
    """None if the matrix is singular."""
    reduced, pivots = echelon(matrix.row_join(Matrix.eye(matrix.rows)))
    return reduced[:, matrix.rows :] if pivots[-1] < matrix.rows else None


def null_space(matrix: Matrix) -> list[Matrix]:
    reduced, pivots = echelon(matrix)
    return [
        Matrix(
            [-reduced[pivots.index(i), free] if i in pivots else int(i == free) for i in range(matrix.cols)]
        )
        for free in range(matrix.cols)
        if free not in pivots
    ]


def blocks(rows: Sequence[Sequence[Matrix]]) -> Matrix:
    return Matrix.vstack(*(Matrix.hstack(*row) for row in rows))


def exponential(matrix: Matrix) -> Matrix:
    """Of a matrix of numbers, to 80 digits."""
    rows = mp.expm(mp.matrix([list(map(to_mp, row)) for row in matrix.tolist()])).tolist()
    return Matrix([list(map(from_mp, row)) for row in rows])
