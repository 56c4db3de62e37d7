"""A function given piece by piece, as a sum of its pieces with steps that switch each on."""

from __future__ import annotations

import re
from itertools import pairwise

from symctl.errors import SymctlError
from symctl.notation import forms as f
from symctl.notation import reader
from symctl.notation.forms import Form
from symctl.notation.vocabulary import Context

_CASES = re.compile(
    r"\s*(?:\\begin\{d?cases\}|\\left\s*(?:\\\{|\\lbrace)\s*\\begin\{(?:array|matrix)\}(?:\{[lcr ]*\})?)"
    r"(?P<rows>.*)\\end\{\w+\}(?:\s*\\right\s*\.)?\s*",
    re.DOTALL,
)
_OTHERWISE = re.compile(r"otherwise|else|o\.?w\.|sonst")
_FILLERS = re.compile(
    r"\\(?:text|mbox|mathrm)\w*\s*\{[\s~,]*(?:for|if|when|für|)[\s~\\]*\}|&|\\q?quad|[,;.]\s*\Z"
)


def read_cases(text: str, context: Context) -> Form | None:
    match = _CASES.fullmatch(text)
    if not match:
        return None
    terms, switches = [], list[Form]()
    for row in filter(str.strip, match["rows"].split(r"\\")):
        value, column, condition = row.partition("&")
        if not column:
            raise SymctlError("a case has no condition")
        rest = f.Group(f.add(1, *(f.Neg(switch) for switch in switches)))
        switches.append(rest if _OTHERWISE.search(condition) else _switch(_bare(condition, context)))
        terms.append(f.Product((f.Group(_bare(value, context)), switches[-1])))
    return f.add(*terms)


def _bare(text: str, context: Context) -> Form:
    return reader.read(_FILLERS.sub(" ", text), context)


def _switch(condition: Form) -> Form:
    """1 where the condition holds, and 0 elsewhere."""
    if not isinstance(condition, f.Relation) or set(condition.signs) - set("<≤>≥=≠"):
        raise SymctlError("the condition of a case is no comparison")
    factors = []
    for sign, (left, right) in zip(condition.signs, pairwise(condition.members), strict=True):
        gap = left - f.Group(right) if sign in "≥<=≠" else right - f.Group(left)
        test = f.Signal(f.IMPULSE if sign in "=≠" else f.STEP, gap, "[")
        factors.append(test if sign in "≥≤=" else f.Group(1 - test))
    return f.multiply(*factors)
