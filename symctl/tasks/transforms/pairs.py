"""The table of transform pairs. The judge tests an entry whenever a solution quotes it."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from symctl.algebra.fractions import Expansion
from symctl.notation import forms as f
from symctl.notation.forms import Form
from symctl.tasks.transforms.terms import Term


class Pair(NamedTuple):
    kind: str
    signal: str
    transform: str

    @property
    def forward(self) -> str:
        return f"{self.kind}{{{self.signal}}} = {self.transform}"


def _table(kind: str, entries: dict[str, tuple[str, str]]) -> dict[str, Pair]:
    return {name: Pair(kind, *entry) for name, entry in entries.items()}


_DAMPED = "((s + a)^2 + omega^2)"
LAPLACE = _table(
    "L",
    {
        "impulse": ("delta(t)", "1"),
        "doublet": ("delta'(t)", "s"),
        "step": ("1(t)", "1/s"),
        "ramp": ("t", "1/s^2"),
        "power": ("t^m", "m!/s^(m + 1)"),
        "decay": ("e^(-a t)", "1/(s + a)"),
        "decaying ramp": ("t e^(-a t)", "1/(s + a)^2"),
        "decaying power": ("t^m e^(-a t)", "m!/(s + a)^(m + 1)"),
        "cos": ("cos(omega t)", "s/(s^2 + omega^2)"),
        "sin": ("sin(omega t)", "omega/(s^2 + omega^2)"),
        "decaying cos": ("e^(-a t) cos(omega t)", f"(s + a)/{_DAMPED}"),
        "decaying sin": ("e^(-a t) sin(omega t)", f"omega/{_DAMPED}"),
        "times t": ("t f(t)", "-d/ds F(s)"),
    },
)

_RINGING = "(z^2 - 2r z cos(theta) + r^2)"
Z = _table(
    "Z",
    {
        "impulse": ("delta[k]", "1"),
        "delayed impulse": ("delta[k - m]", "z^-m"),
        "step": ("1[k]", "z/(z - 1)"),
        "ramp": ("k", "z/(z - 1)^2"),
        "decay": ("a^k", "z/(z - a)"),
        "double pole": ("k a^(k - 1)", "z/(z - a)^2"),
        "repeated pole": ("binomial(k, m) a^(k - m)", "z/(z - a)^(m + 1)"),
        "decaying cos": ("r^k cos(k theta)", f"z(z - r cos(theta))/{_RINGING}"),
        "decaying sin": ("r^k sin(k theta)", f"r z sin(theta)/{_RINGING}"),
        "times k": ("k f[k]", "-z d/dz F(z)"),
    },
)


def for_inverse_laplace(terms: Iterable[Term]) -> list[Pair]:
    names = []
    for term in terms:
        decaying = "decaying " if term.rate != 0 else ""
        if term.impulse:
            names.append("doublet" if term.power else "impulse")
        elif term.frequency != 0:
            names += [decaying + ("sin" if term.sine else "cos"), *["times t"] * bool(term.power)]
        else:
            names.append(
                decaying + ("ramp" if term.power == 1 else "power")
                if term.power
                else "decay"
                if decaying
                else "step"
            )
    return [pair for name, pair in LAPLACE.items() if name in names]


def for_inverse_z(expansion: Expansion) -> list[Pair]:
    names = []
    for term in filter(None, expansion.terms):
        root, power = term.factor.root, term.power
        if term.factor.is_pair:
            names += ["decaying cos", "decaying sin", *["times k"] * (power > 1)]
        elif root == 0:
            names.append("impulse" if power == 1 else "delayed impulse")
        else:
            entries = ("step", "ramp") if root == 1 else ("decay", "double pole")
            names.append(entries[power - 1] if power < 3 else "repeated pole")
    return [pair for name, pair in Z.items() if name in names]


def wave_numerator(term: Term, shifted: Form, frequency: Form) -> Form:
    """Above the line in the transform of tᵐe^(−at)cos ωt or sin ωt: a part of m!(s + a + jω)^(m+1)."""
    m, parts = term.power, []
    for n in range(term.sine, m + 2, 2):
        size = math.factorial(m) * math.comb(m + 1, n)
        product = f.multiply(size, f.power(frequency, n), f.power(shifted, m + 1 - n))
        parts.append(-product if n % 4 > 1 else product)
    return f.add(*parts)
