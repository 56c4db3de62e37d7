"""The errors that users meet."""

import logging
from collections.abc import Iterable

LOG = logging.getLogger("symctl")  # for warnings

Span = tuple[int, int]

_EXCERPT = 36  # characters shown on each side of the place


class SymctlError(ValueError):
    """Bad input. The message names the cause and, where it has one, points at the place."""

    def __init__(self, cause: str, source: str | None = None, span: Span | None = None) -> None:
        super().__init__(cause, source, span)
        self.cause = cause
        self.source = source
        self.span = span

    def __str__(self) -> str:
        if self.source is None or self.span is None:
            return self.cause
        start, end = self.span
        first, last = max(0, start - _EXCERPT), min(end, start + _EXCERPT) + _EXCERPT
        excerpt = "".join(c if c.isprintable() else " " for c in self.source[first:last])
        carets = "^" * max(1, min(end - start, _EXCERPT))
        return f"{self.cause}\n  {excerpt}\n  {' ' * (start - first)}{carets}"


class UnsoundStep(SymctlError):
    """The judge did not pass a step, so the derivation stopped before printing it."""


def unknown(kind: str, word: object, choices: Iterable[str]) -> SymctlError:
    """The error for a word that is none of the choices, with the nearest as a suggestion."""
    from difflib import get_close_matches

    known = {choice.lower(): choice for choice in choices}
    near = get_close_matches(str(word).lower(), known, n=1)
    hint = f"did you mean '{known[near[0]]}'?" if near else f"choose from {', '.join(known.values())}"
    return SymctlError(f"unknown {kind} '{word}': {hint}")
