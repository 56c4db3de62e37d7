"""The `symctl` command."""

import gc
import logging
import os
import sys
from collections.abc import Sequence
from itertools import groupby

from symctl import __version__
from symctl.cli import commands, completion, console
from symctl.engine.registry import TASKS
from symctl.errors import SymctlError, unknown

BAD_INPUT, BUG, INTERRUPTED, CLOSED_PIPE = 2, 70, 130, 141

_USAGE = """\
usage: symctl COMMAND [ARGUMENT]... [--help]
       symctl --version

Worked solutions for digital control, with every line tested."""
_EXAMPLES = """\
example:
  symctl iztrans "(7z^2 - 23z)/(z^2 - 7z + 10)"
  symctl c2d "a/(s+a)" --method zoh -o lowpass.html
  symctl check homework.tex"""
_HEADINGS = {
    "discretize": "discretization",
    "statespace": "state space",
    "frequency": "frequency and root locus",
}


def main(arguments: Sequence[str] | None = None) -> int:
    if arguments is not None:
        return _guarded(arguments)
    # Loading SymPy makes many objects and little garbage, so collecting only slows the start and exit.
    gc.set_threshold(200_000)
    status = _guarded(sys.argv[1:])
    gc.freeze()
    return status


def _guarded(words: Sequence[str]) -> int:
    try:
        try:
            return _dispatch(words)
        except SystemExit as finished:  # argparse has printed a command's help
            sys.stdout.flush()
            return int(finished.code or 0)
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:
        _discard_output()
        return CLOSED_PIPE
    except SymctlError as error:
        return _complain(str(error), BAD_INPUT)
    except OSError as error:
        _discard_output()
        return _complain(f"{error.filename or 'cannot write the output'}: {error.strerror}", BAD_INPUT)
    except Exception as error:
        if os.environ.get("SYMCTL_DEBUG"):
            raise
        advice = "This is a bug in symctl; set SYMCTL_DEBUG=1 to see where."
        return _complain(f"internal error: {type(error).__name__}: {error}\n{advice}", BUG)


def _dispatch(words: Sequence[str]) -> int:
    if not words:
        console.write(_help(), sys.stderr)
        return BAD_INPUT
    first, *others = words
    if first == "help" and others:
        return _dispatch([others[0], "--help"])
    if first in ("-h", "--help", "help"):
        console.write(_help())
    elif first == "--version":
        console.write(f"symctl {__version__}\n")
    elif first == completion.ASK:
        console.write("".join(f"{word}\n" for word in completion.complete(others)))
    else:
        return _run(first, words)
    return 0


def _run(command: str, words: Sequence[str]) -> int:
    if command in commands.COMMANDS:
        logging.basicConfig(format="symctl: warning: %(message)s")
        return commands.run(words)
    if command.replace("-", "_") not in TASKS:
        raise unknown("command", command, completion.NAMES)
    from symctl.cli import tasks

    return tasks.run(words)


def _help() -> str:
    groups = {
        _HEADINGS.get(family, family): {task.name.replace("_", "-"): task.summary for task in tasks}
        for family, tasks in groupby(TASKS.values(), lambda task: task.family)
    }
    lists = (
        "\n".join([f"{heading}:", *(f"  {name:<15}{summary}" for name, summary in entries.items())])
        for heading, entries in (groups | {"documents and tools": commands.COMMANDS}).items()
    )
    return "\n\n".join((_USAGE, *lists, _EXAMPLES)) + "\n"


def _complain(message: str, status: int) -> int:
    console.write(f"symctl: {message}\n", sys.stderr)
    return status


def _discard_output() -> None:
    """Python flushes standard output as it exits, which would fail again."""
    if sys.__stdout__ and sys.stdout is sys.__stdout__:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.__stdout__.fileno())
