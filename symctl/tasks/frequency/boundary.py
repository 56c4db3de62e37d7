"""An open loop along the stability boundary: where it is real, and where its magnitude is 1."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from sympy import Expr, S, Symbol, acos, pi, sqrt

from symctl.algebra import rational, roots
from symctl.algebra.numbers import from_mp, mp, numeric, to_mp
from symctl.algebra.symbols import z
from symctl.engine.steps import Chain
from symctl.notation import forms as f
from symctl.notation import trees
from symctl.notation.forms import Form
from symctl.tasks.analysis.loops import Loop

_X = Symbol("x_0")


class Crossing(NamedTuple):
    """`angle` is ωT in z and ω in s. `value` is the open loop's there."""

    angle: Expr
    value: Expr


@dataclass(frozen=True)
class Boundary:
    """On it, products of polynomials are real polynomials in cos θ, or in ω²."""

    loop: Loop

    @property
    def discrete(self) -> bool:
        return self.loop.x == z

    @property
    def letter(self) -> f.Name:
        return f.Name("theta" if self.discrete else "omega")

    def point(self, angle: Form) -> Form:
        if angle == f.ZERO or (self.discrete and angle == f.PI):
            return f.lift(int(self.discrete) * (-1 if angle == f.PI else 1))
        turn = f.multiply(angle, f.J) if isinstance(angle, f.Number) else f.J * angle
        return f.E**turn if self.discrete else turn

    def place(self, angle: Expr) -> Form:
        """The point and its mirror image, as a ± bj."""
        point = mp.expj(to_mp(angle)) if self.discrete else mp.mpc(0, to_mp(angle))
        real, imaginary = from_mp(point).as_real_imag()
        imaginary = imaginary if self.discrete else angle
        coefficients = (S.One, S.One, S.One) if imaginary != 0 else (S.One, -real)
        return self.loop.work.write.root(roots.Factor(coefficients, 1, real, imaginary))

    def at(self, angle: Any) -> Any:
        """The open loop's value, in mpmath's numbers."""
        x = mp.expj(angle) if self.discrete else mp.mpc(0, angle)
        top, bottom = (mp.polyval(list(map(to_mp, part)), x) for part in self.loop.parts)
        return top / bottom

    def _product(self, left: Sequence[Expr], right: Sequence[Expr]) -> tuple[Expr, Expr]:
        """left·conj(right): its real part, and its imaginary part over sin θ or ω."""
        real, imaginary = [], []
        for i, a in enumerate(reversed(left)):
            for j, b in enumerate(reversed(right)):
                if self.discrete:
                    real.append(a * b * _chebyshev(abs(i - j), _X))
                    imaginary.append(
                        a * b * ((i > j) - (i < j)) * _chebyshev(abs(i - j) - 1, 2 * _X) if i != j else S.Zero
                    )
                else:
                    (imaginary if (i + j) % 2 else real).append(
                        a * b * (-1) ** (j + (i + j) // 2) * _X ** ((i + j) // 2)
                    )
        return tuple(
            rational.polynomial(rational.coefficients(sum(part, S.Zero), _X), _X)
            for part in (real, imaginary)
        )

    @cached_property
    def _parts(self) -> tuple[Expr, Expr, Expr, Expr]:
        top, bottom = self.loop.parts
        return (*self._product(top, bottom), self._product(top, top)[0], self._product(bottom, bottom)[0])

    def _written(self, polynomial: Expr) -> Form:
        form = self.loop.work.write.polynomial(polynomial, _X)
        if self.discrete:
            return trees.substitute(form, {_X.name: f.call("cos", self.letter)})
        return self.loop.work.write.polynomial(polynomial.subs(_X, Symbol("omega") ** 2), Symbol("omega"))

    def _angles(self, polynomial: Expr) -> list[tuple[Expr, Expr]]:
        """Each root inside the range of frequencies, with its angle."""
        found = [x.root for x in roots.zeros(polynomial, _X) if not x.is_pair] if polynomial != 0 else []
        inside = [x for x in found if (-1 < to_mp(x) < 1 if self.discrete else to_mp(x) > 0)]
        angles = [(x, acos(x) if self.discrete else sqrt(x)) for x in inside]
        return sorted(
            ((x, numeric(a) if x.is_Float else a) for x, a in angles), key=lambda pair: to_mp(pair[1])
        )

    @property
    def _ends(self) -> list[tuple[Expr, Expr]]:
        return [(S.One, S.Zero), (S.NegativeOne, pi)] if self.discrete else [(S.Zero, S.Zero)]

    def _value(self, polynomial: Expr, x: Expr) -> Expr:
        return rational.evaluate(rational.coefficients(polynomial, _X), x)

    @cached_property
    def real_crossings(self) -> list[Crossing]:
        """With the ends of the range, and without the poles."""
        real, imaginary, _, size = self._parts
        places = sorted([*self._ends, *self._angles(imaginary)], key=lambda pair: to_mp(pair[1]))
        sizes = [(x, angle, self._value(size, x)) for x, angle in places]
        scale = max(abs(to_mp(c)) for c in rational.coefficients(size, _X))
        return [
            Crossing(angle, rational.tidy(self._value(real, x) / below))
            for x, angle, below in sizes
            if abs(to_mp(below)) > 1e-50 * scale
        ]

    @cached_property
    def unit_crossings(self) -> list[Crossing]:
        gap = rational.polynomial(rational.coefficients(self._parts[2] - self._parts[3], _X), _X)
        ends = [end for end in self._ends if gap != 0 and rational.is_zero(self._value(gap, end[0]))]
        places = sorted([*ends, *self._angles(gap)], key=lambda pair: to_mp(pair[1]))
        return [Crossing(angle, from_mp(mp.mpc(self.at(to_mp(angle))))) for _, angle in places]

    @property
    def is_real(self) -> bool:
        return self._parts[1] == 0

    def imaginary_part(self) -> Chain:
        _, imaginary, _, size = self._parts
        factor = f.call("sin", self.letter) if self.discrete else self.letter
        left = f.call("Im", self.loop.function.signal.at(self.point(self.letter)))
        return self.loop.work.chain(
            left,
            f.divide(f.multiply(self._written(imaginary), factor), self._written(size))
            if imaginary != 0
            else f.ZERO,
        )

    def squared_size(self) -> Chain:
        left = f.call("abs", self.loop.function.signal.at(self.point(self.letter))) ** 2
        return self.loop.work.chain(
            left, f.divide(self._written(self._parts[2]), self._written(self._parts[3]))
        )

    def claim(self, crossing: Crossing) -> f.Relation:
        write = self.loop.work.write
        return f.relate(
            self.loop.function.signal.at(self.point(write(crossing.angle))),
            "=",
            write.compact(crossing.value),
        )


def _chebyshev(n: int, first: Expr) -> Expr:
    """cos nθ in cos θ if `first` is x, and sin((n + 1)θ)/sin θ if it is 2x."""
    pair = S.One, first
    for _ in range(n):
        pair = pair[1], (2 * _X * pair[1] - pair[0]).expand()
    return pair[0]
