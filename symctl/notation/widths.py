"""How wide a form will be once typeset, in ems, so that lines can be broken before TeX sees them.

The figures are those of Computer Modern. A test holds the estimates against TeX's own measure.
"""

from collections.abc import Callable, Sequence
from functools import lru_cache
from string import ascii_lowercase, ascii_uppercase
from typing import Any

from symctl.notation import forms as f
from symctl.notation.forms import Form
from symctl.notation.printer import accented, is_bracketed, looks_applied, starts_with_number
from symctl.notation.trees import children
from symctl.notation.vocabulary import GREEK, split_name

SIGN = 1.23  # a binary operator with its spaces
RELATION = 1.34
COMMA = 0.73
_SCRIPT = 0.8  # small type is cut wider than its size
_TALL = (f.Quotient, f.Matrix, f.Summation, f.Integral, f.Bar)
_LOWER = "53 43 43 52 47 60 51 58 35 47 55 32 88 60 48 50 48 48 47 36 57 52 74 57 53 51"
_UPPER = "75 81 79 86 80 78 79 91 52 65 92 68 108 91 79 78 79 77 67 72 79 81 108 91 80 75"
_LETTERS = {
    letter: int(hundredths) / 100
    for letter, hundredths in zip(
        ascii_lowercase + ascii_uppercase, f"{_LOWER} {_UPPER}".split(), strict=True
    )
}
_CONSTANTS = {"e": 0.47, "j": 0.47, "pi": 0.61, "oo": 1.0, "degree": 0.46}


def width(form: Form) -> float:
    found = form._width
    if found is None:
        found = form._width = _WIDTHS.get(type(form), _operator_width)(form)
    return found


def _number(form: f.Number) -> float:
    mantissa, _, exponent = form.digits.lower().partition("e")
    power = 2.3 + 0.4 * len(exponent) + 0.25 if exponent else 0
    return 0.5 * len(mantissa) - 0.22 * ("." in mantissa) + power


@lru_cache(maxsize=512)
def _name(name: str) -> float:
    letter, subscript = split_name(name)
    return _letters(accented(letter)[0]) + _SCRIPT * _letters(subscript)


def _signal(form: f.Signal) -> float:
    lowered = form.indexing == "_" and not split_name(form.name)[1]
    return _name(form.name) + (_script if lowered else _bracketed)(form.argument)


def _sum(form: f.Sum) -> float:
    return sum(map(term_width, form.terms)) - SIGN + 0.78 * isinstance(form.terms[0], (f.Neg, f.PlusMinus))


def _power(form: f.Power) -> float:
    enclosed = isinstance(form.base, (f.Quotient, f.Product, f.Power, f.Call))
    return (_bracketed if enclosed else _operand)(form.base) + _script(form.exponent)


_WIDTHS: dict[type, Callable[[Any], float]] = {
    f.Number: _number,
    f.Name: lambda x: _name(x.name),
    f.Constant: lambda x: _CONSTANTS[x.name],
    f.Signal: _signal,
    f.Neg: lambda x: 0.78 + _operand(x.operand),
    f.Sum: _sum,
    f.Product: lambda x: sum(factor_widths(x)),
    f.Quotient: lambda x: max(width(f.ungrouped(x.numerator)), width(f.ungrouped(x.denominator))) + 0.24,
    f.Power: _power,
    f.Matrix: lambda x: sum(column_widths(x)) + 0.4,
    f.Group: lambda x: _bracketed(x.inner),
}


def _operator_width(form: Form) -> float:
    match form:
        case f.Bar(body, variable, point):
            return _operand(body) + 0.8 + _script(f.relate(f.Name(variable), "=", point))
        case f.Limit(body, variable, point):
            return _operand(body) + 0.2 + max(1.4, 0.2 + _script(f.relate(f.Name(variable), "→", point)))
        case f.Summation(body, variable, lower, upper):
            limits = _script(f.relate(f.Name(variable), "=", lower)), _script(upper)
            return _operand(body) + 0.2 + max(1.45, *limits)
        case f.Integral(body, _, lower, upper):
            return _operand(body) + 2.5 + max(map(_script, filter(None, (lower, upper))), default=0)
        case f.Transform(_, body, inverse):
            return 1.05 + 1.1 * inverse + _bracketed(body)
        case f.Call("Res", (body, place)):
            return _operand(body) + 0.2 + max(1.6, _script(place))
        case f.Call("sqrt" | "abs" | "factorial" | "transpose" | "conj" as function, (inner,)):
            return (width(inner) if function in ("sqrt", "abs") else _operand(inner)) + 0.9
        case f.Call(function, arguments):
            return (
                0.45 * len(function)
                + 0.9 * (function in ("asin", "acos", "atan"))
                + _bracketed(f.Listing(arguments))
            )
        case f.Derivative(body, _, order, style):
            if style != "d":
                return width(body) + 0.28 * order
            letter = isinstance(body, (f.Name, f.Signal))
            return 0.45 * (order > 1) + (width(body) + 0.8 if letter else _bracketed(body) + 1.2)
        case f.Relation(members, signs):
            return sum(map(width, members)) + sum(RELATION + 0.22 * (sign in "→←") for sign in signs)
        case f.Listing(items):
            return sum(map(width, items)) + COMMA * (len(items) - 1)
    return (0.78 if isinstance(form, f.PlusMinus) else 1.2) + sum(map(_operand, children(form)))


