"""The command `symctl check`."""

from __future__ import annotations

import sys
from argparse import Namespace
from pathlib import Path

from symctl import files, limits
from symctl.cli import console
from symctl.cli.parsing import Parser
from symctl.errors import SymctlError

_FORMATS = {".json": "json", ".html": "html", ".htm": "html"}


def configure(parser: Parser) -> None:
    parser.epilog = "example:\n  symctl check homework.tex\n  symctl check notes.md -o report.html"
    add = parser.add_argument
    add(
        "files",
        nargs="+",
        metavar="FILE",
        help="a .tex, .md, .org, .ipynb or .txt file; - is standard input.",
    )
    add("--macros", action="append", default=[], metavar="FILE", help="a file of LaTeX macros to read first.")
    add("--strict", action="store_true", help="also exit with 1 if a line is unchecked.")
    add("--verbose", action="store_true", help="also list the lines that are given or plainly right.")
    add("--format", choices=("text", "json", "html"), help="the format of the report.")
    add(
        "-o",
        dest="output",
        type=Path,
        metavar="FILE",
        help="write to a file; its extension chooses the format.",
    )
    add("--templates", type=Path, metavar="DIR", help="a folder of your own layouts.")


def run(arguments: Namespace) -> int:
    """A file that cannot be read is reported, and the others are still checked."""
    from symctl.api.report import check, check_text, joined

    reports, failed = [], False
    for name in arguments.files:
        try:
            if name == "-":
                text = files.decode(sys.stdin.buffer.read(limits.DOCUMENT_BYTES + 1))
                reports.append(check_text(text, "<stdin>", None, arguments.macros, Path()))
            else:
                reports.append(check(Path(name), macros=arguments.macros))
        except SymctlError as error:
            console.write(f"symctl: {error}\n", sys.stderr)
            failed = True
    if not reports:
        return 2
    report, output = joined(reports), arguments.output
    format = arguments.format or _FORMATS.get(output.suffix.lower() if output else "", "text")
    rendered = report.render(format, verbose=arguments.verbose, templates=arguments.templates)
    if output:
        files.write_whole(output, rendered)
    else:
        console.write(rendered if format == "text" else rendered.encode())
    return (
        2
        if failed
        else int(bool(report.counts["wrong"] or (arguments.strict and report.counts["unchecked"])))
    )
