"""A function of t or a sequence, as a task is given it."""

from __future__ import annotations

from dataclasses import dataclass

from sympy import Expr

from symctl.algebra.symbols import t
from symctl.engine.options import Given
from symctl.engine.steps import Chain
from symctl.engine.work import Member, Work
from symctl.errors import SymctlError
from symctl.notation import forms as f
from symctl.notation import trees
from symctl.notation.forms import Form
from symctl.notation.vocabulary import INDICES
from symctl.tasks.inputs import named, require_finite


@dataclass(frozen=True)
class TimeSignal:
    """A function of t, or a sequence. `form` is as it was typed, in the index that is printed."""

    name: str
    variable: Expr
    form: Form
    value: Expr
    signal: f.Signal

    @property
    def is_discrete(self) -> bool:
        return self.variable != t

    def stated(self, work: Work, *further: Member, causal: bool = True) -> Chain:
        """The definition as it was read, with the values of its symbols put in. It defines the name."""
        has_values = set(trees.names(self.form)) & set(work.known)
        members = (self.form, work.write(self.value) if has_values else None, *further)
        return work.define(self.signal, *members, conditions=work.settings(self.form), causal=causal)


def read_signal(work: Work, given: Given, variables: str = "kt", *, name: str = "f") -> TimeSignal:
    """A formula in one of the `variables`, the first if it is a constant. In it, u(…) is the unit step."""
    left, source = None, given if isinstance(given, str) else None
    if source is None:
        form = work.write(work.exact(given))
    else:
        left, form = named(work.read(source), source)
    if isinstance(form, f.Matrix) and len(form.rows) == 1 and "k" in variables:
        pulses = (
            f.Signal(f.IMPULSE, work.write.k - n if n else work.write.k, "[")
            for n in range(len(form.rows[0]))
        )
        form = f.add(*(x * pulse for x, pulse in zip(form.rows[0], pulses, strict=True) if x != f.ZERO))
    names = set(trees.names(form)) | set(trees.names(left) if left else ())
    if frequency := sorted(names & {"s", "z"}):
        raise SymctlError(
            f"expected a function of {' or '.join(variables)}, but this is one of {frequency[0]}"
        )
    found = "t" if "t" in names else "k" if names & set(INDICES) - work.scope.parameters else variables[0]
    if found not in variables:
        raise SymctlError(f"expected a function of {variables[0]}, but this is one of {found}")
    work.take_parameters(names - (set(INDICES) if found == "k" else set()))
    form = trees.rewrite(form, _as_step)
    if found == "k":
        form = work.take_index(f.Listing((form, left.argument if left else f.ZERO))).items[0]  # type: ignore[attr-defined]
    value = work.evaluate(form, source)
    if value.is_Matrix:
        raise SymctlError("expected a signal, not a matrix")
    require_finite(value)
    chosen = left.name if left else work.fresh(name, *"fgxh")
    signal = work.write.sequence(chosen) if found == "k" else f.Signal(chosen, f.Name("t"))
    return TimeSignal(chosen, work.k if found == "k" else t, form, value, signal)


def _as_step(form: Form) -> Form | None:
    if isinstance(form, f.Signal) and form.name in ("u", "u_s", "H"):
        return f.Signal(f.STEP, form.argument, "(" if form.indexing == "(" else "[", span=form.span)
    return None
