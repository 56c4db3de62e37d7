"""The words and signs of the notation, and what a reader knows about the names in a formula."""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

GREEK = dict(
    zip(
        "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau "
        "upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega".split(),
        "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ",
        strict=True,
    )
)
CUSTOMARY = frozenset({"Kp", "Ki", "Kd", "Ti", "Td", "wn", "wd"})
ACCENTS = {"hat": "\u0302", "bar": "\u0304", "tilde": "\u0303"}

# Functions by their number of arguments; None for any number.
FUNCTIONS: dict[str, int | None] = {
    **dict.fromkeys("sin cos tan cot sinh cosh tanh asin acos atan sinc exp ln log10 sqrt".split(), 1),
    **dict.fromkeys("abs arg Re Im conj sign floor ceil factorial det adj rank trace transpose".split(), 1),
    **dict.fromkeys("binomial atan2 Res".split(), 2),
    **dict.fromkeys("max min tf zpk ss c2d".split(), None),
}
FUNCTION_ALIASES = {
    "arcsin": "asin",
    "arccos": "acos",
    "arctan": "atan",
    "log": "ln",
    "Abs": "abs",
    "angle": "arg",
    "sgn": "sign",
    "binom": "binomial",
}
STEP_NAMES = frozenset({"Heaviside", "heaviside", "step", "UnitStep"})
IMPULSE_NAMES = frozenset({"DiracDelta", "KroneckerDelta", "dirac", "impulse"})

RELATIONS = ("=", "≈", "≜", "<", "≤", ">", "≥", "≠", "→", "←")
INDICES = ("k", "n")
VARIABLES = ("s", "z", "t", *INDICES)


@dataclass(frozen=True)
class Context:
    """What is known before a formula is read.

    `names` are read whole though their letters run together. `signals` take an argument, and
    `parameters` never do. A `closed` formula has no unknown signals, so a(k + 1) in it is a product.
    `division` settles 1/s(s+1): "tight" is 1/(s(s+1)), "loose" is (1/s)(s+1).
    """

    names: frozenset[str] = frozenset()
    signals: frozenset[str] = frozenset()
    parameters: frozenset[str] = frozenset()
    closed: bool = False
    latex: bool | None = None
    division: Literal["refuse", "tight", "loose"] = "refuse"


@lru_cache(maxsize=1024)
def split_name(name: str) -> tuple[str, str]:
    """A name's letter and subscript, as printed: `Kp`, `K_p` and `a1` all have one."""
    if "_" in name:
        letter, _, subscript = name.partition("_")
        return letter, subscript
    if name in CUSTOMARY or name == "Ts":
        return name[0], name[1]
    match = re.fullmatch(r"(\D+)(\d+)", name)
    return (match[1], match[2]) if match else (name, "")


def transform_name(signal: str) -> str:
    """The name of a signal's transform: y pairs with Y, and omega with Omega."""
    return signal[0].upper() + signal[1:]


def signal_name(transform: str) -> str:
    return transform[0].lower() + transform[1:]
