"""The figures of a design."""

from __future__ import annotations

from symctl.engine.figures import Figure
from symctl.engine.steps import Phrase
from symctl.engine.work import Work
from symctl.tasks import plots
from symctl.tasks.design.models import ZeroPole
from symctl.tasks.design.specifications import Specifications
from symctl.tasks.design.testing import Outcome


def _model(loop: ZeroPole, closed: bool, label: Phrase | None = None) -> plots.Model:
    period = loop.plane.period and float(loop.plane.period)
    return plots.model(loop.value / (1 + loop.value) if closed else loop.value, period, label)


def locus(loop: ZeroPole, outcome: Outcome, target: complex | None) -> Figure:
    targets = [] if target is None else [target, target.conjugate()]
    return plots.root_locus(_model(loop, False), targets=targets, closed=outcome.poles)


def step(
    work: Work,
    controller: ZeroPole,
    plant: ZeroPole,
    held: object,
    analogue: ZeroPole | None,
    outcome: Outcome,
    specifications: Specifications,
) -> Figure:
    """`held` is the continuous plant behind the hold, and `analogue` the loop that was emulated."""
    bounds = {
        name: float(specifications[name]) for name in ("overshoot", "settling") if name in specifications
    }
    end = (
        min(outcome.horizon, 2.5 * max(outcome.achieved["settling"], bounds.get("settling", 0)))
        or outcome.horizon
    )
    period = plant.plane.period and float(plant.plane.period)
    end = max(end, 8 * (period or 0))
    curves: list[plots.Model | plots.Signal] = [
        _model(controller * plant, True, work.phrase("alias.samples") if held is not None else None)
    ]
    if held is not None and period:
        control = plots.model(controller.value / (1 + controller.value * plant.value), period)
        inputs = plots.sampled_response(control, [1.0] * min(int(end / period) + 1, 1500))
        curves.insert(
            0,
            plots.Signal(
                plots.held_response(plots.model(held), inputs, period), label=work.phrase("design.between")
            ),
        )
    curves += [_model(analogue, True, work.phrase("design.analogue"))] if analogue else []
    return plots.step_plot(
        *curves,
        until=end,
        final=outcome.final,
        specification=plots.Specification(outcome.final, **bounds) if bounds else None,
    )
