"""The task design."""

from __future__ import annotations

from symctl.algebra import rational
from symctl.engine.options import Given
from symctl.engine.steps import Answers
from symctl.engine.work import Work
from symctl.errors import SymctlError
from symctl.tasks.analysis.loops import read_plant, require_numbers
from symctl.tasks.choices import choose
from symctl.tasks.design.designer import Designer
from symctl.tasks.design.specifications import SIGNS, TIMED, read_specifications, real_number
from symctl.tasks.design.structures import ALIASES, KINDS
from symctl.tasks.discretize.methods import method_named


def design(
    work: Work,
    given: Given,
    *,
    controller: str | None = None,
    T: Given = None,
    via: str | None = None,
    zeta: Given = None,
    wn: Given = None,
    wd: Given = None,
    tau: Given = None,
    overshoot: Given = None,
    settling: Given = None,
    step_error: Given = None,
    ramp_error: Given = None,
    sampling: Given = None,
    hold_delay: bool = False,
) -> Answers:
    """Design a controller from specifications, and test it on the plant.

    Args:
        given: the plant.
        controller: p, pi, pd, pid or lead; by default p, or pi if the error needs an integrator.
        T: the sampling period. With one and without via, the design is made in z.
        via: a method of c2d, by which a design in s is then emulated.
        zeta: the damping ratio of the dominant poles; more is met too.
        wn: their natural frequency.
        wd: their damped frequency.
        tau: their time constant; less is met too.
        overshoot: the most overshoot, in per cent.
        settling: the longest time to settle within 2%.
        step_error: the largest steady-state error for a unit step.
        ramp_error: the largest for a unit ramp.
        sampling: with via and no T, the sampling frequency over the crossover frequency; by default 30.
        hold_delay: with via and T, allow in the design for the hold's delay of half a period.

    Example:
        >>> symctl.design("1/(0.1s + 1)", controller="pi", zeta=0.7, wn=25).answers["gain"]
        5/2
    """
    asked = dict(zip(SIGNS, (zeta, wn, wd, tau, overshoot, settling, step_error, ramp_error), strict=True))
    kind, method = controller and choose("controller", controller, KINDS, ALIASES), via and method_named(via)
    plant = read_plant(work, given, T)
    specifications, function = read_specifications(work, asked), plant.system.function
    require_numbers(function.value * (work.period or 1), "a design")
    if (
        function.value == 0
        or rational.relative_degree(function.rational, function.variable) < 0
        or not function.value.has(function.variable)
    ):
        raise SymctlError("a design needs a proper plant with at least one pole")
    if method and function.is_discrete:
        raise SymctlError("emulation designs in s, so it needs a plant in s")
    if function.is_discrete and work.period is None and any(name in specifications for name in TIMED):
        raise SymctlError("a specification in seconds needs the sampling period T")
    if (sampling is not None and (T is not None or not method)) or (hold_delay and (T is None or not method)):
        raise SymctlError("sampling goes with via and no T, and hold_delay with via and T")
    multiple = real_number(work.constant(30 if sampling is None else sampling, "sampling"), "sampling")
    if multiple <= 2:
        raise SymctlError("sampling must be more than 2 times the crossover frequency")
    return Designer(work, plant, specifications, kind, method).solve(multiple, hold_delay)
