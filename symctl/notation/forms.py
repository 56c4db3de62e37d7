"""The tree of written forms.

A form keeps what a SymPy value forgets: order, brackets, typed digits and the place in the source.
The operators build larger forms and never simplify.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

from symctl.errors import Span

if TYPE_CHECKING:
    from sympy import Expr

Indexing = Literal["(", "[", "_"]


class _Remembering:
    """What has been worked out of a form is kept in slots, and so apart from its fields."""

    __slots__ = ("_below", "_text", "_width")
    _below: list[Form]
    _text: str
    _width: float

    def __getstate__(self) -> dict[str, object]:
        return vars(self)


@dataclass(frozen=True)
class Form(_Remembering):
    span: Span | None = field(default=None, compare=False, repr=False, kw_only=True)

    def __add__(self, other: Form | int) -> Form:
        return add(self, other)

    def __radd__(self, other: int) -> Form:
        return add(other, self)

    def __sub__(self, other: Form | int) -> Form:
        return add(self, Neg(lift(other)))

    def __rsub__(self, other: int) -> Form:
        return add(other, Neg(self))

    def __mul__(self, other: Form | int) -> Form:
        return multiply(self, other)

    def __rmul__(self, other: int) -> Form:
        return multiply(other, self)

    def __truediv__(self, other: Form | int) -> Form:
        return Quotient(self, lift(other))

    def __rtruediv__(self, other: int) -> Form:
        return Quotient(lift(other), self)

    def __pow__(self, other: Form | int) -> Form:
        return Power(self, lift(other))

    def __neg__(self) -> Form:
        return self.operand if isinstance(self, Neg) else Neg(self)


@dataclass(frozen=True)
class Number(Form):
    """Unsigned digits. If they were rounded for print, `exact` is the value that they stand for."""

    digits: str
    exact: Expr | None = None


@dataclass(frozen=True)
class Name(Form):
    """A symbol, such as `a`, `omega_n` or `Kp`."""

    name: str


@dataclass(frozen=True)
class Constant(Form):
    """One of `e`, `j`, `pi`, `oo`, and `degree` for π/180."""

    name: str


@dataclass(frozen=True)
class Signal(Form):
    """A named function at an argument: y[k], f_k, G(s). `1` is the unit step and `delta` the impulse."""

    name: str
    argument: Form
    indexing: Indexing = "("

    def at(self, argument: Form | int) -> Signal:
        return Signal(self.name, lift(argument), self.indexing)


@dataclass(frozen=True)
class Neg(Form):
    operand: Form


@dataclass(frozen=True)
class PlusMinus(Form):
    """±x, or ∓x if flipped."""

    operand: Form
    flipped: bool = False


@dataclass(frozen=True)
class Sum(Form):
    terms: tuple[Form, ...]


@dataclass(frozen=True)
class Product(Form):
    factors: tuple[Form, ...]


@dataclass(frozen=True)
class Quotient(Form):
    numerator: Form
    denominator: Form


@dataclass(frozen=True)
class Power(Form):
    base: Form
    exponent: Form


@dataclass(frozen=True)
class Group(Form):
    """Brackets that stay even where precedence does not need them."""

    inner: Form
    bracket: Literal["(", "["] = "("


@dataclass(frozen=True)
class Call(Form):
    """A function from `vocabulary.FUNCTIONS`."""

    function: str
    arguments: tuple[Form, ...]


@dataclass(frozen=True)
class Transform(Form):
    kind: Literal["Z", "L", "F"]
    body: Form
    inverse: bool = False


@dataclass(frozen=True)
class Convolution(Form):
    left: Form
    right: Form


@dataclass(frozen=True)
class Derivative(Form):
    body: Form
    variable: str
    order: int = 1
    style: Literal["d", "prime", "dot"] = "d"


@dataclass(frozen=True)
class Bar(Form):
    """The body evaluated at `variable = point`, less its value at `lower` if there is one."""

    body: Form
    variable: str
    point: Form
    lower: Form | None = None


@dataclass(frozen=True)
class Limit(Form):
    body: Form
    variable: str
    point: Form


@dataclass(frozen=True)
class Summation(Form):
    body: Form
    variable: str
    lower: Form
    upper: Form


@dataclass(frozen=True)
class Integral(Form):
    body: Form
    variable: str
    lower: Form | None = None
    upper: Form | None = None


@dataclass(frozen=True)
class Matrix(Form):
    rows: tuple[tuple[Form, ...], ...]


@dataclass(frozen=True)
class Listing(Form):
    """Items parted by commas."""

    items: tuple[Form, ...]


@dataclass(frozen=True)
class Dots(Form):
    """The rest of a series or a listing."""


@dataclass(frozen=True)
class Relation(Form):
    """Members joined by signs from `vocabulary.RELATIONS`; there is one sign fewer than members."""

    members: tuple[Form, ...]
    signs: tuple[str, ...]


ZERO, ONE = Number("0"), Number("1")
E, J, PI, INFINITY, DEGREE = (Constant(name) for name in ("e", "j", "pi", "oo", "degree"))
STEP, IMPULSE = "1", "delta"


def lift(value: Form | int) -> Form:
    if isinstance(value, Form):
        return value
    if not isinstance(value, int):
        raise TypeError(f"write {value!r} as a form first")
    return Neg(Number(str(-value))) if value < 0 else Number(str(value))


def add(*terms: Form | int) -> Form:
    """A flat sum; of no terms, zero."""
    flat = [part for term in map(lift, terms) for part in terms_of(term)]
    return Sum(tuple(flat)) if len(flat) > 1 else flat[0] if flat else ZERO


def multiply(*factors: Form | int) -> Form:
    """A flat product without factors of 1, and with the first factor's sign in front."""
    flat = [part for factor in map(lift, factors) for part in factors_of(factor) if part != ONE]
    if len(flat) > 1 and isinstance(flat[0], Neg):
        return Neg(multiply(flat[0].operand, *flat[1:]))
    return Product(tuple(flat)) if len(flat) > 1 else flat[0] if flat else ONE


def divide(numerator: Form | int, denominator: Form | int) -> Form:
    """A fraction with the numerator's sign in front, or the numerator alone over 1."""
    top, bottom = lift(numerator), lift(denominator)
    if bottom == ONE:
        return top
    return Neg(Quotient(top.operand, bottom)) if isinstance(top, Neg) else Quotient(top, bottom)


def power(base: Form, exponent: int) -> Form:
    """A whole power, without an exponent of 0 or 1."""
    return ONE if exponent == 0 else base if exponent == 1 or base == ONE else Power(base, lift(exponent))


def degrees(angle: Form) -> Form:
    return Neg(degrees(angle.operand)) if isinstance(angle, Neg) else Product((angle, DEGREE))


def call(function: str, *arguments: Form | int) -> Call:
    return Call(function, tuple(map(lift, arguments)))


def relate(left: Form | int, sign: str, right: Form | int) -> Relation:
    return Relation((lift(left), lift(right)), (sign,))


def terms_of(form: Form) -> tuple[Form, ...]:
    return form.terms if isinstance(form, Sum) else (form,)


def factors_of(form: Form) -> tuple[Form, ...]:
    return form.factors if isinstance(form, Product) else (form,)


def ungrouped(form: Form) -> Form:
    while isinstance(form, Group):
        form = form.inner
    return form
