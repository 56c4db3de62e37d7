"""Reading matrices, in MATLAB's brackets, Python's nested lists and LaTeX's environments."""

from __future__ import annotations

from itertools import pairwise
from typing import TYPE_CHECKING

from symctl import limits
from symctl.notation import forms as f
from symctl.notation.cursor import CLOSERS, Mode

if TYPE_CHECKING:
    from symctl.notation.grammar import Parser


def sees_matrix(parser: Parser) -> bool:
    """Whether the square bracket ahead opens a matrix rather than a group."""
    inside, depth, outermost = parser.inside(), 0, []
    for token in inside:
        depth -= token.text in CLOSERS.values()
        if depth == 0:
            outermost.append(token)
        depth += token.text in CLOSERS
    if not inside or parser.mode.commas_part or any(t.text in (",", ";", "\n") for t in outermost):
        return True
    pairs = [(a, b) for a, b in pairwise(outermost) if b.spaced and a.kind in ("number", "name")]
    return not parser.latex and any(b.kind == "number" for _, b in pairs)


def matrix(parser: Parser) -> f.Form:
    opener = parser.next()
    rows: list[list[f.Form]] = [[]]
    with parser.nested(Mode(spaces_part=opener.text == "[", commas_part=opener.text == "[")):
        while not parser.sees(*CLOSERS.values()) and parser.peek().kind != "end":
            if parser.accept(";", "\n"):
                rows.append([])
            elif not parser.accept(",", "&"):
                rows[-1].append(parser.expression())
    parser.close(opener)
    entries = [tuple(row) for row in rows if row]
    inner = [entry for row in entries for entry in row]
    if inner and all(isinstance(entry, f.Matrix) and len(entry.rows) == 1 for entry in inner):
        nested_list = opener.text == "[" and len(entries) == 1
        entries = (
            [entry.rows[0] for entry in inner if isinstance(entry, f.Matrix)] if nested_list else entries
        )
    if len({len(row) for row in entries}) > 1:
        raise parser.error("the rows of this matrix differ in length", opener)
    if len(entries) > 1:  # a single row may be the coefficients of a long polynomial
        side = max(len(entries), len(entries[0]))
        limits.enforce(
            side, limits.MATRIX_SIDE, "the matrix's size", parser.source, (opener.start, opener.end)
        )
    form = f.Matrix(tuple(entries))
    return f.Call("det", (form,)) if opener.text == "begin det" else form
