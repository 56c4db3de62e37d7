"""The controllers that the textbook's rules give, in the order in which it would try them."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Literal

from symctl.tasks.design import placement
from symctl.tasks.design.models import Number, ZeroPole
from symctl.tasks.design.placement import Crossing
from symctl.tasks.design.specifications import ERRORS, Specifications
from symctl.tasks.design.structures import Structure, cancellable
from symctl.tasks.design.targets import Aim, Target, aims_of, targets_of


@dataclass(frozen=True)
class Candidate:
    """A controller, and how it was found.

    A `curve` design takes its gain where the root locus meets its `aim`, and an `error` design from an error
    constant. The others put a pair of poles at their `target` by a `zero`, a `double` zero or a `pole`.
    """

    controller: ZeroPole
    rule: Literal["curve", "error", "zero", "double", "pole", "search"]
    cancelled: tuple[Number, ...] = ()
    target: Target | None = None
    aim: Aim | None = None
    crossings: tuple[Crossing, ...] = ()
    error: str = ""

    @property
    def pole(self) -> Number | None:
        """The dominant pole that was aimed at, in s."""
        return self.target.pole if self.target else self.crossings[0].pole if self.crossings else None


def textbook(plant: ZeroPole, structure: Structure, specifications: Specifications) -> Iterator[Candidate]:
    """Two conditions fix a point, which takes the controller's zero. One leaves it free to cancel."""
    aims = aims_of(specifications)
    at_points = (x for target in targets_of(aims, plant) for x in through(plant, structure, target))
    by_gain = _by_gain(plant, structure, specifications, aims)
    for part in (at_points, by_gain) if len({aim.quantity for aim in aims}) > 1 else (by_gain, at_points):
        yield from part


def _by_gain(
    plant: ZeroPole, structure: Structure, specifications: Specifications, aims: list[Aim]
) -> Iterator[Candidate]:
    cancelled = None if structure.is_lead else cancellable(plant, structure.zeros)
    if cancelled is None:
        return
    shape = structure.having(cancelled)
    loop = shape * plant
    for aim in aims:
        found = placement.crossings(loop, aim)
        for n, crossing in enumerate(found):
            yield Candidate(
                shape.with_gain(crossing.gain),
                "curve",
                cancelled,
                aim=aim,
                crossings=(crossing, *found[:n], *found[n + 1 :]),
            )
    for number, name in enumerate(ERRORS):
        if name in specifications and specifications[name] and loop.type_number == number:
            yield Candidate(
                shape.with_gain(placement.gain_for_error(loop, specifications[name])),
                "error",
                cancelled,
                error=name,
            )


def through(plant: ZeroPole, structure: Structure, target: Target) -> Iterator[Candidate]:
    point = plant.plane.point(target.pole)
    ways: list[tuple[Literal["zero", "double", "pole"], tuple[Number, ...] | None]] = []
    if structure.is_lead:
        ways = [("pole", cancellable(plant, 1)), ("pole", (plant.plane.point(target.pole.real / 2),))]
    elif structure.zeros:
        ways = [("zero", cancellable(plant, structure.zeros - 1)), *[("double", ())] * (structure.zeros - 1)]  # type: ignore[list-item]
    solvers = {
        "zero": placement.zero_through,
        "double": placement.double_zero_through,
        "pole": placement.pole_through,
    }
    for rule, zeros in ways:
        with suppress(ZeroDivisionError):
            if zeros is not None:
                shape = structure.having(zeros)
                chosen = solvers[rule](shape * plant, point)
                controller = ZeroPole(
                    plant.plane, chosen.gain, (*zeros, *chosen.zeros), (*shape.poles, *chosen.poles)
                )
                if structure.admits(controller) and len(controller.zeros) == structure.zeros:
                    yield Candidate(controller, rule, zeros, target)
