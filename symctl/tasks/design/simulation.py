"""Step responses in floats, fast enough for a search to try thousands."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np

Array: TypeAlias = Any
BETWEEN = 16  # points in a period


def companion(top: Sequence[float], bottom: Sequence[float]) -> tuple[Array, Array]:
    """The model with its constant input as a last state: its matrix, and the row that gives the output."""
    order = len(bottom) - 1
    a, b = np.array(bottom) / bottom[0], np.r_[np.zeros(order + 1 - len(top)), top] / bottom[0]
    matrix = np.eye(order + 1, k=1)
    matrix[order - 1 : order, :order] = -a[:0:-1]
    return matrix, np.r_[(b - b[0] * a)[:0:-1], b[0]]


def exponential(matrix: Array) -> Array:
    halvings = max(0, math.frexp(float(np.abs(matrix).sum(axis=1).max()))[1] + 2)
    small, total = matrix / 2.0**halvings, np.eye(len(matrix))
    for n in range(12, 0, -1):
        total = np.eye(len(matrix)) + small @ total / n
    for _ in range(halvings):
        total = total @ total
    return total


def _march(change: Array, row: Array, count: int) -> Array:
    """The output as the state grows by `change` times itself each step, from rest under a unit input."""
    states = np.eye(len(row))[:, -1:]
    while states.shape[1] < count:
        states, change = np.hstack([states, states + change @ states]), 2 * change + change @ change
    return (row @ states)[:count]


def sampled_step(top: Sequence[float], bottom: Sequence[float], count: int) -> Array:
    """The polynomials are in z − 1, which keeps the digits of poles that crowd at 1."""
    return _march(*companion(top, bottom), count)


def continuous_step(top: Sequence[float], bottom: Sequence[float], stride: float, count: int) -> Array:
    matrix, row = companion(top, bottom)
    return _march(exponential(matrix * stride) - np.eye(len(row)), row, count)


def held_response(top: Sequence[float], bottom: Sequence[float], inputs: Array, period: float) -> Array:
    """The output of a continuous plant at `BETWEEN` points of each period."""
    matrix, row = companion(top, bottom)
    part, rows = exponential(matrix * period / BETWEEN), [row]
    for _ in range(BETWEEN - 1):
        rows.append(rows[-1] @ part)
    whole, states = exponential(matrix * period), np.zeros((len(inputs), len(row)))
    for k, held in enumerate(inputs):
        states[k, :-1] = (whole @ states[k - 1])[:-1] if k else 0
        states[k, -1] = held
    return (states @ np.array(rows).T).ravel()
