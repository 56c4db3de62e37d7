"""A document's own macros, expanded as TeX would, within bounds."""

import re
from typing import NamedTuple

from symctl import limits
from symctl.checker.documents.parts import Excerpt, group_end

ENDLESS = r"\endless"  # stands before the name of a macro whose expansion was given up

_USE = re.compile(r"\\(?:begin|end)\{[A-Za-z]+\*?\}|\\[A-Za-z]+|\\.", re.DOTALL)
_NAME = r"\s*\{?\s*(?P<name>\\[A-Za-z]+)\s*\}?\s*"
_SIGNATURE = r"(?:\[(?P<count>\d)\]\s*)?(?:\[(?P<default>[^\]]{0,200})\]\s*)?"
_HEADS = {
    **dict.fromkeys(
        (r"\newcommand", r"\renewcommand", r"\providecommand", r"\DeclareRobustCommand"),
        re.compile(rf"\*?{_NAME}{_SIGNATURE}"),
    ),
    **dict.fromkeys(
        (r"\def", r"\gdef", r"\edef"), re.compile(r"\s*(?P<name>\\[A-Za-z]+)\s*(?:#(?P<count>\d))*\s*(?=\{)")
    ),
    **dict.fromkeys(
        (r"\newenvironment", r"\renewenvironment"), re.compile(rf"\s*\{{(?P<name>\w+\*?)\}}\s*{_SIGNATURE}")
    ),
    r"\DeclareMathOperator": re.compile(rf"\*?{_NAME}"),
    r"\DeclarePairedDelimiter": re.compile(_NAME),
    r"\let": re.compile(r"\s*(?P<name>\\[A-Za-z]+)\s*=?\s*"),
}
_TOKEN = re.compile(r"\s*(\\[A-Za-z]+|\\.|[^}])", re.DOTALL)
_OPTION = re.compile(r"\s*\[([^\]]{0,200})\]")
_PARAMETER = re.compile(r"#(\d)")
_OPEN_COMMAND = re.compile(r"\\[A-Za-z]+\Z")
_ALIAS = "\\\0"  # hides a built-in command, which \let has kept, from its redefinition
_EXPANSIONS = 2_000  # for one use


class Macro(NamedTuple):
    body: str
    arguments: int = 0
    default: str | None = None
    starred: bool = False


class Macros:
    def __init__(self) -> None:
        self._known: dict[str, Macro] = {}
        self._endless: set[str] = set()
        self._room = limits.DOCUMENT_BYTES

    def expanded(self, excerpt: Excerpt) -> Excerpt:
        """The text without its definitions, and with each use replaced."""
        text, edits, at = excerpt.text, [], 0
        while use := _USE.search(text, at):
            at = use.end()
            if use[0] in _HEADS:
                at = self._define(use[0], text, at)
                edits.append((use.start(), at, " "))
            elif use[0] in self._known:
                body, at = self._applied(use[0], text, at)
                edits.append((use.start(), at, self._exhausted(use[0], body)))
        return excerpt.edited(edits)

    def _define(self, command: str, text: str, at: int) -> int:
        head = _HEADS[command].match(text, at)
        if not head:
            return at
        name, signature = head["name"], head.groupdict()
        body, at = _argument(text, head.end())
        macro = Macro(body, int(signature.get("count") or 0), signature.get("default"))
        if command.endswith("environment"):
            closing, at = _argument(text, at)
            self._known[rf"\end{{{name}}}"] = Macro(closing)
            name = rf"\begin{{{name}}}"
        elif command == r"\DeclarePairedDelimiter":
            closing, at = _argument(text, at)
            macro = Macro(rf"\left{body} #1 \right{closing}", 1, starred=True)
        elif command == r"\DeclareMathOperator":
            macro = Macro(rf"\operatorname{{{body}}}")
        elif command == r"\let":
            macro = self._known.get(body, Macro(body.replace("\\", _ALIAS)))
        if command != r"\providecommand" or name not in self._known:
            self._known[name] = macro
            self._endless.discard(name)
        return at

    def _applied(self, name: str, text: str, at: int) -> tuple[str, int]:
        """The macro's body with the arguments that follow `at`, and where they end."""
        macro, arguments = self._known[name], []
        at += macro.starred and text.startswith("*", at)
        if macro.default is not None:
            option = _OPTION.match(text, at)
            arguments.append(option[1] if option else macro.default)
            at = option.end() if option else at
        while len(arguments) < macro.arguments:
            argument, at = _argument(text, at)
            arguments.append(argument)
        numbered = {str(n): _closed(f" {x}" if x[:1].isalpha() else x) for n, x in enumerate(arguments, 1)}
        size = sum(len(numbered.get(n, "")) for n in _PARAMETER.findall(macro.body))
        if size > limits.CHARACTERS:
            return f"{ENDLESS}{{{name[1:]}}}", at
        return _closed(_PARAMETER.sub(lambda match: numbered.get(match[1], ""), macro.body)), at

    def _exhausted(self, name: str, text: str) -> str:
        """The text with no macro left in it."""
        at = 0
        for _ in range(0 if name in self._endless else _EXPANSIONS):
            use = next((x for x in _USE.finditer(text, at) if x[0] in self._known), None)
            self._room -= len(text) - at if use is None else 1
            if len(text) > limits.CHARACTERS or self._room < 0:
                break
            if use is None:
                return text.replace(_ALIAS, "\\")
            body, end = self._applied(use[0], text, use.end())
            text, at = text[: use.start()] + body + text[end:], use.start()
        self._endless.add(name)
        return f"{ENDLESS}{{{name[1:]}}}"


def _argument(text: str, at: int) -> tuple[str, int]:
    token = _TOKEN.match(text, at)
    if not token:
        return "", at
    end = group_end(text, token.start(1)) if token[1] == "{" else None
    return (text[token.end() : end - 1], end) if end else (token[1], token.end())


def _closed(text: str) -> str:
    """A command at the end must not run into the letters that follow."""
    return f"{text} " if _OPEN_COMMAND.search(text[-40:]) else text
