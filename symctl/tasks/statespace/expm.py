"""The task expm."""

from __future__ import annotations

from sympy import Expr, S, exp

from symctl.algebra import linear, rational, roots
from symctl.algebra.linear import Matrix
from symctl.algebra.symbols import s, t
from symctl.engine.options import Given
from symctl.engine.steps import Answers
from symctl.engine.work import Work
from symctl.errors import SymctlError
from symctl.notation import forms as f
from symctl.tasks.choices import choose
from symctl.tasks.inputs import read_model
from symctl.tasks.statespace.exponential import Exponential
from symctl.tasks.statespace.models import label_names
from symctl.tasks.statespace.quantities import BY_HAND, Quantity, fits, grid, identity, label, shown, written
from symctl.tasks.transforms.term_writing import write_terms
from symctl.tasks.transforms.terms import merged

_METHODS = ("laplace", "series", "diagonalisation", "cayley-hamilton")
_ALIASES = dict.fromkeys(
    ("diagonalization", "diagonal", "diagonalise", "diagonalize", "eigen", "eigenvectors"), _METHODS[2]
)
_ALIASES |= {"taylor": "series", "cayley": _METHODS[3], "ch": _METHODS[3]}
_TIME = f.Name("t")


def expm(work: Work, given: Given, *, method: str | None = None) -> Answers:
    """Find the matrix exponential e^(At).

    Args:
        given: a square matrix, or a state-space model.
        method: laplace, series, diagonalisation or cayley-hamilton; by default the series if it ends,
            and otherwise laplace.

    Example:
        >>> symctl.expm("[0 1; 0 0]").result.tolist()
        [[1, t], [0, 1]]
    """
    matrix = _read(work, given)
    exponential = Exponential(work, matrix)
    chosen = choose(
        "method", method or ("series" if exponential.is_nilpotent else "laplace"), _METHODS, _ALIASES
    )
    work.problem("expm.problem", shown(work, matrix), exponential=exponential.of(_TIME))
    if chosen == "laplace":
        exponential.show_by_laplace(boxed=True)
    else:
        {"series": _by_series, "diagonalisation": _by_eigenvectors, "cayley-hamilton": _by_cayley_hamilton}[
            chosen
        ](exponential)
    closed = exponential.written(_TIME)
    if not work.brief and fits(closed, 0.8):
        slope = f.Bar(f.Derivative(closed, "t"), "t", f.ZERO)
        start = work.chain(f.Bar(closed, "t", f.ZERO), identity(work, exponential.order).form)
        work.check("expm.check", start, work.chain(slope, written(work, matrix.value), matrix.form))
    return {"result": exponential.in_time()}


def _read(work: Work, given: Given) -> Quantity:
    model = read_model(work, given)
    text = given.partition("=")[2] or given if isinstance(given, str) else given
    value = model.A if model else work.formula(text)[1]
    value = value if value.is_Matrix else Matrix([[value]])
    if not value.is_square or not value.rows:
        raise SymctlError(f"the matrix A must be square, not {value.rows} × {value.cols}")
    if value.has(s, t):
        raise SymctlError("the matrix A must be constant: give A, not At")
    work.take_parameters({x.name for x in value.free_symbols})
    return label(work, label_names(work, "abcd", "continuous")[0], value)


def _by_series(exponential: Exponential) -> None:
    work, matrix = exponential.work, exponential.matrix
    ends = exponential.is_nilpotent
    count = exponential.vanishing_power if ends else 3
    powers = linear.powers(matrix.value, count)
    raised = [work.chain(matrix.form**n, written(work, powers[n])) for n in range(2, count + ends)]
    work.step(
        "expm.powers",
        work.given(exponential.of(_TIME), exponential.series(_TIME, 3) + f.Dots()),
        work.phrase("expm.here") if raised else None,
        work.row(raised),
    )
    if ends:
        work.step(
            "expm.ends",
            *exponential.answer(exponential.written(_TIME), True, exponential.series(_TIME, count)),
        )
        return

    def entry(i: int, j: int) -> f.Form:
        return work.write.combination(
            (powers[n][i, j] / (1, 1, 2)[n], f.power(_TIME, n)) for n in range(count)
        )

    start = grid([[entry(i, j) for j in range(exponential.order)] for i in range(exponential.order)])
    work.step("expm.begins", work.chain(exponential.series(_TIME, count), start))
    work.step("expm.sums_to", *exponential.answer(exponential.written(_TIME), True))


