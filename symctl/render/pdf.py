"""PDF by the user's own TeX, with shell escape off."""

import shutil
import subprocess
from pathlib import Path
from tempfile import TemporaryDirectory

from symctl.errors import SymctlError

_SAFE = ("-no-shell-escape", "-interaction=nonstopmode", "-halt-on-error")
# latexmk is a Perl script, and is often installed where it cannot run: pdflatex needs no such help.
_ENGINES = {
    "pdflatex": _SAFE,
    "latexmk": ("-norc", "-pdf", *_SAFE),
    "tectonic": ("--untrusted", "--keep-logs"),
}
_SECONDS = 300
_PASSES = 3


def compile_pdf(source: str) -> bytes:
    engine = next(filter(shutil.which, _ENGINES), None)
    if engine is None:
        raise SymctlError(
            "PDF needs TeX, and none of latexmk, pdflatex and tectonic was found: "
            "install TeX Live, MiKTeX or Tectonic, or use the format html"
        )
    with TemporaryDirectory(prefix="symctl-") as name:
        folder = Path(name)
        (folder / "solution.tex").write_text(source, encoding="utf-8")
        for _ in range(_PASSES):
            if "Rerun to get" not in _run(engine, folder) or engine != "pdflatex":
                break
        return (folder / "solution.pdf").read_bytes()


def _run(engine: str, folder: Path) -> str:
    """What the engine printed."""
    command = [shutil.which(engine) or engine, *_ENGINES[engine], "solution.tex"]
    try:
        done = subprocess.run(
            command, cwd=folder, stdin=subprocess.DEVNULL, capture_output=True, timeout=_SECONDS
        )
    except subprocess.TimeoutExpired as error:
        raise SymctlError(f"{engine} did not finish in {_SECONDS} s") from error
    except OSError as error:
        raise SymctlError(f"cannot run {engine}: {error.strerror}") from error
    output = (done.stdout + done.stderr).decode(errors="replace")
    if done.returncode or not (folder / "solution.pdf").is_file():
        lines = output.splitlines()
        start = next((at for at, line in enumerate(lines) if line.startswith(("!", "error"))), -4)
        cause = "\n  ".join(lines[start:][:4])
        raise SymctlError(
            f"{engine} could not typeset the document (the format html needs no TeX):\n  {cause}"
        )
    return output
