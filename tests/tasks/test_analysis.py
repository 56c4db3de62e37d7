import cmath
import re
from random import Random

import control
import numpy as np
import pytest
import sympy
from scipy import signal

import symctl
from tests import oracles as o


@pytest.mark.parametrize("seed", range(15))
@pytest.mark.parametrize(("x", "method"), [("z", "jury"), ("z", "bilinear"), ("s", "routh"), ("z", "roots")])
def test_the_tables_agree_with_the_roots(x, method, seed):
    random = Random(f"{method} {seed}")
    coefficients = o.polynomial(random, random.randint(2, 5), o.IN_Z if x == "z" else o.IN_S)
    found = symctl.stability(f"{o.typed(coefficients, x)} = 0", method=method).result
    assert found == o.verdict(coefficients, x == "z")


def _loop(seed, x):
    random = Random(f"{x} {seed}")
    bottom = o.polynomial(random, 1 + seed % 6, o.IN_Z if x == "z" else o.IN_S)
    zeros = o.polynomial(
        random, random.randrange(len(bottom) - 1), [(0.35, 0), (-0.7, 0), (-4, 0), (0.1, 0.6)]
    )
    return [c * sympy.Rational(random.choice([1, 3, 7, 23]), 10) for c in zeros][:1] + zeros[1:], bottom


def _closed(top, bottom, gain=1):
    return sympy.Poly(sympy.Poly(bottom, o.z) + gain * sympy.Poly(top, o.z), o.z).all_coeffs()


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("x", "sz")
def test_a_range_of_gains_agrees_with_trying_them(x, seed):
    top, bottom = _loop(seed, x)
    found = symctl.stability(f"{o.typed(bottom, x)} + K*({o.typed(top, x)}) = 0").result
    gains = [sympy.Rational(n, 97) for n in (-5000, -300, -50, -10, -1, 1, 10, 40, 100, 200, 700, 9000)]
    gains += [
        sympy.Rational(str(round(float(end), 5))) + sympy.Rational(side, 1000)
        for end in found.boundary
        for side in (-1, 1)
    ]
    for gain in gains:
        assert bool(found.contains(gain)) == (o.verdict(_closed(top, bottom, gain), x == "z") == "stable")


def test_a_period_as_the_parameter():
    """The pole is e^(−T) − 3(1 − e^(−T)), which reaches −1 at T = ln 2."""
    found = symctl.stability("z - e^(-T) + 3(1 - e^(-T))").result
    assert (found.inf, float(found.sup)) == (0, pytest.approx(np.log(2)))


@pytest.mark.parametrize("seed", range(14))
@pytest.mark.parametrize("x", "sz")
def test_nyquist_counts_the_unstable_roots(x, seed):
    top, bottom = _loop(seed, x)
    roots = np.roots([float(c) for c in _closed(top, bottom)])
    beyond = abs(roots) - 1 if x == "z" else roots.real
    answers = symctl.nyquist(o.ratio(top, bottom, x)).answers
    assert answers["Z"] == (None if min(abs(beyond)) < 1e-9 else sum(beyond > 0))


@pytest.mark.parametrize(
    ("top", "bottom"), [([2], [1, 3, 2, 0]), ([20], [1, 3, 2, 0]), ([5, 5], [1, 6, 11, 6, 0])]
)
def test_margins_agree_with_python_control(top, bottom):
    answers = symctl.margin(o.ratio(top, bottom, "s")).answers
    found = [float(answers[x]) for x in ("gain_margin", "phase_margin", "phase_crossover", "gain_crossover")]
    assert found == pytest.approx(control.margin(control.tf(top, bottom)), rel=1e-6)


def test_the_critical_gain_puts_roots_on_the_circle():
    gain = float(symctl.rlocus("(z + 0.5)/((z - 1)(z - 0.3)(z + 0.2))").answers["critical_gain"])
    assert max(abs(np.roots(np.polyadd(np.poly([1, 0.3, -0.2]), [gain, 0.5 * gain])))) == pytest.approx(1)


