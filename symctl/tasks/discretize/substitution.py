"""Putting a mapping into a transfer function, and the rules that bring the result into shape."""

from sympy import Expr, Mul, S

from symctl.algebra import rational
from symctl.engine.rewriting import Move, Rule, in_order, until_none_fits
from symctl.engine.work import Work
from symctl.notation import forms as f
from symctl.notation import trees
from symctl.notation.forms import Form
from symctl.tasks.discretize.mappings import Mapping

# A factor of a numerator or denominator as it is written, its coefficients in the old variable, its power.
_Factor = tuple[Form, list[Expr], int]


def substitute_and_collect(work: Work, form: Form, mapping: Mapping) -> list[Move]:
    strategy = in_order(
        substitute(mapping),
        until_none_fits(clear_inner_fractions(work, mapping), common_denominator(work, mapping)),
        collect_powers(work, mapping),
    )
    return strategy(form)


def substitute(mapping: Mapping) -> Rule:
    old = f.Name(mapping.old.name)

    def put(form: Form, parent: Form | None = None) -> Form:
        if form != old:
            return trees.map_children(form, lambda child: put(child, form))
        # Brackets keep the mapping in one piece, for the reader and for the next rule.
        clear = parent is None or isinstance(parent, f.Quotient | f.Group)
        clear |= isinstance(parent, f.Sum) and not isinstance(mapping.form, f.Sum)
        return mapping.form if clear else f.Group(mapping.form)

    return Rule("rewriting.substitute", lambda form: old in trees.walk(form), put)


def clear_inner_fractions(work: Work, mapping: Mapping) -> Rule:
    """A ratio of polynomials in the mapping is multiplied through by a power of the mapping's denominator."""
    write = mapping.write

    def guard(form: Form) -> bool:
        if mapping.bottom == (1, f.ONE) or not isinstance(form, f.Quotient) or form == mapping.form:
            return False
        return mapping.form in trees.walk(form) and all(
            _factors(work, side, mapping) for side in (form.numerator, form.denominator)
        )

    def sides(form: Form) -> tuple[list[list[_Factor]], int]:
        factors = [_factors(work, side, mapping) for side in trees.children(form)]
        return factors, max(map(_degree, factors))

    def rewrite(form: Form) -> Form:
        factors, degree = sides(form)
        return f.divide(*(_cleared(side, degree, mapping) for side in factors))

    def facts(form: Form) -> dict[str, Form]:
        degree = sides(form)[1]
        return {"factor": write.term(mapping.bottom.scale**degree, f.power(mapping.bottom.factor, degree))}

    return Rule("rewriting.multiply_through", guard, rewrite, facts)


def _factors(work: Work, side: Form, mapping: Mapping) -> list[_Factor]:
    """Empty unless each factor is a polynomial in the mapping."""
    old = f.Name(mapping.old.name)
    restored = f.ungrouped(trees.rewrite(side, lambda x: old if x == mapping.form else None))
    if mapping.new.name in trees.names(restored):
        return []
    found: list[_Factor] = [(f.ONE, [S.NegativeOne], 1)] if isinstance(restored, f.Neg) else []
    for factor in f.factors_of(restored.operand if isinstance(restored, f.Neg) else restored):
        base, power = factor, 1
        if isinstance(factor, f.Power) and (exponent := work.evaluate(factor.exponent)).is_Integer:
            base, power = factor.base, int(exponent)
        top, bottom = rational.fraction(work.evaluate(base), mapping.old, monic=True)
        if len(bottom) > 1 or (power < 0 and len(top) > 1):
            return []
        found.append((f.ungrouped(base), top, power))
    return found


def _degree(factors: list[_Factor]) -> int:
    return sum((len(coefficients) - 1) * power for _, coefficients, power in factors)


def _cleared(factors: list[_Factor], degree: int, mapping: Mapping) -> Form:
    """The product times the mapping's denominator to this degree, of which each factor takes its share."""
    write, (top, bottom) = mapping.write, (mapping.top, mapping.bottom)

    def term(coefficient: Expr, above: int, below: int) -> tuple[Expr, Form]:
        powers = [f.power(x.factor, n) for x, n in ((top, above), (bottom, below)) if x.factor != f.ONE]
        return coefficient * top.scale**above * bottom.scale**below, _in_place(powers)

    parts = []
    for written, coefficients, power in factors:
        own = len(coefficients) - 1
        terms = [term(c, own - n, n) for n, c in enumerate(coefficients) if c != 0] or [(S.Zero, f.ONE)]
        rising = mapping.old.name not in trees.names(f.terms_of(written)[0])
        scale, form = terms[0] if len(terms) == 1 else (S.One, write.combination(terms[:: (-1) ** rising]))
        parts.append((scale**power, f.ONE if form == f.ONE else f.power(form, power)))
    scales, forms = zip(*parts, term(S.One, 0, degree - _degree(factors)), strict=True)
    return write.term(Mul(*scales), _in_place(list(forms)))


def _in_place(factors: list[Form]) -> Form:
    """A product with a bare power of the variable before the brackets."""
    flat = f.factors_of(f.multiply(*factors))
    return f.multiply(*sorted(flat, key=lambda x: any(isinstance(y, f.Sum) for y in trees.walk(x))))


def common_denominator(work: Work, mapping: Mapping) -> Rule:
    write, x = mapping.write, mapping.new

    def guard(form: Form) -> bool:
        inside = (node for term in f.terms_of(form) for node in trees.walk(term))
        return isinstance(form, f.Sum) and any(
            isinstance(node, f.Quotient) and x.name in trees.names(node) for node in inside
        )

    def rewrite(form: Form) -> Form:
        terms = [work.evaluate(term) for term in f.terms_of(form)]
        common = S.One
        for term in terms:
            common *= rational.above_below(rational.tidy(term * common))[1]
        above = f.add(*(write.factored(rational.tidy(term * common), x) for term in terms if term != 0))
        return f.divide(above, write.factored(common, x))

    return Rule("rewriting.common_denominator", guard, rewrite)


def collect_powers(work: Work, mapping: Mapping) -> Rule:
    x = mapping.new

    def guard(form: Form) -> bool:
        return (
            isinstance(form, f.Sum) and x.name in trees.names(form) and work.evaluate(form).is_polynomial(x)
        )

    return Rule(
        "rewriting.collect",
        guard,
        lambda form: mapping.write.polynomial(work.evaluate(form), x),
        lambda _: {"variable": x},
    )
