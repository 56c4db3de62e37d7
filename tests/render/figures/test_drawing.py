import math
import re
import shutil
import subprocess
from xml.etree import ElementTree

import matplotlib
import pytest

from symctl.engine import figures as g
from symctl.engine.steps import phrase
from symctl.errors import SymctlError
from symctl.notation.plain import text
from symctl.notation.reader import read
from symctl.render.figures import geometry, pgfplots, save, svg
from symctl.render.figures.layout import lay_out
from symctl.render.figures.scales import Scale
from symctl.render.formats import writer
from symctl.render.writer import Settings
from symctl.tasks import plots

say = writer("text", Settings()).label
STEMS = plots.stem_plot([1, -2, 3])
AWKWARD = {
    "constant": ([2], [1]),
    "zero": ([0], [1, 1]),
    "integrator": ([1], [1, 0]),
    "oscillator": ([1], [1, 0, 1]),
    "cancelled": ([1, -1], [1, 0, -1]),
    "all-pass": ([-1, 1], [1, 1]),
    "stiff": ([1e9], [1, 1e8, 1]),
    "tiny": ([1e-30], [1, 1e-9]),
    "delay alone": ([2], [1], None, 1),
    "long delay": ([5], [1, 1, 0], None, 50),
    "gain in z": ([3], [1], 1),
    "deadbeat": ([1], [1, 0, 0, 0], 1),
    "ringing": ([1], [1, 1], 1),
    "exploding": ([1], [1, -1e9], 1e-6),
    "slow": ([1e-6], [1, -0.999999], 1),
}


def figures_of(model):
    margins = plots.crossovers(model)
    yield plots.bode_plot(model, margins=margins)
    yield plots.nyquist_plot(model, margins=margins)
    yield plots.step_plot(model)
    yield plots.pole_zero_map(model.poles, model.zeros, "z" if model.period else "s")
    if not model.delay:
        yield plots.root_locus(model)


@pytest.mark.parametrize("name", AWKWARD)
def test_awkward_models_stay_inside_their_frames(name):
    for figure in figures_of(plots.Model(*AWKWARD[name])):
        for sheet in (sheet for column in lay_out(figure, say).columns for sheet in column):
            points = [p for *_, path in sheet.strokes + sheet.tints + sheet.marks for p in path]
            assert 0 < len(points) < 4000
            assert all(-1 < p.real < sheet.width + 1 and -1 < p.imag < sheet.height + 1 for p in points)
            assert sheet.x.ticks and sheet.y.ticks


@pytest.mark.parametrize(
    ("axis", "labels"),
    [
        (g.Axis(None, -0.05, 0.65), "0 0.2 0.4 0.6"),
        (g.Axis(None, -280, -80, unit=15), "−270 −225 −180 −135 −90"),
        (g.Axis(None, 0, 2, unit=1), "0 1 2"),
        (g.Axis(None, 0.1, 30, log=True), "10⁻¹ 10⁰ 10¹"),
    ],
)
def test_ticks_are_round(axis, labels):
    assert [text(label) for _, label in Scale(axis, 100).ruler(20).ticks] == labels.split()


def test_clipping_parts_a_path_that_leaves_and_returns():
    first, second = geometry.clipped([1 + 1j, 1 + 1e12j, 3 + 1e12j, 3 + 1j], 10 + 10j)
    assert first + second == pytest.approx([1 + 1j, 1 + 10j, 3 + 10j, 3 + 1j], abs=0.02)


def test_thinning_keeps_corners_and_envelopes():
    assert geometry.thinned([0, 1, 2, 3, 3 + 1j, 3 + 2j]) == [0, 3, 3 + 2j]
    kept = geometry.thinned([complex(i / 100, 50 * math.sin(i)) for i in range(20000)])
    assert len(kept) < 1000 and sum(abs(p.imag) > 49 for p in kept) > 800


def test_svg_is_repeatable_and_keeps_to_itself():
    first = svg(STEMS, say)
    with matplotlib.rc_context({"font.size": 30, "text.usetex": True}):
        assert svg(STEMS, say) == first
        assert matplotlib.rcParams["font.size"] == 30
    assert ElementTree.fromstring(first).get("viewBox")
    assert not re.search(r" id=|href|url\(|<style|\n", first)


def test_a_label_that_matplotlib_cannot_set_falls_back_to_text():
    assert svg(plots.loop_diagram(read("[1, 2; 3, 4]")), say).endswith("</svg>")


@pytest.mark.parametrize(("name", "start"), [("a.png", b"\x89PNG"), ("a.PDF", b"%PDF"), ("a.svg", b"<?xml")])
def test_saving(tmp_path, name, start):
    save([STEMS, plots.loop_diagram(read("1/(s+1)"))], tmp_path / name, say)
    assert (tmp_path / name).read_bytes().startswith(start)


def test_saving_refuses_other_formats_and_no_figures(tmp_path):
    with pytest.raises(SymctlError, match="jpg"):
        save([STEMS], tmp_path / "a.jpg", say)
    with pytest.raises(SymctlError, match="no figure"):
        save([], tmp_path / "a.png", say)
    assert not list(tmp_path.iterdir())


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
@pytest.mark.parametrize(
    ("start", "around"),
    [(r"\documentclass[twocolumn]{article}", "{}"), (r"\documentclass{beamer}", r"\frame{{{}}}")],
)
def test_latex_compiles_and_fits(tmp_path, start, around):
    plant = plots.Model([1], [1, 1], label=read("G(s)"))
    arrows = plots.Signal([(1e-9, 1e40), (3e-9, -1e39)], "impulses", phrase("plots.poles"))
    figures = [
        plots.comparison(plant, plots.Model([0.4], [1, -0.6], 0.5, label=read("G(z)"))),
        plots.pole_zero_map([0.5, 0.5], [0], convergence=(0.5, math.inf)),
        plots.stacked(plots.panel([arrows])),
        plots.loop_diagram(read("1/((s+1)(s+2)(s+3)(s+4))"), read("K"), read("2"), sampled=True),
        plots.recursion_diagram([read("1")], [read("1/2")] * 8),
    ]
    body = "\n\n".join(around.format(r"\noindent" + pgfplots(figure, say)) for figure in figures)
    (tmp_path / "a.tex").write_text(
        rf"{start}\usepackage{{pgfplots}}\begin{{document}}{body}\end{{document}}"
    )
    run = subprocess.run(["pdflatex", "-interaction=nonstopmode", "a"], cwd=tmp_path, capture_output=True)
    assert run.returncode == 0, run.stdout.decode()[-2000:]
    assert b"Overfull" not in run.stdout
