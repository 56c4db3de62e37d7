from random import Random

import numpy as np
import pytest
from sympy import I, Mul, Poly, Rational, cancel, cos, exp, oo, sin, sqrt, symbols

from symctl.algebra import factoring, fractions, rational, roots
from symctl.algebra.numbers import numeric
from symctl.algebra.signs import Signs
from symctl.algebra.symbols import s, z
from symctl.errors import SymctlError

a, b, T, zeta, K = symbols("a b T zeta K")


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        ((z**2 - 1) / (z - 1), z + 1),
        ((1 - exp(-2 * a * T)) / (1 - exp(-a * T)), 1 + exp(-a * T)),
        (sin(T) ** 2 + cos(T) ** 2, 1),
        (4 / (1 + sqrt(5)), sqrt(5) - 1),
        (2 / (1 + I), 1 - I),
        ((1 - zeta**2) / sqrt(1 - zeta**2), sqrt(1 - zeta**2)),
        ((z**2 - a**2) / (z**2 + 2 * a * z + a**2), (z - a) / (z + a)),
    ],
)
def test_tidy_cancels(value, expected):
    assert rational.tidy(value) == expected


def test_a_hidden_zero_denominator_is_refused():
    with pytest.raises(SymctlError, match="zero"):
        rational.tidy(1 / ((s + 1) ** 2 - s**2 - 2 * s - 1))


def test_swelling_is_refused():
    with pytest.raises(SymctlError, match="limit"):
        rational.tidy((a + b + T + K + s) ** 200)


def test_limits_of_rational_functions():
    assert rational.at((z**2 - 1) / (z - 1), z, Rational(1)) == 2
    assert rational.at(1 / z, z, Rational(0)).is_infinite
    assert rational.at((2 * s + 1) / (3 * s), s, oo) == Rational(2, 3)


def test_real_and_imaginary_parts():
    assert rational.real_imaginary(1 / (a + I * b)) == (a / (a**2 + b**2), -b / (a**2 + b**2))
    assert rational.real_imaginary(exp(I * T)) == (cos(T), sin(T))


@pytest.mark.parametrize("seed", range(12))
def test_roots_agree_with_numpy(seed):
    random = Random(seed)
    coefficients = [1] + [Rational(random.randint(-20, 20), 10) for _ in range(random.randint(2, 9))]
    found = [complex(root) for root in roots.roots(rational.polynomial(coefficients, z), z)]
    assert np.poly(found) == pytest.approx([float(c) for c in coefficients], abs=1e-9)


def test_an_inexact_double_root_stays_double():
    root = numeric(exp(Rational(-1, 3)))
    (factor,) = roots.zeros(rational.tidy((z - root) ** 2), z)
    assert factor.power == 2
    assert abs(factor.root - root) < 1e-50


def test_a_damped_pair_comes_apart_into_its_radius_and_angle():
    (pair,) = roots.zeros(z**2 - 2 * exp(-a * T) * cos(b * T) * z + exp(-2 * a * T), z)
    assert roots.polar(pair.real, pair.imaginary) == (exp(-a * T), b * T)


def test_a_symbolic_cubic_asks_for_values():
    with pytest.raises(SymctlError, match="give values for K"):
        roots.roots(s**3 + 2 * s + K, s)


@pytest.mark.parametrize(
    "value",
    [
        (s**4 + 3) / (s * (s + 1) ** 2),
        (s + 3) / ((s + 1) * (s**2 + 2 * s + 5) ** 2),
        (s + b) / ((s + a) ** 2 * (s**2 + 4)),
        1 / ((s**3 + 2 * s + 1) ** 2 * s),
    ],
)
def test_partial_fractions_add_up(value):
    expansion = fractions.partial_fractions(value, s, roots.poles(value, s))
    point = {s: Rational(7, 3), a: Rational(2, 5), b: 3}
    assert abs(expansion.value(s).subs(point) - value.subs(point)) < 1e-40


@pytest.mark.parametrize(
    ("value", "sign"),
    [
        (1 - zeta**2, 1),
        (zeta - 2, -1),
        (1 - exp(-zeta), 1),
        (a**2 + 1, 1),
        (a, None),
        (zeta - Rational(1, 2), None),
        (exp(1) - 3, -1),
        (sqrt(1 - zeta**2), 1),
    ],
)
def test_a_sign_is_proved_or_unknown(value, sign):
    assert Signs().given(Rational(0), zeta).given(zeta, Rational(1)).sign(value) == sign


def test_parameters_are_usually_positive():
    assert Signs().usual.sign(1 - (2 - a * T) / (2 + a * T)) == 1
    assert Signs().usual.sign(1 - a * T) is None
    assert Signs().given(a, Rational(0)).usual.sign(a) == -1


@pytest.mark.parametrize("seed", range(40))
def test_functions_of_one_variable_agree_with_sympy(seed):
    random = Random(seed)
    pool = [z, z - 1, 2 * z + 3, 1 - z / 4, z**2 - 1, 4 * z**2 + 12 * z + 9, z**2 + z + 1, z**3 - z, z**3 - 2]

    def product():
        return Rational(random.randint(-5, 5) or 1, 3) * Mul(
            *(random.choice(pool) ** random.choice([-2, -1, 1, 2]) for _ in range(3))
        )

    value = product() + product() * (seed % 2)
    top, bottom = (Poly(part, z, domain="QQ") for part in cancel(value).as_numer_denom())
    assert rational.fraction(value, z) == (
        top.quo_ground(bottom.LC()).all_coeffs(),
        bottom.monic().all_coeffs(),
    )
    assert cancel(rational.tidy(value) - value) == 0
    assert Poly(rational.above_below(rational.tidy(value))[1], z).degree() == bottom.degree()
    expected = {
        (tuple(factor.monic().all_coeffs()), side * power)
        for side, part in ((1, top), (-1, bottom))
        for factor, power in part.factor_list()[1]
    }
    gain, factors = factoring.monic_factors(value, z)
    assert (gain, set(factors)) == (top.LC() / bottom.LC(), expected)
