"""Reading linear differential, integro-differential, difference and block equations."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from symctl import limits
from symctl.algebra.symbols import s, z
from symctl.engine.options import Given
from symctl.engine.work import Work
from symctl.errors import SymctlError
from symctl.notation import forms as f
from symctl.notation import reader, trees
from symctl.notation.forms import Form
from symctl.notation.vocabulary import INDICES, VARIABLES, Context, transform_name
from symctl.tasks.equations import roles
from symctl.tasks.equations.linear import Collector, Equations, Kind
from symctl.tasks.equations.parsing import as_text, parse
from symctl.tasks.equations.roles import lone, mentioned


def are_equations(work: Work, given: Given, *, input: str | None = None, output: str | None = None) -> bool:
    """Whether this relates signals, unlike G(s) = 1/(s + 1) or z² − z + K = 0."""
    source = as_text(work, given)
    if source is None or "=" not in source or "ss(" in source:
        return False
    named = _named(input, output)
    forms, kind, signals = parse(work, source, named)
    if kind != "block" or len(forms) > 1:
        return bool(signals) or len(forms) > 1
    if not isinstance(forms[0], f.Relation) or len(forms[0].members) != 2:
        return False
    sides = [_transforms(side, {*named, *map(transform_name, named), "Y", "U"}) for side in forms[0].members]
    return all(sides) and len(sides[0] | sides[1]) > 1


def _transforms(form: Form, named: set[str]) -> set[str]:
    return {x.name for x in trees.walk(form) if isinstance(x, f.Signal)} | named & set(mentioned(form))


def read_equations(
    work: Work, given: Given, *, input: str | None = None, output: str | None = None, driven: bool = True
) -> Equations:
    """Equations with one output and at most one input that is asked about."""
    if names_several(input, output):
        raise SymctlError("this task takes one input and one output; tf and ss take several")
    return read_coupled(work, given, input=input, output=output, driven=driven)


def names_several(input: str | None, output: str | None) -> bool:
    return len(_named(input)) > 1 or len(_named(output)) > 1


def read_coupled(
    work: Work, given: Given, *, input: str | None = None, output: str | None = None, driven: bool = True
) -> Equations:
    """One equation or several. If `driven`, a bare name may be the input, as F is in mv′ = F."""
    source = as_text(work, given)
    if source is None:
        raise SymctlError("expected equations, such as y[k+1] = 0.5y[k] + u[k] or y' + y = u")
    named = _named(input, output)
    statements, kind, signals = parse(work, source, named)
    limits.enforce(len(statements), limits.MATRIX_SIDE, "the number of equations")
    forms = _adopted(work, [_relation(x, source) for x in statements], kind, source)
    names = {name for form in forms for name in mentioned(form)}
    inputs, outputs = (tuple(_present(x, names, kind) for x in _named(option)) for option in (input, output))
    for name in (*inputs, *outputs):
        if name in inputs and name in outputs:
            raise SymctlError(f"{name} cannot be both the input and the output")
        if (*inputs, *outputs).count(name) > 1:
            raise SymctlError(f"{name} is named twice")
    signals |= {*inputs, *outputs}
    if kind != "difference":
        signals = _implied(work, forms, kind, signals, input is None and driven)
    forms = [_plainly(work, form, kind, signals) for form in forms]
    definitions = _definitions(forms, signals, source)
    forms = [form for form in forms if form not in definitions.values()]
    values = {name: form.members[1] for name, form in definitions.items()}
    equations = tuple(map(Collector(work, source, kind, signals, values).equation, forms))
    outputs = outputs or (roles.default_output(forms, signals, inputs),)
    unknowns = roles.unknowns(equations, outputs, inputs)
    free = [x for form in forms for x in mentioned(form) if x in signals and x not in unknowns]
    inputs = inputs or tuple(filter(None, [roles.customary_input(set(free))]))
    work.take_parameters(names - signals)
    for name, form in values.items():
        work.let(f.Name(name), form)
    discrete = kind == "difference" or any("z" in trees.names(form) for form in statements)
    others = tuple(name for name in dict.fromkeys(free) if name not in inputs)
    return Equations(
        kind, z if discrete else s, equations, unknowns, inputs, outputs, others, (*definitions.values(),)
    )


def _named(*options: str | None) -> list[str]:
    """An option may list several signals, parted by commas."""
    listed = (
        ",".join(map(str, x)) if isinstance(x, list | tuple) else str(x) for x in options if x is not None
    )
    return [signal_option(name) for text in listed for name in text.split(",")]


def signal_option(option: object) -> str:
    """The name that an option such as y, y(t) or ω gives."""
    text = str(option).strip()
    whole = frozenset({text} if text.replace("_", "").isalnum() else ())
    name = lone(reader.read(text, Context(names=whole, signals=whole)))
    if name is None:
        raise SymctlError(f"an input or output is named by a letter, such as u or y, not by {text}")
    return name


def _present(option: str, names: set[str], kind: Kind) -> str:
    name = transform_name(option) if kind == "block" and option not in names else option
    if name not in names:
        raise SymctlError(f"the equations have no signal {option}")
    return name


def _relation(form: Form, source: str) -> f.Relation:
    if not isinstance(form, f.Relation) or form.signs != ("=",):
        raise SymctlError("expected an equation with one = in it; put ; between equations", source, form.span)
    return form


def _adopted(work: Work, forms: list[f.Relation], kind: Kind, source: str) -> list[f.Relation]:
    """The equations in the index that is printed."""
    nodes = [node for form in forms for node in trees.walk(form)]
    names = {name for form in forms for name in trees.names(form)}
    if {"s", "z"} <= names or (kind != "block" and names & {"s", "z"}):
        raise SymctlError("the equations mix two of time, s and z; write them all in one of these")
    indices = {x for node in nodes if isinstance(node, f.Signal) for x in trees.names(node)} & set(INDICES)
    work.take_parameters(names & set(INDICES) - (indices if kind == "difference" else set()))
    listing = work.adopt(f.Listing(tuple(forms)))
    listing = work.take_index(listing) if kind == "difference" else listing
    return [_relation(form, source) for form in trees.children(listing)]


def _implied(work: Work, forms: Sequence[f.Relation], kind: Kind, signals: set[str], seek: bool) -> set[str]:
    """With the bare names that must be signals too. `seek` looks for an input among them."""
    names = {name for form in forms for name in mentioned(form)} - set(work.known)
    signals = signals | names & ({"Y", "y"} if kind == "block" else {"y", "u"})
    if kind == "block" and not signals & set(mentioned(forms[0].members[0])) and not signals & {"Y", "y"}:
        signals |= set(mentioned(forms[0].members[0])[-1:])
    for _ in range(len(forms) + 1):
        signals = roles.with_defined(forms, kind, signals)
        blocks = {lone(form.members[0]) for form in forms} - signals
        holding = [form for form in forms if signals & set(mentioned(form))]
        loose = [set(roles.loose_factors(form, signals)) & names - blocks for form in holding]
        every = set().union(*loose)
        linking = {name for name in every if sum(name in factors for factors in loose) > 1}
        if len(signals) > len(holding) or not (seek or len(signals) < len(holding) or linking):
            break
        signals |= set(filter(None, [roles.customary_input(linking or every)]))
    return signals


def _plainly(work: Work, form: f.Relation, kind: Kind, signals: Collection[str]) -> f.Relation:
    """Each sequence with its index, and each block G(s) as the bare name G."""

    def change(node: Form) -> Form | None:
        if kind == "difference" and isinstance(node, f.Name) and node.name in signals:
            return work.write.sequence(node.name)
        if kind == "block" and isinstance(node, f.Signal) and node.name not in signals:
            if getattr(node.argument, "name", None) in VARIABLES:
                return f.Name(node.name, span=node.span)
            return f.Name(node.name) * f.Group(trees.rewrite(node.argument, change))
        return None

    return f.Relation(tuple(trees.rewrite(x, change) for x in form.members), form.signs, span=form.span)


def _definitions(forms: Sequence[f.Relation], signals: set[str], source: str) -> dict[str, f.Relation]:
    """The lines without a signal. Each gives a name its value."""
    found: dict[str, f.Relation] = {}
    for form in forms:
        left = form.members[0]
        if signals & set(mentioned(form)):
            continue
        if not isinstance(left, f.Name) or left.name in (*found, *VARIABLES):
            raise SymctlError("this equation holds no signal, and defines no new name", source, form.span)
        found[left.name] = form
    pending = dict(found)
    while ready := [x for x, form in pending.items() if not set(mentioned(form.members[1])) & set(pending)]:
        pending = {name: form for name, form in pending.items() if name not in ready}
    if pending:
        raise SymctlError(f"{min(pending)} is defined in terms of itself")
    return found
