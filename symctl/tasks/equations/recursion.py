"""From H(z) to the difference equation that computes it, as worked steps."""

from __future__ import annotations

from dataclasses import dataclass

from sympy import Expr, S

from symctl.algebra import rational
from symctl.algebra.symbols import z
from symctl.engine.figures import Figure
from symctl.engine.steps import Block
from symctl.engine.work import Work
from symctl.notation import forms as f
from symctl.notation.forms import Form
from symctl.notation.vocabulary import transform_name
from symctl.tasks import plots

_MOST_DELAYS = 6  # in a block diagram that still fits a page


@dataclass(frozen=True)
class Recursion:
    """Σ a[i]·y[k − i] = Σ b[i]·u[k + advance − i], with a[0] = 1."""

    b: tuple[Expr, ...]
    a: tuple[Expr, ...]
    advance: int = 0
    input: str = "u"
    output: str = "y"

    @classmethod
    def of(cls, value: Expr, input: str = "u", output: str = "y") -> Recursion:
        top, bottom = rational.fraction(value, z, monic=True)
        b = [S.Zero] * (len(bottom) - len(top)) + top
        return cls(_trimmed(b), _trimmed(bottom), len(b) - len(bottom), input, output)

    @property
    def causal(self) -> bool:
        return self.advance == 0

    @property
    def forward(self) -> list[tuple[Expr, str, int]]:
        """Each gain on the input, with the signal's name and its shift."""
        return [(c, self.input, self.advance - n) for n, c in enumerate(self.b)]

    @property
    def back(self) -> list[tuple[Expr, str, int]]:
        """The same for the past outputs, once they stand on the right."""
        return [(rational.tidy(-c), self.output, -n) for n, c in enumerate(self.a) if n]

    def solved(self, work: Work) -> f.Relation:
        """y[k] = …"""
        return f.relate(work.write.sequence(self.output), "=", shifted_sum(work, self.back + self.forward))

    def diagram(self, work: Work) -> Figure | None:
        """Delays, gains and sums, if the recursion is causal and short enough."""
        gains = [[work.write.compact(c) for c, *_ in side] for side in (self.forward, self.back)]
        if (
            not self.causal
            or max(len(self.a), len(self.b)) > _MOST_DELAYS + 1
            or set(gains[0] + gains[1]) <= {f.ZERO}
        ):
            return None
        source, result = map(work.write.sequence, (self.input, self.output))
        return plots.recursion_diagram(gains[0], gains[1], source, result)


def _trimmed(coefficients: list[Expr]) -> tuple[Expr, ...]:
    last = max((n for n, c in enumerate(coefficients) if c != 0), default=0)
    return tuple(coefficients[: last + 1])


def sample(work: Work, name: str, shift: int) -> f.Signal:
    """y[k + shift]"""
    return work.write.sequence(name, work.write.k + shift if shift else None)


def shifted_sum(work: Work, terms: list[tuple[Expr, str, int]]) -> Form:
    return work.write.combination((c, sample(work, name, shift)) for c, name, shift in terms)


def derive_recursion(
    work: Work, name: f.Signal, value: Expr, *, input: str = "u", output: str = "y", boxed: bool = False
) -> Recursion:
    """Show the difference equation of the transfer function `name`, which is defined and has this value."""
    write, recursion = work.write, Recursion.of(value, input, output)
    top, bottom = write.powers(recursion.b, z, recursion.advance), write.powers(recursion.a, z, 0)
    source, result = (f.Signal(transform_name(x), name.argument) for x in (input, output))
    with work.aside():
        work.confirm(f.relate(name, "=", top / bottom))
        # A geometric input of any ratio reaches every coefficient.
        work.let(source, name.argument / (name.argument - f.Name(work.fresh("c_0"))))
        work.let(result, top / bottom * source)
        ratio = work.chain(result / source, *[name] * (name not in (source, result)), f.divide(top, bottom))
        crossed = work.chain(bottom * result, top * source if top != f.ZERO else top)
        if not work.brief:
            further: list[Block] = [work.phrase("recursion.cross_multiply"), crossed]
            work.step("recursion.inverse_powers", ratio, *(further if bottom != f.ONE else []))
        outputs = [(c, output, -n) for n, c in enumerate(recursion.a)]
        both = work.chain(shifted_sum(work, outputs), shifted_sum(work, recursion.forward))
        solving: list[Block] = [both, work.phrase("recursion.solve")]
        solving = solving if recursion.back and not work.brief else []
        answer = work.chain(recursion.solved(work), boxed=boxed)
        delayed = write.sequence(output, write.k - f.Name("m"))
        work.step("recursion.invert", *solving, answer, transform=result, delayed=delayed)
    return recursion
