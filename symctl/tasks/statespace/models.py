"""A model under its labels: A, B, C, D, or F, G, H, J with Φ and Γ."""

from __future__ import annotations

from dataclasses import dataclass

from sympy import Expr

from symctl.algebra.symbols import s, z
from symctl.engine.options import Given
from symctl.engine.steps import Answers, Block, Row
from symctl.engine.work import Work
from symctl.errors import SymctlError
from symctl.notation import forms as f
from symctl.notation.forms import Form
from symctl.systems import StateSpace
from symctl.tasks.choices import choose
from symctl.tasks.statespace.quantities import Quantity, label, shown

# For each choice: a continuous model, a discrete one that stands alone, and one beside a continuous one.
_LETTERS = {
    "abcd": {"continuous": "A B C D", "discrete": "A B C D", "sampled": "A_d B_d C_d D_d"},
    "fghj": {"continuous": "F G H J", "discrete": "Phi Gamma H J", "sampled": "Phi Gamma H_d J_d"},
}
_ALIASES = {"abc": "abcd", "fgh": "fghj", "phigamma": "fghj"}


@dataclass(frozen=True)
class Model:
    """`letters` is the user's choice of labels."""

    A: Quantity
    B: Quantity
    C: Quantity
    D: Quantity
    is_discrete: bool
    letters: str

    @property
    def matrices(self) -> tuple[Quantity, ...]:
        return self.A, self.B, self.C, self.D

    @property
    def order(self) -> int:
        return self.A.value.rows

    @property
    def inputs(self) -> int:
        return self.B.value.cols

    @property
    def outputs(self) -> int:
        return self.C.value.rows

    @property
    def variable(self) -> Expr:
        return z if self.is_discrete else s

    def answers(self, work: Work) -> Answers:
        a, b, c, d = (matrix.value for matrix in self.matrices)
        period = (work.period or work.evaluate(work.T)) if self.is_discrete else None
        return {"result": StateSpace(a, b, c, d, period), "A": a, "B": b, "C": c, "D": d}


def letters_of(labels: Given) -> str:
    word = "".join(x for x in str(labels or "abcd") if x not in " ,-_")
    return choose("set of labels", word, _LETTERS, _ALIASES)


def label_names(work: Work, letters: str, kind: str) -> list[str]:
    """A letter that is one of the problem's own symbols, such as a capacitance C, gets a subscript."""
    names = []
    for name in _LETTERS[letters][kind].split():
        while name in work.known or (name in work.used and name not in work.scope.names):
            name += "m" if "_" in name else "_m"
        names.append(name)
    return names


def labelled(work: Work, system: StateSpace, labels: Given = None, kind: str | None = None) -> Model:
    letters = letters_of(labels)
    names = label_names(work, letters, kind or ("discrete" if system.is_discrete else "continuous"))
    a, b, c = (label(work, name, x) for name, x in zip(names, (system.A, system.B, system.C), strict=False))
    d = label(work, names[3], system.D, f.ZERO if system.D.is_zero_matrix else None)
    return Model(a, b, c, d, system.is_discrete, letters)


def signal_names(work: Work) -> tuple[str, str, str]:
    """The state, the input and the output."""
    taken = {name for form in work.scope.names.values() for name in work.scope.free(form)} | set(work.known)
    state, given, output = (
        next((name for name in names if name not in taken), f"{names[0]}_m")
        for names in (("x", "q", "xi"), ("u", "r"), ("y", "eta"))
    )
    return state, given, output


def signal(work: Work, name: str, discrete: bool, shift: int = 0) -> Form:
    """x, or x[k + shift]."""
    if not discrete:
        return f.Derivative(f.Name(name), "t", shift, "dot") if shift else f.Name(name)
    return work.write.sequence(name, f.add(work.write.k, shift) if shift else None)


def equations(work: Work, labels: list[Form | None], discrete: bool, state: str | None = None) -> Row:
    """The state and the output equation in these labels, of which the last may be missing."""
    own, given, output = signal_names(work)
    x, u, y = (signal(work, name, discrete) for name in (state or own, given, output))
    sides = [
        f.add(*(matrix * vector for matrix, vector in zip(pair, (x, u), strict=True) if matrix))
        for pair in (labels[:2], labels[2:])
    ]
    return work.row([work.given(signal(work, state or own, discrete, 1), sides[0]), work.given(y, sides[1])])


def equations_of(work: Work, model: Model) -> Row:
    direct = None if model.D.value.is_zero_matrix else model.D.form
    return equations(work, [model.A.form, model.B.form, model.C.form, direct], model.is_discrete)


def described(work: Work, model: Model) -> tuple[Block, ...]:
    """The equations and the matrices, as a problem states them."""
    present = [x for x in model.matrices if x is not model.D or not x.value.is_zero_matrix]
    values = [f.relate(f.Name(x), "=", work.scope.names[x]) for x in work.known if x != work.T.name]
    return (
        equations_of(work, model),
        work.phrase("statespace.where", settings=[*values, *work.assumed]),
        work.row(shown(work, matrix) for matrix in present),
    )


def stated(work: Work, model: StateSpace, labels: Given = None) -> tuple[Block, ...]:
    """The blocks that state a model in another task's problem. They define its labels."""
    return described(work, labelled(work, model, labels))


def boxed(work: Work, model: Model) -> Row:
    return work.row(shown(work, matrix, boxed=True) for matrix in model.matrices)


def name_of(quantity: Quantity) -> str:
    """The label, for an error message."""
    assert isinstance(quantity.form, f.Name)
    return quantity.form.name


def require_model(system: StateSpace | None, task: str) -> StateSpace:
    if system is None:
        raise SymctlError(f"{task} needs a state-space model, such as ss([0 1; 0 0], [0; 1], [1 0], 0)")
    return system
