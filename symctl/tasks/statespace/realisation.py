"""Canonical state-space models of a transfer function."""

from __future__ import annotations

from sympy import Expr, S, diag

from symctl.algebra import rational
from symctl.algebra.fractions import Expansion
from symctl.algebra.linear import Matrix
from symctl.engine.options import Given
from symctl.engine.steps import Chain
from symctl.engine.work import Work
from symctl.errors import SymctlError
from symctl.notation import forms as f
from symctl.notation import plain
from symctl.systems import StateSpace
from symctl.tasks.inputs import Function
from symctl.tasks.statespace import models
from symctl.tasks.statespace.models import Model
from symctl.tasks.statespace.quantities import shown
from symctl.tasks.transforms.expansion import expand, write_expansion

FORMS = ("phase-variable", "controller", "observer", "diagonal")
ALIASES = {"phase": FORMS[0], "phase-variables": FORMS[0], "companion": FORMS[0], "controllable": FORMS[1]}
ALIASES |= {"observable": FORMS[2], "modal": FORMS[3], "jordan": FORMS[3], "parallel": FORMS[3]}
_MOST_WRITTEN = 4


def realised(work: Work, function: Function, form: str, labels: Given, *, boxed: bool = False) -> Model:
    x, write = function.variable, work.write
    top, bottom = rational.fraction(function.value, x, monic=True)
    if len(top) > len(bottom):
        raise SymctlError("only a proper transfer function has a state-space model")
    if len(bottom) == 1:
        raise SymctlError("the system is a constant gain, and has no state")
    quotient, rest = rational.divide(top, bottom)
    direct = quotient[0] if quotient else S.Zero
    if form == "diagonal":
        expansion = expand(work, function.signal, function.value, x)
        work.step(
            "ss.modes",
            work.chain(function.signal, write_expansion(write, expansion, x)),
            repeated=any(x.power > 1 for x in expansion.terms),
            pairs=any(x.factor.is_pair for x in expansion.terms),
        )
        a, b, c = modal(expansion)
    else:
        proper = write.over(rest, bottom, x)
        monic = work.chain(function.signal, write.compact(direct) + proper if direct != 0 else proper)
        if plain.text(monic.members[-1]) != plain.text(function.form):
            work.step("ss.monic", monic, direct=direct != 0)
        a, b, c = canonical([rest], bottom, form)
    system = StateSpace(a, b, c, Matrix([[direct]]), work.take_period() if function.is_discrete else None)
    return shown_model(work, models.labelled(work, system, labels), form, boxed)


def canonical(numerators: list[list[Expr]], monic: list[Expr], form: str) -> tuple[Matrix, Matrix, Matrix]:
    """A, B and C. Each numerator makes an output; in the observer form, an input."""
    order = len(monic) - 1
    a, b = _companion(monic), Matrix(order, 1, lambda i, _: int(i == order - 1))
    c = Matrix(len(numerators), order, lambda i, j: numerators[i][-1 - j])
    if form != "phase-variable":
        a, b, c = a[::-1, ::-1], b[::-1, :], c[:, ::-1]
    return (a.T, c.T, b.T) if form == "observer" else (a, b, c)


def _companion(monic: list[Expr]) -> Matrix:
    order = len(monic) - 1
    return Matrix(order, order, lambda i, j: -monic[order - j] if i == order - 1 else int(j == i + 1))


def shown_model(work: Work, model: Model, form: str, boxed: bool) -> Model:
    work.step(f"ss.{form}", *_state_equations(work, model), discrete=model.is_discrete)
    return with_matrices(work, model, boxed)


def with_matrices(work: Work, model: Model, boxed: bool) -> Model:
    matrices = work.row(shown(work, matrix, boxed=boxed) for matrix in model.matrices)
    work.step(
        "ss.matrices",
        models.equations_of(work, model),
        work.phrase("statespace.where", settings=[]),
        matrices,
    )
    return model


def modal(expansion: Expansion) -> tuple[Matrix, Matrix, Matrix]:
    """A chain of states for each pole, in which each state is the next one over the pole's factor."""
    blocks, inputs, outputs = [], list[Expr](), list[Expr]()
    for pole in dict.fromkeys(term.factor for term in expansion.terms):
        own = [term for term in expansion.terms if term.factor == pole]
        size = 1 + pole.is_pair
        cell = Matrix([[pole.real, pole.imaginary], [-pole.imaginary, pole.real]])[:size, :size]
        feed = pole.imaginary**-1 if pole.is_pair else S.One
        whole = diag(*[cell] * pole.power).as_mutable()
        for n in range(1, pole.power):
            whole[n * size - 1, n * size] = feed
        blocks.append(whole)
        inputs += [S.Zero] * (size * pole.power - 1) + [feed]
        for term in own:
            # The first state of a pair is its input over the quadratic, and x times that is the first row.
            *slope, constant = term.numerator
            outputs += (
                [rational.total([constant, slope[0] * pole.real]), slope[0] * pole.imaginary]
                if slope
                else [constant]
            )
    return (
        rational.tidy(Matrix(diag(*blocks))),
        rational.tidy(Matrix(inputs)),
        rational.tidy(Matrix([outputs])),
    )


def _state_equations(work: Work, model: Model) -> list[Chain]:
    if model.order > _MOST_WRITTEN:
        return []
    state, source, output = models.signal_names(work)
    discrete = model.is_discrete
    names = [f"{state}_{n + 1}" for n in range(model.order)]
    signals = [models.signal(work, name, discrete) for name in (*names, source)]

    def line(left: f.Form, row: Matrix) -> Chain:
        return work.given(left, work.write.combination(zip(row, signals, strict=True)))

    rows = [
        line(models.signal(work, x, discrete, 1), model.A.value.row_join(model.B.value)[n, :])
        for n, x in enumerate(names)
    ]
    return [*rows, line(models.signal(work, output, discrete), model.C.value.row_join(model.D.value))]