def term_width(term: Form) -> float:
    """A term with the sign before it."""
    return SIGN + _operand(term.operand if isinstance(term, (f.Neg, f.PlusMinus)) else term)


def factor_widths(product: f.Product) -> list[float]:
    """Each factor with what stands before it."""
    joints = map(_joint, product.factors, product.factors[1:])
    return [_operand(factor) + joint for factor, joint in zip(product.factors, (0, *joints), strict=True)]


def column_widths(matrix: f.Matrix) -> list[float]:
    return [max(map(width, column)) + 1.0 for column in zip(*matrix.rows, strict=True)]


def text_width(text: str) -> float:
    narrow, wide = (
        sum(char in " .,:;'()fijlrst" for char in text),
        sum(char < "a" or char in "mw" for char in text if char.isalpha()),
    )
    return 0.52 * len(text) - 0.18 * narrow + 0.26 * wide


def is_tall(form: Form) -> bool:
    if isinstance(form, (f.Number, f.Name, f.Constant)):
        return False
    if isinstance(form, f.Power):
        return is_tall(form.base)
    if isinstance(form, f.Derivative) and form.style == "d":
        return True
    stacked = isinstance(form, _TALL) or (isinstance(form, f.Call) and form.function == "binomial")
    return stacked or any(map(is_tall, children(form)))


def height(form: Form) -> float:
    """Roughly, with the space between lines."""
    if isinstance(form, f.Matrix):
        return sum(max(map(height, row), default=1.2) for row in form.rows)
    if isinstance(form, f.Quotient):
        return height(form.numerator) + height(form.denominator)
    return max([2.4 if isinstance(form, _TALL) else 1.2, *map(height, children(form))])


def runs(sizes: Sequence[float], limit: float) -> list[range]:
    """The indices in consecutive runs, each as long as fits within the limit."""
    found, start, used = [], 0, 0.0
    for at, size in enumerate(sizes):
        if at > start and used + size > limit:
            found.append(range(start, at))
            start, used = at, 0
        used += size
    return [*found, range(start, len(sizes))]


def _letters(word: str) -> float:
    if word in GREEK:
        return 0.8 if word[0].isupper() else 0.62
    return sum(_LETTERS.get(letter, 0.5) for letter in word)


def _joint(left: Form, right: Form) -> float:
    if starts_with_number(right) or looks_applied(left, right):
        return 0.73
    spaced = (f.Call, f.Quotient, f.Signal)
    return 0.17 * (not is_bracketed(right) and (isinstance(left, spaced) or isinstance(right, spaced)))


def _bracketed(form: Form) -> float:
    return width(form) + (1.75 if is_tall(form) else 0.78)


def _operand(form: Form) -> float:
    return _bracketed(form) if isinstance(form, (f.Sum, f.Neg, f.PlusMinus, f.Convolution)) else width(form)


def _script(form: Form) -> float:
    """Scripts have no spaces round their signs, and their fractions have slashes."""
    match form:
        case f.Number() | f.Name():
            return 0.05 + _SCRIPT * width(form)
        case f.Quotient(top, bottom):
            return (
                _script(top) + _script(bottom) + 0.4 + 0.6 * sum(isinstance(x, f.Sum) for x in (top, bottom))
            )
        case f.Neg(operand) if not isinstance(operand, f.Sum):
            return 0.63 + _script(operand)
        case f.Relation(members):
            return sum(map(_script, members)) + 0.62 * (len(members) - 1)
        case f.Product(factors) if is_tall(form):
            return sum(_script(factor) + 0.3 for factor in factors)
    return 0.05 + _SCRIPT * (width(form) - 0.45 * (len(f.terms_of(form)) - 1))
