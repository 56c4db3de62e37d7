"""How a figure enters a solution."""

import subprocess
import sys

import pytest
from sympy import Rational, Symbol, exp

from symctl.algebra.symbols import s, z
from symctl.api.derivation import Derivation
from symctl.engine.options import Options
from symctl.engine.steps import Solution
from symctl.engine.work import Work
from symctl.errors import SymctlError
from symctl.tasks import plots


def with_steps(*values):
    work = Work(Options())
    for value in values:
        plots.show(work, "plots.step", lambda value=value: plots.step_plot(plots.model(value)), needs=[value])
    return Derivation(Solution("stepinfo", tuple(work.steps), {"result": None}))


def test_a_figure_is_built_once_and_only_to_be_drawn():
    work, built = Work(Options()), []
    plots.show(work, "plots.step", lambda: built.append(1) or plots.stem_plot([1, 2]))
    solution = Derivation(Solution("stepinfo", tuple(work.steps), {"result": None}))
    assert "Step response" in solution.render("text")
    assert "Step response" in solution.render("json")
    assert "Step response" not in solution.render("latex", figures=False)
    assert built == []
    assert "tikzpicture" in solution.render("latex")
    assert "<svg" in solution.render("html")
    assert built == [1]


def test_free_symbols_are_named_once():
    value = Symbol("K") / (s + Symbol("a"))
    assert with_steps(value, value).render().strip() == "A figure needs values for K and a."


def test_a_refusal_stands_in_the_place_of_the_figure(tmp_path):
    solution = with_steps(s + 1)
    assert "improper" in solution.render("latex")
    assert "<svg" in solution.render("html")
    with pytest.raises(SymctlError, match="improper"):
        solution.plot(tmp_path / "step.png")
    with_steps(s + 1, 1 / (s + 1)).plot(tmp_path / "step.png")
    assert (tmp_path / "step.png").read_bytes().startswith(b"\x89PNG")


def test_models_of_exact_values():
    delayed = plots.model(2 * exp(-s / 2) / (2 * s + 1))
    assert (delayed.delay, delayed.period, delayed.poles) == (0.5, None, [-0.5])
    assert plots.model(1 / (z - exp(-1)), Rational(1, 10)).poles == pytest.approx([0.36787944117])
    assert plots.model(1 / z, Symbol("T")).per_sample


def test_adding_a_figure_loads_no_builder():
    code = "import sys, symctl.tasks.plots; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert not {"symctl.tasks.plots.builders", "numpy", "matplotlib"} & set(loaded.split())
