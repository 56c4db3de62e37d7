"""The task partfrac."""

from itertools import count

from sympy import Expr, Integer

from symctl.algebra import rational
from symctl.algebra.fractions import Expansion
from symctl.engine.options import Given
from symctl.engine.steps import Answers
from symctl.engine.work import Work
from symctl.notation import forms as f
from symctl.tasks.inputs import Function, read_function
from symctl.tasks.transforms.expansion import expand, write_expansion


def partfrac(work: Work, given: Given, *, complex: bool = False) -> Answers:
    """Expand a rational function of s or z in partial fractions.

    Args:
        given: F(s) or F(z).
        complex: part each conjugate pair of poles into two complex terms.

    Example:
        >>> symctl.partfrac("1/(s(s+1))").result
        -1/(s + 1) + 1/s
    """
    function = read_function(work, given)
    x = function.variable
    work.problem("partfrac.problem", function.stated(work))
    expansion = expand(work, function.signal, function.value, x, split=complex)
    answer = work.chain(function.signal, write_expansion(work.write, expansion, x), boxed=True)
    work.step("partfrac.answer" if len(expansion.terms) > 1 else "partfrac.already", answer)
    if len(expansion.terms) > 1:
        _check_at_a_point(work, function, expansion)
    return {"result": expansion.value(x)}


def _check_at_a_point(work: Work, function: Function, expansion: Expansion) -> None:
    write, x = work.write, function.variable
    point = next(Integer(n) for n in count() if not rational.at(function.value, x, Integer(n)).is_infinite)
    parts: list[Expr] = [rational.evaluate(expansion.quotient, point)] if expansion.quotient else []
    parts += [term.at(point) for term in expansion.terms if term]
    total = write.compact(rational.at(function.value, x, point))
    direct = work.chain(function.signal.at(write(point)), total)
    work.check("partfrac.check", work.chain(f.add(*map(write.compact, parts)), total), direct=direct)
