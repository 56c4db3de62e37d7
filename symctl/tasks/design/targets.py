"""From specifications to the curves and points in the s-plane at which a design aims."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Literal

from symctl.algebra.numbers import mp
from symctl.tasks.design.models import Number, ZeroPole, rounded
from symctl.tasks.design.specifications import Specifications

Quantity = Literal["zeta", "sigma", "wn", "wd"]

# A double pole is taken as a pair this close to the real axis, so that it needs no formulas of its own.
_ASIDE = 1e-65
_DAMPING_STEP = 20  # a damping ratio that comes from an overshoot is rounded up to twentieths


@dataclass(frozen=True)
class Aim:
    """One condition on the dominant poles. Its `source` is a specification's name, or None for a choice."""

    quantity: Quantity
    value: Number
    source: str | None = None

    def pole(self, free: Number) -> Number:
        """The upper pole on this curve, at a value of the quantity that runs along it."""
        value = self.value if hasattr(free, "context") else float(self.value)
        match self.quantity:
            case "zeta":
                return pole_of(value, free)
            case "wn":
                return pole_of(free, value)
            case "sigma":
                return -value + free * 1j
        return -free + value * 1j


CUSTOMARY_DAMPING = Aim("zeta", mp.mpf("0.7"))


def pole_of(zeta: Number, wn: Number) -> Number:
    return wn * (-zeta + max((1 - zeta**2) ** 0.5, _ASIDE) * 1j)


def damping_for(overshoot: Number) -> Number:
    """The damping ratio at which a second-order system overshoots by that many per cent."""
    if not overshoot:
        return mp.one
    decrement = -mp.ln(overshoot / 100)
    return decrement / mp.hypot(mp.pi, decrement)


def aims_of(specifications: Specifications) -> list[Aim]:
    """Every condition that the specifications set; those to be hit exactly come first."""
    asked, found = specifications.asked, []
    direct: tuple[Quantity, ...] = ("wd", "wn", "zeta")
    found += [Aim(name, asked[name], name) for name in direct if name in asked]
    if "tau" in asked:
        found.append(Aim("sigma", 1 / asked["tau"], "tau"))
    if "overshoot" in asked:
        least = damping_for(asked["overshoot"])
        found.append(Aim("zeta", mp.ceil(least * _DAMPING_STEP) / _DAMPING_STEP, "overshoot"))
    if "settling" in asked:
        found.append(Aim("sigma", 4 / asked["settling"], "settling"))
    return found


@dataclass(frozen=True)
class Target:
    """The pair of poles in which two curves meet."""

    first: Aim
    second: Aim

    @property
    def pole(self) -> Number:
        """The upper one, in s."""
        known = {aim.quantity: aim.value for aim in (self.first, self.second)}
        zeta, sigma, wn, wd = (known.get(name) for name in ("zeta", "sigma", "wn", "wd"))
        if sigma and wd:
            return mp.mpc(-sigma, wd)
        if not zeta:
            zeta = known["sigma"] / wn if sigma else mp.sqrt(1 - (known["wd"] / wn) ** 2)
        return pole_of(zeta, wn or (sigma / zeta if sigma else wd / mp.sqrt(1 - zeta**2)))


def targets_of(aims: list[Aim], plant: ZeroPole) -> list[Target]:
    """The pair that meets the strictest aims, or some to choose from where the aims leave it open."""

    def strictest(quantity: Quantity) -> Aim | None:
        return max((x for x in aims if x.quantity == quantity), key=lambda x: x.value, default=None)

    damping, decay, wn, wd = strictest("zeta"), strictest("sigma"), strictest("wn"), strictest("wd")
    if wn and wd:
        found = [Target(wn, wd)]
    elif frequency := wn or wd:
        bounds = [damping] if damping and not (wd and damping.value == 1) else []
        bounds += [decay] if decay and (wd or decay.value <= frequency.value) else []
        options = [Target(bound, frequency) for bound in bounds or [CUSTOMARY_DAMPING]]
        found = [min(options, key=lambda target: target.pole.real)]
    else:
        speeds = [decay] if decay else [Aim("wn", x) for x in _speeds(plant)]
        found = [Target(damping or CUSTOMARY_DAMPING, speed) for speed in speeds]
    return [target for target in found if target.pole.imag < plant.plane.nyquist]


def _speeds(plant: ZeroPole) -> list[Number]:
    """Round natural frequencies near the plant's own, at which a cycle has ten samples or more."""
    highest = plant.plane.nyquist / 5
    usual = (plant.corners or [highest / 4 if math.isfinite(highest) else 0.5])[0]
    return list(dict.fromkeys(rounded(min(2 * usual, highest) * x, 1) for x in (1, 0.5, 0.25, 0.15, 0.06)))
