"""Writing real numbers: exactly where that reads well, and otherwise rounded and marked as such."""

from dataclasses import dataclass
from decimal import Context, Decimal

from sympy import Expr, Rational

from symctl.algebra.numbers import mp, to_mp
from symctl.notation import forms as f
from symctl.notation.forms import Form

PERIODS = ("T", "T_s", "Ts", "h")

_LONGEST_FRACTION = 11  # digits above and below the line together
_SPARE_DIGITS = 2  # an exact decimal may be this much longer than a rounded one
_PLAIN = range(-4, 6)  # powers of ten that are written out


@dataclass(frozen=True)
class Style:
    """How the user writes.

    With `decimals`, 1/4 is 0.25 and √2 is rounded; with `rounding`, every constant is a decimal, e^(−0.1)
    too. `typed` numbers are never rounded. `order` lists the symbols as they were typed. `index` is
    printed for the symbol `k`, and `step` names the unit step.
    """

    digits: int = 4
    decimals: bool = False
    rounding: bool = False
    typed: frozenset[Expr] = frozenset()
    order: tuple[str, ...] = ()
    k: str = "k"
    index: str = "k"
    indexing: f.Indexing = "_"
    step: str = f.STEP
    inverse_powers: bool = False


def numeral(value: Expr, style: Style) -> Form:
    """A positive real constant."""
    if value.is_Rational and (written := _exact(value, style)):
        return written
    return f.Number(_rounded(value, style.digits), value)


def _exact(value: Rational, style: Style) -> Form | None:
    typed = value in style.typed
    if max(value.p, value.q) > 10**60 and not typed:
        return None
    if value.is_Integer and (typed or value.p < 10 ** (_LONGEST_FRACTION + 4)):
        return f.Number(str(value.p))
    if not (style.decimals or style.rounding):
        short = len(f"{value.p}{value.q}") <= _LONGEST_FRACTION
        return f.Number(str(value.p)) / f.Number(str(value.q)) if short or typed else None
    context = Context(prec=2000 if typed else style.digits + (0 if style.rounding else _SPARE_DIGITS))
    decimal = context.divide(value.p, value.q)
    return (
        f.Number(_spelt(decimal.normalize(context)))
        if Rational(*decimal.as_integer_ratio()) == value
        else None
    )


def _rounded(value: Expr, digits: int) -> str:
    number = to_mp(value)
    if abs(mp.mag(number)) > 10**5:
        return mp.nstr(number, digits, strip_zeros=False).replace("e+", "e")
    # A pole at 0.99996 is not at 1, and the difference is what matters.
    distance = abs(number - 1)
    if 1e-12 < distance < 10 ** (1 - digits):
        digits = max(digits, int(-mp.log10(distance)) + 2 + (number > 1))
    full = Decimal(mp.nstr(number, digits + 25))
    digits = max(digits, full.adjusted() + 1) if full.adjusted() in _PLAIN else digits
    context = Context(prec=digits)
    near = context.plus(full)
    return _spelt(near.quantize(Decimal(1).scaleb(near.adjusted() - digits + 1), context=context))


def _spelt(decimal: Decimal) -> str:
    return f"{decimal:f}" if decimal.adjusted() in _PLAIN else f"{decimal:e}".replace("e+", "e")
