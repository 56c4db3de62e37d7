"""The task rlocus."""

from __future__ import annotations

from itertools import pairwise

from sympy import Expr, Rational, S, Symbol

from symctl.algebra import rational, roots, stability
from symctl.algebra.numbers import from_mp, mp, to_mp
from symctl.algebra.roots import Factored
from symctl.engine.options import Given
from symctl.engine.steps import Answers
from symctl.engine.work import Work
from symctl.errors import SymctlError
from symctl.notation import forms as f
from symctl.tasks import plots
from symctl.tasks.analysis import ranges
from symctl.tasks.analysis.loops import Loop, read_plant, require_numbers
from symctl.tasks.frequency.boundary import Boundary
from symctl.tasks.inputs import function_of


def rlocus(work: Work, given: Given, *, T: Given = None) -> Answers:
    """Sketch the root locus of 1 + K·L = 0 for K > 0 by its rules, and find the critical gain.

    Args:
        given: the open loop L, with or without its gain as a symbol.
        T: the sampling period. With one, a plant in s is put behind a zero-order hold.

    Example:
        >>> symctl.rlocus("2/((z - 1)(z + 0.1))").answers["critical_gain"]
        11/20
    """
    plant = read_plant(work, given, T, "L")
    work.problem("rlocus.problem", *plant.stated())
    function = plant.derive()
    x, symbols = function.variable, function.value.free_symbols - {function.variable}
    if len(symbols) == 1 and not rational.tidy(function.value / (gain := min(symbols, key=str))).has(gain):
        whole, function = (
            function,
            function_of(work, work.fresh(f"{function.name[0]}_0"), function.value.subs(gain, 1), x),
        )
        work.step(
            "rlocus.without_gain",
            work.define(function.signal, whole.signal / work.write(gain), function.form),
        )
    else:
        gain = Symbol(work.fresh("K", "K_c"))
    require_numbers(function.value, "a root locus")
    if not function.value.has(x) or rational.relative_degree(function.value, x) < 0:
        raise SymctlError("a root locus needs a proper open loop with at least one pole")
    loop, found, write = Loop(work, function), roots.factorize(function.value, x), work.write
    factored = work.chain(function.signal, write.zero_pole(found.gain, found.zeros, found.poles, x))
    ends = {
        name: [work.phrase("poles.root", root=write.root(r), times=r.power) for r in part]
        for name, part in (("poles", found.poles), ("zeros", found.zeros))
    }
    work.step(
        "rlocus.ends",
        work.unless_said(factored),
        work.phrase("rlocus.branches", excess=rational.relative_degree(function.value, x), **ends),
        gain=gain,
        loop=function.signal,
    )
    _real_axis(loop, found)
    _asymptotes(loop, found)
    breakaway = _breakaway(loop, gain)
    _departures(loop, found)
    critical, stable = _crossings(loop, gain)
    plots.show(work, "plots.locus", lambda: plots.root_locus(plots.model(function.value, work.period)))
    return {"critical_gain": critical, "breakaway": breakaway, "range": stable}


def _real_axis(loop: Loop, found: Factored) -> None:
    work, x = loop.work, loop.x
    points = sorted({r.root for r in (*found.zeros, *found.poles) if not r.is_pair}, key=to_mp)
    segments = []
    for low, high in pairwise([S.NegativeInfinity, *points, S.Infinity]):
        trial = ranges.sample_between(low, high)
        negative = to_mp(rational.at(loop.function.value, x, trial)) < 0
        work.confirm(f.relate(loop.function.signal.at(work.write(trial)), "<" if negative else ">", 0))
        segments += [ranges.written(work, low, high, x)] * negative
    work.step("rlocus.real_axis", segments=segments, positive=to_mp(found.gain) > 0)


def _asymptotes(loop: Loop, found: Factored) -> None:
    work, write, (top, bottom) = loop.work, loop.work.write, loop.parts
    excess = len(bottom) - len(top)
    if excess < 2:
        return
    sums = [-part[1] / part[0] if len(part) > 1 else S.Zero for part in (bottom, top)]
    centre = work.define(
        f.Name(work.fresh("sigma_a")),
        (write.compact(sums[0]) - f.Group(write.compact(sums[1]))) / excess
        if sums[1] != 0
        else write.compact(sums[0]) / excess,
        write.compact((sums[0] - sums[1]) / excess),
    )
    turns = (Rational(180 * (2 * n + bool(to_mp(found.gain) > 0)), excess) for n in range(excess))
    angles = [f.degrees(write.rounded(x - 360 * bool(x > 180))) for x in turns]
    for angle in angles:
        work.confirm(
            f.relate(f.E ** (f.J * excess * f.Group(angle)), "=", -1 if to_mp(found.gain) > 0 else 1)
        )
    work.step("rlocus.asymptotes", centre, angles=angles, count=excess)


