"""Which names in equations are signals, and which signals are the output, the input and the unknowns."""

from collections.abc import Collection, Iterator, Sequence

from symctl.errors import SymctlError
from symctl.notation import forms as f
from symctl.notation import trees
from symctl.notation.forms import Form
from symctl.notation.vocabulary import VARIABLES
from symctl.tasks.equations.linear import Equation, Kind

_CUSTOMARY_INPUTS = "u U r R e E x X f F v V".split()


def mentioned(form: Form) -> list[str]:
    """The names of symbols and signals, in the order of their first use."""
    found = (node.name for node in trees.walk(form) if isinstance(node, f.Name | f.Signal))
    return [name for name in dict.fromkeys(found) if name not in (*VARIABLES, f.STEP, f.IMPULSE)]


def lone(form: Form) -> str | None:
    """The name, if the form is no more than a name, a signal or a derivative of one."""
    form = f.ungrouped(form)
    if isinstance(form, f.Derivative):
        return lone(form.body)
    return form.name if isinstance(form, f.Name | f.Signal) and form.name in mentioned(form) else None


def with_defined(forms: Sequence[f.Relation], kind: Kind, signals: Collection[str]) -> set[str]:
    """The signals, and each name that an equation gives in terms of them: E = R − Y, or sX = U."""
    found = set(signals)
    for _ in forms:
        for left, right in (form.members for form in forms):
            name = lone(f.factors_of(left)[-1] if kind == "block" else left)
            if name and found & set(mentioned(right)) and not found & set(mentioned(left)):
                found.add(name)
    return found


def loose_factors(form: Form, signals: Collection[str]) -> Iterator[str]:
    """The names that multiply a term without a signal. Such a term may hold a signal not yet known."""
    match form:
        case f.Relation(parts) | f.Sum(parts):
            for part in parts:
                yield from loose_factors(part, signals)
        case f.Neg(inner) | f.Group(inner) | f.Quotient(inner):
            yield from loose_factors(inner, signals)
        case f.Product(factors):
            holding = [x for x in factors if set(mentioned(x)) & set(signals)]
            for factor in holding or factors:
                yield from loose_factors(factor, signals)
        case f.Name() | f.Signal():
            yield from set(filter(None, [lone(form)])) - set(signals)


def customary_input(names: Collection[str]) -> str | None:
    """The only one of the names, or else the one that inputs usually have."""
    if len(names) == 1:
        return next(iter(names))
    return next((name for name in _CUSTOMARY_INPUTS if name in names), None)


def default_output(forms: Sequence[f.Relation], signals: Collection[str], inputs: Collection[str]) -> str:
    """y; otherwise the first signal of the first equation."""
    present = [name for form in forms for name in mentioned(form) if name in signals and name not in inputs]
    if not present:
        raise SymctlError("the equations have no output; name it with the option output")
    return next((name for name in "yY" if name in present), present[0])


def unknowns(
    equations: Sequence[Equation], outputs: Sequence[str], inputs: Collection[str]
) -> tuple[str, ...]:
    """One signal for each equation: the outputs, then those that the equations most plainly determine."""
    uses = [use for equation in equations for use in equation.terms if use.signal not in inputs]
    present = list(dict.fromkeys(use.signal for use in uses))
    for n, output in enumerate(outputs):
        if output not in present or n >= len(equations):
            raise SymctlError(f"the equations do not determine the output {output}")
    lefts = [equation.form.members[0] for equation in equations]
    chosen = list(outputs)
    for tier in (
        {lone(left) for left in lefts},
        {name for left in lefts for name in mentioned(left)},
        {use.signal for use in uses if use.order > 0},
        {name for name in present if sum(bool(equation.of(name)) for equation in equations) > 1},
        set(present),
    ):
        more = [name for name in present if name in tier and name not in chosen]
        chosen += more if len(chosen) + len(more) <= len(equations) else []
    if len(chosen) < len(equations):
        raise SymctlError(
            f"{len(equations)} equations need as many unknown signals, but besides the input these have "
            f"{', '.join(present)}; give a signal its argument, as in x(t), and name the input"
        )
    return tuple(chosen)
