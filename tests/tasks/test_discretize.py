from random import Random

import numpy as np
import pytest
from scipy import signal

import symctl
from tests import oracles as o

SCIPY = {
    "zoh": "zoh",
    "foh": "foh",
    "tustin": "bilinear",
    "forward": "euler",
    "backward": "backward_diff",
    "impulse": "impulse",
}
POINT = 1.3 + 0.7j


def _response(top, bottom):
    return np.polyval(np.ravel(top), POINT) / np.polyval(bottom, POINT)


@pytest.mark.parametrize("order", range(1, 7))
@pytest.mark.parametrize("method", SCIPY)
def test_c2d_agrees_with_scipy(method, order):
    random = Random(f"{method} {order}")
    bottom, period = o.polynomial(random, order, o.IN_S), random.choice([0.2, 0.25, 0.4])
    top = [random.randint(1, 5) for _ in range(random.randint(1, order + (method != "impulse")))]
    scaled = {"scaled": True} if method == "impulse" else {}
    found = symctl.c2d(o.ratio(top, bottom, "s"), method=method, T=period, **scaled).result
    expected = signal.cont2discrete((top, list(map(float, bottom))), period, SCIPY[method])
    assert o.at(found, z=POINT) == pytest.approx(_response(*expected[:2]), rel=1e-7)


@pytest.mark.parametrize("method", ["tustin", "forward", "backward"])
def test_the_route_through_time_gives_the_same(method):
    derivation = symctl.c2d(
        "(s + 2)/(s^2 + 3s + 5)", method=method, T=0.1, route="time", input="e", output="w"
    )
    expected = signal.cont2discrete(([1, 2], [1, 3, 5]), 0.1, SCIPY[method])
    assert o.at(derivation.result, z=POINT) == pytest.approx(_response(*expected[:2]))
    assert "w_k" in str(derivation)


def test_a_fractional_delay_keeps_the_step_response():
    found = symctl.c2d("e^(-0.25s)/(s + 1)", T=0.1).result
    expected = [max(0, 1 - np.exp(0.25 - 0.1 * n)) for n in range(8)]
    assert np.cumsum(o.samples(*o.coefficients(found), 8)) == pytest.approx(expected, abs=1e-12)


def test_prewarping_is_exact_at_its_frequency():
    found = symctl.c2d("10/(s + 10)", method="tustin", prewarp=10, T=0.2).result
    assert o.at(found, z=np.exp(2j)) == pytest.approx(10 / (10j + 10))


def test_matching_maps_the_roots_and_keeps_the_gain():
    top, bottom = o.coefficients(symctl.c2d("6(s + 1)/((s + 2)(s + 3))", method="matched", T=0.1).result)
    assert sorted(np.roots(bottom)) == pytest.approx(np.exp([-0.3, -0.2]))
    assert sorted(np.roots(top)) == pytest.approx([-1, np.exp(-0.1)])
    assert sum(top) / sum(bottom) == pytest.approx(1)


@pytest.mark.parametrize("method", ["zoh", "tustin", "forward", "backward"])
def test_d2c_undoes_scipy(method):
    top, bottom, _ = signal.cont2discrete(([1, 4], [1, 3, 2]), 0.5, SCIPY[method])
    given = o.ratio([f"{x:.14f}" for x in top[0]], [f"{x:.14f}" for x in bottom], "z")
    assert o.at(symctl.d2c(given, method=method, T=0.5).result, s=1j) == pytest.approx((4 + 1j) / (1 + 3j))


def test_it_says_when_stability_or_causality_is_lost():
    assert "unstable" in str(symctl.c2d("1/(s + 30)", method="forward", T=0.1))
    assert symctl.c2d("s + 1", method="forward").answers["causal"] is False


def test_the_hold_cancels_its_integrator_among_rounded_coefficients():
    plant = "0.5(s + 0.5)(s + 3)/((s^2 + 2s + 5)(s + 5)(s + 4))"
    _, bottom = symctl.c2d(plant, T=0.5).result.as_numer_denom()
    assert bottom.as_poly().degree() == 4
    assert symctl.nyquist(plant, T=0.5).answers["Z"] == 0


def test_a_matched_gain_is_not_unrolled_into_a_geometric_sum():
    solution = symctl.c2d("(s + a)/(s + 10a)", method="matched")
    assert "K = \\frac{1 - e^{-10aT}}{10(1 - e^{-aT})}" in solution.render("latex").replace("&", "")


@pytest.mark.parametrize(
    ("plant", "method", "period", "term"),
    [
        ("exp(-0.3s)/(s + 1)", "zoh", 0.2, r"-\frac{0.9048(z-1)}{z^2(z-0.8187)}"),  # e^-0.1 and e^-0.2
        ("1/(s^2 + 1)", "zoh", None, r"-\frac{(z-1)(z-\cos(T))}"),
        ("1/(s + 1)", "foh", None, r"+\frac{(z-1)^2}{T(z-e^{-T})}"),
    ],
)
def test_a_term_times_the_hold_keeps_its_sign_and_factors_in_front(plant, method, period, term):
    latex = symctl.c2d(plant, method=method, T=period).render("latex", figures=False)
    assert term in latex.replace(" ", "").replace(r"\,", "")


@pytest.mark.parametrize("method", ["zoh", "foh"])
@pytest.mark.parametrize("period", [1, 2])
@pytest.mark.parametrize("power", [1, 2])
def test_a_period_that_hides_an_oscillation_is_solved_and_warned_of(method, period, power):
    solution = symctl.c2d(f"(s + 3)/((s + 1)(s^2 + pi^2)^{power})", method=method, T=period)
    bottom = (np.poly1d([1, 1]) * np.poly1d([1, 0, np.pi**2]) ** power).coeffs
    above, below, _ = signal.cont2discrete(([1, 3], bottom), period, method)
    assert complex(solution.result.subs("z", 2)) == pytest.approx(
        np.polyval(above[0], 2) / np.polyval(below, 2)
    )
    text = " ".join(str(solution).split())
    assert "hides an oscillation" in text
    assert ("The DC gain is kept" in text) == (period == 1)
    assert "0j" not in text


def test_only_a_pole_that_is_there_is_warned_of():
    assert "rings" not in str(symctl.c2d("s/(s^2 + pi^2)", T=1))  # its step response is 0 at each sample
    assert "hides" not in str(symctl.c2d("1/(s^2 + 9)", T=1))
    assert "hides" not in str(symctl.c2d("1/(s^2 + pi^2)", method="tustin", T=2))


def test_a_fractional_delay_of_a_pair_is_worked_in_decimals():
    text = str(symctl.c2d("3(s + 4)exp(-0.35s)/((s + 1)(s^2 + 2s + 10))", T=0.25))
    weight = np.exp(-0.15) * (0.2 * np.cos(0.45) + 0.4 * np.sin(0.45))
    assert f"{weight:.4f} cos(0.75(k − 2))" in text
    assert "sin(0.45)" not in text
