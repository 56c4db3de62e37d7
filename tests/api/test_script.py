import pytest

import symctl
from symctl.errors import UnsoundStep
from tests import oracles as o


def test_a_scripted_derivation():
    script = symctl.Script("G(s) = 1/(s(s + 1))").substitute("s", "(z - 1)/T").cancel().partial_fractions()
    derivation = script.done()
    assert o.at(derivation.result, z=3, T=0.5) == pytest.approx(1 / 20)
    assert not symctl.check(derivation.render("latex"), "latex").counts["wrong"]


def test_division_and_a_limit():
    assert "0.25z⁻²" in str(symctl.Script("z/(z - 0.5)").divide(3).done())
    assert symctl.Script("(z^2 - 1)/(z - 1)").limit("z", 1).done().result == 2


@pytest.mark.parametrize("strategy", ["until-none-fits", "in-order"])
def test_rules_of_ones_own(strategy):
    rules = [symctl.Rule("Z{c f}", "c Z{f}", "linearity", constants="c"), symctl.Rule("Z{a^k}", "z/(z - a)")]
    derivation = symctl.Script("Z{3 * 0.5^k}").apply(*rules, strategy=strategy).done()
    assert o.at(derivation.result, z=2) == pytest.approx(sum(3 * 0.25**n for n in range(40)))
    assert "linearity" in str(derivation)


@pytest.mark.parametrize(
    ("start", "rule"), [("(s + 2)^2", ("(a + b)^2", "a^2 + b^2")), ("Z{0.5^k}", ("Z{a^k}", "1/(z - a)"))]
)
def test_a_wrong_rule_and_a_wrong_pair_are_caught(start, rule):
    with pytest.raises(UnsoundStep, match="did not pass"):
        symctl.Script(start).apply(symctl.Rule(*rule))
