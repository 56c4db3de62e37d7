"""The task c2d_noise."""

from __future__ import annotations

from sympy import Expr

from symctl.algebra import linear
from symctl.algebra.linear import Matrix
from symctl.engine.options import Given
from symctl.engine.steps import Answers
from symctl.engine.work import Work
from symctl.errors import SymctlError
from symctl.notation import forms as f
from symctl.tasks.choices import choose
from symctl.tasks.inputs import read_model
from symctl.tasks.statespace import holding, models
from symctl.tasks.statespace.covariances import Covariances
from symctl.tasks.statespace.exponential import Exponential
from symctl.tasks.statespace.quantities import Quantity, evaluated, label, shown, written

_ALIASES = {"integrating": "integrate", "averaging": "average"}
_NAMES = ("A_d", "B_d", "C_d", "D_d", "W_d", "S_d", "V_d")


def c2d_noise(
    work: Work,
    given: Given,
    *,
    G: Given = None,
    W: Given = None,
    H: Given = None,
    V: Given = None,
    T: Given = None,
    sensor: str = "integrate",
) -> Answers:
    """Find the discrete equivalent of x' = Ax + Bu + Gw and y = Cx + Du + Hv, with white noises w and v.

    Args:
        given: ss(A, B, C, D).
        G: how the process noise enters; by default the identity.
        W: the intensity of the process noise; by default the identity.
        H: how the measurement noise enters; by default the identity.
        V: the intensity of the measurement noise; by default zero.
        T: the sampling period.
        sensor: integrate reports the integral of y over a period, and average its mean.

    Example:
        >>> symctl.c2d_noise("ss(0, 1, 1, 0)", G="1", W="q").answers["Wd"]
        Matrix([[T*q]])
    """
    sensor, period = choose("sensor", sensor, ("integrate", "average"), _ALIASES), work.take_period(T)
    system = models.require_model(read_model(work, given), "c2d_noise")
    if system.is_discrete:
        raise SymctlError("the model is discrete already: it has a sampling period")
    values = _noise(work, "G", G, "W", W, system.A.rows, 1) | _noise(work, "H", H, "V", V, system.C.rows, 0)
    model = models.labelled(work, system)
    g, w, h, v = (label(work, work.fresh(name), x) for name, x in values.items())
    state, source, output = map(f.Name, models.signal_names(work))
    noises = [f.Name(work.fresh(*names)) for names in (("w", "w_p"), ("v", "v_m"))]
    equations = [
        work.given(
            f.Derivative(state, "t", 1, "dot"),
            model.A.form * state + model.B.form * source + g.form * noises[0],
        ),
        work.given(output, model.C.form * state + model.D.form * source + h.form * noises[1]),
    ]
    period_shown = work.stated_period
    intensities = work.phrase("noise.intensities", noises=noises, intensities=[w.form, v.form])
    work.problem(
        "noise.problem",
        work.row(equations),
        intensities,
        work.row(shown(work, x) for x in (*model.matrices, g, w, h, v)),
        period=period_shown,
        average=sensor == "average",
    )
    exponential = Exponential(work, model.A)
    held = holding.over_a_period(work, model, exponential, list(_NAMES), None)
    first, process = evaluated(work, work.fresh("Q"), g * w * g.transposed)
    second, measurement = evaluated(work, work.fresh("R"), h * v * h.transposed)
    work.step("noise.enters", first, second)
    covariances = Covariances(work, model, exponential, process, measurement)
    found = [*held, *covariances.derive(held.transition, average=sensor == "average")]
    work.step("noise.answer", work.row(shown(work, x, boxed=True) for x in found))
    _for_short_periods(work, model, process, measurement, found, period, sensor == "average")
    return {name.replace("_", ""): x.value for name, x in zip(_NAMES, found, strict=True)}


def _noise(
    work: Work, gain: str, given: Given, intensity: str, strength: Given, rows: int, usual: int
) -> dict[str, Matrix]:
    def matrix(option: Given, default: Matrix) -> Matrix:
        value = default if option is None else work.formula(option)[1]
        work.take_parameters({x.name for x in value.free_symbols})
        return value if value.is_Matrix else value * Matrix.eye(default.rows)

    enters = matrix(given, Matrix.eye(rows))
    if enters.rows != rows:
        raise SymctlError(f"the matrix {gain} must have {rows} rows, not {enters.rows}")
    size = matrix(strength, usual * Matrix.eye(enters.cols))
    if size.shape != (enters.cols,) * 2:
        raise SymctlError(
            f"the matrix {intensity} must be {enters.cols} × {enters.cols}, "
            f"as {gain} has that many columns, not {size.rows} × {size.cols}"
        )
    if not linear.vanishes(size - size.T):
        raise SymctlError(f"the matrix {intensity} is a covariance, and must be symmetric")
    if any(work.signs.sign((-1) ** n * c) == -1 for n, c in enumerate(linear.leverrier(size)[1])):
        raise SymctlError(f"the matrix {intensity} is a covariance, and must be positive semidefinite")
    return {gain: enters, intensity: size}


def _for_short_periods(
    work: Work,
    model: models.Model,
    q: Quantity,
    r: Quantity,
    found: list[Quantity],
    period: Expr,
    average: bool,
) -> None:
    """Each matrix beside the first term of its series in the period."""
    c, time = model.C, work.T

    def term(quantity: Quantity, power: int, below: int = 1) -> Quantity:
        scale = f.divide(f.power(time, power), below) if power >= 0 else 1 / time
        return quantity.scaled(scale, period**power / below)

    less = int(average)
    rough = [
        term(c, 1 - less),
        term(model.D, 1 - less) + term(c * model.B, 2 - less, 2),
        term(q, 1),
        term(q * c.transposed, 2 - less, 2),
        term(r, 1 - 2 * less) + term(c * q * c.transposed, 3 - 2 * less, 3),
    ]
    rows = [
        [x.form, y.form, written(work, y.value) if model.order <= 3 else None]
        for x, y in zip(found[2:], rough, strict=True)
    ]
    claims = [f.relate(y.form, "=", written(work, y.value)) for y in rough]
    header = [None, work.phrase("noise.about"), work.phrase("noise.here") if model.order <= 3 else None]
    work.remark("noise.short", work.table(rows, claims=claims, header=header, stubs=1, align="ccc"))
