"""det(xI − A) and (xI − A)⁻¹ as worked lines."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from sympy import Expr, Float, S

from symctl.algebra import linear, rational, roots
from symctl.algebra.linear import Matrix
from symctl.algebra.roots import Factor
from symctl.engine.steps import Chain
from symctl.engine.work import Work
from symctl.errors import SymctlError
from symctl.notation import forms as f
from symctl.notation import trees
from symctl.notation.forms import Form
from symctl.tasks.statespace.quantities import BY_HAND, Quantity, fits, grid, identity


@dataclass(frozen=True)
class Resolvent:
    """Of a labelled matrix, in the variable x."""

    work: Work
    matrix: Quantity
    x: Expr

    @property
    def order(self) -> int:
        return self.matrix.value.rows

    @property
    def pencil(self) -> Form:
        """xI − A."""
        return self.work.write(self.x) * identity(self.work, self.order).form - self.matrix.form

    @property
    def coefficients(self) -> tuple[Expr, ...]:
        return linear.leverrier(self.matrix.value)[1]

    @property
    def polynomial(self) -> Expr:
        return rational.polynomial(self.coefficients, self.x)

    @property
    def adjugate(self) -> tuple[Matrix, ...]:
        return linear.leverrier(self.matrix.value)[0]

    @property
    def denominator(self) -> Form:
        """The characteristic polynomial: in factors, if it has any over its own numbers."""
        write = self.work.write
        if self.order <= BY_HAND and not self.polynomial.has(Float):
            factored = write.factored(self.polynomial, self.x)
            if isinstance(factored, f.Product | f.Power) and not _has_constant_factor(factored, self.x):
                return factored
        return write.polynomial(self.coefficients, self.x)

    def entries(self, coefficients: Sequence[Matrix]) -> Form:
        """A matrix of polynomials, from the matrices of their coefficients."""
        rows, columns = map(range, coefficients[0].shape)
        polynomial = self.work.write.polynomial
        return grid([[polynomial([c[i, j] for c in coefficients], self.x) for j in columns] for i in rows])

    def characteristic(self, *further: Form) -> Chain:
        pencil = self.entries([Matrix.eye(self.order), -self.matrix.value])
        small = 1 < self.order <= BY_HAND and fits(pencil)
        collected = self.work.write.polynomial(self.coefficients, self.x)
        return self.work.chain(
            f.call("det", self.pencil) if self.order > 1 else self.pencil,
            f.call("det", pencil) if small else None,
            self._crosswise(pencil) if small else None,
            None if self._is_triangular and self.order <= BY_HAND else collected,
            self.denominator,
            *further,
        )

    @property
    def _is_triangular(self) -> bool:
        return self.matrix.value.is_upper or self.matrix.value.is_lower

    def _crosswise(self, pencil: Form) -> Form | None:
        value = self.matrix.value
        if self.order != 2 or self._is_triangular or not isinstance(pencil, f.Matrix):
            return None
        first, second = pencil.rows[0][0], pencil.rows[1][1]
        diagonal = first**2 if first == second else first * second
        return diagonal + self.work.write.compact(-value[0, 1] * value[1, 0])

    def inverse(self, *further: Form | None) -> Chain:
        """The adjugate over the determinant."""
        formula = f.call("adj", self.pencil) / f.call("det", self.pencil)
        filled = (1 / self.denominator) * self.entries(self.adjugate)
        return self.work.chain(self.pencil**-1, formula, filled, *further)


def _has_constant_factor(product: Form, x: Expr) -> bool:
    return any(x.name not in trees.names(factor) for factor in f.factors_of(product))


def eigenvalues(work: Work, matrix: Matrix, name: str, x: Expr) -> tuple[Factor, ...]:
    try:
        return roots.zeros(rational.polynomial(linear.leverrier(matrix)[1], x), x, work.signs)
    except SymctlError as error:
        raise SymctlError(f"the eigenvalues of {name} are needed, but {error.cause}") from None


def regular_point(coefficients: Sequence[Expr], start: int = 0) -> Expr:
    """The first whole number from `start` on that is no root."""
    points = (S(n) for n in range(start, start + len(coefficients)))
    return next(x for x in points if not rational.is_zero(rational.evaluate(coefficients, x)))
