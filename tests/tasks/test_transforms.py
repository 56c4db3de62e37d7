from random import Random

import mpmath
import numpy as np
import pytest
from scipy import signal

import symctl
from symctl.errors import UnsoundStep
from symctl.tasks.transforms import pairs
from tests import oracles as o


@pytest.mark.parametrize("seed", range(24))
def test_iztrans_agrees_with_recursion(seed):
    random = Random(seed)
    bottom = o.polynomial(random, random.randint(1, 5), o.IN_Z)
    top = [random.randint(1, 4), *(random.randint(-3, 3) for _ in range(random.randrange(len(bottom))))]
    method = "residues" if seed % 4 == 0 else "partial-fractions"
    found = symctl.iztrans(o.ratio(top, bottom, "z"), method=method).result
    assert [o.at(found, k=n) for n in range(12)] == pytest.approx(o.samples(top, bottom, 12), abs=1e-9)


def test_an_irreducible_quintic_is_solved_in_decimals():
    derivation = symctl.iztrans("z/(z^5 - 0.5z + 0.2)")
    expected = o.samples([1, 0], [1, 0, 0, 0, -0.5, 0.2], 15)
    assert [o.at(derivation.result, k=n) for n in range(15)] == pytest.approx(expected, abs=1e-12)
    assert r"\approx" in derivation.render("latex")


def test_a_two_sided_inverse_sums_to_its_transform():
    found = symctl.iztrans("z/((z - 0.5)(z - 2))", roc="0.5 < |z| < 2").result
    assert sum(o.at(found, k=n) for n in range(-50, 50)) == pytest.approx(1 / (0.5 * -1))


@pytest.mark.parametrize("seed", range(12))
def test_ilaplace_agrees_with_scipy(seed):
    random = Random(seed)
    bottom = o.polynomial(random, random.randint(1, 5), o.IN_S)
    top = [random.randint(1, 4) for _ in range(random.randint(1, len(bottom) - 1))]
    times, expected = signal.impulse((top, list(map(float, bottom))), T=np.linspace(0, 2, 5))
    found = symctl.ilaplace(o.ratio(top, bottom, "s")).result
    assert [o.at(found, t=x) for x in times] == pytest.approx(expected, abs=1e-7)


@pytest.mark.parametrize(
    ("given", "sample"),
    [
        ("k^2 0.5^k", lambda n: n**2 * 0.5**n),
        ("0.8^k sin(0.3k + 1)", lambda n: 0.8**n * mpmath.sin(0.3 * n + 1)),
        ("(k - 1) u[k - 3]", lambda n: (n - 1) * (n >= 3)),
    ],
)
@pytest.mark.parametrize("detail", ["normal", "full"])
def test_ztrans_is_the_sum_of_its_series(given, sample, detail):
    series = sum(sample(n) * 3.0**-n for n in range(80))
    assert o.at(symctl.ztrans(given, detail=detail).result, z=3) == pytest.approx(complex(series))


def test_laplace_is_its_integral():
    expected = mpmath.quad(lambda x: x * mpmath.exp(-3 * x) * mpmath.cos(2 * x), [1, 5, 40])
    found = symctl.laplace("t e^(-t) cos(2t) Heaviside(t - 1)").result
    assert o.at(found, s=2) == pytest.approx(complex(expected))


@pytest.mark.parametrize(
    ("given", "expected"), [("z/((z-1)(z-0.5))", 2), ("z/(z-2)", None), ("1/(s^2+1)", None)]
)
def test_the_final_value_needs_its_condition(given, expected):
    assert symctl.final_value(given).result == expected


def test_long_division_counts_leading_zeros():
    found = symctl.longdiv("(2z + 5)/(6z^2 + 7z - 20)", terms=5).answers["samples"]
    assert list(map(float, found)) == pytest.approx(o.samples([2, 5], [6, 7, -20], 5))


def test_a_wrong_table_entry_is_caught(monkeypatch):
    right = pairs.for_inverse_z

    def wrong(expansion):
        return [
            pair._replace(transform=pair.transform.replace("z - a", "z + a")) for pair in right(expansion)
        ]

    monkeypatch.setattr(pairs, "for_inverse_z", wrong)
    with pytest.raises(UnsoundStep, match="did not pass"):
        symctl.iztrans("z/(z - 0.5)")


def test_the_restored_z_joins_the_numerator():
    assert "zz" not in str(symctl.iztrans("z/((z - 1)(z^2 - z + 1))"))


@pytest.mark.parametrize(
    ("task", "given", "said"),
    [
        ("iztrans", "z/(z - 0.5)", "The pole lies inside the unit circle"),
        ("iztrans", "z/(z - 1)", "The only pole is at z = 1"),
        ("iztrans", "z/((z - 2)(z - 0.5))", "A pole lies outside the unit circle"),
        ("iztrans", "z/(z^2 + 4)", "Both poles lie outside the unit circle"),
        ("iztrans", "z/(z^2 + 1)", "stays bounded but never settles"),
        ("ilaplace", "1/((s + 1)(s^2 + s + 1))", "All poles lie in the left half-plane"),
        ("ilaplace", "1/(s(s + 1))", "only a simple one at s = 0"),
        ("ilaplace", "1/s^2", "grows like a power of time"),
    ],
)
def test_the_poles_tell_how_a_signal_ends(task, given, said):
    assert said in " ".join(getattr(symctl, task)(given).render("text").split())
