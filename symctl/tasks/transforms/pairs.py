"""The table of transform pairs and theorems. The judge tests an entry whenever a solution quotes it."""

from collections.abc import Iterable
from typing import NamedTuple

from sympy import exp

from symctl.algebra.fractions import Expansion
from symctl.engine.steps import Row
from symctl.engine.work import Work
from symctl.tasks.transforms.terms import Term


class Pair(NamedTuple):
    """`kind` is L or Z."""

    kind: str
    signal: str
    transform: str

    @property
    def formula(self) -> str:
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
        "parabola": ("t^2", "2/s^3"),
        "power": ("t^m", "m!/s^(m + 1)"),
        "decay": ("e^(-a t)", "1/(s + a)"),
        "decaying ramp": ("t e^(-a t)", "1/(s + a)^2"),
        "decaying parabola": ("t^2 e^(-a t)", "2/(s + a)^3"),
        "decaying power": ("t^m e^(-a t)", "m!/(s + a)^(m + 1)"),
        "cos": ("cos(omega t)", "s/(s^2 + omega^2)"),
        "sin": ("sin(omega t)", "omega/(s^2 + omega^2)"),
        "decaying cos": ("e^(-a t) cos(omega t)", f"(s + a)/{_DAMPED}"),
        "decaying sin": ("e^(-a t) sin(omega t)", f"omega/{_DAMPED}"),
    },
)

_CIRCLING, _RINGING = "(z^2 - 2z cos(theta) + 1)", "(z^2 - 2r z cos(theta) + r^2)"
Z = _table(
    "Z",
    {
        "impulse": ("delta[k]", "1"),
        "delayed impulse": ("delta[k - m]", "z^-m"),
        "step": ("1[k]", "z/(z - 1)"),
        "ramp": ("k", "z/(z - 1)^2"),
        "parabola": ("k^2", "z(z + 1)/(z - 1)^3"),
        "decay": ("a^k", "z/(z - a)"),
        "decaying ramp": ("k a^k", "a z/(z - a)^2"),
        "decaying parabola": ("k^2 a^k", "a z(z + a)/(z - a)^3"),
        "double pole": ("k a^(k - 1)", "z/(z - a)^2"),
        "repeated pole": ("binomial(k, m) a^(k - m)", "z/(z - a)^(m + 1)"),
        "cos": ("cos(k theta)", f"z(z - cos(theta))/{_CIRCLING}"),
        "sin": ("sin(k theta)", f"z sin(theta)/{_CIRCLING}"),
        "decaying cos": ("r^k cos(k theta)", f"z(z - r cos(theta))/{_RINGING}"),
        "decaying sin": ("r^k sin(k theta)", f"r z sin(theta)/{_RINGING}"),
    },
)

_UNDAMPED, _FADING = "(z^2 - 2z cos(omega T) + 1)", "(z^2 - 2z e^(-a T) cos(omega T) + e^(-2a T))"
SAMPLED = _table(
    "Z",
    {
        "step": ("1[k]", "z/(z - 1)"),
        "ramp": ("k T", "T z/(z - 1)^2"),
        "parabola": ("(k T)^2", "T^2 z(z + 1)/(z - 1)^3"),
        "decay": ("e^(-a k T)", "z/(z - e^(-a T))"),
        "decaying ramp": ("k T e^(-a k T)", "T e^(-a T) z/(z - e^(-a T))^2"),
        "decaying parabola": ("(k T)^2 e^(-a k T)", "T^2 e^(-a T) z(z + e^(-a T))/(z - e^(-a T))^3"),
        "cos": ("cos(omega k T)", f"z(z - cos(omega T))/{_UNDAMPED}"),
        "sin": ("sin(omega k T)", f"z sin(omega T)/{_UNDAMPED}"),
        "decaying cos": ("e^(-a k T) cos(omega k T)", f"z(z - e^(-a T) cos(omega T))/{_FADING}"),
        "decaying sin": ("e^(-a k T) sin(omega k T)", f"z e^(-a T) sin(omega T)/{_FADING}"),
    },
)

LAPLACE_THEOREMS = _table(
    "L",
    {
        "delay": ("f(t - tau) 1(t - tau)", "e^(-tau s) F(s)"),
        "damping": ("e^(-a t) f(t)", "F(s + a)"),
        "times t": ("t f(t)", "-d/ds F(s)"),
        "derivative": ("f'(t)", "s F(s) - f(0)"),
    },
)
Z_THEOREMS = _table(
    "Z",
    {
        "delay": ("f[k - m] 1[k - m]", "z^-m F(z)"),
        "advance": ("f[k + 1]", "z F(z) - z f[0]"),
        "scaling": ("a^k f[k]", "F(z/a)"),
        "times k": ("k f[k]", "-z d/dz F(z)"),
    },
)


def quoted(work: Work, pairs: Iterable[Pair]) -> Row:
    return work.row(work.identity(pair.formula) for pair in pairs)


def _name(term: Term, decaying: bool) -> str:
    if term.frequency != 0:
        return "decaying " * decaying + ("sin" if term.sine else "cos")
    if not term.power:
        return "decay" if decaying else "step"
    return "decaying " * decaying + ("ramp", "parabola", "power")[min(term.power, 3) - 1]


def _chosen(table: dict[str, Pair], names: Iterable[str]) -> list[Pair]:
    wanted = set(names)
    return [pair for name, pair in table.items() if name in wanted]


def for_laplace(terms: Iterable[Term]) -> list[Pair]:
    impulses = ("impulse", "doublet")
    return _chosen(LAPLACE, (impulses[x.power > 0] if x.impulse else _name(x, x.rate != 0) for x in terms))


def for_z(terms: Iterable[Term], *, sampled: bool = False) -> list[Pair]:
    """Of a power that the table lacks, the highest that it has."""
    of_index, of_time = list[str](), list[str]()
    for term in terms:
        if term.impulse:
            of_index.append("impulse" if term.delay == 0 else "delayed impulse")
        else:
            name = _name(term, term.rate != 1).replace("power", "parabola")
            (of_time if term.rate.func is exp or (sampled and term.rate != -1) else of_index).append(name)
    return _chosen(Z, of_index) + _chosen(SAMPLED, of_time)


def for_inverse_z(expansion: Expansion) -> list[Pair]:
    names = []
    for term in filter(None, expansion.terms):
        root, power = term.factor.root, term.power
        if term.factor.is_pair:
            decaying = "decaying " * (term.factor.coefficients[-1] != 1)
            names += [decaying + "cos", decaying + "sin", *["times k"] * (power > 1)]
        elif root == 0:
            names.append("impulse" if power == 1 else "delayed impulse")
        else:
            entries = ("step", "ramp") if root == 1 else ("decay", "double pole")
            names.append(entries[power - 1] if power < 3 else "repeated pole")
    return _chosen(Z | Z_THEOREMS, names)
