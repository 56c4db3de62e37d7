"""The command `symctl build`."""

from __future__ import annotations

import os
import signal
import sys
from argparse import Namespace
from pathlib import Path

from symctl.cli import console
from symctl.cli.parsing import Parser, whole_number

_BAR = 30


def configure(parser: Parser) -> None:
    parser.epilog = (
        "example:\n  symctl build tutorial.toml -o out\n"
        "  symctl build exam.toml -o out --format exam --variants 40 --seed 7"
    )
    add = parser.add_argument
    add("sheet", type=Path, metavar="SHEET", help="the sheet, a TOML file.")
    add(
        "-o",
        dest="folder",
        type=Path,
        default=Path(),
        metavar="DIR",
        help="where the files go (default: here).",
    )
    add(
        "--format",
        default="document",
        help="document, exam, beamer, latex, markdown, html, text, json or pdf.",
    )
    add("--pdf", action="store_true", help="typeset a document, an exam or slides.")
    add("--variants", type=whole_number, metavar="N", help="make N different papers, and an answer key.")
    add("--seed", type=whole_number, default=0, metavar="S", help="the same seed gives the same variants.")
    add("--no-figures", dest="figures", action="store_false", help="leave the figures out.")
    add("--templates", type=Path, metavar="DIR", help="a folder of your own layouts and sentences.")


def run(arguments: Namespace) -> int:
    from concurrent.futures import ProcessPoolExecutor

    from symctl.sheets.building import build

    options = {
        name: getattr(arguments, name)
        for name in ("format", "variants", "seed", "pdf", "figures", "templates")
    }
    parallel = (arguments.variants or 0) > 1 and (os.cpu_count() or 1) > 1
    # Ctrl-C is for this process, which then stops the workers.
    pool = (
        ProcessPoolExecutor(initializer=signal.signal, initargs=(signal.SIGINT, signal.SIG_IGN))
        if parallel
        else None
    )
    shown = sys.stderr is not None and sys.stderr.isatty()
    try:
        written = build(
            arguments.sheet, arguments.folder, executor=pool, progress=_progress if shown else None, **options
        )
    finally:
        if pool:
            pool.shutdown(cancel_futures=True)
        console.write(f"\r{' ' * (_BAR + 20)}\r" * shown, sys.stderr)
    console.write(
        "".join(f"{path}\n" for path in written)
        if len(written) < 9
        else f"{len(written)} files in {arguments.folder}\n"
    )
    return 0


def _progress(done: int, total: int) -> None:
    console.write(f"\r[{'#' * (_BAR * done // total):<{_BAR}}] {done}/{total}", sys.stderr)
