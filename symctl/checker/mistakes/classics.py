"""The mistakes that are typical of digital control."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from symctl.checker import equivalents
from symctl.checker.knowledge import reach
from symctl.checker.mistakes.slips import Mend, Slip, edits, everywhere
from symctl.errors import SymctlError
from symctl.notation import forms as f
from symctl.notation import trees
from symctl.notation.forms import Form
from symctl.notation.numerals import PERIODS
from symctl.notation.vocabulary import INDICES

_Z = f.Name("z")
_METHODS = ("zoh", "tustin", "forward", "backward", "foh", "matched", "modified-matched", "impulse")


def _transforms(slip: Slip, kind: str, inverse: bool = False) -> bool:
    """Whether the line before takes this transform."""
    nodes = trees.walk(slip.before)
    return any(isinstance(x, f.Transform) and (x.kind, x.inverse) == (kind, inverse) for x in nodes)


def initial_conditions(slip: Slip) -> Iterator[Mend]:
    """A shift or a derivative is transformed as if the initial values were zero, or one lacks its z."""
    if slip.trial and slip.trial.scope.samples and (_transforms(slip, "Z") or _transforms(slip, "L")):
        scope = slip.trial.scope.copy()
        scope.samples, scope.recurrences, scope.signals, scope.rest = {}, {}, {}, 6
        if slip.holds(replace(slip.trial, scope=scope)):
            yield Mend(remark="the initial values are left out, or enter wrongly", proved=True)

    def weighted(node: Form, parent: Form | None) -> Iterator[Form]:
        if isinstance(node, f.Signal) and node.name[0].islower() and not trees.names(node):
            alone = not isinstance(parent, f.Product)
            yield from (f.Name(x) * node for x in slip.variables & {"s", "z"} if alone)

    yield from edits(slip.line, weighted)


def other_method(slip: Slip) -> Iterator[Mend]:
    """The result is that of another method of discretization."""
    assert slip.trial
    scope = slip.trial.scope
    for method in _METHODS if slip.source and equivalents.calls(slip.source) else ():
        with suppress(SymctlError):
            before = equivalents.worked_out(
                slip.source or f.ZERO, scope, trees.names(scope.period)[0], method
            )
            yield Mend(before=before, remark=f"this is the result of the method {method}")
    rules = {
        "forward": (_Z - 1) / scope.period,
        "backward": (_Z - 1) / (scope.period * _Z),
        "tustin": 2 * (_Z - 1) / (scope.period * (_Z + 1)),
    }
    for method, rule in rules.items():
        for mend in edits(slip.before, lambda x, _, rule=rule: _substituted(x, rule)):  # type: ignore[misc]
            yield Mend(before=mend.line, remark=f"this is the result of the method {method}")


def _substituted(node: Form, rule: Form) -> list[Form]:
    into_z = isinstance(node, f.Bar) and node.variable == "s" and "z" in trees.names(node.point)
    return [replace(node, point=rule)] if into_z else []  # type: ignore[call-arg]


def hold_factor(slip: Slip) -> Iterator[Mend]:
    """The factor 1 − z⁻¹ of the zero-order hold is forgotten."""
    if "z" in slip.variables and (_transforms(slip, "Z") or (slip.source and equivalents.calls(slip.source))):
        mended = f.Product(
            (f.Group(1 - _Z**-1), f.Group(slip.line) if isinstance(slip.line, f.Sum) else slip.line)
        )
        yield Mend(mended, slip.line, mended, remark="the hold's factor 1 − z⁻¹ is missing")


def tustin_constant(slip: Slip) -> Iterator[Mend]:
    """T/2 stands for 2/T, or the other way round."""

    def inverted(node: Form, _: Form | None) -> Iterator[Form]:
        if isinstance(node, f.Quotient) and f.lift(2) in (sides := (node.numerator, node.denominator)):
            yield from [sides[1] / sides[0]] * any(getattr(side, "name", "") in PERIODS for side in sides)

    yield from edits(slip.line, inverted)
    if (mended := everywhere(slip.line, inverted)) != slip.line:
        yield Mend(mended, slip.line, mended)


def z_not_restored(slip: Slip) -> Iterator[Mend]:
    """The expansion of F(z)/z is not multiplied by z again."""
    terms = [term.operand if isinstance(term, f.Neg) else term for term in f.terms_of(slip.line)]
    if "z" in slip.variables and len(terms) > 1 and any(isinstance(term, f.Quotient) for term in terms):
        mended = f.Product((_Z, f.Group(slip.line)))
        yield Mend(mended, slip.line, mended, remark="this expands F(z)/z, and the z is not restored")


def delay(slip: Slip) -> Iterator[Mend]:
    """A sequence, or the power of z that delays it, is off by one sample."""

    def shifted(node: Form, _: Form | None) -> Iterator[Form]:
        match node:
            case f.Power(f.Name("z"), f.Neg(f.Number(count))) if count.isdigit() and _transforms(slip, "Z"):
                yield from (f.power(_Z, step - int(count)) for step in (1, -1))
            case f.Sum((f.Name(name) as index, f.Neg(f.Number(count)))) if (
                name in INDICES and count.isdigit()
            ):
                yield from (index - n if n else index for n in (int(count) + 1, int(count) - 1))

    yield from edits(slip.line, shifted)
    remark = "it is off by one sample"
    for step in (1, -1):
        if _transforms(slip, "Z"):
            yield Mend(before=f.power(_Z, step) * f.Group(slip.before), remark=remark)
        for index in slip.variables & set(INDICES):
            yield Mend(before=f.Bar(slip.before, index, f.Name(index) + step), remark=remark)
            yield Mend(_moved(slip.line, f.Name(index), step), remark=remark)


def _moved(form: Form, index: f.Name, step: int) -> Form:
    """The form at index + step, with k − 1 + 1 written as k."""

    def change(node: Form) -> Form | None:
        match node:
            case f.Sum((first, f.Neg(f.Number(count)))) if first == index and count.isdigit():
                shift = step - int(count)
            case f.Sum((first, f.Number(count))) if first == index and count.isdigit():
                shift = step + int(count)
            case f.Group(inner) if change(inner) == index:
                return index
            case _:
                return index + step if node == index else None
        return index + shift if shift else index

    return trees.rewrite(form, change)


def repeated_pole(slip: Slip) -> Iterator[Mend]:
    """An expansion lacks the term for one power of a repeated pole."""
    assert slip.trial
    forms = (slip.before, *reach(slip.trial.scope, slip.before).bodies)
    below = (x.denominator for form in forms for x in trees.walk(form) if isinstance(x, f.Quotient))
    powers = [x for form in below for x in f.factors_of(f.ungrouped(form)) if isinstance(x, f.Power)]
    for variable in slip.variables & {"s", "z"} if isinstance(slip.line, f.Sum) else ():
        for power in (x for x in powers if x.exponent in (f.lift(2), f.lift(3))):
            for pole in (f.power(power.base, n) for n in (1, 2, 3)):
                weight = f.Bar(f.Group(slip.before - f.Group(slip.line)) * pole, variable, f.lift(19) / 7)
                present = (
                    f.ungrouped(x.denominator) for x in trees.walk(slip.line) if isinstance(x, f.Quotient)
                )
                if f.ungrouped(pole) not in present and slip.holds(
                    replace(slip.trial, right=slip.line + weight / pole)
                ):
                    yield Mend(remark="a repeated pole needs a term for each power", proved=True)


def degrees(slip: Slip) -> Iterator[Mend]:
    """An angle in radians is taken for one in degrees, or the other way round."""

    def scaled(node: Form, _: Form | None) -> Iterator[Form]:
        if isinstance(node, f.Call) and node.function in ("sin", "cos", "tan"):
            marked = f.DEGREE in trees.walk(node)
            angle = f.Group(node.arguments[0])
            yield f.call(node.function, angle / f.DEGREE if marked else f.Product((angle, f.DEGREE)))

    remark = "degrees and radians are mixed up"
    if (before := everywhere(slip.before, scaled)) != slip.before:
        yield Mend(before=before, remark=remark)
    if f.DEGREE in trees.walk(slip.line):
        yield Mend(before=f.Product((f.Group(slip.before), f.DEGREE)), remark=remark)


def feedback_sign(slip: Slip) -> Iterator[Mend]:
    """G/(1 − G) stands for G/(1 + G), or the other way round."""

    def flipped(node: Form, _: Form | None) -> Iterator[Form]:
        if isinstance(node, f.Quotient) and isinstance(below := f.ungrouped(node.denominator), f.Sum):
            one, loop, *others = below.terms
            forward = f.factors_of(f.ungrouped(node.numerator))
            blocks = all(x in trees.walk(loop) and not isinstance(x, f.Number) for x in forward)
            if one == f.ONE and not others and blocks and forward != (_Z**-1,):
                yield node.numerator / f.add(one, -loop)

    return edits(slip.line, flipped)


def exponent_sign(slip: Slip) -> Iterator[Mend]:
    """e^{aT} stands for e^{−aT}, or the other way round."""

    def flipped(node: Form, _: Form | None) -> Iterator[Form]:
        if isinstance(node, f.Power) and node.base == f.E:
            yield f.Power(f.E, -node.exponent)

    yield from edits(slip.line, flipped)
    if (mended := everywhere(slip.line, flipped)) != slip.line:
        yield Mend(mended, slip.line, mended)


def period_missing(slip: Slip) -> Iterator[Mend]:
    """A pole is mapped to e^{−a} rather than e^{−aT}."""
    assert slip.trial
    period = slip.trial.scope.period

    def sampled(node: Form, _: Form | None) -> Iterator[Form]:
        if isinstance(node, f.Power) and node.base == f.E and period not in trees.walk(node):
            yield f.Power(f.E, f.multiply(node.exponent, period))

    if "z" in slip.variables and (mended := everywhere(slip.line, sampled)) != slip.line:
        yield Mend(mended, slip.line, mended)
