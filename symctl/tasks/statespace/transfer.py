"""The transfer function or matrix of a model, C(sI − A)⁻¹B + D, as worked steps."""

from __future__ import annotations

from sympy import Expr, S, Symbol

from symctl.algebra import linear, rational
from symctl.algebra.linear import Matrix
from symctl.algebra.symbols import z
from symctl.engine.options import Given
from symctl.engine.steps import Answers, Block, Chain
from symctl.engine.work import Work
from symctl.errors import SymctlError
from symctl.notation import forms as f
from symctl.notation import trees
from symctl.notation.forms import Form
from symctl.notation.vocabulary import transform_name
from symctl.notation.widths import width
from symctl.systems import StateSpace
from symctl.tasks.choices import choose, count
from symctl.tasks.statespace.models import Model, described, labelled, signal_names
from symctl.tasks.statespace.quantities import BY_HAND, Quantity, fits, grid, identity, written
from symctl.tasks.statespace.resolvent import Resolvent, regular_point


def tf_of_model(
    work: Work,
    model: StateSpace,
    *,
    input: Given = None,
    output: Given = None,
    labels: Given = None,
    variable: Given = None,
) -> Answers:
    """The task tf for a model. `input` and `output` pick a channel by its number."""
    in_lambda = choose("variable", variable or "z", ("s", "z", "lambda"), {"λ": "lambda"}) == "lambda"
    if in_lambda and (not model.is_discrete or "lambda" in work.used):
        raise SymctlError("λ = 1/z needs a discrete model that has no parameter called lambda")
    column, row = _channel("input", input, model.B.cols), _channel("output", output, model.C.rows)
    whole = labelled(work, model, labels)
    several = model.D[row, column].shape != (1, 1)
    picked = {
        "input": column.stop if model.B.cols > 1 else None,
        "output": row.stop if model.C.rows > 1 else None,
    }
    work.problem("statespace.tf.problem", *described(work, whole), several=several, **picked)
    if any(picked.values()):
        whole = _picked(work, whole, row, column)
    transfer = Transfer(work, whole, work.fresh(*("HGP" if model.is_discrete else "GP")))
    value = transfer.derive(boxed=not in_lambda)
    result = _in_lambda(transfer) if in_lambda else value
    transfer.check()
    transfer.explain()
    return {"result": result}


def derive_transfer(
    work: Work, model: StateSpace, name: str = "G", labels: Given = None, boxed: bool = False
) -> Expr:
    """Show the transfer function of a model that has been stated, and define it under the name."""
    return Transfer(work, labelled(work, model, labels), name).derive(boxed=boxed)


def _channel(kind: str, given: Given, number: int) -> slice:
    if given is None or str(given) == {"input": "u", "output": "y"}[kind]:
        return slice(None)
    chosen = count(f"the {kind} of a model", str(given).lstrip("uy_"))
    if chosen > number:
        raise SymctlError(f"there is no {kind} {chosen}: the model has {number}")
    return slice(chosen - 1, chosen)


def _picked(work: Work, model: Model, row: slice, column: slice) -> Model:
    values = model.B.value[:, column], model.C.value[row, :], model.D.value[row, column]
    parts, chains = [], []
    for whole, value, ends in zip(model.matrices[1:], values, ([column], [row], [row, column]), strict=True):
        if value == whole.value or (whole is model.D and whole.value.is_zero_matrix):
            parts.append(Quantity(whole.form, value, whole.parts))
            continue
        name = work.fresh(f"{trees.names(whole.form)[0]}_" + "".join(str(x.stop or "") for x in ends))
        chains.append(work.define(f.Name(name), written(work, value)))
        parts.append(Quantity(f.Name(name), value, {name: written(work, value)}))
    work.step("statespace.tf.channel", work.row(chains))
    return Model(model.A, parts[0], parts[1], parts[2], model.is_discrete, model.letters)


