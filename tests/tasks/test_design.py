from random import Random

import numpy as np
import pytest
from scipy import signal

import symctl
from tests import oracles as o

BETWEEN = 40


def _simulated(plant, controller, period, count):
    """The loop's step response at and between the samples, by SciPy's hold equivalents."""
    top, bottom, _ = signal.cont2discrete(plant, period)
    above, below = o.coefficients(controller)
    above = [0] * (len(below) - len(above)) + above
    closed = np.convolve(above, top[0]) + np.convolve(below, bottom)
    if max(abs(np.roots(closed))) >= 1:
        return None
    controls = signal.lfilter(np.convolve(above, bottom), closed, np.ones(count))
    fine = signal.cont2discrete(signal.tf2ss(*plant), period / BETWEEN)
    return signal.dlsim(fine, np.repeat(controls, BETWEEN))[1].ravel()


@pytest.mark.parametrize("seed", range(20))
def test_an_independent_simulation_confirms_the_verdict(seed):
    random = Random(seed)
    poles = random.sample([0, -0.5, -1, -2, -4, -8], random.randint(1, 3))
    plant, period = ([random.choice([1, 2, 8])], list(np.poly(poles))), random.choice([0.05, 0.1])
    overshoot, settling = random.choice([5, 10, 20]), random.choice([1, 2, 4, 8])
    options = {
        "controller": random.choice(["p", "pi", "pd", "pid", "lead"]),
        "via": random.choice([None, None, "tustin"]),
    }
    answers = symctl.design(
        o.ratio(*plant, "s"), T=period, overshoot=overshoot, settling=settling, **options
    ).answers
    values = answers["result"] and _simulated(plant, answers["result"], period, 1200)
    if values is None:
        assert not answers["met"]
        return
    top, bottom = o.coefficients(answers["result"])
    gain = sum(top) * plant[0][0]
    relative = values / (gain / (gain + sum(bottom) * plant[1][-1]))
    settled = (np.flatnonzero(abs(relative - 1) > 0.02)[-1] + 1) * period / BETWEEN
    # The design counts a whole period where a sample is the last one outside the band.
    settled = max(settled, (np.flatnonzero(abs(relative[::BETWEEN] - 1) > 0.02)[-1] + 1) * period)
    assert answers["met"] == (100 * (relative.max() - 1) <= overshoot + 0.01 and settled <= settling + 1e-9)


def test_the_poles_go_where_they_are_asked():
    answers = symctl.design("1/(0.1s + 1)", controller="pi", T=0.0341, zeta=0.7, wn=25).answers
    top, bottom, _ = signal.cont2discrete(([1], [0.1, 1]), 0.0341)
    above, below = o.coefficients(answers["result"])
    pole = np.log(np.roots(np.convolve(above, top[0]) + np.convolve(below, bottom))[0]) / 0.0341
    assert (abs(pole), -pole.real / abs(pole)) == pytest.approx((25, 0.7))


def test_an_unstable_pole_is_not_cancelled():
    answers = symctl.design("1/((s - 1)(s + 5))", controller="pid", T=0.05, zeta=0.7, wn=4).answers
    assert min(abs(np.roots(o.coefficients(answers["result"])[0]) - np.exp(0.05))) > 0.01


def test_a_derivative_on_a_first_order_plant():
    answers = symctl.design("1/(s + 1)", controller="pd", overshoot=5, settling=1).answers
    top, _ = o.coefficients(answers["result"])
    assert answers["met"] == (np.roots(np.polyadd(top, [1, 1]))[0] < 0)


@pytest.mark.parametrize("options", [{}, {"wn": 2, "wd": 3}, {"zeta": 1.5, "wd": 3}])
def test_missing_or_contradictory_demands_are_refused(options):
    with pytest.raises(symctl.SymctlError):
        symctl.design("1/(s(s + 1))", T=0.1, **options)


@pytest.mark.parametrize("observer", [False, True])
@pytest.mark.parametrize("method", ["ackermann", "matching"])
def test_placed_poles_are_the_eigenvalues(method, observer):
    a, b, c = np.array([[1, 0.1, 0], [0, 0.9, 0.2], [0, 0, 0.5]]), np.array([[0], [0], [1]]), np.eye(1, 3)
    model = f"ss({o.matrix(a.tolist())}, [0; 0; 1], [1 0 0], 0, 0.1)"
    gain = o.floats(symctl.place(model, poles="0.5 +- 0.2j, 0.1", observer=observer, method=method).result)
    assert np.poly(a - (gain @ c if observer else b @ gain)) == pytest.approx(
        np.poly([0.5 + 0.2j, 0.5 - 0.2j, 0.1])
    )


def test_a_ripple_free_loop_is_still_between_the_samples():
    controller = symctl.deadbeat("1/(s(s + 1))", T=0.5, ripple_free=True).result
    assert _simulated(([1], [1, 1, 0]), controller, 0.5, 8)[2 * BETWEEN :] == pytest.approx(1, abs=1e-7)
    assert "ring" in str(symctl.deadbeat("1/(s(s + 1))", T=0.5))


def test_the_search_survives_a_zero_far_to_the_right():
    answers = symctl.design("1/((s + 1)(s + 3))", controller="pid", zeta=0.7, wn=2, via="matched").answers
    assert max(abs(complex(x)) for x in answers["poles"]) < 1
