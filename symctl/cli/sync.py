"""The command `symctl sync`."""

from __future__ import annotations

import shlex
import sys
from argparse import Namespace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from symctl.cli import console
from symctl.cli.parsing import Parser
from symctl.errors import SymctlError

if TYPE_CHECKING:
    from symctl.sheets.syncing import Request


def configure(parser: Parser) -> None:
    parser.epilog = (
        'a block, in LaTeX:\n  % symctl: begin c2d "a/(s+a)" --method zoh\n  % symctl: end\n\n'
        "example:\n  symctl sync notes.tex\n  symctl sync notes.md --check"
    )
    add = parser.add_argument
    add("notes", type=Path, nargs="+", metavar="NOTES", help="LaTeX or Markdown files.")
    add("--check", action="store_true", help="change nothing, and exit with 1 if a block is stale or edited.")
    add("--force", action="store_true", help="also overwrite blocks that were edited by hand.")


def run(arguments: Namespace) -> int:
    from symctl.sheets.syncing import sync

    status = 0
    for path in arguments.notes:
        try:
            outcomes = sync(
                path, partial(_request, path.parent), write=not arguments.check, force=arguments.force
            )
        except SymctlError as error:
            console.write(f"symctl: {error}\n", sys.stderr)
            status = 2
            continue
        for line, state in (x for x in outcomes if x.state != "current"):
            left = arguments.check or (state == "edited" and not arguments.force)
            said = "edited by hand, and left alone; --force overwrites it" if state == "edited" else "stale"
            console.write(f"{path}:{line}: {said if left else 'written'}\n")
            status = max(status, int(left))
    return status


def _request(folder: Path, command: str) -> Request:
    """The command is parsed as a task's. It reaches no shell, and can name no file to write."""
    from symctl.api.functions import run
    from symctl.cli.tasks import parse
    from symctl.render.writer import Settings
    from symctl.sheets.syncing import Request

    try:
        words = shlex.split(command)
    except ValueError as error:
        raise SymctlError(f"the command cannot be read: {str(error).lower()}") from None
    label = None
    if "--label" in words[:-1]:
        label = words.pop(words.index("--label") + 1)
        words.remove("--label")
    task, given, options, output = parse(words)
    if output.file or output.plot or output.format:
        raise SymctlError(
            "a block takes no -o, --plot or --format: it goes into its own file, in that file's format"
        )
    settings = Settings(output.templates and folder / output.templates, output.figures, output.width)
    return Request(run(task, given, options).solution, settings, label)
