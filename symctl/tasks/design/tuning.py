"""The search for a controller when the textbook's own misses the specifications."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product

from symctl.algebra.numbers import mp
from symctl.tasks.design.candidates import Candidate, through
from symctl.tasks.design.models import ZeroPole, is_real, rounded
from symctl.tasks.design.specifications import Specifications
from symctl.tasks.design.structures import Structure, cancellable
from symctl.tasks.design.targets import Aim, Target
from symctl.tasks.design.testing import Outcome

_DAMPINGS, _PACES = (0.7, 0.8, 0.9, 0.97), (1, 1.25, 1.6, 2.2, 0.75, 0.5, 3.2)
_MARGINS = (
    0.98,
    0.9,
)  # on upper bounds, so that rounding and the response between the samples do not undo them
_ROUNDS, _STARTS = 110, 3


@dataclass(frozen=True)
class Search:
    """`quick` and `test` try a controller of the design's plane: at the samples, and between them too."""

    plant: ZeroPole
    structure: Structure
    specifications: Specifications
    quick: Callable[[ZeroPole], Outcome]
    test: Callable[[ZeroPole], Outcome]

    def shortfall(self, controller: ZeroPole) -> float:
        return sum(self.test(controller).misses(self.specifications).values())

    def _cost(self, controller: ZeroPole, margin: float) -> float:
        if not self.structure.admits(controller):
            return 1e6
        outcome, asked = self.quick(controller), self.specifications.asked
        tighter = Specifications(
            {
                name: x * margin if name in ("overshoot", "settling", "tau") or "error" in name else x
                for name, x in asked.items()
            }
        )
        worst = min((self.plant.plane.clearance(x) for x in outcome.poles), default=0)
        return sum(outcome.misses(tighter).values()) - (0 if outcome.is_stable else worst / (1 + abs(worst)))

    def retuned(self, tried: Sequence[Candidate]) -> Candidate | None:
        """The best that can be found. Poles that are pinned stay where they were asked for."""
        if self.specifications.pins_poles:
            moved = [x for candidate in tried[:3] for x in self._pinned(candidate)]
            return min(moved, key=lambda x: self.shortfall(x.controller), default=None)
        found = None
        for margin in _MARGINS:
            starts = sorted(
                [*(x.controller for x in tried), *self._starts(tried)], key=lambda x: self._cost(x, margin)
            )
            for start in starts[:_STARTS]:
                best = _tidied(self._descended(start, margin), self.plant)
                found = min(filter(None, (found, best)), key=self.shortfall)
                if not self.shortfall(found):
                    return Candidate(found, "search")
            if found is None or self.quick(found).misses(self.specifications):
                break
        return Candidate(found, "search") if found else None

    def _starts(self, tried: Sequence[Candidate]) -> Iterator[ZeroPole]:
        plant, structure = self.plant, self.structure
        paces = (
            [abs(complex(x.pole)) for x in tried if x.pole is not None][:1]
            or plant.corners[:1]
            or [min(1, plant.plane.nyquist / 10)]
        )
        for zeta, scale in product(_DAMPINGS, _PACES):
            target = Target(Aim("zeta", mp.mpf(zeta)), Aim("wn", mp.mpf(paces[0] * scale)))
            yield from (
                x.controller
                for x in through(plant, structure, target)
                if target.pole.imag < plant.plane.nyquist
            )
        slow = plant.plane.point(-paces[0] / 5).real
        zeros = cancellable(plant, structure.zeros) or (slow,) * structure.zeros
        shape = structure.having(
            zeros, (plant.plane.point(-min(paces[0] * 5, plant.plane.nyquist)).real,) * structure.is_lead
        )
        loop = (shape * plant).rough()
        unit = loop.sign * abs(
            loop.gain_at(plant.plane.point(complex(-0.3, 0.9) * min(paces[0], plant.plane.nyquist / 2)))
        )
        yield from (shape.with_gain(mp.mpf(unit * 1.5**n)) for n in range(-14, 11))

    def _descended(self, start: ZeroPole, margin: float) -> ZeroPole:
        """The gain, the real zeros and a lead's pole are scaled about the plane's origin."""
        origin, lead = self.plant.plane.origin, self.structure.is_lead
        free = [n for n, zero in enumerate(start.zeros) if is_real(zero)]

        def moved(logs: Sequence[float]) -> ZeroPole:
            scales = dict(zip(free, logs[1:], strict=False))
            zeros = tuple(
                origin + (x - origin) * math.exp(scales[n]) if scales.get(n) else x
                for n, x in enumerate(start.zeros)
            )
            poles = (origin + (start.poles[0] - origin) * math.exp(logs[-1]),) if lead else start.poles
            return ZeroPole(start.plane, start.gain * math.exp(logs[0]), zeros, poles)

        return moved(
            _simplex(
                lambda logs: self._cost(moved(logs), margin) if max(map(abs, logs)) < 12 else 1e9,
                1 + len(free) + lead,
            )
        )

    def _pinned(self, candidate: Candidate) -> Iterator[Candidate]:
        """Better damping at the same frequency; for emulation, a target moved by what sampling does."""
        if candidate.target is None:
            return
        frequency = next(
            x for x in (candidate.target.second, candidate.target.first) if x.quantity in ("wn", "wd")
        )
        both = "wn" in self.specifications and "wd" in self.specifications
        targets = [
            candidate.target,
            *(Target(Aim("zeta", mp.mpf(x) / 100), frequency) for x in range(50, 100, 5) if not both),
        ]
        for target in targets:
            aimed = complex(target.pole)
            for _ in range(12):
                step = 1e-6 * abs(aimed)
                (found, gap), *nearby = (
                    self._reached(candidate, aimed + x, target) for x in (0, step, 1j * step)
                )
                if found is None or any(other is None for other, _ in nearby):
                    break
                if abs(gap) < 1e-9 * abs(aimed):
                    yield replace(found, rule="search")
                    break
                # Newton's method in the target's real and imaginary parts.
                across, up = ((other - gap) / step for _, other in nearby)
                area = (across.conjugate() * up).imag or 1
                aimed -= complex((gap.conjugate() * up).imag, (across.conjugate() * gap).imag) / area

    def _reached(self, like: Candidate, aimed: complex, target: Target) -> tuple[Candidate | None, complex]:
        """The design for one pole, and by how much the tested loop then misses the target."""
        own = Target(Aim("sigma", mp.mpf(-aimed.real)), Aim("wd", mp.mpf(aimed.imag)))
        designs = through(self.plant, self.structure, own) if aimed.real < 0 < aimed.imag else ()
        found = next((x for x in designs if x.rule == like.rule), None)
        if found is None or not (reached := self.quick(found.controller).achieved):
            return None, 0
        return found, complex(-1 / reached["tau"], reached["wd"]) - complex(target.pole)