class Transfer:
    """The transfer matrix of a model, under a name."""

    def __init__(self, work: Work, model: Model, name: str) -> None:
        self.work, self.model, self.x = work, model, model.variable
        self.signal = f.Signal(name, f.Name(self.x.name))
        self.resolvent = Resolvent(work, model.A, self.x)
        self.above = [linear.product(model.C.value, x, model.B.value) for x in self.resolvent.adjugate]
        padded = zip([0 * model.D.value, *self.above], self.resolvent.coefficients, strict=True)
        self.numerators = [linear.combination([(S.One, x), (c, model.D.value)]) for x, c in padded]
        self.value = Matrix(*model.D.value.shape, lambda i, j: self._entry(i, j))

    def _entry(self, i: int, j: int) -> Expr:
        top = rational.polynomial([x[i, j] for x in self.numerators], self.x)
        return rational.collected(top / self.resolvent.polynomial, self.x)

    @property
    def is_scalar(self) -> bool:
        return self.value.shape == (1, 1)

    @property
    def result(self) -> Expr:
        return self.value[0] if self.is_scalar else self.value

    @property
    def formula(self) -> Form:
        return self.with_direct(self.model.C.form * self.resolvent.pencil**-1 * self.model.B.form)

    def with_direct(self, form: Form, *, filled: bool = False) -> Form:
        direct = self.model.D
        if direct.value.is_zero_matrix:
            return form
        return form + (written(self.work, direct.value) if filled else direct.form)

    def derive(self, *, boxed: bool, from_equations: bool = True) -> Expr:
        work, resolvent = self.work, self.resolvent
        rule = work.define(self.signal, self.formula)
        if from_equations and not work.brief:
            work.step("statespace.tf.transform", *self._transformed(), rule, discrete=self.model.is_discrete)
        else:
            work.step("statespace.tf.formula", rule)
        adjugate = resolvent.entries(resolvent.adjugate) if 1 < resolvent.order <= BY_HAND else None
        if adjugate and fits((1 / resolvent.denominator) * adjugate, 1.15):
            inverse = work.phrase("statespace.tf.inverse", order=resolvent.order), resolvent.inverse()
            work.step("statespace.tf.invert", resolvent.characteristic(), *inverse)
        elif resolvent.order > 1:
            adjugate = None
            work.step("statespace.tf.determinant", resolvent.characteristic())
        blocks = self._multiplied(adjugate, boxed)
        work.step("statespace.tf.multiply", *blocks, adjugate=bool(adjugate), scalar=resolvent.order == 1)
        return self.result

    def _transformed(self) -> list[Block]:
        work, model, x = self.work, self.model, self.signal.argument
        state, given = (f.Signal(transform_name(name), x) for name in signal_names(work)[:2])
        driven = model.B.form * given
        solved = work.given(state, self.resolvent.pencil**-1 * driven, lead="⇒")
        equation = work.given(x * state, model.A.form * state + driven)
        return [work.row([equation, solved]), work.phrase("statespace.tf.into_output")]

    def _multiplied(self, adjugate: Form | None, boxed: bool) -> list[Block]:
        work, model, resolvent = self.work, self.model, self.resolvent
        b, c, below = written(work, model.B.value), written(work, model.C.value), resolvent.denominator
        working: list[Form] = []
        if resolvent.order == 1:
            working.append(f.Product((c, 1 / below, b)))
        elif adjugate:
            left = resolvent.entries([linear.product(model.C.value, x) for x in resolvent.adjugate])
            working += [(1 / below) * c * adjugate * b, (1 / below) * left * b]
        else:
            pencil = resolvent.pencil
            formula = model.C.form * f.call("adj", pencil) * model.B.form / f.call("det", pencil)
            working.append(formula)
        above = resolvent.entries(self.above)
        members = [self.with_direct(x, filled=bool(adjugate)) for x in working if fits(x, 1.15)]
        answer, named = self._answer()
        if not named and (self.is_scalar or fits(above, 0.7)):
            over = f.divide(above, below) if self.is_scalar else (1 / below) * above
            if not self.is_scalar or fits(over):
                members.append(self.with_direct(over, filled=True))
        chain = work.chain(self.signal, *members, answer, boxed=boxed)
        work.let(self.signal, answer)
        return [chain, work.phrase("statespace.where", settings=[]), *named] if named else [chain]

    def _answer(self) -> tuple[Form, list[Chain]]:
        """The result; where it is too long for a line, with names for its entries or its coefficients."""
        work, x = self.work, self.x
        rows = [[write_transfer(work, entry, x) for entry in row] for row in self.value.tolist()]
        if fits(whole := grid(rows), 1.1):
            return whole, []
        if not self.is_scalar:
            names = [[self.entry_signal(i, j) for j in range(len(row))] for i, row in enumerate(rows)]
            pairs = (pair for line in zip(names, rows, strict=True) for pair in zip(*line, strict=True))
            return grid(names), [work.define(name, form) for name, form in pairs]
        top = [c[0] for c in self.numerators]
        if all(c.is_number for c in top) or self._hidden():
            return whole, []
        letter = next(x for x in "bcnpq" if not any(name.startswith(x) for name in work.used))
        terms = [(f.Name(f"{letter}_{n}"), c, len(top) - 1 - n) for n, c in enumerate(top) if c != 0]
        above = f.add(*(name * f.power(work.write(x), power) for name, _, power in terms))
        named = [work.define(name, work.write.compact(c)) for name, c, _ in terms]
        return above / self.resolvent.denominator, named

    def entry_signal(self, i: int, j: int) -> f.Signal:
        joint = "" if "_" in self.signal.name else "_"
        gap = "," if max(self.value.shape) > 9 else ""
        return f.Signal(f"{self.signal.name}{joint}{i + 1}{gap}{j + 1}", self.signal.argument)

    def _hidden(self) -> int:
        """How many eigenvalues are no poles of a single transfer function."""
        return self.model.order + 1 - len(rational.fraction(self.value[0], self.x)[1])

    def check(self) -> None:
        """The formula at one point needs only a matrix of numbers to be inverted."""
        work, model = self.work, self.model
        point = regular_point(self.resolvent.coefficients, int(model.is_discrete))
        unit = identity(work, model.order)
        shifted = -model.A if point == 0 else unit.scaled(work.write(point), point) - model.A
        inverse = linear.inverse(shifted.value)
        value = linear.add(linear.product(model.C.value, inverse, model.B.value), model.D.value)
        formula = model.C.form * f.Group(shifted.form) ** -1 * model.B.form
        filled = written(work, model.C.value) * written(work, inverse) * written(work, model.B.value)
        small = 1 < model.order <= BY_HAND and fits(filled)
        direct = self.with_direct(formula), self.with_direct(filled, filled=True) if small else None
        work.check(
            "statespace.tf.check",
            work.chain(*direct, written(work, value), self.signal.at(work.write(point))),
            point=f.relate(self.signal.argument, "=", work.write(point)),
        )

    def explain(self) -> None:
        hidden = self._hidden() if self.is_scalar else 0
        cancelled = None
        if hidden:
            kept = rational.numerator_denominator(self.value[0], self.x, monic=True)[1]
            cancelled = self.work.write.factored(self.resolvent.polynomial / kept, self.x)
        self.work.remark(
            "statespace.tf.meaning", matrix=self.model.A.form, cancelled=cancelled, several=not self.is_scalar
        )


