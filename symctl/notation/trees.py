"""Walking and rebuilding forms."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from itertools import chain
from typing import Any

from symctl.notation import forms as f
from symctl.notation.forms import Form

_BINDERS = (f.Bar, f.Limit, f.Summation, f.Integral)


def children(form: Form) -> list[Form]:
    found: list[Form] = []
    for key, part in vars(form).items():
        if isinstance(part, Form):
            found.append(part)
        elif key == "rows":
            found.extend(entry for row in part for entry in row)
        elif key != "span" and key != "signs" and isinstance(part, tuple):
            found.extend(part)
    return found


def walk(form: Form) -> Iterator[Form]:
    """The form and everything in it, parents first and from left to right."""
    if not hasattr(form, "_below"):
        below, stack = [], children(form)[::-1]
        while stack:
            below.append(node := stack.pop())
            if hasattr(node, "_below"):
                below += node._below
            else:
                stack += children(node)[::-1]
        object.__setattr__(form, "_below", below)
    return chain((form,), form._below)


def map_children(form: Form, change: Callable[[Form], Form]) -> Form:
    def changed(part: Any) -> Any:
        if isinstance(part, Form):
            return change(part)
        return tuple(map(changed, part)) if isinstance(part, tuple) else part

    if isinstance(form, f.Number | f.Name | f.Constant):
        return form
    return type(form)(**{key: changed(part) for key, part in vars(form).items()})


def rewrite(form: Form, change: Callable[[Form], Form | None]) -> Form:
    """Replace the outermost subforms for which `change` gives a form."""
    new = change(form)
    return new if new is not None else map_children(form, lambda child: rewrite(child, change))


def names(form: Form) -> list[str]:
    """The free names, in the order of their first use."""
    bound = {node.variable for node in walk(form) if isinstance(node, _BINDERS)}
    if not bound:
        return list(dict.fromkeys(node.name for node in walk(form) if isinstance(node, f.Name)))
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


def rounded_numbers(form: Form) -> frozenset[f.Number]:
    return frozenset(node for node in walk(form) if isinstance(node, f.Number) and node.exact is not None)


def branch(form: Form, sign: int) -> Form:
    """With each ± read as this sign, and each ∓ as the other."""

    def chosen(node: Form) -> Form | None:
        if not isinstance(node, f.PlusMinus):
            return None
        operand = branch(node.operand, sign)
        return f.Neg(operand) if (sign < 0) != node.flipped else operand

    return rewrite(form, chosen)
