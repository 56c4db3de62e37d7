"""From values to places along an axis, and its ticks."""

import math
from dataclasses import dataclass
from decimal import Decimal

from symctl.engine.figures import Axis, Label
from symctl.notation import forms as f
from symctl.render.figures.scene import Ruler

_DEGREES = 15  # the unit of a phase axis
_FAR = 1e15  # points; further places are brought in, so that clipping stays finite


@dataclass(frozen=True)
class Scale:
    axis: Axis
    length: float

    def linear(self, value: float) -> float:
        return math.log10(max(value, 1e-300)) if self.axis.log else value

    @property
    def span(self) -> float:
        return self.linear(self.axis.high) - self.linear(self.axis.low)

    def __call__(self, value: float) -> float:
        place = (self.linear(value) - self.linear(self.axis.low)) / self.span * self.length
        return min(max(place, -_FAR), _FAR)

    def ruler(self, spacing: float) -> Ruler:
        """Ticks at least `spacing` points apart."""
        axis, most = self.axis, max(self.length / spacing, 2.5)
        minor: list[float] = []
        if axis.ticks:
            ticks = [(tick.value, tick.label) for tick in axis.ticks]
        elif axis.log and self.span >= 1:
            ticks, minor = self._decades(most)
        else:
            ticks = _round_ticks(axis, most)
        places = [(self(value), label) for value, label in ticks]
        return Ruler(
            axis.label,
            self.linear(axis.low),
            self.linear(axis.high),
            tuple(tick for tick in places if self._holds(tick[0])),
            tuple(filter(self._holds, map(self, minor))),
        )

    def _holds(self, place: float) -> bool:
        return -1e-6 <= place <= self.length + 1e-6

    def _decades(self, most: float) -> tuple[list[tuple[float, Label]], list[float]]:
        powers = range(math.floor(self.linear(self.axis.low)), math.ceil(self.linear(self.axis.high)) + 1)
        every = math.ceil(self.span / most / 1.3)
        if self.span < 2.4 and self.length > 100 * self.span and max(map(abs, powers)) < 5:
            values = [Decimal(m).scaleb(n) for n in powers for m in (1, 2, 5)]
            others = [m * 10.0**n for n in powers for m in (3, 4, 6, 7, 8, 9)]
            return [(float(value), _numeral(value, False)) for value in values], others
        between = range(1, 10) if self.length / self.span > 28 else (1,)
        return (
            [(10.0**n, f.lift(10) ** n) for n in powers if n % every == 0],
            [m * 10.0**n for n in powers for m in between if m > 1 or n % every],
        )


def _round_ticks(axis: Axis, most: float) -> list[tuple[float, Label]]:
    least = (axis.high - axis.low) / most
    decade = Decimal(1).scaleb(math.floor(math.log10(least)))
    steps = [decade * m for m in (1, 2, 5, 10)]
    if axis.unit == _DEGREES:
        steps = [Decimal(n) for n in (15, 30, *(45 * 2**n for n in range(40)))]
    elif axis.unit:
        unit = Decimal(str(axis.unit))
        steps = [unit, *(step for step in steps if step % unit == 0)]
    step = next((s for s in steps if s >= least), steps[-1])
    counts = range(math.ceil(axis.low / float(step) - 1e-9), math.floor(axis.high / float(step) + 1e-9) + 1)
    scientific = not 1e-3 <= max(abs(axis.low), abs(axis.high)) < 1e5
    return [(float(step * n), _numeral((step * n).normalize(), scientific)) for n in counts]


def _numeral(value: Decimal, scientific: bool) -> f.Form:
    digits = f.Number(format(abs(value), "e" if scientific and value else "f"))
    return f.Neg(digits) if value < 0 else digits
