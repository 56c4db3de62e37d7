"""Walking and rebuilding forms."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from operator import attrgetter
from typing import Any

from symctl.notation import forms as f
from symctl.notation.forms import Form

_BINDERS = (f.Bar, f.Limit, f.Summation, f.Integral)
_LEAVES = (f.Number, f.Name, f.Constant, f.Dots)
_CHILDREN: dict[type, Callable[[Any], tuple[Form, ...]]] = {
    **dict.fromkeys(_LEAVES, lambda _: ()),
    **dict.fromkeys((f.Neg, f.PlusMinus), lambda x: (x.operand,)),
    **dict.fromkeys((f.Transform, f.Derivative), lambda x: (x.body,)),
    f.Signal: lambda x: (x.argument,),
    f.Sum: attrgetter("terms"),
    f.Product: attrgetter("factors"),
    f.Quotient: attrgetter("numerator", "denominator"),
    f.Power: attrgetter("base", "exponent"),
    f.Group: lambda x: (x.inner,),
    f.Call: attrgetter("arguments"),
    f.Convolution: attrgetter("left", "right"),
    f.Bar: lambda x: tuple(filter(None, (x.body, x.point, x.lower))),
    f.Limit: attrgetter("body", "point"),
    f.Summation: attrgetter("body", "lower", "upper"),
    f.Integral: lambda x: tuple(filter(None, (x.body, x.lower, x.upper))),
    f.Matrix: lambda x: tuple(entry for row in x.rows for entry in row),
    f.Listing: attrgetter("items"),
    f.Relation: attrgetter("members"),
}


def children(form: Form) -> tuple[Form, ...]:
    return _CHILDREN[type(form)](form)


def walk(form: Form) -> tuple[Form, ...]:
    """The form and everything in it, parents first and from left to right."""
    below = form._below
    if below is None:
        found, stack = [], [*_CHILDREN[type(form)](form)[::-1]]
        while stack:
            found.append(node := stack.pop())
            if node._below is not None:
                found += node._below
            elif type(node) not in _LEAVES:
                stack += _CHILDREN[type(node)](node)[::-1]
        below = form._below = tuple(found)
    return (form, *below)


def kinds(form: Form) -> frozenset[type]:
    """The classes of everything in the form."""
    found = form._kinds
    if found is None:
        found = form._kinds = frozenset(map(type, walk(form)))
    return found


def functions(*forms: Form) -> set[str]:
    """The functions that the forms call."""
    calling = [form for form in forms if f.Call in kinds(form)]
    return {node.function for form in calling for node in walk(form) if type(node) is f.Call}


def map_children(form: Form, change: Callable[[Form], Form]) -> Form:
    if type(form) in _LEAVES:
        return form
    fields: tuple[str, ...] = form.__match_args__
    parts = {key: _changed(getattr(form, key), change) for key in fields}
    return type(form)(**parts, span=form.span)


def _changed(part: Any, change: Callable[[Form], Form]) -> Any:
    if isinstance(part, Form):
        return change(part)
    return tuple([_changed(item, change) for item in part]) if isinstance(part, tuple) else part


def rewrite(form: Form, change: Callable[[Form], Form | None]) -> Form:
    """Replace the outermost subforms for which `change` gives a form."""
    new = change(form)
    return new if new is not None else map_children(form, lambda child: rewrite(child, change))


def names(form: Form) -> list[str]:
    """The free names, in the order of their first use."""
    if kinds(form).isdisjoint(_BINDERS):
        return list(dict.fromkeys([node.name for node in walk(form) if type(node) is f.Name]))
    found = []
    for child in children(form):
        hidden = form.variable if isinstance(form, _BINDERS) and child is form.body else None
        found += [name for name in names(child) if name != hidden]
    return list(dict.fromkeys(found))


def substitute(form: Form, values: Mapping[str, Form]) -> Form:
    """Put forms in the place of free names, and simplify nothing."""

    def change(node: Form) -> Form | None:
        if isinstance(node, f.Name):
            return values.get(node.name, node)
        if isinstance(node, _BINDERS) and node.variable in values:
            inner = {name: value for name, value in values.items() if name != node.variable}
            body = node.body
            return map_children(node, lambda child: substitute(child, inner if child is body else values))
        return None

    return rewrite(form, change)


def rename(form: Form, new: Mapping[str, str]) -> Form:
    """Rename symbols, bound ones too."""
    if isinstance(form, f.Name):
        return f.Name(new.get(form.name, form.name), span=form.span)
    if isinstance(form, (*_BINDERS, f.Derivative)):
        form = replace(form, variable=new.get(form.variable, form.variable))
    return map_children(form, lambda child: rename(child, new))


def digits(form: Form) -> tuple[str, ...]:
    """Its numbers as they are printed."""
    found = form._digits
    if found is None:
        found = form._digits = tuple([node.digits for node in walk(form) if type(node) is f.Number])
    return found


def rounded_numbers(form: Form) -> set[str]:
    """The digits of those that were rounded for print."""
    return {node.digits for node in walk(form) if type(node) is f.Number and node.exact is not None}


def branch(form: Form, sign: int) -> Form:
    """With each ± read as this sign, and each ∓ as the other."""

    def chosen(node: Form) -> Form | None:
        if not isinstance(node, f.PlusMinus):
            return None
        operand = branch(node.operand, sign)
        return f.Neg(operand) if (sign < 0) != node.flipped else operand

    return rewrite(form, chosen)
