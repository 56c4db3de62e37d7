"""From typed equations to forms in which signals are told from parameters."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace
from typing import NamedTuple

from sympy import Derivative, Equality, Symbol

from symctl import limits
from symctl.algebra import building
from symctl.engine.options import Given
from symctl.engine.work import Work
from symctl.errors import SymctlError
from symctl.notation import forms as f
from symctl.notation import plain, reader, trees
from symctl.notation.forms import Form
from symctl.notation.grammar import Ambiguous
from symctl.notation.numerals import PERIODS
from symctl.notation.vocabulary import INDICES, Context
from symctl.tasks.equations.linear import Kind
from symctl.tasks.equations.roles import lone, mentioned


class Parsed(NamedTuple):
    """`signals` are the names that their use in time shows to be signals."""

    forms: list[Form]
    kind: Kind
    signals: set[str]


def as_text(work: Work, given: Given) -> str | None:
    """Equations as text, from text, SymPy equations or a list of either; None for anything else."""
    if isinstance(given, list | tuple) and given and all(isinstance(x, str | Equality) for x in given):
        return "; ".join(str(as_text(work, x)) for x in given)
    if not isinstance(given, Equality):
        return given if isinstance(given, str) else None
    slopes = {x: Symbol(f"slope_{n}") for n, x in enumerate(given.atoms(Derivative))}
    forms = {
        name.name: f.Derivative(work.write(x.expr), str(x.variables[0]), int(x.derivative_count), "prime")
        for x, name in slopes.items()
    }
    sides = (trees.substitute(work.write(side.xreplace(slopes)), forms) for side in given.args)
    return " = ".join(map(plain.text, sides))


def parse(work: Work, source: str, named: Collection[str]) -> Parsed:
    """A first, open reading finds the signals; in the second, every other name is a parameter."""
    context = work.context(names=frozenset(named), signals=frozenset(named), closed=False, division="loose")
    nodes = [node for form in reader.read_all(source, context) for node in trees.walk(form)]
    timed = [x for x in nodes if isinstance(x, f.Signal) and _time_of(x)]
    bodies = [x.body for x in nodes if isinstance(x, f.Derivative | f.Integral)]
    times = {_time_of(x) for x in timed} | ({"t"} if bodies else set())
    if len(times) > 1:
        raise SymctlError("the equations mix signals of t with sequences; sample them first, with c2d")
    kind: Kind = "block" if not times else "differential" if "t" in times else "difference"
    signals = {x.name for x in timed} - {f.STEP, f.IMPULSE}
    signals |= {name for body in bodies if (name := _differentiated(body))}
    # The letters e and i are an error and a current, unless sequences make them constants.
    letters = set() if kind == "difference" else {"e", "i"} - set(work.known)
    context = replace(context, signals=frozenset({*named, *signals, *letters}), closed=True)
    forms = _unambiguous(source, context, signals | set(named) if times else set())
    if kind == "difference":
        forms = [trees.rewrite(form, lambda x: _by_index(work, x, source)) for form in forms]
    return Parsed(forms, kind, signals)


def _time_of(signal: f.Signal) -> str | None:
    """Whether the argument is a time t or an index k. With other signals in it, it is a factor."""
    if any(isinstance(x, f.Signal | f.Derivative | f.Integral) for x in trees.walk(signal.argument)):
        return None
    names = set(trees.names(signal.argument))
    return "t" if "t" in names else "k" if names & set(INDICES) and not names & {"s", "z"} else None


def _differentiated(body: Form) -> str | None:
    """The y of y′, and the v of (mv)′."""
    last = f.factors_of(f.ungrouped(body))[-1]
    return "e" if last == f.E else lone(last)


def _unambiguous(source: str, context: Context, signals: set[str]) -> list[Form]:
    """T/2 (e[k] + e[k − 1]) has only one linear reading."""
    try:
        return reader.read_all(source, replace(context, division="refuse"))
    except Ambiguous:
        tight, loose = (reader.read_all(source, replace(context, division=x)) for x in ("tight", "loose"))
        longer = _denominators(tight) - _denominators(loose)
        if all(signals & set(mentioned(x.factors[1])) for x in longer):
            return loose
        raise


def _denominators(forms: list[Form]) -> set[f.Product]:
    below = (x.denominator for form in forms for x in trees.walk(form) if isinstance(x, f.Quotient))
    return {x for x in below if isinstance(x, f.Product)}


def _by_index(work: Work, form: Form, source: str) -> Form | None:
    """y(kT + T) as y(k + 1), and a finite sum term by term."""
    if isinstance(form, f.Summation):
        first, last = (work.evaluate(end, source) for end in (form.lower, form.upper))
        if not (first.is_Integer and last.is_Integer):
            raise SymctlError("a sum in an equation must have whole numbers as its ends", source, form.span)
        limits.enforce(last - first, limits.DEGREE, "the length of a sum", source, form.span)
        terms = (trees.substitute(form.body, {form.variable: f.lift(n)}) for n in range(first, last + 1))
        return f.add(*(trees.rewrite(term, lambda x: _by_index(work, x, source)) for term in terms))
    if not isinstance(form, f.Signal) or _time_of(form) != "k":
        return None
    names = trees.names(form.argument)
    index = f.Name(next(name for name in names if name in INDICES))
    unit = trees.substitute(form.argument, dict.fromkeys(set(names) & {*PERIODS, work.T.name}, f.ONE))
    shift = building.subtract(work.evaluate(unit, source), work.evaluate(index)).expand()
    if not shift.is_Integer or _is_mixed(form.argument, names):
        return None
    return replace(form, argument=index + int(shift) if shift else index)


def _is_mixed(argument: Form, names: list[str]) -> bool:
    """k − T counts partly in samples and partly in seconds."""
    periods = set(names) & set(PERIODS)
    return bool(periods) and not all(periods & set(trees.names(term)) for term in f.terms_of(argument))
