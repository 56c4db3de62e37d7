"""The task freqresp."""

from __future__ import annotations

from sympy import S, Symbol

from symctl.algebra import rational
from symctl.algebra.symbols import z
from symctl.engine.figures import Figure
from symctl.engine.options import Given
from symctl.engine.steps import Answers
from symctl.engine.work import Work
from symctl.errors import SymctlError
from symctl.notation import forms as f
from symctl.tasks import plots
from symctl.tasks.analysis.loops import read_plant
from symctl.tasks.frequency.evaluation import at_frequency, by_distances


def freqresp(work: Work, given: Given, *, omega: Given = None, T: Given = None) -> Answers:
    """Find the magnitude and the phase of a system at a frequency.

    Args:
        given: the system.
        omega: the frequency in rad/s; by default the symbol omega.
        T: the sampling period. With one, a system in s is put behind a zero-order hold.

    Example:
        >>> symctl.freqresp("5/(s + 3)", omega=4).answers["magnitude"]
        1
    """
    plant = read_plant(work, given, T, ("G", "H"), delays=True)
    frequency = Symbol(work.fresh("omega", "Omega")) if omega is None else work.constant(omega, "omega")
    if frequency.is_number and not (frequency.is_real and frequency.is_finite):
        raise SymctlError(f"omega must be a real frequency, not {omega}")
    letter = work.write(frequency) if frequency.is_Symbol else f.Name(work.fresh("omega", "omega_0"))
    stated = letter if frequency.is_Symbol else work.define(letter, work.write(frequency))
    work.problem("freqresp.problem", *plant.stated(), frequency=stated)
    function = plant.derive()
    x = function.variable
    angle = frequency * (work.take_period() if x == z and frequency != 0 else 1)
    found = at_frequency(work, function, angle, letter * work.T if x == z else letter, boxed=True)
    if found and not (function.value.free_symbols - {x} or angle.free_symbols):
        by_distances(work, function, angle, found[0])
    gain = rational.at(function.rational, x, S(int(x == z)))
    steady = (
        None if gain.is_infinite else work.chain(function.signal.at(int(x == z)), work.write.compact(gain))
    )
    work.remark(
        "freqresp.meaning", gain=steady, aliased=x == z and angle.is_number and bool(abs(angle) > S.Pi)
    )

    def build() -> Figure:
        timed = frequency.is_number and frequency > 0 and (x != z or (angle.is_number and angle <= S.Pi))
        return plots.bode_plot(
            plots.model(function.value, work.period), marked=[float(frequency)] * bool(timed) if timed else []
        )

    plots.show(work, "plots.bode", build, needs=[function.value])
    return dict(zip(("magnitude", "phase"), found or (None, None), strict=True))
