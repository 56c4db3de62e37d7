import control
import numpy as np
import pytest
from scipy import signal
from sympy import Rational, Symbol, exp

from symctl.algebra.symbols import s, z
from symctl.engine.running import solve
from symctl.errors import SymctlError
from symctl.systems import StateSpace, TransferFunction


def test_arithmetic():
    lag, integrator = TransferFunction("1/(s+1)"), TransferFunction("1/s")
    assert (integrator - lag)(2) == Rational(1, 6)
    assert (lag * integrator).feedback()(1) == Rational(1, 3)
    assert (1 / lag**2)(1) == 4


def test_a_delay_is_kept_apart():
    system = TransferFunction("e^(-2s)/(s+1)") * TransferFunction("exp(-s)")
    assert (system.delay, system.rational, system.expression) == (3, 1 / (s + 1), exp(-3 * s) / (s + 1))


def test_systems_are_immutable_values():
    system = TransferFunction("1/(z - 0.5)", T=0.1)
    assert system == TransferFunction(1 / (z - Rational(1, 2)), Rational(1, 10))
    with pytest.raises(AttributeError):
        system.period = 1


@pytest.mark.parametrize(
    ("combine", "cause"),
    [
        (lambda: TransferFunction("1/z", 1) + TransferFunction("1/z", 2), "periods differ"),
        (lambda: TransferFunction("1/z") + TransferFunction("1/s"), "in s has no z"),
        (lambda: TransferFunction("sin(s)"), "rational"),
        (lambda: TransferFunction("e^(-s)/s").feedback(), "denominator"),
        (lambda: TransferFunction("K/s").to_scipy(), "values for K"),
        (lambda: StateSpace("[0 1; 0 0]", "[0 1]", "[1 0]"), "matrix B"),
    ],
)
def test_what_does_not_fit_is_refused(combine, cause):
    with pytest.raises(SymctlError, match=cause):
        combine()


@pytest.mark.parametrize(
    "foreign",
    [
        control.tf([1, 0.5], [1, 3, 2]),
        control.ss(control.tf([1, 0.5], [1, 3, 2])),
        signal.lti([1, 0.5], [1, 3, 2]),
        signal.lti([-0.5], [-1, -2], 1),
        signal.lti([1, 0.5], [1, 3, 2]).to_ss(),
    ],
)
def test_other_libraries_systems_are_read(foreign):
    assert float(TransferFunction(foreign)(1)) == pytest.approx(0.25)
    result = solve("ilaplace", (foreign,), {}).answers["result"]
    assert float(result.subs(Symbol("t"), 1)) == pytest.approx(1.5 * np.exp(-2) - 0.5 * np.exp(-1))


def test_the_round_trip_keeps_the_period():
    system = TransferFunction("(z + 0.5)/(z^2 - 0.25z)", T=0.1)
    for foreign in (system.to_control(), system.to_scipy()):
        assert foreign.dt == 0.1
        assert TransferFunction(foreign) == system
    model = StateSpace([[0.5]], [[1]], [[2]], T=0.2)
    assert (
        TransferFunction(model.to_control()) == TransferFunction(model.to_scipy()) == TransferFunction(model)
    )
