"""Between a sequence and its generating function Σ aₙwⁿ, with no table of pairs.

The sequences of this field obey linear recurrences. Berlekamp and Massey's algorithm finds the recurrence
from the samples, and with it the sum of the series wherever that converges, and its continuation elsewhere.
"""

from collections.abc import Callable
from functools import cache

from symctl.judge import ratio
from symctl.judge.arithmetic import Arithmetic, Value, size
from symctl.judge.grid import Grid, shaped
from symctl.judge.ratio import Piece
from symctl.judge.verdicts import Imprecise

_CONFIRMATIONS = 6  # samples that a recurrence must predict before it is believed
_SLACK = 0.85  # of the noise, since the algorithm loses digits


def fit(arithmetic: Arithmetic, sample: Callable[[int], Value], horizon: int = 0) -> Piece | Grid:
    """The generating function, entry by entry for matrices. Nothing new starts after the `horizon`."""
    sample = cache(sample)
    shape = next((x.shape for x in map(sample, range(2)) if isinstance(x, Grid)), None)
    if shape is None:
        return _berlekamp_massey(arithmetic, sample, horizon)

    def entry(i: int, j: int) -> Piece:
        return _berlekamp_massey(
            arithmetic, lambda n: shaped(arithmetic, sample(n), shape).rows[i][j], horizon
        )

    return Grid(arithmetic, [[entry(i, j) for j in range(shape[1])] for i in range(shape[0])])


def _berlekamp_massey(arithmetic: Arithmetic, sample: Callable[[int], Value], horizon: int) -> Piece:
    samples: list[Value] = []
    current, previous = [arithmetic.one], [arithmetic.one]
    length, gap, last_miss = 0, 1, arithmetic.one
    while len(samples) < max(2 * length, horizon + length) + _CONFIRMATIONS:
        if length > horizon + arithmetic.digits // 3:
            raise Imprecise("a series is not that of a rational function")
        samples.append(sample(len(samples)))
        latest = samples[: -len(current) - 1 : -1]
        miss = arithmetic.dot(current, latest)
        sizes = (size(a) + size(b) for a, b in zip(current, latest, strict=False) if a and b)
        if not miss or size(miss) < max(sizes) - _SLACK * arithmetic.noise:
            gap += 1
            continue
        scale = -miss / last_miss
        correction = [arithmetic.zero] * gap + [term * scale for term in previous]
        if 2 * length < len(samples):
            length, previous, last_miss, gap = len(samples) - length, current, miss, 0
        current, gap = ratio.add(arithmetic, current, correction), gap + 1
    numerator = [arithmetic.dot(current, samples[n::-1]) for n in range(max(length, 1))]
    return Piece(ratio.trimmed(numerator), current)


def reciprocal(arithmetic: Arithmetic, piece: Piece) -> Piece:
    """The same function, of 1/x."""
    length = max(len(piece.numerator), len(piece.denominator))
    top, bottom = ([arithmetic.zero] * (length - len(part)) + part[::-1] for part in piece[:2])
    return Piece(ratio.trimmed(top), ratio.trimmed(bottom), piece.delay)


class Expansion:
    """The coefficients of x⁻ⁿ in a rational function's expansion at infinity, by long division."""

    def __init__(self, arithmetic: Arithmetic, piece: Piece) -> None:
        self.arithmetic = arithmetic
        self.top, (self.lead, *self.rest) = piece.numerator[::-1], piece.denominator[::-1]
        self.first = len(piece.denominator) - len(piece.numerator)
        self._weights = [arithmetic.one, *(-term for term in self.rest)]
        self.known: list[Value] = []

    def __getitem__(self, n: int) -> Value:
        while len(self.known) <= n - self.first:
            own = self.top[len(self.known)] if len(self.known) < len(self.top) else self.arithmetic.zero
            past = self.known[: -len(self._weights) : -1]
            self.known.append(self.arithmetic.dot(self._weights, [own, *past]) / self.lead)
        return self.known[n - self.first] if n >= self.first else self.arithmetic.zero
