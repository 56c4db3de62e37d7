"""The meanings that an author may have had in mind. A claim stands if it holds under any of them."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice, product

from symctl.checker.knowledge import Knowledge, Reach, reach
from symctl.judge import Scope
from symctl.notation import forms as f
from symctl.notation import trees
from symctl.notation.forms import Form
from symctl.notation.numerals import PERIODS
from symctl.notation.vocabulary import INDICES, VARIABLES, transform_name

AT_REST = "from rest"
_REST = 6
_MOST = 24
_STEP_NAMES = ("u", "u_s", "u_0", "H", "sigma", "epsilon", "theta", "mu", "U", "I", "l")
_UNITS: dict[str, Callable[[Form], Form]] = {
    "%": lambda x: x / 100,
    "d": lambda x: f.Product((x, f.DEGREE)),
    "dB": lambda x: f.Power(f.lift(10), x / 20),
    "Hz": lambda x: f.Product((f.lift(2), f.PI, x)),
    "kHz": lambda x: f.Product((f.lift(1000), x)),
    "ms": lambda x: x / 1000,
}


@dataclass(frozen=True)
class Trial:
    """Two sides and a scope in which to compare them. The `note` says what was taken for granted."""

    left: Form
    right: Form
    scope: Scope
    note: str = ""
    believed: bool = False

    @property
    def nodes(self) -> list[Form]:
        return [*trees.walk(self.left), *trees.walk(self.right)]


def in_plain_units(form: Form, unit: str) -> Form | None:
    convert = _UNITS.get("d" if unit.startswith("deg") else unit)
    return convert(f.Group(form)) if convert else None


def trials(knowledge: Knowledge, lefts: Sequence[Form], rights: Sequence[Form]) -> Iterator[Trial]:
    """The likeliest comes first."""

    def every() -> Iterator[Trial]:
        both = f.Listing((lefts[0], rights[0]))
        exact, believed = reach(knowledge.exact, both), reach(knowledge.believed, both)
        scopes = [knowledge.exact]
        scopes += [knowledge.believed] * (exact.bodies != believed.bodies)
        if not exact.defined & knowledge.slips.keys() and _count_integrals(believed) < _count_integrals(
            exact
        ):
            scopes.reverse()  # an integral that was worked out is not worked out again
        if any(_looks_back(node) for form in (both, *exact.bodies) for node in trees.walk(form)):
            scopes += [_everlasting(knowledge.exact)] * bool(exact.defined)
        scopes += [_bare(knowledge.exact)] * bool(exact.defined)
        for scope, left, right in product(scopes, lefts, rights):
            for trial in _conventions(Trial(left, right, scope, believed=scope is knowledge.believed)):
                yield trial
                yield from _respelt(trial)

    return islice(every(), _MOST)


def _count_integrals(used: Reach) -> int:
    return sum(isinstance(x, f.Integral) for body in used.bodies for x in trees.walk(body))


def _looks_back(node: Form) -> bool:
    if isinstance(node, f.Signal):
        return f.Neg in trees.kinds(node.argument)
    return isinstance(node, f.Summation | f.Integral) and isinstance(node.lower, f.Neg)


def _everlasting(scope: Scope) -> Scope:
    """Who takes a signal at a negative time may not mean it to be causal."""
    other = scope.copy()
    other.signals = {key: x._replace(causal=False) for key, x in scope.signals.items()}
    return other


def _bare(scope: Scope) -> Scope:
    """A general formula may use the letters of an earlier example."""
    bare = Scope()
    bare.assumptions, bare.samples = scope.assumptions, scope.samples
    return bare


def _conventions(trial: Trial) -> Iterator[Trial]:
    """Which letter is the period, whether u is the step, and whether signals start from rest."""
    scope, nodes = trial.scope, trial.nodes
    used = reach(scope, f.Listing((trial.left, trial.right)))
    nodes += [node for body in used.bodies for node in trees.walk(body)]
    signals = [node for node in nodes if isinstance(node, f.Signal)]
    timed = {x.name for x in signals if set(trees.names(x)) & {"t", "tau", *INDICES}}
    steps = timed & set(_STEP_NAMES)
    inputs = any(transform_name(name) in {x.name for x in signals} - timed for name in steps)
    as_steps = [steps, set()][:: -1 if inputs or steps & used.defined else 1] if steps else [steps]
    names = {node.name for node in nodes if isinstance(node, f.Name)}
    periods = [x for x in PERIODS if x in names] or [x for x in PERIODS if x in scope.names] or ["T"]
    sampled = any(isinstance(x, f.Transform) for x in nodes) or len({x.name.lower() for x in signals}) < len(
        signals
    )
    operators = [x for x in nodes if isinstance(x, f.Transform | f.Summation | f.Integral | f.Convolution)]
    rests: list[int | None] = [None, _REST] if operators and used.signals else [None]
    if any(getattr(x, "lower", None) == -f.INFINITY for x in operators) and used.signals:
        rests = [0]  # a signal with an endless past has no two-sided transform
    integers = _integers(nodes) - set(VARIABLES) - set(PERIODS)
    rates = (x.body for x in nodes if isinstance(x, f.Derivative) and x.variable == "t")
    moving = {x.name for x in rates if isinstance(x, f.Name) and operators} - {*scope.names, *scope.functions}
    # Who writes x[0] in the result does not take it for zero.
    starts = any(
        isinstance(x, f.Signal) and x.name[0].islower() and not trees.names(x)
        for x in trees.walk(trial.right)
    )
    for step, period, rest in product(as_steps, periods if sampled else periods[:1], rests):
        if rest == _REST and (starts or any(name in {x.name for x in signals} for name, _ in scope.samples)):
            continue
        own = scope
        if step or period != "T" or rest is not None or integers or moving:
            own = scope.copy()
            own.functions |= dict.fromkeys(moving, "t")
            own.steps, own.period, own.rest, own.integers = step, f.Name(period), rest, integers
        yield replace(trial, scope=own, note=AT_REST if rest == _REST else "")


def _integers(nodes: Sequence[Form]) -> set[str]:
    """The names that count samples or terms."""
    counts: list[Form] = []
    for node in nodes:
        match node:
            case f.Signal(_, argument) if set(trees.names(argument)) & set(INDICES) or node.indexing != "(":
                counts += f.terms_of(argument)
            case f.Summation(_, _, lower, upper):
                counts += [lower, upper]
            case f.Power(f.Name("z" | "t" | "s") | f.Neg() | f.Group(), exponent):
                counts.append(exponent)
            case f.Call("factorial" | "binomial", arguments):
                counts += arguments
            case f.Product(factors) if f.PI in factors:
                counts += [x for x in factors if getattr(x, "name", "") in ("l", "m", "M", "N", "q")]
    return {name for count in counts for name in trees.names(count)}


def _respelt(trial: Trial) -> Iterator[Trial]:
    for note, change in _SPELLINGS.items():
        if any(change(node) for node in trial.nodes):
            left, right = (_everywhere(side, change) for side in (trial.left, trial.right))
            yield replace(trial, left=left, right=right, note=note)
    if (
        sum(any(isinstance(x, f.PlusMinus) for x in trees.walk(side)) for side in (trial.left, trial.right))
        == 1
    ):
        left, right = (trees.branch(side, 1) for side in (trial.left, trial.right))
        yield replace(trial, left=left, right=right, note="for the upper sign")


def _from_zero(node: Form) -> Form | None:
    endless = isinstance(node, f.Summation | f.Integral) and node.lower == -f.INFINITY
    return replace(node, lower=f.ZERO) if endless else None  # type: ignore[call-arg]


def _everywhere(form: Form, change: Callable[[Form], Form | None]) -> Form:
    form = trees.map_children(form, lambda child: _everywhere(child, change))
    return change(form) or form


def _common_logarithm(node: Form) -> Form | None:
    return f.Call("log10", node.arguments) if isinstance(node, f.Call) and node.function == "ln" else None


def _plain_sinc(node: Form) -> Form | None:
    found = isinstance(node, f.Call) and node.function == "sinc"
    return f.call("sinc", f.Group(trees.children(node)[0]) / f.PI) if found else None


def _transposed(node: Form) -> Form | None:
    if (
        isinstance(node, f.Power)
        and node.exponent == f.Name("T")
        and not isinstance(node.base, f.Number | f.Constant)
    ):
        return f.call("transpose", node.base)
    return None


def _in_degrees(node: Form) -> Form | None:
    """An angle that comes out of arctan, or a large whole one that goes into cos, without its mark."""
    match node:
        case f.Call("atan" | "acos" | "asin" | "atan2" | "arg"):
            return node / f.DEGREE
        case f.Call("sin" | "cos" | "tan" as name, (f.Number(digits) as angle,)) if float(digits) >= 15:
            return f.call(name, f.Product((angle, f.DEGREE)))
    return None


def _determinant(node: Form) -> Form | None:
    bars = isinstance(node, f.Call) and node.function == "abs"
    matrix = bars and any(isinstance(x, f.Matrix) or x == f.Name("I") for x in trees.walk(node))
    return f.call("det", *trees.children(node)) if matrix else None


def _starred(node: Form) -> Form | None:
    return f.Product((node.left, node.right)) if isinstance(node, f.Convolution) else None


_SPELLINGS: dict[str, Callable[[Form], Form | None]] = {
    "with ^T as the transpose": _transposed,
    "with the bars as a determinant": _determinant,
    "with log to base 10": _common_logarithm,
    "with sinc x as (sin x)/x": _plain_sinc,
    "with angles in degrees": _in_degrees,
    "for signals that start at 0": _from_zero,
    "with * as a product": _starred,
}
