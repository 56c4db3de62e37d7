"""The terms in time that partial fractions stand for."""

import math
from dataclasses import replace
from functools import reduce

from sympy import Expr, Integer, S

from symctl.algebra import building, rational, roots
from symctl.algebra.fractions import Expansion
from symctl.algebra.roots import Factor
from symctl.algebra.symbols import s, z
from symctl.engine.work import Work
from symctl.tasks.transforms.terms import Term, merged


def laplace_terms(expansion: Expansion) -> list[Term]:
    """c/(s − p)^m is c·t^(m−1)e^(pt)/(m − 1)!, and a conjugate pair gives twice the real part."""
    terms = [Term(c, power=n, impulse=True) for n, c in enumerate(reversed(expansion.quotient))]
    for pole, power, residue in _residues(expansion, s):
        weight = residue / math.factorial(power - 1)
        terms += _real_terms(Term(weight, pole.real, power - 1, pole.imaginary), pole)
    return merged(terms)


def z_terms(work: Work, expansion: Expansion) -> list[Term]:
    """From the expansion of F(z)/z: cz/(z − p)^m is c·C(k, m−1)·p^(k−m+1)."""
    terms = [Term(c, delay=Integer(-n), impulse=True) for n, c in enumerate(reversed(expansion.quotient), 1)]
    for pole, power, residue in _residues(expansion, z):
        if pole.root == 0:
            terms.append(Term(residue, delay=Integer(power - 1), impulse=True))
            continue
        rate, angle = (
            roots.polar(pole.real, pole.imaginary, work.signs) if pole.is_pair else (pole.root, S.Zero)
        )
        falling = reduce(rational.multiply, ([S.One, Integer(-n)] for n in range(power - 1)), [S.One])
        weight = rational.tidy(residue * building.power(pole.root, 1 - power) / math.factorial(power - 1))
        for n, c in enumerate(reversed(falling)):
            terms += _real_terms(Term(c * weight, rate, n, angle), pole)
    return sorted(merged(terms), key=lambda term: (not term.impulse, term.delay))


def _residues(expansion: Expansion, x: Expr) -> list[tuple[Factor, int, Expr]]:
    """The coefficient of 1/(x − p)^m for each real pole and each upper complex one."""
    found = []
    for term in filter(None, expansion.terms):
        pole, m = term.factor, term.power
        if not pole.is_pair:
            found.append((pole, m, term.numerator[0]))
            continue
        # (ax + b)/(x − p̄)^m, expanded about p.
        slope, at_root, gap = (
            term.numerator[0],
            rational.evaluate(term.numerator, pole.root),
            2 * S.ImaginaryUnit * pole.imaginary,
        )
        series = [S.Zero] + [(-1) ** n * math.comb(m + n - 1, n) / gap ** (m + n) for n in range(m)]
        found += [(pole, m - n, at_root * series[n + 1] + slope * series[n]) for n in range(m)]
    return found


def _real_terms(term: Term, pole: Factor) -> list[Term]:
    if not pole.is_pair:
        return [term]
    real, imaginary = rational.real_imaginary(term.coefficient)
    return [replace(term, coefficient=2 * real), replace(term, coefficient=-2 * imaginary, sine=True)]
