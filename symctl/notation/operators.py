"""Reading functions and operators: fractions, transforms, limits, sums, integrals, derivatives and bars."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from symctl import limits
from symctl.notation import forms as f
from symctl.notation import naming, trees
from symctl.notation.cursor import Mode
from symctl.notation.forms import Form
from symctl.notation.tokens import Token
from symctl.notation.vocabulary import ACCENTS, FUNCTIONS, INDICES

if TYPE_CHECKING:
    from symctl.notation.grammar import Parser

_INVERSES = {"sin": "asin", "cos": "acos", "tan": "atan"}
_DOTS = {"dot": 1, "ddot": 2, "dddot": 3}


def apply(parser: Parser) -> Form:
    """The function or operator ahead, with its arguments."""
    token = parser.next()
    return (_function if token.kind == "function" else _OPERATORS[token.text])(parser, token)


def spelt_with_letters(parser: Parser) -> Form | None:
    """An operator that starts with an ordinary letter: dy/dt, or Z{…} in plain type."""
    if parser.sees_name("d"):
        return _slashed_derivative(parser)
    if not parser.sees_name("Z", "L") or parser.peek().text in parser.context.parameters:
        return None
    start = parser.at
    token = parser.next()
    inverse = _inverse_mark(parser)
    texts = {t.text for t in parser.inside()}
    transformed = texts & {"t", *INDICES} or (token.text == "Z" and "s" in texts) or inverse
    braces = parser.sees("\\{") or (parser.sees("{") and not parser.latex)
    found = braces or (parser.sees("(", "[") and transformed and not parser.context.closed)
    parser.at = start + 1 if found else start
    return _transform(parser, token) if found else None


def _function(parser: Parser, token: Token) -> Form:
    name = token.text
    if name == "sqrt" and parser.latex and parser.sees("["):
        degree = f.ungrouped(parser.bracketed())
        return f.Power(parser.argument(), 1 / degree)
    if name == "ln" and parser.accept("_"):
        base = parser.argument()
        arguments = _arguments(parser, token)
        return (
            f.Call("log10", arguments)
            if base == f.Number("10")
            else f.Call("ln", arguments) / f.call("ln", base)
        )
    if name == "Res" and parser.accept("_"):
        variable, point = _binding(parser, "=", "→")
        return f.Call("Res", (parser.run(), f.relate(f.Name(variable), "=", point)))
    if name in _INVERSES and _inverse_mark(parser):
        name = _INVERSES[name]
    exponent = parser.exponent(f.Dots()) if parser.accept("^") else None
    arguments = _arguments(parser, token)
    if FUNCTIONS[name] not in (None, len(arguments)):
        raise parser.error(f"{name} takes {FUNCTIONS[name]} argument(s), not {len(arguments)}", token)
    form = f.Power(f.E, arguments[0]) if name == "exp" else f.Call(name, arguments)
    return form if exponent is None else f.Power(form, exponent)


def _arguments(parser: Parser, function: Token) -> tuple[Form, ...]:
    if parser.sees("{") or (function.text == "sqrt" and not parser.sees("(")):
        return (f.ungrouped(parser.argument()),)
    if not parser.sees("(", "[", "\\{") or function.text in ("det", "adj", "rank"):
        first, factors = parser.peek(), [parser.signed_factor()]
        while parser.juxtaposed() and parser.peek().kind != "function" and not parser.sees("(", "["):
            if FUNCTIONS[function.text] is None or function.text in ("det", "adj", "rank", "arg"):
                break
            factors.append(parser.factor())
        return (f.ungrouped(parser.product(factors, first)),)
    opener = parser.next()
    with parser.nested(Mode(commas_part=FUNCTIONS[function.text] != 1)):
        arguments = [parser.expression()]
        while parser.accept(","):
            arguments.append(_word(parser) if function.text == "c2d" else parser.expression())
    parser.close(opener)
    return tuple(arguments)


def _word(parser: Parser) -> Form:
    """A method's name in c2d(G(s), causal-foh), or else an expression."""
    end = parser.at
    while parser.tokens[end].kind != "end" and parser.tokens[end].text not in (",", ")"):
        end += 1
    word = parser.source[parser.peek().start : parser.tokens[end].start].strip(" '")
    if len(word) < 3 or not word.replace("-", "").isalpha():
        return parser.expression()
    parser.at = end
    return f.Name(word)


def _inverse_mark(parser: Parser) -> bool:
    texts = [parser.peek(ahead).text for ahead in range(5)]
    for mark in (["^", "-", "1"], ["^", "{", "-", "1", "}"], ["^", "(", "-", "1", ")"]):
        if texts[: len(mark)] == mark:
            parser.at += len(mark)
            return True
    return False


