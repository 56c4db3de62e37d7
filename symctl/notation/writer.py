"""The shapes in which a rational function is written on purpose."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property

from sympy import Add, Expr, Float, Integer, Mul, S, exp

from symctl.algebra import building, factoring, rational
from symctl.algebra.numbers import common_unit, numeric
from symctl.algebra.roots import Factor
from symctl.notation import forms as f
from symctl.notation import trees
from symctl.notation.forms import Form
from symctl.notation.numerals import Style
from symctl.notation.writing import BasicWriter

_WEIGHTS: dict[type, float] = {f.Quotient: 2.5, f.Neg: 0.4, f.Number: 1, f.Name: 1, f.Constant: 1}


class Writer(BasicWriter):
    """`write(value)` keeps a value's structure; the methods choose one."""

    def __init__(self, style: Style) -> None:
        super().__init__(style)
        self._compacted: dict[Expr, Form] = {}
        self._factors: dict[tuple[Sequence[Expr], Expr], Form] = {}

    @cached_property
    def rounded(self) -> Writer:
        """A writer of every constant as a decimal."""
        return Writer(replace(self.style, rounding=True))

    @cached_property
    def exact(self) -> Writer:
        """A writer of fractions and radicals, whatever the user typed."""
        return Writer(replace(self.style, rounding=False, decimals=False))

    @property
    def k(self) -> Form:
        return f.Name(self.style.index)

    def sequence(self, name: str, index: Form | int | None = None) -> f.Signal:
        """y[k], or y at another index, in the user's notation."""
        return f.Signal(name, self.k if index is None else f.lift(index), self.style.indexing)

    def compact(self, value: Expr) -> Form:
        """A coefficient or a matrix of them in lowest terms, factored where that is shorter."""
        if value.is_Matrix:
            return f.Matrix(tuple(tuple(map(self.compact, row)) for row in value.tolist()))
        if value.is_Atom or (value.is_number and self.rounds(value)):
            return self(value)
        if value not in self._compacted:
            self._compacted[value] = self._shortest(value)
        return self._compacted[value]

    def _shortest(self, value: Expr) -> Form:
        value = rational.tidy(numeric(value) if self.style.rounding else value)
        if not value.has(Add) or value.has(S.ImaginaryUnit, Float):
            return self(value)
        top, bottom = rational.above_below(value)
        if self.style.decimals and len(symbols := bottom.free_symbols) == 1 and _has_long_numbers(bottom):
            (x,) = symbols
            if value.is_rational_function(x):
                return self.over(*rational.fraction(value, x, monic=True), x)
        content, (rest,) = _content([rational.tidy(top)], fractions=not self.style.decimals)
        parts = [(rest, 1), *((x, -n) for x, n in _powers(bottom) if x != 1)]
        number, factors = factoring.factors(value)
        shapes = [self._product(content, parts), self(value)]
        if (number, dict(factors)) != (content, dict(parts)):
            shapes.append(self._product(number, factors))
        return min(shapes, key=_length)

    def _product(self, number: Expr, parts: Iterable[tuple[Expr, int]]) -> Form:
        """Sums stay whole, where SymPy would multiply a number into them."""
        sums = []
        parts, number = [*_powers(number), *parts], S.One
        for part, power in parts:
            if part.is_Add and self._reads_better_negated(part):
                part, number = -part, number * S.NegativeOne**power
            sums += [(part, int(power))] if part.is_Add else []
            number = number if part.is_Add else number * building.power(part, power)
        # (1 − √5)/2 rather than −(√5 − 1)/2
        mixed = [
            x
            for x in sums
            if x[1] == 1 and not x[0].has(exp) and not self._reads_better_negated(-x[0], strict=False)
        ]
        if mixed and number.could_extract_minus_sign():
            sums[sums.index(mixed[0])], number = (-mixed[0][0], 1), -number
        above, below = ([f.power(self(x), abs(n)) for x, n in sums if n * side > 0] for side in (1, -1))
        return self._scaled(number, above, below)

    def _reads_better_negated(self, value: Expr, *, strict: bool = True) -> bool:
        """1 − e^(−aT) rather than e^(−aT) − 1."""
        if value.is_number and strict:
            return bool(numeric(value).is_negative)
        terms = sorted(value.args, key=self._place_in_sum)
        return all(term.could_extract_minus_sign() for term in (terms[:1] if value.has(exp) else terms))

    def _scaled(
        self, gain: Expr, above: Sequence[Form], below: Sequence[Form], *, tidy: bool = False
    ) -> Form:
        """The gain's numerator and denominator go before those factors."""
        negative, top, bottom = _parts(self.compact(gain) if tidy else self(gain))
        fraction = f.divide(f.multiply(top, *above), f.multiply(bottom, *below))
        return -fraction if negative else fraction

    def term(self, coefficient: Expr, *factors: Form) -> Form:
        """The coefficient before the factors, with its sign in front and no factor of 1."""
        written = self.compact(coefficient)
        if isinstance(written, f.Sum) and factors and isinstance(written.terms[0], f.Neg):
            written = -self.compact(-coefficient) if not coefficient.has(S.ImaginaryUnit) else written
        return f.multiply(written, *factors)

    def combination(self, terms: Iterable[tuple[Expr, Form]]) -> Form:
        """Σ coefficient·form, without the terms that are zero."""
        written = [self.term(c) if form == f.ONE else self.term(c, form) for c, form in terms if c != S.Zero]
        before = (x for term in written[:-1] for x in f.factors_of(_unsigned(term)))
        if written and isinstance(written[-1], f.Sum) and any(isinstance(x, f.Sum) for x in before):
            written[-1] = f.Group(written[-1])
        return f.add(*written)

    def powers(self, coefficients: Sequence[Expr], x: Expr, highest: int) -> Form:
        """Falling powers of x from the highest, into negative ones if the coefficients go on."""
        variable = self(x)
        return self.combination((c, f.power(variable, highest - n)) for n, c in enumerate(coefficients))

    def polynomial(self, value: Expr | Sequence[Expr], x: Expr) -> Form:
        """A polynomial, or the list of its coefficients, collected in falling powers."""
        coefficients = rational.coefficients(value, x) if isinstance(value, Expr) else value
        return self.powers(coefficients, x, len(coefficients) - 1)

    def over(self, top: Expr | Sequence[Expr], bottom: Expr | Sequence[Expr], x: Expr) -> Form:
        """One polynomial over another, with nothing cancelled or scaled."""
        return f.divide(self.polynomial(top, x), self.polynomial(bottom, x))

    def fraction(self, value: Expr, x: Expr, *, monic: bool = False) -> Form:
        """In lowest terms, collected in falling powers, with common parameters taken out."""
        top, bottom = self._coefficients(value, x, monic)
        if len(bottom) == 1:
            return self.polynomial([rational.tidy(c / bottom[0]) for c in top], x)
        (above, top), (below, bottom) = self._common(top), self._common(bottom)
        return self._scaled(above / below, [self.polynomial(top, x)], [self.polynomial(bottom, x)], tidy=True)

    def _coefficients(self, value: Expr, x: Expr, monic: bool) -> tuple[list[Expr], list[Expr]]:
        """Numbers are scaled to a leading 1 if the user writes decimals, and otherwise to whole numbers."""
        top, bottom = rational.fraction(value, x, monic=monic)
        decimals = self.style.decimals or self.style.rounding
        if not monic and decimals and bottom[0].is_number:
            return rational.fraction(value, x, monic=True)
        if not monic and not decimals:
            numbers = [term.as_coeff_Mul()[0] for c in bottom for term in Add.make_args(c)]
            if all(number.is_Rational for number in numbers):
                scale = common_unit(numbers)
                top, bottom = ([c / scale for c in part] for part in (top, bottom))
        return top, bottom

    def _common(self, coefficients: list[Expr]) -> tuple[Expr, list[Expr]]:
        """The factor that all coefficients share, unless it is only a number."""
        present = [c for c in coefficients if c != 0]
        if len(present) == 1:
            return present[0], [S.One if c != 0 else c for c in coefficients]
        if all(c.is_Number or (c.is_number and self.rounds(c)) for c in coefficients):
            return S.One, coefficients
        ratios = [rational.tidy(c / present[0]) for c in coefficients]
        if all(ratio.is_Rational for ratio in ratios):
            scale = S.One if self.style.decimals else common_unit(ratios)
            return present[0] * scale, [ratio / scale for ratio in ratios]
        content, rest = _content(coefficients)
        return (S.One, coefficients) if content.is_Number else (content, rest)

    def inverse_powers(self, value: Expr, x: Expr) -> Form:
        """In rising powers of x⁻¹, over a denominator that starts with 1 where that reads well."""
        top, bottom = self._coefficients(value, x, monic=False)
        if bottom[0].is_number:
            top, bottom = rational.fraction(value, x, monic=True)
        return f.divide(self.powers(top, x, len(top) - len(bottom)), self.powers(bottom, x, 0))

    def transfer(self, value: Expr, x: Expr) -> Form:
        """A final transfer function, in the powers that the user prefers."""
        if x.name == "z" and self.style.inverse_powers:
            return self.inverse_powers(value, x)
        return self.fraction(value, x)

    def factored(self, value: Expr, x: Expr) -> Form:
        """A gain and monic factors, as far as the value factors over its own numbers."""
        return self._factored(*factoring.monic_factors(value, x), x, whole=not self.style.decimals)

    def uncancelled(self, top: Expr, bottom: Expr, x: Expr) -> Form:
        """Two polynomials, factored alike so that what they share shows."""
        (gain, above), (divisor, below) = (factoring.monic_factors(part, x) for part in (top, bottom))
        return self._factored(gain / divisor, [*above, *((c, -n) for c, n in below)], x, whole=False)

    def _factored(
        self, gain: Expr, parts: Iterable[tuple[Sequence[Expr], int]], x: Expr, whole: bool
    ) -> Form:
        written: dict[bool, list[Form]] = {True: [], False: []}
        for coefficients, power in sorted(parts, key=lambda part: _place_of_factor(part[0], x)):
            scale = self._clearing(coefficients, x, whole=whole and power > 0)
            factor = self.polynomial([rational.tidy(c * scale) for c in coefficients], x)
            written[power > 0].append(f.power(factor, abs(power)))
            gain /= scale**power
        return self._scaled(gain, written[True], written[False], tidy=True)

    def _clearing(self, monic: Sequence[Expr], x: Expr, whole: bool) -> Expr:
        """What clears a monic factor of fractions that are not mere numbers; if `whole`, of those too."""
        if all(
            c.is_number and (c.is_Float or self.rounds(c) or self.style.rounding) for c in monic[1:] if c != 0
        ):
            return S.One
        if all(c.is_Rational for c in monic):
            return 1 / common_unit(monic) if whole else S.One
        return rational.above_below(rational.tidy(rational.polynomial(monic, x)))[1]

    def factor(self, factor: Factor, x: Expr, power: int | None = None) -> Form:
        key = (factor.coefficients, x)
        if (base := self._factors.get(key)) is None:
            base = self._factors[key] = self.polynomial(*key)
        return f.power(base, factor.power if power is None else power)

    def factors(self, factors: Iterable[Factor], x: Expr) -> Form:
        return f.multiply(*(self.factor(factor, x) for factor in factors))

    def zero_pole(self, gain: Expr, zeros: Iterable[Factor], poles: Iterable[Factor], x: Expr) -> Form:
        return self._scaled(gain, [self.factors(zeros, x)], [self.factors(poles, x)], tidy=True)

    def root(self, factor: Factor) -> Form:
        """The factor's root; of a pair, a ± bj."""
        if factor.imaginary == 0:
            return self.compact(factor.root)
        spread = _unsigned(self.compact(factor.imaginary))
        imaginary = f.PlusMinus(spread * f.J if isinstance(spread, f.Number) else f.J * spread)
        return imaginary if factor.real == 0 else f.add(self.compact(factor.real), imaginary)


