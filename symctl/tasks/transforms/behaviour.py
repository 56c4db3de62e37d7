"""What a transform says at a glance about how its signal starts and ends."""

from __future__ import annotations

from collections.abc import Sequence

from sympy import Expr

from symctl.algebra import rational, stability
from symctl.algebra.roots import Factor
from symctl.algebra.symbols import z
from symctl.engine.work import Work
from symctl.notation import forms as f
from symctl.tasks.transforms.terms import Term


def explain(work: Work, poles: Sequence[Factor], x: Expr) -> None:
    """Say how the signal behaves in the long run, unless that hangs on a symbol."""
    verdict = stability.verdict(poles, x, work.signs)
    if verdict is None or not poles or (x == z and all(pole.root == 0 for pole in poles)):
        return
    boundary = [pole for pole in poles if stability.side(pole, x, work.signs) == stability.ON]
    outside = [pole for pole in poles if stability.side(pole, x, work.signs) == stability.OUTSIDE]
    count = sum(len(pole.roots) for pole in poles)
    kind: str = verdict
    if verdict == "marginal" and all(pole.root == int(x == z) for pole in boundary):
        kind = "constant" if count == 1 else "settles"
    elif verdict == "unstable" and not outside:
        kind = "repeated"
    which = "some" if 0 < len(outside) < len(poles) else {1: "one", 2: "both"}.get(count, "all")
    work.remark(f"behaviour.{x.name}.{kind}", poles=work.phrase(f"behaviour.poles.{which}"))


def check_start(work: Work, signal: f.Signal, transform: f.Signal, terms: list[Term]) -> None:
    if terms and not any(term.impulse or term.delay != 0 for term in terms) and not work.brief:
        start = work.write.compact(rational.total([x.coefficient for x in terms if not (x.power or x.sine)]))
        limit = f.Limit(f.Name("s") * transform, "s", f.INFINITY)
        work.check("laplace.check", work.chain(limit, start, signal.at(0)))
