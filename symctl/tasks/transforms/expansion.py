"""Partial fractions as worked steps, for every task that needs them."""

from sympy import Expr, S

from symctl.algebra import rational, roots
from symctl.algebra.fractions import Expansion, Term, partial_fractions
from symctl.algebra.numbers import common_unit
from symctl.algebra.roots import Factor
from symctl.engine.steps import Phrase
from symctl.engine.work import Work
from symctl.notation import forms as f
from symctl.notation.forms import Form
from symctl.notation.writer import Writer
from symctl.tasks.transforms.residues import Problem, find_coefficients

_LONGEST_BY_HAND = 6  # with more poles, the coefficients are tabulated


def expand(
    work: Work, left: Form, value: Expr, x: Expr, *, split: bool = False, opening: Phrase | None = None
) -> Expansion:
    """Show the expansion of `left`, which has this value, up to its coefficients. The caller states the sum.

    `split` parts conjugate pairs. `opening` is a sentence that says why the function is expanded.
    """
    write = work.write
    poles = roots.poles(value, x, work.signs)
    poles = roots.Factored(S.One, (), poles).split().poles if split else poles
    expansion = partial_fractions(value, x, poles)
    top, bottom = rational.fraction(value, x, monic=True)
    remainder = rational.trimmed(rational.divide(top, bottom)[1])
    if not poles:
        return expansion
    if expansion.quotient:
        proper = write.over(remainder, bottom, x)
        division = work.chain(
            left, write.over(top, bottom, x), write.polynomial(expansion.quotient, x) + proper
        )
        work.step("partfrac.divide", division, opening=opening)
        left, opening = proper, None
    if len(expansion.terms) == 1 or (len(poles) == 1 and len(remainder) == 1):
        return expansion
    names = iter(work.letters(len(bottom) - 1))
    unknowns = {term: [next(names) for _ in term.numerator] for term in expansion.terms}
    for term, letters in unknowns.items():
        for letter, coefficient in zip(letters, term.numerator, strict=True):
            work.let(letter, write.compact(coefficient))
    problem = Problem(x, remainder, poles, expansion.terms, unknowns)
    factored = f.divide(write.polynomial(remainder, x), write.factors(poles, x))
    ansatz = f.add(
        *(problem.above(term) / write.factor(term.factor, x, term.power) for term in expansion.terms)
    )
    long = len(bottom) - 1 > _LONGEST_BY_HAND
    work.step(
        "partfrac.form",
        work.chain(left, None if long else factored, ansatz, conditions=_distinct(write, poles)),
        opening=opening,
        poles=[write.root(pole) for pole in poles] if not long else None,
        repeated=any(pole.power > 1 for pole in poles),
        pairs=any(pole.is_pair for pole in poles),
        numeric=any(pole.real.is_Float or pole.imaginary.is_Float for pole in poles),
    )
    (_tabulate if long else find_coefficients)(work, problem)
    return expansion


def _distinct(write: Writer, poles: tuple[Factor, ...]) -> list[Form]:
    """The values of the symbols for which two of the poles would be one."""
    conditions: list[Form] = []
    for n, pole in enumerate(poles):
        for other in poles[:n]:
            gap = rational.tidy(pole.root - other.root)
            simple = all(x.root.is_Atom or (-x.root).is_Atom for x in (pole, other))
            if gap.free_symbols and simple and not (pole.is_pair or other.is_pair):
                first, second = (pole, other) if pole.root.free_symbols else (other, pole)
                sign = -1 if first.root.could_extract_minus_sign() else 1
                conditions.append(f.relate(write(sign * first.root), "≠", write(sign * second.root)))
    return conditions if len(conditions) <= 3 else []


def _tabulate(work: Work, problem: Problem) -> None:
    """The sum that the coefficients make has been judged, and an expansion is unique."""
    write, rows = work.write, []
    for term in problem.terms:
        found = [
            work.chain(name, write.compact(c))
            for name, c in zip(problem.unknowns[term], term.numerator, strict=True)
        ]
        rows.append(
            [write.root(term.factor), term.power, *found, None][: 3 + any(x.is_pair for x in problem.poles)]
        )
    header = [
        work.phrase("partfrac.pole"),
        work.phrase("partfrac.power"),
        work.phrase("partfrac.coefficients"),
        None,
    ]
    work.step(
        "partfrac.tabulate",
        work.table(rows, claims=(), header=header[: len(rows[0])], align="ccll"[: len(rows[0])]),
    )


def weighted(write: Writer, weight: Expr, above: Form, below: Form) -> Form:
    """A multiple of a fraction. The weight joins the numerator, unless it is itself a fraction."""
    written = write.term(weight, f.ONE)
    size = written.operand if isinstance(written, f.Neg) else written
    if isinstance(size, f.Quotient) and below != f.ONE:
        fraction = size * f.Quotient(above, below)
    else:
        fraction = f.divide(size * above, below)
    return fraction if size is written else -fraction


def write_fraction(write: Writer, term: Term, x: Expr, above: Form = f.ONE) -> Form:
    """One term of an expansion, with `above` as a further factor of its numerator."""
    below, coefficients = write.factor(term.factor, x, term.power), rational.trimmed(list(term.numerator))
    if len(coefficients) == 1:
        return weighted(write, coefficients[0], above, below)
    if coefficients[1] == 0 and above == write(x):
        return weighted(write, coefficients[0], above**2, below)
    exact = all(c.is_Rational for c in coefficients) and not (write.style.decimals or write.style.rounding)
    scale = S.One / common_unit(coefficients).q if exact else S.One
    scale *= -1 if coefficients[0].could_extract_minus_sign() else 1
    return write.term(
        scale, f.Quotient(above * write.polynomial([c / scale for c in coefficients], x), below)
    )


def write_expansion(write: Writer, expansion: Expansion, x: Expr) -> Form:
    whole = [write.polynomial(expansion.quotient, x)] if any(c != 0 for c in expansion.quotient) else []
    return f.add(*whole, *(write_fraction(write, term, x) for term in expansion.terms if term))
