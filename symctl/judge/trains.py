"""Endless trains of impulses. They have no values to compare, so their partial sums are compared.

That only confirms: sums that are counted differently may differ at every cut, and still be equal.
"""

from collections.abc import Callable
from itertools import pairwise

from symctl.judge import local
from symctl.judge.arithmetic import Value
from symctl.judge.calculus import CUT, ENDLESS
from symctl.judge.point import Point
from symctl.judge.transforms import IMPULSES
from symctl.judge.verdicts import YES, Undecidable, Verdict
from symctl.notation import forms as f
from symctl.notation import trees
from symctl.notation.forms import Form

_TERMS, _MOST_TERMS = 3, 12


def agree_term_by_term(left: Form, right: Form, equal: Callable[[Form, Form], Verdict]) -> bool:
    """At two cuts, of which the later lies beyond every shift. The terms between must count."""
    signals = (x for side in (left, right) for x in trees.walk(side) if isinstance(x, f.Signal))
    shifts = (float(x.digits) for signal in signals for x in trees.walk(signal) if isinstance(x, f.Number))
    if (last := _TERMS + max(shifts, default=0)) > _MOST_TERMS:
        return False
    early, late = ([f.Bar(side, CUT, f.lift(n)) for side in (left, right)] for n in (1, int(last)))
    differences = (equal(*pair).answer == "no" for pair in zip(early, late, strict=True))
    return bool(equal(*early) and equal(*late) and any(differences))


def is_fourier_series(train: Form, series: Form, point: Point) -> Verdict:
    """Whether the impulses are periodic, and the series has their coefficients."""
    arithmetic, mp = point.arithmetic, point.mp

    def pulses(t: Value) -> Value:
        return point.evaluate(train, {CUT: _TERMS, "t": t, IMPULSES: 1})

    edges, t = point.edges(pulses), point.draw("t")
    if len(edges) == 2 * _TERMS + 1 and not pulses(t):
        period = edges[1] - edges[0]
        weights, doublets = zip(
            *(local.coefficients(arithmetic, pulses, x, [-1, -2]) for x in edges), strict=True
        )
        turns = (2 * m * (t - edges[0]) / period for m in range(-_TERMS, _TERMS + 1))
        expected = weights[0] / period * arithmetic.sum([mp.expjpi(x) for x in turns])
        pairs = [(b - a, period) for a, b in pairwise(edges)] + [(x, weights[0]) for x in weights]
        pairs.append((point.evaluate(series, {CUT: _TERMS, "t": t}), expected))
        if not any(doublets) and all(arithmetic.is_close(*pair) for pair in pairs):
            return YES
    raise Undecidable(ENDLESS)
