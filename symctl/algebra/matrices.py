"""Matrices with symbolic entries."""

from sympy import Expr, ImmutableMatrix, S

from symctl.algebra.rational import polynomial, tidy


def resolvent(matrix: ImmutableMatrix, x: Expr) -> tuple[ImmutableMatrix, Expr]:
    """adj(xI − A) and det(xI − A), by Faddeev and LeVerrier."""
    identity = ImmutableMatrix.eye(matrix.rows)
    adjugate, term, coefficients = 0 * identity, identity, [S.One]
    for n in range(1, matrix.rows + 1):
        adjugate += term * x ** (matrix.rows - n)
        product = tidy(matrix * term)
        coefficients.append(tidy(-product.trace() / n))
        term = tidy(product + coefficients[-1] * identity)
    return adjugate, polynomial(coefficients, x)
