"""What a controller achieves on its plant, in floats."""

from __future__ import annotations

import math
from dataclasses import dataclass, field

import numpy as np

from symctl.tasks.design import simulation
from symctl.tasks.design.models import ZeroPole, expanded
from symctl.tasks.design.specifications import Specifications

BAND = 0.02
_FADED, _MOST_SAMPLES, _POINTS = 9, 2**15, 2**11
_DIPOLE = 0.03  # a pole this near to the zero that was meant to cancel it, relatively, counts as cancelled


@dataclass(frozen=True)
class Outcome:
    """`poles` are the closed loop's that count. `peak` is the time and height of the highest sample."""

    poles: list[complex]
    achieved: dict[str, float] = field(default_factory=dict)
    peak: tuple[float, float] = (0.0, 0.0)
    final: float = 1.0
    horizon: float = 0.0

    @property
    def is_stable(self) -> bool:
        return bool(self.achieved)

    def misses(self, specifications: Specifications) -> dict[str, float]:
        return specifications.shortfalls(self.achieved) if self.is_stable else {"stability": 1e3}


def _polynomials(loop: ZeroPole) -> tuple[list[float], list[float]]:
    """The open loop's numerator and the characteristic polynomial, about the plane's origin."""
    origin = loop.plane.origin
    top = [loop.gain * c for c in expanded(x - origin for x in loop.zeros)]
    return top, list(np.polyadd(top, expanded(x - origin for x in loop.poles)))


def tested(
    controller: ZeroPole,
    plant: ZeroPole,
    continuous: ZeroPole | None = None,
    lag: float = 0,
    near: bool = False,
) -> Outcome:
    """With the `continuous` plant and its `lag`, the response between the samples counts too.

    With `near`, cancellations are only approximate, as they are after emulation.
    """
    loop, plane = controller * plant, plant.plane
    top, bottom = _polynomials(loop)
    if not np.isfinite(bottom).all() or abs(bottom[0]) < 1e-9 or len(bottom) < 2:
        return Outcome([])
    poles = [complex(x) + plane.origin for x in np.roots(bottom)]
    if min(plane.clearance(x) / (abs(x - plane.origin) or 1) for x in poles) < 1e-7:
        return Outcome(poles)
    every = [plane.in_s(x) for x in poles]
    hidden = [
        plane.in_s(x)
        for x in controller.zeros
        if near and any(_is_near(plane.in_s(x), plane.in_s(p)) for p in plant.poles)
    ]
    counted = [x for x in every if not any(_is_near(x, zero) for zero in hidden)] or every
    final, horizon = top[-1] / bottom[-1], _FADED / min(-x.real for x in every)
    times, values = _step(top, bottom, plane.period, horizon, every)
    highest = int(np.argmax(values * math.copysign(1, final)))
    figures = _figures(times, values, final)
    if continuous is not None and plane.period:
        controls = simulation.sampled_step(*_control(controller, plant), len(values))
        between = simulation.held_response(
            continuous.numerator, continuous.denominator, controls, plane.period
        )
        fine = _figures(np.arange(len(between)) * plane.period / simulation.BETWEEN + lag, between, final)
        figures = {name: max(value, fine[name]) for name, value in figures.items()}
    return Outcome(
        poles,
        _of_poles(counted) | figures | _errors(loop),
        (float(times[highest]), float(values[highest])),
        final,
        horizon,
    )


def _is_near(a: complex, b: complex) -> bool:
    return abs(a - b) <= _DIPOLE * abs(b)


def _control(controller: ZeroPole, plant: ZeroPole) -> tuple[list[float], list[float]]:
    """From the reference to the plant's input."""
    above = [controller.gain * c for c in expanded(x - 1 for x in (*controller.zeros, *plant.poles))]
    whole = ZeroPole(
        plant.plane,
        controller.gain * plant.gain,
        (*controller.zeros, *plant.zeros),
        (*controller.poles, *plant.poles),
    )
    return above, _polynomials(whole)[1]


def _step(
    top: list[float], bottom: list[float], period: float | None, horizon: float, poles: list[complex]
) -> tuple[np.ndarray, np.ndarray]:
    if period:
        count = min(int(horizon / period) + 2 * len(bottom) + 8, _MOST_SAMPLES)
        return np.arange(count) * period, simulation.sampled_step(top, bottom, count)
    spans = {horizon, *(min(horizon, 2 ** round(math.log2(_FADED / -x.real))) for x in poles)}
    times = np.concatenate([np.arange(_POINTS) * span / _POINTS for span in spans])
    values = np.concatenate(
        [simulation.continuous_step(top, bottom, span / _POINTS, _POINTS) for span in spans]
    )
    order = np.argsort(times)
    return times[order], values[order]


def _figures(times: np.ndarray, values: np.ndarray, final: float) -> dict[str, float]:
    if not final:
        return {"overshoot": math.inf, "settling": math.inf}
    outside = np.flatnonzero(np.abs(values / final - 1) > BAND)
    last = outside[-1] + 1 if len(outside) else 0
    overshoot = 100 * (float(np.max(values / final)) - 1)
    return {
        "overshoot": overshoot if overshoot > 1e-7 else 0.0,
        "settling": float(times[last]) if last < len(times) else math.inf,
    }


def _of_poles(poles: list[complex]) -> dict[str, float]:
    """The slowest pole dominates. A slow real one does not excuse a pair that rings."""
    slowest = max(poles, key=lambda x: x.real + 1e-6 * abs(x.imag))
    ringing = max((x for x in poles if abs(x.imag) > 1e-5 * abs(x)), key=lambda x: x.real, default=slowest)
    zeta = -ringing.real / abs(ringing) if ringing.real > 5 * slowest.real else 1.0
    return {"zeta": zeta, "wn": abs(slowest), "wd": abs(slowest.imag), "tau": -1 / slowest.real}


def _errors(loop: ZeroPole) -> dict[str, float]:
    number, constant = loop.type_number, loop.error_constant if loop.type_number >= 0 else 0
    step = 0.0 if number > 0 else abs(1 / (1 + constant))
    return {
        "step_error": step,
        "ramp_error": 0.0 if number > 1 else abs(1 / constant) if number == 1 else math.inf,
    }