def _breakaway(loop: Loop, gain: Expr) -> list[Expr]:
    work, write, x = loop.work, loop.work.write, loop.x
    top, bottom = (rational.polynomial(part, x) for part in loop.parts)
    stationary = rational.polynomial(rational.coefficients(bottom.diff(x) * top - bottom * top.diff(x), x), x)
    above, below = (f.Group(write.polynomial(part, x)) for part in loop.parts)
    slope = f.Derivative(f.Group(-(below / above), "["), x.name)
    chain = work.chain(
        slope,
        -(write.polynomial(stationary, x) / above**2)
        if top.has(x)
        else write.polynomial(-stationary / top**2, x),
    )
    rows, claims, points = [], [], []
    for root in roots.zeros(stationary, x):
        value = rational.at(loop.function.value, x, root.root)
        if value == 0 or value.is_infinite:
            continue
        size = to_mp(-1 / value)
        real, on = abs(size.imag) < 1e-40 * abs(size), abs(size.imag) < 1e-40 * abs(size) and size.real > 0
        needed = write.compact(-1 / value if not root.is_pair else from_mp(size.real)) if real else None
        claims += (
            [f.relate(-1 / loop.function.signal.at(write.compact(root.root)), "=", needed)] if needed else []
        )
        rows.append(
            [
                write.root(root),
                needed,
                work.phrase(
                    "rlocus.kind",
                    on=bool(on),
                    real=bool(real),
                    leaves=_leaves(loop, root) if on else False,
                    pair=root.is_pair,
                ),
            ]
        )
        points += root.roots * bool(on)
    table = (
        work.table(rows, claims=claims, header=[write(x), write(gain), None], align="ccl") if rows else None
    )
    work.step(
        "rlocus.breakaway",
        chain,
        work.phrase("rlocus.candidates", any=bool(rows)),
        table,
        gain=f.relate(write(gain), "=", -(1 / loop.function.signal)),
    )
    return points


def _leaves(loop: Loop, root: roots.Factor) -> bool:
    """Whether the gain along the real axis is greatest there, so that the branches leave the axis."""
    top, bottom = (list(map(to_mp, part)) for part in loop.parts)
    return (
        not root.is_pair
        and mp.diff(lambda x: -mp.polyval(bottom, x) / mp.polyval(top, x), to_mp(root.root), 2) < 0
    )


def _departures(loop: Loop, found: Factored) -> None:
    work, write, x, lines = loop.work, loop.work.write.rounded, loop.x, []
    for pole in (p for p in found.poles if p.is_pair and p.power == 1):
        at = to_mp(pole.root)
        top, bottom = (list(map(to_mp, part)) for part in loop.parts)
        residue = mp.polyval(top, at) / mp.polyval(bottom, at, derivative=True)[1]
        angle = f.degrees(write(from_mp(mp.degrees(mp.arg(-residue)))))
        place = write.compact(pole.root)
        limit = f.Limit((f.Name(x.name) - f.Group(place)) * loop.function.signal, x.name, place)
        work.confirm(f.relate(-limit, "=", f.call("abs", limit) * f.E ** (f.J * f.Group(angle))))
        lines.append(work.phrase("rlocus.departs", pole=place, angle=angle))
    if lines:
        work.step("rlocus.departure", lines=lines)


def _crossings(loop: Loop, gain: Expr) -> tuple[Expr | None, object]:
    work, write, x = loop.work, loop.work.write, loop.x
    boundary = Boundary(loop)
    found = [c for c in boundary.real_crossings if to_mp(c.value) < 0]
    places = [boundary.place(c.angle) for c in found]
    rows = [
        [place, write.compact(c.value), write.compact(-1 / c.value)]
        for place, c in zip(places, found, strict=True)
    ]
    table = (
        work.table(
            rows,
            claims=map(boundary.claim, found),
            header=[write(x), f.Name(loop.function.name), write(gain)],
            align="ccc",
        )
        if rows
        else None
    )
    work.step(
        "rlocus.crossings",
        boundary.imaginary_part(),
        work.phrase("rlocus.negative", any=bool(rows)),
        table,
        discrete=boundary.discrete,
    )
    far = rational.at(loop.function.value, x, S.Infinity)
    gains = sorted(
        {rational.tidy(-1 / c.value) for c in found} | ({-1 / far} if to_mp(far) < 0 else set()), key=to_mp
    )
    top, bottom = (rational.polynomial(part, x) for part in loop.parts)
    stable = [
        (low, high)
        for low, high in pairwise([S.Zero, *gains, S.Infinity])
        if low != high
        and stability.verdict(stability.located(bottom + ranges.sample_between(low, high) * top, x), x)
        == "stable"
    ]
    critical = next((end for end in (stable[0][::-1] if stable else ()) if end.is_finite and end != 0), None)
    answer = (
        work.given(f.Name(f"{gain.name[0]}_cr"), write.compact(critical), boxed=True)
        if critical is not None
        else None
    )
    work.step(
        "rlocus.critical",
        answer,
        ranges=[ranges.written(work, a, b, gain) for a, b in stable],
        critical=critical is not None,
    )
    return critical, ranges.as_set(stable)
