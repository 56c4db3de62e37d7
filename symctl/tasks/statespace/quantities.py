"""Matrices under their labels, so that one expression gives the formula, the numbers put in and the value."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from sympy import Expr, S

from symctl.algebra import linear
from symctl.algebra.linear import Matrix
from symctl.engine.steps import Chain
from symctl.engine.work import Member, Work
from symctl.notation import forms as f
from symctl.notation import trees
from symctl.notation.forms import Form
from symctl.notation.widths import width

LINE = 31  # ems that a member of a chain may take
BY_HAND = 4  # the largest order at which products and adjugates are written out


@dataclass(frozen=True)
class Quantity:
    """A formula in labels, its value, and how each of the labels in it is written out."""

    form: Form
    value: Matrix
    parts: Mapping[str, Form] = field(default_factory=dict)

    def __add__(self, other: Quantity) -> Quantity:
        if self.value.is_zero_matrix or other.value.is_zero_matrix:
            return self if other.value.is_zero_matrix else other
        return self._with(other, self.form + other.form, linear.add(self.value, other.value))

    def __sub__(self, other: Quantity) -> Quantity:
        return self._with(other, self.form - other.form, linear.add(self.value, -other.value))

    def __neg__(self) -> Quantity:
        return Quantity(-self.form, -self.value, self.parts)

    def __mul__(self, other: Quantity) -> Quantity:
        return self._with(other, self.form * other.form, linear.product(self.value, other.value))

    def _with(self, other: Quantity, form: Form, value: Matrix) -> Quantity:
        return Quantity(form, value, {**self.parts, **other.parts})

    def scaled(self, form: Form, value: Expr) -> Quantity:
        """Times a scalar, which is written in front."""
        return Quantity(form * self.form, linear.combination([(value, self.value)]), self.parts)

    @property
    def transposed(self) -> Quantity:
        if self.value.shape == (1, 1):
            return self
        return Quantity(f.call("transpose", self.form), self.value.T, self.parts)

    @property
    def filled(self) -> Form | None:
        """The formula with the matrices put in, if that fits on a line."""
        form = trees.substitute(self.form, self.parts)
        if f.ONE in self.parts.values():
            return None
        return form if max(self.value.shape) <= BY_HAND and fits(form) else None


def fits(form: Form, lines: float = 1) -> bool:
    return width(form) <= LINE * lines


def grid(rows: Sequence[Sequence[Form]]) -> Form:
    """A matrix; one of a single entry has no brackets."""
    return rows[0][0] if len(rows) == len(rows[0]) == 1 else f.Matrix(tuple(map(tuple, rows)))


def written(work: Work, value: Matrix) -> Form:
    return grid([list(map(work.write.compact, row)) for row in value.tolist()])


def label(work: Work, name: str, value: Matrix, form: Form | None = None) -> Quantity:
    """From now on the name stands for the value, which is written as `form`."""
    form = form or written(work, value)
    work.let(f.Name(name), form)
    return Quantity(f.Name(name), value, {name: form})


def shown(work: Work, quantity: Quantity, *, boxed: bool = False) -> Chain:
    """A label and its matrix."""
    return work.chain(quantity.form, trees.substitute(quantity.form, quantity.parts), boxed=boxed)


def derived(
    work: Work, name: str, value: Matrix, *working: Member, form: Form | None = None, boxed: bool = False
) -> tuple[Chain, Quantity]:
    """The chain that leads from a new label through the working to its value."""
    form = form or written(work, value)
    chain = work.define(f.Name(name), *working, form, boxed=boxed)
    return chain, label(work, name, value, form)


def evaluated(work: Work, name: str, quantity: Quantity, *, boxed: bool = False) -> tuple[Chain, Quantity]:
    """Formula, numbers put in, value."""
    alone = trees.substitute(quantity.form, quantity.parts) if isinstance(quantity.form, f.Name) else None
    return derived(work, name, quantity.value, quantity.form, quantity.filled, form=alone, boxed=boxed)


def identity(work: Work, order: int) -> Quantity:
    """I; or I₂ and the like, where I is one of the problem's symbols."""
    value = Matrix.eye(order)
    if order == 1:
        return Quantity(f.ONE, value)
    if "I" in work.scope.parameters:
        return label(work, f"I_{order}", value)
    return Quantity(f.Name("I"), value, {"I": written(work, value)})


def zero(rows: int, columns: int) -> Quantity:
    return Quantity(f.ZERO, Matrix.zeros(rows, columns))


def block(rows: Sequence[Sequence[Quantity | None]], sizes: Sequence[Sequence[int]]) -> Quantity:
    """A block matrix, given the heights and the widths of its blocks. None is a block of zeros."""
    heights, widths = sizes
    full = [
        [part or zero(height, size) for part, size in zip(row, widths, strict=True)]
        for row, height in zip(rows, heights, strict=True)
    ]
    return Quantity(
        grid([[part.form for part in row] for row in full]),
        linear.blocks([[part.value for part in row] for row in full]),
    )


def inverted(quantity: Quantity) -> Quantity | None:
    value = linear.inverse(quantity.value)
    return None if value is None else Quantity(quantity.form**-1, value, quantity.parts)


def per(quantity: Quantity, form: Form, value: Expr) -> Quantity:
    """Divided by a scalar."""
    return quantity.scaled(1 / form, S.One / value)
