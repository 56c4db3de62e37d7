import pytest
from hypothesis import given
from hypothesis import strategies as st
from sympy import Rational, exp, pi, sqrt, symbols

from symctl.algebra import rational
from symctl.algebra.symbols import z
from symctl.judge import Scope, equal
from symctl.notation.numerals import Style
from symctl.notation.plain import text
from symctl.notation.reader import read
from symctl.notation.values import value
from symctl.notation.vocabulary import Context
from symctl.notation.writer import Writer

a, T = symbols("a T")
EXACT, DECIMAL = Writer(Style()), Writer(Style(decimals=True))


def typed(source):
    return value(read(source, Context(closed=True)))


def shown(form):
    return text(form).replace(" ", "")


@pytest.mark.parametrize(
    ("writer", "number", "expected"),
    [
        (EXACT, Rational(1, 4), "1/4"),
        (DECIMAL, Rational(1, 4), "0.25"),
        (DECIMAL, Rational(7, 9), "0.7778"),
        (DECIMAL, sqrt(2), "1.414"),
        (DECIMAL, pi / 2, "π/2"),
        (DECIMAL, exp(Rational(-1, 10)), "e^(−0.1)"),
        (DECIMAL.rounded, exp(Rational(-1, 100)), "0.9900"),
        (DECIMAL.rounded, exp(Rational(-3, 100000)), "0.999970"),
        (DECIMAL, Rational(1, 3 * 10**7), "3.333e-8"),
        (EXACT, exp(-a * T) - 1, "e^(−aT)−1"),
        (EXACT, 1 - exp(-a * T), "1−e^(−aT)"),
    ],
)
def test_numbers_are_written_as_the_user_would(writer, number, expected):
    assert shown(writer(number)) == expected


def test_the_shapes_of_one_function():
    function = typed("(7z^2 - 23z)/(z^2 - 7z + 10)")
    assert shown(EXACT.factored(function, z)) == "z(7z−23)/((z−2)(z−5))"
    assert shown(EXACT.inverse_powers(function, z)) == "(7−23z⁻¹)/(1−7z⁻¹+10z⁻²)"


COEFFICIENTS = st.sampled_from([Rational(n, 4) for n in range(-6, 7)] + [a, -a * T, 1 - exp(-a * T), sqrt(2)])
POLYNOMIALS = (
    st.lists(COEFFICIENTS, min_size=1, max_size=3).filter(any).map(lambda x: rational.polynomial(x, z))
)


@given(POLYNOMIALS, POLYNOMIALS)
def test_every_shape_keeps_the_value(top, bottom):
    function = top / bottom
    for writer in (EXACT, DECIMAL, DECIMAL.rounded):
        for shape in (writer.fraction, writer.factored, writer.inverse_powers):
            assert equal(shape(function, z), EXACT(function), Scope())
