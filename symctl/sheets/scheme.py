"""The marking scheme: a question's marks, spread over its steps so that they add up."""

from collections.abc import Sequence
from fractions import Fraction
from math import log2

from symctl.engine.steps import Step


def spread(marks: Fraction | None, steps: Sequence[Step]) -> list[Fraction]:
    """The marks of each step. Working earns them, by how much it claims; checks and remarks earn none."""
    found = [Fraction()] * len(steps)
    earning = [at for at, step in enumerate(steps) if step.role == "work"] or list(range(len(steps)))[-1:]
    weights = [log2(2 + _claims(steps[at])) for at in earning]
    for at, share in zip(earning, shares(marks or Fraction(), weights), strict=True):
        found[at] = share
    return found


def _claims(step: Step) -> int:
    return step.claims + sum(map(_claims, step.substeps))


def shares(total: Fraction, weights: Sequence[float]) -> list[Fraction]:
    """Whole marks if each can have one, else halves. The last, which reaches the answer, is served first."""
    if not weights:
        return []
    unit = Fraction(1) if total >= len(weights) else Fraction(1, 2)
    count, rest = divmod(total, unit)
    units = [0] * len(weights)
    last = len(weights) - 1
    for _ in range(count):
        # Sainte-Laguë's rule, once each has its first unit.
        at = max(
            range(len(weights)),
            key=lambda n: (not units[n], n == last and not units[n], weights[n] / (units[n] + 0.5), n),
        )
        units[at] += 1
    return [n * unit + rest * (at == last) for at, n in enumerate(units)]