def test_stepinfo_agrees_with_a_simulation():
    times, values = signal.step(([4, 8], [1, 3, 8, 8]), T=np.linspace(0, 12, 24001))
    answers = symctl.stepinfo("(4s + 8)/(s^3 + 3s^2 + 8s + 8)").answers
    assert float(answers["overshoot"]) == pytest.approx(100 * (values.max() - 1), rel=1e-4)
    assert float(answers["settling_time"]) == pytest.approx(times[abs(values - 1) > 0.02][-1], abs=1e-3)


def test_a_sinusoid_settles_to_what_the_filter_gives():
    fed = 5 * np.cos(0.3 * np.arange(400) + 0.1)
    found = symctl.sine_response("1/((z - 0.2)(z - 0.9))", input="5cos(0.3k + 0.1)").result
    assert o.at(found, k=399) == pytest.approx(signal.lfilter([0, 0, 1], np.poly([0.2, 0.9]), fed)[-1])


def test_the_ramp_error_agrees_with_a_simulation():
    top, bottom, _ = signal.cont2discrete(([20], [1, 10, 0]), 0.05)
    errors = signal.lfilter(bottom, bottom + top[0], 0.05 * np.arange(600))
    assert float(symctl.steady_error("20/(s(s + 10))", input="ramp", T=0.05).result) == pytest.approx(
        errors[-1]
    )


def test_a_question_without_an_answer_says_why():
    derivation = symctl.steady_error("10/((z - 1)(z - 0.1))")
    assert derivation.result is None
    assert "unstable" in str(derivation)
    assert symctl.margin("0.5/(s + 1)").answers["phase_margin"] is None


def test_a_cancelled_unstable_pole_is_reported():
    assert "cancel" in str(symctl.stability("(z - 2)/((z - 2)(z - 0.5))"))


@pytest.mark.parametrize(
    ("task", "given", "options"),
    [
        ("poles", "1/((z^2 - z + 1)(z - 0.9))", {}),
        ("feedback", "s/((s - 1)(s + 3))", {"T": 1, "controller": "K"}),
        ("feedback", "0.5s/((s - 1)(s + 10)(s + 3))", {"T": 1, "controller": "K"}),
    ],
)
def test_numbers_that_cancel_leave_no_noise(task, given, options):
    assert "e-8" not in str(getattr(symctl, task)(given, **options))


def test_the_sine_of_infinity_is_refused():
    with pytest.raises(symctl.SymctlError, match="no value"):
        symctl.margin("sin(oo)/s")


@pytest.mark.parametrize(
    ("constant", "expected"),
    [
        ("(sin(1) - 1)^0.5", cmath.sqrt(cmath.sin(1).real - 1)),
        ("(-8)^(1/3)", (-8) ** (1 / 3)),
        ("acos(-3)", cmath.acos(-3)),
    ],
)
def test_a_constant_is_complex_even_without_a_j(constant, expected):
    assert o.at(symctl.ilaplace(f"{constant}/(s + 1)").result, t=1) == pytest.approx(expected / cmath.e)
    for task in (symctl.margin, symctl.nyquist, symctl.rlocus, symctl.stepinfo):
        with pytest.raises(symctl.SymctlError, match="real coefficients"):
            task(f"{constant}/(s + 1)")


def test_a_loop_through_minus_one_has_no_gain_to_spare():
    # The DC gain is −1, and a hold keeps it.
    solution = symctl.margin("2(s - 1)/((s^3 + 2s^2 + 3s + 1)(s + 2))", T=0.2, detail="full")
    assert float(solution.answers["gain_margin"]) == pytest.approx(1)


def test_a_range_from_decimals_has_short_numbers_and_one_row_for_each_reason():
    solution = symctl.stability("1 + 10K(z - 0.2)/((z^2 - 1.2z + 0.52)(z - 0.9)(z - 0.8)) = 0", method="jury")
    assert not re.search(r"\d{7}", str(solution))
    assert str(solution).count("fails 0.0064 + 8K > 0") == 1


def test_a_wide_jury_table_is_turned_on_its_side_and_keeps_its_entries():
    text = str(symctl.stability("z^3 + (K - 1.3)z^2 + (0.4 - 0.2K)z + 0.1K", parameter="K", method="jury"))
    assert "in a column" in text
    middle = ("0.02K²", "0.96K", "1.3")  # of K − 1.3 − 0.1K(0.4 − 0.2K)
    assert any(all(term in line for term in middle) for line in text.splitlines())
