"""Reading what the user gave, and learning from it how the user writes."""

from __future__ import annotations

from dataclasses import replace
from itertools import combinations
from typing import Any

from sympy import Expr, Float, Rational, Symbol

from symctl.algebra.signs import Signs
from symctl.engine.options import Given, Options
from symctl.engine.steps import Solution
from symctl.errors import SymctlError
from symctl.judge import Scope, sampling
from symctl.judge.verdicts import Undecidable
from symctl.notation import forms as f
from symctl.notation import reader, trees, values
from symctl.notation.forms import Form
from symctl.notation.numerals import PERIODS, Style
from symctl.notation.vocabulary import INDICES, VARIABLES, Context
from symctl.notation.writer import Writer
from symctl.systems import entries

_LONGEST_TYPED = 10**9  # a longer decimal in a Python object came from a computation, and may be rounded


class Reading:
    """The part of a `Work` that takes input. `known` holds the values from `let`."""

    def __init__(self, options: Options) -> None:
        self.scope = Scope()
        self.signs = Signs()
        self.known: dict[str, Expr] = {}
        self.used: set[str] = set()
        self.period: Expr | None = None
        self._chosen = _notation(options.notation)
        self.T = f.Name(self._chosen.pop("period", "T"))
        self.scope.period = self.T
        self.write = Writer(Style(digits=options.digits, **self._chosen))
        self.assumed: list[f.Relation] = []
        self._let(options.let)
        self._assume(options.assume)

    @property
    def k(self) -> Symbol:
        """The index in values: k, whichever letter is printed, unless k is a parameter."""
        return Symbol(self.write.style.k)

    @property
    def stated_period(self) -> Form:
        """T, or T = 0.1."""
        return f.relate(self.T, "=", self.scope.names[self.T.name]) if self.T.name in self.known else self.T

    def restyle(self, **changes: Any) -> None:
        """Follow the input's way of writing, where the user has chosen no other."""
        self.write = Writer(replace(self.write.style, **(changes | self._chosen)))

    def context(self, **known: Any) -> Context:
        whole = frozenset(self.known) | known.pop("names", frozenset())
        return Context(**{"names": whole, "parameters": frozenset(self.known), "closed": True, **known})

    def read(self, source: str, **known: Any) -> Form:
        """One formula. The keywords are those of `Context`; by default it has no unknown signals."""
        return self.adopt(reader.read(source, self.context(**known)))

    def read_all(self, source: str, *, listing: bool = False, **known: Any) -> list[Form]:
        return [self.adopt(form) for form in reader.read_all(source, self.context(**known), listing=listing)]

    def adopt(self, form: Form) -> Form:
        """Take note of the form's symbols, decimals, index and brackets."""
        style, nodes, names = self.write.style, list(trees.walk(form)), trees.names(form)
        numbers = [x.digits for x in nodes if isinstance(x, f.Number) and x.exact is None]
        sequences = [x for x in nodes if isinstance(x, f.Signal) and set(trees.names(x)) & set(INDICES)]
        changes: dict[str, Any] = {
            "decimals": style.decimals or not all(digits.isdigit() for digits in numbers),
            "typed": style.typed | set(map(values.rational, numbers)),
            "order": tuple(dict.fromkeys((*style.order, *names))),
            "inverse_powers": style.inverse_powers or any(map(_is_inverse_power, nodes)),
        }
        changes |= {"indexing": sequences[0].indexing} if sequences else {}
        self.used |= {*names, *(x.name for x in nodes if isinstance(x, f.Signal))}
        self.restyle(**changes)
        return form

    def take_parameters(self, names: set[str]) -> None:
        """These are constants, even k, n and I. An index then takes a letter that is free."""
        self.scope.parameters |= names & {*INDICES, "I"}
        self.scope.changed()
        if "k" in self.scope.parameters or "n" in self.scope.parameters:
            free = "n" if "k" in self.scope.parameters else "k"
            self._chosen |= {"k": free, "index": free}
            self.restyle()

    def take_index(self, form: Form) -> Form:
        """The form of a sequence, with the index that will be printed."""
        names = set(trees.names(form)) - self.scope.parameters
        if "n" in names and "k" in names:
            self.take_parameters({"n"})
            self.scope.integers.add("n")
        typed = "n" if "n" in names and "k" not in names else "k"
        self.restyle(index=typed if names & set(INDICES) else self.write.style.index)
        return trees.rename(form, {typed: self.write.style.index}) if typed in names else form

    def evaluate(self, form: Form, source: str | None = None, **hooks: Any) -> Expr:
        """The form's value, with the values from `let` and with the printed index as `k`."""
        index = {self.write.style.index: self.k}
        return values.value(form, self.known | index, source=source, **hooks)

    def exact(self, given: Given) -> Expr:
        """The value of a Python or SymPy object, or of an earlier derivation, before `let`."""
        if isinstance(earlier := getattr(given, "solution", None), Solution):
            self.restyle(decimals=self.write.style.decimals or earlier.decimals)
            if (given := earlier.answers["result"]) is None:
                raise SymctlError(f"the earlier {earlier.task} has no result to go on from")
        value = entries.exact(given)
        if isinstance(given, float | complex) or (isinstance(given, Expr) and given.has(Float)):
            self.restyle(decimals=self.write.style.decimals or not value.is_Integer)
        return self.note(value, decimals=not isinstance(given, Expr) and not hasattr(given, "denominator"))

    def note(self, value: Expr, *, decimals: bool = True) -> Expr:
        """Take note of the symbols and numbers of a value that was not typed."""
        style, names = self.write.style, sorted(x.name for x in value.free_symbols)
        numbers = {abs(x) for x in value.atoms(Rational) if max(abs(x.p), x.q) < _LONGEST_TYPED}
        fractional = decimals and any(not x.is_Integer for x in value.atoms(Rational))
        self.used |= set(names)
        order = tuple(dict.fromkeys((*style.order, *names)))
        self.restyle(typed=style.typed | numbers, decimals=style.decimals or fractional, order=order)
        return value

    def substituted(self, value: Expr) -> Expr:
        """With the values from `let`."""
        result = value.xreplace({Symbol(name): x for name, x in self.known.items()})
        return entries.exact(result) if result is not value else value

    def formula(self, given: Given) -> tuple[Form, Expr]:
        """Any input that is a formula or a matrix, as it is written and as its value."""
        if isinstance(given, str):
            form = self.read(given)
            return form, self.evaluate(form, given)
        value = self.exact(given)
        return self.write(value), self.substituted(value)

    def constant(self, given: Given, what: str) -> Expr:
        """An option that is a number or a formula in parameters."""
        value = self.formula(given)[1]
        if value.is_Matrix or {x.name for x in value.free_symbols} & {"s", "z", "t"}:
            raise SymctlError(f"{what} must be a constant, not {given}")
        return value

    def take_period(self, given: Given = None) -> Expr:
        """The sampling period's value; `T` is then its letter. Call this before reading what may hold it."""
        if given is None and self.period is not None:
            return self.period
        form, value = (self.T, self.evaluate(self.T)) if given is None else self.formula(given)
        self.period = entries.period(value)
        if isinstance(form, f.Name):
            self.T = form
        else:
            if self.T.name in trees.names(form):  # T/2 cannot itself be called T
                self.T = f.Name("h" if self.T.name != "h" else "T")
            if self.known.get(self.T.name, value) != value:
                raise SymctlError(f"the period is given twice, as {value} and as {self.known[self.T.name]}")
            self._bind(self.T.name, form, value)
        self.scope.period = self.T
        self.scope.changed()
        self.used |= set(trees.names(self.T))
        if self.period.is_Symbol:
            self.signs = self.signs.given(Rational(0), self.period)
        return self.period

    def _bind(self, name: str, form: Form, value: Expr) -> None:
        self.known = {other: x.xreplace({Symbol(name): value}) for other, x in self.known.items()}
        self.known[name] = value
        self.scope.define(f.Name(name), form)

    def _let(self, given: Given) -> None:
        if isinstance(given, dict):
            pairs = [(_name(key), x) for key, x in given.items()]
        elif isinstance(given, str):
            parts = [
                part.partition("=")[0].strip() for part in given.replace(";", ",").split(",") if "=" in part
            ]
            names = frozenset(part for part in parts if part.isascii() and part.isalpha())
            pairs = (
                [_assignment(x, given) for x in self.read_all(given, names=names, parameters=names)]
                if given.strip()
                else []
            )
        elif given is not None:
            raise SymctlError('let takes values such as "K=2, tau=0.5"')
        for name, item in pairs if given is not None else ():
            form, value = (item, self.evaluate(item, given)) if isinstance(item, Form) else self.formula(item)
            if name in ("s", "z", "t") or name in self.known or value.has(Symbol(name)):
                raise SymctlError(f"let cannot give {name} a value: it is a variable, or has one already")
            if value.is_Matrix or {x.name for x in value.free_symbols} & {"s", "z", "t"}:
                raise SymctlError(f"let must give {name} a constant value")
            self._bind(name, form, value)
        self.take_parameters(set(self.known))

    def _assume(self, given: Given) -> None:
        if given is None:
            return
        if not isinstance(given, str):
            raise SymctlError('assume takes inequalities such as "0 < zeta < 1"')
        for relation in self.read_all(given.replace(" and ", ", ")) if given.strip() else ():
            if not isinstance(relation, f.Relation) or set(relation.signs) - {"<", "≤", ">", "≥", "≠"}:
                raise SymctlError("assume takes inequalities; give values with let", given, relation.span)
            self.assume(relation)
            self.assumed.append(relation)
        try:
            sampling.point_of(self.scope, 0)
        except Undecidable:
            raise SymctlError(f"no values meet the assumptions {given}") from None

    def assume(self, relation: f.Relation) -> None:
        """From now on, both the judge and `signs` rely on the inequality."""
        self.scope.assume(relation)
        rising, falling = set(relation.signs) <= {"<", "≤"}, set(relation.signs) <= {">", "≥"}
        if (rising or falling) and not self.scope.free(relation) & set(VARIABLES) - self.scope.parameters:
            members = [self.evaluate(member) for member in relation.members][:: 1 if rising else -1]
            for small, large in combinations(members, 2):
                self.signs = self.signs.given(small, large)
                if small.func.__name__ == "Abs":
                    self.signs = self.signs.given(small.args[0], large).given(-large, small.args[0])


