"""Each task against its target, large problems, and a class's worth of variants."""

import subprocess
import sys
import tomllib
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import symctl
from benchmarks.timing import afresh, seconds, show

EXAMPLES = Path(__file__).parents[1] / "worked_examples"
Case = tuple[str, float, str, str, dict[str, Any]]  # what it is, its target, the task, its input, its options

_LOOP = "0.05(z + 0.5)(z - 0.3)/((z - 1)(z - 0.8)(z - 0.5)(z + 0.2)(z^2 - 0.6z + 0.25))"
_STABLE = _LOOP.replace("z - 1", "z - 0.9")
_SYMBOLIC = "ss([0 1 0; 0 0 1; 0 0 -a], [0; 0; b], [1 0 0], 0)"


def _chain_of_masses(order: int) -> str:
    rows = ([{-1: 1, 0: -2 - i / 4, 1: 0.5}.get(j - i, 0) for j in range(order)] for i in range(order))
    matrix = "; ".join(" ".join(map(str, row)) for row in rows)
    return f"ss([{matrix}], [1{'; 0' * (order - 1)}], [{'0 ' * (order - 1)}1], 0)"


def _cases() -> list[Case]:
    in_s = ["".join(f"(s + {n})" for n in range(1, order + 1)) for order in (4, 12)]
    in_z = ["".join(f"(z - {n}/13)" for n in range(1, order + 1)) for order in (4, 12)]
    cases: list[Case] = []
    for order, target, s, z in zip((4, 12), (0.2, 2), in_s, in_z, strict=True):
        cases += [
            (f"order {order}", target, "iztrans", f"z/({z})", {}),
            (f"order {order}", target, "ilaplace", f"(s + 0.5)/({s})", {}),
            (f"order {order}, zoh", target, "c2d", f"1/({s})", {"T": 0.1}),
            (f"order {order}, tustin", target, "c2d", f"1/({s})", {"T": 0.1, "method": "tustin"}),
        ]
    for task in ("poles", "feedback", "steady_error", "nyquist", "margin", "rlocus"):
        cases.append(("order 6", 1, task, _LOOP, {}))
    cases += [("order 6", 1, task, _STABLE, {}) for task in ("response", "stepinfo", "freqresp")]
    cases.append(("order 6", 1, "sine_response", _STABLE, {"input": "cos(0.3k)"}))
    cases.append(("order 6, with a gain", 1, "stability", f"1 + K*{_LOOP} = 0", {}))
    for task in ("tf", "c2d"):
        cases.append(("symbolic 3 × 3", 2, task, _SYMBOLIC, {}))
        cases.append(("numeric 10 × 10", 5, task, _chain_of_masses(10), {"T": 0.1} if task == "c2d" else {}))
    cases.append(("symbolic 3 × 3", 2, "expm", "[0 1 0; 0 0 1; 0 0 -a]", {}))
    return cases + _designs()


def _designs() -> list[Case]:
    cases: list[Case] = []
    for sheet in ("4-direct-design", "5-emulation"):
        for problem in tomllib.loads((EXAMPLES / f"{sheet}.toml").read_text(encoding="utf-8"))["problem"]:
            for keys in (problem | part for part in problem.get("part", [{}])):
                options = {k: x for k, x in keys.items() if k not in ("id", "title", "part", "task", "given")}
                cases += [(f"exercise {keys['id']}", 3, "design", keys["given"], options)] * (
                    keys.get("task") == "design"
                )
    return cases


def _time(task: str, given: str, options: dict[str, Any]) -> float:
    """After imports, which a small problem of the same task brings about."""
    function = getattr(symctl, task)
    small = (
        "[0]"
        if task == "expm"
        else "ss(-7, 1, 1, 0)"
        if "ss(" in given
        else "1/(z - 0.7)"
        if "z" in given
        else "1/(s + 7)"
    )
    function(small, **options).render("latex", figures=False)
    return seconds(lambda: function(given, **options).render("latex", figures=False))


def tasks() -> None:
    for what, target, task, *call in _cases():
        show(f"{task}, {what}", afresh(_time, task, *call), target)


def _check(copies: int) -> float:
    homework = (EXAMPLES / "homework" / "wrong.txt").read_text(encoding="utf-8")
    symctl.check(homework)
    document = "\n".join(f"Problem {n}\n{homework.replace('beta', f'beta*{n + 2}')}" for n in range(copies))
    return seconds(partial(symctl.check, document))


def sizes() -> None:
    poles = "".join(f"(z - {n}/41)" for n in range(1, 41))
    show("iztrans, order 40", afresh(_time, "iztrans", f"z/({poles})", {}), 10)
    polynomial = " + ".join(["z^40", *(f"{(n * 7) % 10 + 1}/500 z^{n}" for n in range(39, -1, -1))])
    show("Jury table, order 40", afresh(_time, "stability", polynomial, {"method": "jury"}), 10)
    # A ratio of two single runs varies by a third.
    long, short = map(min, zip(*((afresh(_check, 100), afresh(_check, 10)) for _ in range(5)), strict=True))
    show("check, 100 problems over 10, best of 5", long / short, 12, "×")


def variants() -> None:
    with TemporaryDirectory() as folder:
        command = ["build", EXAMPLES / "mock-exam.toml", "-o", folder, "--variants", "200"]
        run = partial(
            subprocess.run, [sys.executable, "-m", "symctl", *command], check=True, capture_output=True
        )
        show("200 variants of the five-problem mock exam", seconds(run), 60)
