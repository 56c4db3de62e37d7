"""A position in a list of tokens, with the look-ahead that the grammar needs."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, TypeVar

from symctl import limits
from symctl.errors import SymctlError
from symctl.notation.forms import Form
from symctl.notation.tokens import Token

CLOSERS = {"(": ")", "[": "]", "{": "}", "\\{": "\\}", "begin matrix": "end matrix", "begin det": "end det"}

F = TypeVar("F", bound=Form)


@dataclass(frozen=True)
class Mode:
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
        token = self.peek()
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

    @contextmanager
    def nested(self, mode: Mode | None = None) -> Iterator[None]:
        outer, self.mode = self.mode, mode or self.mode
        self.depth += 1
        self.limit_nesting(self.depth)
        try:
            yield
        finally:
            self.depth, self.mode = self.depth - 1, outer

    def limit_nesting(self, depth: int) -> None:
        token = self.peek()
        limits.enforce(depth, limits.NESTING, "the nesting", self.source, (token.start, token.end))

    def placed(self, form: F, first: Token) -> F:
        """The form, spanning from `first` to the last token taken."""
        span: Any = (first.start, self.tokens[self.at - 1].end)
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
