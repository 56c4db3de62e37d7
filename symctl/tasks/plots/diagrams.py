"""Block diagrams of a loop and of a difference equation."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Literal

from symctl.engine.figures import Diagram, Figure, Label, Node, Wire
from symctl.engine.steps import Phrase, phrase
from symctl.notation import forms as f

_DELAY = f.Name("z") ** -1
_INPUT, _OUTPUT = (f.Signal(name, f.Name("k"), "[") for name in "uy")


def loop_diagram(
    plant: Label,
    controller: Label | None = None,
    sensor: Label | None = None,
    *,
    sampled: bool = False,
    period: Label | None = None,
    sign: Literal["+", "-"] = "-",
    signals: tuple[Label, Label, Label, Label] | None = None,
    caption: Phrase | None = None,
) -> Figure:
    """A feedback loop. If `sampled`, a sampler takes the error, and a hold drives the plant.

    `signals` name the reference, error, control and output; they are r, e, u and y unless given.
    """
    reference, error, control, output = signals or tuple(map(f.Name, "reuy"))
    chain = [Node("sum", 1, 0)]
    wires = [Wire(Node("terminal", 0, 0, reference), chain[0], sign="+")]

    def extend(kind: Literal["block", "sampler", "branch"], label: Label | None, title: str = "") -> None:
        node = Node(kind, len(chain) + 1, 0, label, phrase(f"plots.{title}") if title else None)
        name = (
            error if len(chain) == 1 else control if chain[-1].title == phrase("plots.controller") else None
        )
        wires.append(Wire(chain[-1], node, name))
        chain.append(node)

    if sampled:
        extend("sampler", period or f.Name("T"))
    if controller is not None:
        extend("block", controller, "controller")
    if sampled:
        extend("block", phrase("plots.zoh"), "hold")
    extend("block", plant, "plant")
    extend("branch", None)
    wires.append(Wire(chain[-1], Node("terminal", len(chain) + 1, 0, output)))
    middle = len(chain) // 2 + 1
    back = Node("branch", middle, 1)
    if sensor is not None:
        back = Node("block", middle, 1, sensor, phrase("plots.sensor"))
    wires += [Wire(chain[-1], back, first="upright"), Wire(back, chain[0], sign=sign)]
    return Figure(diagram=Diagram(tuple(wires)), caption=caption or phrase("plots.loop"))


def recursion_diagram(
    forward: Sequence[f.Form | None],
    back: Sequence[f.Form | None],
    source: Label = _INPUT,
    output: Label = _OUTPUT,
    *,
    caption: Phrase | None = None,
) -> Figure:
    """y[k] = forward[0]·u[k] + forward[1]·u[k − 1] + … + back[0]·y[k − 1] + …; None is a missing term."""
    sides = [_gains(forward), _gains([None, *back])]
    rows = sorted({row for gains in sides for row in gains} | {0})
    feeds = {row: sum(row in gains for gains in sides) + (row < rows[-1]) for row in rows}
    sums = {row: Node("sum" if feeds[row] > 1 else "branch", 3, 2 * row) for row in rows}
    wires = [Wire(sums[lower], sums[upper]) for upper, lower in pairwise(rows)]
    for gains, column, inward in zip(sides, (1, 5), (2, 4), strict=True):
        taps = [Node("branch", column, 2 * row) for row in range(max(gains, default=0) + 1)]
        for upper, lower in pairwise(taps):
            delay = Node("block", column, upper.row + 1, _DELAY)
            wires += [Wire(upper, delay), Wire(delay, lower)]
        for row, gain in gains.items():
            path = [taps[row], *([] if gain == f.ONE else [Node("gain", inward, 2 * row, gain)]), sums[row]]
            wires += [Wire(a, b) for a, b in pairwise(path)]
    if sides[0]:
        wires.append(Wire(Node("terminal", 0, 0, source), Node("branch", 1, 0)))
    wires += [Wire(sums[0], Node("branch", 5, 0)), Wire(Node("branch", 5, 0), Node("terminal", 6, 0, output))]
    return Figure(diagram=Diagram(tuple(wires)), caption=caption or phrase("plots.recursion"))


def _gains(terms: Sequence[f.Form | None]) -> dict[int, f.Form]:
    return {row: gain for row, gain in enumerate(terms) if gain is not None and gain != f.ZERO}
