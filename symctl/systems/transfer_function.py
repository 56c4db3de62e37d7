"""Transfer functions in s and z."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from sympy import Add, Expr, Mul, S, exp

from symctl.algebra import rational, roots
from symctl.algebra.symbols import s, z
from symctl.errors import SymctlError
from symctl.systems import entries


@dataclass(frozen=True, init=False)
class TransferFunction:
    """A rational function of s or z, with a delay in s and a sampling period in z where it has one.

    Args:
        expression: text, a SymPy expression, or a python-control or SciPy system.
        T: the sampling period. With one, a constant is a discrete system.

    Example:
        >>> lag = symctl.TransferFunction("1/(s+1)")
        >>> (2 * lag).feedback().expression
        2/(s + 3)
    """

    rational: Expr
    variable: Expr
    delay: Expr
    period: Expr | None

    def __init__(self, expression: Any, T: Any = None) -> None:
        from symctl.systems.conversion import transfer_of  # which builds on this class

        value, period, discrete = transfer_of(expression)
        period = period if T is None else entries.period(T)
        if value.has(s) and (value.has(z) or period is not None):
            raise SymctlError("a transfer function in s has no z in it and no period; c2d samples one")
        variable = z if value.has(z) or period is not None or discrete else s
        (delay, value), *others = delayed_parts(value, variable)
        if others:
            raise SymctlError("a transfer function holds one delay, but these terms have different ones")
        for key, part in zip(self.__annotations__, (value, variable, delay, period), strict=True):
            object.__setattr__(self, key, part)

    @property
    def expression(self) -> Expr:
        """The rational part times the delay."""
        return self.rational * exp(-self.delay * s)

    @property
    def is_discrete(self) -> bool:
        return self.variable == z

    def poles(self) -> list[Expr]:
        return roots.listed(roots.poles(self.rational, self.variable))

    def zeros(self) -> list[Expr]:
        return roots.listed(roots.zeros(self.rational, self.variable))

    def __call__(self, point: Any) -> Expr:
        x = entries.exact(point)
        return rational.at(self.rational, self.variable, x) * (exp(-self.delay * x) if self.delay != 0 else 1)

    def _with(self, other: Any, combine: Any) -> TransferFunction:
        other = TransferFunction(other)
        periods = {self.period, other.period} - {None}
        if len(periods) > 1:
            raise SymctlError(f"the sampling periods differ: {self.period} and {other.period}")
        value = rational.tidy(combine(self.expression, other.expression))
        return TransferFunction(value, *periods)

    def __add__(self, other: Any) -> TransferFunction:
        return self._with(other, lambda a, b: a + b)

    def __sub__(self, other: Any) -> TransferFunction:
        return self._with(other, lambda a, b: a - b)

    def __rsub__(self, other: Any) -> TransferFunction:
        return self._with(other, lambda a, b: b - a)

    def __mul__(self, other: Any) -> TransferFunction:
        return self._with(other, lambda a, b: a * b)

    def __truediv__(self, other: Any) -> TransferFunction:
        return self._with(other, _quotient)

    def __rtruediv__(self, other: Any) -> TransferFunction:
        return self._with(other, lambda a, b: _quotient(b, a))

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> TransferFunction:
        return self * -1

    def __pow__(self, exponent: int) -> TransferFunction:
        return TransferFunction(self.expression**exponent, self.period)

    def feedback(self, sensor: Any = 1, sign: int = -1) -> TransferFunction:
        """The loop closed through the sensor."""
        return self._with(sensor, lambda forward, back: _quotient(forward, 1 - sign * forward * back))

    def _numbers(self) -> tuple[list[float], list[float], Any]:
        if self.delay != 0:
            raise SymctlError("python-control and SciPy hold no delay in a transfer function")
        top, bottom = map(entries.floats, rational.fraction(self.rational, self.variable, monic=True))
        return top, bottom, self.is_discrete if self.period is None else entries.floats([self.period])[0]

    def to_control(self) -> Any:
        """The same system in python-control."""
        import control

        top, bottom, dt = self._numbers()
        return control.tf(top, bottom, dt or 0)

    def to_scipy(self) -> Any:
        """The same system in scipy.signal."""
        from scipy import signal

        top, bottom, dt = self._numbers()
        return signal.TransferFunction(top, bottom, **({"dt": dt} if dt else {}))


def _quotient(top: Expr, bottom: Expr) -> Expr:
    if rational.is_zero(bottom):
        raise SymctlError("the expression divides by zero")
    return top / bottom


def _is_delayed(value: Expr) -> bool:
    return value.has(s) if value.func is exp else any(map(_is_delayed, value.args))


def delayed_parts(value: Expr, x: Expr) -> list[tuple[Expr, Expr]]:
    """Each delay τ with the rational function that e^(−τs) multiplies."""
    parts = {S.Zero: value}
    if x == s and _is_delayed(value):
        delayed = list(filter(_is_delayed, Mul.make_args(value)))
        top, bottom = rational.above_below(rational.tidy(Mul(*delayed)))
        rest, parts = Mul(*(factor for factor in Mul.make_args(value) if factor not in delayed)) / bottom, {}
        for term in Add.make_args(top.expand(power_exp=False)):
            exponent = Add(*(e.args[0] for e in Mul.make_args(term) if e.func is exp and e.has(s)))
            delay = rational.tidy(-exponent.diff(s))
            if delay.has(s):
                raise SymctlError("the expression is not a rational function of s times a delay")
            plain = Mul(*(e for e in Mul.make_args(term) if not (e.func is exp and e.has(s))))
            parts[delay] = parts.get(delay, S.Zero) + plain * exp(exponent.subs(s, 0))
        parts = {delay: part * rest for delay, part in parts.items()}
        if any(map(_is_delayed, parts.values())):
            raise SymctlError("the expression is not rational: a delay stands in a denominator")
    for part in parts.values():
        rational.fraction(part, x)  # refuses what is not rational, or divides by zero
    return sorted(parts.items(), key=lambda part: (not part[0].is_number, part[0].sort_key()))
