"""Systems as other tools write them: MATLAB's calls, and python-control's and SciPy's objects."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from sympy import Expr, Mul, Symbol

from symctl.algebra import linear, rational
from symctl.algebra.symbols import s, z
from symctl.errors import SymctlError
from symctl.notation import forms as f
from symctl.notation import values
from symctl.notation.forms import Form
from symctl.notation.reader import read
from symctl.notation.vocabulary import Context
from symctl.systems import entries
from symctl.systems.state_space import StateSpace
from symctl.systems.transfer_function import TransferFunction

CALLS = ("tf", "zpk", "ss")


class Parts(NamedTuple):
    """A transfer function with nothing cancelled."""

    numerator: Expr
    denominator: Expr
    period: Expr | None = None
    discrete: bool = False


def is_system(given: Any) -> bool:
    return isinstance(given, TransferFunction | StateSpace) or hasattr(given, "dt")


def system_of(given: Any) -> Parts | StateSpace:
    """One of our systems, or another library's, which is known by its attributes."""
    if isinstance(given, StateSpace):
        return given
    if isinstance(given, TransferFunction):
        return Parts(*rational.above_below(given.expression), given.period, given.is_discrete)
    discrete = bool(given.dt)
    period = entries.period(given.dt) if discrete and given.dt is not True else None
    if hasattr(given, "A"):
        return StateSpace(given.A, given.B, given.C, given.D, (period or Symbol("T")) if discrete else None)
    if hasattr(given, "num"):
        top, bottom = given.num, given.den
        if (getattr(given, "ninputs", 1), getattr(given, "noutputs", 1)) != (1, 1) or getattr(
            top, "ndim", 1
        ) > 1:
            raise SymctlError("the system has several inputs or outputs; give it in state space")
        top, bottom = (x[0][0] if hasattr(given, "ninputs") else x for x in (top, bottom))
        return _from_coefficients(entries.matrix(top), entries.matrix(bottom), period, discrete)
    if hasattr(given, "gain"):
        lists = map(entries.matrix, (given.zeros, given.poles))
        return _from_roots(*lists, entries.exact(given.gain), period, discrete)  # type: ignore[call-arg]
    raise SymctlError(f"a {type(given).__name__} is not a linear system that can be read")


def called(call: f.Call, evaluate: Callable[[Form], Expr]) -> Parts | StateSpace:
    """tf(num, den[, T]), zpk(zeros, poles, gain[, T]) or ss(A, B, C, D[, T]). A period of −1 is unstated."""
    count = {"tf": 2, "zpk": 3, "ss": 4}[call.function]
    if len(call.arguments) not in (count, count + 1):
        raise SymctlError(f"{call.function} takes {count} arguments and a period, not {len(call.arguments)}")
    arguments = [evaluate(argument) for argument in call.arguments]
    dt = arguments[count] if len(arguments) > count else 0
    discrete, period = dt != 0, None if dt in (0, -1) else entries.period(dt)
    if call.function == "ss":
        a, b, c, d = arguments[:4]
        return StateSpace(a, b, c, d, (period or Symbol("T")) if discrete else None)
    first, second = map(entries.matrix, arguments[:2])
    if call.function == "tf":
        return _from_coefficients(first, second, period, discrete)
    return _from_roots(first, second, entries.matrix(arguments[2])[0], period, discrete)


def _from_coefficients(
    top: Sequence[Expr], bottom: Sequence[Expr], period: Expr | None, discrete: bool
) -> Parts:
    above, below = (rational.polynomial(list(part), z if discrete else s) for part in (top, bottom))
    if below == 0:
        raise SymctlError("the denominator is zero")
    return Parts(above, below, period, discrete)


def _from_roots(
    zeros: Sequence[Expr], poles: Sequence[Expr], gain: Expr, period: Expr | None, discrete: bool
) -> Parts:
    above, below = (Mul(*((z if discrete else s) - root for root in part)) for part in (zeros, poles))
    return Parts(gain * above, below, period, discrete)


def parts_of(system: Parts | StateSpace) -> Parts:
    if isinstance(system, Parts):
        return system
    if system.D.shape != (1, 1):
        raise SymctlError("the model has several inputs or outputs, and one of each is needed here")
    adjugate, determinant = linear.resolvent(system.A, system.variable)
    top = rational.tidy((system.C * adjugate * system.B + system.D * determinant)[0])
    return Parts(top, determinant, system.period, system.is_discrete)


def transfer_of(given: Any) -> tuple[Expr, Expr | None, bool]:
    """The expression, the period, and whether the system is known to be discrete."""
    form = read(given, Context(closed=True)) if isinstance(given, str) else None
    if isinstance(form, f.Call) and form.function in CALLS:
        parts = parts_of(called(form, values.value))
    elif is_system(given):
        parts = parts_of(system_of(given))
    else:
        parts = Parts(entries.exact(given), entries.exact(1))
    if parts.numerator.is_Matrix:
        raise SymctlError("a transfer function is not a matrix")
    return parts.numerator / parts.denominator, parts.period, parts.discrete
