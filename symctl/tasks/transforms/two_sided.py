"""The inverse z-transform in a given region of convergence."""

from __future__ import annotations

from sympy import Abs, Add, Expr, S

from symctl.algebra import rational, roots
from symctl.algebra.fractions import Expansion
from symctl.algebra.roots import Factor
from symctl.algebra.symbols import z
from symctl.engine.figures import Figure
from symctl.engine.options import Given
from symctl.engine.work import Work
from symctl.errors import SymctlError
from symctl.notation import forms as f
from symctl.notation.forms import Form
from symctl.notation.values import step
from symctl.tasks import plots
from symctl.tasks.inputs import Function
from symctl.tasks.transforms.convergence import largest, size_of
from symctl.tasks.transforms.expansion import expand
from symctl.tasks.transforms.inversion import restored
from symctl.tasks.transforms.modes import z_terms
from symctl.tasks.transforms.term_writing import write_terms
from symctl.tasks.transforms.terms import Term, value_of

_SIZE = f.call("abs", f.Name("z"))
_WORDS = {"causal": (S.Infinity,) * 2, "anticausal": (S.Zero,) * 2, "stable": (S.One,) * 2}
_WORDS |= {"outside": _WORDS["causal"], "inside": _WORDS["anticausal"], "anti-causal": _WORDS["anticausal"]}


def invert_in_region(work: Work, function: Function, sequence: f.Signal, roc: Given) -> Expr:
    low, high = _read_region(work, roc)
    write, value = work.write, function.value
    poles = [pole for pole in roots.poles(value, z, work.signs) if pole.root != 0]
    inner = [pole for pole in poles if _is_inner(work, pole, low, high)]
    outer = [pole for pole in poles if pole not in inner]
    low = largest(work, [size_of(work, x) for x in inner] or [S.Zero])
    high = -largest(work, [-size_of(work, x) for x in outer]) if outer else S.Infinity
    region = _written(work, low, high)
    work.problem("iztrans.in_region", function.stated(work), sequence=sequence, region=region)
    over_z = function.signal / f.Name("z")
    expansion = expand(work, over_z, value / z, z, opening=work.phrase("iztrans.over_z", quotient=over_z))
    whole = [write.powers(expansion.quotient, z, len(expansion.quotient))] if expansion.quotient else []
    split = work.chain(function.signal, f.add(*whole, *(restored(work, x) for x in expansion.terms if x)))
    work.step("iztrans.restore", split, finite=False)

    def terms_of(chosen: list[Factor]) -> list[Term]:
        return z_terms(work, Expansion((), tuple(x for x in expansion.terms if x.factor in chosen)))

    impulses = [term for term in z_terms(work, expansion) if term.impulse]
    ahead, behind = terms_of(inner), [term.times(S.NegativeOne) for term in terms_of(outer)]
    parts = [write_terms(write, impulses, work.k)] if impulses else []
    for terms, since in ((ahead, write.k), (behind, -write.k - 1)):
        parts += [write_terms(write, terms, work.k) * f.Signal(write.style.step, since, "[")] if terms else []
    answer = f.add(*parts)
    work.confirm(f.relate(_two_sided(answer, write.k), "=", function.signal))
    pairs = [
        work.given(x.members[0], "=", x.members[1], conditions=[x.members[2]])
        for x in _pairs(work, inner, outer)
    ]
    places = {
        name: [write.root(pole) for pole in part] for name, part in (("inner", inner), ("outer", outer))
    }
    work.step("iztrans.sides", work.row(pairs), **places)
    work.step("iztrans.all_k", work.define(sequence, answer, boxed=True, causal=False))
    numbers = [*roots.listed(tuple(poles)), low, high]
    plots.show(work, work.phrase("plots.pole_zero", x=z), lambda: _map(value, low, high), needs=numbers)
    return Add(
        value_of(impulses, work.k),
        value_of(ahead, work.k) * step(work.k),
        value_of(behind, work.k) * step(-work.k - 1),
    )


def _map(value: Expr, low: Expr, high: Expr) -> Figure:
    model = plots.model(value)
    return plots.pole_zero_map(
        model.poles, model.zeros, "z", convergence=(float(low), float(high)), grid=False
    )


def _two_sided(signal: Form, k: Form) -> Form:
    return f.Summation(f.Group(signal) * f.Name("z") ** -k, getattr(k, "name", "k"), -f.INFINITY, f.INFINITY)


def _pairs(work: Work, inner: list[Factor], outer: list[Factor]) -> list[f.Relation]:
    """The entry z/(z − a) on each side, with its region as a third member."""
    k, a, found = work.write.k, f.Name("a"), []
    entry = f.Name("z") / (f.Name("z") - a)
    for poles, signal, sign in (
        (inner, a**k * f.Signal(f.STEP, k, "["), ">"),
        (outer, -(a**k * f.Signal(f.STEP, -k - 1, "[")), "<"),
    ):
        if poles:
            work.confirm(f.relate(_two_sided(signal, k), "=", entry))
            found.append(
                f.Relation(
                    (_two_sided(signal, k), entry, f.relate(_SIZE, sign, f.call("abs", a))), ("=", "=")
                )
            )
    return found


def _written(work: Work, low: Expr, high: Expr) -> f.Relation:
    bounds = [work.write.compact(x) for x in (low, high)]
    if high.is_infinite or low == 0:
        return f.relate(_SIZE, ">", bounds[0]) if high.is_infinite else f.relate(_SIZE, "<", bounds[1])
    return f.Relation((bounds[0], _SIZE, bounds[1]), ("<", "<"))


def _read_region(work: Work, given: Given) -> tuple[Expr, Expr]:
    text = str(given).strip()
    if text.lower() in _WORDS:
        return _WORDS[text.lower()]
    relation = work.read(text)
    members = [_SIZE if x == f.Name("z") else x for x in getattr(relation, "members", ())]
    if members.count(_SIZE) != 1 or not any(
        set(getattr(relation, "signs", "")) <= set(x) for x in ("<≤", ">≥")
    ):
        raise SymctlError(
            'roc takes a region such as "|z| > 1" or "0.5 < |z| < 2", or causal, anticausal or stable'
        )
    members = members[:: 1 if getattr(relation, "signs", "")[0] in "<≤" else -1]
    at = members.index(_SIZE)
    low, high = (
        work.evaluate(part[0], text) if part else end
        for part, end in ((members[:at][-1:], S.Zero), (members[at + 1 :], S.Infinity))
    )
    if work.signs.sign(high - low) in (0, -1):
        raise SymctlError(f"the region {text} is empty")
    return low, high


def _is_inner(work: Work, pole: Factor, low: Expr, high: Expr) -> bool:
    size = size_of(work, pole)
    plain = [x.replace(Abs, lambda y: y) for x in (size, low, high)]
    below, above = (
        1 if x.is_infinite else work.signs.usual.sign(rational.tidy(x - plain[0])) for x in plain[1:]
    )
    if below == 1 or (below == 0 and low != high):
        return True
    if above == -1 or (above == 0 and low != high):
        return False
    if below is None or above is None:
        raise SymctlError(
            f"it is not known on which side of the region the pole {pole.root} lies; say so with assume"
        )
    raise SymctlError(f"a region of convergence holds no pole, but this one holds the pole at {pole.root}")
