import mpmath
import numpy as np
import pytest
from scipy import signal

import symctl
from tests import oracles as o


@pytest.mark.parametrize(("frequency", "period"), [(12, 0.5), (3, 0.5), (100, 0.1), (40, 0.3)])
def test_the_alias_has_the_same_samples(frequency, period):
    folded, instants = float(symctl.alias(frequency, T=period).result), period * np.arange(9)
    assert folded <= np.pi / period
    assert np.cos(folded * instants) == pytest.approx(np.cos(frequency * instants))


@pytest.mark.parametrize(
    ("given", "function", "edges"),
    [
        ("t e^(-t)", lambda x: x * mpmath.exp(-x), [0, 5, 20, 60]),
        ("e^(-2|t|)", lambda x: mpmath.exp(-2 * abs(x)), [-30, -5, 0, 5, 30]),
        ("1(t + 1) - 1(t - 2)", lambda x: 1, [-1, 2]),
    ],
)
def test_a_spectrum_is_its_integral(given, function, edges):
    expected = mpmath.quad(lambda x: function(x) * mpmath.expj(-0.7 * x), edges)
    assert o.at(symctl.spectrum(given).result, omega=0.7) == pytest.approx(complex(expected))


def test_the_spectrum_of_samples_is_their_sum():
    expected = sum(np.exp(-0.5 * abs(n) - 0.35j * n) for n in range(-80, 81))
    assert o.at(symctl.spectrum("e^(-|t|)", T=0.5).result, omega=0.7) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("kind", "pulse", "edges"),
    [
        ("zoh", lambda x: 1, [0, 1]),
        ("foh", lambda x: 1 - abs(x), [-1, 0, 1]),
        ("causal-foh", lambda x: 1 + x if x < 1 else 1 - x, [0, 1, 2]),
    ],
)
def test_a_hold_is_the_transform_of_its_pulse(kind, pulse, edges):
    expected = mpmath.quad(lambda x: pulse(x) * mpmath.exp(-0.7 * x), edges)
    assert o.at(symctl.hold(kind, T=1).result, s=0.7) == pytest.approx(complex(expected))


@pytest.mark.parametrize("period", [0.2, 1, 2])
def test_reconstruction_is_the_sum_of_pulses(period):
    indices = np.arange(-4, 3)
    expected = np.sin(period * indices) @ np.sinc(0.3 / period - indices)
    assert o.at(symctl.reconstruct("sin(t)", T=period, first=-4, last=2).result, t=0.3) == pytest.approx(
        expected
    )


@pytest.mark.parametrize(
    ("method", "expected"), [("exact", np.exp(-0.1 + 0.2j)), ("tustin", (1.9 + 0.2j) / (2.1 - 0.2j))]
)
def test_a_pole_is_mapped(method, expected):
    assert o.at(symctl.map_pole("-1 + 2j", T=0.1, method=method).result) == pytest.approx(expected)


def test_the_disk_drive_follows_its_aliased_noise():
    top, bottom, _ = signal.cont2discrete(([1], [1, 0, 0]), 0.5)
    above, below = np.convolve(top[0], [2, -1.5]), np.convolve(bottom, [1, 0])
    expected = signal.lfilter(above, above + below, 1 - 0.1 * np.sin(6 * np.arange(41)))
    derivation = symctl.simulate("1/s^2", controller="(2z - 1.5)/z", noise="0.1 sin(12t)", T=0.5, until=20)
    assert list(map(float, derivation.result)) == pytest.approx(expected, abs=1e-9)
    assert f"{4 * np.pi - 12:.4f}" in str(derivation)


def test_a_system_that_passes_its_input_through_is_simulated():
    found = symctl.simulate("0.5z/(z - 1)", input="sin(t)", T=0.5, until=3).result
    assert list(map(float, found)) == pytest.approx(0.5 * np.cumsum(np.sin(0.5 * np.arange(7))))


def test_the_plants_step_response_is_not_named_like_the_loops_output():
    derivation = symctl.simulate("10/(s + 2)", controller="3", T=0.5, input="sin(t)", detail="full")
    assert "y(t)" not in str(derivation)
    assert symctl.check(derivation.render("latex", figures=False), "latex").counts["wrong"] == 0
