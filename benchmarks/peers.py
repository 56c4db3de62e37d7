"""A whole derivation, judged and rendered as LaTeX, beside the bare answers of lcapy and SymPy."""

import statistics
import warnings
from collections.abc import Callable
from contextlib import ExitStack
from functools import partial

from benchmarks.timing import seconds, worker

Solver = Callable[[str, str], object]

RUNS = 11
# The first of each kind is not timed. It loads what that kind of problem needs.
PROBLEMS = {
    "iztrans": [
        "z/((z - 9)*(z - 8))",
        "(7*z**2 - 23*z)/(z**2 - 7*z + 10)",
        "(-z**2 + 2*z + 18)/(z - 3)**2",
        "z**2/(z**2 - 2*z - 1)",
        "z/(z**2 - z + 1/2)**2",
        "z*(z + 1)/((z - 1)*(z**2 - z + 1/2))",
        "z*(1 - exp(-a*T))/((z - 1)*(z - exp(-a*T)))",
        "z/((z - 1)*(z - 1/2))",
        "z*(z + 1)/(z**2 - z + 1/2)",
        "(10*z + 5)/((z - 1)*(z - 1/5))",
        "z*(z + 1)/(z - 1)**3",
        "z**2/((z - 1)*(z - 1/2)*(z + 1/4))",
        "z**3/((z - 1)*(z - 1/3)**2*(z + 2))",
    ],
    "ilaplace": [
        "1/((s + 9)*(s + 8))",
        "(s + 3)/((s + 1)*(s + 2))",
        "5/(s*(s**2 + 2*s + 5))",
        "1/(s**2*(s + 2))",
        "(s + 4)/((s + 1)**2*(s + 3))",
        "10/(s*(s + 1)*(s + 2)*(s + 5))",
        "(2*s + 1)/((s + 1)*(s**2 + 4))",
    ],
    "ztrans": ["9**k", "(k*T)**2", "r**k*cos(k*theta)", "k*(1/2)**k"],
    "partfrac": [
        "s/((s + 7)*(s + 6))",
        "(s**2 + 1)/((s + 1)*(s + 2)*(s + 3))",
        "(s + 2)/(s*(s + 1)**3)",
        "(s**3 + 2)/(s**2 + 3*s + 2)",
    ],
    "c2d": ["7/(s + 7)", "(s + 1)/(s + 10)", "4/(s**2 + 2*s + 4)", "1/(s*(s + 3))"],
    "recurrence": ["11 -30", "1 1", "5 -6", "6 -9"],  # y[k + 2] = a y[k + 1] + b y[k], from 1 and 1
}
# Little more than a look-up in a table, where the fixed cost of a worked solution shows.
SMALL = {
    "iztrans": ["z/(z - 1/2)", "z/(z - 1)**2", "z/(z - a)", "z/(z**2 + 1)"],
    "ilaplace": ["1/(s + 2)", "1/s**2", "1/(s*(s + 1))", "a/(s*(s + a))", "1/(s + 4)**2", "1/(s**2*(s + 3))"],
    "ztrans": ["k", "b**k"],
    "partfrac": ["1/(s*(s + 5))", "(s + 1)/((s + 2)*(s + 3))"],
    "c2d": ["1/s", "c/(s + c)"],
    "recurrence": ["4 -3", "7 -10"],
}


def _symctl(kind: str, text: str) -> object:
    import symctl

    if kind == "recurrence":
        a, b = text.split()
        return symctl.recurrence(f"y[k+2] = {a}y[k+1] + ({b})y[k]", ics="y[0] = 1, y[1] = 1").render("latex")
    options = {"method": "tustin"} if kind == "c2d" else {}
    return getattr(symctl, kind)(text, **options).render("latex", figures=False)


def _lcapy(kind: str, text: str) -> object:
    import lcapy

    if kind == "recurrence":  # it is handed the transform: its own solver is slower, and fails on "1 1"
        a, b = map(int, text.split())
        return lcapy.expr(f"z*(z + {1 - a})/(z**2 - ({a})*z - ({b}))")(lcapy.n)
    function = lcapy.expr(text.replace("k", "n"))
    return {
        "iztrans": lambda: function(lcapy.n),
        "ztrans": lambda: function(lcapy.z),
        "ilaplace": lambda: function(lcapy.t),
        "partfrac": lambda: function.partfrac(),
        "c2d": lambda: function.bilinear_transform().simplify(),
    }[kind]()


def _sympy(kind: str, text: str) -> object:
    import sympy

    s, t, k, y = *sympy.symbols("s t k"), sympy.Function("y")
    if kind == "recurrence":
        a, b = map(int, text.split())
        return sympy.rsolve(y(k + 2) - a * y(k + 1) - b * y(k), y(k), {y(0): 1, y(1): 1})
    function = sympy.parse_expr(text)
    return sympy.apart(function, s) if kind == "partfrac" else sympy.inverse_laplace_transform(function, s, t)


SOLVERS = {
    _symctl: list(PROBLEMS),
    _lcapy: list(PROBLEMS),
    _sympy: ["ilaplace", "partfrac", "recurrence"],
}


def _time(solve: Solver, kind: str, text: str) -> float:
    warnings.simplefilter("ignore")
    return seconds(partial(solve, kind, text))


def _run(problems: dict[str, list[str]]) -> list[dict[tuple[str, str], float]]:
    """Each solver has a new process. They take turns at each problem, so that a slow spell slows all."""
    times: dict[Solver, dict[tuple[str, str], float]] = {solve: {} for solve in SOLVERS}
    with ExitStack() as stack:
        workers = {solve: stack.enter_context(worker()) for solve in SOLVERS}
        for solve, kinds in SOLVERS.items():
            for kind in kinds:
                workers[solve].submit(_time, solve, kind, PROBLEMS[kind][0]).result()
        for key in ((kind, text) for kind, texts in problems.items() for text in texts):
            for solve in (solve for solve, kinds in SOLVERS.items() if key[0] in kinds):
                times[solve][key] = workers[solve].submit(_time, solve, *key).result()
    return list(times.values())


def report() -> None:
    usual = _compare({kind: texts[1:] for kind, texts in PROBLEMS.items()})
    small = _compare(SMALL)
    for name in usual:
        _summarize(name, usual[name] + small[name])


def _compare(problems: dict[str, list[str]]) -> dict[str, list[float]]:
    """Print the times, and give each peer's ratios."""
    runs = zip(*(_run(problems) for _ in range(RUNS)), strict=True)
    ours, lcapy, sympy = ({key: min(x[key] for x in own) for key in own[0]} for own in runs)
    print(
        f"  {'milliseconds, best of ' + str(RUNS) + ' processes':<52}  symctl   lcapy   SymPy  lcapy/symctl"
    )
    for key, own in ours.items():
        bare = f"{1000 * sympy[key]:8.1f}" if key in sympy else " " * 8
        print(f"  {' '.join(key):<52}{1000 * own:8.1f}{1000 * lcapy[key]:8.1f}{bare}{lcapy[key] / own:8.1f}")
    peers = {"lcapy": lcapy, "SymPy": sympy}
    ratios = {name: [peer[key] / ours[key] for key in peer] for name, peer in peers.items()}
    for name in ratios:
        _summarize(name, ratios[name])
    return ratios


def _summarize(name: str, ratios: list[float]) -> None:
    mean = statistics.geometric_mean(ratios)
    print(f"  {name}/symctl on {len(ratios)} problems: geometric mean {mean:.2f}, least {min(ratios):.2f}")
