"""The task place."""

from __future__ import annotations

from sympy import Expr, I, S, Symbol

from symctl.algebra import linear, rational
from symctl.algebra.linear import Matrix
from symctl.engine.options import Given
from symctl.engine.steps import Answers
from symctl.engine.work import Work
from symctl.errors import SymctlError
from symctl.notation import forms as f
from symctl.notation import trees
from symctl.tasks.choices import choose
from symctl.tasks.inputs import read_model
from symctl.tasks.statespace import models
from symctl.tasks.statespace.quantities import (
    BY_HAND,
    Quantity,
    derived,
    evaluated,
    fits,
    grid,
    identity,
    label,
    written,
)
from symctl.tasks.statespace.resolvent import Resolvent


def place(
    work: Work,
    given: Given,
    *,
    poles: Given,
    observer: bool = False,
    method: str = "ackermann",
    labels: str | None = None,
) -> Answers:
    """Find the state feedback u = -Kx, or the observer gain L, that gives a model chosen poles.

    Args:
        given: ss(A, B, C, D), with a period if it is discrete.
        poles: one for each state, such as "0.5 +- 0.2j, 0", in the model's own plane.
        observer: place the poles of A - LC rather than of A - BK.
        method: ackermann or matching.
        labels: the letters of the model: ABCD or FGHJ.

    Example:
        >>> symctl.place("ss([1 T; 0 1], [T^2/2; T], [1 0], 0, T)", poles="0, 0").result
        Matrix([[T**(-2), 3/(2*T)]])
    """
    method = choose(
        "method", method, ("ackermann", "matching"), {"acker": "ackermann", "coefficients": "matching"}
    )
    system = models.require_model(read_model(work, given), "place")
    places = _read_poles(work, poles)
    model, write = models.labelled(work, system, labels), work.write
    x, name = model.variable, work.fresh(*(("L", "L_o") if observer else ("K", "K_c")))
    wanted = _polynomial(places, model.order)
    work.problem(
        "place.problem",
        *models.described(work, model),
        observer=observer,
        gain=f.Name(name),
        poles=[write.compact(p) for p in places],
    )
    vector, mix = _channel(work, model, observer)
    reach = _reach(work, model, vector, observer)
    alpha = f.Signal(work.fresh("alpha", "chi"), f.Name(x.name))
    product = f.multiply(
        *(f.power(write.polynomial([S.One, -p], x), places.count(p)) for p in dict.fromkeys(places))
    )
    work.step("place.polynomial", work.define(alpha, product, write.polynomial(wanted, x)))
    at_matrix = linear.combination(zip(wanted[::-1], linear.powers(model.A.value, model.order), strict=True))
    last = Matrix.eye(model.order)[-1, :]
    inverse = linear.inverse(reach.value)
    value = (
        linear.product(at_matrix, inverse, last.T) if observer else linear.product(last, inverse, at_matrix)
    )
    own = name if mix is None else work.fresh(f"{name}_1")
    if method == "matching":
        gain = _by_matching(work, model, vector, value, wanted, own, observer, mix is None)
    else:
        powers = [
            identity(work, model.order).form,
            *(f.power(model.A.form, n) for n in range(1, model.order + 1)),
        ]
        first, polynomial = derived(
            work, work.fresh("P", "Q"), at_matrix, write.combination(zip(wanted, powers[::-1], strict=True))
        )
        inverted, row = Quantity(reach.form**-1, inverse, {}), Quantity(written(work, last), last)
        formula = (
            polynomial * inverted * Quantity(written(work, last.T), last.T)
            if observer
            else row * inverted * polynomial
        )
        second = work.chain(reach.form**-1, written(work, inverse))
        chain, gain = derived(work, own, value, formula.form, boxed=mix is None)
        work.step("place.ackermann", first, second, work.phrase("place.formula"), chain)
    if mix is not None:
        chain, gain = evaluated(work, name, gain * mix if observer else mix * gain, boxed=True)
        work.step("place.spread", chain, observer=observer)
    closed = model.A - (gain * model.C if observer else model.B * gain)
    pencil = f.Name(x.name) * identity(work, model.order).form - f.Group(closed.form)
    work.check("place.check", work.chain(f.call("det", pencil), write.polynomial(wanted, x)))
    return {"result": gain.value}


def _read_poles(work: Work, given: Given) -> list[Expr]:
    if not isinstance(given, str):
        return [work.constant(x, "a pole") for x in (given if hasattr(given, "__iter__") else [given])]
    forms = work.read_all(given, listing=True)
    if len(forms) == 1 and isinstance(forms[0], f.Matrix):
        forms = [entry for row in forms[0].rows for entry in row]

    return [
        work.evaluate(x, given)
        for form in forms
        for x in dict.fromkeys((trees.branch(form, 1), trees.branch(form, -1)))
    ]


