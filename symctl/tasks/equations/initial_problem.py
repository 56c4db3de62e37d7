"""A difference equation with its input and initial conditions, and its samples by plain recursion."""

from __future__ import annotations

from dataclasses import dataclass

from sympy import Expr, S

from symctl.algebra import rational
from symctl.engine.options import Given
from symctl.engine.steps import Block, Chain
from symctl.engine.work import Work
from symctl.errors import SymctlError
from symctl.notation import forms as f
from symctl.notation import trees
from symctl.notation.forms import Form
from symctl.tasks.equations.linear import Equations
from symctl.tasks.equations.reading import read_equations
from symctl.tasks.equations.starts import input_letter, read_conditions, read_input
from symctl.tasks.time_signals import TimeSignal


@dataclass
class Problem:
    """Σ a[m]·y[k + m] = Σ b[m]·u[k + m] + forcing. `known` grows as samples are worked out."""

    work: Work
    equations: Equations
    a: dict[int, Expr]
    b: dict[int, Expr]
    forcing: Expr
    source: TimeSignal | None
    stated: dict[int, Expr]
    known: dict[int, Expr]
    assumed_step: bool

    @property
    def output(self) -> f.Signal:
        return self.work.write.sequence(self.equations.output)

    @property
    def order(self) -> int:
        return max(self.a) - min(self.a)

    def input_at(self, index: int) -> Expr:
        return S.Zero if self.source is None or index < 0 else self._at(self.source.value, index)

    def _at(self, value: Expr, index: int) -> Expr:
        result = value.xreplace({self.work.k: S(index)})
        if result.has(S.NaN, S.ComplexInfinity):
            raise SymctlError(f"the input has no value at k = {index}")
        return rational.tidy(result)

    def driving(self, k: int) -> Expr:
        """The right side. From rest, nothing drives the equation before k = 0."""
        forcing = self._at(self.forcing, k) if self.stated or k >= 0 else S.Zero
        return rational.total([forcing, *(c * self.input_at(k + m) for m, c in self.b.items())])

    def sample(self, index: int) -> Expr:
        while index not in self.known:
            if not self.stated and index < self._first_moved:
                return S.Zero
            forwards = not self.known or index > max(self.known)
            wanted = (max(self.known, default=self._first_moved - 1) + 1) if forwards else min(self.known) - 1
            self.known[wanted] = self._solved(wanted, max(self.a) if forwards else min(self.a))
        return self.known[index]

    @property
    def _first_moved(self) -> int:
        return min(0, max(self.a) - max(self.b, default=0))

    def _solved(self, index: int, shift: int) -> Expr:
        others = [-c * self.sample(index - shift + m) for m, c in self.a.items() if m != shift]
        return rational.total([x / self.a[shift] for x in (self.driving(index - shift), *others)])

    def worked(self, index: int) -> Chain:
        """One sample, with the numbers put in."""
        shift = max(self.a) if index > max(self.stated, default=index - 1) else min(self.a)
        write, k, lead = self.work.write, index - shift, self.a[shift]
        named = write.combination((-c / lead, self.output.at(k + m)) for m, c in self.a.items() if m != shift)
        driven = rational.tidy(self.driving(k) / lead)
        formula = (
            named
            if driven == 0
            else write.compact(driven)
            if named == f.ZERO
            else named + write.compact(driven)
        )

        def number(node: Form) -> Form | None:
            value = (
                write.compact(self.sample(int(self.work.evaluate(node.argument))))
                if isinstance(node, f.Signal)
                else None
            )
            return f.Group(value) if isinstance(value, f.Neg | f.Sum) else value

        return self.work.chain(
            self.output.at(index), formula, trees.rewrite(formula, number), write.compact(self.sample(index))
        )

    def described(self) -> list[Block]:
        """The problem as set. From here on, the judge knows the sequence by its recursion alone."""
        work, equation = self.work, self.equations.equations[0].form
        blocks: list[Block] = [self.equations.stated(work)]
        chains = [
            work.given(self.output.at(n), work.write.compact(x)) for n, x in sorted(self.stated.items())
        ]
        chains += [self.source.stated(work)] if self.source else []
        start = min(self.stated, default=max(self.a) - self.order)
        for index in range(start, start + max(self.order, len(self.stated))):
            work.let(self.output.at(index), work.write.compact(self.sample(index)))
        work.scope.recur(self.equations.output, equation)
        facts = {"rest": not self.stated and self.order > 0, "step": self.assumed_step, "more": bool(chains)}
        return [*blocks, work.phrase("recurrence.with", **facts), work.row(chains)]


def read_problem(work: Work, given: Given, ics: Given, input: Given) -> Problem:
    letter = input_letter(input)
    equations = read_equations(work, given, input=letter, driven=False)
    if equations.kind != "difference" or len(equations.equations) > 1:
        raise SymctlError("expected one difference equation, such as y[k+1] = 0.5y[k] + u[k]")
    if equations.others:
        raise SymctlError(f"the equation has several inputs; give {equations.others[0]} as a formula in it")
    if input is not None and equations.input is None:
        raise SymctlError("an input is given, but the equation has none")
    (equation,) = equations.equations
    a = equation.of(equations.output)
    b = {m: -c for m, c in equation.of(equations.input).items()}
    sign = -1 if a[max(a)].could_extract_minus_sign() else 1
    source = (
        read_input(work, "step" if input is None else input, True, equations.input)
        if equations.input
        else None
    )
    stated = read_conditions(work, ics, equations.output, discrete=True)
    order, first = max(a) - min(a), min(stated, default=0)
    if stated and sorted(stated) != list(range(first, first + order)):
        raise SymctlError(
            f"an equation of order {order} takes {order} initial condition(s) at consecutive indices, "
            f"not at {', '.join(map(str, sorted(stated)))}"
        )
    # Transforming needs the index k itself among the output's.
    shift = min(a) if min(a) > 0 else max(a) if max(a) < 0 else 0
    a, b = ({m - shift: sign * c for m, c in part.items()} for part in (a, b))
    forcing = sign * equation.forcing.xreplace({work.k: work.k - shift})
    return Problem(
        work, equations, a, b, forcing, source, stated, dict(stated), bool(source and input is None)
    )
