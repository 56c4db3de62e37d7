"""State-space models."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from sympy import Expr, ImmutableMatrix

from symctl.algebra import linear, rational
from symctl.algebra.symbols import s, z
from symctl.errors import SymctlError
from symctl.systems import entries


@dataclass(frozen=True, init=False)
class StateSpace:
    """x′ = Ax + Bu and y = Cx + Du; with a sampling period, x′ is the next state.

    Args:
        A, B, C, D: matrices as text, lists, arrays or SymPy matrices. D = 0 takes the shape that it needs.
        T: the sampling period.

    Example:
        >>> symctl.StateSpace("[0 1; 0 0]", "[0; 1]", "[1 0]").transfer_matrix()
        Matrix([[s**(-2)]])
    """

    A: ImmutableMatrix
    B: ImmutableMatrix
    C: ImmutableMatrix
    D: ImmutableMatrix
    period: Expr | None

    def __init__(self, A: Any, B: Any, C: Any, D: Any = 0, T: Any = None) -> None:
        a, b, c, d = map(entries.matrix, (A, B, C, D))
        if not a.is_square or not a.rows:
            raise SymctlError(f"the matrix A must be square, not {a.rows} × {a.cols}")
        if b.rows != a.rows:
            raise SymctlError(f"the matrix B must have {a.rows} rows, as A has, not {b.rows}")
        if c.cols != a.rows:
            raise SymctlError(f"the matrix C must have {a.rows} columns, as A has, not {c.cols}")
        d = ImmutableMatrix.zeros(c.rows, b.cols) if list(d) in ([0], []) else d
        if d.shape != (c.rows, b.cols):
            raise SymctlError(f"the matrix D must be {c.rows} × {b.cols}, not {d.rows} × {d.cols}")
        for name, matrix in zip("ABCD", (a, b, c, d), strict=True):
            if used := sorted({x.name for x in matrix.free_symbols} & {"s", "z", "t"}):
                raise SymctlError(f"the matrix {name} must be constant, but holds {used[0]}")
            object.__setattr__(self, name, matrix)
        object.__setattr__(self, "period", None if T is None else entries.period(T))

    @property
    def is_discrete(self) -> bool:
        return self.period is not None

    @property
    def variable(self) -> Expr:
        return z if self.is_discrete else s

    def transfer_matrix(self) -> ImmutableMatrix:
        """C(sI − A)⁻¹B + D."""
        adjugate, determinant = linear.resolvent(self.A, self.variable)
        return rational.tidy(self.C * adjugate * self.B / determinant + self.D)

    def _numbers(self) -> tuple[list[Any], float]:
        arrays = [[entries.floats(row) for row in x.tolist()] for x in (self.A, self.B, self.C, self.D)]
        return arrays, 0 if self.period is None else entries.floats([self.period])[0]

    def to_control(self) -> Any:
        """The same system in python-control."""
        import control

        arrays, dt = self._numbers()
        return control.ss(*arrays, dt)

    def to_scipy(self) -> Any:
        """The same system in scipy.signal."""
        from scipy import signal

        arrays, dt = self._numbers()
        return signal.StateSpace(*arrays, **({"dt": dt} if dt else {}))