def _has_long_numbers(value: Expr) -> bool:
    """Decimals leave them when their denominators are cleared."""
    return any(abs(x.p) > 9999 for x in value.atoms(Integer))


def _powers(value: Expr) -> list[tuple[Expr, int]]:
    return [(x.base, x.exp.p) if x.is_Pow and x.exp.is_Integer else (x, 1) for x in Mul.make_args(value)]


def _content(values: Sequence[Expr], *, fractions: bool = False) -> tuple[Expr, list[Expr]]:
    """The monomial that divides every term, and what is left."""
    terms = [term for value in values if value != 0 for term in Add.make_args(value)]
    numbers = [term.as_coeff_Mul()[0] for term in terms]
    content = (
        common_unit(numbers) if all(x.is_Integer or (fractions and x.is_Rational) for x in numbers) else S.One
    )
    powers = [term.as_powers_dict() for term in terms]
    for base in powers[0]:
        exponents = [x.get(base, S.Zero) for x in powers]
        if base.is_Symbol and all(S(n).is_Integer for n in exponents):
            content *= base ** max(min(exponents), 0)
    return content, [Add(*(term / content for term in Add.make_args(value))) for value in values]


def _place_of_factor(coefficients: Sequence[Expr], x: Expr) -> tuple[object, ...]:
    last = coefficients[-1]
    special = 0 if last == 0 else 1 if last == -1 and x.name == "z" else 2
    return len(coefficients), special, not last.is_Number, abs(last) if last.is_Number else 0, last.sort_key()


def _unsigned(form: Form) -> Form:
    return form.operand if isinstance(form, f.Neg) else form


def _parts(form: Form) -> tuple[bool, Form, Form]:
    """Whether the form is negated, and what stands above and below its line."""
    inner = _unsigned(form)
    top, bottom = (inner.numerator, inner.denominator) if isinstance(inner, f.Quotient) else (inner, f.ONE)
    return inner is not form, top, bottom


def _length(form: Form) -> float:
    """Fractions within fractions count heavily."""
    return sum([_WEIGHTS.get(type(node), 0) for node in trees.walk(form)])
