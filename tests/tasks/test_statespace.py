from random import Random

import numpy as np
import pytest
import sympy
from scipy import integrate, linalg, signal

import symctl
from tests import oracles as o
from tests.tasks.test_discretize import SCIPY


def _model(seed, order, inputs=1, outputs=1):
    random = Random(f"{seed} {order}")
    shapes = ((order, order), (order, inputs), (outputs, order), (outputs, inputs))
    parts = [[[random.choice([0, 0, 1, -1, -2, 0.5]) for _ in range(m)] for _ in range(n)] for n, m in shapes]
    return f"ss({', '.join(map(o.matrix, parts))})", [np.array(x, dtype=float) for x in parts]


@pytest.mark.parametrize("order", [1, 2, 3, 4, 6])
@pytest.mark.parametrize("method", ["zoh", "foh", "tustin", "forward", "backward"])
def test_c2d_agrees_with_scipy(method, order):
    text, parts = _model(method, order, 1 + order % 2, 1 + order // 4)
    answers = symctl.c2d(text, method=method, T=0.1).answers

    def response(a, b, c, d):
        return c @ np.linalg.solve((1.3 + 0.7j) * np.eye(len(a)) - a, b) + d

    expected = signal.cont2discrete(parts, 0.1, SCIPY[method])[:4]
    found = [o.floats(answers[name]) for name in "ABCD"]
    assert found[0] == pytest.approx(expected[0], abs=1e-10)
    assert response(*found) == pytest.approx(response(*expected), abs=1e-10)


@pytest.mark.parametrize("order", [2, 3, 4, 6])
@pytest.mark.parametrize("method", ["laplace", "cayley-hamilton"])
def test_expm_agrees_with_scipy(method, order):
    a = _model(method, order)[1][0]
    found = symctl.expm(o.matrix(a.tolist()), method=method).result
    assert np.array([o.at(x, t=0.7) for x in found]) == pytest.approx(linalg.expm(0.7 * a).ravel(), abs=1e-9)


@pytest.mark.parametrize("order", [1, 2, 3])
@pytest.mark.parametrize("sensor", ["integrate", "average"])
def test_covariances_agree_with_quadrature(sensor, order):
    text, (a, g, c, _) = _model(sensor, order)
    answers = symctl.c2d_noise(text, G=o.matrix(g.tolist()), W=2, V=3, T=0.5, sensor=sensor).answers
    scale, q = 1 if sensor == "integrate" else 2, 2 * g @ g.T

    def area(function, end=0.5):
        return integrate.fixed_quad(lambda xs: np.stack([function(x) for x in xs], -1), 0, end, n=12)[0]

    def moved(x):
        return linalg.expm(a * x)

    def theta(x):
        return scale * c @ area(moved, x)

    assert o.floats(answers["Wd"]) == pytest.approx(area(lambda x: moved(x) @ q @ moved(x).T), abs=1e-10)
    assert o.floats(answers["Cd"]) == pytest.approx(theta(0.5), abs=1e-10)
    assert o.floats(answers["Sd"]) == pytest.approx(area(lambda x: moved(x) @ q @ theta(x).T), abs=1e-10)
    variance = area(lambda x: theta(x) @ q @ theta(x).T) + 3 * 0.5 * scale**2
    assert o.floats(answers["Vd"]) == pytest.approx(variance, abs=1e-10)


@pytest.mark.parametrize("form", ["phase-variable", "controller", "observer", "diagonal"])
def test_each_form_has_the_transfer_function(form):
    answers = symctl.ss("(2s^4 + s + 1)/((s + 1)^2(s^2 + 2s + 5))", form=form).answers
    top, bottom = signal.ss2tf(*(o.floats(answers[name]) for name in "ABCD"))
    assert [*top[0], *bottom] == pytest.approx([2, 0, 0, 1, 1, *np.polymul([1, 2, 1], [1, 2, 5])], abs=1e-9)


def test_the_states_of_an_equation_are_position_and_speed():
    answers = symctl.ss("2y'' + 6y' + 4y = u").answers
    assert [o.floats(answers[x]).tolist() for x in "ABC"] == [[[0, 1], [-2, -3]], [[0], [0.5]], [[1, 0]]]


def test_a_large_model_fits_the_page(typeset):
    assert (
        "Write the model"
        in typeset(symctl.c2d(_model(0, 10)[0], T=0.1).render("document", figures=False)).text
    )


@pytest.mark.parametrize(
    ("task", "given", "options", "message"),
    [
        ("c2d", "ss([0 1; 0 0], [0; 1; 1], [1 0], 0)", {}, "B"),
        ("c2d", "ss(20, 1, 1, 0)", {"method": "tustin", "T": 0.1}, "matrix A has the eigenvalue"),
        (
            "c2d_noise",
            "ss([0 1; 0 0], [0; 1], [1 0], 0)",
            {"G": "[1 0; 0 1]", "W": "[1 2; 0 1]"},
            "W.*symmetric",
        ),
    ],
)
def test_an_error_names_the_matrix(task, given, options, message):
    with pytest.raises(symctl.SymctlError, match=message):
        getattr(symctl, task)(given, **options)


@pytest.mark.parametrize("form", ["phase-variable", "controller", "observer", "diagonal"])
@pytest.mark.parametrize(
    "rows",
    [
        [["(4*s - 10)/(2*s + 1)", "3/(s + 2)"], ["1/((2*s + 1)*(s + 2))", "(s + 1)/(s + 2)**2"]],
        [["1/(s**2 + 2*s + 5)", "2"], ["s/(s + 1)", "0"], ["1/s", "1"]],
        [["1/(z - 1/2)", "z/(z - 1)**2", "0"]],
        [["1/(s + a)"], ["b/(s*(s + a))"]],
        [["1/(s**3 + s + 1)"], ["s/((s**3 + s + 1)*(s + 1))"]],
        [["1/(s + 1)"]],
    ],
)
def test_a_transfer_matrix_is_realised(rows, form):
    typed = "[" + "; ".join(", ".join(row) for row in rows) + "]"
    solution = symctl.ss(typed, form=form)
    point = {"s": 0.3 + 0.7j, "z": 0.3 + 0.7j, "a": 2, "b": 5}
    a, b, c, d = (np.array(solution.answers[x].subs(point), complex) for x in "ABCD")
    expected = np.array([[complex(sympy.parse_expr(x).subs(point)) for x in row] for row in rows])
    assert c @ np.linalg.solve(point["s"] * np.eye(len(a)) - a, b) + d == pytest.approx(expected)
    assert {x.verdict for x in symctl.check(solution.render("latex"), "latex").findings} <= {"ok", "given"}


def test_a_realisation_says_whether_it_is_minimal():
    assert "1 of its 2 states would do" in " ".join(symctl.ss("[1/(s+1), 2/(s+1)]").render("text").split())
    assert "it is minimal" in " ".join(
        symctl.ss("[1/(s+1), 2/(s+1)]", form="observer").render("text").split()
    )


def test_the_transfer_matrix_of_a_model_can_be_realised_again():
    matrix = symctl.tf("ss([-1 0; 0 -2], [1 0; 0 1], [1 1], [0 0])")
    assert symctl.ss(matrix).answers["A"] == sympy.diag(-1, -2)


@pytest.mark.parametrize(
    ("given", "cause"),
    [("[1, 2]", "constant"), ("[s, 1/s]", "proper"), ("[e^(-s)/s, 1/s]", "delay"), ("[1/s, 1/z]", "both")],
)
def test_a_transfer_matrix_without_a_model_is_refused(given, cause):
    with pytest.raises(symctl.SymctlError, match=cause):
        symctl.ss(given)


COUPLED = [
    ("y'' + 3y' + 2y = u1 + 2u2'", "u1, u2", None, lambda s: [np.array([1, 2 * s]) / (s**2 + 3 * s + 2)]),
    (
        "x1' = -x1 + u1; x2' = x1 - 2x2 + u2; y = x1 + x2",
        "u2, u1",
        None,
        lambda s: [[1 / (s + 2), (1 + 1 / (s + 2)) / (s + 1)]],
    ),
    (
        "p'' + 2(p - q) = f; q'' + q' + 2(q - p) = g",
        "f, g",
        "p, q",
        lambda s: np.linalg.inv([[s**2 + 2, -2], [-2, s**2 + s + 2]]),
    ),
    (
        "v[k+1] = 0.5v[k] + u[k]; w[k+1] = 0.2w[k] + v[k]",
        None,
        "w, v",
        lambda z: [[1 / (z - 0.5) / (z - 0.2)], [1 / (z - 0.5)]],
    ),
    (
        "E = R - Y; U = 3E; Y = (U + D)/(s + 1)",
        "R, D",
        "Y, E",
        lambda s: np.array([[3, 1], [s + 1, -1]]) / (s + 4),
    ),
]


@pytest.mark.parametrize(("given", "inputs", "outputs", "response"), COUPLED)
def test_equations_may_have_several_inputs_and_outputs(given, inputs, outputs, response):
    x = 0.3 + 0.7j
    matrix, model = (task(given, input=inputs, output=outputs) for task in (symctl.tf, symctl.ss))
    a, b, c, d = (o.floats(model.answers[name]) for name in "ABCD")
    assert np.array(matrix.result.subs({"s": x, "z": x}), complex) == pytest.approx(np.array(response(x)))
    assert c @ np.linalg.solve(x * np.eye(len(a)) - a, b) + d == pytest.approx(np.array(response(x)))
    for solution in (matrix, model):
        findings = symctl.check(solution.render("latex"), "latex").findings
        assert not [x for x in findings if x.verdict not in ("ok", "given")]


@pytest.mark.parametrize(
    ("task", "given", "options", "cause"),
    [
        ("c2d", "y' + y = u + d", {"input": "u, d"}, "one input and one output"),
        ("tf", "y' + y = u + d", {"input": "u, u"}, "named twice"),
        ("tf", "y' + y = u + d", {"input": "u, w"}, "no signal w"),
        ("tf", "y' + y = u + d", {"output": "y, d"}, "do not determine"),
        ("tf", "y' + x' = u; 2y' + 2x' = d", {"input": "u, d"}, "repeat or contradict"),
        ("ss", "y' + y = u(t - 1) + d", {"input": "u, d"}, "delay"),
    ],
)
def test_several_signals_are_refused_with_the_cause(task, given, options, cause):
    with pytest.raises(symctl.SymctlError, match=cause):
        getattr(symctl, task)(given, **options)


def test_the_states_of_coupled_masses_are_their_positions_and_speeds():
    answers = symctl.ss("2p'' + 6(p - q) = f; q'' + q' + 6(q - p) = g", input="f, g", output="p, q").answers
    assert answers["A"].tolist() == [[0, 1, 0, 0], [-3, 0, 3, 0], [0, 0, 0, 1], [6, 0, -6, -1]]
    assert o.floats(answers["B"]).tolist() == [[0, 0], [0.5, 0], [0, 0], [0, 1]]
    assert answers["C"].tolist() == [[1, 0, 0, 0], [0, 0, 1, 0]]
