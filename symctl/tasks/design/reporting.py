"""The end of a design: the controller in its usual forms, and its test on the plant."""

from __future__ import annotations

import math
from dataclasses import replace

from sympy import Expr

from symctl.algebra import rational, roots
from symctl.algebra.numbers import from_mp, mp, to_mp
from symctl.algebra.symbols import z
from symctl.engine.steps import Table
from symctl.engine.work import Work
from symctl.notation import forms as f
from symctl.notation.forms import Form
from symctl.tasks.design.decisions import characteristic_of, written
from symctl.tasks.design.models import ZeroPole, exact
from symctl.tasks.design.specifications import SIGNS, Specifications
from symctl.tasks.design.structures import Structure
from symctl.tasks.design.testing import Outcome
from symctl.tasks.equations.recursion import Recursion

_LATEST_JUDGED = 4_000  # sample of a peak


def show_gains(work: Work, name: f.Signal, controller: ZeroPole, structure: Structure) -> dict[str, Expr]:
    """K_P, K_I and K_D, of which a lead has none."""
    if structure.kind in ("p", "lead"):
        return {}
    x, period = f.Name(controller.plane.variable.name), controller.plane.period
    if period:
        # Over z(z − 1), the three terms are K_P·z(z − 1), K_I·Tz² and K_D·(z − 1)²/T.
        lacking = [x for x in (0, 1) if x not in controller.poles]
        top = replace(controller, zeros=(*controller.zeros, *lacking)).numerator
        values = [-top[1] - 2 * top[2], sum(top) / period, top[2] * period]
        terms = [f.ONE, work.T * x / (x - 1), (x - 1) / (work.T * x)]
    else:
        top = [0] * (not structure.differentiates) + controller.numerator + [0] * (not structure.integrates)
        values, terms = [top[1], top[2], top[0]], [f.ONE, 1 / x, x]
    kept = [
        (f.Name(f"K_{letter}"), exact(value), term)
        for letter, value, term in zip("PID", values, terms, strict=True)
        if letter.lower() in structure.kind
    ]
    gains = [work.define(letter, work.write(value)) for letter, value, _ in kept]
    work.step(
        "design.gains", work.chain(name, f.add(*(letter * term for letter, _, term in kept))), work.row(gains)
    )
    return {f"K{letter.name[-1].lower()}": value for letter, value, _ in kept}


def show_recursion(work: Work, value: Expr) -> None:
    recursion = Recursion.of(value, "e", "u")
    with work.aside():
        source = f.Signal("E", f.Name("z"))
        work.let(source, f.Name("z") / (f.Name("z") - f.Name("c_0")))
        work.let(f.Signal("U", f.Name("z")), work.write.fraction(value, z) * source)
        work.step("design.recursion", work.chain(recursion.solved(work)))


def show_test(
    work: Work,
    name: f.Signal,
    plant: f.Signal,
    loop: ZeroPole,
    outcome: Outcome,
    specifications: Specifications,
    rule: str,
    held: bool,
) -> list[Expr]:
    """The closed loop's poles, which it returns, and what was asked against what is achieved."""
    write, x = work.write, loop.plane.variable
    characteristic = characteristic_of(loop)
    found = roots.zeros(characteristic, x)
    lead = rational.coefficients(characteristic, x)[0]
    closed, forward = f.Signal("G_cl", f.Name(x.name)), name * plant
    above = written(work, ZeroPole(loop.plane, loop.gain / to_mp(lead), loop.zeros))
    chain = work.define(closed, forward / (1 + forward), f.divide(above, write.factors(found, x)))
    work.let(closed, chain.members[-1])
    if outcome.is_stable:
        _confirm_peak(work, closed, outcome, loop)
    misses = outcome.misses(specifications)
    table = _table(work, outcome, specifications, misses) if outcome.is_stable else None
    work.step(
        rule,
        chain,
        work.phrase(
            "design.poles", poles=[write.root(p) for p in found], stable=outcome.is_stable, held=held
        ),
        table,
    )
    return roots.listed(found)


def closed_poles(work: Work, loop: ZeroPole) -> list[Form]:
    write, x = work.write, loop.plane.variable
    found = roots.factorize(characteristic_of(loop), x)
    below = written(work, ZeroPole(loop.plane, 1, loop.poles))
    work.confirm(
        f.relate(
            f.Group(1 + written(work, loop)) * below, "=", write.zero_pole(found.gain, found.zeros, (), x)
        )
    )
    return [write.root(pole) for pole in found.zeros]


def _confirm_peak(work: Work, closed: f.Signal, outcome: Outcome, loop: ZeroPole) -> None:
    """The judge finds the highest sample of the simulation again, from the closed loop alone."""
    (time, height), x, period = outcome.peak, closed.argument, loop.plane.period
    at = round(time / float(period)) if period else time
    if at <= _LATEST_JUDGED:
        response = f.Transform(
            "Z" if period else "L", closed * (x / (x - 1) if period else 1 / x), inverse=True
        )
        sample = f.Bar(response, work.scope.index if period else "t", f.Number(f"{at:.15g}"))
        work.confirm(
            f.relate(
                f.call("abs", sample - f.Group(measured(work, height, 12))),
                "<",
                f.Number(f"{1e-5 * (1 + abs(height)):.3g}"),
            )
        )


def measured(work: Work, value: float, digits: int = 10) -> Form:
    """A figure from a simulation in floats."""
    if math.isinf(value):
        return f.INFINITY
    form = (
        f.Number(f"{abs(value):.{digits}g}")
        if digits > 10
        else work.write(from_mp(mp.mpf(f"{abs(value):.{digits}g}")))
    )
    return -form if value < 0 else form


def _table(work: Work, outcome: Outcome, specifications: Specifications, misses: dict[str, float]) -> Table:
    rows, claims = [], []
    for name, asked in specifications.asked.items():
        value, bound = measured(work, outcome.achieved[name], 7), work.write(exact(asked))
        verdict = work.phrase("design.verdict", met=name not in misses)
        rows.append(
            [
                work.phrase(f"design.{name}"),
                work.phrase("design.asked", sign=SIGNS[name] if asked else "=", bound=bound),
                value,
                verdict,
            ]
        )
        if name in ("overshoot", "settling") and value != f.INFINITY:
            claims.append(f.relate(value, "≥" if name in misses else "≤", bound))
    extras = [name for name in ("overshoot", "settling") if name not in specifications]
    rows += [
        [work.phrase(f"design.{name}"), None, measured(work, outcome.achieved[name], 7), None]
        for name in extras
    ]
    return work.table(
        rows,
        claims=claims,
        header=[None, work.phrase("design.wanted"), work.phrase("design.achieved"), None],
        stubs=1,
        align="lccl",
    )