def _transform(parser: Parser, token: Token) -> Form:
    if parser.accept("_"):
        parser.argument()
    inverse = _inverse_mark(parser)
    body = parser.bracketed() if parser.sees("(", "[", "{", "\\{") else parser.run()
    kind: Any = token.text
    return f.Transform(kind, f.ungrouped(body), inverse)


def _fraction(parser: Parser, _: Token) -> Form:
    start = parser.at
    if parser.accept("{") and parser.sees_name("d") and (form := _derivative(parser, ("}", "{"), ("}",))):
        return form
    parser.at = start
    return f.Quotient(parser.argument(), parser.argument())


def _slashed_derivative(parser: Parser) -> Form | None:
    start = parser.at
    form = _derivative(parser, ("/",), ())
    parser.at = parser.at if form else start
    return form


def _derivative(parser: Parser, middle: tuple[str, ...], end: tuple[str, ...]) -> Form | None:
    """dⁿy/dtⁿ or dⁿ/dtⁿ, whose halves are parted by the signs `middle` and closed by `end`."""
    parser.next()
    order = _order(parser)
    body = None
    if parser.sees_name():
        body = naming.named(parser)
    if not all(parser.accept(sign) for sign in middle) or not sees_differential(parser):
        return None
    parser.next()
    variable = parser.next().text
    if _order(parser) != order or not all(parser.accept(sign) for sign in end):
        return None
    if isinstance(body, f.Constant):
        body = f.Name("i" if body == f.J else body.name)
    with parser.nested():
        return f.Derivative(body or parser.run(), variable, order)


def _order(parser: Parser) -> int:
    start = parser.at
    raised = parser.accept("^")
    braced = raised and parser.accept("{")
    token = parser.peek()
    if not token.text.isdigit() or token.kind != "number" or (token.spaced and not raised):
        parser.at = start
        return 1
    parser.at += 1 + braced
    limits.enforce(float(token.text), limits.DEGREE, "the order", parser.source, (token.start, token.end))
    return int(token.text)


def sees_differential(parser: Parser) -> bool:
    return parser.sees_name("d") and parser.sees_name(ahead=1)


def primed(form: Form) -> Form:
    """A prime after a bracket or a matrix."""
    if any(isinstance(node, f.Signal) for node in trees.walk(form)):
        return f.Derivative(form, "t", 1, "prime")
    return f.Call("transpose", (form,))


def _binding(parser: Parser, *signs: str) -> tuple[str, Form]:
    """`z = 2` or `z → 1`, in braces or not."""
    opener = parser.peek()
    braced = parser.accept("{", "(")
    if not parser.sees_name():
        raise parser.error("expected a variable here")
    letter = parser.peek().text
    name = naming.letter(parser)
    inverse = _inverse_mark(parser)  # as in z⁻¹ = 4
    parser.expect(*signs)
    with parser.nested(Mode(spaces_part=not braced)):
        point = _one_sided(parser) or (parser.expression() if braced else _spaced_point(parser))
    if braced:
        parser.close(opener)
    return name.name if isinstance(name, f.Name) else letter, 1 / f.Group(point) if inverse else point


def _spaced_point(parser: Parser) -> Form:
    point = parser.signed_factor()
    return f.Quotient(point, parser.factor()) if not parser.peek().spaced and parser.accept("/") else point


def _one_sided(parser: Parser) -> Form | None:
    """0⁺ and 0⁻, read as the point itself."""
    texts = [parser.peek(ahead).text for ahead in range(1, 5)]
    for mark in (["^", "+"], ["^", "-"], ["^", "{", "+", "}"], ["^", "{", "-", "}"]):
        closed = parser.peek(len(mark) + 1).kind != "number"
        if parser.peek().kind == "number" and texts[: len(mark)] == mark and closed:
            point = f.Number(parser.next().text)
            parser.at += len(mark)
            return point
    return None


def _limit(parser: Parser, _: Token) -> Form:
    parser.accept("_")
    variable, point = _binding(parser, "→")
    parser.accept(":")
    return f.Limit(parser.signed_term(), variable, point)


def _bound(parser: Parser) -> Form:
    opener = parser.peek()
    start = parser.at
    if parser.sees("{") and parser.sees_name(ahead=1) and parser.sees("=", ahead=2):
        return _binding(parser, "=")[1]
    if parser.accept("{") and (point := _one_sided(parser)):
        parser.close(opener)
        return point
    parser.at = start
    return f.Neg(parser.argument()) if parser.accept("-") else f.ungrouped(parser.argument())


