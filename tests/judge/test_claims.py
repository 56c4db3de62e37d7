"""Each true claim is from a printed table or a pen; each is paired with a false one that differs little."""

import pytest
from sympy import Rational

from symctl.judge import Scope, equal, holds
from symctl.notation import forms as f
from symctl.notation.reader import read, read_all

# left side, right side, a wrong right side
CLAIMS = [
    ("z/(z-1) - z/(z-0.5)", "0.5z/((z-1)(z-0.5))", "0.5z/((z-1)(z+0.5))"),
    ("(z+1)^2/(z+1)", "z + 1", "z + 1 + 10^-40"),
    ("cos(k pi)", "(-1)^k", "1"),
    ("Z{a^k}", "z/(z-a)", "1/(z-a)"),
    ("Z{n^2}", "z(z+1)/(z-1)^3", "z(z-1)/(z-1)^3"),
    ("Z{0.5^k 1[k-20]}", "0.5^20 z^-19/(z-0.5)", "0"),
    ("Z{t e^(-a t)}", "T z e^(-a T)/(z - e^(-a T))^2", "z e^(-a T)/(z - e^(-a T))^2"),
    ("Z{1/(s(s+1))}", "z/(z-1) - z/(z - e^(-T))", "z/(z-1) - z/(z - e^T)"),
    ("Z{e^(-2T s)/s}", "z^-1/(z-1)", "1/(z-1)"),
    ("Z{y[k+1]}", "z Y(z) - z y[0]", "z Y(z)"),
    ("Z{y[k-1]}", "z^-1 Y(z) + y[-1]", "z^-1 Y(z)"),
    ("Z{k y[k]}", "-z d/dz Y(z)", "z d/dz Y(z)"),
    ("Z^-1{(-z^2+2z+18)/(z-3)^2}", "(5k-9) 3^(k-1) + 2 delta[k]", "(5k-9) 3^(k-1)"),
    ("Z^-1{z^-30}", "delta[k-30]", "0"),
    ("Z^-1{z/(z-2)}", "2^n", "2^(n+1)"),
    ("L{t^2 sin(w t)}", "2w(3s^2 - w^2)/(s^2+w^2)^3", "2w(3s^2 + w^2)/(s^2+w^2)^3"),
    ("L{t^12}", "12!/s^13", "0"),
    ("L{t 1(t-2)}", "e^(-2s)(1/s^2 + 2/s)", "e^(-2s)/s^2"),
    ("L{1(t) - 1(t-T)}", "(1 - e^(-s T))/s", "1/s"),
    ("L{delta(t) + 3 delta(t-1)}", "1 + 3e^(-s)", "3e^(-s)"),
    ("L{delta'(t)}", "s", "-s"),
    ("L{y''(t)}", "s^2 Y(s) - s y(0) - y'(0)", "s^2 Y(s) - s y(0)"),
    (r"\mathcal{L}\{\int_0^t y(t) dt\}", "Y(s)/s", "s Y(s)"),
    ("L^-1{25/(s(s^2+6s+25))}", "1 - e^(-3t)(cos(4t) + 0.75 sin(4t))", "1 - e^(-3t) cos(4t)"),
    ("L^-1{s/(s+1)}", "delta(t) - e^(-t)", "-e^(-t)"),
    ("L^-1{e^(-5s)/(s+1)}", "e^(5-t) 1(t-5)", "0"),
    ("L^-1{1/((s+1000)(s+1))}", "(e^(-t) - e^(-1000t))/999", "e^(-t)/999"),
    ("L^-1{1/(s^2 + (64 pi/93)^2)}", "93 sin(64 pi t/93)/(64 pi)", "sin(64 pi t/93)"),
    ("L^-1{1/(s + 10^7)}", "e^(-10^7 t)", "0"),
    ("L^-1{1/(s - j)}", "cos(t) + j sin(t)", "cos(t) - j sin(t)"),
    ("L{cosh(2t) + sinh(t)}", "s/(s^2-4) + 1/(s^2-1)", "s/(s^2+4) + 1/(s^2+1)"),
    ("lim z->1 (z-1) Z{1 - 0.2^k}", "1", "0"),
    ("lim s->oo s (2s+1)/(s^2+3)", "2", "0"),
    ("lim k->oo (2 + 0.5^k)", "2", "3"),
    ("lim t->oo (2 + t e^(-t))", "2", "3"),
    ("lim x->0 sin(x)/x", "1", "0"),
    (r"\lim_{z\to1}\frac{d}{dz}\left[(z-1)^2\frac{3z-1}{(z-1)^2(z-0.5)}\right]", "-2", "2"),
    (r"\left.(z-2)\frac{7z-23}{z^2-7z+10}\right|_{z=2}", "3", "4"),
    (r"\operatorname{Res}_{z=2} \frac{z^k}{(z-2)^2}", "k 2^(k-1)", "k 2^k"),
    (r"\sum_{k=0}^\infty r^k z^{-k}", "z/(z-r)", "1/(z-r)"),
    (r"\sum_{k=0}^\infty \frac{x^k}{k!}", "e^x", "e^(-x)"),
    (r"\sum_{k=-\infty}^{-1} -2^k z^{-k}", "z/(z-2)", "-z/(z-2)"),
    (r"\sum_{i=0}^k i", "k(k+1)/2", "k^2"),
    (r"\int_0^T e^{-a\tau} d\tau", "(1 - e^(-a T))/a", "1 - e^(-a T)"),
    (r"\int_0^T \int_0^t e^{-a\tau} d\tau dt", "T/a - (1 - e^(-a T))/a^2", "T/a - (1 + e^(-a T))/a^2"),
    (r"\int_0^3 \int_1^t \cos(4\tau) d\tau dt", "(1 - cos(12))/16 - 3sin(4)/4", "(1 - cos(12))/16"),
    (r"\int_0^2 \int_0^t 1(\tau - 1) d\tau dt", "1/2", "2"),
    (r"\int_0^T \int_0^t (t - \tau) d\tau dt", "T^3/6", "T^3/3"),
    (r"\int_0^\infty t e^{-st} dt", "1/s^2", "1/s"),
    (r"\mathcal{F}\{e^{-a|t|}\}", "2a/(a^2 + omega^2)", "a/(a^2 + omega^2)"),
    ("z/(z-0.5)", "1 + 0.5z^-1 + 0.25z^-2 + ...", "1 + 0.5z^-1 + 0.5z^-2 + ..."),
    ("z^2/(z^2+1)", "1 - z^-2 + 0z^-3 + ...", "1 + 0z^-1 + 0z^-2 + ..."),
    ("e^(a T)", "1 + a T + a^2 T^2/2 + ...", "1 + a T + a^2 T^2 + ..."),
    ("(1.2 +- sqrt(1.44 - 1.8))/2", "0.6 +- 0.3j", "0.6 +- 0.3"),
    ("|z|^2", "z conj(z)", "z^2"),
    ("(z I - [1, T; 0, 1])^-1", "[z-1, T; 0, z-1]/(z-1)^2", "[z-1, -T; 0, z-1]/(z-1)^2"),
    ("L^-1{(s I - [0, 1; -1, 0])^-1}", "exp([0, 1; -1, 0] t)", "exp([0, -1; 1, 0] t)"),
    ("exp([-1, 1; 0, -1] T)", "e^(-T) [1, T; 0, 1]", "e^(-T) [1, 1; 0, 1]"),
    ("exp([-100, 1; 0, 0])", "[e^(-100), (1 - e^(-100))/100; 0, 1]", "[e^(-100), 1; 0, 1]"),
    ("det([1, 2, 0; 3, 4, 1; 0, 1, z])", "-2z - 1", "2z + 1"),
]


