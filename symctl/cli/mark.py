"""The command `symctl mark`."""

from __future__ import annotations

import sys
from argparse import Namespace
from collections import Counter
from pathlib import Path

from symctl import files
from symctl.cli import console
from symctl.cli.parsing import Parser, whole_number


def configure(parser: Parser) -> None:
    parser.epilog = "example:\n  symctl mark exam.toml answers/*.txt -o marks.csv"
    add = parser.add_argument
    add("sheet", type=Path, metavar="SHEET", help="the sheet, a TOML file.")
    add("answers", type=Path, nargs="+", metavar="ANSWERS", help="one file for each student.")
    add(
        "-o",
        dest="output",
        type=Path,
        default=Path("marks.csv"),
        metavar="FILE",
        help="the table (default: marks.csv).",
    )
    add(
        "--feedback",
        type=Path,
        metavar="DIR",
        help="where each student's feedback goes (default: beside the table).",
    )
    add(
        "--seed",
        type=whole_number,
        default=0,
        metavar="S",
        help="the seed with which the variants were built.",
    )
    add("--templates", type=Path, metavar="DIR", help="a folder of your own layouts and sentences.")


def run(arguments: Namespace) -> int:
    from symctl.sheets.marking import Marker, feedback

    marker, seen, results = Marker(arguments.sheet, arguments.seed), Counter[str](), []
    for path in arguments.answers:
        seen[path.stem.lower()] += 1
        number = seen[path.stem.lower()]
        results.append(marker.mark(path, path.stem if number == 1 else f"{path.stem} ({number})"))
        console.write(f"symctl: {path}: {results[-1].fault}\n" if results[-1].fault else "", sys.stderr)
    folder = arguments.feedback or arguments.output.with_name(f"{arguments.output.stem}-feedback")
    files.make_folder(folder)
    files.write_whole(arguments.output, marker.table(results))
    for result in results:
        files.write_whole(folder / f"{result.student}-feedback.txt", feedback(result, arguments.templates))
    flagged = sum(bool(x.fault) or any(mark.grade.review for mark in x.marks) for x in results)
    console.write(f"{len(results)} marked, {flagged} to review: see {arguments.output} and {folder}\n")
    return 0
