"""The covariances of sampled noise, and the output matrices of a sensor that integrates over a period."""

from __future__ import annotations

from dataclasses import dataclass

from sympy import Expr, Symbol

from symctl.algebra import linear, rational
from symctl.algebra.linear import Matrix
from symctl.algebra.symbols import s, t
from symctl.engine.steps import Block
from symctl.engine.work import Work
from symctl.notation import forms as f
from symctl.notation.forms import Form
from symctl.tasks.statespace import holding
from symctl.tasks.statespace.exponential import Exponential, inverse_terms
from symctl.tasks.statespace.models import Model
from symctl.tasks.statespace.quantities import Quantity, block, evaluated, fits, label, per, shown, written
from symctl.tasks.transforms import entries
from symctl.tasks.transforms.splitting import split_terms
from symctl.tasks.transforms.terms import value_of


@dataclass
class Covariances:
    """`process` and `measurement` are the noises' intensities as they reach the state and the output."""

    work: Work
    model: Model
    exponential: Exponential
    process: Quantity
    measurement: Quantity

    def derive(self, transition: Quantity, average: bool) -> list[Quantity]:
        """C_d, D_d, W_d, S_d and V_d."""
        work, period = self.work, self.work.take_period()
        names = ["C_i", "D_i", "W_d", "S_i", "V_i"] if average else ["C_d", "D_d", "W_d", "S_d", "V_d"]
        numbers = self.exponential.is_plain_numbers(period) and linear.is_numeric(self.process.value)
        values = self._by_van_loan() if numbers else self._in_closed_form()
        found = [label(work, name, value) for name, value in zip(names, values, strict=True)]
        self._confirm(found)
        lines = self._lines(found, numbers)
        work.step("noise.process", lines[2])
        self._van_loan_check(found[2], transition)
        tau = holding.variable(work)
        theta = work.given(
            f.Signal("theta", f.Name("t")),
            self.model.C.form * f.Integral(self.exponential.of(tau), tau.name, f.ZERO, f.Name("t")),
        )
        work.step("noise.sensor", theta, work.phrase("noise.weighs"), *lines[:2], *lines[3:])
        if average:
            scaled = [
                evaluated(work, f"{name[0]}_d", per(x, f.power(work.T, n), period**n))
                for name, x, n in zip(names, found, (1, 1, 0, 1, 2), strict=True)
                if n
            ]
            work.step("noise.average", *(chain for chain, _ in scaled))
            found = [*(x for _, x in scaled[:2]), found[2], *(x for _, x in scaled[2:])]
        return found

    def _augmented(self) -> tuple[Matrix, Matrix]:
        """The model with the integral of its output as further states, and the intensity of their noise."""
        sizes = [[self.model.order, self.model.outputs]] * 2
        whole = block([[self.model.A, None], [self.model.C, None]], sizes)
        return whole.value, block([[self.process, None], [None, self.measurement]], sizes).value

    def _van_loan(self, matrix: Matrix, noise: Matrix) -> Matrix:
        return linear.blocks([[-matrix, noise], [0 * matrix, matrix.T]])

    def _outputs(self) -> list[Matrix]:
        model, period = self.model, self.work.take_period()
        twice = linear.product(model.C.value, self.exponential.at(period, 2), model.B.value)
        return [
            linear.product(model.C.value, self.exponential.at(period, 1)),
            linear.add(twice, model.D.value * period),
        ]

    def _by_van_loan(self) -> list[Matrix]:
        (matrix, _), n, period = self._augmented(), self.model.order, self.work.take_period()
        noise = linear.blocks(
            [
                [self.process.value, Matrix.zeros(n, self.model.outputs)],
                [Matrix.zeros(self.model.outputs, matrix.rows)],
            ]
        )
        whole, size = linear.exponential(self._van_loan(matrix, noise) * period), matrix.rows
        joint = linear.product(whole[size:, size:].T, whole[:size, size:])
        return [
            *self._outputs(),
            joint[:n, :n],
            joint[:n, n:],
            linear.add(joint[n:, n:], self.measurement.value * period),
        ]

    def _integrands(self) -> list[Matrix]:
        moved, sensed = self.exponential.in_time(), self.model.C.value * self.exponential.in_time(1)
        noise = self.process.value
        return [moved * noise * moved.T, moved * noise * sensed.T, sensed * noise * sensed.T]

    def _in_closed_form(self) -> list[Matrix]:
        period = self.work.take_period()

        def area(entry: Expr) -> Expr:
            terms = split_terms(entry, t, self.work.signs)
            parts = (
                term.coefficient * value_of(inverse_terms(self.work, entries.entry(term, s).value(s) / s), t)
                for term in terms
            )
            return rational.tidy(sum(parts, 0 * t).xreplace({t: period}))

        w, cross, v = (x.applyfunc(area) for x in self._integrands())
        return [*self._outputs(), w, cross, linear.add(v, self.measurement.value * period)]

    def _confirm(self, found: list[Quantity]) -> None:
        """All five at once, against block exponentials that the judge works out for itself."""
        work, model, (matrix, noise) = self.work, self.model, self._augmented()
        size, unit = matrix.rows, Matrix.eye(2 * matrix.rows)
        upper, lower = written(work, unit[:size, :]), written(work, unit[size:, :])
        with work.aside():
            work.let(whole := f.Name("M_0"), f.E ** (written(work, self._van_loan(matrix, noise)) * work.T))
            column = whole * f.call("transpose", lower)
            joint = linear.blocks([[found[2].value, found[3].value], [found[3].value.T, found[4].value]])
            work.confirm(
                f.relate(f.call("transpose", lower * column) * upper * column, "=", written(work, joint))
            )
        driven = linear.blocks(
            [
                [matrix, model.B.value.col_join(model.D.value)],
                [Matrix.zeros(model.inputs, size + model.inputs)],
            ]
        )
        unit = Matrix.eye(driven.rows)
        rows, columns = unit[model.order : size, :], unit[:, : model.order].row_join(unit[:, size:])
        corner = written(work, rows) * f.E ** (written(work, driven) * work.T) * written(work, columns)
        work.confirm(f.relate(corner, "=", written(work, found[0].value.row_join(found[1].value))))

    def _lines(self, found: list[Quantity], numbers: bool) -> list[Block]:
        """Each matrix by its integral, with the integrand written out where it is short."""
        work, model, tau = self.work, self.model, holding.variable(self.work)
        moved, theta, noise = self.exponential.of(tau), f.Signal("theta", tau), self.process.form

        def integral(body: Form) -> Form:
            return f.Integral(body, tau.name, f.ZERO, work.T)

        def flipped(form: Form) -> Form:
            return f.call("transpose", form)

        direct = [] if model.D.value.is_zero_matrix else [model.D.form * work.T]
        extra = [] if self.measurement.value.is_zero_matrix else [self.measurement.form * work.T]
        back = f.E ** (flipped(model.A.form) * tau)
        formulas = [
            theta.at(work.T),
            f.add(integral(theta) * model.B.form, *direct),
            integral(moved * noise * back),
        ]
        formulas += [
            integral(moved * noise * flipped(theta)),
            f.add(integral(theta * noise * flipped(theta)), *extra),
        ]
        lines = [
            work.given(x.form, formula, *shown(work, x).members[1:])
            for x, formula in zip(found, formulas, strict=True)
        ]
        if not numbers:
            inside = written(work, rational.tidy(self._integrands()[0]).xreplace({t: Symbol(tau.name)}))
            if fits(inside, 0.8):
                filled = work.chain(integral(inside), shown(work, found[2]).members[-1])
                lines[2] = work.given(found[2].form, formulas[2], *filled.members)
        return [*lines]

    def _van_loan_check(self, covariance: Quantity, transition: Quantity) -> None:
        work, model, n = self.work, self.model, self.model.order
        whole = block(
            [[-model.A, self.process], [None, Quantity(f.call("transpose", model.A.form), model.A.value.T)]],
            [[n, n]] * 2,
        )
        inverse = linear.product(self.exponential.at(-work.take_period()), covariance.value)
        corner = label(work, work.fresh("M_12"), inverse)
        result = f.Matrix(
            ((transition.form**-1, corner.form), (f.ZERO, f.call("transpose", transition.form)))
        )
        rule = work.chain(f.call("exp", whole.form * work.T), result)
        product = work.chain(covariance.form, transition.form * corner.form)
        work.step(
            "noise.van_loan", rule, work.phrase("noise.corner"), work.row([shown(work, corner), product])
        )
