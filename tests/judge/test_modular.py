from random import Random

import pytest
from scipy.signal import lfilter

from symctl.judge import Scope, equal
from symctl.judge.modular import confirms
from symctl.notation import forms as f
from symctl.notation.reader import read, read_all


def scope_of(definitions=""):
    scope = Scope()
    for definition in read_all(definitions) if definitions else ():
        scope.define(*definition.members)
    return scope


@pytest.mark.parametrize(
    ("definitions", "left", "right", "wrong"),
    [
        ("", "z/(z-1) - z/(z-0.5)", "0.5z/((z-1)(z-0.5))", "0.5z/((z-1)(z+0.5))"),
        ("", "(1 - a^2 z^-2)/(1 - a z^-1)", "1 + a/z", "1 - a/z"),
        ("", "2.5e-3 s", "s/400", "s/400 + 1e-90"),
        ("a = 2b; b = 3", "a/(s + a)", "6/(s + 6)", "3/(s + 3)"),
        ("G(s) = 1/(s + 1)", "G(s) | s = (z - 1)/T", "T/(z - 1 + T)", "T/(z + 1 + T)"),
        ("G(s) = 1/(s + 2)", "G(0)", "1/2", "1/3"),
        ("", "(1 - e^(-a T))/(e^(a T) - 1)", "e^(-T a)", "e^(a T)"),
        ("", "e^(j x)", "cos(x) + j sin(x)", "cos(x) - j sin(x)"),
        ("", "L{t^2 e^(-a t)}", "2/(s + a)^3", "1/(s + a)^3"),
        ("", "L{sin(w t + p)}", "(s sin(p) + w cos(p))/(s^2 + w^2)", "(s cos(p) + w sin(p))/(s^2 + w^2)"),
        ("", "Z{k^3}", "z(z^2 + 4z + 1)/(z - 1)^4", "z(z^2 + 2z + 1)/(z - 1)^4"),
        ("", "Z{r^k sin(k w)}", "r z sin(w)/(z^2 - 2r z cos(w) + r^2)", "z sin(w)/(z^2 - 2r z cos(w) + r^2)"),
        ("", "Z{3 delta[k-2] + 1[k]}", "3z^-2 + z/(z - 1)", "3z^-1 + z/(z - 1)"),
        ("F(s) = 1/(s^2 (s + 2))", "f(t)", "t/2 - 1/4 + e^(-2t)/4", "t/2 - 1/4 + e^(-2t)/4 + t^40"),
        ("F(z) = z/(z - 3)^2", "f[k]", "k 3^(k-1)", "k 3^k"),
        ("F(z) = z/(z - 3)", "f[k]", "3^k", "(z - 1)/(z - 3)"),
        ("F(z) = z/(z - 3); b = k", "f[k]", "3^k", "3^k + b - k^2"),
        ("F(z) = z/(z - a)", "F(z)", "1 + a z^-1 + a^2 z^-2 + ...", "1 + a z^-1 + a z^-2 + ..."),
        ("", "z/(z^2 + 1)", "z^-1 - z^-3 + z^-5 + ...", "z^-1 + z^-5 + ..."),
        ("", "z^2/(z - 1)", "z + 1 + ...", "1 + z^-1 + ..."),
        ("f[k] = k 2^k", "F(z)", "2z^-1 + 8z^-2 + ...", "2z^-1 + 4z^-2 + ..."),
        ("f[k] = k 2^k", "F(z)", "2z/(z - 2)^2", "z/(z - 2)^2"),
        ("f[k] = k 2^k", "f[3]", "24", "8"),
        ("F(z) = z/(z^2 - z - 1)", "f[10]", "55", "89"),
        ("F(z) = z^3/(z - 2)", "f[0]", "4", "1"),
        ("f(t) = 2 - e^(-t) cos(3t)", "f(0)", "1", "2"),
        ("F(s) = (2s + 1)/(s^2 + 4)", r"\lim_{s \to \infty} s F(s)", "2", "1/4"),
        ("", r"\lim_{z \to 1} (z^3 - 1)/(z - 1)", "3", "0"),
        ("", r"\frac{d}{ds}[(s + 4)/(s + 3)] | s = -1", "-1/4", "1/4"),
        ("", r"\frac{d^2}{dz^2}[1/(z - a)]", "2/(z - a)^3", "1/(z - a)^3"),
    ],
)
def test_confirms_an_identity_and_nothing_beside_it(definitions, left, right, wrong):
    scope = scope_of(definitions)
    assert confirms(read(left), read(right), scope)
    assert not confirms(read(left), read(wrong), scope)


