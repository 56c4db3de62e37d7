"""From equations to their transfer function, as worked steps."""

from __future__ import annotations

from sympy import Expr, Symbol, exp

from symctl.algebra.rational import tidy
from symctl.engine.steps import Chain
from symctl.engine.work import Work
from symctl.notation import forms as f
from symctl.notation import trees
from symctl.notation.forms import Form
from symctl.tasks.equations.elimination import Combination, Elimination, Move
from symctl.tasks.equations.linear import Equations
from symctl.tasks.equations.transformed import replaced, transform_equations

_LONGEST = 90  # nodes in an equation that is still shown with its substitutions in place


def derive_transfer(
    work: Work, equations: Equations, solved: Elimination, name: f.Signal, *, boxed: bool = False
) -> Expr:
    """Transform, eliminate, collect and divide. This defines `name` as the transfer function."""
    assert equations.input is not None
    x, value = equations.variable, solved.gains[equations.output]
    source, output = equations.transform(equations.input), equations.transform(equations.output)
    with work.aside():
        work.let(source, f.Name(work.fresh("c_0")))
        for signal in equations.unknowns:
            work.let(equations.transform(signal), work.write(solved.gains[signal]) * source)
        forms = dict(enumerate(transform_equations(work, equations)))
        for move in solved.moves:
            _substitute(work, equations, move, forms)
        left, right = (in_powers(work, part, x) for part in (solved.denominator, solved.numerator))
        collected = f.relate(left * output, "=", right * source if right != f.ZERO else right)
        if collected != forms[solved.last] and not work.brief and left != f.ONE:
            work.step("equations.collect", work.chain(collected), output=output, source=source)
        work.let(name, output / source)
        final = written_transfer(work, value, x)
        cancels = _degree(solved.denominator, x) > _degree(value.as_numer_denom()[1], x)
        shown = f.divide(right, left) if cancels else None
        ratio = work.chain(name, output / source, shown, final, boxed=boxed)
        work.step("equations.divide", ratio, cancels=cancels and value != 0)
    work.let(name, final)
    return value


def written_transfer(work: Work, value: Expr, x: Expr) -> Form:
    delayed = any(function.has(x) for function in value.atoms(exp))
    return work.write(value) if delayed else work.write.transfer(value, x)


def _degree(value: Expr, x: Expr) -> int:
    return max(int(term.as_coeff_exponent(x)[1]) for term in value.expand().as_ordered_terms())


def in_powers(work: Work, value: Expr, x: Expr) -> Form:
    """A coefficient of a transform: a polynomial collected in x, or else in its factors."""
    delays = {e: Symbol(f"zz_{n}") for n, e in enumerate(value.atoms(exp)) if e.has(x)}
    plain = value.xreplace(delays)
    if not plain.is_rational_function(x):
        return work.write(value)
    write = work.write.polynomial if plain.is_polynomial(x) else work.write.fraction
    return trees.substitute(write(plain, x), {name.name: work.write(e) for e, name in delays.items()})


def _combined(work: Work, equations: Equations, combination: Combination) -> Form:
    terms = []
    for signal, coefficient in combination.items():
        factor, negated = (in_powers(work, tidy(c), equations.variable) for c in (coefficient, -coefficient))
        factor = -negated if isinstance(f.terms_of(factor)[0], f.Neg) else factor
        terms.append(factor * equations.transform(signal))
    return f.add(*sorted(terms, key=lambda term: isinstance(term, f.Neg)))


def _substitute(work: Work, equations: Equations, move: Move, forms: dict[int, f.Relation]) -> None:
    """Show one move, and bring `forms` up to date."""
    signal = equations.transform(move.signal)
    left, value = forms[move.source].members
    outright = left == signal and signal not in trees.walk(value)
    value = value if outright else _combined(work, equations, move.value)
    results: list[Chain] = []
    for n, row in move.targets.items():
        forms[n] = replaced(forms[n], {signal: value})
        if len(list(trees.walk(forms[n]))) > _LONGEST:
            forms[n] = f.relate(_combined(work, equations, row), "=", 0)
        results.append(work.chain(forms[n]))
    if results:
        then = work.phrase("equations.substituted", count=len(results))
        work.step("equations.eliminate", work.chain(signal, value), then, work.row(results), signal=signal)
