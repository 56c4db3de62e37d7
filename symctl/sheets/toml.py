"""TOML as lecturers type it: with LaTeX inside double quotes, where "\\frac" would hold a form feed."""

import re
import tomllib
from decimal import Decimal
from typing import Any

from symctl.errors import SymctlError

_TOKEN = re.compile(
    r"#.*|'''[\s\S]*?'{3,5}|'.*?'"  # comments and literal strings are passed over
    r"|(?P<space>\u00a0)"
    r'|(?P<basic>"""(?:\\[\s\S]|[^\\])*?"{3,5}|"(?:\\.|[^"\\\n])*")'
)
_ESCAPE = re.compile(r"\\(?:\\[A-Za-z]?|u[0-9A-Fa-f]{4}|U[0-9A-Fa-f]{8}|[A-Za-z]+|[ \t]*\n|[\s\S])")
_AFTER_N = frozenset("nabla ne neg neq newline ni nicefrac noindent nonumber not notag notin nu".split())


def load(source: str) -> dict[str, Any]:
    """Decimals keep their digits."""
    mended = _TOKEN.sub(
        lambda found: _mended(found) if found["basic"] else " " if found["space"] else found[0], source
    )
    try:
        return tomllib.loads(mended, parse_float=Decimal)
    except RecursionError:
        raise SymctlError("the nesting is over the limit of what can be read") from None
    except ValueError as error:
        raise SymctlError(f"not valid TOML: {error}{_excerpt(source, str(error))}") from None


def _mended(found: re.Match[str]) -> str:
    """A string with the backslashes of its LaTeX doubled."""
    text = found[0]
    escapes = list(_ESCAPE.finditer(text))
    is_latex = any(_is_command(escape[0]) for escape in escapes)

    def mend(escape: re.Match[str]) -> str:
        word = escape[0][1:]
        if word in ("nu", "ne", "ni") and not is_latex and text.count("$", 0, escape.start()) % 2 == 0:
            line = found.string.count("\n", 0, found.start() + escape.start()) + 1
            raise SymctlError(
                f"line {line}: in double quotes, \\{word} is a line break and the letter {word[1]}: "
                "put LaTeX in single quotes, or a space after a line break"
            )
        if word == "\\":
            return escape[0] * (1 + is_latex)
        return "\\" * (word in _AFTER_N or _is_command(escape[0])) + escape[0]

    return _ESCAPE.sub(mend, text)


def _is_command(escape: str) -> bool:
    """Whether the escape can only have been meant as LaTeX."""
    word = escape[1:]
    if word[0] == "n":
        return word in _AFTER_N and len(word) > 2
    is_toml = (
        word[0] in '\\"' or word[-1] == "\n" or re.fullmatch(r"[bfrt]|u[0-9A-Fa-f]{4}|U[0-9A-F]{8}", word)
    )
    return not is_toml


def _excerpt(source: str, message: str) -> str:
    place = re.search(r"at line (\d+)", message)
    lines = source.split("\n")
    return f"\n  {lines[int(place[1]) - 1].strip()[:100]}" if place else ""
