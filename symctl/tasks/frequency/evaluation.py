"""A transfer function at one frequency, as worked steps."""

from __future__ import annotations

from sympy import Expr, I, S, atan2, exp, sqrt

from symctl.algebra import rational, roots
from symctl.algebra.numbers import from_mp, mp, numeric, to_mp
from symctl.algebra.symbols import s, z
from symctl.engine.work import Work
from symctl.notation import forms as f
from symctl.notation import trees
from symctl.notation.forms import Form
from symctl.notation.widths import width
from symctl.tasks.inputs import Function, put_in

_MOST_ROOTS = 8

_WIDEST = 24  # ems


def at_frequency(
    work: Work, function: Function, angle: Expr, letter: Form, *, boxed: bool
) -> tuple[Expr, Expr] | None:
    """The magnitude and the phase, where the angle is ωT in z and ω in s. None at a pole."""
    x = function.variable
    point = exp(I * angle) if x == z else I * angle
    numbers = not (function.value.free_symbols - {x} or angle.free_symbols)
    write = work.write.rounded if numbers else work.write
    top, bottom = (
        _rectangular(rational.polynomial(part, x).subs(x, point), numbers)
        for part in rational.fraction(function.rational, x, monic=numbers)
    )
    turned = letter * f.J if isinstance(letter, f.Number) else f.J * letter
    place = (f.E**turned if x == z else turned) if angle != 0 else f.lift(int(x == z))
    value = function.signal.at(place)
    if bottom == (0, 0):
        work.step("freqresp.pole", place=place)
        return None
    lag = angle * function.delay
    parts = [
        write(part[0]) + f.J * f.Group(write(part[1])) if part[1].is_Add else write(part[0] + I * part[1])
        for part in (top, bottom)
    ]
    turn = f.E ** -(f.J * write(lag)) if lag != 0 else f.ONE
    if numbers:
        typed = trees.substitute(put_in(work, function.form), {x.name: place})
        put = typed if angle != 0 and function.model is None and width(typed) < _WIDEST else None
        number = mp.mpc(to_mp(top[0] + I * top[1])) / to_mp(bottom[0] + I * bottom[1]) * mp.expj(-to_mp(lag))
        size, phase = from_mp(abs(number)), from_mp(mp.arg(mp.mpc(to_mp(from_mp(number)))))
        work.step(
            "freqresp.put_in",
            work.chain(value, put, f.divide(*parts) * turn, write(from_mp(number))),
            discrete=x == z,
        )
    else:
        squares = [rational.tidy(a**2 + b**2) for a, b in (top, bottom)]
        cross = [
            rational.tidy(part)
            for part in (top[1] * bottom[0] - top[0] * bottom[1], top[0] * bottom[0] + top[1] * bottom[1])
        ]
        size, phase = sqrt(squares[0]) / sqrt(squares[1]), atan2(*cross) - lag
        work.step("freqresp.put_in", work.chain(value, f.divide(*parts) * turn), discrete=x == z)
    magnitude = work.chain(f.call("abs", value), write(size), boxed=boxed)
    if size == 0:
        work.step("freqresp.polar", magnitude)
        return size, S.Zero
    work.confirm(f.relate(value, "=", f.Group(write(size)) * f.E ** (f.J * f.Group(write(phase)))))
    degrees = (
        [f.degrees(write(from_mp(mp.degrees(to_mp(phase)))))] * (numbers and phase != 0) if numbers else []
    )
    argument = work.given(f.call("arg", value), *work.chain(write(phase), *degrees).members, boxed=boxed)
    work.step("freqresp.polar", work.row([magnitude, argument]))
    return size, phase


def _rectangular(value: Expr, numbers: bool) -> tuple[Expr, Expr]:
    if numbers:
        return from_mp(
            mp.mpc(to_mp(rational.total([numeric(term) for term in value.as_ordered_terms()])))
        ).as_real_imag()
    return rational.real_imaginary(value)


def by_distances(work: Work, function: Function, angle: Expr, size: Expr) -> None:
    """The same magnitude, from the arrows that lead from the poles and zeros to the point."""
    x, write = function.variable, work.write.rounded
    found = roots.factorize(function.rational, x)
    every = [
        (kind, root)
        for kind, part in (("zero", found.zeros), ("pole", found.poles))
        for root in roots.listed(part)
    ]
    if work.brief or size == 0 or not 0 < len(every) <= _MOST_ROOTS:
        return
    point = mp.expj(to_mp(angle)) if x != s else mp.mpc(0, to_mp(angle))
    rows, claims, lengths = [], [], {"zero": [write(abs(found.gain))], "pole": []}
    for kind, root in every:
        arrow = point - to_mp(root)
        length, turn = write(from_mp(abs(arrow))), write(from_mp(mp.arg(arrow)))
        claims.append(
            f.relate(
                write(from_mp(point)),
                "=",
                f.Group(write.compact(root)) + f.Product((length, f.E ** (f.J * f.Group(turn)))),
            )
        )
        rows.append([work.phrase(f"c2d.{kind}", times=1), write.compact(root), length, turn])
        lengths[kind].append(length)
    table = work.table(
        rows,
        claims=claims,
        header=[None, None, work.phrase("freqresp.distance"), work.phrase("freqresp.angle")],
        align="lccc",
    )
    ratio = work.chain(f.divide(*(f.multiply(*part) for part in lengths.values())), write(size))
    work.check("freqresp.check", table, work.phrase("freqresp.ratio"), ratio, point=write(from_mp(point)))