def _eigenvalues(exponential: Exponential) -> None:
    places = [exponential.work.write.root(x) for x in exponential.eigenvalues]
    exponential.work.step(
        "expm.find_eigenvalues",
        exponential.resolvent.characteristic(),
        exponential.work.phrase("expm.roots", roots=places),
    )


def _by_eigenvectors(exponential: Exponential) -> None:
    work, matrix, values, columns = exponential.work, exponential.matrix, list[Expr](), list[Matrix]()
    _eigenvalues(exponential)
    for root in dict.fromkeys(roots.listed(exponential.eigenvalues)):
        vectors = linear.null_space(linear.add(matrix.value, -root * Matrix.eye(exponential.order)))
        columns += [rational.tidy(x / next(c for c in x if c != 0)) for x in vectors]
        values += [root] * len(vectors)
    if len(columns) < exponential.order:
        raise SymctlError(
            "the matrix A is defective and cannot be diagonalised; use laplace or cayley-hamilton"
        )
    pairs = [
        work.chain(matrix.form * written(work, x), f.Product((work.write.compact(root), written(work, x))))
        for root, x in zip(values, columns, strict=True)
    ]
    vectors_ = label(work, work.fresh("V", "P"), Matrix.hstack(*columns))
    inverse = work.chain(vectors_.form**-1, written(work, linear.inverse(vectors_.value)))
    work.step(
        "expm.eigenvectors",
        work.row(pairs[:BY_HAND]),
        work.phrase("expm.columns"),
        work.row([shown(work, vectors_), inverse]),
    )
    modes = grid(
        [
            [work.write(exp(root * t)) if i == j else f.ZERO for j in range(len(values))]
            for i, root in enumerate(values)
        ]
    )
    work.step(
        "expm.back",
        *exponential.answer(exponential.written(_TIME), True, vectors_.form * modes * vectors_.form**-1),
    )


def _by_cayley_hamilton(exponential: Exponential) -> None:
    work, write, order = exponential.work, exponential.work.write, exponential.order
    _eigenvalues(exponential)
    basis, c = exponential.basis(), exponential.resolvent.coefficients
    names = [f.Name(work.fresh(f"alpha_{n}", f"c_{n}")) for n in range(order)]
    weights = [
        merged(term.times(c[j - n]) for j in range(n, order) for term in basis[j]) for n in range(order)
    ]
    solved = [
        work.define(name, write_terms(write, terms, t)) for name, terms in zip(names, weights, strict=True)
    ]
    unit = identity(work, order).form
    form = f.add(
        *(name * (f.power(exponential.matrix.form, n) if n else unit) for n, name in enumerate(names))
    )
    equations = []
    for factor in exponential.eigenvalues:
        for root, m in ((root, m) for root in factor.roots for m in range(factor.power)):
            left = write.combination(((s**n).diff(s, m).subs(s, root), name) for n, name in enumerate(names))
            equations.append(
                work.chain(left, f.power(_TIME, m) * write(exp(root * t) if root != S.Zero else S.One))
            )
    repeated = any(x.power > 1 for x in exponential.eigenvalues)
    work.step(
        "expm.cayley",
        work.chain(exponential.of(_TIME), form),
        work.phrase("expm.at_eigenvalues", repeated=repeated),
        *equations,
        work.phrase("expm.solving"),
        *solved,
    )
    work.step("expm.add_up", *exponential.answer(exponential.written(_TIME), True))
