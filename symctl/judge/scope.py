"""What is known when a claim is judged: definitions, samples and assumptions."""

from __future__ import annotations

from copy import copy
from typing import TYPE_CHECKING, Any, NamedTuple

from symctl.notation import forms as f
from symctl.notation import trees
from symctl.notation.forms import Form
from symctl.notation.vocabulary import INDICES

if TYPE_CHECKING:
    from symctl.judge.modular.recursion import Recursion
    from symctl.judge.point import Point


_BINDING = (f.Transform, f.Bar, f.Limit, f.Summation, f.Integral)


class Definition(NamedTuple):
    variable: str
    body: Form
    causal: bool = False


class Scope:
    """Names without a definition are parameters, and signals without one are arbitrary.

    `period` names the sampling period. `parameters` are names that are no index and no identity matrix,
    `integers` take whole values, and `steps` are further names of the unit step. Arbitrary signals are zero
    before sample `rest`, and vanish to that order at t = 0; if it is None, they have a past.
    """

    def __init__(self) -> None:
        self.names: dict[str, Form] = {}
        self.signals: dict[tuple[str, str], Definition] = {}
        self.recurrences: dict[str, f.Relation] = {}
        self.samples: dict[tuple[str, int], dict[Form, Form]] = {}
        self.functions: dict[str, str] = {}
        self.assumptions: list[f.Relation] = []
        self.period: Form = f.Name("T")
        self.parameters: set[str] = set()
        self.integers: set[str] = set()
        self.steps: set[str] = set()
        self.rest: int | None = None
        self.two_sided = False
        self.points: dict[Any, Point] = {}
        self.recursions: dict[str, Recursion] = {}
        self._free: dict[int, tuple[Form, frozenset[str]]] = {}

    def copy(self) -> Scope:
        other = Scope()
        for key, part in vars(self).items():
            if key not in ("points", "recursions", "_free"):
                setattr(other, key, part if isinstance(part, Form) else copy(part))
        other.samples = {key: dict(values) for key, values in self.samples.items()}
        return other

    def changed(self) -> None:
        """Forget what was computed. Call this after setting an attribute."""
        self.points.clear()
        self.recursions.clear()
        self._free.clear()

    @property
    def index(self) -> str:
        return "n" if "k" in self.parameters else "k"

    def define(self, target: Form, body: Form, *, causal: bool = False) -> None:
        """Define a name `a`, a signal `G(s)` or `y[k]`, or a sample `y[0]` or `y'(0)`."""
        match target:
            case f.Name(name):
                is_news = self._is_news(name)
                self.names[name] = body
                if is_news:
                    self._free.clear()
                    return
            case f.Signal(name, f.Name(variable)):
                domain = "k" if variable in INDICES else variable
                self.signals.pop((name, domain), None)  # the latest definition comes last
                self.signals[name, domain] = Definition(variable, body, causal)
                if domain in ("k", "t"):
                    self.samples = {key: known for key, known in self.samples.items() if key[0] != name}
            case f.Signal(name, argument):
                self.samples.setdefault((name, 0), {})[argument] = body
            case f.Bar(f.Derivative(f.Signal(name) | f.Name(name), _, order), _, argument):
                self.samples.setdefault((name, order), {})[argument] = body
            case _:
                raise TypeError(f"{target} cannot be defined")
        self.changed()

    def _is_news(self, name: str) -> bool:
        """Whether the name has had no part in any value so far, and those have all their digits."""
        drawn = (symbol for x in self.recursions.values() for symbol in x.point.symbols)
        return name not in (*self.names, *self.functions, *drawn, "I") and all(
            name not in x.values and x.arithmetic.trusted == x.arithmetic.digits for x in self.points.values()
        )

    def recur(self, name: str, equation: f.Relation) -> None:
        """Define a sequence by a linear difference equation and its samples, or from rest."""
        self.signals.pop((name, "k"), None)
        self.recurrences[name] = equation
        self.changed()

    def declare(self, name: str, variable: str) -> None:
        """Take the bare name for a function of the variable, as y is of t in y' + y = u."""
        self.functions[name] = variable
        self.changed()

    def assume(self, relation: f.Relation) -> None:
        self.assumptions.append(relation)
        self.changed()

    def free(self, form: Form) -> frozenset[str]:
        """The parameters and variables on which the form's value depends, apart from those inside signals."""
        if (known := self._free.get(id(form))) is None:
            self._free[id(form)] = form, frozenset()  # ends a circular definition
            known = self._free[id(form)] = form, self._find_free(form)
        return known[1]

    def _find_free(self, form: Form) -> frozenset[str]:
        if isinstance(form, f.Number):
            return frozenset()
        if isinstance(form, f.Name):
            if form.name in self.names:
                return self.free(self.names[form.name])
            return frozenset({self.functions.get(form.name, form.name)})
        if trees.kinds(form).isdisjoint(_BINDING) and "Res" not in trees.functions(form):
            names = frozenset([x.name for x in trees.walk(form) if type(x) is f.Name])
            if names.isdisjoint(self.names) and names.isdisjoint(self.functions):
                return names
            return frozenset().union(*[self._find_free(f.Name(name)) for name in names])
        if isinstance(form, f.Transform):
            times = {self.index if form.kind == "Z" else "t"}
            frequency = {{"Z": "z", "L": "s", "F": "omega"}[form.kind]}
            inside = self.free(form.body)
            if form.inverse:
                return inside - frequency | times
            return inside - {self.variable_of(form), *times} | frequency
        if isinstance(form, f.Call) and form.function == "Res" and isinstance(form.arguments[1], f.Relation):
            variable, pole = form.arguments[1].members
            return self.free(form.arguments[0]) - set(trees.names(variable)) | self.free(pole)
        if isinstance(form, (f.Bar, f.Limit, f.Summation, f.Integral)):
            others = [self.free(child) for child in trees.children(form) if child is not form.body]
            running = {form.variable} if isinstance(form, f.Integral) and form.upper is None else set()
            return (self.free(form.body) - {form.variable}).union(running, *others)
        return frozenset().union(*map(self.free, trees.children(form)))

    def variable_of(self, transform: f.Transform) -> str:
        """The variable of what is transformed: Z also samples a function of t or of s."""
        inside = self.free(transform.body) - self.parameters
        order = {"Z": ("t", "s", *INDICES), "L": ("t",), "F": ("t", *INDICES)}[transform.kind]
        return next((name for name in order if name in inside), self.index if transform.kind == "Z" else "t")