@pytest.mark.parametrize(("left", "right", "wrong"), CLAIMS)
def test_a_true_claim_passes_and_its_neighbour_is_refuted(left, right, wrong):
    assert equal(read(left), read(right), Scope()).answer == "yes"
    assert equal(read(left), read(wrong), Scope()).answer == "no"


TRAIN = r"\sum_{k=-\infty}^\infty \delta(t - kT)"
SAMPLED = r"\sum_{k=0}^\infty x(kT) \delta(t - kT)"
HARMONICS = r"\sum_{m=-\infty}^\infty e^{2\pi j m t/T}"


@pytest.mark.parametrize(
    ("left", "right", "wrong"),
    [
        (TRAIN, rf"\frac1T {HARMONICS}", HARMONICS),
        (rf"\frac1T {HARMONICS}", TRAIN, TRAIN.replace("-\\infty", "0")),
        (
            TRAIN,
            r"\frac1T + \frac2T \sum_{m=1}^\infty \cos(2\pi m t/T)",
            r"\frac2T \sum_{m=0}^\infty \cos(2\pi m t/T)",
        ),
        (SAMPLED, r"x(t) \sum_{k=0}^\infty \delta(t - kT)", r"x(t - T) \sum_{k=0}^\infty \delta(t - kT)"),
        (
            rf"\mathcal{{L}}\{{{SAMPLED}\}}",
            r"\sum_{k=0}^\infty x(kT) e^{-skT}",
            r"\sum_{k=0}^\infty x(kT) e^{skT}",
        ),
        (SAMPLED, f"{SAMPLED} 1[k]", f"{SAMPLED} (1[k] - 1[k-6])"),
    ],
)
def test_a_train_of_impulses_is_confirmed_and_its_neighbour_is_not(left, right, wrong):
    assert equal(read(left), read(right), Scope()).answer == "yes"
    assert equal(read(left), read(wrong), Scope()).answer == "undecided"


