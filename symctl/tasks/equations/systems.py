"""Any description of a system, and the steps from it to its transfer function."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from symctl.engine.options import Given
from symctl.engine.steps import Block
from symctl.engine.work import Work
from symctl.errors import SymctlError
from symctl.notation import forms as f
from symctl.systems import StateSpace
from symctl.tasks.equations.elimination import Elimination, eliminate
from symctl.tasks.equations.linear import Equations
from symctl.tasks.equations.reading import are_equations, read_equations
from symctl.tasks.equations.transfer import derive_transfer
from symctl.tasks.inputs import Function, function_of, read_function

Delays = Literal["none", "one", "many"]


@dataclass(frozen=True)
class System:
    """A transfer function, and the `equations` that it came from, if any."""

    function: Function
    equations: Equations | None = None
    solved: Elimination | None = None

    @property
    def model(self) -> StateSpace | None:
        return self.function.model

    def stated(self, work: Work) -> tuple[Block, ...]:
        """The system as it was given, for the problem step."""
        if self.equations is not None:
            return stated_with_roles(work, self.equations)
        if self.model is not None:
            from symctl.tasks.statespace import models

            return models.stated(work, self.model)
        return (self.function.stated(work),)

    def derive(self, work: Work) -> Function:
        """Show how the transfer function follows, unless it was given. Its name is then defined."""
        if self.equations is not None and self.solved is not None:
            derive_transfer(work, self.equations, self.solved, self.function.signal)
        elif self.model is not None:
            from symctl.tasks.statespace import transfer

            transfer.derive_transfer(work, self.model, self.function.name)
        return self.function


def stated_with_roles(work: Work, equations: Equations) -> tuple[Block, ...]:
    inputs, outputs = (list(map(f.Name, x)) for x in (equations.inputs, equations.outputs))
    return equations.stated(work), work.phrase("equations.roles", inputs=inputs, outputs=outputs)


def require_input(equations: Equations) -> None:
    if equations.input is None:
        raise SymctlError("a transfer function needs an input, and it is not clear which that is: name it")


def read_system(
    work: Work,
    given: Given,
    variables: str = "sz",
    *,
    name: str | tuple[str, str] = "G",
    delays: Delays = "none",
    input: str | None = None,
    output: str | None = None,
) -> System:
    """As `read_function`, but equations will do too. It makes no step."""
    if not are_equations(work, given, input=input, output=output):
        return System(read_function(work, given, variables, name=name, delays=delays))
    equations = read_equations(work, given, input=input, output=output)
    require_input(equations)
    return system_of(work, equations, variables, name=name, delays=delays)


def system_of(
    work: Work,
    equations: Equations,
    variables: str = "sz",
    *,
    name: str | tuple[str, str] = "G",
    delays: Delays = "none",
) -> System:
    """The system that equations with an input describe."""
    x, solved = equations.variable, eliminate(equations)
    if x.name not in variables:
        wanted, found = ("continuous", "discrete")[:: 1 if equations.is_discrete else -1]
        raise SymctlError(f"expected a {wanted} system, but these equations describe a {found} one")
    chosen = transfer_name(work, equations, name if isinstance(name, str) else name[equations.is_discrete])
    known = function_of(work, chosen.name, solved.gains[equations.output], x)
    if (delays == "none" and known.parts[-1][0] != 0) or (delays != "many" and len(known.parts) > 1):
        raise SymctlError(f"this task cannot take the delay of {known.parts[-1][0]} in these equations")
    function = Function(known.name, x, known.form, solved.numerator, solved.denominator, known.parts)
    return System(function, equations, solved)


def transfer_name(work: Work, equations: Equations, preferred: str) -> f.Signal:
    work.used |= {equations.transform(signal).name for signal in equations.signals}
    return f.Signal(work.fresh(preferred, *"GHFW"), f.Name(equations.variable.name))
