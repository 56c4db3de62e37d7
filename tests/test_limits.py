import subprocess
import sys

import pytest

resource = pytest.importorskip("resource", reason="the caps need a Unix")

OVER = {
    "characters": ["partfrac", "1" + "+s" * 10_001],
    "nesting": ["partfrac", "(" * 101 + "s" + ")" * 101],
    "degree": ["partfrac", "1/(s + 1)^501"],
    "degree of a tower": ["partfrac", "1/((s + 1)^400)^400"],
    "digits": ["partfrac", "1/(s + " + "9" * 1001 + ")"],
    "digits of a power": ["partfrac", "1/(s + 9^9^9)"],
    "matrix": ["expm", "[" + "; ".join(["1 " * 31] * 31) + "]"],
    "document": ["check", "large.tex"],
}


def _capped():
    resource.setrlimit(resource.RLIMIT_CPU, (20, 20))
    resource.setrlimit(resource.RLIMIT_DATA, (2**30, 2**30))


@pytest.mark.parametrize("name", OVER)
def test_a_limit_refuses_under_a_cap_on_time_and_memory(name, tmp_path):
    (tmp_path / "large.tex").write_bytes(b"$a = b$\n" * 1_300_000 * (name == "document"))
    command = [sys.executable, "-m", "symctl", *OVER[name]]
    done = subprocess.run(command, capture_output=True, text=True, cwd=tmp_path, preexec_fn=_capped)
    assert (done.returncode, "limit" in done.stderr, "Traceback" in done.stderr) == (2, True, False)
