"""A task as a command: its flags come from its signature, and its help from its docstring."""

import argparse
import ast
import re
import shlex
import shutil
import sys
from collections.abc import Sequence
from dataclasses import replace
from inspect import Parameter
from pathlib import Path
from typing import Any, NamedTuple

from symctl.api import functions
from symctl.cli import console
from symctl.cli.parsing import Parser, text, whole_number
from symctl.engine.registry import find
from symctl.errors import SymctlError
from symctl.render import formats
from symctl.render.writer import Settings

_LISTS = ("let", "assume", "ics")  # giving one of these again adds to it
_WIDEST = 100  # characters; longer lines of prose are hard to read


class Output(NamedTuple):
    """What a command line says about rendering."""

    format: str | None = None
    file: Path | None = None
    plot: Path | None = None
    templates: Path | None = None
    figures: bool = True
    width: int | None = None


class Request(NamedTuple):
    task: str
    given: tuple[str, ...]
    options: dict[str, Any]
    output: Output


def parse(words: Sequence[str], *, with_help: bool = False) -> Request:
    """Read a task's command line, such as `["c2d", "a/(s+a)", "--method", "zoh"]`."""
    if not words:
        raise SymctlError("name a task, such as c2d")
    task = find(words[0]).name
    parser = parser_for(task, with_help=with_help)
    parser.refuse_unknown_flags(words[1:])
    found, extra = parser.parse_known_intermixed_args(parser.guarded(words[1:]))
    if extra:
        flag = f"-{text(extra[0])}"
        hint = f"did you mean '{flag}'?" if flag in parser.flags else "put quotes round a formula with spaces"
        parser.error(f"unexpected argument '{extra[0]}': {hint}")
    values = {name: value for name, value in vars(found).items() if value is not None}
    output = Output(**{name: values.pop(f"_{name}") for name in Output._fields if f"_{name}" in values})
    given = [word for name in list(values) if name.startswith("*") for word in _each(values.pop(name))]
    options = {name: ", ".join(value) if name in _LISTS else value for name, value in values.items()}
    return Request(task, tuple(given), options, output)


def _each(value: str | list[str]) -> list[str]:
    return value if isinstance(value, list) else [value]


def run(words: Sequence[str]) -> int:
    task, given, options, output = parse(words, with_help=True)
    format = output.format or (formats.format_of(output.file) if output.file else "text")
    settings = Settings(output.templates, output.figures, output.width)
    formats.writer(format, settings)  # a wrong format or folder is refused before the work is done
    if format == "pdf" and output.file is None and sys.stdout.isatty():
        raise SymctlError("a PDF cannot be shown in a terminal: add -o FILE.pdf")
    solution = functions.run(task, given, options).solution
    if output.plot:
        formats.plot(solution, output.plot, settings)
    if output.file:
        formats.save(solution, output.file, format, settings)
    elif format == "text":
        width = output.width or min(max(shutil.get_terminal_size((88, 24)).columns, 40), _WIDEST)
        settings = replace(settings, width=width, ascii=not console.has_unicode())
        console.write(formats.render(solution, format, settings))
    else:
        rendered = formats.render(solution, format, settings)
        console.write(rendered.encode() if isinstance(rendered, str) else rendered)
    return 0


def parser_for(task: str, *, with_help: bool = True) -> Parser:
    docstring = functions.docstring_of(task)
    lines = examples(task)
    epilog = "\n  ".join(["example:", *lines]) if lines else None
    parser = Parser(task.replace("_", "-"), docstring.description, epilog=epilog, add_help=with_help)
    for name, parameter in functions.signature_of(task).parameters.items():
        _add(parser, parameter, docstring.arguments.get(name, "").replace("%", "%%"))
    add = parser.add_argument_group("output").add_argument
    add("--format", dest="_format", type=text, metavar="FORMAT", help=f"{', '.join(formats.FORMATS)}.")
    add(
        "-o",
        dest="_file",
        type=_path,
        metavar="FILE",
        help="write to a file; its extension chooses the format.",
    )
    add(
        "--plot",
        dest="_plot",
        type=_path,
        metavar="FILE",
        help="draw the figures into a .png, .svg or .pdf file.",
    )
    add(
        "--width",
        dest="_width",
        type=_width,
        metavar="N",
        help="the text's width: in ems, or in characters for text.",
    )
    add("--no-figures", dest="_figures", action="store_false", help="leave the figures out.")
    add(
        "--templates",
        dest="_templates",
        type=_path,
        metavar="DIR",
        help="a folder of your own layouts and sentences.",
    )
    return parser


def _width(word: str) -> int:
    if not 15 <= (width := whole_number(word)) <= 500:
        raise argparse.ArgumentTypeError(f"expected a width from 15 to 500, not {word}")
    return width


def _path(word: str) -> Path:
    return Path(text(word))


def _add(parser: Parser, parameter: Parameter, help: str) -> None:
    name, default = parameter.name, parameter.default
    if parameter.kind is not Parameter.KEYWORD_ONLY:
        count = (
            "*" if parameter.kind is Parameter.VAR_POSITIONAL else None if default is Parameter.empty else "?"
        )
        parser.add_argument(f"*{name}", metavar=name.upper(), nargs=count, type=text, help=help)
        return
    flags = dict.fromkeys((_flag(name), f"--{name}"))
    kind = functions.type_of(parameter)
    settings: dict[str, Any]
    if kind is bool:
        settings = {"action": "store_true" if default is False else argparse.BooleanOptionalAction}
    else:
        settings = {
            "type": whole_number if kind is int else text,
            "required": default is Parameter.empty,
        }
        settings["action"] = "append" if name in _LISTS else "store"
        if default not in (None, Parameter.empty) and "default" not in help:
            help = f"{help.rstrip('.')} (default: {default}).".lstrip()
    parser.add_argument(*flags, dest=name, default=None, help=help, **settings)


def _flag(name: str) -> str:
    return f"--{name.replace('_', '-')}"


def examples(task: str) -> list[str]:
    """The task's calls with literal arguments in its doctest, as command lines."""
    doctest = "\n".join(functions.docstring_of(task).sections.values())
    source = "\n".join(re.findall(r"^(?:>>>|\.\.\.) (.*)", doctest, flags=re.MULTILINE))
    lines = []
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Call) and ast.unparse(node.func) in (task, f"symctl.{task}"):
            try:
                words = [str(ast.literal_eval(argument)) for argument in node.args]
                for keyword in node.keywords:
                    words += _option_words(keyword.arg or "", ast.literal_eval(keyword.value))
            except ValueError:
                continue
            lines.append((node.lineno, " ".join(["symctl", task.replace("_", "-"), *map(_quoted, words)])))
    return list(dict.fromkeys(line for _, line in sorted(lines)))


def _option_words(name: str, value: Any) -> list[str]:
    if isinstance(value, bool):
        return [_flag(name if value else f"no_{name}")]
    return [_flag(name), ", ".join(map(str, value)) if isinstance(value, list | tuple) else str(value)]


def _quoted(word: str) -> str:
    """In double quotes where they do, since every shell takes those."""
    return (
        word if shlex.quote(word) == word else shlex.quote(word) if set(word) & set('"$`\\!') else f'"{word}"'
    )
