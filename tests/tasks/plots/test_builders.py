import cmath
import math
import random
import subprocess
import sys
from itertools import pairwise

import numpy as np
import pytest

from symctl.engine import figures as g
from symctl.errors import SymctlError
from symctl.notation.forms import ONE, Name
from symctl.notation.plain import text
from symctl.tasks import plots
from symctl.tasks.plots.locus import branches, breakaways


def items(figure, kind):
    return [item for item in figure.columns[0][0].items if isinstance(item, kind)]


def keyed(figure, kind, *keys):
    return [item for item in items(figure, kind) if item.label and item.label.key[6:] in keys]


def random_loop(seed):
    """A loop in s or z, often with poles on the boundary, and its count of unstable poles."""
    rng = random.Random(seed)
    discrete = seed % 2
    on_boundary = [[], [1], [1, 1], [-1], [1j, -1j]] if discrete else [[], [0], [0, 0], [0] * 3, [2j, -2j]]
    low, high = (-1.3, 1.3) if discrete else (-6, 1)
    pair = complex(rng.uniform(low, high), rng.uniform(0.1, 1))
    poles = [rng.uniform(low, high) for _ in range(rng.randint(0, 3))] + [pair, pair.conjugate()]
    unstable = sum(abs(p) > 1 if discrete else p.real > 0 for p in poles)
    poles += rng.choice(on_boundary)
    zeros = [rng.uniform(low, high) for _ in range(rng.randint(0, len(poles) - 1))]
    num = np.atleast_1d(np.poly(zeros)) * 10 ** rng.uniform(-1, 2) * rng.choice([1, 1, -1])
    return num, np.poly(poles).real, 0.1 if discrete else None, unstable


@pytest.mark.parametrize("seed", range(60))
def test_the_nyquist_plot_encircles_as_the_closed_loop_roots_demand(seed):
    num, den, period, unstable = random_loop(seed)
    figure = plots.nyquist_plot(plots.Model(num, den, period))
    curves = keyed(figure, g.Curve, "positive", "negative", "far")
    turned = sum(
        cmath.phase((complex(*b) + 1) / (complex(*a) + 1)) for c in curves for a, b in pairwise(c.points)
    )
    closed = np.roots(np.polyadd(den, num))
    assert -turned / math.tau == pytest.approx(
        sum(abs(closed) > 1 if period else closed.real > 0) - unstable, abs=0.02
    )


@pytest.mark.parametrize("seed", range(30))
def test_branches_are_continuous_meet_the_angle_condition_and_reach_the_zeros(seed):
    num, den, period, _ = random_loop(seed)
    model = plots.Model(num, den, period)
    paths = branches(model, 7, [gain for _, gain in breakaways(model)])
    assert [path[0] for path in paths] == model.poles
    ends = np.concatenate([np.roots(num), np.roots(den)])
    for path in paths:
        for a, b in pairwise(p for p in path if abs(p) < 20):
            assert abs(b - a) < 0.06 * max(abs(a), 7)
            if min(abs(ends - b)) > 0.02:
                assert abs(cmath.phase(-np.polyval(num, b) / np.polyval(den, b))) < 0.02
    for zero in np.roots(num):
        assert min(abs(path[-1] - zero) for path in paths) < 0.05


def test_the_textbook_locus_is_marked():
    figure = plots.root_locus(plots.Model([1], [1, 3, 2, 0]))
    assert keyed(figure, g.Markers, "breakaway")[0].points[0] == pytest.approx((-1 + 3**-0.5, 0))
    assert keyed(figure, g.Markers, "crossing")[0].points[1] == pytest.approx((0, 2**0.5))
    assert [text(note.text) for note in items(figure, g.Note)] == ["K = 6"]
    assert [ray.points[0] for ray in keyed(figure, g.Curve, "asymptotes")] == [pytest.approx((-1, 0))] * 3


@pytest.mark.parametrize("model", [plots.Model([1], [1, 1], delay=1), plots.Model([1], [1] + [0] * 41, 1)])
def test_a_locus_with_too_many_branches_is_refused(model):
    with pytest.raises(SymctlError, match="root locus"):
        plots.root_locus(model)


def test_stacked_panels_share_their_time_axis():
    short, long = (plots.panel([plots.Signal([(0, 0), (end, 1)])]) for end in (1, 5))
    assert [panel.x.high for panel in plots.stacked(short, long).columns[0]] == [5, 5]


def test_a_negative_phase_margin_keeps_its_sign():
    model = plots.Model([10**1.5], [1, 3, 3, 1])  # |L| = 1 at ω = 3, where the phase is −3 atan 3
    phase = plots.bode_plot(model, margins=plots.crossovers(model)).columns[0][1]
    (note,) = (item for item in phase.items if isinstance(item, g.Note))
    assert text(note.text.facts["value"]) == f"−{3 * math.degrees(math.atan(3)) - 180:.1f}°"


def test_a_discrete_bode_plot_ends_at_the_nyquist_frequency():
    figure = plots.bode_plot(plots.Model([1], [1, -0.5], 0.1))
    assert items(figure, g.Curve)[0].points[-1] == pytest.approx((10 * math.pi, -20 * math.log10(1.5)))


def test_multiplicities_are_noted_and_a_far_zero_gets_a_second_panel():
    figure = plots.pole_zero_map([0.5, 0.5, 0.5], grid=False)
    assert [text(note.text) for note in items(figure, g.Note)] == ["(3)"]
    (whole,), (detail,) = plots.pole_zero_map([0.5], [-40]).columns
    assert whole.x.low < -40 and -2 < detail.x.low < -1


def test_roots_that_crowd_at_one_get_a_closer_panel():
    _, (detail,) = plots.pole_zero_map([1, 0.98, 0.96]).columns
    assert 0.9 < detail.x.low < 0.96 and 1 < detail.x.high < 1.05


def test_the_axes_reach_the_specification():
    figure = plots.step_plot(plots.Model([1], [1, 1]), specification=plots.Specification(1, 50, 20))
    panel = figure.columns[0][0]
    assert panel.y.high > 1.5 and panel.x.high > 20
    assert {(20, 1.5), (20, 1.02), (20, 0.98)} <= {p for r in items(figure, g.Region) for p in r.points}


def test_a_recursion_has_a_delay_for_each_shift_and_no_gain_of_one():
    wires = plots.recursion_diagram([ONE, None, Name("b")], [Name("a")]).diagram.wires
    nodes = {node for wire in wires for node in (wire.start, wire.end)}
    assert sum(node.kind == "block" for node in nodes) == 3
    assert {(node.label.name, node.row) for node in nodes if node.kind == "gain"} == {("a", 2), ("b", 4)}


def test_building_imports_no_heavy_library():
    code = "import sys, symctl.tasks.plots.builders; print({'numpy', 'matplotlib'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_a_gain_of_zero_does_not_set_the_scale_of_decibels():
    figure = plots.bode_plot(plots.Model([1], [1, -0.5], 0.1), plots.Model([0], [1], 0.1))
    assert min(level for curve in items(figure, g.Curve) for _, level in curve.points) > -200
