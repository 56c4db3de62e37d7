import pytest
from sympy import Rational, Symbol

from symctl.engine.options import Options
from symctl.engine.running import solve
from symctl.engine.steps import Chain
from symctl.engine.work import Work
from symctl.errors import SymctlError, UnsoundStep
from symctl.notation import forms as f
from symctl.notation.reader import read


@pytest.fixture
def work():
    return Work(Options())


def test_a_false_link_stops_the_work(work):
    with pytest.raises(UnsoundStep, match="the sides are"):
        work.chain(read("(z+1)^2"), read("z^2 + 2z + 1"), read("z^2 + 1"))


def test_a_false_general_formula_stops_the_work(work):
    with pytest.raises(UnsoundStep):
        work.identity("Z{a^k} = z/(z + a)")


def test_a_formula_cannot_go_round_the_judge(work):
    with pytest.raises(UnsoundStep, match="has not seen"):
        work.step("any", Chain((f.ONE, f.ZERO), ("=",)))


def test_a_table_needs_its_claims_to_pass(work):
    with pytest.raises(UnsoundStep):
        work.table([[1, 2]], claims=[read("1 + 1 = 3")])


def test_a_condition_is_assumed_for_its_chain_alone(work):
    members = read("1[k - 2]"), f.ONE
    assert work.chain(*members, conditions=[read("k >= 2")]).signs == ("=",)
    with pytest.raises(UnsoundStep):
        work.chain(*members)


def test_the_approximate_sign_stands_where_rounding_happens(work):
    third = work.write.rounded(Rational(1, 3))
    chain = work.chain(read("2/6"), read("1/3"), read("1/3"), third, 2 * third - third)
    assert chain.signs == ("=", "≈", "=")


def test_values_may_refer_to_each_other():
    assert Work(Options(let="b = 2a, a = 3")).known == {"a": 3, "b": 6}
    assert Work(Options(let={"tau": 0.1})).known == {"tau": Rational(1, 10)}


def test_letters_avoid_those_of_the_problem(work):
    work.read("A/(s + B)")
    assert work.letters(2) == [f.Name("A_1"), f.Name("A_2")]


def test_a_parameter_named_k_leaves_the_index_to_n():
    assert solve("iztrans", ("k z/(z - 2)",), {}).answers["result"] == Symbol("k") * 2 ** Symbol("n")


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"let": "K"}, "let takes values"),
        ({"let": "s = 2"}, "cannot give s"),
        ({"let": "a = a + 1"}, "cannot give a"),
        ({"assume": "a = 2"}, "inequalities"),
        ({"assume": "a > 2, a < 1"}, "no values meet"),
        ({"digits": 0}, "digits"),
        ({"detail": "ful"}, "did you mean 'full'"),
        ({"notation": "x + y"}, "notation takes"),
        ({"compleks": True}, "did you mean 'complex'"),
    ],
)
def test_a_bad_option_is_named(options, cause):
    with pytest.raises(SymctlError, match=cause):
        solve("partfrac", ("1/(s + a)",), options)
