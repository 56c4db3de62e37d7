"""e^(At) and its repeated integrals, as sums of modes or as numbers."""

from __future__ import annotations

import math
from functools import cached_property

from sympy import Expr, Float, S

from symctl.algebra import fractions, linear, rational, roots
from symctl.algebra.linear import Matrix
from symctl.algebra.roots import Factor
from symctl.algebra.symbols import s, t
from symctl.engine.work import Work
from symctl.notation import forms as f
from symctl.notation import trees
from symctl.notation.forms import Form
from symctl.tasks.statespace.quantities import Quantity, fits, grid, identity, written
from symctl.tasks.statespace.resolvent import Resolvent, eigenvalues
from symctl.tasks.transforms.expansion import write_expansion
from symctl.tasks.transforms.modes import laplace_terms
from symctl.tasks.transforms.term_writing import write_terms
from symctl.tasks.transforms.terms import Term, merged, value_of

Modes = list[list[list[Term]]]  # the terms of each entry


def inverse_terms(work: Work, value: Expr) -> list[Term]:
    return (
        laplace_terms(fractions.partial_fractions(value, s, roots.poles(value, s, work.signs)))
        if value != 0
        else []
    )


class Exponential:
    def __init__(self, work: Work, matrix: Quantity) -> None:
        self.work, self.matrix, self.order = work, matrix, matrix.value.rows
        self.resolvent = Resolvent(work, matrix, s)
        self._modes: dict[int, Modes] = {}

    @property
    def is_nilpotent(self) -> bool:
        return all(c == 0 for c in self.resolvent.coefficients[1:])

    @cached_property
    def eigenvalues(self) -> tuple[Factor, ...]:
        return eigenvalues(self.work, self.matrix.value, trees.names(self.matrix.form)[0], s)

    def of(self, time: Form) -> Form:
        return f.E ** (self.matrix.form * time)

    def entry_transform(self, i: int, j: int) -> Expr:
        return rational.polynomial([x[i, j] for x in self.resolvent.adjugate], s) / self.resolvent.polynomial

    def basis(self, integrals: int = 0) -> list[list[Term]]:
        """The inverse transform of each power of s, highest first, over the characteristic polynomial."""
        below = self.resolvent.polynomial * s**integrals
        return [inverse_terms(self.work, s**n / below) for n in reversed(range(self.order))]

    def modes(self, integrals: int = 0) -> Modes:
        if integrals not in self._modes and self.eigenvalues:
            entries = [[(i, j) for j in range(self.order)] for i in range(self.order)]
            if linear.is_numeric(self.matrix.value):
                pairs = list(zip(self.basis(integrals), self.resolvent.adjugate, strict=True))
                found = [
                    [merged(x.times(c[at]) for terms, c in pairs for x in terms) for at in row]
                    for row in entries
                ]
            else:
                found = [
                    [inverse_terms(self.work, self.entry_transform(*at) / s**integrals) for at in row]
                    for row in entries
                ]
            self._modes[integrals] = found
        return self._modes[integrals]

    def in_time(self, integrals: int = 0) -> Matrix:
        return Matrix([[value_of(terms, t) for terms in row] for row in self.modes(integrals)])

    def written(self, time: Form, integrals: int = 0) -> Form:
        whole = grid(
            [[write_terms(self.work.write, terms, t) for terms in row] for row in self.modes(integrals)]
        )
        return trees.substitute(whole, {"t": time})

    def at(self, time: Expr, integrals: int = 0) -> Matrix:
        """The value at an instant. Numbers come from one block matrix, which needs no eigenvalues."""
        if not self.is_plain_numbers(time):
            return rational.tidy(self.in_time(integrals).xreplace({t: time}))
        n, size = self.order, self.order * (integrals + 1)
        whole = Matrix(size, size, lambda i, j: self.matrix.value[i, j] if max(i, j) < n else int(j == i + n))
        return linear.exponential(whole * time)[:n, size - n :]

    def is_plain_numbers(self, time: Expr) -> bool:
        """Whether a closed form would be no help to a reader."""
        if not (linear.is_numeric(self.matrix.value) and time.is_number) or self.is_nilpotent:
            return False
        return (
            self.order > 2
            or self.matrix.value.has(Float)
            or any(not x.root.as_real_imag()[0].is_Rational for x in self.eigenvalues)
        )

    def series(self, time: Form, count: int, lower: int = 0) -> Form:
        """Σ Aⁿ·timeⁿ/(n + lower)!, as far as the count."""
        unit = identity(self.work, self.order).form
        terms = (
            f.divide(f.power(self.matrix.form, n) * f.power(time, n), math.factorial(n + lower))
            for n in range(1, count)
        )
        return f.add(unit, *terms)

    @property
    def vanishing_power(self) -> int:
        return next(
            n for n, x in enumerate(linear.powers(self.matrix.value, self.order)) if linear.vanishes(x)
        )

    def show_by_laplace(self, *, boxed: bool = False) -> None:
        work, time = self.work, f.Name("t")
        rule = f.Transform("L", self.resolvent.pencil**-1, inverse=True)
        closed = self.written(time)
        if self.order == 1:
            work.step("expm.scalar", work.chain(self.of(time), closed, boxed=boxed))
            return
        poles = [work.write.root(x) for x in self.eigenvalues]
        work.step(
            "expm.eigenvalues",
            work.given(self.of(time), rule),
            work.phrase("expm.characteristic"),
            self.resolvent.characteristic(),
            work.phrase("expm.roots", roots=poles),
        )
        if self.order <= 3 and fits(self.resolvent.entries(self.resolvent.adjugate)):
            work.step("expm.resolvent", self.resolvent.inverse(self._expanded()))
        work.step("expm.invert", *self.answer(closed, boxed))

    def _expanded(self) -> Form | None:
        def entry(i: int, j: int) -> Form:
            value = self.entry_transform(i, j)
            poles = roots.poles(value, s, self.work.signs) if value != 0 else ()
            return write_expansion(self.work.write, fractions.partial_fractions(value, s, poles), s)

        whole = grid([[entry(i, j) for j in range(self.order)] for i in range(self.order)])
        return whole if fits(whole) else None

    def answer(self, closed: Form, boxed: bool, *working: Form | None) -> list:
        """As one matrix where that fits a line, and otherwise as a matrix for each mode."""
        work, time = self.work, f.Name("t")
        if not fits(closed, 1.05):
            modes = self.modes()
            shapes = dict.fromkeys(term.shape for row in modes for terms in row for term in terms)
            weights = (
                Matrix(
                    [
                        [sum((x.coefficient for x in terms if x.shape == shape), S.Zero) for terms in row]
                        for row in modes
                    ]
                )
                for shape in shapes
            )
            closed = f.add(
                *(
                    written(work, weight) * write_terms(work.write, [shape], t)
                    for shape, weight in zip(shapes, weights, strict=True)
                )
            )
        return [work.chain(self.of(time), *working, closed, boxed=boxed)]
