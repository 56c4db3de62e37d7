"""Solving a difference equation by the z-transform."""

from __future__ import annotations

from collections.abc import Callable

from sympy import Expr, S

from symctl.algebra import building, rational
from symctl.algebra.symbols import z
from symctl.engine.steps import Chain
from symctl.notation import forms as f
from symctl.notation.forms import Form
from symctl.tasks.equations.initial_problem import Problem
from symctl.tasks.equations.recursion import sample
from symctl.tasks.transforms import entries
from symctl.tasks.transforms.entry_writing import write_parts
from symctl.tasks.transforms.inversion import invert_z
from symctl.tasks.transforms.splitting import split_terms
from symctl.tasks.transforms.terms import Term

_Z, _MOST_SHOWN = f.Name("z"), 4


def by_transform(problem: Problem) -> tuple[list[Term], Expr]:
    """The terms of the solution, and its transform."""
    work, write, equations = problem.work, problem.work.write, problem.equations
    output = equations.transform(equations.output)
    missing = [n for n in range(min(problem.a), max(problem.a)) if problem.stated and n not in problem.stated]
    if missing:
        later = missing[0] > max(problem.stated)
        between = (
            range(max(problem.stated) + 1, missing[-1] + 1)
            if later
            else range(min(problem.stated) - 1, missing[0] - 1, -1)
        )
        work.step("recurrence.move", *map(problem.worked, between[-_MOST_SHOWN:]), forwards=later)
    rules, left, early = _shifted(problem, problem.a, equations.output, problem.sample)
    right, driving = [], S.Zero
    if problem.source is not None:
        source = equations.transform(problem.source.name)
        form, value = _transformed(problem, problem.source.value)
        rules.append(work.chain(source, form))
        own, written, before = _shifted(problem, problem.b, problem.source.name, problem.input_at)
        rules, right = rules + own, [written]
        driving = _in_powers(problem.b) * value + before
    if problem.forcing != 0:
        form, value = _transformed(problem, problem.forcing)
        rules.append(work.chain(f.Transform("Z", write(problem.forcing)), form))
        right, driving = [*right, form], driving + value
    then = work.phrase("recurrence.becomes")
    work.step("recurrence.transform", *rules, then, work.chain(left, f.add(*right)))
    moved = rational.tidy(building.subtract(driving, early))
    value = rational.collected(building.quotient(moved, _in_powers(problem.a)), z)
    starts = _laurent(problem, -early)
    given = [write.factored(driving, z)] if driving != 0 else []
    collected = work.chain(
        write.powers(_characteristic(problem), z, max(problem.a)) * output,
        f.add(*given, *[starts] * (early != 0)),
    )
    work.step(
        "recurrence.solve",
        collected,
        work.chain(output, _uncancelled(problem, moved, value), write.factored(value, z), lead="⇒"),
        transform=output,
    )
    return invert_z(work, output, value, problem.output), value


def _uncancelled(problem: Problem, moved: Expr, value: Expr) -> Form | None:
    """The solved transform while it still has the factor that cancels a characteristic root."""
    top, bottom = rational.fraction(moved, z)
    bottom = rational.multiply(bottom, _characteristic(problem))
    if value == 0 or _nonzero_roots(bottom) == _nonzero_roots(rational.fraction(value, z)[1]):
        return None
    shift = [S.Zero] * abs(min(problem.a))
    top, bottom = (top + shift, bottom) if min(problem.a) < 0 else (top, bottom + shift)
    while top[-1] == bottom[-1] == 0:
        top, bottom = top[:-1], bottom[:-1]
    return problem.work.write.uncancelled(rational.polynomial(top, z), rational.polynomial(bottom, z), z)


def _in_powers(coefficients: dict[int, Expr]) -> Expr:
    return building.add(*(building.multiply(c, building.power(z, m)) for m, c in coefficients.items()))


def _characteristic(problem: Problem) -> list[Expr]:
    return [problem.a.get(m, S.Zero) for m in range(max(problem.a), min(problem.a) - 1, -1)]


def _nonzero_roots(coefficients: list[Expr]) -> int:
    return len(rational.trimmed(coefficients[::-1])) - 1


def _transformed(problem: Problem, signal: Expr) -> tuple[Form, Expr]:
    parts = entries.parts_of(split_terms(signal, problem.work.k, problem.work.signs), z)
    return write_parts(problem.work.write, parts, z), sum((part.value(z) for part in parts), S.Zero)


def _laurent(problem: Problem, value: Expr) -> Form:
    top, bottom = rational.fraction(value, z, monic=True)
    return problem.work.write.powers(top, z, len(top) - len(bottom))


def _shifted(
    problem: Problem, coefficients: dict[int, Expr], name: str, at: Callable[[int], Expr]
) -> tuple[list[Chain], Form, Expr]:
    """The shift theorem for each use of a signal, their weighted sum, and what its first samples add."""
    work, write, transform = problem.work, problem.work.write, problem.equations.transform(name)
    rules, terms, total = [], [], S.Zero
    for m, coefficient in coefficients.items():
        whole, sign = f.power(_Z, m) * transform, -1 if m > 0 else 1
        indices = list(range(m) if m > 0 else range(-1, m - 1, -1))
        named = [f.multiply(write.sequence(name, n), f.power(_Z, m - n)) for n in indices]
        early = _in_powers({m - n: sign * at(n) for n in indices})
        filled = whole if early == 0 else whole + _laurent(problem, early)
        if m:
            general = f.add(whole, *(-x if m > 0 else x for x in named)) if abs(m) <= _MOST_SHOWN else None
            rules.append(work.chain(f.Transform("Z", sample(work, name, m)), general, filled))
        terms.append((coefficient, f.Group(filled, "[") if early != 0 and len(coefficients) > 1 else filled))
        total = building.add(total, building.multiply(coefficient, early))
    return rules, write.combination(terms), rational.tidy(total)
