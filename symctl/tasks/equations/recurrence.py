"""The task recurrence."""

from __future__ import annotations

from symctl.algebra import roots
from symctl.algebra.symbols import z
from symctl.engine.options import Given
from symctl.engine.steps import Answers
from symctl.engine.work import Work
from symctl.errors import SymctlError, UnsoundStep
from symctl.notation import forms as f
from symctl.tasks.choices import choose, count
from symctl.tasks.equations.by_roots import by_roots
from symctl.tasks.equations.by_transform import by_transform
from symctl.tasks.equations.initial_problem import Problem, read_problem
from symctl.tasks.transforms.behaviour import explain
from symctl.tasks.transforms.listing import show_samples
from symctl.tasks.transforms.term_writing import write_terms
from symctl.tasks.transforms.terms import value_of

_ALIASES = {"ztrans": "z", "z-transform": "z", "roots": "characteristic", "classical": "characteristic"}
_ALIASES |= {"iteration": "iterate", "recursion": "iterate"}
_WORKED = 3


def recurrence(
    work: Work, given: Given, *, ics: Given = None, input: Given = None, method: str = "z", terms: int = 10
) -> Answers:
    """Solve a linear difference equation.

    Args:
        given: the equation, such as "y[k+1] = 0.5y[k] + u[k]".
        ics: initial conditions at consecutive indices, such as "y[0] = 1, y[1] = 1"; by default, rest.
        input: impulse, step, ramp, or a formula such as "u[k] = 0.5^k"; by default the step.
        method: z, characteristic or iterate.
        terms: how many samples to give.

    Example:
        >>> symctl.recurrence("y[k+2] = 5y[k+1] - 6y[k]", ics="y[0] = 0, y[1] = 1").result
        -2**k + 3**k
    """
    method = choose("method", method, ("z", "characteristic", "iterate"), _ALIASES)
    number = count("terms", terms)
    problem = read_problem(work, given, ics, input)
    work.problem("recurrence.problem", *problem.described(), count=number if method == "iterate" else None)
    if method == "iterate":
        return {"result": _iterated(problem, number), "samples": [problem.sample(n) for n in range(number)]}
    if method == "z" or not problem.order:
        found, transform = by_transform(problem)
    else:
        with work.unprinted(), work.aside():
            used = set(work.used)
            found, transform = by_transform(problem)
            work.used = used
        by_roots(problem, found)
    check_by_recursion(problem)
    explain(work, roots.poles(transform, z, work.signs), z)
    return {"result": value_of(found, work.k), "samples": [problem.sample(n) for n in range(number)]}


def _first_unstated(problem: Problem) -> int:
    return max(0, max(problem.stated, default=-1) + 1)


def check_by_recursion(problem: Problem) -> None:
    if not problem.work.brief:
        first = _first_unstated(problem)
        problem.work.check("recurrence.check", *map(problem.worked, range(first, first + 2)))


def _iterated(problem: Problem, number: int) -> object:
    """The closed form, where there is one."""
    work, first = problem.work, _first_unstated(problem)
    work.step("recurrence.iterate", *map(problem.worked, range(first, first + _WORKED)))
    samples = [problem.sample(n) for n in range(number)]
    work.step("recurrence.table", *show_samples(work, problem.output, samples))
    steps = work.steps
    try:
        with work.unprinted():
            found, _ = by_transform(problem)
    except UnsoundStep:
        raise
    except SymctlError as error:
        work.steps = steps
        work.remark("recurrence.open", cause=error.cause)
        return None
    closed = write_terms(work.write, found, work.k)
    work.remark(
        "recurrence.closed",
        work.chain(problem.output, closed, conditions=[f.relate(work.write.k, "≥", 0)], boxed=True),
    )
    return value_of(found, work.k)