@pytest.mark.parametrize(
    ("left", "right"),
    [
        ("1/(z - z)", "1/(z - z)"),
        ("0/0", "5"),
        ("(z - 1)/(z - 1) | z = 1", "7"),
        ("0^-1", "3 * 0^-1"),
        ("oo - oo", "0"),
        ("oo/oo", "1"),
        (r"\lim_{s \to 0} (1/s + 2)", "2"),
        (r"\lim_{s \to \infty} (s + 2)", "2"),
    ],
)
def test_a_side_without_a_value_is_not_confirmed(left, right):
    assert not confirms(read(left), read(right), Scope())


@pytest.mark.parametrize("bits", [31, 61, 89, 127])
def test_numbers_that_differ_by_a_well_known_prime_differ(bits):
    assert equal(read(str(2**bits)), read("1"), Scope()).answer == "no"


@pytest.mark.parametrize(
    ("left", "right"),
    [
        ("sqrt(a^4)", "a^2"),
        ("sin(pi)", "0"),
        ("e^a e^b", "e^(a + b)"),
        ("Z{2^k delta[k-1]}", "2/z"),
        (r"\lim_{s \to 0} (1 - e^{-s})/s", "1"),
        ("L{2^t}", "1/(s - ln(2))"),
    ],
)
def test_the_rest_is_left_to_numbers(left, right):
    assert not confirms(read(left), read(right), Scope())
    assert equal(read(left), read(right), Scope()).answer == "yes"


def test_matrices_are_not_taken_to_commute():
    scope = scope_of("A = [0, 1; 0, 0]; B = [0, 0; 1, 0]")
    assert equal(read("A B"), read("B A"), scope).answer == "no"


def test_a_term_that_vanishes_unseen_misleads_no_limit():
    hidden = read("e^a e^b - e^(a + b)") * read("s")
    limit = f.Limit((hidden + 1) / (hidden + 2), "s", f.INFINITY)
    assert not confirms(limit, read("1"), Scope())


@pytest.mark.parametrize("seed", range(20))
def test_samples_are_those_of_the_recursion(seed):
    random = Random(seed)
    b, a = ([random.randint(-3, 3) for _ in range(4)] for _ in "ba")
    a[0] = 1
    top, bottom = (" + ".join(f"({c}) z^{3 - n}" for n, c in enumerate(part)) for part in (b, a))
    scope = scope_of(f"F(z) = ({top})/({bottom})")
    for n, sample in enumerate(lfilter(b, a, [1.0, 0, 0, 0, 0, 0, 0])):
        assert confirms(read(f"f[{n}]"), f.lift(round(sample)), scope)
        assert not confirms(read(f"f[{n}]"), f.lift(round(sample) + 1), scope)


def recursive(equation, samples):
    scope = scope_of(samples)
    scope.recur("y", read(equation))
    return scope


@pytest.mark.parametrize(
    ("equation", "samples", "left", "right", "wrong"),
    [
        ("y[k+2] = y[k+1] + y[k]", "y[0] = 0; y[1] = 1", "y[10]", "55", "89"),
        ("y[k+2] = y[k+1] + y[k]", "y[0] = 0; y[1] = 1", "Y(z)", "z/(z^2 - z - 1)", "1/(z^2 - z - 1)"),
        ("y[k+1] = a y[k]", "y[0] = 3", "Z{y[k+1]}", "z Y(z) - 3z", "z Y(z) - 3"),
        ("y[k] = 2y[k-1]", "y[-1] = 3", "Z{y[k-1]}", "Y(z)/z + 3", "Y(z)/z"),
        ("2y[k+1] = y[k] + u[k]", "y[0] = 0; u[k] = 1", "y[k]", "1 - 0.5^k", "1 - 0.5^(k+1)"),
        ("y[k+8] = y[k]", "; ".join(f"y[{n}] = {n // 7}" for n in range(8)), "Y(z)", "z/(z^8 - 1)", "0"),
    ],
)
def test_confirms_what_a_recursion_gives_and_nothing_else(equation, samples, left, right, wrong):
    scope = recursive(equation, samples)
    assert confirms(read(left), read(right), scope)
    assert not confirms(read(left), read(wrong), scope)


def test_a_recursion_follows_a_later_definition():
    scope = recursive("y[k+1] = a y[k]", "y[0] = 1")
    assert confirms(read("y[2]"), read("a^2"), scope)
    assert confirms(read("y[2] | a = 3"), read("a^2"), scope) is False
    scope.define(read("a"), read("3"))
    assert confirms(read("y[2]"), read("9"), scope)


def test_an_input_that_starts_late_is_not_missed():
    scope = recursive("y[k+1] = y[k] + u[k-20]", "y[0] = 0")
    scope.define(read("u[k]"), f.ONE, causal=True)
    assert equal(read("Y(z)"), f.ZERO, scope).answer == "no"
