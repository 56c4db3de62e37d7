"""The inverse Laplace transform as worked steps: partial fractions, the table, and the shift for delays."""

from sympy import Expr, S

from symctl.algebra import rational
from symctl.algebra.fractions import Expansion
from symctl.algebra.symbols import s, t
from symctl.engine.work import Work
from symctl.notation import forms as f
from symctl.notation.forms import Form
from symctl.notation.vocabulary import signal_name
from symctl.systems.transfer_function import delayed_parts
from symctl.tasks.transforms import pairs
from symctl.tasks.transforms.entry_writing import write_entry, write_shift
from symctl.tasks.transforms.expansion import expand, write_expansion, write_fraction
from symctl.tasks.transforms.modes import laplace_terms
from symctl.tasks.transforms.term_writing import write_terms
from symctl.tasks.transforms.terms import Term, delayed, merged

_FROM_ZERO = (f.relate(f.Name("t"), "≥", 0),)

_Copies = list[tuple[Expr, Expr]]  # the weight and the delay of each copy of one function


def invert_laplace(
    work: Work, transform: Form, value: Expr, signal: Form, *, boxed: bool = True
) -> list[Term]:
    """Show the inverse of `transform`, which has this value, delays too, as `signal`."""
    parts = delayed_parts(value, s)
    if any(delay != 0 for delay, _ in parts):
        return _by_shifting(work, transform, parts, signal, boxed)
    write = work.write
    expansion = expand(work, transform, value, s)
    terms = laplace_terms(expansion)
    quadratics = [term.factor for term in expansion.terms if term.factor.is_pair]
    if len(terms) > 1 or quadratics:
        expanded = work.chain(transform, write_expansion(write, expansion, s), _matched(work, expansion))
        completed = any(factor.real != 0 for factor in quadratics)
        split = len({term.sine for term in terms if term.frequency != 0}) > 1
        work.step("ilaplace.match", expanded, completed=completed, split=split)
    used = pairs.for_laplace(terms)
    used += [pairs.LAPLACE_THEOREMS["times t"]] * any(factor.power > 1 for factor in quadratics)
    answer = work.chain(signal, write_terms(write, terms, t), conditions=_FROM_ZERO, boxed=boxed)
    sentence = work.phrase("ilaplace.term_by_term" if terms[1:] else "ilaplace.one_term") if used else None
    work.step("ilaplace.table", pairs.quoted(work, used), sentence, answer, count=len(used))
    return terms


def _matched(work: Work, expansion: Expansion) -> Form | None:
    """Each quadratic term as multiples of the entries for the cosine and the sine."""
    if not any(term.factor.is_pair for term in expansion.terms):
        return None
    write = work.write
    written = [write.polynomial(expansion.quotient, s)] if expansion.quotient else []
    for pole in dict.fromkeys(term.factor for term in expansion.terms):
        own = tuple(term for term in expansion.terms if term.factor == pole and term)
        if pole.is_pair:
            waves = sorted(laplace_terms(Expansion((), own)), key=lambda term: (-term.power, term.sine))
            written += [write_entry(write, wave, s) for wave in waves]
        else:
            written += [write_fraction(write, term, s) for term in own]
    return f.add(*written)


def _by_shifting(
    work: Work, transform: Form, parts: list[tuple[Expr, Expr]], signal: Form, boxed: bool
) -> list[Term]:
    write, families = work.write, _families(parts)
    names = [work.fresh("G", "W", "V", "X", "P", "Q") for _ in families]
    functions = [f.Signal(name, f.Name("s")) for name in names]
    definitions = [work.define(g, write.factored(x, s)) for g, x in zip(functions, families, strict=True)]
    shifts = [write.combination((c, write_shift(write, d, s)) for c, d in x) for x in families.values()]
    separated = work.chain(transform, f.add(*map(f.multiply, shifts, functions)))
    work.step("ilaplace.take_out_delay", work.row([separated, *definitions]), count=len(functions))
    terms: list[Term] = []
    shifted: list[tuple[Expr, Form]] = []
    for function, (value, copies) in zip(functions, families.items(), strict=True):
        own = f.Signal(signal_name(function.name), f.Name("t"))
        undelayed = invert_laplace(work, function, value, own, boxed=False)
        for weight, delay in copies:
            terms += delayed((term.times(weight) for term in undelayed), delay)
            since = write(t) - write(delay)
            shifted.append((weight, own if delay == 0 else own.at(since) * f.Signal(write.style.step, since)))
    terms = merged(terms)
    impulsive = any(term.impulse for term in terms)
    members = (None if impulsive else write.combination(shifted), write_terms(write, terms, t))
    rule = work.identity(pairs.LAPLACE_THEOREMS["delay"].formula)
    work.step(
        "ilaplace.delay", work.chain(signal, *members, conditions=_FROM_ZERO, boxed=boxed), theorem=rule
    )
    return terms


def _families(parts: list[tuple[Expr, Expr]]) -> dict[Expr, _Copies]:
    """The parts that are multiples of one function, so that it is inverted once."""
    families: dict[Expr, _Copies] = {}
    for delay, part in parts:
        ratios = ((known, rational.tidy(part / known)) for known in families)
        first, weight = next(((known, x) for known, x in ratios if not x.has(s)), (part, S.One))
        families.setdefault(first, []).append((weight, delay))
    return families
