"""Polynomials in floats, and their roots. Coefficients run from the highest power down."""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate, pairwise

_ROUNDING = 4e-16
_SWEEPS = 200


@dataclass(frozen=True)
class Polynomial:
    """Held in powers of x and of x − 1, since fast sampling crowds roots at 1, where the first form fails."""

    about_zero: tuple[float, ...]
    about_one: tuple[float, ...]

    @classmethod
    def of(cls, coefficients: Sequence[Fraction]) -> Polynomial:
        return cls(tuple(map(float, coefficients)), tuple(map(float, _about_one(coefficients))))

    def plus(self, gain: float, other: Polynomial) -> Polynomial:
        """This polynomial plus a multiple of another with as many coefficients."""
        return Polynomial(
            tuple(a + gain * b for a, b in zip(self.about_zero, other.about_zero, strict=True)),
            tuple(a + gain * b for a, b in zip(self.about_one, other.about_one, strict=True)),
        )

    def near(self, x: complex) -> tuple[tuple[float, ...], int]:
        """The better expansion to use at x, and its centre."""
        return (self.about_one, 1) if abs(x - 1) < 0.3 else (self.about_zero, 0)

    def at(self, x: complex) -> tuple[complex, complex, float]:
        """The value, the slope, and the size of the value's rounding error."""
        coefficients, centre = self.near(x)
        value, slope, noise = _horner(coefficients, x - centre)
        return value, slope, noise + _ROUNDING * abs(x * slope)


def _horner(coefficients: Sequence[float], x: complex) -> tuple[complex, complex, float]:
    value = slope = 0j
    bound, size = 0.0, abs(x)
    for coefficient in coefficients:
        slope = slope * x + value
        value = value * x + coefficient
        bound = bound * size + abs(coefficient)
    return value, slope, _ROUNDING * bound


def _about_one(coefficients: Sequence[Fraction]) -> list[Fraction]:
    """The Taylor coefficients at 1. A root that misses 1 only by the rounding of the input is put there."""
    rest, sizes = list(coefficients), [abs(float(c)) for c in coefficients]
    rising: list[Fraction] = []
    noise = 0
    while rest:
        *rest, remainder = accumulate(rest)
        *sizes, bound = accumulate(sizes)
        noise += noise == len(rising) and abs(remainder) <= 1e-14 * bound
        rising.append(remainder)
    for count in range(min(noise, len(rising) - 1, 3), 0, -1):
        if all(abs(rising[i]) <= abs(rising[count]) * 3e-5 ** (count - i) for i in range(count)):
            rising[:count] = [Fraction(0)] * count
            break
    return rising[::-1]


def derivative(coefficients: Sequence) -> list:
    return [c * (len(coefficients) - 1 - i) for i, c in enumerate(coefficients[:-1])]


def multiply(left: Sequence[Fraction], right: Sequence[Fraction]) -> list[Fraction]:
    product = [Fraction(0)] * (len(left) + len(right) - 1)
    for i, a in enumerate(left):
        for j, b in enumerate(right):
            product[i + j] += a * b
    return product


def padded(coefficients: Sequence[Fraction], length: int) -> list[Fraction]:
    return [Fraction(0)] * (length - len(coefficients)) + list(coefficients)


def refine(
    polynomial: Polynomial, guesses: Sequence[complex], tolerances: Sequence[float] = ()
) -> list[complex]:
    """All roots by Aberth's iteration, each in the place of its guess and to its own tolerance."""
    found, moving = list(guesses), list(range(len(guesses)))
    for _ in range(_SWEEPS):
        for i in tuple(moving):
            x = found[i]
            value, slope, noise = polynomial.at(x)
            divisor = slope - value * sum([1 / (x - other) for other in found if other != x])
            step = value / divisor if divisor and abs(value) > noise else 0j
            if cmath.isfinite(step):
                found[i] = x - step
            if not abs(step) > (tolerances[i] if tolerances else 0):
                moving.remove(i)
        if not moving:
            break
    return found


def _guesses(coefficients: Sequence[float]) -> list[complex]:
    """Points on circles whose radii come from the Newton polygon, so that stiff spreads converge."""
    hull: list[tuple[int, float]] = []
    for power, height in ((i, math.log(abs(c))) for i, c in enumerate(reversed(coefficients)) if c):
        while len(hull) > 1:
            (a, first), (b, second) = hull[-2:]
            if (second - first) * (power - a) > (height - first) * (b - a):
                break
            hull.pop()
        hull.append((power, height))
    return [
        cmath.rect(math.exp((first - second) / (b - a)), math.tau * i / (b - a) + 0.7 + a)
        for (a, first), (b, second) in pairwise(hull)
        for i in range(b - a)
    ]


def roots(coefficients: Sequence[Fraction]) -> list[complex]:
    """The roots, a repeated one as equal copies and a real one without an imaginary part."""
    used = [i for i, c in enumerate(coefficients) if c]
    if not used:
        return []
    polynomial = Polynomial.of([c / coefficients[used[0]] for c in coefficients[used[0] : used[-1] + 1]])
    found = [0j] * (len(coefficients) - 1 - used[-1])
    for cluster in _clusters(polynomial, refine(polynomial, _guesses(polynomial.about_zero))):
        root = _centre(polynomial, cluster)
        if abs(root - 1) < 1e-12 or abs(root + 1) < 1e-9:
            root = round(root.real)
        small = 1e-9 * abs(root)
        root = complex(*(part if abs(part) > small else 0 for part in (root.real, root.imag)))
        found += [root] * len(cluster)
    return found


def _clusters(polynomial: Polynomial, found: list[complex]) -> list[list[complex]]:
    """Roots that rounding cannot tell apart belong together."""
    reach = {}
    for x in found:
        value, slope, noise = polynomial.at(x)
        reach[x] = 4 * len(found) * (abs(value) + noise) / abs(slope) if slope else math.inf
    clusters: list[list[complex]] = []
    for x in found:
        near = [c for c in clusters if any(abs(x - y) <= min(reach[x], reach[y]) for y in c)]
        clusters = [c for c in clusters if c not in near] + [[x, *(y for c in near for y in c)]]
    return clusters


def _centre(polynomial: Polynomial, cluster: list[complex]) -> complex:
    """A root of multiplicity m is a simple root of the (m − 1)th derivative."""
    mean = sum(cluster) / len(cluster)
    coefficients, centre = polynomial.near(mean)
    for _ in cluster[1:]:
        coefficients = tuple(derivative(coefficients))
    x = mean - centre
    for _ in range(6):
        value, slope, _ = _horner(coefficients, x)
        x -= value / slope if slope else 0
    return x + centre
