"""The lines in a spectrum, from what never dies away, and the side bands that sampling adds."""

from __future__ import annotations

from collections.abc import Sequence

from sympy import Add, DiracDelta, Expr, I, S, Sum, Symbol, pi

from symctl.algebra import rational, stability
from symctl.algebra.roots import Factor
from symctl.algebra.symbols import s, t, z
from symctl.engine.figures import Figure
from symctl.engine.work import Work
from symctl.errors import SymctlError
from symctl.notation import forms as f
from symctl.notation import trees
from symctl.notation.forms import Form
from symctl.tasks import plots
from symctl.tasks.sampling.hold import transfer_of
from symctl.tasks.transforms import entries
from symctl.tasks.transforms.entries import Part
from symctl.tasks.transforms.splitting import split_terms
from symctl.tasks.transforms.terms import Term, switched_on, value_of

OMEGA, _OMEGA, _N = Symbol("omega"), f.Name("omega"), f.Name("m")


def taken() -> SymctlError:
    return SymctlError("omega is the variable of a spectrum: call the signal's own frequency omega_0")


def lasting_poles(work: Work, terms: Sequence[Term], time: Expr) -> list[Factor]:
    """The poles of what remains, and does not decay, once every step has switched."""
    x = s if time == t else z
    late = switched_on(value_of((term for term in terms if not term.impulse), time))
    poles = [entries.pole_of(term, x) for term in split_terms(late, time, work.signs)]
    return list(
        dict.fromkeys(
            pole
            for pole in poles
            if stability.side(pole, x, work.signs.usual) in (stability.ON, stability.OUTSIDE)
        )
    )


def _line(work: Work, frequency: Expr, band: Form | None = None) -> Form:
    place = _OMEGA if frequency == 0 else f.add(_OMEGA, work.write(-frequency))
    return f.Signal(f.IMPULSE, place if band is None else place - band)


def with_impulses(
    work: Work,
    name: f.Signal,
    bars: Form,
    filled: Form,
    parts: Sequence[Part],
    poles: Sequence[Factor],
    boxed: bool,
) -> Expr:
    """A simple pole on the axis adds an impulse of π times its residue."""
    whole, found = Add(*(part.value(s) for part in parts)), []
    if any(part.delay != 0 for part in parts) or not isinstance(bars, f.Bar):
        raise SymctlError("a signal that lasts is transformed only if it starts at 0, without delays")
    for root in (root for pole in poles for root in pole.roots):
        residue = rational.at(whole * (s - root), s, root)
        work.confirm(
            f.relate(
                f.call("Res", bars.body, f.relate(f.Name("s"), "=", work.write(root))),
                "=",
                work.write.compact(residue),
            )
        )
        found.append((pi * residue, rational.tidy(root / I)))
    impulses = work.write.combination((weight, _line(work, at)) for weight, at in found)
    work.step(
        "spectrum.lasting",
        work.chain(bars, filled),
        work.phrase("spectrum.impulses"),
        work.define(name, filled + impulses, boxed=boxed),
    )
    return Add(*(weight * DiracDelta(OMEGA - at) for weight, at in found))


def side_bands(work: Work, name: str) -> None:
    rate, time = f.Name("omega_s"), f.Name("t")
    train = f.Summation(
        f.Signal(f.IMPULSE, time - work.write.k * work.T), work.write.style.index, -f.INFINITY, f.INFINITY
    )
    series = (1 / work.T) * f.Summation(f.E ** (f.J * _N * rate * time), _N.name, -f.INFINITY, f.INFINITY)
    defined = work.define(rate, 2 * f.PI / work.T)
    bands = (1 / work.T) * f.Summation(f.Signal(name, _OMEGA - _N * rate), _N.name, -f.INFINITY, f.INFINITY)
    work.step(
        "spectrum.train",
        work.chain(train, series),
        work.phrase("spectrum.bands"),
        work.given(bands),
        rate=defined,
    )


def of_sinusoids(
    work: Work,
    signal: f.Signal,
    terms: Sequence[Term],
    name: str,
    time: Expr,
    sampled: bool,
    hold: str | None,
) -> Expr:
    write, period = work.write, work.take_period() if sampled else S.One
    weights: dict[Expr, Expr] = {}
    for term in terms:
        angle = pi if term.rate == -1 and time != t else term.frequency
        for side in (1, -1):
            weights[side * angle] = weights.get(side * angle, S.Zero) + term.coefficient * (
                side / (2 * I) if term.sine else S.Half
            )
    waves = write.combination(
        (c, f.E ** write(I * angle * time) if angle != 0 else f.ONE) for angle, c in weights.items()
    )
    work.step("spectrum.exponentials", work.chain(signal, waves))
    found = [
        (rational.tidy(2 * pi * c), angle if time == t else angle / period) for angle, c in weights.items()
    ]
    if time == t:
        work.step(
            "spectrum.lines",
            work.define(
                f.Signal(name, _OMEGA),
                write.combination((c, _line(work, at)) for c, at in found),
                boxed=not sampled,
            ),
        )
    value, shape = Add(*(c * DiracDelta(OMEGA - at) for c, at in found)), S.One
    if sampled:
        side_bands(work, name)
        band, index = _N * f.Name("omega_s"), Symbol(_N.name)
        form = (1 / work.T) * f.Summation(
            f.Group(write.combination((c, _line(work, at, band)) for c, at in found), "["),
            _N.name,
            -f.INFINITY,
            f.INFINITY,
        )
        value = (
            Sum(value.subs(OMEGA, OMEGA - 2 * pi * index / period), (index, -S.Infinity, S.Infinity)) / period
        )
        if hold:
            written, shape = transfer_of(work, hold)
            form, value = (
                trees.substitute(written, {"s": f.J * _OMEGA}) * form,
                value * shape.subs(s, I * OMEGA),
            )
        work.step(
            "spectrum.repeated",
            work.define(f.Signal(f"{name[0]}_s", _OMEGA), form, boxed=True),
            hold=bool(hold),
        )
    plots.show(
        work,
        "spectrum.figure",
        lambda: _figure(work, found, period if sampled else None, shape),
        needs=[*(x for pair in found for x in pair), period],
    )
    return value


def _figure(work: Work, found: list[tuple[Expr, Expr]], period: Expr | None, shape: Expr) -> Figure:
    bands = [2 * pi * m / period for m in (-2, -1, 1, 2)] if period is not None else []

    def signal(shifts: list[Expr], label: str) -> plots.Signal:
        places = [(float(at + shift), c / (period or 1)) for shift in shifts for c, at in found]
        return plots.Signal(
            [(at, abs(complex((c * shape).subs(s, I * (at or 1e-9))))) for at, c in places],
            "impulses",
            work.phrase(label) if bands else None,
        )

    signals = [signal([S.Zero], "spectrum.band"), *([signal(bands, "spectrum.copies")] if bands else [])]
    return plots.stacked(plots.panel(signals, plots.FREQUENCY, work.phrase("spectrum.size")))
