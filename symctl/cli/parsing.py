"""An argument parser that raises SymctlError, suggests flags, and takes -1/(s+1) for no flag."""

import argparse
import re
from collections.abc import Sequence
from difflib import get_close_matches
from typing import Any, NoReturn

from symctl.cli import console
from symctl.errors import SymctlError

_GUARD = "\0"  # hides a leading minus from argparse; no command line can hold it
_LONG_FLAG = re.compile(r"--[A-Za-z][\w-]*(?==|$)")


class Parser(argparse.ArgumentParser):
    def __init__(self, command: str, description: str, **settings: Any) -> None:
        formatter = argparse.RawDescriptionHelpFormatter
        super().__init__(
            f"symctl {command}",
            description=description,
            formatter_class=formatter,
            allow_abbrev=False,
            **settings,
        )

    @property
    def flags(self) -> list[str]:
        return list(self._option_string_actions)

    def choices_of(self, flag: str) -> list[str]:
        action = self._option_string_actions.get(flag)
        return list(map(str, action.choices or ())) if action else []

    def print_help(self, file: Any = None) -> None:
        console.write(self.format_help(), file)

    def error(self, message: str) -> NoReturn:
        raise SymctlError(f"{message.replace(_GUARD, '')}\nSee '{self.prog} --help'.")

    def refuse_unknown_flags(self, words: Sequence[str]) -> None:
        for word in words[: words.index("--")] if "--" in words else words:
            flag = _LONG_FLAG.match(word)
            if flag and flag[0] not in self.flags:
                known = {name.lower().lstrip("-"): name for name in self.flags if name.startswith("--")}
                near = get_close_matches(flag[0].lower().lstrip("-"), known, n=1)
                self.error(
                    f"unknown option '{flag[0]}'" + (f": did you mean '{known[near[0]]}'?" if near else "")
                )

    def guarded(self, words: Sequence[str]) -> list[str]:
        """The words, with the minus of each formula hidden until `text` takes it."""
        return [
            _GUARD + word
            if word.startswith("-") and word not in ("--", *self.flags) and not _LONG_FLAG.match(word)
            else word
            for word in words
        ]


def text(word: str) -> str:
    return word.removeprefix(_GUARD)


def whole_number(word: str) -> int:
    try:
        return int(text(word))
    except ValueError:
        raise argparse.ArgumentTypeError(f"expected a whole number, not '{word}'") from None