def _name(key: object) -> str:
    form = reader.read(str(key), Context(names=frozenset({str(key)}), parameters=frozenset({str(key)})))
    if not isinstance(form, f.Name):
        raise SymctlError(f"let gives values to names, and {key} is none")
    return form.name


def _assignment(form: Form, source: str) -> tuple[str, Form]:
    match form:
        case f.Relation((f.Name(name), value), ("=",)):
            return name, value
    raise SymctlError('let takes values such as "K=2, tau=0.5"', source, form.span)


def _is_inverse_power(form: Form) -> bool:
    return isinstance(form, f.Power) and form.base == f.Name("z") and isinstance(form.exponent, f.Neg)


def _notation(examples: str | None) -> dict[str, Any]:
    """The choices that examples such as "f[n], z^-1, h" show."""
    chosen: dict[str, Any] = {}
    for form in reader.read_all(str(examples), Context(signals=frozenset("fy"))) if examples else ():
        match form:
            case f.Signal(_, f.Name(index), indexing) if index in INDICES:
                chosen |= {"index": index, "indexing": indexing}
            case f.Name(name) if name in INDICES:
                chosen["index"] = name
            case f.Name(name) if name in PERIODS:
                chosen["period"] = name
            case f.Name("z") | f.Power(f.Name("z")) | f.Quotient(_, f.Name("z")):
                chosen["inverse_powers"] = isinstance(form, f.Quotient) or _is_inverse_power(form)
            case _:
                cause = "notation takes examples: f_k, f[k] or f(k), with k or n; z or z^-1; T, T_s or h"
                raise SymctlError(cause, examples, form.span)
    return chosen
