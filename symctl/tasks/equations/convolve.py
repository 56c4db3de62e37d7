"""The task convolve."""

from __future__ import annotations

from sympy import Expr, S

from symctl.algebra import rational
from symctl.algebra.symbols import s, t, z
from symctl.engine.options import Given
from symctl.engine.steps import Answers
from symctl.engine.work import Work
from symctl.errors import SymctlError
from symctl.notation import forms as f
from symctl.notation.vocabulary import transform_name
from symctl.tasks.inputs import function_of, names_in
from symctl.tasks.time_signals import TimeSignal, read_signal
from symctl.tasks.transforms import entries
from symctl.tasks.transforms.entry_writing import write_parts
from symctl.tasks.transforms.inverse_laplace import invert_laplace
from symctl.tasks.transforms.inversion import invert_z
from symctl.tasks.transforms.splitting import split_terms
from symctl.tasks.transforms.terms import value_of


def convolve(work: Work, first: Given, second: Given) -> Answers:
    """Find the convolution of two causal sequences, or of two signals of time.

    Args:
        first: a formula in k, a list of samples such as [1, 2, 1], or a formula in t.
        second: the other.

    Example:
        >>> symctl.convolve("0.5^k", "1").result
        2 - 1/2**k
    """
    timed = any("t" in names_in(work, given) for given in (first, second))
    one = read_signal(work, first, "tk" if timed else "kt", name="f")
    other = read_signal(work, second, "kt" if one.is_discrete else "tk", name="g")
    if one.is_discrete != other.is_discrete or one.name == other.name:
        raise SymctlError("expected two signals with different names, both of k or both of t")
    x, write = z if one.is_discrete else s, work.write
    name = work.fresh("y", "w", "v")
    result = write.sequence(name) if one.is_discrete else f.Signal(name, f.Name("t"))
    whole = work.define(result, f.Convolution(one.signal, other.signal))
    work.problem("convolve.problem", work.row([one.stated(work), other.stated(work)]), whole=whole)
    transforms = [f.Signal(transform_name(letter), f.Name(x.name)) for letter in (one.name, other.name, name)]
    work.used |= {x.name for x in transforms}
    parts = [
        entries.parts_of(split_terms(signal.value, signal.variable, work.signs), x) for signal in (one, other)
    ]
    written = [write_parts(write, part, x) for part in parts]
    work.step(
        "convolve.transform", work.row(work.chain(*pair) for pair in zip(transforms, written, strict=False))
    )
    values = [sum((part.value(x) for part in own), S.Zero) for own in parts]
    product = function_of(work, transforms[2].name, values[0] * values[1], x)
    work.let(transforms[2], transforms[0] * transforms[1])
    work.step("convolve.multiply", work.chain(transforms[2], transforms[0] * transforms[1], product.form))
    if x == s:
        return {"result": value_of(invert_laplace(work, transforms[2], product.value, result), t)}
    terms = invert_z(work, transforms[2], product.value, result)
    _check(work, one, other, result, product.value)
    return {"result": value_of(terms, work.k)}


def _check(work: Work, one: TimeSignal, other: TimeSignal, result: f.Signal, transform: Expr) -> None:
    samples = rational.samples(transform, z, 3)
    sums = [f.add(*(one.signal.at(m) * other.signal.at(k - m) for m in range(k + 1))) for k in range(3)]
    work.check(
        "convolve.check",
        *(work.chain(result.at(k), sums[k], work.write.compact(samples[k])) for k in range(3)),
    )
