"""Options that are one of a few words, or a count."""

from collections.abc import Iterable, Mapping

from symctl import limits
from symctl.errors import SymctlError, unknown


def choose(kind: str, word: object, choices: Iterable[str], aliases: Mapping[str, str] | None = None) -> str:
    """The choice that the word or its alias names, in any case and with hyphens, spaces or underscores."""
    known = {choice: choice for choice in choices} | dict(aliases or {})
    spelt = str(word).strip().lower().replace("_", "-").replace(" ", "-")
    if spelt not in known:
        raise unknown(kind, word, known)
    return known[spelt]


def count(what: str, given: object, *, least: int = 1, most: int = limits.DEGREE) -> int:
    text = str(given).strip()
    if (
        isinstance(given, bool)
        or not text.removeprefix("-").isdecimal()
        or len(text) > 20
        or int(text) < least
    ):
        raise SymctlError(f"{what} must be a whole number of at least {least}, not {text[:20]}")
    limits.enforce(int(text), most, what)
    return int(text)
