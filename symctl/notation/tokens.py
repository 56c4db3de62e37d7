"""One scanner for plain text and LaTeX, since people mix the two."""

import re
import unicodedata
from collections.abc import Iterator
from typing import Literal, NamedTuple

from symctl import limits
from symctl.errors import SymctlError
from symctl.notation import spellings
from symctl.notation import vocabulary as words
from symctl.notation.vocabulary import Context

Kind = Literal["number", "name", "function", "operator", "sign", "words", "end"]


class Token(NamedTuple):
    kind: Kind
    text: str
    start: int
    end: int
    spaced: bool = False


_NUMBER = re.compile(
    r"([0-9]+\{,\}[0-9]+|[0-9]+\.(?![*/^]|\.\.)[0-9]*|\.?[0-9]+)([eE][-+]?[0-9]+(?![.0-9]))?"
)
_LETTERS = re.compile(r"[A-Za-z]+")
_WORD = re.compile(r"[A-Za-z]+[0-9]*")
_SUBSCRIPT = re.compile(r"[A-Za-z0-9]+")
_COMMAND = re.compile(r"\\([A-Za-z]+|.)", re.DOTALL)
_BRACED = re.compile(r"\*?\s*\{((?:[^{}]|\{[^{}]*\})*)\}")
_SIGN = re.compile("|".join(map(re.escape, sorted(spellings.SIGNS, key=len, reverse=True))))
# The commonest characters, which start no longer token.
_LONE_SIGNS = {x for x in "()[]{}+-/^,;=" if not any(sign != x and sign[0] == x for sign in spellings.SIGNS)}
_SCRIPTS = re.compile(f"[{spellings.SUPERSCRIPTS}]+|[{spellings.SUBSCRIPTS}]+")
_FUNCTIONS = {name: name for name in words.FUNCTIONS} | words.FUNCTION_ALIASES
_KEYWORDS = {"lim": "lim", "sum": "sum", "int": "int", "integral": "int"}
_WHOLE_NAMES = (
    {name: name for name in (*words.GREEK, *words.CUSTOMARY)}
    | dict.fromkeys(words.STEP_NAMES, "1")
    | dict.fromkeys(words.IMPULSE_NAMES, "delta")
    | dict.fromkeys(("inf", "Inf", "infty", "infinity", "oo"), "oo")
    | {"lamda": "lambda"}
)
# Words that are also found inside a longer run of letters, longest first.
_INNER = sorted(
    {*"sin cos tan sinh cosh tanh sinc exp ln log sqrt".split(), *words.CUSTOMARY}
    | {name for name in words.GREEK if len(name) > 2 or name == "pi"},
    key=len,
    reverse=True,
)
_PRODUCT = re.compile(f"j?(?:{'|'.join(_INNER)})+[kntTsz]{{0,2}}")
_ALSO_PROSE = ("step", "impulse", "integral", "sign", "angle", "infinity")


def is_latex(source: str, context: Context) -> bool:
    return "\\" in source or "$" in source if context.latex is None else context.latex


def is_notation(word: str) -> bool:
    """Whether a run of letters is a function, a name or a product of such, rather than a word of prose."""
    if word in _FUNCTIONS or word in _KEYWORDS or word in _WHOLE_NAMES:
        return word not in _ALSO_PROSE
    return bool(_PRODUCT.fullmatch(word))


def tokenize(source: str, context: Context) -> list[Token]:
    """The tokens of a formula, closed by one of kind "end"."""
    limits.enforce(len(source), limits.CHARACTERS, "the number of characters")
    tokens: list[Token] = []
    for token in _Scanner(source, context).scan():
        gap = source[tokens[-1].end : token.start] if tokens else ""
        tokens.append(Token(*token[:4], spaced=True) if gap and any(map(str.isspace, gap)) else token)
    end = Token("end", "", len(source), len(source))
    return [*(_settle_period(tokens, context) if "Ts" in source else tokens), end]


