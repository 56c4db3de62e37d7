"""A formula as a function of one float, for drawing."""

from __future__ import annotations

from collections.abc import Callable

from sympy import Expr

from symctl.algebra.numbers import evaluator


def curve_of(value: Expr, x: Expr, *, magnitude: bool = False) -> Callable[[float], float]:
    precise = evaluator(value, x)

    def curve(at: float) -> float:
        try:
            number = complex(precise(at))
        except ZeroDivisionError:
            number = complex(precise(at + 1e-9))
        return abs(number) if magnitude else number.real

    return curve
