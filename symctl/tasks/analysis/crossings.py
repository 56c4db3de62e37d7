"""The stable range of a gain from where roots cross the boundary, where a table would fill pages."""

from __future__ import annotations

from itertools import pairwise

from sympy import Expr, S, Set

from symctl.algebra import rational, roots, stability
from symctl.algebra.numbers import from_mp, to_mp
from symctl.algebra.symbols import z
from symctl.engine.work import Work
from symctl.notation import forms as f
from symctl.tasks.analysis import ranges
from symctl.tasks.analysis.characteristic import Characteristic
from symctl.tasks.analysis.loops import Loop
from symctl.tasks.frequency.boundary import Boundary
from symctl.tasks.inputs import function_of

_HIGHEST_TABLED = {"s": 4, "z": 3}  # beyond, the entries of the table outgrow the page


def by_crossings(work: Work, problem: Characteristic, gain: Expr) -> Set | None:
    """None unless the polynomial is of high degree and linear in the gain."""
    x, write = problem.variable, work.write
    whole = rational.polynomial(problem.coefficients, x)
    if len(problem.coefficients) - 1 <= _HIGHEST_TABLED[x.name] or not whole.is_polynomial(gain):
        return None
    parts = rational.coefficients(whole, gain)
    if len(parts) != 2:
        return None
    function = function_of(work, work.fresh("L", "L_1"), parts[0] / parts[1], x)
    boundary = Boundary(Loop(work, function))
    if boundary.is_real:
        return None
    opened = work.define(function.signal, function.form)
    below = f.Group(write.polynomial(parts[1], x))
    work.confirm(f.relate(problem.name, "=", f.Group(1 + write(gain) * function.signal) * below))
    work.step("stability.as_loop", opened, equation=work.given(1 + write(gain) * function.signal, f.ZERO))
    found = [c for c in boundary.real_crossings if c.value != 0]
    rows = [[boundary.place(c.angle), write.compact(c.value), write.compact(-1 / c.value)] for c in found]
    header = [write(x), f.Name(function.name), write(gain)]
    starts_on_it = stability.count(stability.located(parts[1], x), x, stability.ON) > 0
    work.step(
        "rlocus.crossings",
        boundary.imaginary_part(),
        work.phrase("stability.crossing_gains", any=bool(rows), zero=starts_on_it, gain=gain),
        work.table(rows, claims=map(boundary.claim, found), header=header, align="ccc") if rows else None,
        discrete=x == z,
    )
    edges = {rational.tidy(-1 / c.value) for c in found} | ({S.Zero} if starts_on_it else set())
    stable = _tried(work, problem, gain, [S.NegativeInfinity, *sorted(edges, key=to_mp), S.Infinity])
    ranges.conclude(work, stable, gain)
    return ranges.as_set(stable)


def _tried(work: Work, problem: Characteristic, gain: Expr, edges: list[Expr]) -> list[tuple[Expr, Expr]]:
    x, write = problem.variable, work.write.rounded
    rows, claims, stable = [], [], []
    for low, high in pairwise(edges):
        value = ranges.sample_between(low, high)
        found = stability.located(rational.polynomial(problem.coefficients, x).subs(gain, value), x)
        worst = max(to_mp(roots.modulus(p.root) if x == z else p.real) for p in found)
        is_stable = stability.verdict(found, x) == "stable"
        stable += [(low, high)] * is_stable
        claims.append(f.relate(f.Bar(problem.name, gain.name, write(value)), "=", write.factors(found, x)))
        verdict = work.phrase("stability.tried", stable=is_stable)
        rows.append(
            [ranges.written(work, low, high, gain), work.write(value), write(from_mp(worst)), verdict]
        )
    header = [work.phrase(f"stability.{key}", discrete=x == z) for key in ("stretch", "trial", "worst")]
    work.step("stability.trials", work.table(rows, claims=claims, header=[*header, None], align="cccl"))
    return stable
