"""A position in a list of tokens, with the look-ahead that the grammar needs."""

from typing import NamedTuple, TypeVar

from symctl import limits
from symctl.errors import Span, SymctlError
from symctl.notation.forms import Form
from symctl.notation.tokens import Token

CLOSERS = {"(": ")", "[": "]", "{": "}", "\\{": "\\}", "begin matrix": "end matrix", "begin det": "end det"}

F = TypeVar("F", bound=Form)


class Mode(NamedTuple):
    """What ends an expression at the present depth."""

    spaces_part: bool = False  # in [1 T; 0 1]
    commas_part: bool = False  # in a list, 0,5 is two numbers
    bar_closes: bool = False  # in |x|
    differential_closes: bool = False  # in an integrand


class Cursor:
    def __init__(self, source: str, tokens: list[Token]) -> None:
        self.source = source
        self.tokens = tokens
        self.at = 0
        self.depth = 0
        self.mode = Mode()

    def peek(self, ahead: int = 0) -> Token:
        try:
            return self.tokens[self.at + ahead]
        except IndexError:
            return self.tokens[-1]

    def next(self) -> Token:
        token = self.tokens[self.at]
        self.at += token.kind != "end"
        return token

    def sees(self, *signs: str, ahead: int = 0) -> bool:
        token = self.peek(ahead) if ahead else self.tokens[self.at]
        return token.text in signs and token.kind == "sign"

    def sees_name(self, *names: str, ahead: int = 0) -> bool:
        token = self.peek(ahead)
        return token.kind == "name" and (not names or token.text in names)

    def accept(self, *signs: str) -> bool:
        token = self.tokens[self.at]
        found = token.text in signs and token.kind == "sign"
        self.at += found
        return found

    def expect(self, *signs: str) -> None:
        if not self.accept(*signs):
            raise self.error(f"expected '{signs[0]}' here")

    def close(self, opener: Token, closer: str | None = None) -> None:
        if self.accept(closer or CLOSERS[opener.text]):
            return
        if self.peek().kind == "end" or self.sees(*CLOSERS.values()):
            raise self.error(f"the bracket '{self.typed(opener)}' is never closed", opener)
        raise self.unexpected()

    def inside(self, ahead: int = 0) -> list[Token]:
        """The tokens between the bracket `ahead` and its partner."""
        depth, start = 0, self.at + ahead
        for at in range(start, len(self.tokens)):
            token = self.tokens[at]
            if token.kind == "sign":
                depth += (token.text in CLOSERS) - (token.text in CLOSERS.values())
            if depth <= 0:
                return self.tokens[start + 1 : at]
        return self.tokens[start + 1 : -1]

    def nested(self, mode: Mode | None = None) -> "_Level":
        """Inside the block, the cursor is one level deeper."""
        self.limit_nesting(self.depth + 1)
        return _Level(self, mode or self.mode)

    def limit_nesting(self, depth: int) -> None:
        limits.enforce(depth, limits.NESTING, "the nesting", self.source, self.tokens[self.at][2:4])

    def span_from(self, first: Token) -> Span:
        return first.start, self.tokens[self.at - 1].end

    def placed(self, form: F, first: Token) -> F:
        """The form, spanning from `first` to the last token taken."""
        span = self.span_from(first)
        if form.span == span:
            return form
        fields: tuple[str, ...] = form.__match_args__
        return type(form)(*[getattr(form, key) for key in fields], span=span)

    def typed(self, token: Token) -> str:
        return self.source[token.start : token.end]

    def error(self, cause: str, token: Token | None = None) -> SymctlError:
        token = token or self.peek()
        return SymctlError(cause, self.source, (token.start, token.end))

    def unexpected(self) -> SymctlError:
        token = self.peek()
        if token.kind == "end":
            return self.error("the formula ends where a term should follow")
        if self.sees(*CLOSERS.values()):
            opened = sum(t.text in CLOSERS for t in self.tokens[: self.at] if t.kind == "sign")
            closed = sum(t.text in CLOSERS.values() for t in self.tokens[: self.at] if t.kind == "sign")
            fault = "closes nothing" if closed >= opened else "comes where a term should"
            return self.error(f"the bracket '{self.typed(token)}' {fault}")
        return self.error(f"unexpected '{self.typed(token).strip() or 'line break'}'")


class _Level:
    def __init__(self, cursor: Cursor, mode: Mode) -> None:
        self.cursor, self.inner, self.outer = cursor, mode, cursor.mode

    def __enter__(self) -> None:
        self.cursor.depth += 1
        self.cursor.mode = self.inner

    def __exit__(self, *_: object) -> None:
        self.cursor.depth -= 1
        self.cursor.mode = self.outer
