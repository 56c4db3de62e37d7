"""Reading names. Use decides their meaning: H(z) is a signal, z(z − 1) a product, e[k] no constant."""

from __future__ import annotations

from typing import TYPE_CHECKING

from symctl.notation import forms as f
from symctl.notation.cursor import Mode
from symctl.notation.tokens import Token
from symctl.notation.vocabulary import INDICES, VARIABLES, Context

if TYPE_CHECKING:
    from symctl.notation.grammar import Parser

_CONSTANTS = {"e": f.E, "i": f.J, "j": f.J, "pi": f.PI, "oo": f.INFINITY}
_TIMES = ("t", *INDICES)
_ALWAYS_SIGNALS = (f.STEP, f.IMPULSE)
_NATURAL_FREQUENCIES = ("omega", "w", "Omega")  # ω_n is no sequence


def signals_in(tokens: list[Token], context: Context) -> frozenset[str]:
    """The names that the formula itself shows to be signals: indexed, differentiated or given an argument."""
    texts = [token.text for token in tokens if token.text not in ("{", "}")] + [""] * 3
    is_name = [token.kind == "name" for token in tokens if token.text not in ("{", "}")]
    found, arguments = set(), VARIABLES if context.closed else (*VARIABLES, "tau", "omega")
    for at, name in enumerate(texts[:-3]):
        if not is_name[at] or name in VARIABLES or name in context.parameters or texts[at - 1] == "_":
            continue
        mark, first, second = texts[at + 1 : at + 4]
        alone = mark in ("(", "[") and first in arguments and second in (")", "]")
        indexed = mark in ("[", "_") and first in INDICES and name not in _NATURAL_FREQUENCIES
        differentiated = (
            mark == "'"
            or (texts[at - 1] in ("dot", "ddot") and mark != "_")
            or (texts[at - 1], first) == ("d", "d")
        )
        if alone or differentiated or (indexed and (not context.closed or "=" in texts[at:])):
            found.add(name)
    return frozenset(found)


def letter(parser: Parser) -> f.Form:
    """A name with its subscript, and no argument."""
    first = parser.next()
    return parser.placed(_bare(parser, _subscripted(parser, first.text)), first)


def named(parser: Parser, letters: str | None = None) -> f.Form:
    """A name with all that belongs to it: subscript, primes and argument."""
    name = letters or parser.next().text
    if parser.sees("_") and _sees_index(parser, name):
        parser.next()
        return f.Signal(name, f.ungrouped(parser.argument()), "_")
    name = _subscripted(parser, name)
    order = _derivative_marks(parser, name)
    form = with_argument(parser, name, forced=order > 0)
    return differentiated(form, order, "prime") if order else form


def with_argument(parser: Parser, name: str, forced: bool = False) -> f.Form:
    if not parser.sees("(", "[") or not (_takes_argument(parser, name) or (forced and _sees_time(parser))):
        if name == f.STEP:
            return f.ONE
        return f.Name(name) if forced else _bare(parser, name)
    opener = parser.next()
    with parser.nested(Mode(commas_part=name == f.IMPULSE)):
        argument = parser.expression()
        if name == f.IMPULSE and parser.accept(","):  # KroneckerDelta(k, 2)
            argument = argument - parser.expression()
    parser.close(opener)
    return f.Signal(name, argument, "[" if opener.text == "[" else "(")


def differentiated(form: f.Form, order: int, style: str) -> f.Form:
    """y'(t), G'(s), or y'(0) as the derivative at a point."""
    marks = "dot" if style == "dot" else "prime"
    if not isinstance(form, f.Signal):
        return f.Derivative(form, "t", order, marks)  # type: ignore[arg-type]
    if isinstance(form.argument, f.Name):
        return f.Derivative(form, form.argument.name, order, marks)  # type: ignore[arg-type]
    return f.Bar(differentiated(form.at(f.Name("t")), order, style), "t", form.argument)


