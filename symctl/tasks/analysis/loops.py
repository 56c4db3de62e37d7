"""A system as the analysis tasks take it: with a period given, one in s goes behind a hold."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from sympy import Expr, I, Pow

from symctl.algebra import rational
from symctl.algebra.numbers import numeric, to_mp
from symctl.algebra.symbols import z
from symctl.engine.options import Given
from symctl.engine.steps import Block, Chain
from symctl.engine.work import Work
from symctl.errors import SymctlError
from symctl.notation import forms as f
from symctl.tasks.equations.systems import System, read_system
from symctl.tasks.inputs import Function, function_of


@dataclass(frozen=True)
class Plant:
    work: Work
    system: System
    sampled: bool

    @property
    def is_discrete(self) -> bool:
        return self.sampled or self.system.function.is_discrete

    def stated(self) -> tuple[Block, ...]:
        work = self.work
        timed = self.sampled or work.T.name in work.known
        period = work.phrase("loops.period", period=work.stated_period, held=self.sampled) if timed else None
        return (*self.system.stated(work), *filter(None, [period]))

    def derive(self) -> Function:
        """Show the way to the transfer function that is analysed."""
        function = self.system.derive(self.work)
        return held(self.work, function) if self.sampled else function


def held(work: Work, function: Function) -> Function:
    from symctl.tasks.discretize.equivalents import behind_hold

    sampled = behind_hold(work, function)
    if sampled.value.free_symbols - {z}:
        return sampled
    work.restyle(rounding=numeric(sampled.value) != sampled.value)
    return function_of(work, sampled.name, numeric(sampled.value), z, sampled.form)


def read_plant(
    work: Work, given: Given, T: Given, name: str | tuple[str, str] = "G", *, delays: bool = False
) -> Plant:
    """A continuous system may have a delay only if it is sampled, or the task can take `delays`."""
    if T is not None:
        work.take_period(T)
    system = read_system(work, given, name=name, delays="one" if delays or T is not None else "none")
    return Plant(work, system, T is not None and not system.function.is_discrete)


def require_numbers(value: Expr, what: str) -> None:
    if names := sorted({x.name for x in value.free_symbols} - {"s", "z"}):
        raise SymctlError(f"{what} needs numbers: give {', '.join(names)} a value with let")
    if value.has(I) or any(to_mp(x).imag for x in value.atoms(Pow) if x.is_number):
        raise SymctlError(f"{what} needs real coefficients")


@dataclass(frozen=True)
class Loop:
    """An open loop, closed by negative feedback."""

    work: Work
    function: Function

    @property
    def x(self) -> Expr:
        return self.function.variable

    @cached_property
    def parts(self) -> tuple[list[Expr], list[Expr]]:
        return rational.fraction(self.function.value, self.x, monic=True)

    @cached_property
    def characteristic(self) -> Expr:
        top, bottom = (rational.polynomial(part, self.x) for part in self.parts)
        if rational.is_zero(top + bottom):
            raise SymctlError("the open loop is −1 throughout, so the loop has no solution")
        return rational.polynomial(rational.coefficients(top + bottom, self.x), self.x)

    def shown_characteristic(self, *further: f.Form) -> Chain:
        write = self.work.write
        top, bottom = (write.polynomial(part, self.x) for part in self.parts)
        self.work.confirm(f.relate(top / bottom, "=", self.function.signal))
        return self.work.chain(
            f.Group(bottom) + (f.Group(top) if isinstance(top, f.Sum) else top),
            write.polynomial(self.characteristic, self.x),
            *further,
        )
