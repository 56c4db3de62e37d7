"""A state-space model of a transfer matrix, with a canonical block for each input or each output."""

from __future__ import annotations

from dataclasses import dataclass
from functools import reduce

from sympy import Expr, S, diag

from symctl import limits
from symctl.algebra import linear, rational, roots
from symctl.algebra.fractions import Expansion, Term, partial_fractions
from symctl.algebra.linear import Matrix
from symctl.algebra.symbols import z
from symctl.engine.options import Given
from symctl.engine.work import Work
from symctl.errors import SymctlError
from symctl.notation import forms as f
from symctl.notation.forms import Form
from symctl.systems import StateSpace
from symctl.tasks.inputs import TransferMatrix
from symctl.tasks.statespace import models
from symctl.tasks.statespace.models import Model
from symctl.tasks.statespace.quantities import grid, label, shown
from symctl.tasks.statespace.realisation import canonical, modal, with_matrices
from symctl.tasks.transforms.expansion import write_expansion


@dataclass(frozen=True)
class _Channel:
    """A column or a row, as `direct` + `numerators`/`denominator`. The denominator is monic."""

    entries: list[Expr]
    direct: list[Expr]
    numerators: list[list[Expr]]
    denominator: list[Expr]


def realised_matrix(work: Work, given: TransferMatrix, form: str, labels: Given) -> Model:
    x, by_rows = given.variable, form == "observer"
    channels = [_channel(line, x) for line in (given.value if by_rows else given.value.T).tolist()]
    order = sum(len(channel.denominator) - 1 for channel in channels)
    if not order:
        raise SymctlError("the system is a constant gain, and has no state")
    limits.enforce(order, limits.MATRIX_SIDE, "the number of states")

    def oriented(entries: list[Form]) -> Form:
        return grid([entries] if by_rows else [[entry] for entry in entries])

    typed = given.rows if by_rows else list(zip(*given.rows, strict=True))
    lines, blocks = [], []
    for n, (channel, entries) in enumerate(zip(channels, typed, strict=True), 1):
        name = f.Signal(work.fresh(f"{given.signal.name.partition('_')[0]}_{n}"), given.signal.argument)
        if form == "diagonal":
            expansions, block = _by_modes(work, channel, x)
            split = oriented([write_expansion(work.write, part, x) for part in expansions])
        else:
            block = canonical(channel.numerators, channel.denominator, form)
            tops = oriented([work.write.polynomial(rational.trimmed(top), x) for top in channel.numerators])
            below = work.write.polynomial(channel.denominator, x)
            proper = [(1 / below) * tops if isinstance(tops, f.Matrix) else tops / below] * bool(
                block[0].rows
            )
            direct = [oriented(list(map(work.write.compact, channel.direct)))]
            split = f.add(*direct * (any(channel.direct) or not proper), *proper)
        lines.append(work.define(name, oriented(list(entries)), split))
        blocks.append(block)
    work.step("ss.channels", *lines, rows=by_rows, modes=form == "diagonal")
    a, b, c = (list(part) for part in zip(*blocks, strict=True))
    direct = Matrix([channel.direct for channel in channels])
    joined = (diag(*b), Matrix.hstack(*c), direct.T)
    if by_rows:
        joined = (Matrix.vstack(*b), diag(*c), direct)
    system = StateSpace(diag(*a), *joined, work.take_period() if x == z else None)
    model = models.labelled(work, system, labels)
    if len(blocks) > 1:
        _show_blocks(work, model, blocks, form)
    return with_matrices(work, model, boxed=True)


def _channel(entries: list[Expr], x: Expr) -> _Channel:
    if not all(entry.is_rational_function(x) for entry in entries):
        raise SymctlError("a system with a delay has no state-space model of finite order")
    fractions = [rational.fraction(entry, x, monic=True) for entry in entries]
    if any(len(top) > len(bottom) for top, bottom in fractions):
        raise SymctlError("only a proper transfer function has a state-space model")

    def common(left: list[Expr], right: list[Expr]) -> list[Expr]:
        ratio = rational.polynomial(left, x) / rational.polynomial(right, x)
        return rational.multiply(left, rational.fraction(ratio, x, monic=True)[1])

    whole = reduce(common, (bottom for _, bottom in fractions))
    tops = (rational.multiply(top, rational.divide(whole, bottom)[0]) for top, bottom in fractions)
    divided = [rational.divide(top, whole) for top in tops]
    direct = [quotient[0] if quotient else S.Zero for quotient, _ in divided]
    rests = [([S.Zero] * len(whole) + rest)[len(rest) + 1 :] for _, rest in divided]
    return _Channel(entries, direct, rests, whole)


def _by_modes(
    work: Work, channel: _Channel, x: Expr
) -> tuple[list[Expansion], tuple[Matrix, Matrix, Matrix]]:
    """Each entry's partial fractions, and the block in which they share their states."""
    own = [partial_fractions(entry, x, roots.poles(entry, x, work.signs)) for entry in channel.entries]
    poles = roots.poles(1 / rational.polynomial(channel.denominator, x), x, work.signs)
    if not poles:
        return own, canonical(channel.numerators, channel.denominator, "phase-variable")
    parts = []
    for expansion in own:
        found = {(term.factor.coefficients, term.power): term.numerator for term in expansion.terms}
        terms = (
            Term(found.get((pole.coefficients, power), (S.Zero,) * (1 + pole.is_pair)), pole, power)
            for pole in poles
            for power in range(pole.power, 0, -1)
        )
        parts.append(modal(Expansion((), tuple(terms))))
    return own, (*parts[0][:2], Matrix.vstack(*(part[2] for part in parts)))


def _show_blocks(work: Work, model: Model, blocks: list[tuple[Matrix, Matrix, Matrix]], form: str) -> None:
    letters = [models.name_of(matrix).partition("_")[0] for matrix in model.matrices]
    rows = (
        work.row(
            shown(work, label(work, work.fresh(f"{x}_{n}"), part))
            for x, part in zip(letters, block, strict=False)
        )
        for n, block in enumerate(blocks, 1)
        if block[0].rows
    )
    work.step("ss.blocks", *rows, form=form, rows=form == "observer")


def remark_on_order(work: Work, model: Model, form: str) -> None:
    """Columns give a controllable model, and rows an observable one. The other property may fail."""
    a, c = (model.A.value.T, model.B.value.T) if form == "observer" else (model.A.value, model.C.value)
    if linear.is_numeric(a, c):
        seen = Matrix.vstack(*(linear.product(c, power) for power in linear.powers(a, model.order - 1)))
        rank = linear.rank(seen)
        work.confirm(
            f.relate(
                f.call("rank", f.Matrix(tuple(tuple(map(work.write.exact, row)) for row in seen.tolist()))),
                "=",
                rank,
            )
        )
        work.remark("ss.order", order=model.order, rank=rank, rows=form == "observer")
