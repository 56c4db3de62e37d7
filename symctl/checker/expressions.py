"""A member of a statement as forms: one for each way in which it can be read."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from symctl.checker import cases
from symctl.checker.documents.macros import ENDLESS
from symctl.checker.statements import Member, Statement
from symctl.errors import SymctlError
from symctl.notation import forms as f
from symctl.notation import naming, reader, tokens, trees
from symctl.notation.forms import Form
from symctl.notation.grammar import Ambiguous
from symctl.notation.vocabulary import Context, transform_name

_ENDLESS = re.compile(re.escape(ENDLESS) + r"\{([^{}]*)\}")
_QUANTITY = re.compile(
    r"(?P<number>[-−]?[\d.]+)(?:\\[,;: ]|[ ~])+(?:\\(?:math|text)rm\{)?(?P<unit>[smVANW])(?:\^\{?-?\d\}?)?\}?"
)


@dataclass(frozen=True)
class Expression:
    """The likeliest reading comes first. With none, `error` says why. `source` still has its c2d(…)."""

    member: Member
    forms: tuple[Form, ...] = ()
    error: str = ""
    source: Form | None = None

    @property
    def form(self) -> Form:
        return self.forms[0]

    @property
    def line(self) -> int:
        return self.member.excerpt.place.line


def read_statement(statement: Statement, context: Context) -> list[Expression]:
    """What one member shows to be a signal is one in the others too."""
    context = replace(context, latex=statement.latex)
    for member in statement.members:
        with suppress(SymctlError):
            shown = naming.signals_in(tokens.tokenize(member.excerpt.text, context), context)
            context = replace(context, signals=context.signals | shown)
    partners = {transform_name(name) for name in context.signals} - {"T", "K"}
    found = [_read(member, context, partners) for member in statement.members]
    return [_without_unit(x, found[:at], context) for at, x in enumerate(found)]


def _without_unit(expression: Expression, before: Sequence[Expression], context: Context) -> Expression:
    """The s of 1.33 s is seconds, unless the member before holds an s."""
    quantity = _QUANTITY.fullmatch(expression.member.excerpt.text)
    if not quantity or not before or not before[-1].forms or quantity["unit"] in trees.names(before[-1].form):
        return expression
    bare = _read(
        replace(expression.member, excerpt=expression.member.excerpt[: quantity.end("number")]), context
    )
    return replace(bare, forms=(*bare.forms, *expression.forms))


def _read(member: Member, context: Context, partners: Collection[str] = ()) -> Expression:
    text = member.excerpt.text
    if endless := _ENDLESS.search(text):
        return Expression(member, error=f"the macro \\{endless[1]} expands beyond the limit")
    try:
        forms = list(_readings(text, context))
        if called := {
            x for x in partners if re.search(rf"(?<![A-Za-z]){re.escape(x)}\s*(\\left)?\(", text)
        } & set(trees.names(forms[0])):
            with suppress(SymctlError):  # the F of F(z/a), beside an f[k]
                forms = [*_readings(text, replace(context, signals=context.signals | called)), *forms]
        if factors := _perhaps_factors(forms[0]):
            with suppress(SymctlError):
                forms += _readings(text, replace(context, parameters=context.parameters | factors))
    except SymctlError as error:
        return Expression(member, error=error.cause)
    except RecursionError:
        return Expression(member, error="the nesting is over the limit")
    if any(map(_is_unread_derivative, trees.walk(forms[0]))):
        return Expression(member, error="a derivative is not in a form that is understood")
    return Expression(member, tuple(dict.fromkeys(forms)))


def _is_unread_derivative(node: Form) -> bool:
    return (
        isinstance(node, f.Quotient)
        and all(trees.names(side)[:1] == ["d"] for side in trees.children(node))
        and not any(isinstance(side, f.Sum) for side in trees.children(node))
    )


def _readings(text: str, context: Context) -> Iterator[Form]:
    if pieces := cases.read_cases(text, context):
        yield pieces
        return
    try:
        yield reader.read(text, context)
    except Ambiguous:
        yield reader.read(text, replace(context, division="tight"))
        yield reader.read(text, replace(context, division="loose"))


def _perhaps_factors(form: Form) -> set[str]:
    """The a of a(k + 1), which may be a signal or a factor."""
    signals = [x for x in trees.walk(form) if isinstance(x, f.Signal) and x.name not in (f.STEP, f.IMPULSE)]
    certain = {x.name for x in signals if isinstance(x.argument, f.Name) or x.indexing != "("}
    return {x.name for x in signals} - certain


def signal_names(forms: Collection[Form]) -> set[str]:
    """The names that these forms plainly use as signals."""
    nodes = (node for form in forms for node in trees.walk(form))
    plain = (
        x for x in nodes if isinstance(x, f.Signal) and (isinstance(x.argument, f.Name) or x.indexing != "(")
    )
    return {x.name for x in plain} - {f.STEP, f.IMPULSE}
