"""Initial conditions, and the input that a user names or writes."""

from __future__ import annotations

from sympy import Expr

from symctl.engine.options import Given
from symctl.engine.work import Work
from symctl.errors import SymctlError
from symctl.notation import forms as f
from symctl.notation import trees
from symctl.notation.forms import Form
from symctl.tasks.time_signals import TimeSignal, read_signal

_ALIASES = {"pulse": "impulse", "delta": "impulse", "unit step": "step", "unit ramp": "ramp"}


def named_input(given: Given) -> str | None:
    word = _ALIASES.get(str(given).strip().lower(), str(given).strip().lower())
    return word if word in ("impulse", "step", "ramp", "parabola") else None


def input_letter(given: Given) -> str | None:
    """The u of "u[k] = …"."""
    left, equals, _ = str(given).strip(" $").partition("=")
    return left.replace("(", "[").replace("_", "[").partition("[")[0].strip() if equals else None


def read_input(work: Work, given: Given, discrete: bool, name: str) -> TimeSignal:
    """A ramp of samples is kT where there is a period, and otherwise k."""
    time = "t" if not discrete else "k" if work.period is None else f"(k {work.T.name})"
    formulas = {
        "impulse": "delta[k]" if discrete else "delta(t)",
        "step": "1[k]" if discrete else "1(t)",
        "ramp": time.strip("()"),
        "parabola": f"{time}^2/2",
    }
    work.used.discard(name)
    signal = read_signal(
        work, formulas.get(named_input(given) or "", given), "kt" if discrete else "t", name=name
    )
    if signal.is_discrete == discrete:
        return signal
    work.take_period()
    form = trees.substitute(signal.form, {"t": work.write.k * work.T})
    return TimeSignal(signal.name, work.k, form, work.evaluate(form), work.write.sequence(signal.name))


def read_conditions(work: Work, given: Given, name: str, discrete: bool) -> dict[int, Expr]:
    """The value of each sample by its index, or of each derivative at 0 by its order."""
    if isinstance(given, dict):
        given = ", ".join(
            f"{name}[{key}] = {x}" if isinstance(key, int) else f"{key} = {x}" for key, x in given.items()
        )
    if isinstance(given, list | tuple):
        return {n: work.constant(x, "an initial condition") for n, x in enumerate(given)}
    found: dict[int, Expr] = {}
    source = "" if given is None else str(given).replace("0^-", "0").replace("0-)", "0)")
    for form in work.read_all(source, signals=frozenset({name})) if source.strip() else ():
        *places, last = (
            form.members if isinstance(form, f.Relation) and set(form.signs) == {"="} else (form, form)
        )
        for place in places:
            index = _index(work, place, name, discrete)
            if index is None:
                example = f"{name}[0] = 1, {name}[1] = 0" if discrete else f"{name}(0) = 1, {name}'(0) = 0"
                raise SymctlError(f'ics takes initial conditions such as "{example}"', source, place.span)
            value = work.evaluate(last, source)
            if found.setdefault(index, value) != value or value.is_Matrix or value.has(work.k):
                raise SymctlError("an initial condition must have one constant value", source, place.span)
    return found


def _index(work: Work, place: Form, name: str, discrete: bool) -> int | None:
    match place:
        case f.Signal(letter, argument) if letter == name and (index := work.evaluate(argument)).is_Integer:
            return int(index) if (discrete and abs(index) <= 500) or index == 0 else None
        case f.Bar(f.Derivative(f.Signal(letter), "t", order), "t", f.ZERO) if (
            letter == name and not discrete
        ):
            return order
    return None
