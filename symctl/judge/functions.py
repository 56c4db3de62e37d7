"""The functions of the notation, on plain numbers and on the judge's compounds."""

from collections.abc import Callable

from symctl import limits
from symctl.judge.arithmetic import Arithmetic, Compound, Value, size
from symctl.judge.grid import Grid, entrywise
from symctl.judge.ratio import Ratio
from symctl.judge.series import Series, leading
from symctl.judge.verdicts import Exhausted, Undecidable, Undefined

_LARGEST_EXPONENT = 64  # bits; mpmath would work without end on a tower of powers


def exp(arithmetic: Arithmetic, x: Value) -> Value:
    if isinstance(x, Series):
        return x.exp_of_rest() * exp(arithmetic, x[0])
    if isinstance(x, (Ratio, Grid)):
        return x.exp()
    return _flushed(arithmetic, arithmetic.mp.exp(_bounded(x)))


def ln(arithmetic: Arithmetic, x: Value) -> Value:
    if isinstance(x, Grid):
        mp = arithmetic.mp
        return x.like(mp.logm(mp.matrix([[_plain(entry) for entry in row] for row in x.rows])).tolist())
    if isinstance(x, Series):
        if x.order:
            raise Undecidable("a function is taken at its branch point")
        return x.ln_of_rest() + ln(arithmetic, x[0])
    if not _plain(x):
        raise Undefined("it takes the logarithm of zero")
    return arithmetic.zero if not arithmetic.sum([x, -arithmetic.one]) else arithmetic.mp.ln(x)


def power(arithmetic: Arithmetic, base: Value, exponent: Value) -> Value:
    whole = arithmetic.whole(exponent)
    if isinstance(base, Compound):
        if whole is None:
            return _fractional_power(arithmetic, base, exponent)
        if abs(whole) > 4 * limits.DEGREE:
            raise Undecidable("a degree is over the limit")
        return base**whole
    if whole is not None and whole >= 0 and hasattr(base, "_mpf_"):
        return base**whole
    if isinstance(exponent, Compound):
        return exp(arithmetic, exponent * ln(arithmetic, base))
    if not base and exponent.real < 0:
        raise Undefined("it divides by zero")
    return _flushed(arithmetic, base ** (_bounded(exponent) if whole is None else whole))


def _fractional_power(arithmetic: Arithmetic, base: Value, exponent: Value) -> Value:
    if not isinstance(base, Series):
        return exp(arithmetic, ln(arithmetic, base) * exponent)
    if not base:
        raise Exhausted("a root is taken of zero")
    order = arithmetic.whole(exponent * base.order) if base.order else 0
    if order is None:
        raise Undecidable("a function is taken at its branch point")
    unit = exp(arithmetic, ln(arithmetic, base.like(0, base.terms)) * exponent)
    return base.like(order, unit.terms) if order else unit


def _plain(x: Value) -> Value:
    if isinstance(x, Compound):
        raise Undecidable("a function cannot be expanded here")
    return x


def _bounded(x: Value) -> Value:
    if _LARGEST_EXPONENT < size(x) < float("inf"):
        raise Undefined("an exponent is too large")
    return x


def _flushed(arithmetic: Arithmetic, x: Value) -> Value:
    """e^(jπ) is −1, with no stray imaginary part to move it across a branch cut."""
    return x.real if hasattr(x, "_mpc_") and size(x.imag) < size(x.real) - arithmetic.noise else x


def _sinusoid(name: str, turn: complex, sign: int) -> Callable[[Arithmetic, Value], Value]:
    def function(arithmetic: Arithmetic, x: Value) -> Value:
        if not isinstance(x, Compound):
            value = getattr(arithmetic.mp, name)(_bounded(x))
            return arithmetic.zero if size(value) < size(x) - arithmetic.noise else value
        if isinstance(x, Series) and not x[0]:
            return x.sinusoids_of_rest(-1 if turn.imag else 1)[sign < 0]
        unit = arithmetic.mp.convert(turn)
        return (exp(arithmetic, x * unit) + exp(arithmetic, x * -unit) * sign) / (2 * unit if sign < 0 else 2)

    return function


sin, cos = _sinusoid("sin", 1j, -1), _sinusoid("cos", 1j, 1)
sinh, cosh = _sinusoid("sinh", 1, -1), _sinusoid("cosh", 1, 1)


def sqrt(arithmetic: Arithmetic, x: Value) -> Value:
    return power(arithmetic, x, arithmetic.one / 2)


def atan(arithmetic: Arithmetic, x: Value) -> Value:
    if not isinstance(x, Compound):
        return arithmetic.mp.atan(x)
    j = arithmetic.mp.j
    return (ln(arithmetic, x * j + 1) - ln(arithmetic, 1 - x * j)) / (2 * j)


