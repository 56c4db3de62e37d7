"""The task stepinfo."""

from __future__ import annotations

from typing import Any

from sympy import Expr, S, exp, pi

from symctl.algebra import rational, roots, stability
from symctl.algebra.numbers import from_mp, mp, to_mp
from symctl.algebra.symbols import s, z
from symctl.engine.options import Given
from symctl.engine.steps import Answers
from symctl.engine.work import Work
from symctl.errors import SymctlError
from symctl.notation import forms as f
from symctl.tasks import plots
from symctl.tasks.analysis.loops import read_plant, require_numbers
from symctl.tasks.analysis.transients import Transient
from symctl.tasks.inputs import Function, function_of
from symctl.tasks.transforms.inverse_laplace import invert_laplace
from symctl.tasks.transforms.inversion import invert_z

_NAMES = ("overshoot", "peak_time", "rise_time", "settling_time")
_LEVELS = (S(1) / 10, S(9) / 10)


def stepinfo(work: Work, given: Given, *, band: Given = 2, T: Given = None) -> Answers:
    """Find the overshoot, peak time, rise time (10% to 90%) and settling time of a step response.

    Args:
        given: the system, usually a closed loop.
        band: within how many per cent of its final value the response counts as settled.
        T: the sampling period. With one, a system in s is put behind a zero-order hold.

    Example:
        >>> symctl.stepinfo("25/(s^2 + 6s + 25)").answers["peak_time"]
        pi/4
    """
    width = (
        work.constant(str(band).strip().removesuffix("%") if isinstance(band, str) else band, "band") / 100
    )
    if not (width.is_number and width.is_positive and 1e-4 <= width < 1):
        raise SymctlError(f"band must be a percentage from 0.01 to below 100, not {band}")
    plant = read_plant(work, given, T, ("G", "H"), delays=True)
    work.problem("stepinfo.problem", *plant.stated(), band=work.write(100 * width))
    function = plant.derive()
    if function.value.has(S.ImaginaryUnit):
        raise SymctlError("a step response needs real coefficients")
    x, value = function.variable, function.rational
    if rational.relative_degree(value, x) < 0:
        raise SymctlError("the system is not proper, so it has no ordinary step response")
    final = rational.at(value, x, S(int(x == z)))
    verdict = stability.verdict(roots.poles(value, x, work.signs), x, work.signs.usual)
    if verdict in ("marginal", "unstable") or final == 0:
        work.step(
            "stepinfo.none",
            poles=[work.write.root(p) for p in roots.poles(value, x, work.signs)],
            stable=verdict == "stable",
        )
        return dict.fromkeys(_NAMES)
    work.step("stepinfo.final", work.chain(function.signal.at(int(x == z)), work.write.compact(final)))
    formulas = _by_formulas(work, function, width)
    if formulas and value.free_symbols - {x}:
        return dict.fromkeys(_NAMES) | formulas
    require_numbers(function.value, "a step response that is not of the plain second order")
    figures = _measured(work, function, final, width)
    return figures | formulas


def _by_formulas(work: Work, function: Function, width: Expr) -> Answers:
    """The formulas of the dominant pair. They are the answers only if the system has nothing else."""
    x, write = function.variable, work.write
    found = roots.factorize(function.rational, x, work.signs)
    slowest = max(found.poles, key=lambda p: to_mp(p.real) if p.real.is_number else 0, default=None)
    if x == z or slowest is None or not slowest.is_pair:
        return {}
    exact = not found.zeros and len(roots.listed(found.poles)) == 2 and function.delay == 0
    decay, turn, natural = -slowest.real, slowest.imaginary, work.signs.square_root(slowest.coefficients[-1])
    overshoot, peak = 100 * exp(rational.tidy(-pi * decay / turn)), pi / turn
    with work.aside():
        wn, zeta, wd = map(f.lift, map(f.Name, ("omega_n", "zeta", "omega_d")))
        typed = {"omega_n", "zeta", "omega_d"} & work.used
        if typed:
            wn, zeta, wd = (write.compact(x) for x in (natural, decay / natural, turn))
        read = (
            []
            if typed
            else [
                work.define(wn, write.compact(natural)),
                work.define(zeta, write.compact(decay / natural)),
                work.define(wd, wn * f.call("sqrt", 1 - zeta**2), write.compact(turn)),
            ]
        )
        numbers = write.rounded if overshoot.is_number else write
        spread = 4 if width == S(1) / 50 else 3 if width == S(1) / 20 else from_mp(-mp.log(to_mp(width)))
        lines = [
            work.define(
                f.Name("M_p"), 100 * f.E ** -(f.PI * zeta / f.call("sqrt", 1 - zeta**2)), numbers(overshoot)
            ),
            work.define(f.Name("t_p"), f.PI / wd, numbers(peak)),
            work.given(
                f.Name("t_r"),
                "≈",
                *work.chain(f.Number("1.8") / wn, numbers.compact(S(9) / 5 / natural)).members,
            ),
            work.given(
                f.Name("t_s"),
                "≈",
                *work.chain(write(spread) / (zeta * wn), numbers.compact(spread / decay)).members,
            ),
        ]
    work.step(
        "stepinfo.formulas",
        work.row(read),
        work.phrase("stepinfo.rules", exact=exact),
        *lines,
        poles=write.root(slowest),
    )
    return {"overshoot": overshoot, "peak_time": peak} if exact else {}


