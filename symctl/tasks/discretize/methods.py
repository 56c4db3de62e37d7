"""The methods of discretization, their customary names, and the options that go with them."""

from dataclasses import dataclass

from sympy import Expr, S

from symctl.engine.options import Given
from symctl.engine.work import Work
from symctl.errors import SymctlError
from symctl.tasks.choices import choose

HOLDS = ("zoh", "foh", "causal-foh")
SUBSTITUTIONS = ("tustin", "forward", "backward")
MATCHINGS = ("matched", "modified-matched")
METHODS = (*HOLDS, *SUBSTITUTIONS, "impulse", *MATCHINGS)

_CUSTOMARY = {
    "zoh": "step step-invariant step-invariance zero-order-hold hold",
    "foh": "triangle triangle-hold ramp ramp-invariant ramp-invariance first-order-hold",
    "causal-foh": "extrapolating extrapolating-hold causal-first-order-hold",
    "tustin": "bilinear trapezoid trapezoidal trapezium prewarp",
    "forward": "euler forward-euler euler-forward forward-difference forward-diff forward-rectangular",
    "backward": "backward-euler euler-backward backward-difference backward-diff backward-rectangular",
    "impulse": "imp impulse-invariant impulse-invariance",
    "matched": "mpz pole-zero zero-pole pole-zero-matching matched-pole-zero matched-z",
    "modified-matched": "mmpz modified-mpz modified-matched-pole-zero",
}
_ALIASES = {alias: method for method, aliases in _CUSTOMARY.items() for alias in aliases.split()}


@dataclass(frozen=True)
class Recipe:
    """A method by its own name, with the frequencies and the scaling that were asked for."""

    method: str
    prewarp: Expr | None = None
    scaled: bool = False
    match: Expr | None = None


def method_named(word: object) -> str:
    return choose("method", word, METHODS, _ALIASES)


def read_recipe(
    work: Work, method: Given, prewarp: Given = None, scaled: bool = False, match: Given = None
) -> Recipe:
    """An option of one method chooses that method, unless another is named."""
    implied = (
        "tustin" if prewarp is not None else "impulse" if scaled else "zoh" if match is None else "matched"
    )
    name = method_named(method or implied)
    work.take_period()
    for option, given, methods in (
        ("prewarp", prewarp, ["tustin"]),
        ("scaled", scaled or None, ["impulse"]),
        ("match", match, MATCHINGS),
    ):
        if given is not None and name not in methods:
            raise SymctlError(f"{option} goes with the method {methods[0]}, not with {name}")
    return Recipe(name, _frequency(work, prewarp, "prewarp"), scaled, _frequency(work, match, "match"))


def _frequency(work: Work, given: Given, option: str) -> Expr | None:
    """Zero is what each method takes anyway."""
    value = S.Zero if given is None else work.constant(given, option)
    if value == 0 or (value is S.Infinity and option == "match"):
        return value or None
    if value.is_number and not value.is_extended_positive:
        raise SymctlError(f"the frequency of {option} must be positive, not {given}")
    if value.is_infinite or work.signs.sign(S.Pi - value * work.take_period()) in (0, -1):
        raise SymctlError(
            f"the frequency of {option} must be below the Nyquist frequency π/T, and {given} is not"
        )
    return value
