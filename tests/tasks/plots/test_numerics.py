import math
import random
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from scipy import signal

from symctl.errors import SymctlError
from symctl.tasks.plots import Model, crossovers, held_response, horizon, sampled_response, step_response


def random_roots(rng, count, right=0.0):
    found = []
    while len(found) < count:
        real = 10 ** rng.uniform(-1, 1) * (0.2 if rng.random() < right else -1)
        pair = len(found) < count - 1 and rng.random() < 0.5
        imag = 10 ** rng.uniform(-1, 1)
        found += [complex(real, imag), complex(real, -imag)] if pair else [real]
    return found


def random_system(seed):
    rng = random.Random(seed)
    order = seed % 12 + 1
    zeros, poles = random_roots(rng, rng.randint(0, order), 0.3), random_roots(rng, order, 0.1)
    return np.atleast_1d(np.poly(zeros).real) * rng.choice([-3, 5]), np.poly(poles).real


def exact_polynomial(roots):
    return list(np.poly(np.array([Fraction(root) for root in roots], dtype=object)))


@pytest.mark.parametrize("seed", range(24))
def test_roots_frequency_and_step_response_agree_with_scipy(seed):
    num, den = random_system(seed)
    model = Model(num, den)
    assert len(model.poles) == len(den) - 1
    for root in np.roots(den):
        assert min(abs(root - pole) for pole in model.poles) < 1e-6 * abs(root)

    frequencies = np.logspace(-3, 3, 400)
    expected = signal.freqs(num, den, frequencies)[1]
    gain, phase = np.array([model.response(w) for w in frequencies]).T
    assert 10 ** (gain / 20) * np.exp(1j * np.radians(phase)) == pytest.approx(expected, rel=1e-6, abs=0)
    assert np.abs(np.diff(phase)).max() < 180
    assert phase[0] == pytest.approx(0 if expected[0].real > 0 else -180, abs=20)

    times, values = np.array(step_response(model)[2:]).T
    expected = signal.step((num, den), T=times)[1]
    assert values == pytest.approx(expected, abs=1e-7 * np.abs(expected).max())


@pytest.mark.parametrize("seed", range(5))
def test_discrete_responses_agree_with_scipy(seed):
    (num,), den, _ = signal.cont2discrete(random_system(seed), 0.3)
    model = Model(num, den, 0.3)
    values = [y for _, y in step_response(model, 9)]
    assert values == pytest.approx(signal.lfilter(num, den, np.ones(31)), rel=1e-6, abs=1e-9)
    for w in (0.1, 2, 10):
        gain, phase = model.response(w)
        expected = signal.freqz(num, den, [w * 0.3])[1][0]
        assert 10 ** (gain / 20) * np.exp(1j * math.radians(phase)) == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize(
    "roots",
    [
        [-1] * 12,
        [0, 0, -2, -2, -2, -5],
        ["-1e-4", -1, -1000, "-1e7"],
        list(range(-12, 0)),
        [1, 1, "0.5", "0.5"],
        [Fraction(1000 - i, 1000) for i in range(12)],
    ],
)
def test_repeated_stiff_and_crowded_roots(roots):
    poles = Model([1], exact_polynomial(roots)).poles
    assert all(pole.imag == 0 for pole in poles)
    assert sorted(p.real for p in poles) == pytest.approx(sorted(float(Fraction(r)) for r in roots), rel=1e-6)
    assert len(set(poles)) == len(set(roots))


def test_an_integrator_survives_rounded_coefficients():
    assert Model([1], np.poly([1, 1, math.exp(-0.1)]), 0.1).integrators == 2


def test_a_stiff_step_response_keeps_its_slow_mode():
    model = Model([1000], exact_polynomial(["-0.001", "-1e6"]))
    for t, y in step_response(model)[3:]:
        assert y == pytest.approx(1 - math.exp(-t / 1000), abs=1e-7)


def test_twelve_equal_poles_with_a_delay():
    points = step_response(Model([1], exact_polynomial([-1] * 12), delay=2))
    for t, y in points[::10]:
        assert y == pytest.approx(float(mpmath.gammainc(12, 0, max(t - 2, 0), regularized=True)), abs=1e-9)
    assert points[-1][1] > 0.98


def test_crowded_discrete_poles_do_not_blow_up():
    model = Model([Fraction(1, 100) ** 12], exact_polynomial(["0.99"] * 12), 0.01)
    expected = np.ones(2000)
    for _ in range(12):
        expected = signal.lfilter([0, 0.01], [1, -0.99], expected)
    assert sampled_response(model, [1] * 2000) == pytest.approx(expected, abs=1e-9)


def test_a_held_input_matches_the_step_invariant_model_at_the_samples():
    inputs = [1, -0.5, 2, 0, 0.3]
    (num,), den, _ = signal.cont2discrete(([1, 3], [1, 1, 0]), 0.5)
    values = {round(t, 9): y for t, y in held_response(Model([1, 3], [1, 1, 0]), inputs, 0.5)}
    assert [values[k / 2] for k in range(5)] == pytest.approx(signal.lfilter(num, den, inputs))


def test_crossovers():
    assert crossovers(Model([2], [1, 3, 2, 0])).phase == pytest.approx(math.sqrt(2))
    assert crossovers(Model([2], [1, 1], delay=0.5)).gain == pytest.approx(math.sqrt(3))
    assert crossovers(Model([1], [1, -1], 0.5)) == pytest.approx((2 * math.pi, 2 * math.pi / 3))
    assert crossovers(Model([0.5], [1, 1])) == (None, None)
    assert crossovers(Model([1], [1, 0, 0])).phase is None


def test_the_horizon_shows_settling_and_ignores_a_cancelled_pole():
    assert 4 < horizon(Model([1], [1, 1])) < 8
    assert 4 < horizon(Model([1, 0.001], np.poly([-1, -0.001]))) < 8


@pytest.mark.parametrize(
    "make",
    [
        lambda: Model([1], [0]),
        lambda: Model([math.nan], [1]),
        lambda: Model([1], [1, 10**400]),
        lambda: Model([1], [1, 1], period=1, delay=1),
        lambda: step_response(Model([1, 0], [1])),
    ],
)
def test_what_cannot_be_drawn_is_refused(make):
    with pytest.raises(SymctlError):
        make()
