"""The kinds of controller: which poles they come with, and what is left to choose."""

from __future__ import annotations

from dataclasses import dataclass, replace

from symctl.tasks.design.models import Number, Plane, ZeroPole, is_real

KINDS = ("p", "pi", "pd", "pid", "lead")
ALIASES = {"proportional": "p", "gain": "p", "phase-lead": "lead"}


@dataclass(frozen=True)
class Structure:
    """A gain and `zeros` to be chosen, over the `fixed` poles. A lead's one pole is chosen too."""

    kind: str
    zeros: int
    fixed: ZeroPole

    @classmethod
    def of(cls, kind: str, plane: Plane) -> Structure:
        if kind == "lead":
            return cls(kind, 1, ZeroPole(plane))
        # In z the derivative is a backward difference, which has a pole at the origin.
        poles = (0,) * ("d" in kind and bool(plane.period)) + (plane.origin,) * ("i" in kind)
        return cls(kind, len(kind) - 1, ZeroPole(plane, poles=poles))

    @property
    def is_lead(self) -> bool:
        return self.kind == "lead"

    @property
    def integrates(self) -> bool:
        return self.kind in ("pi", "pid")

    @property
    def differentiates(self) -> bool:
        return self.kind in ("pd", "pid")

    def having(self, zeros: tuple[Number, ...], poles: tuple[Number, ...] = ()) -> ZeroPole:
        """The controller with a gain of 1."""
        return replace(self.fixed, zeros=zeros, poles=(*self.fixed.poles, *poles))

    def admits(self, controller: ZeroPole) -> bool:
        """A lead has a stable pole to the left of its zero."""
        if not controller.gain or not self.is_lead:
            return bool(controller.gain)
        zeros, (pole,) = controller.zeros, controller.poles
        return len(zeros) == 1 and pole.real < zeros[0].real and controller.plane.clearance(pole) > 0


def cancellable(plant: ZeroPole, count: int) -> tuple[Number, ...] | None:
    """The slowest stable poles that so many zeros can cancel, if there are enough."""
    plane, chosen = plant.plane, list[Number]()
    stable = [x for x in plant.poles if plane.clearance(x) > 1e-12 * abs(x) and x and x.imag >= 0]
    for pole in sorted(stable, key=plane.clearance):
        group = [pole] if is_real(pole) else [pole, pole.conjugate()]
        chosen += group if len(chosen) + len(group) <= count else []
    return tuple(chosen) if len(chosen) == count else None
