"""c2d(G(s), method) in a derivation, replaced by the answer of the task."""

from __future__ import annotations

from sympy import Expr, Symbol

from symctl.engine.running import solve
from symctl.errors import SymctlError
from symctl.judge import Scope
from symctl.notation import forms as f
from symctl.notation import trees, values
from symctl.notation.forms import Form
from symctl.notation.numerals import PERIODS, Style
from symctl.notation.writer import Writer

_DEEPEST = 20


def calls(form: Form) -> list[f.Call]:
    return [x for x in trees.walk(form) if isinstance(x, f.Call) and x.function == "c2d"]


def worked_out(form: Form, scope: Scope, period: str = "T", method: str | None = None) -> Form:
    """With another `method` in the place of the one that is named, if one is given."""

    def change(node: Form) -> Form | None:
        if not (isinstance(node, f.Call) and node.function == "c2d"):
            return None
        plant, *others = node.arguments
        words = [x.name for x in others if isinstance(x, f.Name) and x.name not in PERIODS]
        stated = [x for x in others if not (isinstance(x, f.Name) and x.name in words)]
        named = next((x for x in PERIODS if x in scope.names), period)
        options = {"method": method or next(iter(words), "zoh"), "detail": "brief"}
        options["T"] = value_of(next(iter(stated), f.Name(named)), scope)
        return f.Group(Writer(Style())(solve("c2d", (value_of(plant, scope),), options).answers["result"]))

    return trees.rewrite(form, change)


def value_of(form: Form, scope: Scope, depth: int = 0) -> Expr:
    """The SymPy value of a plain formula, with the definitions put in."""
    if depth > _DEEPEST:
        raise SymctlError("a definition refers to itself")

    def defined(node: Form) -> Expr | None:
        if isinstance(node, f.Name) and node.name in scope.names:
            return value_of(scope.names[node.name], scope, depth + 1)
        if isinstance(node, f.Name) and node.name in scope.functions:
            node = f.Signal(node.name, f.Name(scope.functions[node.name]))
        if isinstance(node, f.Signal) and isinstance(node.argument, f.Name):
            definition = scope.signals.get((node.name, node.argument.name))
            if definition:
                body = value_of(definition.body, scope, depth + 1)
                return body.xreplace({Symbol(definition.variable): Symbol(node.argument.name)})
        return None

    return values.value(form, special=defined)
