"""The tree of written forms.

A form keeps what a SymPy value forgets: order, brackets, typed digits and the place in the source.
The operators build larger forms and never simplify.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal, TypeVar, dataclass_transform

from symctl.errors import Span

if TYPE_CHECKING:
    from sympy import Expr

Indexing = Literal["(", "[", "_"]


_Node = TypeVar("_Node")


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def _form(cls: type[_Node]) -> type[_Node]:
    """Frozen for the type checker alone, since a class that is frozen at run time is slow to build."""
    return dataclass(unsafe_hash=True)(cls)


class _Remembering:
    """What has been worked out of a form, which is none of its fields."""

    _below: tuple[Form, ...] | None = None
    _kinds: frozenset[type] | None = None
    _digits: tuple[str, ...] | None = None
    _text: str | None = None
    _width: float | None = None

    def __getstate__(self) -> dict[str, object]:
        return {key: part for key, part in vars(self).items() if not key.startswith("_")}


@_form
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


@_form
class Number(Form):
    """Unsigned digits. If they were rounded for print, `exact` is the value that they stand for."""

    digits: str
    exact: Expr | None = None


@_form
class Name(Form):
    """A symbol, such as `a`, `omega_n` or `Kp`."""

    name: str


@_form
class Constant(Form):
    """One of `e`, `j`, `pi`, `oo`, and `degree` for π/180."""

    name: str


@_form
class Signal(Form):
    """A named function at an argument: y[k], f_k, G(s). `1` is the unit step and `delta` the impulse."""

    name: str
    argument: Form
    indexing: Indexing = "("

    def at(self, argument: Form | int) -> Signal:
        return Signal(self.name, lift(argument), self.indexing)


@_form
class Neg(Form):
    operand: Form


@_form
class PlusMinus(Form):
    """±x, or ∓x if flipped."""

    operand: Form
    flipped: bool = False


@_form
class Sum(Form):
    terms: tuple[Form, ...]


@_form
class Product(Form):
    factors: tuple[Form, ...]


@_form
class Quotient(Form):
    numerator: Form
    denominator: Form


@_form
class Power(Form):
    base: Form
    exponent: Form


@_form
class Group(Form):
    """Brackets that stay even where precedence does not need them."""

    inner: Form
    bracket: Literal["(", "["] = "("


@_form
class Call(Form):
    """A function from `vocabulary.FUNCTIONS`."""

    function: str
    arguments: tuple[Form, ...]


@_form
class Transform(Form):
    kind: Literal["Z", "L", "F"]
    body: Form
    inverse: bool = False


@_form
class Convolution(Form):
    left: Form
    right: Form


@_form
class Derivative(Form):
    body: Form
    variable: str
    order: int = 1
    style: Literal["d", "prime", "dot"] = "d"


@_form
class Bar(Form):
    """The body evaluated at `variable = point`, less its value at `lower` if there is one."""

    body: Form
    variable: str
    point: Form
    lower: Form | None = None


@_form
class Limit(Form):
    body: Form
    variable: str
    point: Form


@_form
class Summation(Form):
    body: Form
    variable: str
    lower: Form
    upper: Form


@_form
class Integral(Form):
    body: Form
    variable: str
    lower: Form | None = None
    upper: Form | None = None


@_form
class Matrix(Form):
    rows: tuple[tuple[Form, ...], ...]


@_form
class Listing(Form):
    """Items parted by commas."""

    items: tuple[Form, ...]


@_form
class Dots(Form):
    """The rest of a series or a listing."""


@_form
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
    flat: list[Form] = []
    for term in terms:
        flat += term.terms if type(term) is Sum else (lift(term),)
    return Sum(tuple(flat)) if len(flat) > 1 else flat[0] if flat else ZERO


def multiply(*factors: Form | int) -> Form:
    """A flat product without factors of 1, and with the first factor's sign in front."""
    flat: list[Form] = []
    for factor in factors:
        for part in factor.factors if type(factor) is Product else (lift(factor),):
            if type(part) is not Number or part.digits != "1" or part.exact is not None:
                flat.append(part)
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
