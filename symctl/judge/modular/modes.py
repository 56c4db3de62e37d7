"""Sums of tⁿeᵖᵗ or of kⁿpᵏ, and their transforms, modulo the prime."""

from collections.abc import Callable, Iterable
from functools import reduce
from math import comb, factorial

from symctl.judge.modular.residues import PRIME, J, exp, reciprocal, small
from symctl.judge.verdicts import Undecidable
from symctl.notation import forms as f
from symctl.notation.forms import Form

Modes = dict[tuple[int, int], int]  # a coefficient for each p and n. In k, p = 0 stands for δ[k − n]

_MOST = 60  # modes, and the highest power


class Signals:
    """Reads a form in `variable` as modes. `constant` gives the value of a form that does not vary."""

    def __init__(self, variable: str, constant: Callable[[Form], int]) -> None:
        self.variable, self.constant, self.is_discrete = variable, constant, variable != "t"
        self.still = int(self.is_discrete)  # the pole of a constant

    def transform(self, form: Form, x: int) -> int:
        """The one-sided transform, at this value of z or s."""
        modes = self._modes(form).items()
        of_mode = _summed if self.is_discrete else _integrated
        return sum(c * of_mode(pole, n, x) for (pole, n), c in modes if c) % PRIME

    def _modes(self, form: Form) -> Modes:
        match form:
            case f.Name(self.variable):
                return {(self.still, 1): 1}
            case f.Sum():
                return _added(map(self._modes, form.terms))
            case f.Product():
                return reduce(self._times, map(self._modes, form.factors))
            case f.Neg():
                return _scaled(self._modes(form.operand), -1)
            case f.Group():
                return self._modes(form.inner)
            case f.Quotient():
                return _scaled(self._modes(form.numerator), reciprocal(self.constant(form.denominator)))
            case f.Power(f.Constant("e")):
                return self._exponential(*self._line(form.exponent))
            case f.Power():
                return self._power(form.base, *map(small, self._line(form.exponent)))
            case f.Call("cos" | "sin", (angle,)):
                slope, start = self._line(angle)
                if slope:
                    half, sign = (reciprocal(2), 1) if form.function == "cos" else (reciprocal(2 * J), -1)
                    up, down = (self._exponential(j * slope, j * start) for j in (J, -J))
                    return _scaled(up, half) | _scaled(down, sign * half)
            case f.Signal(f.STEP, f.Name(self.variable)):
                return {(self.still, 0): 1}
            case f.Signal(f.IMPULSE) if self.is_discrete:
                slope, start = map(small, self._line(form.argument))
                if slope == 1 and start <= 0:
                    return {(0, -start): 1}
        return {(self.still, 0): self.constant(form)}

    def _line(self, form: Form) -> tuple[int, int]:
        """The slope of a straight line, and its value at 0."""
        modes = self._modes(form)
        line = modes.pop((self.still, 1), 0), modes.pop((self.still, 0), 0)
        if modes:
            raise Undecidable("it is no sum of modes")
        return line

    def _exponential(self, slope: int, start: int) -> Modes:
        return {(exp(slope) if self.is_discrete else slope % PRIME, 0): exp(start)}

    def _power(self, base: Form, slope: int, start: int) -> Modes:
        if not slope and start > 0:
            return reduce(self._times, [self._modes(base)] * start)
        value = self.constant(base)
        if not value or (slope and not self.is_discrete):
            raise Undecidable("it is no sum of modes")
        return {(pow(value, slope, PRIME) if slope else self.still, 0): pow(value, start, PRIME)}

    def _times(self, left: Modes, right: Modes) -> Modes:
        product: Modes = {}
        for (p, m), a in left.items():
            for (q, n), b in right.items():
                if m + n > _MOST or len(product) > _MOST:
                    raise Undecidable("the work is over the limit")
                if self.is_discrete and not (p and q) and (1, 0) not in ((p, m), (q, n)):
                    raise Undecidable("a pulse is multiplied by a signal")
                mode = (p * q if self.is_discrete else p + q) % PRIME, m + n
                product[mode] = (product.get(mode, 0) + a * b) % PRIME
        return product


def _added(terms: Iterable[Modes]) -> Modes:
    total: Modes = {}
    for term in terms:
        for mode, c in term.items():
            total[mode] = (total.get(mode, 0) + c) % PRIME
    return total


def _scaled(modes: Modes, factor: int) -> Modes:
    return {mode: c * factor % PRIME for mode, c in modes.items()}


def _integrated(pole: int, power: int, s: int) -> int:
    """Euler's integral for the factorial."""
    return factorial(power) * pow(reciprocal(s - pole), power + 1, PRIME)


def _summed(pole: int, power: int, z: int) -> int:
    """Σ kⁿ(p/z)ᵏ. Counting from k + 1 gives it in terms of the sums with lower powers."""
    if not pole:
        return pow(reciprocal(z), power, PRIME)
    scale = reciprocal(z - pole)
    sums = [z * scale]
    for n in range(1, power + 1):
        sums.append(pole * scale * sum(comb(n, i) * x for i, x in enumerate(sums)) % PRIME)
    return sums[-1]