def unit_step(parser: Parser) -> f.Form | None:
    """1(t) and 1[k − 2]."""
    if parser.peek().text != "1" or not parser.sees("(", "[", ahead=1) or parser.peek(1).spaced:
        return None
    inside = {token.text for token in parser.inside(1)}
    if not inside & {*_TIMES, "tau"} or inside & {"s", "z", "^"}:
        return None
    parser.next()
    return with_argument(parser, f.STEP)


def _bare(parser: Parser, name: str) -> f.Form:
    euler = name == "e" and parser.sees("^")
    taken = name in parser.signals or name in parser.bound or name in parser.context.parameters
    return _CONSTANTS[name] if name in _CONSTANTS and (euler or not taken) else f.Name(name)


def _script(parser: Parser) -> list[Token]:
    return parser.inside(1) if parser.sees("{", "(", ahead=1) else [parser.peek(1)]


def _sees_index(parser: Parser, name: str) -> bool:
    """Whether the subscript ahead is a time index, as in y_k, y_{k-1} and (for a known signal) y_0."""
    script = _script(parser)
    width = len(script) + 1 + 2 * parser.sees("{", "(", ahead=1)
    if parser.sees("(", "[", ahead=width) and _sees_time(parser, width):
        return False  # x_1[k]
    known = name in parser.signals or name == f.IMPULSE or (name == "u" and parser.context.closed)
    arithmetic = any(token.text in ("+", "-") for token in script)
    letters = {token.text for token in script if token.kind != "number" and token.kind != "sign"}
    if letters <= {*INDICES, "oo", *parser.bound}:
        return known or (arithmetic and not parser.context.closed)
    return known and arithmetic and bool(letters & set(INDICES))


def _subscripted(parser: Parser, name: str) -> str:
    if not parser.sees("_"):
        return name
    script, braced = _script(parser), parser.sees("{", "(", ahead=1)
    parts = [token.text for token in script if token.text not in ("{", "}")]
    signs = (",",) if parser.context.closed else (",", "+", "-")
    if not parts or not all(part.isalnum() or part in signs for part in parts):
        raise parser.error("a name's subscript may hold only letters and digits", parser.peek(1))
    parser.at += 1 + len(script) + 2 * braced
    return f"{name}_{''.join(parts)}"


def _derivative_marks(parser: Parser, name: str) -> int:
    order = 0
    while parser.accept("'"):
        order += 1
    marks = [parser.peek(ahead).text for ahead in range(6)]
    if (
        marks[:3] == ["^", "{", "("]
        and marks[3].isdigit()
        and marks[4:] == [")", "}"]
        and name not in VARIABLES
    ):
        parser.at += 6
        return int(marks[3])
    return order


def _sees_time(parser: Parser, ahead: int = 0) -> bool:
    """Whether the bracket ahead holds a variable alone, an instant, or a shifted time."""
    inside = parser.inside(ahead)
    texts = {token.text for token in inside}
    if len(inside) == 1 and inside[0].text in VARIABLES:
        return True
    if texts & {"s", "z", "^", "frac"} or any(token.kind == "function" for token in inside):
        return False
    instant = all(t.text.isdigit() or t.text in ("-", "oo") for t in inside) and len(inside) <= 2
    return instant or bool(texts & set(_TIMES))


def _takes_argument(parser: Parser, name: str) -> bool:
    if name in _ALWAYS_SIGNALS:
        return (
            _sees_time(parser) or name == f.STEP or any(x.text in ("omega", "tau") for x in parser.inside())
        )
    if name in VARIABLES or name in parser.context.parameters or name in ("pi", "j", "oo"):
        return False
    if parser.mode.spaces_part and parser.peek().spaced:
        return False
    inside = parser.inside()
    if name in parser.signals or (len(inside) == 1 and inside[0].text in VARIABLES):
        return True
    if parser.context.closed:
        return name == "u" and _sees_time(parser)
    if len(inside) == 1 and inside[0].text in ("tau", "omega"):
        return True
    multiplies = name in ("T", "T_s", "Ts") or (parser.peek().spaced and not parser.latex)
    return not multiplies and _sees_time(parser)
