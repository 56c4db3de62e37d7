"""From values to forms, in the order and with the signs that a person would write."""

from __future__ import annotations

from typing import Any

import sympy
from sympy import Add, Expr, Float, I, Mul, S, exp
from sympy.core.function import AppliedUndef

from symctl.algebra.numbers import from_mp, is_infinite, to_mp
from symctl.algebra.rational import tidy
from symctl.errors import SymctlError
from symctl.notation import forms as f
from symctl.notation.forms import Form
from symctl.notation.numerals import PERIODS, Style, numeral
from symctl.notation.values import FUNCTIONS

_NAMES = {function: name for name, function in FUNCTIONS.items()}
_CONSTANTS = {S.Exp1: f.E, I: f.J, S.Pi: f.PI}
_INVERSE_CIRCULAR = (sympy.acos, sympy.asin, sympy.atan, sympy.atan2)
_SINGULAR = (sympy.Heaviside, sympy.DiracDelta, sympy.KroneckerDelta)
_VARIABLES = ("t", "s", "z")


class BasicWriter:
    """Writes a value as it is built."""

    def __init__(self, style: Style) -> None:
        self.style = style
        self._written: dict[Expr, Form] = {}

    def __call__(self, value: Any) -> Form:
        if isinstance(value, Form):
            return value
        if isinstance(value, int):
            return f.lift(value)
        if isinstance(value, (list, tuple)):
            return f.Listing(tuple(map(self, value)))
        if value.is_Matrix:
            return f.Matrix(tuple(tuple(map(self, row)) for row in value.tolist()))
        if (form := self._written.get(value)) is None:
            form = self._written[value] = self._anew(value)
        return form

    def _anew(self, value: Expr) -> Form:
        if value.is_Rational:
            return -numeral(-value, self.style) if value.p < 0 else numeral(value, self.style)
        if value.is_Symbol:
            return self._factor(value)
        if value.is_number and self.rounds(value):
            return self._constant(value)
        return self._sum(value) if value.is_Add else self._term(value)

    def rounds(self, constant: Expr) -> bool:
        """Whether the constant is written as a decimal."""
        if constant.is_Rational or constant is I or is_infinite(constant):
            return False
        if self.style.rounding or constant.has(Float, *_INVERSE_CIRCULAR):
            return True
        radicals = [x for x in constant.atoms(sympy.Pow) if not x.exp.is_Integer]
        longest = max((max(abs(x.p), x.q) for x in constant.atoms(sympy.Rational)), default=0)
        return bool(radicals) and (
            self.style.decimals or longest > 9999 or any(x.base.is_Add for x in radicals)
        )

    def _constant(self, value: Expr) -> Form:
        number = to_mp(value)
        real, imaginary = from_mp(number).as_real_imag()
        parts = [self._decimal(real)] if real != 0 or imaginary == 0 else []
        return f.add(*parts, *([f.multiply(self._decimal(imaginary), f.J)] if imaginary != 0 else []))

    def _decimal(self, number: Expr) -> Form:
        style = self.style if number.is_Integer else self._decimal_style()
        return -numeral(-number, style) if number < 0 else numeral(number, style)

    def _decimal_style(self) -> Style:
        return Style(self.style.digits, rounding=True, typed=self.style.typed)

    def _sum(self, value: Expr) -> Form:
        constant = Add(*(term for term in value.args if term.is_number))
        joined = constant.is_Add and self.rounds(constant)
        terms = sorted((x for x in value.args if not (joined and x.is_number)), key=self._place_in_sum)
        written = [self(term) for term in terms] + (list(f.terms_of(self(constant))) if joined else [])
        if len(terms) == 2 and terms[1].is_Rational and terms[1] > 0 and not self._has_variable(value):
            written.reverse()  # 1 + aT
        if isinstance(written[0], f.Neg) and not value.has(I) and not self._has_frequency(value):
            first = next((n for n, term in enumerate(written) if not isinstance(term, f.Neg)), 0)
            written.insert(0, written.pop(first))
        return f.add(*written)

    def _has_variable(self, value: Expr) -> bool:
        return any(x.name in (*_VARIABLES, self.style.k) for x in value.free_symbols)

    def _has_frequency(self, value: Expr) -> bool:
        return any(x.name in ("s", "z") for x in value.free_symbols)

    def _place_in_sum(self, term: Expr) -> tuple[Any, ...]:
        """Falling powers of the variable, slow modes before fast ones, and real parts before imaginary."""
        powers, decay, functions = {}, 0.0, []
        for factor in Mul.make_args(term):
            base, exponent = factor.as_base_exp()
            if base.is_Symbol and exponent.is_Rational:
                powers[base.name] = float(exponent)
            elif base is S.Exp1:
                decay += abs(float(exponent.as_coeff_Mul()[0]))
            elif not factor.is_Number and factor is not I:
                functions.append(factor)
        main = [-powers.get(name, 0) for name in ("z", "s")]
        time = [-powers.get(name, 0) for name in (self.style.k, "t")]
        names = sorted(self._place_of_name(name) for name in powers)
        varying = [x.sort_key() for x in functions if not x.is_number]
        return (
            main,
            I in term.args or term is I,
            decay,
            varying,
            time,
            -sum(powers.values()),
            names,
            len(functions),
            term.sort_key(),
        )

    def _place_of_name(self, name: str) -> tuple[int, int, str]:
        order = self.style.order
        late = 4 if name in _VARIABLES else 3 if name in PERIODS else 2 if name == self.style.k else 1
        return late, order.index(name) if name in order else len(order), name

    def _place_in_product(self, factor: Expr) -> tuple[Any, ...]:
        base, exponent = factor.as_base_exp()
        if factor is I or base is S.Pi:
            return (1 if factor is I else 2,)
        if base.is_Symbol and exponent.is_Integer:
            return 4, self._place_of_name(base.name)
        if factor.is_number and factor.is_Pow and not exponent.is_Integer:
            return (0,)
        if base.is_Add and exponent.is_Integer:
            return 5 if self._has_frequency(base) or not self._has_variable(base) else 6, self._has_variable(
                base
            )
        return (
            9 if factor.func in _SINGULAR else 8 if factor.is_Function and factor.func is not exp else 7,
            False,
        )

    def _term(self, value: Expr) -> Form:
        """A product, as a signed fraction."""
        if value in (S.Infinity, S.NegativeInfinity, S.ComplexInfinity):
            return -f.INFINITY if value is S.NegativeInfinity else f.INFINITY
        number, factors = self._split_number(value)
        if number.p < 0 if number.is_Rational else number.is_extended_negative:
            return -self._fraction(-number, factors)
        return self._fraction(number, factors)

    def _split_number(self, value: Expr) -> tuple[Expr, list[Expr]]:
        """The factor that is written as one number, and the others with their exponentials joined."""
        factors = Mul.make_args(value)
        constants = [x for x in factors if x.is_number and x is not I]
        whole = not value.is_number and self.rounds(Mul(*constants))
        taken = constants if whole else [x for x in constants if x.is_Number]
        rest = [x for x in factors if x not in taken]
        exponents = [x.as_base_exp()[1] for x in rest if x.func is exp or x is S.Exp1]
        if len(exponents) > 1:
            rest = [x for x in rest if x.func is not exp and x is not S.Exp1] + [exp(tidy(Add(*exponents)))]
        return from_mp(to_mp(Mul(*taken))) if whole else Mul(*taken), sorted(
            filter(lambda x: x != 1, rest), key=self._place_in_product
        )

    def _fraction(self, number: Expr, factors: list[Expr]) -> Form:
        below = [1 / x for x in factors if x.is_Pow and x.exp.is_Rational and x.exp < 0]
        above = [x for x in factors if not (x.is_Pow and x.exp.is_Rational and x.exp < 0)]
        if S.Pi in factors and number.is_Rational and number.q <= 12:
            written = f.divide(int(number.p), int(number.q))  # π/2, even among decimals
        else:
            written = self(number) if number.is_Rational or number.is_infinite else self._constant(number)
        top, bottom = (
            (written.numerator, written.denominator) if isinstance(written, f.Quotient) else (written, f.ONE)
        )
        # A coefficient's fraction stands before a function of time: (3/4)·sin 4t.
        late = [x for x in above if self._place_in_product(x)[0] > 6 and self._has_variable(x)]
        if late and (below or bottom != f.ONE) and not any(map(self._has_variable, below)):
            late = [x for x in above if self._has_variable(x)]
        else:
            late = []
        early = [self._factor(x) for x in above if x not in late]
        fraction = f.divide(f.multiply(top, *early), f.multiply(bottom, *map(self._factor, below)))
        return f.multiply(fraction, *map(self._factor, late))

    def _factor(self, value: Expr) -> Form:
        if value in _CONSTANTS:
            return _CONSTANTS[value]
        if value.is_Symbol:
            return f.Name(self.style.index if value.name == self.style.k else value.name)
        if value.func is exp:
            return f.Power(f.E, self.argument(value.args[0]))
        if value.is_Pow:
            if value.exp.is_Rational and value.exp.q == 2:
                return f.power(f.call("sqrt", self(value.base)), value.exp.p)
            exponent = BasicWriter(Style()) if value.exp.is_Rational else self
            return f.Power(self(value.base), exponent(value.exp))
        return self(value) if value.is_Add or value.is_Mul else self._function(value)

    def argument(self, value: Expr) -> Form:
        """The argument of a function, with a common factor of time or the period taken out: −(a + b)T."""
        if value.is_Add:
            for symbol in sorted(value.free_symbols, key=lambda x: self._place_of_name(x.name), reverse=True)[
                :1
            ]:
                if not (rate := tidy(value / symbol)).has(symbol):
                    negative = all(term.could_extract_minus_sign() for term in Add.make_args(rate))
                    return -(self(-rate) * self(symbol)) if negative else self(rate) * self(symbol)
        return self(value)

    def _function(self, value: Expr) -> Form:
        indexing: f.Indexing = "(" if self.style.indexing == "(" else "["
        discrete = any(x.name == self.style.k for x in value.free_symbols)
        if value.func is sympy.KroneckerDelta:
            index, place = sorted(value.args, key=lambda x: not x.has(sympy.Symbol(self.style.k)))
            return f.Signal(f.IMPULSE, self(index - place), indexing)
        if value.func is sympy.Heaviside:
            return f.Signal(self.style.step, self(value.args[0]), indexing if discrete else "(")
        if value.func is sympy.DiracDelta:
            impulse = f.Signal(f.IMPULSE, self(value.args[0]))
            return f.Derivative(impulse, "t", int(value.args[1]), "prime") if value.args[1:] else impulse
        if isinstance(value, AppliedUndef):
            return f.Signal(value.name, self(value.args[0]), self.style.indexing if discrete else "(")
        if value.func is sympy.sinc:
            return f.call("sinc", self(value.args[0] / S.Pi))
        if value.func not in _NAMES:
            raise SymctlError(f"{value.func.__name__} cannot be written in this notation")
        return f.Call(_NAMES[value.func], tuple(map(self.argument, value.args)))
