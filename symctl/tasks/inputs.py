"""What tasks are given: functions of s or z, and models, in any of the accepted shapes."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

from sympy import Expr, S, Symbol, exp

from symctl.algebra import building, rational
from symctl.algebra.symbols import s, z
from symctl.engine.options import Given
from symctl.engine.steps import Chain, Solution
from symctl.engine.work import Member, Work
from symctl.errors import SymctlError
from symctl.notation import forms as f
from symctl.notation import reader, trees, values
from symctl.notation.forms import Form
from symctl.systems import StateSpace, conversion
from symctl.systems.conversion import Parts
from symctl.systems.transfer_function import delayed_parts

_OTHER_VARIABLES = {"t", "x", "p", "q"}


@dataclass(frozen=True)
class Function:
    """A function of s or z. `form` is as it was typed, and the values have those of `let` in them.

    `numerator` and `denominator` have nothing cancelled. `parts` pairs each delay with its rational
    function. `model` is the state-space model that the function came from, if any.
    """

    name: str
    variable: Expr
    form: Form
    numerator: Expr
    denominator: Expr
    parts: tuple[tuple[Expr, Expr], ...]
    model: StateSpace | None = None

    @property
    def signal(self) -> f.Signal:
        return f.Signal(self.name, f.Name(self.variable.name))

    @cached_property
    def value(self) -> Expr:
        """With its delays."""
        return building.quotient(self.numerator, self.denominator)

    @property
    def rational(self) -> Expr:
        """Without its one delay."""
        return self.parts[0][1]

    @property
    def delay(self) -> Expr:
        return self.parts[0][0]

    @property
    def is_discrete(self) -> bool:
        return self.variable == z

    def stated(self, work: Work, *further: Member) -> Chain:
        """The definition as it was read, with the values of its symbols put in. It defines the name."""
        has_values = set(trees.names(self.form)) & set(work.known)
        with_values = put_in(work, self.form) if has_values else None
        return work.define(self.signal, self.form, with_values, *further, conditions=work.settings(self.form))


def put_in(work: Work, form: Form) -> Form:
    """The form with the values from `let`, and each product that holds one multiplied out."""

    def change(node: Form) -> Form | None:
        if not set(trees.names(node)) & set(work.known):
            return node
        parts = list(trees.walk(node))
        structured = any(
            isinstance(x, f.Sum | f.Signal | f.Matrix | f.Derivative | f.Relation) for x in parts
        )
        if structured and (
            set(trees.names(node)) - set(work.known) or any(isinstance(x, f.Signal | f.Matrix) for x in parts)
        ):
            inner = trees.map_children(node, lambda child: put_in(work, child))
            if isinstance(inner, f.Product):
                return f.multiply(*inner.factors)
            return (
                f.add(*(x for x in map(_single_sign, inner.terms) if x != f.ZERO))
                if isinstance(inner, f.Sum)
                else inner
            )
        return work.write(work.evaluate(node))

    return trees.rewrite(form, change)


def _single_sign(term: Form) -> Form:
    return term.operand.operand if isinstance(term, f.Neg) and isinstance(term.operand, f.Neg) else term


def function_of(work: Work, name: str, value: Expr, x: Expr, form: Form | None = None) -> Function:
    """A function that a task has worked out, in the shape of one that was given."""
    parts = tuple(delayed_parts(value, x))
    if form is None:
        delays = [work.write(exp(-delay * s)) for delay, _ in parts]
        form = f.add(
            *(work.write.factored(part, x) * delay for (_, part), delay in zip(parts, delays, strict=True))
        )
    return Function(name, x, form, *rational.above_below(value), parts)


def read_function(
    work: Work,
    given: Given,
    variables: str = "sz",
    *,
    name: str | tuple[str, str] = "F",
    delays: Literal["none", "one", "many"] = "none",
) -> Function:
    """A rational function of one of the `variables`, the first if it is a constant.

    `name` is its name unless it has one, or a pair of names for s and z. A period that comes with the
    system becomes the work's.
    """
    own_name, form, system = _read(work, given)
    parts = conversion.parts_of(system)
    if parts.period is not None:
        _share_period(work, parts.period)
    top, bottom = work.substituted(parts.numerator), work.substituted(parts.denominator)
    if top.is_Matrix or bottom.is_Matrix:
        raise SymctlError("expected a function of s or z, not a matrix; the task ss makes a model of one")
    require_finite(top, bottom)
    if bottom == 0:
        raise SymctlError("the expression divides by zero")
    x = _variable(top, bottom, variables, own_name, parts.discrete)
    work.take_parameters({symbol.name for part in (top, bottom) for symbol in part.free_symbols})
    split = tuple(delayed_parts(building.quotient(top, bottom), x))
    if (delays == "none" and split[-1][0] != 0) or (delays != "many" and len(split) > 1):
        wanted = "a rational function" if delays == "none" else "a rational function times one delay"
        raise SymctlError(f"expected {wanted}, but this has a delay of {split[-1][0]}")
    if any(work.signs.usual.sign(delay) == -1 for delay, _ in split):
        raise SymctlError("a negative delay is an advance, which is not causal")
    names = (name, name) if isinstance(name, str) else name
    chosen = own_name.name if own_name else work.fresh(names[x == z], *"FGHXY")
    form = form or _written(work, parts, x)
    return Function(chosen, x, form, top, bottom, split, system if isinstance(system, StateSpace) else None)


@dataclass(frozen=True)
class TransferMatrix:
    """`rows` are the entries as they were typed, or else as they are written."""

    signal: f.Signal
    variable: Expr
    rows: tuple[tuple[Form, ...], ...]
    value: Expr

    def stated(self, work: Work) -> Chain:
        whole = f.Matrix(self.rows)
        return work.define(self.signal, whole, conditions=work.settings(whole))


def read_transfer_matrix(work: Work, given: Given, names: tuple[str, str]) -> TransferMatrix | None:
    """A matrix of rational functions; None if it is anything else. `names` are for s and for z."""
    if conversion.is_system(_earlier(work, given)):
        return None
    name, form = named(work.read(given), given) if isinstance(given, str) else (None, None)
    if form and (f.Matrix not in trees.kinds(form) or trees.functions(form) & set(conversion.CALLS)):
        return None
    value = work.evaluate(form, given) if form else work.substituted(work.exact(given))
    if not value.is_Matrix:
        return None
    require_finite(value)
    x = _variable(value, S.One, "sz", name, False)
    work.take_parameters({symbol.name for symbol in value.free_symbols})
    if any(delay != 0 for entry in value for delay, _ in delayed_parts(entry, x)):
        raise SymctlError("expected rational functions, but an entry has a delay")
    rows = tuple(tuple(work.write.factored(entry, x) for entry in row) for row in value.tolist())
    if isinstance(form, f.Matrix) and sum(map(len, form.rows)) == len(value):
        rows = form.rows
    signal = f.Signal(name.name if name else work.fresh(names[x == z], *"GHP"), f.Name(x.name))
    return TransferMatrix(signal, x, rows, value)


def require_finite(*values: Expr) -> None:
    if any(x.has(S.Infinity, S.NegativeInfinity, S.ComplexInfinity, S.NaN) for x in values):
        raise SymctlError("the expression holds an infinity, and so has no value")


def names_in(work: Work, given: Given) -> set[str]:
    """The names in an input of any shape, to tell which kind it is. A system has its variable among them."""
    solution = getattr(given, "solution", None)
    given = solution.answers["result"] if isinstance(solution, Solution) else given
    if isinstance(given, str):
        form = reader.read(given, work.context())
        called = any(isinstance(x, f.Call) and x.function in conversion.CALLS for x in trees.walk(form))
        return set(trees.names(form)) | ({"s"} if called else set())
    return {"s"} if conversion.is_system(given) else {x.name for x in getattr(given, "free_symbols", ())}


def read_model(work: Work, given: Given) -> StateSpace | None:
    """The state-space model that was given, with the values from `let`; None if it is anything else."""
    given = _earlier(work, given)
    if isinstance(given, str):
        typed = given.partition("ss(")
        if not typed[1] or typed[0].strip(" $").rpartition("=")[2].strip():
            return None
        given = "".join(typed[1:])
    elif not (conversion.is_system(given) and hasattr(given, "A")):
        return None
    model = _read(work, given)[2]
    assert isinstance(model, StateSpace)
    if model.period is not None:
        _share_period(work, model.period)
    matrices = [work.substituted(matrix) for matrix in (model.A, model.B, model.C, model.D)]
    work.take_parameters({symbol.name for matrix in matrices for symbol in matrix.free_symbols})
    return StateSpace(*matrices, T=work.period if model.is_discrete else None)  # type: ignore[misc]


def _earlier(work: Work, given: Given) -> Given:
    """An earlier derivation stands for its result."""
    solution = getattr(given, "solution", None)
    if not isinstance(solution, Solution):
        return given
    result = solution.answers["result"]
    if solution.period is not None and work.period is None and getattr(result, "has", bool)(z) is True:
        work.take_period(solution.period)
    work.restyle(decimals=work.write.style.decimals or solution.decimals)
    return result if conversion.is_system(result) else given


def _share_period(work: Work, period: Expr) -> None:
    period = work.substituted(period)
    if work.period is None or work.period == Symbol("T"):
        work.take_period(work.note(period))
    elif period not in (work.period, Symbol("T")):
        raise SymctlError(f"the system's sampling period is {period}, not {work.period}")


def _read(work: Work, given: Given) -> tuple[f.Signal | None, Form | None, Parts | StateSpace]:
    given = _earlier(work, given)
    if conversion.is_system(given):
        system = conversion.system_of(given)
        foreign = not type(given).__module__.startswith("symctl")
        for part in system[:2] if isinstance(system, Parts) else (system.A, system.B, system.C, system.D):
            work.note(part, decimals=foreign)
        return None, None, system
    if not isinstance(given, str):
        return None, None, Parts(*rational.above_below(work.exact(given)))
    name, form = named(work.read(given), given)
    if not {"s", "z"} & set(trees.names(form)):
        form = work.adopt(trees.rename(form, {"S": "s", "Z": "z"}))
    name = replace(name, argument=trees.rename(name.argument, {"S": "s", "Z": "z"})) if name else None
    calls = [x for x in trees.walk(form) if isinstance(x, f.Call) and x.function in conversion.CALLS]
    systems = {call: conversion.called(call, lambda x: work.evaluate(x, given)) for call in calls}
    if form in systems:
        return name, None, systems[form]
    written = {call: _inline(work, conversion.parts_of(system)) for call, system in systems.items()}
    form = trees.rewrite(form, lambda x: written.get(x) if isinstance(x, f.Call) else None) if calls else form
    found: dict[int, Expr] = {}
    work.evaluate(form, given, found=found)
    return name, form, Parts(*_uncancelled(form, found))


def _inline(work: Work, parts: Parts) -> Form:
    if parts.period is not None:
        _share_period(work, parts.period)
    return _written(work, parts, z if parts.discrete else s)


def named(form: Form, source: str) -> tuple[f.Signal | None, Form]:
    """`G(s) = …` as its left and right sides."""
    match form:
        case f.Relation((f.Signal() as left, right), ("=" | "≜",)):
            return left, right
        case f.Relation((f.Name(name), right), ("=" | "≜",)) if name not in trees.names(right):
            return f.Signal(name, f.Dots()), right
        case f.Relation((f.Quotient(f.Signal(), f.Signal()), right), ("=",)):
            return None, right
        case f.Relation((first, f.Quotient(f.Signal(), f.Signal()), right), ("=", "=")):
            return named(f.relate(first, "=", right), source)
        case f.Relation():
            raise SymctlError(
                "expected a formula, such as G(s) = 1/(s+1), not an equation", source, form.span
            )
    return None, form


def _uncancelled(form: Form, found: dict[int, Expr]) -> tuple[Expr, Expr]:
    """SymPy would cancel equal factors at once, and a cancelled unstable pole deserves a warning."""
    match f.ungrouped(form):
        case f.Quotient(numerator, denominator):
            (a, b), (c, d) = _uncancelled(numerator, found), _uncancelled(denominator, found)
            return (a, c) if b is d is S.One else (a * d, b * c)
        case f.Product(factors):
            tops, bottoms = zip(*(_uncancelled(factor, found) for factor in factors), strict=True)
            return building.multiply(*tops), building.multiply(*bottoms)
        case f.Neg(operand):
            top, bottom = _uncancelled(operand, found)
            return -top, bottom
    value = values.within_limits(found[id(form)])
    return (value, S.One) if value.is_Matrix else rational.above_below(value)


def _variable(top: Expr, bottom: Expr, variables: str, name: f.Signal | None, discrete: bool) -> Expr:
    symbols = {symbol.name for part in (top, bottom) for symbol in part.free_symbols}
    stated = set(trees.names(name.argument)) if name else set()
    found = (symbols | stated | ({"z"} if discrete else set())) & {"s", "z"}
    wanted = " or ".join(variables)
    if len(found) > 1:
        raise SymctlError("the function holds both s and z")
    if found - set(variables):
        raise SymctlError(f"expected a function of {wanted}, but this is one of {found.pop()}")
    others = stated - found or (
        symbols & _OTHER_VARIABLES if not found and not (top / bottom).is_Symbol else set()
    )
    if others or "t" in symbols:
        raise SymctlError(f"expected a function of {wanted}, but this is one of {min(others or {'t'})}")
    return Symbol(found.pop() if found else variables[0])


def _written(work: Work, parts: Parts, x: Expr) -> Form:
    """A function that was not typed, with its polynomials collected and its factors kept."""

    def side(value: Expr) -> Form:
        collect = value.is_Add and value.is_polynomial(x)
        return work.write.polynomial(value, x) if collect else work.write(value)

    return f.divide(side(parts.numerator), side(parts.denominator))
