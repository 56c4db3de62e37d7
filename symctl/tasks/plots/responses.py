"""Responses in time, exact at the instants that they give."""

import math
from collections.abc import Sequence
from decimal import Context, Decimal, localcontext
from operator import mul

from symctl.engine.figures import Point
from symctl.errors import SymctlError
from symctl.tasks.plots.models import Model
from symctl.tasks.plots.polynomials import padded

Matrix = list[list[float]]

_BEYOND = 1e100  # a response that grows past this is cut short
_MOST_SAMPLES = 20_000


def horizon(model: Model) -> float:
    """How long a step response takes to show its character."""
    poles = [p for p in model.in_s(model.poles) if p and (not model.period or _uncancelled(model, p))]
    if growing := [p for p in poles if p.real > 0]:
        fastest = max(growing, key=lambda p: p.real)
        time = min(3 / fastest.real, 12 * math.tau / abs(fastest))
    else:
        spans = [
            min((4.3 + 1.5 * _crowd(p, poles)) / -p.real, 25 * math.tau / abs(p))
            if p.real
            else 4 * math.tau / abs(p)
            for p in poles
            if _uncancelled(model, p)
        ]
        time = max(spans, default=0 if model.period else 2 * model.delay or 5)
    if model.period:
        samples = max(time / model.period + model.poles.count(0), model.poles.count(0) + 4, 8)
        return model.period * math.ceil(min(samples, _MOST_SAMPLES))
    return time + model.delay


def _crowd(pole: complex, poles: Sequence[complex]) -> int:
    """How many poles are about as slow as this one, a conjugate pair counting once."""
    return sum(other.real > 1.5 * pole.real and other.imag >= 0 for other in poles)


def _uncancelled(model: Model, pole: complex) -> bool:
    def count(roots: list[complex]) -> int:
        return sum(abs(root - pole) <= 1e-3 * abs(pole.real) + 1e-9 * abs(pole) for root in model.in_s(roots))

    return count(model.poles) > count(model.zeros)


def step_response(model: Model, until: float | None = None) -> list[Point]:
    """(t, y) from rest: at the samples for a model in z, and on a fine grid for one in s."""
    until = float(until or horizon(model))
    if model.period:
        count = min(int(until / model.period + 1e-9), _MOST_SAMPLES) + 1
        return [(k * model.period, y) for k, y in enumerate(sampled_response(model, [1.0] * count))]
    if until <= model.delay:
        return [(0.0, 0.0), (until, 0.0)]
    return held_response(model, [1.0], until - model.delay)


def sampled_response(model: Model, inputs: Sequence[float]) -> list[float]:
    """The output of a model in z. Its recursion runs in 60 digits, which crowded poles need."""
    _require_proper(model)
    with localcontext(Context(prec=60)):
        forward, (_, *back) = (
            [Decimal(c.numerator) / c.denominator for c in padded(part, len(model.den))]
            for part in (model.num, model.den)
        )
        past_inputs: list[Decimal] = []
        past_outputs: list[Decimal] = []
        outputs = []
        for value in inputs:
            past_inputs = [Decimal(float(value)), *past_inputs[: len(back)]]
            output = Decimal(sum(map(mul, forward, past_inputs)) - sum(map(mul, back, past_outputs)))
            past_outputs = [output, *past_outputs[: len(back)]]
            if abs(float(output)) > _BEYOND:
                break
            outputs.append(float(output))
    return outputs


def held_response(model: Model, inputs: Sequence[float], period: float) -> list[Point]:
    """(t, y) of a model in s whose inputs are each held for one period: between the samples too."""
    _require_proper(model)
    period = float(period)
    duration = period * len(inputs)
    ringing = max((p.imag for p in model.poles if -p.real < p.imag / 2), default=0)
    parts = math.ceil(min(max(300, 4 * ringing * duration), 1500) / max(len(inputs), 1))
    change, output = _discretized(model, period / parts)
    state = [0.0] * len(output)
    points = [(0.0, 0.0), (model.delay, 0.0)]
    for k, value in enumerate(inputs):
        state[-1] = float(value)
        for part in range(parts + 1):
            if part:
                state = [x + sum(map(mul, row, state)) for x, row in zip(state, change, strict=True)]
            if not abs(y := sum(map(mul, output, state))) < _BEYOND:
                return points
            points.append((model.delay + (k + part / parts) * period, y))
    return points


def _require_proper(model: Model) -> None:
    if len(model.num) > len(model.den):
        raise SymctlError("cannot draw the response of an improper transfer function")


def _discretized(model: Model, step: float) -> tuple[Matrix, list[float]]:
    """Φ − I and the output row, for the phase variables followed by the held input."""
    order = len(model.den) - 1
    num = padded(model.num, order + 1)
    # Each state is scaled by one pole's size, which balances the companion matrix of a stiff model.
    rates = sorted(max(abs(pole), 0.01 / step) for pole in model.poles)
    scales = [math.prod(rates[i:]) for i in range(order)]
    matrix = [[0.0] * (order + 1) for _ in range(order + 1)]
    for i in range(order):
        matrix[i][i + 1] = rates[i] * step
        matrix[order - 1][i] -= float(model.den[order - i]) / scales[i] * rates[-1] * step
    output = [float(num[order - i] - num[0] * model.den[order - i]) / scales[i] for i in range(order)]
    return _expm1(matrix), [*output, float(num[0])]


def _expm1(matrix: Matrix) -> Matrix:
    """e^A − I by scaling and squaring. Leaving out I keeps the slow modes from being rounded away."""
    norm = max(sum(map(abs, row)) for row in matrix)
    halvings = max(0, math.frexp(norm)[1] + 4)
    small = [[math.ldexp(x, -halvings) for x in row] for row in matrix]
    total = small
    for n in range(9, 1, -1):
        total = _combined(1, small, 1 / n, total)
    for _ in range(halvings):
        total = _combined(2, total, 1, total)
    return total


def _combined(a: float, left: Matrix, b: float, right: Matrix) -> Matrix:
    """a·left + b·left·right"""
    columns = list(zip(*right, strict=True))
    return [
        [a * x + b * sum(map(mul, row, column)) for x, column in zip(row, columns, strict=True)]
        for row in left
    ]
