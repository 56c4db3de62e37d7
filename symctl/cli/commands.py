"""The commands that are no tasks. Each is a module here with `configure(parser)` and `run(arguments)`."""

from collections.abc import Sequence
from importlib import import_module
from types import ModuleType

from symctl.cli.parsing import Parser

COMMANDS = {
    "check": "find the wrong lines in a derivation",
    "build": "make questions and solutions from a sheet",
    "mark": "mark typed answers to a sheet",
    "sync": "fill or refresh the solutions in your notes",
    "completion": "print the script that completes commands in your shell",
}


def parser_for(command: str) -> Parser:
    summary = COMMANDS[command]
    parser = Parser(command, f"{summary[0].upper()}{summary[1:]}.")
    _module(command).configure(parser)
    return parser


def run(words: Sequence[str]) -> int:
    command, *arguments = words
    parser = parser_for(command)
    parser.refuse_unknown_flags(arguments)
    return _module(command).run(parser.parse_intermixed_args(arguments))


def _module(command: str) -> ModuleType:
    return import_module(f"symctl.cli.{command}")
