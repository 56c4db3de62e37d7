"""From any description of a system to its characteristic polynomial."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from typing import Any

from sympy import Expr

from symctl.algebra import linear, rational
from symctl.engine.options import Given
from symctl.engine.work import Work
from symctl.errors import SymctlError
from symctl.notation import forms as f
from symctl.systems import StateSpace
from symctl.tasks.equations.elimination import eliminate
from symctl.tasks.equations.reading import are_equations, read_equations
from symctl.tasks.equations.systems import system_of
from symctl.tasks.inputs import Function, read_function, read_model

_EQUALS_ZERO = re.compile(r"=\s*0\s*\$*\s*\Z")


@dataclass(frozen=True)
class Characteristic:
    """A monic polynomial, defined under its `name`, and the transfer function that it came with."""

    name: f.Signal
    variable: Expr
    coefficients: list[Expr]
    function: Function | None = None


def read_characteristic(work: Work, given: Given, parameter: str | None) -> Characteristic:
    """State the problem, and show the way to the polynomial."""
    asked = {"parameter": parameter and work.read(str(parameter))}
    if (model := read_model(work, given)) is not None:
        return _of_model(work, model, asked)
    if are_equations(work, given):
        equations = read_equations(work, given, driven=False)
        work.problem("stability.problem", equations.stated(work), kind="system", **asked)
        function = system_of(work, equations).derive(work) if equations.input else None
        return _defined(work, eliminate(equations).denominator, equations.variable, "equation", function)
    equation = isinstance(given, str) and bool(_EQUALS_ZERO.search(given))
    function = read_function(
        work,
        _EQUALS_ZERO.sub("", given) if equation else given,
        name=("P", "P") if equation else ("G", "H"),
        delays="one",
    )
    x, named = function.variable, isinstance(given, str) and "=" in given
    top, bottom = rational.numerator_denominator(function.rational, x)
    in_delays = (
        isinstance(function.form, f.Sum)
        and not named
        and bottom.as_independent(x)[1].as_base_exp()[0] == x
        and x.name == "z"
    )
    if equation or (not function.denominator.has(x) and top.has(x) and not bottom.has(x)) or in_delays:
        name = f.Signal(function.name if named or equation else work.fresh("P", "Q"), f.Name(x.name))
        whole = replace(function, name=name.name).stated(work)
        work.problem(
            "stability.problem",
            work.given(function.form, f.ZERO, conditions=work.settings(function.form))
            if bottom.has(x)
            else whole,
            kind="equation" if bottom.has(x) else "polynomial",
            **asked,
        )
        return _defined(
            work,
            top if bottom.has(x) else top / bottom,
            x,
            "cleared" if bottom.has(x) else "given",
            None,
            name,
        )
    work.problem("stability.problem", function.stated(work), kind="system", **asked)
    if x.name == "z" and rational.relative_degree(function.value, x) < 0:
        work.remark("stability.not_causal")
    return _defined(work, bottom, x, "denominator", function)


def _defined(
    work: Work,
    polynomial: Expr,
    x: Expr,
    source: str,
    function: Function | None,
    name: f.Signal | None = None,
) -> Characteristic:
    if polynomial == 0:
        raise SymctlError("the characteristic polynomial is zero")
    coefficients = rational.coefficients(polynomial, x)
    monic = [rational.tidy(c / coefficients[0]) for c in coefficients]
    form = work.write.polynomial(monic, x)
    if source == "given" and name is not None and coefficients[0] == 1:
        chain = work.chain(name, form)
        if not work.unless_said(chain):
            return Characteristic(name, x, monic)
    else:
        name = name if source == "cleared" and name else f.Signal(work.fresh("P", "Q", "P_1"), f.Name(x.name))
        chain = work.define(name, form)
        work.confirm(f.relate(work.write.compact(coefficients[0]) * name, "=", work.write(polynomial)))
    work.step("stability.polynomial", chain, source=source, discrete=x.name == "z")
    return Characteristic(name, x, monic, function)


def _of_model(work: Work, model: StateSpace, asked: dict[str, Any]) -> Characteristic:
    from symctl.tasks.statespace import models
    from symctl.tasks.statespace.resolvent import Resolvent

    labelled, x = models.labelled(work, model), model.variable
    work.problem("stability.problem", *models.described(work, labelled), kind="system", **asked)
    name, resolvent = f.Signal(work.fresh("P", "Q"), f.Name(x.name)), Resolvent(work, labelled.A, x)
    work.step(
        "stability.polynomial",
        work.define(name, *resolvent.characteristic().members),
        source="model",
        discrete=model.is_discrete,
    )
    work.let(name, work.write.polynomial(resolvent.coefficients, x))
    function = None
    if model.D.shape == (1, 1):
        top, bottom = rational.numerator_denominator(model.transfer_matrix()[0], x)
        function = Function(
            "G", x, work.write.over(top, bottom, x), top, bottom, ((0 * x, top / bottom),), model
        )
    return Characteristic(name, x, list(linear.leverrier(model.A)[1]), function)