def _measured(work: Work, function: Function, final: Expr, width: Expr) -> Answers:
    x, write = function.variable, work.write.rounded
    letter = work.fresh("Y", "V")
    output, signal = (
        f.Signal(letter, f.Name(x.name)),
        write.sequence(letter.lower()) if x == z else f.Signal(letter.lower(), f.Name("t")),
    )
    whole = function_of(work, letter, function.value * (z / (z - 1) if x == z else 1 / s), x)
    with work.section("stepinfo.response", work.define(output, whole.form)):
        terms = (invert_z if x == z else invert_laplace)(work, output, whole.value, signal, boxed=False)
    curve = Transient([term.times(1 / final) for term in terms], x == z)
    instants = curve.instants()
    values = list(map(curve, instants))

    def crossing(n: int, level: Expr) -> Expr:
        """Between the instant of this number and the one before."""
        if (
            x == z
            or n == 0
            or instants[n] - instants[n - 1] < 1e-6 * instants[n]
            or abs(values[n] - values[n - 1]) > 0.5
        ):
            return S(instants[n]) if x == z else function.delay
        return from_mp(
            mp.findroot(
                lambda at: curve(at) - to_mp(level),
                (mp.mpf(instants[n - 1]), mp.mpf(instants[n])),
                solver="anderson",
                verify=False,
            )
        )

    starts = [
        crossing(next(n for n, y in enumerate(values) if y >= float(level) - 1e-12), level)
        for level in _LEVELS
    ]
    edge = float(width) + 1e-12
    last = max((n for n, y in enumerate(values) if abs(y - 1) > edge), default=-1)
    settled = crossing(last + 1, 1 + width if values[last] > 1 else 1 - width) if last >= 0 else S.Zero
    top = max(range(len(values)), key=lambda n: round(values[n], 11))
    peak = None if values[top] <= 1 + 1e-9 else _peak(curve, instants, top, function.delay)
    height = from_mp(curve(to_mp(peak))) if peak is not None else S.One
    unit = work.take_period() if x == z else S.One
    answers = dict(
        zip(
            _NAMES,
            (
                100 * (height - 1),
                None if peak is None else peak * unit,
                (starts[1] - starts[0]) * unit,
                settled * unit,
            ),
            strict=True,
        )
    )
    moments = [at for at in (*starts, peak, settled) if at is not None]
    shown = [
        work.chain(signal.at(write(at)), write(from_mp(curve(to_mp(at)) * to_mp(final))))
        for at in sorted(set(moments), key=to_mp)
    ]
    rows = [
        [
            work.phrase(f"stepinfo.{name}"),
            write.compact(value) if value is not None else work.phrase("stepinfo.no_peak"),
        ]
        for name, value in answers.items()
    ]
    work.step(
        "stepinfo.measure",
        work.row(shown),
        work.phrase("stepinfo.so"),
        work.table(rows, claims=(), stubs=1, align="lc"),
        discrete=x == z,
        peak=peak is not None,
    )
    timed = unit.is_number
    marks: dict[str, Any] = {
        "final": float(final),
        "peak": None if peak is None else (float(peak * (unit if timed else 1)), float(height * final)),
        "settling": float(settled * (unit if timed else 1)),
    }
    plots.show(work, "plots.step", lambda: plots.step_plot(plots.model(function.value, work.period), **marks))
    return answers


def _peak(curve: Transient, instants: Any, n: int, start: Expr) -> Expr:
    if curve.discrete:
        return S(instants[n])
    if instants[n] <= float(start) + 1e-8:
        return start
    ends = mp.mpf(instants[n - 1]), mp.mpf(instants[min(n + 1, len(instants) - 1)])
    return from_mp(mp.findroot(lambda at: mp.diff(curve, at), ends, solver="anderson", verify=False))
