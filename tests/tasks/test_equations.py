import runpy
import shutil
import subprocess
from random import Random

import numpy as np
import pytest
from scipy import signal

import symctl
from symctl.engine.steps import Code
from tests import oracles as o

INPUTS = {"step": lambda n: 1, "0.5^k": lambda n: 0.5**n, "k": lambda n: n, "(-1)^k": lambda n: (-1) ** n}


@pytest.mark.parametrize("seed", range(16))
def test_a_recurrence_agrees_with_running_it(seed):
    """The inputs resonate with the poles at 1, 0.5 and −1."""
    random = Random(seed)
    _, a, b = o.polynomial(random, 2, [x for x in o.IN_Z if x != (0, 0)])
    source, first = random.choice(list(INPUTS)), random.choice([-2, -1, 0])
    values = {first: random.randint(-2, 2), first + 1: random.randint(1, 3)}
    ics = ", ".join(f"y[{n}] = {x}" for n, x in values.items())
    method = random.choice(["z", "characteristic"])
    equation = f"y[k] + ({a})y[k-1] + ({b})y[k-2] = u[k]"
    found = symctl.recurrence(equation, ics=ics, input=source, method=method).result
    for n in range(first + 2, 10):
        values[n] = INPUTS[source](n) - float(a) * values[n - 1] - float(b) * values[n - 2]
    assert [o.at(found, k=n) for n in range(10)] == pytest.approx([values[n] for n in range(10)], abs=1e-8)


@pytest.mark.parametrize(
    ("equation", "ics", "shown"),
    [
        (
            "y[k+2] = 4y[k+1] - 3y[k]",
            "y[0] = 1, y[1] = 1",
            r"\frac{z(z - 3)}{(z - 1)(z - 3)} = \frac{z}{z - 1}",
        ),
        ("y[k] = 3y[k-1] + u[k] - 3u[k-1]", None, r"\frac{z(z - 3)}{(z - 1)(z - 3)} = \frac{z}{z - 1}"),
        ("y[k] = 3y[k-1]", "y[-1] = 1", r"\frac{3z}{z - 3}"),
    ],
)
def test_a_root_that_cancels_is_shown_first(equation, ics, shown):
    assert f"Y(z) &= {shown}\n" in symctl.recurrence(equation, ics=ics).render("latex")


@pytest.mark.parametrize(
    ("second", "sample"),
    [("delta[k - 2]", lambda n: n == 2), ("u[k - 3]", lambda n: n >= 3), ("k", lambda n: n)],
)
def test_convolution_is_its_sum(second, sample):
    expected = np.convolve([0.5**n for n in range(8)], [sample(n) for n in range(8)])[:8]
    found = symctl.convolve("0.5^k", second).result
    assert [o.at(found, k=n) for n in range(8)] == pytest.approx(expected)


def test_the_motor_from_two_equations():
    motor = "v = R i + L di/dt + K w; J w' + B w = K i"
    found = symctl.tf(motor, input="v", output="w").result
    assert o.at(found, s=2, R=3, L=5, K=7, J=11, B=13) == pytest.approx(7 / ((3 + 10) * (22 + 13) + 49))


def _code(language):
    steps = symctl.diffeq("(2z^2 - 0.5z + 0.1)/(4z^3 - 2z^2 + z - 0.3)", code=language).steps
    return next(x.text for step in steps for x in step.body if isinstance(x, Code))


FED = [1, 0, -2, 3, 0.5, 0, 0, 1]
FILTERED = signal.lfilter([0, 2, -0.5, 0.1], [4, -2, 1, -0.3], FED)


def test_the_python_code_is_the_recursion(tmp_path):
    (tmp_path / "filter.py").write_text(_code("python"))
    running = runpy.run_path(str(tmp_path / "filter.py"))["Filter"]()
    assert [running.step(x) for x in FED] == pytest.approx(FILTERED)


@pytest.mark.skipif(not shutil.which("cc"), reason="there is no C compiler")
def test_the_c_code_is_the_recursion(tmp_path):
    calls = "".join(f'printf("%.17g ", step({x}));' for x in FED)
    (tmp_path / "filter.c").write_text(f"#include <stdio.h>\n{_code('c')}int main(void) {{ {calls} }}\n")
    subprocess.run(["cc", "-Wall", "-Werror", "filter.c", "-o", "filter"], cwd=tmp_path, check=True)
    printed = subprocess.run([tmp_path / "filter"], capture_output=True, text=True, check=True).stdout
    assert list(map(float, printed.split())) == pytest.approx(FILTERED)
