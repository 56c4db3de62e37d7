"""Solving a difference equation by the roots of its characteristic equation."""

from __future__ import annotations

from dataclasses import replace

from sympy import Expr, S

from symctl.algebra import rational, roots
from symctl.algebra.roots import Factor
from symctl.algebra.symbols import z
from symctl.engine.work import Work
from symctl.notation import forms as f
from symctl.notation import trees
from symctl.notation.forms import Form
from symctl.tasks.equations.initial_problem import Problem
from symctl.tasks.transforms.term_writing import write_terms
from symctl.tasks.transforms.terms import Term, value_of


def by_roots(problem: Problem, terms: list[Term]) -> None:
    """Show the classical route to the solution that has these terms."""
    work, write, a = problem.work, problem.work.write, problem.a
    coefficients = [a.get(m, S.Zero) for m in range(max(a), min(a) - 1, -1)]
    factors = roots.zeros(rational.polynomial(coefficients, z), z, work.signs)
    product = write.zero_pole(coefficients[0], factors, (), z)
    work.step(
        "recurrence.characteristic",
        work.given(work.chain(write.polynomial(coefficients, z), product).members[0], product, f.ZERO),
        work.phrase(
            "recurrence.roots",
            roots=[write.root(x) for x in factors],
            repeated=any(x.power > 1 for x in factors),
            pair=any(x.is_pair for x in factors),
        ),
    )
    shapes = [shape for factor in factors for shape in _shapes(work, factor)]
    weights = {term.shape: term.coefficient for term in terms}
    particular = [term for term in terms if term.shape not in shapes]
    if particular:
        _particular(problem, particular)
    names = work.letters(len(shapes))
    values = [weights.get(shape, S.Zero) for shape in shapes]
    for name, value in zip(names, values, strict=True):
        work.let(name, write.compact(value))
    free = [name * write_terms(write, [shape], work.k) for name, shape in zip(names, shapes, strict=True)]
    general = f.add(*free, *[write_terms(write, particular, work.k)] * bool(particular))
    work.step("recurrence.general", work.chain(problem.output, general), particular=bool(particular))
    # Before 0 the input is off, and the particular solution does not hold.
    first = min(problem.stated, default=0)
    first = max(first, 0) if problem.b or problem.forcing != 0 else first

    def at(value: Expr, k: int) -> Expr:
        return rational.tidy(value.xreplace({work.k: S(k)}))

    conditions = []
    for k in range(first, first + len(shapes)):
        parts = [(at(shape.value(work.k), k), name) for name, shape in zip(names, shapes, strict=True)]
        left = write.combination([*parts, (at(value_of(particular, work.k), k), f.ONE)])
        conditions.append(work.chain(problem.output.at(k), left, write.compact(problem.sample(k))))
    solved = work.row(work.chain(name, write.compact(x)) for name, x in zip(names, values, strict=True))
    work.step("recurrence.constants", *conditions, work.phrase("recurrence.solving"), solved)
    answer = work.chain(
        problem.output, write_terms(write, terms, work.k), conditions=[f.relate(write.k, "≥", 0)], boxed=True
    )
    work.step("recurrence.answer", answer)


def _shapes(work: Work, factor: Factor) -> list[Term]:
    rate, angle = (
        roots.polar(factor.real, factor.imaginary, work.signs) if factor.is_pair else (factor.root, S.Zero)
    )
    shapes = [Term(S.One, rate, power, angle) for power in range(factor.power)]
    return shapes + [replace(shape, sine=True) for shape in shapes if factor.is_pair]


def _particular(problem: Problem, terms: list[Term]) -> None:
    """A sequence of the input's own kind, shown to meet the equation."""
    work, write = problem.work, problem.work.write
    trial = write.sequence(work.fresh("p", "q", "w"))
    definition = work.define(trial, write_terms(write, terms, work.k), causal=False)

    def renamed(node: Form) -> Form | None:
        return (
            replace(node, name=trial.name)
            if isinstance(node, f.Signal) and node.name == problem.output.name
            else None
        )

    equation = trees.rewrite(problem.equations.equations[0].form, renamed)
    start = max(0, *(-use.order for use in problem.equations.equations[0].terms))
    met = work.chain(equation, conditions=[f.relate(write.k, "≥", start)])
    work.step("recurrence.particular", definition, work.phrase("recurrence.meets"), met)