def _tidied(controller: ZeroPole, plant: ZeroPole) -> ZeroPole:
    """To the digits that are printed, except where a zero cancels a pole."""
    origin = plant.plane.origin
    zeros = tuple(x if x in plant.poles else rounded(x, 3, origin) for x in controller.zeros)
    return ZeroPole(
        controller.plane,
        rounded(controller.gain, 4),
        zeros,
        tuple(x if x in (0, origin) else rounded(x, 3, origin) for x in controller.poles),
    )


def _simplex(cost: Callable[[Sequence[float]], float], size: int) -> list[float]:
    """Nelder and Mead's descent from the origin, until the cost is zero."""
    corners = [[0.25 * (i == n) for i in range(size)] for n in range(-1, size)]
    scored = [(cost(corners[0]), corners[0])]
    scored += [(cost(x), x) for x in corners[1:] if scored[0][0]]
    for _ in range(_ROUNDS):
        scored.sort()
        if not scored[0][0] or math.dist(scored[0][1], scored[-1][1]) < 1e-4:
            break
        centre = [sum(column) / size for column in zip(*(x for _, x in scored[:-1]), strict=True)]

        def towards(share: float, centre: list[float] = centre) -> tuple[float, list[float]]:
            point = [c + share * (c - x) for c, x in zip(centre, scored[-1][1], strict=True)]
            return cost(point), point

        trial = towards(1)
        trial = (
            min(trial, towards(2)) if trial < scored[0] else trial if trial < scored[-2] else towards(-0.5)
        )
        if trial < scored[-1]:
            scored[-1] = trial
        else:
            halved = ([(a + b) / 2 for a, b in zip(scored[0][1], x, strict=True)] for _, x in scored[1:])
            scored[1:] = [(cost(x), x) for x in halved]
    return min(scored)[1]
