"""The transform of equations from rest, written in the shape in which they were typed."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Literal

from symctl.algebra.symbols import t
from symctl.engine.work import Work
from symctl.notation import forms as f
from symctl.notation import trees
from symctl.notation.forms import Form
from symctl.tasks.equations.linear import Equations, Use
from symctl.tasks.equations.roles import mentioned
from symctl.tasks.inputs import put_in


def rebuilt(form: Form, change: Callable[[Form], Form | None]) -> Form:
    """As `trees.rewrite`, with products and signs joined again and zeros dropped."""
    if (new := change(form)) is not None:
        return new
    match inner := trees.map_children(form, lambda child: rebuilt(child, change)):
        case f.Product(factors):
            signs = sum(isinstance(x, f.Neg) for x in factors)
            product = f.multiply(*(-x if isinstance(x, f.Neg) else x for x in factors))
            return f.ZERO if f.ZERO in factors else -product if signs % 2 else product
        case f.Sum(terms):
            return f.add(*(term for term in terms if term != f.ZERO))
        case f.Neg(f.ZERO) | f.Quotient(f.ZERO):
            return f.ZERO
        case f.Neg(operand):
            return -operand
        case f.Group(content) if not isinstance(content, f.Sum):
            return content
    return inner


def replaced(equation: f.Relation, values: Mapping[Form, Form]) -> f.Relation:
    return f.Relation(tuple(rebuilt(side, values.get) for side in equation.members), equation.signs)


def with_values(work: Work, equations: Equations, form: f.Relation) -> f.Relation:
    """With the values of `let` and of the equations' own definitions put in."""
    for _ in equations.definitions:
        form = replaced(form, {x.members[0]: x.members[1] for x in equations.definitions})
    return replaced(f.Relation(tuple(put_in(work, side) for side in form.members), form.signs), {})


def transform_equations(work: Work, equations: Equations) -> list[f.Relation]:
    """Show the equations in s or z. The unknowns' transforms must already be defined as their solution."""
    driven = {*equations.unknowns, *equations.inputs}
    timed = [[_driven(side, driven) for side in x.form.members] for x in equations.equations]
    forms = [f.Relation(tuple(_transformed(work, equations, x) for x in sides), ("=",)) for sides in timed]
    dropped = [f.Name(x) for x in equations.others]
    dropped += [work.write(x.forcing) for x in equations.equations if x.forcing != 0]  # type: ignore[misc]
    row = work.row(map(work.chain, forms))
    if equations.kind != "block":
        _confirm(work, equations, [side for sides in timed for side in sides])
        rules = work.row(work.given(rule) for rule in _rules(work, equations))
        then = work.phrase("equations.becomes", count=len(forms), dropped=dropped)
        work.step(
            "equations.transform", rules, then, row, discrete=equations.is_discrete, rules=len(rules.chains)
        )
    elif dropped:
        work.step("equations.superpose", row, dropped=dropped)
    valued = [with_values(work, equations, form) for form in forms]
    if valued != [replaced(form, {}) for form in forms]:
        work.step("equations.values", work.row(map(work.chain, valued)))
    return valued


def _driven(form: Form, signals: set[str]) -> Form:
    """Without the terms that hold none of the signals."""
    if not signals & set(mentioned(form)):
        return f.ZERO
    if isinstance(form, f.Name | f.Signal):
        return form
    whole = isinstance(form, f.Sum)
    bare = trees.map_children(
        form, lambda x: _driven(x, signals) if whole or signals & {*mentioned(x)} else x
    )
    return rebuilt(bare, lambda x: None if x is bare else x)


def _transformed(work: Work, equations: Equations, form: Form) -> Form:
    x = f.Name(equations.variable.name)

    def change(node: Form) -> Form | None:
        match node:
            case f.Name(name) | f.Signal(name) if name in equations.signals:
                if isinstance(node, f.Name) or equations.kind == "block":
                    return equations.transform(name)
                return _shift(work, node.argument, x) * equations.transform(name)
            case f.Derivative(body, _, order):
                return f.power(x, order) * rebuilt(body, change)
            case f.Integral(body, variable):
                return f.divide(rebuilt(trees.rename(body, {variable: "t"}), change), x)
        return None

    return rebuilt(form, change)


def _shift(work: Work, argument: Form, x: f.Name) -> Form:
    if x.name == "z":
        return f.power(x, int(work.evaluate(argument) - work.k))
    delay = t - work.evaluate(argument)
    return f.ONE if delay == 0 else f.Power(f.E, -(work.write(delay) * x))


def _confirm(work: Work, equations: Equations, sides: list[Form]) -> None:
    """Each side's transform, for arbitrary signals at rest. Their new names pair them with nothing."""
    names = {name: f"x_{n}0" for n, name in enumerate(equations.signals)}
    neutral = replace(equations, unknowns=tuple(names.values()), inputs=(), others=())

    def renamed(node: Form) -> Form | None:
        if isinstance(node, f.Name | f.Signal) and node.name in names:
            return replace(node, name=names[node.name])
        return None

    with work.aside():
        _rest(work, equations)
        for name in names.values() if equations.kind == "differential" else ():
            work.scope.declare(name, "t")
        for side in (trees.rewrite(x, renamed) for x in sides if x != f.ZERO):
            transform = f.Transform("Z" if equations.is_discrete else "L", side)
            work.confirm(f.relate(transform, "=", _transformed(work, neutral, side)))


def _rest(work: Work, equations: Equations) -> None:
    work.scope.rest = max(0, *(use.order for x in equations.equations for use in x.terms))
    work.scope.changed()


def _rules(work: Work, equations: Equations) -> list[f.Relation]:
    """The theorems that the equations call for, each confirmed for a signal at rest."""
    uses = sorted(
        {use._replace(signal="") for x in equations.equations for use in x.terms} - {Use("")}, key=str
    )
    with work.aside():
        name = next(x for x in "fgxhwq" if not {x, x.upper()} & work.used)
        m, time = f.Name("m"), f.Name("t")
        signal, transform = f.Signal(name, time), f.Signal(name.upper(), f.Name(equations.variable.name))
        s, z = f.Name("s"), f.Name("z")
        orders = sorted({use.order for use in uses} - {0})
        if equations.is_discrete:
            shifts: list[tuple[Form, Form]] = [(work.write.k + m, m)] * any(n > 0 for n in orders)
            shifts += [(work.write.k - m, -m)] * any(n < 0 for n in orders)
            pairs: list[tuple[Form, Form]] = [(work.write.sequence(name, at), z**n) for at, n in shifts]
        else:
            pairs = [(f.Derivative(signal, "t", n, "prime"), f.power(s, n)) for n in orders if 0 < n < 4]
            tau = f.Name("tau")
            pairs += [(f.Integral(signal.at(tau), "tau", f.ZERO, time), 1 / s)] * any(n < 0 for n in orders)
            pairs += [(signal.at(time - tau), f.E ** -(tau * s))] * any(use.delay != 0 for use in uses)
        work.scope.rest = 6
        work.scope.integers.add("m")
        work.scope.changed()
        kind: Literal["Z", "L"] = "Z" if equations.is_discrete else "L"
        rules = [f.relate(f.Transform(kind, body), "=", factor * transform) for body, factor in pairs]
        for rule in rules:
            work.confirm(rule)
    return rules
