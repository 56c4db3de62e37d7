"""The sign of a value, from what is assumed of its symbols. An answer is proved or is None."""

from __future__ import annotations

from dataclasses import dataclass, replace

from sympy import Add, Dummy, Expr, Mul, S, cos, exp, sin, sqrt

from symctl.algebra.factoring import factors
from symctl.algebra.numbers import is_infinite, to_mp
from symctl.algebra.rational import above_below, is_zero, tidy


@dataclass(frozen=True)
class Signs:
    """Each pair in `ordered` is (smaller, larger). With `positive`, a symbol with no stated bound is so."""

    ordered: tuple[tuple[Expr, Expr], ...] = ()
    positive: bool = False

    def given(self, smaller: Expr, larger: Expr) -> Signs:
        return replace(self, ordered=(*self.ordered, (smaller, larger)))

    @property
    def usual(self) -> Signs:
        """As the textbooks take it, where a, ω and T are positive unless something else is said."""
        return replace(self, positive=True)

    def sign(self, value: Expr) -> int | None:
        """1, −1 or 0. Isolated zeros, such as those of a square, do not count."""
        if value.is_Rational:
            return (value.p > 0) - (value.p < 0)
        if is_infinite(value):
            return 1 if value is S.Infinity else -1 if value is S.NegativeInfinity else None
        if is_zero(value):
            return 0
        if value.is_number:
            number = to_mp(tidy(value))
            return None if number.imag else 1 if number > 0 else -1
        if (stated := self._stated(value)) is not None:
            return stated
        number, parts = factors(value)
        total = 1 if number > 0 else -1
        for part, power in parts:
            sign = self.sign(part) if part.is_number else self._stated(part) or self._of_polynomial(part)
            if sign is None and (power % 2 or part.has(S.ImaginaryUnit)):
                return None
            total *= (sign or 1) ** abs(power)
        return total

    def _stated(self, value: Expr) -> int | None:
        gaps = (
            large - small for small, large in self.ordered if not (is_infinite(large) or is_infinite(small))
        )
        symbols = tidy(value).free_symbols
        ratios = (tidy(value / gap) for gap in gaps if symbols <= gap.free_symbols)
        return next((self.sign(ratio) for ratio in ratios if ratio.is_number), None)

    def _of_polynomial(self, value: Expr) -> int | None:
        """Write each bounded quantity by a positive one; then terms of one sign settle it."""
        value = value.xreplace({x: self._range(x) for x in value.atoms(exp, sin, cos) if not x.is_number})
        value = value.replace(lambda x: x.is_Pow and not (x.exp.is_Integer or x.is_number), self._range)
        done: set[Expr] = set()
        while waiting := sorted((x for x in value.free_symbols - done if not x.is_Dummy), key=str):
            done.add(waiting[0])
            value = value.xreplace({waiting[0]: self._between(waiting[0], done)})
        signs = [_of_terms(part) for part in above_below(tidy(value))]
        return signs[0] * signs[1] if signs[0] and signs[1] else None

    def _range(self, function: Expr) -> Expr:
        u = Dummy()
        if function.func is exp:
            return {-1: u / (1 + u), 1: 1 + u}.get(self.sign(function.args[0]) or 0, u)
        if function.is_Pow:
            return u if self.sign(function.base) == 1 else function
        return (u - 1) / (u + 1)

    def _between(self, symbol: Expr, done: set[Expr]) -> Expr:
        lows = [small for small, large in self.ordered if large == symbol and not small.free_symbols & done]
        highs = [large for small, large in self.ordered if small == symbol and not large.free_symbols & done]
        if self.positive and not lows and not any(high.is_nonpositive for high in highs):
            lows = [S.Zero]
        low = max(lows, key=lambda x: x if x.is_number else S.Infinity, default=S.NegativeInfinity)
        high = min(highs, key=lambda x: x if x.is_number else S.NegativeInfinity, default=S.Infinity)
        u = Dummy()
        if is_infinite(low):
            return symbol if is_infinite(high) else high - u
        return low + u if is_infinite(high) else (low + high * u) / (1 + u)

    def square_root(self, value: Expr) -> Expr:
        """A root with the square factors taken out: the positive one as far as signs are known."""
        if value.is_Number:
            return sqrt(value)
        for cosine in value.atoms(cos):
            # 1 − cos² is a square, though no polynomial in the cosine shows it.
            if not (rest := tidy(value / (1 - cosine**2))).has(cosine):
                return sin(*cosine.args) * self.square_root(rest)
        number, parts = factors(value)
        outside, inside = [sqrt(abs(number))], [S.One if number > 0 else S.NegativeOne]
        for part, power in parts:
            sign = self.usual.sign(part) or 1
            if part.func is exp:
                outside.append(exp(part.args[0] * power / 2))
            else:
                outside.append((sign * part) ** int(power / 2))
                inside.append(part ** (power - 2 * int(power / 2)))
        whole, radical = outside[0].as_coeff_Mul()
        if Mul(*inside).is_Number:
            return Mul(*outside) * sqrt(Mul(*inside))
        return whole * Mul(*outside[1:]) * sqrt(tidy(Mul(*inside) * radical**2))


def _of_terms(polynomial: Expr) -> int | None:
    """The sign of a polynomial in positive dummies and in real symbols."""
    sums: dict[Expr, Expr] = {}
    for term in Add.make_args(polynomial.expand()):
        constant, rest = term.as_independent(*term.free_symbols, as_Add=False)
        powers = (factor.as_base_exp() for factor in Mul.make_args(rest) if rest != 1)
        if not all(base.is_Dummy or (base.is_Symbol and n.is_even) for base, n in powers):
            return None
        sums[rest] = sums.get(rest, S.Zero) + constant
    signs = {Signs().sign(constant) for constant in sums.values()} - {0}
    return signs.pop() if len(signs) == 1 else None
