"""Bounds on input, so that work is bounded by construction and needs no alarm."""

from symctl.errors import Span, SymctlError

CHARACTERS = 20_000
NESTING = 100
DEGREE = 500
DIGITS = 1_000
MATRIX_SIDE = 30
DOCUMENT_BYTES = 10_000_000
TERMS = 20_000  # of a polynomial in several symbols, once multiplied out


def enforce(
    amount: float, limit: int, what: str, source: str | None = None, span: Span | None = None
) -> None:
    """Refuse an amount over its limit."""
    if amount > limit:
        raise SymctlError(f"{what} is over the limit of {limit:,}", source, span)
