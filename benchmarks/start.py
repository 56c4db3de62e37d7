"""A cold command, beside a bare import of SymPy."""

import subprocess
import sys
from functools import partial

from benchmarks.timing import afresh, seconds, show

RUNS = 9
COMMANDS = {
    "sympy": ["-c", "import sympy"],
    "c2d": ["-m", "symctl", "c2d", "a/(s+a)", "--method", "zoh"],
    "help": ["-m", "symctl", "--help"],
}


def _run(name: str) -> None:
    subprocess.run([sys.executable, *COMMANDS[name]], check=True, capture_output=True)


def _megabytes() -> float:
    import resource

    _run("c2d")
    return resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / (
        2**20 if sys.platform == "darwin" else 2**10
    )


def report() -> None:
    runs = [{name: seconds(partial(_run, name)) for name in COMMANDS} for _ in range(RUNS)]
    best = {name: min(run[name] for run in runs) for name in COMMANDS}
    print(f"  best of {RUNS}: " + ", ".join(f"{name} {time:.2f} s" for name, time in best.items()))
    show("cold c2d over import sympy", best["c2d"] / best["sympy"], 1.75, "×")
    show("cold c2d, peak memory", afresh(_megabytes), 100, "MB")