def _summation(parser: Parser, _: Token) -> Form:
    """Where they are left out, the index is k and the sum has no ends."""
    variable, lower = "k", -f.INFINITY
    upper: Form = f.INFINITY
    if parser.accept("_"):
        if parser.sees("=", ahead=1) or parser.sees("=", "≥", ahead=2):
            variable, lower = _binding(parser, "=", "≥")
        elif isinstance(script := _bound(parser), f.Name | f.Constant) and not parser.sees("^"):
            variable = script.name
        else:
            lower = script
    if parser.accept("^"):
        upper = _bound(parser)
    outer, parser.bound = parser.bound, parser.bound | {variable}
    body = parser.signed_term()
    parser.bound = outer
    return f.Summation(body, variable, lower, upper)


def _integral(parser: Parser, _: Token) -> Form:
    lower = _bound(parser) if parser.accept("_") else None
    upper = _bound(parser) if parser.accept("^") else None
    if lower is None and parser.sees("(") and not parser.latex:  # int(e), and int(e) dt
        body = f.ungrouped(parser.bracketed())
    else:
        with parser.nested(parser.mode._replace(differential_closes=True)):
            body = f.ONE if sees_differential(parser) else parser.expression()
    variable = "t"
    if sees_differential(parser):
        parser.next()
        variable = parser.next().text
    return f.Integral(body, variable, lower, upper)


def _marked(parser: Parser, token: Token) -> Form:
    """A letter under dots or an accent."""
    opener = parser.peek()
    braces = 0
    while parser.accept("{"):
        braces += 1
    if not parser.sees_name() or not all(parser.sees("}", ahead=1 + n) for n in range(braces)):
        parser.at -= braces
        inner = parser.argument()
        if token.text in _DOTS:
            return naming.differentiated(inner, _DOTS[token.text], "dot")
        if token.text != "bar":
            raise parser.error("an accent may stand over one letter only", opener)
        return f.Call("conj", (inner,))
    name = parser.next().text
    parser.at += braces
    if token.text in ACCENTS:
        return naming.named(parser, name + token.text)
    parser.signals |= set() if parser.sees("_") else {name}
    return naming.differentiated(naming.named(parser, name), _DOTS[token.text], "dot")


def _brace(parser: Parser, _: Token) -> Form:
    inner = parser.argument()
    if parser.accept("_", "^"):
        parser.at += len(parser.inside()) + 2 if parser.sees("{") else 1
    return f.Group(inner) if isinstance(inner, f.Sum) else inner


def sees_bar(parser: Parser) -> bool:
    return parser.sees("|") and parser.sees("_", ahead=1) and not parser.mode.bar_closes


def bar(parser: Parser, body: Form) -> Form:
    """|_{z=2}, or |_0^T after an antiderivative. After a bracket, the bar itself may be left out."""
    parser.accept("|")
    parser.expect("_")
    inside = parser.inside() if parser.sees("{", "(") else []
    if any(token.text in ("=", "→", "←") for token in inside):
        variable, point = _binding(parser, "=", "→", "←")
    else:
        used = trees.names(body)
        variable = next((name for name in ("tau", "t", "omega") if name in used), "t")
        point = _bound(parser)
    if not parser.accept("^"):
        return f.Bar(body, variable, point)
    if parser.sees("{") and parser.sees("=", ahead=2):
        return f.Bar(body, variable, _binding(parser, "=")[1], point)
    return f.Bar(body, variable, _bound(parser), point)


def sees_plain_bar(parser: Parser) -> bool:
    return (
        parser.sees("|")
        and parser.sees_name(ahead=1)
        and parser.sees("=", ahead=2)
        and not parser.mode.bar_closes
    )


def plain_bar(parser: Parser, body: Form) -> Form:
    """G(s) | s = …"""
    variable = parser.peek(1).text
    parser.at += 3
    with parser.nested(parser.mode._replace(bar_closes=True)):
        return f.Bar(body, variable, parser.expression())


def convolves(parser: Parser, left: Form) -> bool:
    """Whether the star ahead stands between two signals of time."""
    if parser.context.closed or not isinstance(left, f.Signal) or not parser.sees_name(ahead=1):
        return False
    timed = set(trees.names(left.argument)) & {"t", *INDICES}
    return bool(timed) and parser.peek(1).text in parser.signals | {f.IMPULSE}


_OPERATORS: dict[str, Callable[[Parser, Token], Form]] = {
    "frac": _fraction,
    "binom": lambda parser, _: f.Call("binomial", (parser.argument(), parser.argument())),
    "lim": _limit,
    "sum": _summation,
    "int": _integral,
    "brace": _brace,
    **dict.fromkeys(("Z", "L", "F"), _transform),
    **dict.fromkeys((*_DOTS, *ACCENTS), _marked),
}
