"""The task ztrans."""

from __future__ import annotations

from sympy import Expr

from symctl.algebra import rational
from symctl.algebra.symbols import z
from symctl.engine.options import Given
from symctl.engine.steps import Answers
from symctl.engine.work import Work
from symctl.notation import forms as f
from symctl.notation.vocabulary import signal_name, transform_name
from symctl.tasks.inputs import names_in, read_function
from symctl.tasks.time_signals import read_signal
from symctl.tasks.transforms import entries
from symctl.tasks.transforms.convergence import radius
from symctl.tasks.transforms.definitions import from_the_sum
from symctl.tasks.transforms.forward import table_terms, transform_terms
from symctl.tasks.transforms.inverse_laplace import invert_laplace
from symctl.tasks.transforms.sampling import sample_terms
from symctl.tasks.transforms.terms import Term

_CHECKED = 3


def ztrans(work: Work, given: Given, *, T: Given = None) -> Answers:
    """Find the z-transform of a sequence, or of the samples of a signal.

    Args:
        given: f[k], a list of samples, or a signal as f(t) or F(s).
        T: the sampling period.

    Example:
        >>> symctl.ztrans("k T").result
        T*z/(z - 1)**2
    """
    if T is not None:
        work.take_period(T)
    name, terms, sampled = _samples(work, given)
    transform = f.Signal(transform_name(name), f.Name("z"))
    if work.full:
        from_the_sum(work, terms)
    value = transform_terms(work, transform, terms, z, boxed=True, sampled=sampled)
    poles = [pole for part in entries.parts_of(terms, z) for pole in part.poles]
    _check(work, transform, name, terms, value, sampled)
    edge = radius(work, poles)
    region = work.given(f.call("abs", f.Name("z")), ">", work.write.compact(edge))
    work.remark("ztrans.converges", region=region, finite=edge == 0)
    return {"result": value, "radius": edge}


def _samples(work: Work, given: Given) -> tuple[str, list[Term], bool]:
    """State the problem and bring it to the terms of a sequence. Also: whether those are samples of time."""
    if "s" in names_in(work, given):
        work.take_period()
        function = read_function(work, given, "s", delays="many")
        timed = f.Signal(signal_name(function.name), f.Name("t"))
        work.problem("ztrans.problem", function.stated(work), period=work.stated_period, of_s=True)
        terms = invert_laplace(work, function.signal, function.value, timed, boxed=False)
        return timed.name, sample_terms(work, timed, terms), True
    signal = read_signal(work, given)
    if signal.is_discrete:
        work.problem("ztrans.problem", signal.stated(work), period=None, of_s=False)
        return signal.name, table_terms(work, signal), False
    work.take_period()
    work.problem("ztrans.problem", signal.stated(work), period=work.stated_period, of_s=False)
    return signal.name, sample_terms(work, signal.signal, table_terms(work, signal)), True


def _check(work: Work, transform: f.Signal, name: str, terms: list[Term], value: Expr, sampled: bool) -> None:
    lasting = [term for term in terms if not term.impulse]
    if work.brief or not lasting or not all(term.delay.is_Integer and term.delay < 9 for term in terms):
        return
    count = rational.relative_degree(value, z) + _CHECKED - (len(value.free_symbols) > 2)
    samples = rational.samples(value, z, count)
    write = work.write.rounded if sampled and value.free_symbols == {z} else work.write
    signal = f.Signal(name, f.Name("t")) if sampled else write.sequence(name)
    places = [f.multiply(n, work.T) if sampled and n else f.lift(n) for n in range(count)]
    direct = [work.chain(signal.at(at), write.compact(x)) for at, x in zip(places, samples, strict=True)]
    series = work.chain(transform, write.powers(samples, z, 0) + f.Dots())
    work.check("ztrans.check", series, work.phrase("ztrans.agrees", samples=direct[-_CHECKED:]))
