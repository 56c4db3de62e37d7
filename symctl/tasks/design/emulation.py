"""A continuous controller as its discrete equivalent, in floats for the search; the choice of a period."""

from __future__ import annotations

import cmath
import math
from dataclasses import replace

import numpy as np

from symctl.algebra.numbers import mp
from symctl.errors import SymctlError
from symctl.tasks.design import simulation
from symctl.tasks.design.models import Number, Plane, ZeroPole, rounded

FILTER = 20  # times the design's own pace, for the pole that makes a derivative realisable


def realisable(controller: ZeroPole, pace: float, period: float | None, method: str) -> ZeroPole:
    """With a fast pole, which Tustin's rule takes at most to z = 0, and the others to a like place."""
    if len(controller.zeros) <= len(controller.poles):
        return controller
    fastest = (2 if method == "tustin" else 1) / period if period else math.inf
    corner = rounded(mp.mpf(min(FILTER * pace, fastest)), 2)
    return replace(controller, gain=controller.gain * corner, poles=(*controller.poles, -corner))


def emulated(controller: ZeroPole, method: str, period: float) -> ZeroPole:
    plane, (gain, zeros, poles) = Plane(period), (controller.gain, controller.zeros, controller.poles)
    excess = len(poles) - len(zeros)
    if method in ("tustin", "forward", "backward"):
        # s = (z − 1)/(T·(az + 1 − a)), so s − r has the factor (1 − rTa)z − (1 + rT(1 − a)).
        a = {"tustin": 0.5, "forward": 0.0, "backward": 1.0}[method]
        leads = [math.prod(1 - r * period * a for r in part) for part in (zeros, poles)]
        images = [
            tuple((1 + r * period * (1 - a)) / (1 - r * period * a) for r in part) for part in (zeros, poles)
        ]
        return ZeroPole(
            plane,
            (gain * leads[0] / leads[1]).real * (period * (a or 1)) ** excess,
            images[0] + ((a - 1) / a,) * excess if a else images[0],
            images[1],
        )
    images = [tuple(_sampled(r * period) for r in part) for part in (zeros, poles)]
    if "matched" in method:
        shape = ZeroPole(plane, 1, images[0], images[1])
        return shape.with_gain(controller.error_constant / shape.error_constant)
    if method == "impulse":
        raise SymctlError(
            "a controller passes its input straight through, so impulse invariance cannot emulate it"
        )
    return _behind_hold(controller, images[1], method, period)


def _sampled(exponent: Number) -> complex:
    """The search may try a zero so far out that its image would overflow, and any far one acts alike."""
    return cmath.exp(complex(min(exponent.real, 100), exponent.imag))


def _behind_hold(controller: ZeroPole, poles: tuple[Number, ...], method: str, period: float) -> ZeroPole:
    """From the first samples of its responses to a step and to a ramp."""
    top, bottom, count = controller.numerator, controller.denominator, len(poles) + 3
    step = simulation.continuous_step(top, bottom, period, count) if poles else np.full(count, top[0])
    ramp = simulation.continuous_step(top, [*bottom, 0], period, count) / period
    response, weights = {
        "zoh": (step, [1, -1]),
        "foh": (ramp[1:], [1, -2, 1]),
        "causal-foh": (step + ramp, [1, -2, 1]),
    }[method]
    poles = (*poles, *[0] * (method == "causal-foh"))
    above = np.convolve(np.convolve(response, weights), np.poly(poles).real)[: len(poles) + 1]
    return ZeroPole(Plane(period), above[0], tuple(map(complex, np.roots(above))), poles)


def crossover(loop: ZeroPole) -> Number | None:
    """The highest frequency at which a continuous open loop has a magnitude of 1."""
    corners = loop.corners or [1.0]

    def excess(frequency: Number) -> Number:
        return mp.log(abs(loop.above(mp.mpc(0, frequency)) / loop.below(mp.mpc(0, frequency))))

    places = [corners[-1] * 1e4 * (corners[0] / corners[-1] / 1e8) ** (n / 150) for n in range(151)]
    below = next((n for n, x in enumerate(places) if n and excess(x) > 0 >= excess(places[n - 1])), None)
    return (
        None
        if below is None
        else mp.findroot(excess, (places[below], places[below - 1]), solver="anderson", verify=False)
    )
