import pytest

from symctl.judge import Scope, equal
from symctl.judge.modular import confirms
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
    ],
)
def test_a_side_without_a_value_is_not_confirmed(left, right):
    assert not confirms(read(left), read(right), Scope())


@pytest.mark.parametrize("bits", [31, 61, 89, 127])
def test_numbers_that_differ_by_a_well_known_prime_differ(bits):
    assert equal(read(str(2**bits)), read("1"), Scope()).answer == "no"


@pytest.mark.parametrize(("left", "right"), [("sqrt(a^4)", "a^2"), ("j^2", "-1"), ("e^a e^b", "e^(a + b)")])
def test_what_is_not_rational_is_left_to_numbers(left, right):
    assert not confirms(read(left), read(right), Scope())
    assert equal(read(left), read(right), Scope()).answer == "yes"


def test_matrices_are_not_taken_to_commute():
    scope = scope_of("A = [0, 1; 0, 0]; B = [0, 0; 1, 0]")
    assert equal(read("A B"), read("B A"), scope).answer == "no"
