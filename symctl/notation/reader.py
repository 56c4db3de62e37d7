"""From typed text, plain or LaTeX, to forms. Input is parsed and never evaluated."""

from dataclasses import replace

from symctl.errors import SymctlError
from symctl.notation import plain
from symctl.notation.cursor import Mode
from symctl.notation.forms import Form
from symctl.notation.grammar import Ambiguous, Parser
from symctl.notation.tokens import tokenize
from symctl.notation.vocabulary import Context

_SEPARATORS = (";", ",", "\n")
_NOTHING_KNOWN = Context()


def read(source: str, context: Context = _NOTHING_KNOWN) -> Form:
    """One expression or relation."""
    first, *others = read_all(source, context)
    if others:
        raise SymctlError("expected one formula, but another starts here", source, others[0].span)
    return first


def read_all(source: str, context: Context = _NOTHING_KNOWN, *, listing: bool = False) -> list[Form]:
    """The formulas between semicolons, commas and line breaks. In a `listing`, 0,5 is two of them."""
    try:
        return _statements(source, context, listing)
    except Ambiguous as error:
        tight = _statements(source, replace(context, division="tight"), listing)
        loose = _statements(source, replace(context, division="loose"), listing)
        both = next(((a, b) for a, b in zip(tight, loose, strict=True) if a != b), (tight[0], loose[0]))
        cause = "ambiguous: write either {} or {}".format(*map(plain.text, both))
        raise Ambiguous(cause, source, error.span) from None


def _statements(source: str, context: Context, listing: bool) -> list[Form]:
    parser = Parser(source, tokenize(source, context), context)
    parser.mode = Mode(commas_part=listing)
    found = []
    while parser.peek().kind != "end":
        if parser.accept(*_SEPARATORS):
            continue
        found.append(parser.statement())
        if parser.sees(".") and parser.peek(1).kind == "end":
            parser.next()
        if parser.peek().kind != "end" and not parser.sees(*_SEPARATORS):
            raise parser.unexpected()
    if not found:
        raise SymctlError("the formula is empty")
    return found