def scope_of(definitions):
    scope = Scope()
    for definition in read_all(definitions):
        scope.define(*definition.members)
    return scope


@pytest.mark.parametrize(
    ("definitions", "true", "false"),
    [
        ("G(s) = 1/(s+1); T = 0.5", "G(s) | s = 2/T = 0.2", "G(0) = 0"),
        ("y[k] = 2^k", "Y(z) = z/(z-2)", "Y(z) = 1/(z-2)"),
        ("Y(z) = z/(z-2)", "y[3] = 8", "y[k] = 2^(k+1)"),
        ("Y(s) = 1/(s+1)", "y(kT) = e^(-k T)", "y(t) = e^t"),
        ("y[0] = 3", "Z{y[k+1]} = z Y(z) - 3z", "Z{y[k+1]} = z Y(z)"),
        ("y(0) = 2; y'(0) = 5", "L{y''(t)} = s^2 Y(s) - 2s - 5", "L{y''(t)} = s^2 Y(s) - 2s"),
        ("Y(z) = z/((z-1)(z-0.2))", "y[inf] = 1.25", "y[inf] = 1"),
        ("f[k] = 0.5^k; g[k] = 1", "f[k] * g[k] = 2 - 0.5^k", "f[k] * g[k] = 0.5^k"),
        ("f(t) = e^(-t); g(t) = 1", "f(t) * g(t) = 1 - e^(-t)", "f(t) * g(t) = e^(-t)"),
    ],
)
def test_definitions_carry_across_transforms(definitions, true, false):
    assert holds(read(true), scope_of(definitions)).answer == "yes"
    assert holds(read(false), scope_of(definitions)).answer == "no"


def test_a_recurrence_defines_its_sequence_in_both_directions():
    scope = scope_of("y[1] = 1; y[2] = 2")
    scope.recur("y", read("y[k+2] = y[k+1] + y[k]"))
    assert holds(read("y[10] = 89"), scope)
    assert holds(read("y[-1] = 0"), scope)
    assert holds(read("Y(z) = z^2/(z^2 - z - 1)"), scope)


def test_signals_at_rest_have_no_initial_terms():
    scope = Scope()
    scope.rest = 2
    assert holds(read("Z{y[k+2] - y[k-1]} = (z^2 - z^-1) Y(z)"), scope)
    assert holds(read("L{y''(t)} = s^2 Y(s)"), scope)
    assert holds(read("Z{y[k+2]} = z Y(z)"), scope).answer == "no"


def test_points_meet_the_assumptions():
    scope = Scope()
    assert holds(read("|1 - K| < 0.1"), scope).answer == "no"
    scope.assume(read("0.95 < K < 1.05"))
    scope.assume(read("k >= 20"))
    assert holds(read("|1 - K| < 0.1"), scope)
    assert holds(read("1[k-20] = 1"), scope)


@pytest.mark.parametrize(
    "claim", ["lim k->oo (-1)^k = 0", r"\sum_{k=0}^\infty 2^k = -1", "1/0 = 1", "9^9^9^9 = 1"]
)
def test_what_has_no_value_is_undecided(claim):
    assert holds(read(claim), Scope()).answer == "undecided"


def test_a_circular_definition_is_undecided():
    assert holds(read("a = 1"), scope_of("a = b + 1; b = a")).answer == "undecided"


def test_misrounded_digits_do_not_pass():
    third = Rational(1, 3)
    assert equal(f.Number("0.3333", third), read("1/3"), Scope())
    assert not equal(f.Number("0.3334", third), read("1/3"), Scope())
