"""How wide a form will be once typeset, in ems, so that lines can be broken before TeX sees them."""

from symctl.notation import forms as f
from symctl.notation.forms import Form
from symctl.notation.printer import starts_with_number
from symctl.notation.trees import children
from symctl.notation.vocabulary import GREEK, split_name

SIGN = 1.25  # a binary operator with its spaces
RELATION = 1.35
BRACKETS = 1.0
_SCRIPT = 0.72
_TALL = (f.Quotient, f.Matrix, f.Summation, f.Integral, f.Bar)


def width(form: Form) -> float:
    match form:
        case f.Number(digits):
            return 0.5 * len(digits) - 0.2 * ("." in digits) + 1.5 * ("e" in digits.lower())
        case f.Name(name):
            letter, subscript = split_name(name)
            return _letters(letter) + _SCRIPT * _letters(subscript)
        case f.Signal(name, argument, indexing):
            return width(f.Name(name)) + (_script(argument) if indexing == "_" else width(argument) + 0.8)
        case f.Sum(terms):
            return sum(term_width(term) for term in terms) - SIGN + 0.8 * isinstance(terms[0], f.Neg)
        case f.Product(factors):
            return sum(map(factor_width, factors))
        case f.Quotient(top, bottom):
            return max(width(top), width(bottom)) + 0.3
        case f.Power(base, exponent):
            return _operand(base) + _script(exponent) + 1.5 * isinstance(base, f.Quotient)
        case f.Matrix(rows):
            return sum(column_widths(form)) + 1.4 if rows else 1.0
        case f.Bar(body, variable, point):
            return width(body) + 0.6 + _SCRIPT * (_letters(variable) + 0.8) + _script(point)
    return _ornament(form) + sum(map(_operand, children(form)))


def is_tall(form: Form) -> bool:
    if isinstance(form, f.Power):
        return is_tall(form.base)
    tall = isinstance(form, _TALL) or (isinstance(form, f.Derivative) and form.style == "d")
    return (
        tall
        or (isinstance(form, f.Call) and form.function == "binomial")
        or any(map(is_tall, children(form)))
    )


def height(form: Form) -> float:
    """Roughly, with the space between lines."""
    if isinstance(form, f.Matrix):
        return sum(max(map(height, row), default=1.2) for row in form.rows)
    if isinstance(form, f.Quotient):
        return height(form.numerator) + height(form.denominator)
    return max([2.4 if isinstance(form, _TALL) else 1.2, *map(height, children(form))])


def text_width(text: str) -> float:
    return sum(
        0.33 if char in " .,:;'()fijlrt" else 0.8 if char.isupper() or char in "mw" else 0.52 for char in text
    )


def term_width(term: Form) -> float:
    """A term with the sign before it."""
    return SIGN + _operand(term.operand if isinstance(term, f.Neg | f.PlusMinus) else term)


def factor_width(factor: Form) -> float:
    return _operand(factor) + (0.5 if starts_with_number(factor) else 0.1)


def column_widths(matrix: f.Matrix) -> list[float]:
    return [max(map(width, column)) + 1.0 for column in zip(*matrix.rows, strict=True)]


def _letters(word: str) -> float:
    if word in GREEK:
        return 0.65
    return sum(0.8 if letter.isupper() or letter in "mw" else 0.53 for letter in word)


def _operand(form: Form) -> float:
    return width(form) + BRACKETS * isinstance(form, f.Sum | f.Neg)


def _script(form: Form) -> float:
    if isinstance(form, f.Quotient):
        return _script(form.numerator) + _script(form.denominator) + 0.4
    return _SCRIPT * (width(form) - 0.45 * (len(f.terms_of(form)) - 1))


def _ornament(form: Form) -> float:
    """The width of what a form adds around its children."""
    match form:
        case f.Call(function, arguments):
            return 0.9 if function in ("abs", "sqrt") else 0.45 * len(function) + 0.7 + 0.4 * len(arguments)
        case f.Transform(inverse=inverse):
            return 2.3 + inverse
        case f.Relation(signs=signs):
            return RELATION * len(signs)
        case f.Listing(items):
            return 0.7 * len(items)
        case f.Derivative(style="d") | f.Integral() | f.Limit():
            return 2.4
        case f.Group() | f.Dots() | f.Convolution() | f.Summation():
            return 1.3
    return 0.75