def _settle_period(tokens: list[Token], context: Context) -> Iterator[Token]:
    """`Ts` is T·s in a function of s, and the period elsewhere."""
    used = {token.text for token in tokens if token.kind == "name"}
    in_s = "s" in used or not (used & set(words.VARIABLES) or len(tokens) == 1)
    for token in tokens:
        if token.text == "Ts" and token.kind == "name" and in_s and "Ts" not in context.names:
            yield token._replace(text="T", end=token.start + 1)
            yield Token("name", "s", token.start + 1, token.end)
        else:
            yield token


class _Scanner:
    def __init__(self, source: str, context: Context) -> None:
        self.source = source
        self.names = context.names | {name for name in context.signals if len(name) > 1}
        self.latex = is_latex(source, context)
        self.at = 0
        self.matrices: list[bool] = []  # for each open environment, whether & and \\ part entries

    def scan(self) -> Iterator[Token]:
        while self.at < len(self.source):
            char = self.source[self.at]
            if char in _LONE_SIGNS:
                yield self.take("sign", spellings.SIGNS[char], self.at + 1)
            elif char == "\n" and not self.latex:
                yield self.take("sign", "\n", self.at + 1)
            elif char.isspace() or char in "$\u200b\u2061\u2062\ufeff" or (char == "~" and self.latex):
                self.at += 1
            elif char == "\\":
                yield from self.command()
            elif match := _NUMBER.match(self.source, self.at):
                yield self.take("number", match[0].replace("{,}", ".").rstrip("."), match.end())
            elif _LETTERS.match(char):
                yield from self.letters()
            else:
                yield from self.symbol(char)

    def take(self, kind: Kind, text: str, end: int) -> Token:
        token = Token(kind, text, self.at, end)
        self.at = end
        return token

    def error(self, cause: str, end: int) -> SymctlError:
        return SymctlError(cause, self.source, (self.at, end))

    def symbol(self, char: str) -> Iterator[Token]:
        after = self.at + 1
        if char == "&":
            token = self.take("sign", "&", after)
            if self.matrices and self.matrices[-1]:
                yield token
        elif char == "_" and not self.latex and (match := _SUBSCRIPT.match(self.source, after)):
            yield self.take("sign", "_", after)
            yield self.take("number" if match[0].isdigit() else "name", match[0], match.end())
        elif match := _SIGN.match(self.source, self.at):
            yield self.take("sign", spellings.SIGNS[match[0]], match.end())
        elif match := _SCRIPTS.match(self.source, self.at):
            yield from self.script(match[0], match.end())
        elif char in spellings.CHARACTERS:
            yield self.take(*spellings.CHARACTERS[char], after)
        elif (plain := unicodedata.normalize("NFKC", char)) in spellings.CHARACTERS:
            yield self.take(*spellings.CHARACTERS[plain], after)
        elif _LETTERS.fullmatch(plain):
            yield self.take("name", plain, after)
        else:
            raise self.error(f"unexpected character {char!r}", after)

    def script(self, run: str, end: int) -> Iterator[Token]:
        """z⁻¹ and a₁, as z^{-1} and a_{1}."""
        mark = "^" if run[0] in spellings.SUPERSCRIPTS else "_"
        spelt = f"{mark}{{{unicodedata.normalize('NFKC', run)}}}"
        for token in _Scanner(spelt, Context(latex=True)).scan():
            yield token._replace(start=self.at, end=end)
        self.at = end

    def letters(self) -> Iterator[Token]:
        start = self.at
        match = (_LETTERS if self.latex else _WORD).match(self.source, start)
        assert match
        run = match[0]
        if self.source.startswith("c2d", start):
            yield self.take("function", "c2d", start + 3)
        elif whole := self.known(run):
            yield self.take(*whole, match.end())
        elif run[-1].isdigit() and not re.match(r"d[0-9]|dt[0-9]|j[0-9]", run):
            yield self.take("name", run, match.end())
        else:
            pieces = list(self.pieces(run.rstrip("0123456789")))
            called = self.source.startswith("(", match.end())
            if called and len(pieces) == len(run) > 2 and run.islower() and run[-1] not in words.VARIABLES:
                raise self.error(f"unknown function '{run}'; for a product, write * or spaces", match.end())
            for piece in pieces:
                yield self.take(*(self.known(piece) or ("name", piece)), self.at + len(piece))

    def known(self, word: str) -> tuple[Kind, str] | None:
        if word in self.names or (word == "Ts" and not self.latex):
            return "name", word
        if word in _FUNCTIONS:
            called = self.source[self.at + len(word) :].lstrip().startswith("(")
            return ("function", _FUNCTIONS[word]) if called or word not in ("ss", "tf") else None
        if word in _KEYWORDS:
            return "operator", _KEYWORDS[word]
        if word in _WHOLE_NAMES and (not self.latex or word not in words.CUSTOMARY):
            return "name", _WHOLE_NAMES[word]
        return None

    def pieces(self, run: str) -> Iterator[str]:
        if len(run) == 1:
            yield run
            return
        inner = [word for word in _INNER if not self.latex or word in _FUNCTIONS]
        candidates = [*sorted(self.names, key=len, reverse=True), *inner]
        while run:
            piece = next((word for word in candidates if run.startswith(word)), run[0])
            yield piece
            run = run[len(piece) :]

    def command(self) -> Iterator[Token]:
        match = _COMMAND.match(self.source, self.at)
        if not match:
            raise self.error("a backslash with no command after it", self.at + 1)
        name, end = match[1], match.end()
        if name in ("left", "right") and self.source[end:].lstrip().startswith("."):
            token = self.take("sign", "left.", self.source.index(".", end) + 1)
            yield from [token] if name == "left" else []
        elif name in spellings.IGNORED or name.isspace():
            self.at = end
        elif name == "\\":
            token = self.take("sign", ";", end)
            yield from [token] if self.matrices and self.matrices[-1] else []
        elif name in spellings.COMMANDS:
            yield self.take(*spellings.COMMANDS[name], end)
        elif name in _FUNCTIONS:
            yield self.take("function", _FUNCTIONS[name], end)
        elif name in spellings.WITH_ARGUMENT:
            yield from self.with_argument(name, end)
        else:
            raise self.error(f"unknown command \\{name}", end)

    def with_argument(self, name: str, end: int) -> Iterator[Token]:
        match = _BRACED.match(self.source, end)
        argument = match[1].strip() if match else self.source[end:].lstrip()[:1]
        after = match.end() if match else self.source.find(argument, end) + 1
        if not argument and not match:
            raise self.error(f"\\{name} has no argument", end)
        if name in ("begin", "end"):
            yield from self.environment(name, argument.rstrip("*"), after)
        elif name in spellings.DROPPED or not argument:
            self.at = after
        elif name in spellings.CALLIGRAPHIC and argument in ("Z", "L", "F"):
            yield self.take("operator", argument, after)
        elif argument == "1":
            yield self.take("name", "1", after)
        elif name in spellings.UPRIGHT and (_LETTERS.fullmatch(argument) or argument in _FUNCTIONS):
            plain: Kind = "words" if name.startswith(("text", "mbox")) and len(argument) > 1 else "name"
            yield self.take(*(self.known(argument) or (plain, argument)), after)
        elif name.startswith(("text", "mbox")):
            yield self.take("words", argument, after)
        else:
            self.at = end  # a change of font changes no meaning

    def environment(self, edge: str, name: str, end: int) -> Iterator[Token]:
        if edge == "begin":
            self.matrices.append(name.endswith("matrix") or name == "array")
            if name == "array" and (columns := _BRACED.match(self.source, end)):
                end = columns.end()
        elif not self.matrices:
            raise self.error(f"\\end{{{name}}} closes nothing", end)
        matrix = self.matrices[-1] if edge == "begin" else self.matrices.pop()
        token = self.take("sign", f"{edge} {'det' if name == 'vmatrix' else 'matrix'}", end)
        yield from [token] if matrix else []
