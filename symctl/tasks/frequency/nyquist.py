"""The task nyquist."""

from __future__ import annotations

from sympy import Expr, S, pi

from symctl.algebra import rational, roots, stability
from symctl.algebra.numbers import mp, to_mp
from symctl.algebra.roots import Factor
from symctl.engine.options import Given
from symctl.engine.steps import Answers
from symctl.engine.work import Work
from symctl.errors import SymctlError
from symctl.notation import forms as f
from symctl.tasks import plots
from symctl.tasks.analysis.cancellation import warn_of_cancellation
from symctl.tasks.analysis.loops import Loop, read_plant, require_numbers
from symctl.tasks.frequency.boundary import Boundary

_ASIDE = mp.mpf(10) ** -9  # how far from a point the plot is looked at, for its direction


def nyquist(work: Work, given: Given, *, T: Given = None) -> Answers:
    """Decide the stability of a closed loop by the Nyquist criterion, Z = P + N.

    Args:
        given: the open loop.
        T: the sampling period. With one, a plant in s is put behind a zero-order hold.

    Example:
        >>> [symctl.nyquist("1.5/(z - 2)").answers[name] for name in "PNZ"]
        [1, -1, 0]
    """
    plant = read_plant(work, given, T, "L")
    work.problem("nyquist.problem", *plant.stated())
    loop, write = Loop(work, plant.derive()), work.write
    x, value = loop.x, loop.function.value
    require_numbers(value, "the Nyquist criterion")
    if rational.relative_degree(value, x) < 0:
        raise SymctlError("the Nyquist criterion needs a proper open loop")
    found = roots.factorize(value, x)
    on = [pole for pole in found.poles if stability.side(pole, x) == stability.ON]
    unstable = stability.count(found.poles, x, stability.OUTSIDE)
    factored = work.chain(loop.function.signal, write.zero_pole(found.gain, found.zeros, found.poles, x))
    work.step(
        "nyquist.open_loop",
        work.unless_said(factored),
        work.phrase("nyquist.count", count=unstable, on=[write.root(p) for p in on], discrete=x.name == "z"),
    )
    closed = stability.located(loop.characteristic, x)
    outside, passes = (stability.count(closed, x, where) for where in (stability.OUTSIDE, stability.ON))
    passes += rational.at(value, x, S.Infinity) == -1
    boundary = Boundary(loop)
    work.step("margin.imaginary", boundary.imaginary_part(), discrete=boundary.discrete)
    turns = _encirclements(work, boundary, on, bool(passes))
    plots.show(work, "plots.nyquist", lambda: plots.nyquist_plot(plots.model(value, work.period)))
    if passes:
        work.step("nyquist.through", outside=outside)
    else:
        work.confirm(f.relate(f.add(unstable, turns), "=", outside))
        counts = [f.Name(name) for name in "ZPN"]
        criterion = work.given(
            counts[0],
            counts[1] + counts[2],
            f.add(unstable, f.Group(f.lift(turns)) if turns < 0 else turns),
            f.lift(outside),
            boxed=True,
        )
        work.step("nyquist.criterion", criterion, work.phrase("nyquist.verdict", count=outside))
    lead = rational.coefficients(loop.characteristic, x)[0]
    work.check(
        "nyquist.check",
        loop.shown_characteristic(write.zero_pole(lead, closed, (), x)),
        count=outside,
        roots=[write.root(p) for p in closed],
    )
    warn_of_cancellation(work, loop.function)
    return {"P": unstable, "N": None if passes else turns, "Z": outside}


def _encirclements(work: Work, boundary: Boundary, on: list[Factor], passes: bool) -> int:
    """Clockwise ones, counted where the plot crosses the real axis to the left of −1."""
    write, rows, total = work.write, [], 0
    crossings = [(x.angle, x.value) for x in boundary.real_crossings]
    far = rational.at(boundary.loop.function.value, boundary.loop.x, S.Infinity)
    crossings += [(S.Infinity, far)] * (not boundary.discrete and far != 0)
    for angle, value in crossings:
        count = (
            _direction(boundary, angle) * _copies(boundary, angle)
            if to_mp(value) < -1 and not boundary.is_real
            else 0
        )
        rows.append([write.rounded(angle) if angle != pi else write(angle), write.compact(value), count])
        total += count
    for pole in on:
        angle = mp.arg(mp.mpc(to_mp(pole.root))) if boundary.discrete else to_mp(pole.imaginary)
        count = _arc(boundary, angle, pole.power) * len(pole.roots)
        rows.append([work.phrase("nyquist.arc", pole=write.root(pole)), f.INFINITY, count])
        total += count
    header = [boundary.letter, f.Name(boundary.loop.function.name), work.phrase("nyquist.clockwise")]
    kept = 2 if passes else 3
    table = work.table(
        [row[:kept] for row in rows],
        claims=map(boundary.claim, boundary.real_crossings),
        header=header[:kept],
        align="c" * kept,
    )
    work.step(
        "nyquist.crossings",
        table if rows else None,
        None if passes else work.phrase("nyquist.total", count=f.lift(total)),
        arcs=bool(on),
        passes=passes,
    )
    return total


def _copies(boundary: Boundary, angle: Expr) -> int:
    """A crossing between the ends has its mirror image at the negative frequency."""
    return 1 if angle in (0, S.Infinity) or (boundary.discrete and angle == pi) else 2


def _direction(boundary: Boundary, angle: Expr) -> int:
    """To the left of −1, upwards is clockwise."""
    places = (
        (1 / _ASIDE, -1 / _ASIDE) if angle.is_infinite else (to_mp(angle) - _ASIDE, to_mp(angle) + _ASIDE)
    )
    before, after = (mp.sign(boundary.at(place).imag) for place in places)
    return int(after - before) // 2


def _arc(boundary: Boundary, angle: object, order: int) -> int:
    """Round a pole on the boundary, the plot turns clockwise by half a turn for each order."""
    start, end = (
        mp.arg(boundary.at(angle + side * _ASIDE) * (1 + side * mp.mpc(0, 1e-40))) for side in (-1, 1)
    )
    end += 2 * mp.pi * mp.nint((start - order * mp.pi - end) / (2 * mp.pi))
    return int(mp.floor((start - mp.pi) / (2 * mp.pi)) - mp.floor((end - mp.pi) / (2 * mp.pi)))
