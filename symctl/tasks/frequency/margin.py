"""The task margin."""

from __future__ import annotations

from sympy import Expr, pi

from symctl.algebra.numbers import from_mp, mp, numeric, to_mp
from symctl.engine.figures import Figure
from symctl.engine.options import Given
from symctl.engine.steps import Answers
from symctl.engine.work import Work
from symctl.notation import forms as f
from symctl.notation.forms import Form
from symctl.tasks import plots
from symctl.tasks.analysis.loops import Loop, read_plant, require_numbers
from symctl.tasks.analysis.steady_error import show_closed_loop
from symctl.tasks.frequency.boundary import Boundary


def margin(work: Work, given: Given, *, T: Given = None) -> Answers:
    """Find the gain and phase margins of an open loop. The crossing nearest to instability counts.

    Args:
        given: the open loop.
        T: the sampling period. With one, a plant in s is put behind a zero-order hold.

    Example:
        >>> symctl.margin("0.5/(z - 1)", T=0.1).answers["gain_margin"]
        4
    """
    plant = read_plant(work, given, T, "L")
    work.problem("margin.problem", *plant.stated())
    loop = Loop(work, plant.derive())
    require_numbers(loop.function.value, "a margin")
    boundary = Boundary(loop)
    unit = work.take_period() if boundary.discrete else 1
    gain, phase_crossover = _gain_margin(work, boundary, unit)
    phase, gain_crossover = _phase_margin(work, boundary, unit)
    work.remark(
        "margin.meaning",
        stable=show_closed_loop(loop),
        gain=gain is not None and bool(gain > 1),
        low=gain is not None and bool(gain < 1),
    )

    def build() -> Figure:
        scale = 1 if work.period is None or work.period.is_number else work.period
        marks = plots.Crossovers(
            *(None if x is None else float(x * scale) for x in (phase_crossover, gain_crossover))
        )
        return plots.bode_plot(plots.model(loop.function.value, work.period), margins=marks)

    plots.show(work, "plots.bode_margins", build)
    return {
        "gain_margin": gain,
        "phase_margin": phase,
        "phase_crossover": phase_crossover,
        "gain_crossover": gain_crossover,
    }


def _frequencies(work: Work, boundary: Boundary, angle: Expr, unit: Expr) -> list[Form]:
    write = work.write.rounded if angle != pi else work.write
    return [write(angle), work.write.rounded(angle / unit)][not boundary.discrete :]


def _gain_margin(work: Work, boundary: Boundary, unit: Expr) -> tuple[Expr | None, Expr | None]:
    write, name = work.write, boundary.loop.function.signal
    found = [x for x in boundary.real_crossings if to_mp(x.value) < 0]
    work.step("margin.imaginary", boundary.imaginary_part(), discrete=boundary.discrete)
    if not found:
        work.step("margin.no_gain_margin", real=boundary.is_real)
        return None, None
    rows = [
        [*_frequencies(work, boundary, x.angle, unit), write.compact(x.value), write.compact(-1 / x.value)]
        for x in found
    ]
    header = [
        *[boundary.letter][: boundary.discrete],
        f.Name("omega"),
        f.Name(name.name),
        work.phrase("margin.factor"),
    ]
    table = work.table(rows, claims=map(boundary.claim, found), header=header, align="c" * len(header))
    angle, value = min(found, key=lambda x: abs(mp.log(-to_mp(x.value))))
    size = f.call("abs", name.at(boundary.point(write(angle))))
    answer = work.define(f.Name("G_m"), 1 / size, write.compact(-1 / value), boxed=True)
    decibels = write.rounded(from_mp(-20 * mp.log10(-to_mp(numeric(value)))))
    work.confirm(f.relate(20 * f.call("log10", f.Name("G_m")), "=", decibels))
    work.step(
        "margin.gain_margin",
        table,
        work.phrase("margin.nearest", several=len(found) > 1),
        answer,
        work.phrase("margin.decibels", value=decibels, nyquist=angle == pi and boundary.discrete),
    )
    return -1 / value, angle / unit


def _phase_margin(work: Work, boundary: Boundary, unit: Expr) -> tuple[Expr | None, Expr | None]:
    write, name, found = work.write.rounded, boundary.loop.function.signal, boundary.unit_crossings
    work.step("margin.size", boundary.squared_size())
    if not found:
        work.step("margin.no_phase_margin")
        return None, None
    margins = [from_mp(mp.degrees(mp.arg(-mp.mpc(to_mp(numeric(x.value)))))) for x in found]
    rows = [
        [*_frequencies(work, boundary, x.angle, unit), *(f.degrees(write(a)) for a in (m - 180, m))]
        for x, m in zip(found, margins, strict=True)
    ]
    claims = [
        *map(boundary.claim, found),
        *(
            f.relate(write(x.value), "=", f.E ** (f.J * f.Group(row[-2])))
            for x, row in zip(found, rows, strict=True)
        ),
    ]
    header = [
        *[boundary.letter][: boundary.discrete],
        f.Name("omega"),
        f.call("arg", f.Name(name.name)),
        work.phrase("margin.spare"),
    ]
    table = work.table(rows, claims=claims, header=header, align="c" * len(header))
    best = min(range(len(found)), key=lambda n: abs(margins[n]))
    answer = work.define(
        f.Name("phi_m"), f.degrees(f.lift(180)) + f.Group(rows[best][-2]), rows[best][-1], boxed=True
    )
    work.step("margin.phase_margin", table, work.phrase("margin.nearest", several=len(found) > 1), answer)
    return margins[best], found[best].angle / unit
