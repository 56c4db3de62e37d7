"""The z-transform of a sampled signal as worked steps, with whole and fractional delays."""

from collections.abc import Sequence
from dataclasses import replace

from sympy import Expr, Integer, S, ceiling

from symctl import limits
from symctl.algebra.rational import tidy
from symctl.algebra.symbols import t
from symctl.engine.steps import Chain
from symctl.engine.work import Work
from symctl.errors import SymctlError
from symctl.notation import forms as f
from symctl.tasks.transforms.splitting import folded, split_terms
from symctl.tasks.transforms.term_writing import write_terms, writer_of
from symctl.tasks.transforms.terms import Term, delayed, grouped, merged, sampled, value_of

_FURTHEST_ASSUMED = 12  # periods within which a symbolic delay is sought between assumptions


def sample_terms(work: Work, signal: f.Signal, terms: Sequence[Term]) -> list[Term]:
    """Show the samples at t = kT of `signal`, which has these terms."""
    if any(term.impulse for term in terms):
        raise SymctlError(
            "the signal holds an impulse, which cannot be sampled: its transform must be strictly proper"
        )
    period, samples, splits, fractional = work.take_period(), [], [], False
    for group in grouped(terms, lambda term: term.delay):
        delay = group[0].delay
        whole, lead = periods_of(work, delay)
        early = [replace(term, delay=S.Zero) for term in group]
        if lead != 0:
            early = split_terms(value_of(early, t).xreplace({t: t + lead}), t, work.signs)
        samples += delayed((folded(sampled(term, period), work.k) for term in early), whole)
        splits += [_in_periods(work, delay, whole, lead)] if delay != 0 else []
        fractional |= lead != 0
    samples = merged(samples)
    instants = signal.at(work.write.k * work.T)
    chain = work.chain(instants, write_terms(writer_of(work.write, samples), samples, work.k))
    setting = work.given(f.Name("t"), instants.argument)
    work.step("forward.sample", chain, setting=setting, delays=splits, fractional=fractional)
    return samples


def periods_of(work: Work, delay: Expr) -> tuple[Expr, Expr]:
    """The delay as a whole number of periods, less a lead that is shorter than one."""
    period = work.take_period()
    ratio = tidy(delay / period)
    if ratio.is_number:
        limits.enforce(ceiling(ratio), limits.DEGREE, "the delay in samples")
        return ceiling(ratio), tidy(ceiling(ratio) * period - delay)
    if ratio.is_Symbol and not any(ratio in pair for pair in work.signs.ordered):
        work.scope.integers.add(ratio.name)
        work.scope.changed()
        return ratio, S.Zero
    sign = work.signs.usual.sign
    for n in range(1, _FURTHEST_ASSUMED + 1):
        if sign(tidy(n * period - delay)) == 1 and sign(tidy(delay - (n - 1) * period)) == 1:
            return Integer(n), tidy(n * period - delay)
    raise SymctlError(
        f"it is not known how many periods the delay {delay} spans: give it and the period values, "
        f'or bound it, as in assume="0 < {delay} < {work.T.name}"'
    )


def _in_periods(work: Work, delay: Expr, whole: Expr, lead: Expr) -> Chain:
    periods = work.write.term(whole, work.T)
    return work.chain(work.write(delay), periods if lead == 0 else periods - work.write(lead))
