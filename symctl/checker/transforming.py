"""A difference or differential equation as an equation between transforms."""

from __future__ import annotations

from collections.abc import Iterator

from symctl.checker.knowledge import shift_of
from symctl.judge import Scope
from symctl.notation import forms as f
from symctl.notation import trees
from symctl.notation.forms import Form
from symctl.notation.vocabulary import INDICES, transform_name

_LONGEST_SHIFT = 12


class _NotLinear(Exception):
    pass


def variable_of(equation: f.Relation) -> str | None:
    """z for an equation between sequences, and s for one with derivatives in time."""
    nodes = list(trees.walk(equation))
    if {"s", "z"} & set(trees.names(equation)) or any(isinstance(x, f.Transform) for x in nodes):
        return None
    if any(isinstance(x, f.Signal) and shift_of(x) is not None for x in nodes):
        return "z"
    return "s" if any(isinstance(x, f.Derivative) and x.variable == "t" for x in nodes) else None


def transforms(equation: f.Relation, scope: Scope, others: set[str]) -> Iterator[f.Relation]:
    """From rest, and with the initial values. `others` are the signals of the equation that it is to meet."""
    variable = variable_of(equation)
    bare = {
        x.body.name
        for x in trees.walk(equation)
        if isinstance(x, f.Derivative) and isinstance(x.body, f.Name)
    }
    bare |= {x for x in trees.names(equation) if transform_name(x) in others}
    stated = {name for name, _ in scope.samples} & {getattr(x, "name", "") for x in trees.walk(equation)}
    for rest in (True, False)[:: -1 if stated else 1] if variable else ():
        try:
            sides = (_Transformer(str(variable), bare, stated, rest)(side) for side in equation.members)
            yield f.Relation(tuple(sides), ("=",))
        except _NotLinear:
            return


class _Transformer:
    def __init__(self, variable: str, bare: set[str], stated: set[str], rest: bool) -> None:
        self.x, self.bare, self.stated, self.rest = f.Name(variable), bare, stated, rest
        self.times = set(INDICES) if variable == "z" else {"t"}

    def __call__(self, form: Form) -> Form:
        if not any(map(self._is_signal, trees.walk(form))):
            return form if form == f.ZERO else f.Transform("Z" if self.x.name == "z" else "L", form)
        match form:
            case f.Sum() | f.Neg() | f.Group():
                return trees.map_children(form, self)
            case f.Quotient(top, bottom) if not self._varies(bottom):
                return f.Quotient(self(top), bottom)
            case f.Product(factors) if sum(map(self._varies, factors)) == 1:
                return f.Product(tuple(self(x) if self._varies(x) else x for x in factors))
            case f.Derivative(f.Name(name) | f.Signal(name, f.Name("t")), "t", order) if self.x.name == "s":
                return self._derivative(name, order)
            case f.Signal(name) if (shift := shift_of(form)) is not None and abs(shift) <= _LONGEST_SHIFT:
                return self._shifted(form, shift)
            case f.Name(name) | f.Signal(name, f.Name("t")) if self.x.name == "s" or isinstance(form, f.Name):
                return self._derivative(name, 0)
        raise _NotLinear

    def _is_signal(self, node: Form) -> bool:
        named = isinstance(node, f.Signal) and node.name not in (f.STEP, f.IMPULSE)
        return named or (isinstance(node, f.Name) and node.name in self.bare)

    def _varies(self, form: Form) -> bool:
        return bool(self.times & set(trees.names(form))) or any(map(self._is_signal, trees.walk(form)))

    def _starts(self, name: str) -> bool:
        """Whether the signal's initial values count. Where some are stated, the other signals have none."""
        return not self.rest and (name in self.stated or not self.stated)

    def _shifted(self, signal: f.Signal, shift: int) -> Form:
        early = range(min(shift, 0), max(shift, 0)) if self._starts(signal.name) else ()
        terms = [signal.at(n) * self.x ** (shift - n) for n in early]
        whole = self.x**shift * f.Signal(transform_name(signal.name), self.x)
        return f.Group(f.add(whole, *(-term if shift > 0 else term for term in terms)))

    def _derivative(self, name: str, order: int) -> Form:
        signal = f.Signal(name, f.Name("t"))
        starts = [
            f.Bar(f.Derivative(signal, "t", n), "t", f.ZERO) if n else signal.at(0) for n in range(order)
        ]
        terms = [-(x * self.x ** (order - 1 - n)) for n, x in enumerate(starts) if self._starts(name)]
        return f.Group(f.add(self.x**order * f.Signal(transform_name(name), self.x), *terms))
