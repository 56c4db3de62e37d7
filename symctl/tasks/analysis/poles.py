"""The task poles."""

from __future__ import annotations

from sympy import Expr, S

from symctl.algebra import rational, roots, stability
from symctl.algebra.numbers import from_mp, mp, to_mp
from symctl.algebra.roots import Factor
from symctl.algebra.symbols import s, z
from symctl.engine.figures import Figure
from symctl.engine.options import Given
from symctl.engine.steps import Answers, Table
from symctl.engine.work import Work
from symctl.notation import forms as f
from symctl.tasks import plots
from symctl.tasks.analysis.cancellation import warn_of_cancellation
from symctl.tasks.equations.systems import read_system
from symctl.tasks.transforms.convergence import radius


def poles(work: Work, given: Given, *, T: Given = None) -> Answers:
    """Find the poles, zeros and gain of a system, and what they mean.

    Args:
        given: a transfer function, equations, or ss(A, B, C, D).
        T: the sampling period, which turns angles in z into frequencies.

    Example:
        >>> symctl.poles("5(z - 0.8)/(z^2 - 0.25)").result
        [-1/2, 1/2]
    """
    if T is not None:
        work.take_period(T)
    system = read_system(work, given, name=("G", "H"), delays="one")
    work.problem("poles.problem", *system.stated(work))
    function, write = system.derive(work), work.write
    x, value = function.variable, function.rational
    found = roots.factorize(value, x, work.signs)
    form = write.zero_pole(found.gain, found.zeros, found.poles, x) * write(
        function.value / value if function.delay != 0 else S.One
    )
    if factored := work.unless_said(work.chain(function.signal, form)):
        work.step("poles.factor", factored)
    work.step(
        "poles.read_off",
        poles=_named(work, found.poles),
        zeros=_named(work, found.zeros),
        gain=write.compact(found.gain),
    )
    if table := modes_table(work, found.poles, x):
        work.step("poles.modes", table, discrete=x == z, timed=work.period is not None)
    if x == s and T is not None and found.poles:
        images = [work.chain(f.E ** (f.Group(write.root(p)) * work.T), _image(work, p)) for p in found.poles]
        work.step("poles.sampled", work.row(images))
    warn_of_cancellation(work, function)
    excess = rational.relative_degree(value, x)
    region = (
        work.given(f.call("abs", f.Name("z")), ">", write.compact(radius(work, found.poles)))
        if x == z and found.poles
        else None
    )
    work.remark(
        "poles.meaning",
        excess=excess,
        discrete=x == z,
        region=region,
        verdict=stability.verdict(found.poles, x, work.signs),
    )
    plots.show(
        work,
        work.phrase("plots.pole_zero_grid" if x == z else "plots.pole_zero", x=x),
        lambda: _map(value, x),
        needs=[value / found.gain if found.gain != 0 else value],
    )
    return {"poles": roots.listed(found.poles), "zeros": roots.listed(found.zeros), "gain": found.gain}


def _named(work: Work, factors: tuple[Factor, ...]) -> list[object]:
    return [work.phrase("poles.root", root=work.write.root(x), times=x.power) for x in factors]


def _image(work: Work, pole: Factor) -> f.Form:
    from symctl.tasks.discretize.matching import sampled_factor

    image = sampled_factor(pole, work.take_period())
    return (work.write.rounded if image.root.is_number else work.write).root(image)


def _map(value: Expr, x: Expr) -> Figure:
    found = roots.factorize(value, x)
    poles, zeros = (map(complex, roots.listed(part)) for part in (found.poles, found.zeros))
    return plots.pole_zero_map(poles, zeros, x.name)


def modes_table(work: Work, factors: tuple[Factor, ...], x: Expr) -> Table | None:
    """Damping, natural frequency and time constant, from the pole in s or from its logarithm."""
    write, rows, claims = work.write, [], []
    period = (work.period or S.One) if x == z else S.One
    unit = work.T if x == z and work.period is not None else f.ONE
    for pole in (p for p in factors if p.root != int(x == z) and p.root != 0):
        if (x == z and not pole.root.is_number) or (pole.root.has(S.ImaginaryUnit) and not pole.is_pair):
            continue
        if x == z:
            place = mp.log(mp.mpc(to_mp(pole.root)))
            decay, size = -from_mp(place).as_real_imag()[0], from_mp(abs(place))
        else:
            decay = -pole.real
            size = (
                work.signs.square_root(pole.coefficients[-1])
                if pole.is_pair
                else roots.modulus(pole.root, work.signs.usual)
            )
        zeta, wn = write.compact(decay / size), write.compact(size / period)
        tau = write.compact(period / decay) if work.signs.usual.sign(decay) == 1 else None
        in_s = f.call("ln", write.compact(pole.root)) / unit if x == z else write.compact(pole.root)
        if pole.root.is_number:
            claims += [
                f.relate(f.call("abs", in_s), "=", wn),
                f.relate(f.call("Re", in_s), "=", -f.Product((zeta, wn))),
            ]
        else:
            claims.append(f.relate(write.compact(pole.real), "=", -f.Product((zeta, wn))))
        claims += [f.relate(f.Product((tau, zeta, wn)), "=", 1)] if tau else []
        modulus = [write.compact(roots.modulus(pole.root))] * (x == z)
        claims += [f.relate(f.call("abs", write.compact(pole.root)), "=", form) for form in modulus]
        rows.append([write.root(pole), *modulus, zeta, wn, tau])
    per_sample = x == z and work.period is None
    frequency, lag = (
        (f.Name("omega_n") * work.T, f.Name("tau") / work.T)
        if per_sample
        else (f.Name("omega_n"), f.Name("tau"))
    )
    header = [
        work.phrase("partfrac.pole"),
        *[f.call("abs", f.Name("z"))] * (x == z),
        f.Name("zeta"),
        frequency,
        lag,
    ]
    return work.table(rows, claims=claims, header=header, stubs=1, align="c" * len(header)) if rows else None