def write_transfer(work: Work, value: Expr, x: Expr) -> Form:
    """Collected in powers, or in factors where symbols make that shorter."""
    collected = work.write.transfer(value, x)
    if value.free_symbols <= {x} or work.write.style.inverse_powers or not fits(collected, 4):
        return collected
    factored = work.write.factored(value, x)
    return factored if width(factored) <= width(collected) and x == z else collected


def _in_lambda(transfer: Transfer) -> Expr:
    work, model, delay = transfer.work, transfer.model, Symbol("lambda")
    letter = work.write(delay)

    def rising(entry: Expr) -> Form:
        top, bottom = rational.fraction(entry, z, monic=True)
        padded = [S.Zero] * (len(bottom) - len(top)) + top
        above, below = ([(c, f.power(letter, n)) for n, c in enumerate(part)] for part in (padded, bottom))
        return f.divide(work.write.combination(above), work.write.combination(below))

    inverse = (identity(work, model.order).form - letter * model.A.form) ** -1
    formula = transfer.with_direct(letter * model.C.form * inverse * model.B.form)
    answer = grid([list(map(rising, row)) for row in transfer.value.tolist()])
    left = f.Bar(transfer.signal, "z", 1 / letter)
    work.step("statespace.tf.in_lambda", work.chain(left, formula, answer, boxed=True))
    return rational.tidy(transfer.result.subs(z, 1 / delay))
