"""The z-, Laplace and Fourier transforms and their inverses, from their definitions."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cache, partial
from typing import TYPE_CHECKING, TypeAlias

from symctl import limits
from symctl.judge import functions, generating, local, ratio
from symctl.judge.arithmetic import Arithmetic, Value
from symctl.judge.exponential import Exponential
from symctl.judge.generating import Expansion
from symctl.judge.grid import Grid, entrywise, shaped
from symctl.judge.local import Function
from symctl.judge.ratio import Piece, Ratio
from symctl.judge.series import Series, centre
from symctl.judge.verdicts import Undecidable
from symctl.notation import forms as f

if TYPE_CHECKING:
    from symctl.judge.point import Bound, Point

# A function of time, and whether an impulse in it shows as a pole 1/ε or as nothing.
Timed: TypeAlias = Callable[[Value, bool], Value]

IMPULSES = "δ"  # bound while impulses show as poles
_LONGEST = 4 * limits.DEGREE


def step(point: Point, x: Value) -> Value:
    point.note_switch(x)
    return point.arithmetic.zero if functions.real(point.arithmetic, x) < 0 else point.arithmetic.one


def bind(point: Point, bound: Bound, variable: str, x: Value, impulses: bool = False) -> Bound:
    """An inverse z-transform is a function of the scope's index, whichever letter stands around it."""
    inner = {**bound, variable: x}
    if variable == "n":
        inner[point.scope.index] = x
    if impulses:
        inner[IMPULSES] = point.arithmetic.one
    return inner


def transform(point: Point, form: f.Transform, bound: Bound) -> Value:
    scope = point.scope
    frequency = {"Z": "z", "L": "s", "F": "omega"}[form.kind]
    variable = frequency if form.inverse else scope.variable_of(form)
    time = scope.index if form.kind == "Z" else "t"

    def body(x: Value, impulses: bool = False) -> Value:
        return point.value(form.body, bind(point, bound, variable, x, impulses))

    def build() -> Callable[..., Value]:
        if form.kind == "F":
            return _fourier(point, body, form.inverse, variable)
        if form.inverse:
            return inverse_z(point, body) if form.kind == "Z" else inverse_laplace(point, body)
        if form.kind == "L":
            return laplace(point, body)
        signal = inverse_laplace(point, body) if variable == "s" else body
        period = point.value(scope.period, bound) if variable in ("s", "t") else 1
        return z_transform(point, lambda k: signal(k * period))

    function = point.remember((form.kind, form.inverse), form.body, bound, build, variable, time)
    x = point.variable(time if form.inverse else frequency, bound)
    return function(x, IMPULSES in bound) if form.inverse and form.kind == "L" else function(x)


def generating_function(point: Point, sequence: Function) -> Piece | Grid:
    horizon = max((int(edge) + 1 for edge in point.edges(sequence)), default=0)
    if horizon > _LONGEST:
        raise Undecidable("a delay is over the limit")
    point.fitted = True
    return generating.fit(point.arithmetic, lambda n: sequence(point.mp.mpf(n)), max(horizon, 0))


def at(arithmetic: Arithmetic, piece: Piece, x: Value) -> Value:
    value = ratio.evaluate(arithmetic, piece.numerator, x) / ratio.evaluate(arithmetic, piece.denominator, x)
    return value * functions.exp(arithmetic, x * -piece.delay) if piece.delay else value


def z_transform(point: Point, sequence: Function) -> Function:
    """Σ f[k] z⁻ᵏ."""
    arithmetic = point.arithmetic
    pieces = entrywise(generating_function(point, sequence), partial(generating.reciprocal, arithmetic))
    return lambda z: entrywise(pieces, lambda piece: at(arithmetic, piece, z))


def inverse_z(point: Point, function: Function) -> Function:
    """The coefficient of z⁻ᵏ."""
    arithmetic = point.arithmetic
    z = Ratio.variable(arithmetic)

    def expansion(value: Value) -> Expansion:
        piece, *others = z.pieces_of(value) or [Piece([arithmetic.zero], [arithmetic.one])]
        if others or piece.delay:
            raise Undecidable("a transform is not rational")
        return Expansion(arithmetic, piece)

    def sample(expansion: Expansion, k: Value) -> Value:
        index = arithmetic.whole(k)
        if index is None or index > 10 * _LONGEST:
            raise Undecidable("a sequence is taken between its samples, or too far along")
        if point.switches is not None:
            rest = expansion.rest
            at_origin = next((n for n, term in enumerate(reversed(rest)) if term), len(rest))
            point.note_switch(k - expansion.first)
            point.note_switch(k - at_origin)
        return expansion[index]

    expansions = entrywise(function(z), expansion)
    return lambda k: entrywise(expansions, lambda entry: sample(entry, k))


def laplace_parts(point: Point, signal: Timed) -> list[tuple[Value, Value]]:
    """For each instant at which something starts, that instant and the transform of what starts."""
    later = [edge for edge in point.edges(lambda t: signal(t, False)) if edge > 0]
    point.fitted = True
    return [(edge, _started_at(point.arithmetic, signal, edge)) for edge in (point.arithmetic.zero, *later)]


