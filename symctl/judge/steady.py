"""What happens in the long run: final values, infinite sums and improper integrals.

Each is a limit of a transform, and exists only if the transform's other poles decay. Where that hangs on
a symbol, `granted` skips the test.
"""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from symctl.judge import generating, local, ratio, transforms
from symctl.judge.arithmetic import Arithmetic, Compound, Value
from symctl.judge.grid import entrywise
from symctl.judge.local import Function
from symctl.judge.ratio import Piece, Polynomial
from symctl.judge.transforms import Timed
from symctl.judge.verdicts import DIVERGES, NoLimit

if TYPE_CHECKING:
    from symctl.judge.point import Point


def final_value(point: Point, signal: Timed, discrete: bool, granted: bool) -> Value:
    if discrete:
        return _settled(point, _sequence_parts(point, lambda k: signal(k, False)), 1, 1, granted)
    return _settled(point, transforms.laplace_parts(point, signal), 0, 1, granted)


def total(point: Point, sequence: Function, granted: bool) -> Value:
    return _settled(point, _sequence_parts(point, sequence), 1, 0, granted)


def area(point: Point, signal: Timed, granted: bool) -> Value:
    return _settled(point, transforms.laplace_parts(point, signal), 0, 0, granted)


def _sequence_parts(point: Point, sequence: Function) -> list[tuple[Value, Value]]:
    pieces = transforms.generating_function(point, sequence)
    return [(0, entrywise(pieces, partial(generating.reciprocal, point.arithmetic)))]


def _settled(point: Point, parts: list[tuple[Value, Value]], rest: int, power: int, granted: bool) -> Value:
    """The limit of (x − rest)^power times the transform, at z = 1 or s = 0."""
    arithmetic = point.arithmetic

    def part(x: Value, delay: Value, piece: Piece) -> Value:
        # Parts that start at different times may cancel each other's modes, as in a burst of a sinusoid.
        if not granted and len(parts) == 1 and not _decays(arithmetic, piece.denominator, rest):
            raise NoLimit(DIVERGES)
        return transforms.at(arithmetic, piece._replace(delay=delay), x)

    def scaled(x: Value) -> Value:
        values = [entrywise(pieces, partial(part, x, delay)) for delay, pieces in parts]
        return arithmetic.sum(values) * (x - rest) ** power

    return local.limit(arithmetic, scaled, arithmetic.one * rest)


def _decays(arithmetic: Arithmetic, polynomial: Polynomial, rest: int) -> bool:
    """Whether all roots, but those at z = 1 or s = 0, lie inside the stable region."""
    if any(isinstance(term, Compound) for term in polynomial):
        return True
    factor = [-arithmetic.one * rest, arithmetic.one]
    while len(polynomial) > 1 and not ratio.evaluate(arithmetic, polynomial, arithmetic.one * rest):
        polynomial = ratio.divide(arithmetic, polynomial, factor)[0]
    if not rest:  # s = (z − 1)/(z + 1) takes the left half-plane into the unit circle
        mapped, scale = [polynomial[-1]], [arithmetic.one]
        for term in polynomial[-2::-1]:
            scale = ratio.multiply(arithmetic, scale, [1, 1])
            mapped = ratio.add(
                arithmetic, ratio.multiply(arithmetic, mapped, [-1, 1]), [term * x for x in scale]
            )
        if len(mapped) < len(polynomial):
            return False
        polynomial = mapped
    while len(polynomial) > 1:  # Schur and Cohn's test
        reflection = polynomial[0] / polynomial[-1].conjugate()
        if abs(reflection) > 1 or arithmetic.is_close(abs(reflection), arithmetic.one):
            return False
        mirror = [-reflection * term.conjugate() for term in reversed(polynomial)]
        polynomial = [arithmetic.sum(pair) for pair in zip(polynomial, mirror, strict=True)][1:]
    return True
