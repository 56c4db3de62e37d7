"""Finding the coefficients of a partial-fraction expansion, as it is done by hand."""

from __future__ import annotations

import math
from dataclasses import dataclass

from sympy import Expr, I, Mul, S, Symbol

from symctl.algebra import rational
from symctl.algebra.fractions import Term, differentiated
from symctl.algebra.roots import Factor, product
from symctl.engine.steps import Chain
from symctl.engine.work import Work
from symctl.notation import forms as f
from symctl.notation.forms import Form


@dataclass(frozen=True)
class Problem:
    """numerator/∏poles, whose `terms` have the `unknowns` above their lines."""

    x: Expr
    numerator: list[Expr]
    poles: tuple[Factor, ...]
    terms: tuple[Term, ...]
    unknowns: dict[Term, list[f.Name]]

    def others(self, pole: Factor) -> list[Factor]:
        return [other for other in self.poles if other != pole]

    def above(self, term: Term) -> Form:
        """A, or Bx + C."""
        *slope, constant = self.unknowns[term]
        return slope[0] * f.Name(self.x.name) + constant if slope else constant


def find_coefficients(work: Work, problem: Problem) -> None:
    real = [pole for pole in problem.poles if not pole.is_pair]
    simple = [term for term in problem.terms if term.factor in real and term.factor.power == 1]
    if simple:
        chains = [_by_covering(work, problem, term) for term in simple]
        work.step(
            "partfrac.simple", work.row(chains), count=len(simple), all=len(simple) == len(problem.terms)
        )
    for pole in real:
        if pole.power > 1:
            chains = [_by_covering(work, problem, term) for term in problem.terms if term.factor == pole]
            work.step("partfrac.repeated", *chains, pole=_place(work, problem, pole), order=pole.power)
    pairs = [pole for pole in problem.poles if pole.is_pair]
    if len(pairs) == 1 and pairs[0].power == 1 and len(problem.terms) <= 3:
        _by_comparing(work, problem, next(term for term in problem.terms if term.factor.is_pair))
    else:
        for pole in pairs:
            _at_complex_root(work, problem, pole)


def _place(work: Work, problem: Problem, pole: Factor) -> Chain:
    return work.given(problem.x, work.write.compact(pole.root))


def _covered(work: Work, problem: Problem, pole: Factor, numerator: list[Expr]) -> Form:
    write, x = work.write, problem.x
    return f.divide(write.polynomial(numerator, x), write.factors(problem.others(pole), x))


def _numbers_put_in(work: Work, problem: Problem, pole: Factor, numerator: list[Expr]) -> Form | None:
    """The numerator's value over those of the other factors."""
    others = [
        (rational.evaluate(other.coefficients, pole.root), other.power) for other in problem.others(pole)
    ]
    if all(value == 1 for value, _ in others):
        return None
    written = [f.power(work.write.compact(value), power) for value, power in others if value != 1]
    below = written[0] if len(written) == 1 else f.Product(tuple(written))
    return f.Quotient(work.write.compact(rational.evaluate(numerator, pole.root)), below)


def _by_covering(work: Work, problem: Problem, term: Term) -> Chain:
    write, x, pole = work.write, problem.x, term.factor
    covered, root = _covered(work, problem, pole, problem.numerator), write.compact(pole.root)
    (unknown,), result = problem.unknowns[term], write.compact(term.numerator[0])
    order = pole.power - term.power
    if not order:
        return work.chain(
            unknown,
            f.Bar(covered, x.name, root),
            _numbers_put_in(work, problem, pole, problem.numerator),
            result,
        )
    slope = differentiated(problem.numerator, problem.others(pole), x, order)
    scale = f.ONE if order == 1 else 1 / f.call("factorial", order)
    formula = scale * f.Bar(f.Derivative(f.Group(covered, "["), x.name, order), x.name, root)
    factor = f.divide(1, math.factorial(order))
    found = factor * f.Bar(write.factored(slope, x), x.name, root) if slope.has(x) else None
    return work.chain(unknown, formula, found, result)


