"""Generated derivations: a clean one is confirmed throughout, and a corrupted link is caught."""

from dataclasses import replace
from random import Random

import pytest
import sympy

import symctl
from symctl.engine.registry import TASKS
from symctl.engine.steps import Chain
from symctl.notation import forms as f
from symctl.notation import trees, values
from tests.problems import Problems

PLAIN = (f.Number, f.Name, f.Constant, f.Neg, f.Sum, f.Product, f.Quotient, f.Power, f.Group)


def _derivation(task):
    for seed in range(100, 110):
        given, options = Problems(seed).of(task)
        try:
            return getattr(symctl, task)(*given, **options | {"detail": "normal"})
        except symctl.SymctlError:
            continue
    raise AssertionError("ten problems in a row were refused")


def _checked(derivation):
    source = derivation.render("latex", figures=False)
    return source.splitlines(), symctl.check(source, "latex").findings


@pytest.mark.parametrize("task", TASKS)
def test_a_clean_derivation_is_confirmed(task):
    doubted = ("wrong", "unchecked")
    assert [(x.text, x.message) for x in _checked(_derivation(task))[1] if x.verdict in doubted] == []


def _corrupted(node):
    match node:
        case f.Sum((*first, last)):
            yield f.add(*first, -last)
            yield f.add(*first)
        case f.Power(base, f.Number(digits)) if digits.isdigit():
            yield f.Power(base, f.lift(int(digits) + 1))
        case f.Number(digits) if "e" not in digits:
            yield f.Number(f"{float(digits) * 2 + 1:g}")


def _changes_the_value(old, new):
    before, after = (values.value(form, {}) for form in (old, new))
    symbols = sorted(before.free_symbols | after.free_symbols, key=str)
    point = {x: sympy.Rational(17 + 3 * n, 13) for n, x in enumerate(symbols)}
    gap, size = (abs(x.subs(point).evalf(30)) for x in (before - after, before))
    # A change among unknown coefficients may only make another expansion.
    return bool(gap.is_finite and gap > 1e-2 * size) and not {x.name[0] for x in symbols} & set("ABCD")


def _mutants(derivation):
    """The derivation with one corruption in a later member of one chain."""
    steps = derivation.steps
    for at, step in enumerate(steps):
        for n, chain in enumerate(step.body):
            if not isinstance(chain, Chain) or set(chain.signs) - {"=", "≈"} or step.role == "problem":
                continue
            for m, member in list(enumerate(chain.members))[2:]:
                nodes = list(trees.walk(member))
                if chain.signs[m - 1] == "≈" and not trees.rounded_numbers(member):
                    continue  # an approximation, which no other approximation refutes
                for node in nodes if all(isinstance(x, PLAIN) for x in nodes) else ():
                    for new in _corrupted(node):
                        changed = trees.rewrite(member, _swap(node, new))
                        members = (*chain.members[:m], changed, *chain.members[m + 1 :])
                        body = (*step.body[:n], replace(chain, members=members), *step.body[n + 1 :])
                        yield member, changed, (*steps[:at], replace(step, body=body), *steps[at + 1 :])


def _swap(old, new):
    return lambda node: new if node is old else None


@pytest.mark.parametrize("task", [task for task in TASKS if any(_mutants(_derivation(task)))])
def test_a_corruption_is_caught_on_its_line(task):
    derivation = _derivation(task)
    clean, mutants = _checked(derivation)[0], list(_mutants(derivation))
    Random(task).shuffle(mutants)
    for _, _, steps in [x for x in mutants[:12] if _changes_the_value(*x[:2])][:4]:
        lines, findings = _checked(symctl.Derivation(replace(derivation.solution, steps=steps)))
        first = next(n for n, pair in enumerate(zip(clean, lines, strict=False), 1) if pair[0] != pair[1])
        last = len(lines) - next(
            n for n, pair in enumerate(zip(clean[::-1], lines[::-1], strict=False)) if pair[0] != pair[1]
        )
        wrong = [x.line for x in findings if x.verdict == "wrong"]
        assert wrong and first - 2 <= wrong[0] <= last, lines[first - 1]