def _polynomial(places: list[Expr], order: int) -> list[Expr]:
    if len(places) != order:
        raise SymctlError(f"the model has {order} state(s), so it needs as many poles, not {len(places)}")
    coefficients = [S.One]
    for pole in places:
        coefficients = rational.multiply(coefficients, [S.One, -pole])
    parts = [rational.real_imaginary(c) if c.has(I) else (c, S.Zero) for c in coefficients]
    if not all(rational.is_zero(imaginary) for _, imaginary in parts):
        raise SymctlError("complex poles must come in conjugate pairs, as in 0.5 +- 0.2j")
    return [real for real, _ in parts]


def _krylov(matrix: Matrix, vectors: Matrix) -> Matrix:
    return Matrix.hstack(
        *(linear.product(power, vectors) for power in linear.powers(matrix, matrix.rows - 1))
    )


def _channel(work: Work, model: models.Model, observer: bool) -> tuple[Quantity, Quantity | None]:
    """One input or output through which every state is reached; of several, a mix of them."""
    whole, matrix = (model.C, model.A.value.T) if observer else (model.B, model.A.value)
    vectors, word = whole.value.T if observer else whole.value, "observable" if observer else "controllable"
    if (rank := linear.rank(_krylov(matrix, vectors))) < model.order:
        raise SymctlError(
            f"the model is not {word}: its {word[:-2]}ility matrix has rank {rank}, not {model.order}"
        )
    if vectors.cols == 1:
        return whole, None
    mixes = [
        *(Matrix.eye(vectors.cols)[:, n] for n in range(vectors.cols)),
        *(Matrix([c**n for n in range(vectors.cols)]) for c in (1, 2, 3)),
    ]
    weights = next((x for x in mixes if linear.rank(_krylov(matrix, vectors * x)) == model.order), None)
    if weights is None:
        raise SymctlError(
            f"the model is {word} only through several channels at once, which Ackermann's formula cannot use"
        )
    mix = Quantity(written(work, weights.T if observer else weights), weights.T if observer else weights)
    chain, single = evaluated(
        work, work.fresh("c" if observer else "b"), mix * whole if observer else whole * mix
    )
    work.step("place.single", chain, observer=observer)
    return single, mix


def _reach(work: Work, model: models.Model, vector: Quantity, observer: bool) -> Quantity:
    powers = [f.power(model.A.form, n) for n in range(model.order)]
    if observer:
        value, form = _krylov(model.A.value.T, vector.value.T).T, grid([[vector.form * x] for x in powers])
    else:
        value, form = _krylov(model.A.value, vector.value), grid([[x * vector.form for x in powers]])
    chain, reach = derived(
        work, work.fresh("W_o" if observer else "W_c"), value, form if model.order <= BY_HAND else None
    )
    determinant = work.chain(
        f.call("det", reach.form), work.write.compact(linear.determinant(value)), "≠", f.ZERO
    )
    work.step(
        "place.reach", chain, determinant, work.phrase("place.can", observer=observer), observer=observer
    )
    return reach


def _by_matching(
    work: Work,
    model: models.Model,
    vector: Quantity,
    value: Matrix,
    wanted: list[Expr],
    name: str,
    observer: bool,
    boxed: bool,
) -> Quantity:
    write, letter = work.write, "l" if observer else "k"
    unknowns = [Symbol(work.fresh(f"{letter}_{n + 1}", f"g_{n + 1}")) for n in range(model.order)]
    for unknown, entry in zip(unknowns, value, strict=True):
        work.let(f.Name(unknown.name), write.compact(entry))
    trial = label(work, name, Matrix(unknowns) if observer else Matrix([unknowns]))
    closed = model.A - (trial * vector if observer else vector * trial)
    resolvent = Resolvent(work, Quantity(f.Group(closed.form), closed.value), model.variable)
    pencil = resolvent.entries([Matrix.eye(model.order), -closed.value])
    opened = work.chain(
        f.call("det", resolvent.pencil),
        f.call("det", pencil) if fits(pencil, 0.8) else None,
        write.polynomial(resolvent.coefficients, model.variable),
    )
    equations = [
        work.chain(write.compact(a), write.compact(b))
        for a, b in zip(resolvent.coefficients[1:], wanted[1:], strict=True)
    ]
    answer = work.chain(trial.form, written(work, value), boxed=boxed)
    work.step(
        "place.match",
        opened,
        work.phrase("place.equate"),
        work.row(equations),
        work.phrase("place.solved"),
        answer,
        gain=work.chain(trial.form, trial.parts[name]),
    )
    return label(work, name, value)