def _by_comparing(work: Work, problem: Problem, pair: Term) -> None:
    """Clear the denominators; the highest power gives one unknown, and the lowest that holds it the other."""
    write, x = work.write, problem.x
    written, cleared = [], S.Zero
    for term in problem.terms:
        rest = [(pole, pole.power - term.power * (pole == term.factor)) for pole in problem.poles]
        written.append(f.multiply(problem.above(term), *(write.factor(pole, x, n) for pole, n in rest)))
        unknowns = rational.polynomial([Symbol(name.name) for name in problem.unknowns[term]], x)
        cleared += unknowns * Mul(*(pole.polynomial(x) ** n for pole, n in rest))
    right = rational.coefficients(cleared, x)
    left = [S.Zero] * (len(right) - len(problem.numerator)) + problem.numerator
    slope, constant = problem.unknowns[pair]
    lowest = max(n for n, c in enumerate(right) if c.has(Symbol(constant.name)))
    lines = []
    for n, unknown, value in zip((0, lowest), (slope, constant), pair.numerator, strict=True):
        equation = work.chain(write(right[n]), write.compact(left[n]))
        solved = work.chain(unknown, write.compact(value), lead="⇒")
        lines.append(work.row([equation] if equation.members == solved.members else [equation, solved]))
    identity = work.chain(write.polynomial(problem.numerator, x), f.add(*written))
    powers = [
        f.Power(write(x), f.lift(n)) if n != 1 else write(x)
        for n in (len(right) - 1, len(right) - 1 - lowest)
    ]
    work.step(
        "partfrac.compare",
        identity,
        work.phrase("partfrac.powers", powers=powers),
        *lines,
        unknowns=[slope, constant],
    )


def _at_complex_root(work: Work, problem: Problem, pole: Factor) -> None:
    """Cover up the quadratic at one of its roots. A repeated one is peeled off power by power."""
    write, x, numerator = work.write, problem.x, problem.numerator
    rest = rational.coefficients(product(problem.others(pole), x), x)
    root = write.compact(pole.root)
    for term in (term for term in problem.terms if term.factor == pole):
        slope, constant = problem.unknowns[term]
        covered = _covered(work, problem, pole, numerator)
        found = [
            work.chain(name, write.compact(c))
            for name, c in zip((slope, constant), term.numerator, strict=True)
        ]
        if term.power == 1 and len(rest) == 1:
            work.step("partfrac.remainder", work.chain(problem.above(term), covered), work.row(found))
            return
        real, imaginary = (
            rational.total([term.numerator[0] * pole.real, term.numerator[1]]),
            term.numerator[0] * pole.imaginary,
        )
        value = write(real + I * rational.tidy(imaginary))
        covering = work.chain(slope * root + constant, f.Bar(covered, x.name, root), value)
        parts = work.phrase("partfrac.parts")
        work.step(
            "partfrac.pair",
            covering,
            parts,
            work.row(found),
            factor=write.factor(pole, x, term.power),
            root=root,
        )
        if term.power > 1:
            numerator = _peeled(work, problem, term, numerator, rest)


def _peeled(work: Work, problem: Problem, term: Term, numerator: list[Expr], rest: list[Expr]) -> list[Expr]:
    write, x, pole = work.write, problem.x, term.factor
    taken = rational.polynomial(rational.multiply(term.numerator, rest), x)
    left = rational.divide(
        rational.coefficients(rational.polynomial(numerator, x) - taken, x), pole.coefficients
    )[0] or [S.Zero]

    def fraction(top: list[Expr], power: int) -> Form:
        below = write.factors(problem.others(pole), x) * write.factor(pole, x, power)
        return f.divide(write.polynomial(top, x), below)

    found = f.Quotient(write.polynomial(term.numerator, x), write.factor(pole, x, term.power))
    work.step(
        "partfrac.subtract",
        work.chain(fraction(numerator, term.power) - found, fraction(left, term.power - 1)),
    )
    return left