def _started_at(arithmetic: Arithmetic, signal: Timed, edge: Value) -> Value:
    """Term by term, tⁿ/n! has the transform 1/sⁿ⁺¹, and the nth derivative of an impulse has sⁿ."""

    @cache
    def taylor(length: int, side: int) -> Value:
        return local.expand(arithmetic, lambda t: signal(t, False), edge, length, side)

    def jump(n: int) -> Value:
        length = next(length for length in (10, 16, 28, 50, 100, n + 1) if length > n)
        after = local.coefficient(taylor(length, 1), n)
        before = [local.coefficient(taylor(length, -1), n) * -((-1) ** n)] if edge else []
        return arithmetic.sum([after, *before]) * math.factorial(n)

    def joined(regular: Piece, poles: Series) -> Piece:
        if any(isinstance(x, Series) for x in regular.numerator):
            raise Undecidable("a transform is differentiated by a parameter")
        top, bottom, _ = generating.reciprocal(
            arithmetic, regular._replace(numerator=[0, *regular.numerator])
        )
        impulses = [poles[-1 - n] * (-1) ** n / math.factorial(n) for n in range(-poles.order)]
        extra = ratio.multiply(arithmetic, impulses, bottom) if impulses else []
        return Piece(ratio.add(arithmetic, top, extra), bottom)

    poles = local.expand(arithmetic, lambda t: signal(t, True), edge, 0)
    regular = generating.fit(arithmetic, jump, _order(taylor(10, 1)))
    if not isinstance(regular, Grid):
        return joined(regular, poles)
    rows = zip(regular.rows, shaped(arithmetic, poles, regular.shape).rows, strict=True)
    return Grid(arithmetic, [[joined(*pair) for pair in zip(*row, strict=True)] for row in rows])


def _order(series: Value) -> int:
    """The highest power with which an entry starts."""
    return max(entry.order for entry in series.entries) if isinstance(series, Grid) else series.order


def laplace(point: Point, signal: Timed) -> Function:
    """∫ f(t) e⁻ˢᵗ dt from 0⁻."""
    arithmetic, parts = point.arithmetic, laplace_parts(point, signal)

    def part(s: Value, edge: Value, pieces: Value) -> Value:
        return entrywise(pieces, lambda piece: at(arithmetic, piece._replace(delay=edge), s))

    return lambda s: arithmetic.sum([part(s, *pair) for pair in parts])


def inverse_laplace(point: Point, function: Function) -> Callable[..., Value]:
    s = Ratio.variable(point.arithmetic)
    modes = entrywise(function(s), lambda value: [_Modes(point, piece) for piece in s.pieces_of(value)])

    def signal(t: Value, impulses: bool = False) -> Value:
        return entrywise(modes, lambda parts: point.arithmetic.sum([part.at(t, impulses) for part in parts]))

    return signal


class _Modes:
    """The sum of the residues of N(s)eˢᵗ/D(s): the top coefficient of N(s)eˢᵗ modulo a monic D."""

    def __init__(self, point: Point, piece: Piece) -> None:
        self.point, self.arithmetic, self.delay = point, point.arithmetic, piece.delay
        top, self.modulus = ([term / piece.denominator[-1] for term in part] for part in piece[:2])
        self.impulses, self.start = ratio.divide(self.arithmetic, top, self.modulus)
        self.exponential = Exponential(self.arithmetic, self.modulus)
        self.states: dict[Value, list[Value]] = {self.arithmetic.zero: self.start}
        self.strides: list[tuple[Value, list[Value]]] = []

    def at(self, t: Value, impulses: bool) -> Value:
        arithmetic = self.arithmetic
        t = arithmetic.sum([t, -self.delay]) if self.delay else t
        if not step(self.point, t):
            return arithmetic.zero
        total = self._derivative(self._state(centre(t)), t) if self.start else arithmetic.zero
        if impulses and isinstance(t, Series) and not centre(t):
            total += sum(
                x * (-1) ** n * math.factorial(n) / t ** (n + 1) for n, x in enumerate(self.impulses)
            )
        return total

    def _derivative(self, state: list[Value], t: Value) -> Value:
        if not isinstance(t, Series):
            return state[-1]
        taylor = []
        for n in range(max(t.end, 1)):
            taylor.append(self._derivative(state, t[0]) / math.factorial(n))
            state = self._reduced([self.arithmetic.zero, *state])
        return t.compose(taylor)

    def _reduced(self, polynomial: list[Value]) -> list[Value]:
        return ratio.divide(self.arithmetic, polynomial, self.modulus)[1]

    def _times(self, left: list[Value], right: list[Value]) -> list[Value]:
        return self._reduced(ratio.multiply(self.arithmetic, left, right))

    def _state(self, t: Value) -> list[Value]:
        """N(s)eˢᵗ, stepped on from the latest time before, since samples come at equal strides."""
        if t not in self.states:
            before = max((x for x in self.states if x.real <= t.real), key=lambda x: x.real)
            stride = next(
                (x for length, x in self.strides if not self.arithmetic.sum([length, before, -t])), None
            )
            if stride is None:
                self.strides.append((t - before, stride := self.exponential(t - before)))
            self.states[t] = self._times(self.states[before], stride)
        return self.states[t]


def _fourier(point: Point, signal: Timed, inverse: bool, variable: str) -> Function:
    """The two halves of time, each by its one-sided transform on the boundary."""
    if inverse:
        raise Undecidable("an inverse Fourier transform is not evaluated")
    arithmetic, j = point.arithmetic, point.mp.j
    if variable == "t":
        future = laplace(point, signal)
        past = laplace(point, lambda t, impulses: signal(-t, impulses and bool(centre(t))))
        return lambda omega: arithmetic.sum([future(omega * j), past(omega * -j)])
    ahead = z_transform(point, lambda k: signal(k, False))
    behind = z_transform(point, lambda k: signal(-k, False) * bool(k))
    return lambda omega: ahead(z := functions.exp(arithmetic, omega * j)) + behind(1 / z)
