"""Which signals are known in one way alone: by a formula, by their transform or by a recursion."""

from symctl.judge.scope import Definition, Scope
from symctl.notation import forms as f
from symctl.notation.forms import Form
from symctl.notation.vocabulary import signal_name, transform_name


def domains(scope: Scope, name: str) -> list[str]:
    return [domain for other, domain in scope.signals if other == name]


def of_function(scope: Scope, name: str, variable: str) -> Definition | None:
    return scope.signals.get((name, variable)) if _is_plain(scope, name) else None


def of_sequence(scope: Scope, name: str) -> Definition | None:
    return of_function(scope, name, "k") if domains(scope, name) == ["k"] else None


def transform_of(scope: Scope, name: str, x: str, time: str) -> f.Signal | None:
    """The transform in x, if the signal is known by it alone."""
    partner = of_function(scope, transform_name(name), x)
    if not partner or not _is_unknown(scope, name) or scope.two_sided or time in scope.free(partner.body):
        return None
    return f.Signal(transform_name(name), f.Name(x))


def sequence_behind(scope: Scope, form: Form) -> Definition | None:
    """The sequence, if the form is its z-transform and is known by it alone."""
    match form:
        case f.Signal(name, f.Name("z"), "(") if _is_unknown(scope, name) and name not in scope.functions:
            sequence = of_sequence(scope, signal_name(name))
            return sequence if sequence and "z" not in scope.free(sequence.body) else None
    return None


def is_recursive(scope: Scope, form: f.Signal) -> bool:
    return form.name in scope.recurrences and form.indexing != "(" and form.name not in scope.steps


def recursion_behind(scope: Scope, form: f.Signal) -> str | None:
    """The name of a recursive sequence, if the form is its z-transform and is known by it alone."""
    name = signal_name(form.name)
    is_open = _is_unknown(scope, form.name) and form.name not in scope.functions
    return name if is_open and name in scope.recurrences and form.argument == f.Name("z") else None


def _is_unknown(scope: Scope, name: str) -> bool:
    return not domains(scope, name) and _is_plain(scope, name)


def _is_plain(scope: Scope, name: str) -> bool:
    return (name, 0) not in scope.samples and name not in (
        f.STEP,
        f.IMPULSE,
        *scope.steps,
        *scope.recurrences,
    )
