"""From equations with several inputs or outputs to their transfer matrix, as worked steps."""

from __future__ import annotations

from collections.abc import Sequence

from sympy import Expr, S, lcm_list

from symctl.algebra import linear, rational
from symctl.algebra.linear import Matrix
from symctl.engine.work import Work
from symctl.errors import SymctlError
from symctl.notation import forms as f
from symctl.notation.forms import Form
from symctl.tasks.equations.linear import Equations
from symctl.tasks.equations.transfer import in_powers, written_transfer
from symctl.tasks.equations.transformed import transform_equations
from symctl.tasks.inputs import TransferMatrix
from symctl.tasks.statespace.quantities import fits, grid


def derive_transfer_matrix(
    work: Work, equations: Equations, name: f.Signal, *, boxed: bool = False
) -> TransferMatrix:
    """Transform, collect as M · unknowns = N · inputs, and invert M. This defines `name` as the matrix."""
    x, count = equations.variable, len(equations.outputs)
    left, right = _coefficients(equations, equations.unknowns), -_coefficients(equations, equations.inputs)
    inverse = linear.inverse(left)
    if inverse is None:
        raise SymctlError("the equations repeat or contradict each other")
    gains = rational.tidy(linear.product(inverse, right))

    def entries(matrix: Matrix) -> tuple[tuple[Form, ...], ...]:
        return tuple(tuple(written_transfer(work, entry, x) for entry in row) for row in matrix.tolist())

    def column(signals: Sequence[str]) -> Form:
        return grid([[equations.transform(signal)] for signal in signals])

    m, n = (grid([[in_powers(work, c, x) for c in row] for row in side.tolist()]) for side in (left, right))
    rows, sources = entries(gains[:count, :]), column(equations.inputs)
    whole = written_matrix(work, gains[:count, :], x)
    with work.aside():
        free = [f.Name(work.fresh("c_0")) for _ in equations.inputs]
        for signal, value in zip(equations.inputs, free, strict=True):
            work.let(equations.transform(signal), value)
        for signal, row in zip(equations.unknowns, entries(gains), strict=True):
            work.let(equations.transform(signal), f.add(*(a * b for a, b in zip(row, free, strict=True))))
        transform_equations(work, equations)
        work.step("equations.matrices", work.chain(m * column(equations.unknowns), n * sources))
        solved = written_matrix(work, inverse[:count, :], x) * n * sources
        shown = fits(solved) and not (right.is_square and right == Matrix.eye(right.rows))
        answer = work.chain(column(equations.outputs), solved if shown else None, whole * sources)
        work.step("equations.invert", answer, single=left.rows == 1, hidden=count < left.rows)
    work.step("equations.transfer_matrix", work.define(name, whole, boxed=boxed))
    return TransferMatrix(name, x, rows, gains[:count, :])


def written_matrix(work: Work, matrix: Matrix, x: Expr) -> Form:
    """Entry by entry; or, if that takes much of a line, with their common denominator in front."""
    whole = grid([[written_transfer(work, entry, x) for entry in row] for row in matrix.tolist()])
    if fits(whole, 0.6) or not all(entry.is_rational_function(x) for entry in matrix):
        return whole
    below = lcm_list([rational.above_below(entry)[1] for entry in matrix])
    above = [[in_powers(work, entry, x) for entry in row] for row in rational.tidy(matrix * below).tolist()]
    return (1 / in_powers(work, below, x)) * grid(above) if below.has(x) else whole


def _coefficients(equations: Equations, signals: Sequence[str]) -> Matrix:
    operators = [equation.operators(equations.variable) for equation in equations.equations]
    return rational.tidy(Matrix([[row.get(signal, S.Zero) for signal in signals] for row in operators]))
