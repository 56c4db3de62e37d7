"""The task hold."""

from __future__ import annotations

import cmath
import math

from sympy import Expr

from symctl.engine.figures import Figure
from symctl.engine.options import Given
from symctl.engine.steps import Answers
from symctl.engine.work import Work
from symctl.errors import SymctlError
from symctl.notation import forms as f
from symctl.notation.forms import Form
from symctl.tasks import plots
from symctl.tasks.discretize.methods import HOLDS, method_named

_S, _TIME, _OMEGA = f.Name("s"), f.Name("t"), f.Name("omega")


def hold(work: Work, given: str = "zoh", *, T: Given = None) -> Answers:
    """Find the transfer function and the frequency response of a hold.

    Args:
        given: zoh, foh (the triangle hold) or causal-foh.
        T: the sampling period.

    Example:
        >>> symctl.hold("zoh").result
        (1 - exp(-T*s))/s
    """
    kind = hold_named(given)
    work.take_period(T)
    work.problem("hold.problem", kind=kind, period=work.stated_period)
    name, pulse, lag = f.Signal("H", _S), f.Signal("h", _TIME), work.T
    form, value = transfer_of(work, kind)
    response = work.define(pulse, _impulse_response(kind, lag), causal=False)
    # The triangle starts a period early, and a one-sided transform must see all of it.
    transform = (
        f.E ** (_S * lag) * f.Transform("L", pulse.at(_TIME - lag))
        if kind == "foh"
        else f.Transform("L", pulse)
    )
    work.step("hold.pulse", response, kind=kind)
    work.step("hold.transform", work.define(name, transform, form, boxed=True))
    work.let(name, form)
    half = _OMEGA * lag / 2
    sinc, delay = f.call("sin", half) / half, f.E ** -(f.J * _OMEGA * lag / 2)
    shaped = {
        "zoh": lag * sinc * delay,
        "foh": lag * sinc**2,
        "causal-foh": lag * (1 + f.J * _OMEGA * lag) * sinc**2 * f.E ** -(f.J * _OMEGA * lag),
    }[kind]
    size = {
        "zoh": lag * sinc,
        "foh": lag * sinc**2,
        "causal-foh": lag * f.call("sqrt", 1 + (_OMEGA * lag) ** 2) * sinc**2,
    }[kind]
    phase = {"zoh": -half, "foh": f.ZERO, "causal-foh": f.call("atan", _OMEGA * lag) - _OMEGA * lag}[kind]
    at = name.at(f.J * _OMEGA)
    below = [f.Relation((f.ZERO, _OMEGA, f.PI / lag), ("<", "<"))]
    polar = [
        work.chain(f.call("abs", at), size, conditions=below),
        work.chain(f.call("arg", at), phase, conditions=below),
    ]
    work.step("hold.frequency", work.chain(at, shaped), work.phrase("hold.polar"), *polar)
    work.check("hold.check", work.chain(f.Limit(name, "s", f.ZERO), lag))
    if kind == "zoh":
        lagging = 1 / (1 + _S * lag / 2)
        for order in (0, 1):
            slopes = [
                f.Limit(f.Derivative(x, "s") if order else x, "s", f.ZERO) for x in (form / lag, lagging)
            ]
            work.confirm(f.relate(slopes[0], "=", slopes[1]))
        work.remark("hold.delay", work.given(name / lag, "≈", f.E ** -(_S * lag / 2), "≈", lagging))
    else:
        work.remark(f"hold.{kind}")
    plots.show(work, "hold.figure", lambda: _figure(work, kind))
    return {"result": value, "magnitude": work.evaluate(size), "phase": work.evaluate(phase)}


def hold_named(word: object) -> str:
    if (kind := method_named(word)) not in HOLDS:
        raise SymctlError(f"{word} is no hold: choose from {', '.join(HOLDS)}")
    return kind


def transfer_of(work: Work, kind: str) -> tuple[Form, Expr]:
    lag = work.T
    pulse = (1 - f.E ** -(_S * lag)) / _S
    forms = {
        "zoh": pulse,
        "foh": (f.E ** (_S * lag) / lag) * pulse**2,
        "causal-foh": ((1 + lag * _S) / lag) * pulse**2,
    }
    return forms[kind], work.evaluate(forms[kind])


def _impulse_response(kind: str, lag: Form) -> Form:
    def since(periods: int) -> Form:
        return _TIME if not periods else _TIME + lag if periods < 0 else _TIME - f.multiply(periods, lag)

    def step(periods: int) -> Form:
        return f.Signal(f.STEP, since(periods))

    if kind == "zoh":
        return step(0) - step(1)
    starts = (-1, 0, 1) if kind == "foh" else (0, 1, 2)
    pieces = [(since(n) / lag if kind == "foh" else f.Group(1 + since(n) / lag)) * step(n) for n in starts]
    return pieces[0] - 2 * pieces[1] + pieces[2]


def _figure(work: Work, kind: str) -> Figure:
    def response(angle: float) -> complex:
        pulse = (1 - cmath.exp(-1j * angle)) / (1j * angle)
        return {"zoh": pulse, "foh": abs(pulse) ** 2, "causal-foh": (1 + 1j * angle) * pulse**2}[kind]

    ticks = {n * math.pi: f.multiply(n, f.PI) if n else f.ZERO for n in range(7)}
    curves = (
        ("hold.size", lambda x: abs(response(x))),
        ("plots.phase", lambda x: round(math.degrees(cmath.phase(response(x))), 9)),
    )
    axis = work.phrase("plots.angle")
    return plots.stacked(
        *(
            plots.panel(
                [plots.Signal(plots.sample(curve, 1e-3, 6 * math.pi - 1e-3))],
                axis,
                work.phrase(name),
                ticks=ticks,
            )
            for name, curve in curves
        )
    )