def asin(arithmetic: Arithmetic, x: Value) -> Value:
    if isinstance(x, Compound):
        return atan(arithmetic, x / sqrt(arithmetic, 1 - x * x))
    whole = arithmetic.whole(x)  # noise beside ±1 would grow to its square root
    return arithmetic.mp.asin(x if whole is None else whole)


def conj(arithmetic: Arithmetic, x: Value) -> Value:
    if isinstance(x, Series):
        return x.like(x.order, [conj(arithmetic, term) for term in x.terms])
    return x.map(lambda entry: conj(arithmetic, entry)) if isinstance(x, Grid) else _plain(x).conjugate()


def real_part(arithmetic: Arithmetic, x: Value) -> Value:
    if isinstance(x, Compound):
        return (x + conj(arithmetic, x)) / 2
    return arithmetic.zero if size(x.real) < size(x) - arithmetic.noise else x.real


def imaginary_part(arithmetic: Arithmetic, x: Value) -> Value:
    return real_part(arithmetic, x * -arithmetic.mp.j)


def absolute(arithmetic: Arithmetic, x: Value) -> Value:
    if isinstance(x, Grid):
        return x.determinant()
    return sqrt(arithmetic, x * conj(arithmetic, x)) if isinstance(x, Compound) else abs(x)


def arg(arithmetic: Arithmetic, x: Value) -> Value:
    if isinstance(x, Series):
        return imaginary_part(arithmetic, ln(arithmetic, x.like(0, x.terms)))
    return imaginary_part(arithmetic, ln(arithmetic, _flushed(arithmetic, _plain(x))))


def sinc(arithmetic: Arithmetic, x: Value) -> Value:
    """The normalised sinc of sampling theory, sin(πx)/(πx)."""
    return sin(arithmetic, x * arithmetic.mp.pi) / (x * arithmetic.mp.pi) if x else arithmetic.one


def real(arithmetic: Arithmetic, x: Value) -> Value:
    """The plain real number that the value is, or starts with."""
    value = x if hasattr(x, "_mpf_") else arithmetic.real(_plain(leading(x)))
    if value is None:
        raise Undefined("a complex number stands where a real one must")
    return value


def _rounding(name: str) -> Callable[[Arithmetic, Value], Value]:
    def function(arithmetic: Arithmetic, x: Value) -> Value:
        whole = arithmetic.whole(x)
        return getattr(arithmetic.mp, name)(real(arithmetic, _plain(x)) if whole is None else whole)

    return function


def _binomial(arithmetic: Arithmetic, top: Value, bottom: Value) -> Value:
    count = arithmetic.whole(bottom)
    if count is None or count > limits.DEGREE:
        return arithmetic.mp.binomial(_bounded(_plain(top)), _bounded(_plain(bottom)))
    total = arithmetic.one * (count >= 0)
    for n in range(count):
        total = total * (top - n) / (n + 1)
    return total


def _of_matrix(method: Callable[[Grid], Value], of_number: Callable[[Value], Value]) -> Callable[..., Value]:
    return lambda a, x: a.one * (method(x) if isinstance(x, Grid) else of_number(x))


FUNCTIONS: dict[str, Callable[..., Value]] = {
    "exp": exp,
    "ln": ln,
    "log10": lambda a, x: ln(a, x) / a.mp.ln(10),
    "sqrt": sqrt,
    "sin": sin,
    "cos": cos,
    "tan": lambda a, x: sin(a, x) / cos(a, x),
    "cot": lambda a, x: cos(a, x) / sin(a, x),
    "sinh": sinh,
    "cosh": cosh,
    "tanh": lambda a, x: sinh(a, x) / cosh(a, x),
    "sinc": sinc,
    "asin": asin,
    "acos": lambda a, x: a.sum([a.mp.pi / 2, -asin(a, x)]),
    "atan": atan,
    "atan2": lambda a, y, x: arg(a, x + y * a.mp.j),
    "abs": absolute,
    "arg": arg,
    "conj": conj,
    "Re": lambda a, x: entrywise(x, lambda entry: real_part(a, entry)),
    "Im": lambda a, x: entrywise(x, lambda entry: imaginary_part(a, entry)),
    "sign": lambda a, x: a.mp.sign(real(a, x)),
    "floor": _rounding("floor"),
    "ceil": _rounding("ceil"),
    "max": lambda a, *xs: max(real(a, _plain(x)) for x in xs),
    "min": lambda a, *xs: min(real(a, _plain(x)) for x in xs),
    "factorial": lambda a, x: 1 / a.mp.rgamma(_bounded(_plain(x)) + 1),
    "binomial": _binomial,
    "det": _of_matrix(Grid.determinant, lambda x: x),
    "trace": _of_matrix(Grid.trace, lambda x: x),
    "transpose": _of_matrix(Grid.transpose, lambda x: x),
    "adj": _of_matrix(lambda x: x.adjugate()[0], lambda _: 1),
    "rank": _of_matrix(Grid.rank, lambda x: int(bool(x))),
}
