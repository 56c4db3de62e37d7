"""The coarse pieces of a formula: its terms, and the signs, breaks and words that stand between them."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from symctl.notation import spellings, tokens
from symctl.notation.vocabulary import RELATIONS

IMPLIES, EQUIVALENT, TENDS, PAIRS = "⇒", "⇔", "→", "↔"
ARROWS = (IMPLIES, EQUIVALENT, TENDS, PAIRS, "←")


class Lexeme(NamedTuple):
    """A `term`, `relation`, `arrow`, `row` break, `column` mark, `gap`, `comma` or run of `words`."""

    kind: str
    text: str
    start: int
    end: int


_SIGNS = (
    {spelling: sign for spelling, sign in spellings.SIGNS.items() if sign in (*RELATIONS, *ARROWS)}
    | {f"\\{name}": sign for name, (_, sign) in spellings.COMMANDS.items() if sign in (*RELATIONS, *ARROWS)}
    | dict.fromkeys((r"\leftrightarrow", r"\longleftrightarrow", "<->", "<-->", "↔", "⟷"), PAIRS)
    | dict.fromkeys((r"\in", r"\notin", r"\ll", r"\gg", r"\propto", r"\sim", r"\subset", "∈", "≪", "≫"), "∈")
    | {"=:": "≜", r"\eqqcolon": "≜", "∴": IMPLIES, "-->": TENDS, r"\not=": "≠", "<-": "←"}
)
del _SIGNS["<-"]  # K<-1
_SPELT = "|".join(re.escape(x) for x in sorted(_SIGNS, key=len, reverse=True) if not x[-1].isalpha())
_PIECE = re.compile(
    rf"(?P<sign>{_SPELT})|(?P<row>\\\\|\\newline\b|\\cr\b)|(?P<gap>\\q?quad\b|\\hspace\*?\{{[^{{}}]*\}})"
    r"|(?P<space>(?:[ \t]|~(?!=))+|\\[,;:! \n]|\\(?:enspace|thinspace)\b)|(?P<line>\n)"
    r"|\\(?:text\w*|mbox|hbox|(?:short)?intertext|(?P<upright>mathrm|mathit))\s*"
    r"\{(?P<words>(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*)\}"
    r"|(?P<open>\\begin\{\w+\*?\}|\\left\s*\.|\\\{|\\lbrace|\\lbrack|[({\[])"
    r"|(?P<close>\\end\{\w+\*?\}|\\right\s*\.|\\\}|\\rbrace|\\rbrack|[)}\]])"
    r"|\\(?:left|right)\s*(?:\\?\||\\[lr]?[vV]ert\b)|\d+,\d+(?![,.]?\d)|\.\.\.|\\[A-Za-z]+|\\.|[^\W\d_]+|\d*\.?\d+|.",
    re.DOTALL,
)
_WORD_COMMANDS = {r"\forall": "for all", "∀": "for all", r"\land": "and", r"\wedge": "and", r"\&": "and"}
_WORD_COMMANDS |= {r"\lor": "or", r"\vee": "or", r"\%": "%", "%": "%", r"\vdots": "", r"\downarrow": ""}
_SHORT_WORDS = frozenset(
    "so is at if of to by we or as in on it be no an So If At In We By As It dB Hz ms".split()
)
_BINDS = re.compile(r"(?:\blim|\bsum|\bRes|\|)[\s_]*[A-Za-zα-ω]\w*\s*\Z")
_OPERATOR = re.compile(r"\s*[-+*/^=(\[_]")


def lexemes(text: str, latex: bool) -> Iterator[Lexeme]:
    """Whatever stands inside brackets is part of a term."""
    depth = bars = 0
    for match in _PIECE.finditer(text):
        piece, (start, end) = match[0], match.span()
        if match["space"] or (match["line"] and latex):
            if not latex and (len(piece) > 2 or "\t" in piece) and not depth:
                yield Lexeme("gap", piece, start, end)
            continue
        if depth and (match["row"] or match["line"]) and _starts_afresh(text, end, latex):
            depth = 0
        inside = depth > 0
        depth = max(0, depth + _nesting(match, latex))
        kind, meaning = ("term", piece) if inside or depth else _classified(match, latex)
        binds = kind in ("relation", "arrow") and _BINDS.search(text[max(0, start - 30) : start])
        if binds and piece in ("=", "->", "→", r"\to") and (binds[0][0] != "|" or bars % 2):
            kind, bars = "term", 0
        bars = bars + (piece == "|" and not inside) if kind == "term" else 0
        yield Lexeme(kind, meaning, start, end)


def _nesting(match: re.Match[str], latex: bool) -> int:
    """\\left. and \\right. pair with a bar, or mend a bracket that a row break has cut."""
    if match[0].endswith("."):
        return 0
    return bool(match["open"]) - bool(match["close"])


def _starts_afresh(text: str, at: int, latex: bool) -> bool:
    """A bracket left open must not swallow the rows that follow."""
    row = re.split(r"\\\\" if latex else "\n", text[at : at + 300], maxsplit=1)[0]
    return (
        bool(re.search(r"&\s*=|=\s*&|^\s*=" if latex else "=", row.split(r"\end{")[0]))
        and r"\end{cases" not in text[at : at + 300]
    )


def _classified(match: re.Match[str], latex: bool) -> tuple[str, str]:
    piece, text = match[0], match.string
    piece = "=" if latex and piece == "~=" else piece  # a tie
    if piece in _SIGNS:
        return "arrow" if _SIGNS[piece] in ARROWS else "relation", _SIGNS[piece]
    if match["row"] or match["line"] or match["gap"]:
        return "gap" if match["gap"] else "row", piece
    if piece in _WORD_COMMANDS:
        return "words", _WORD_COMMANDS[piece]
    scripted = text[max(0, match.start() - 1) : match.start()] in ("_", "^")
    if match["words"] is not None and not scripted and _are_words(match):
        return "words", match["words"].strip()
    if not latex and piece.isalpha() and not scripted and _is_word(match):
        return "words", piece
    if piece == "&":
        return "column", piece
    stop = piece == "." and text[match.end() : match.end() + 1] not in ("*", "/", "^")
    return "comma" if piece in (",", ";", ":", "?") or stop else "term", piece


def _are_words(match: re.Match[str]) -> bool:
    """\\text{e} and \\mathrm{sinc} are mathematics, and so is \\text{PM} where it is given a value."""
    words, after = match["words"].strip(), match.string[match.end() : match.end() + 20]
    before = match.string[max(0, match.start() - 8) : match.start()]
    if words in ("s", "m", "V", "A", "N") and re.search(r"[\d}](?:\\[,; ]|[\s~])*\Z", before):
        return not _OPERATOR.match(after)
    if len(words) < 2 or tokens.is_notation(words) or ("\\" in words[:1] and match["upright"]):
        return not words or words in ".,;"
    if match["upright"]:
        return words.lower() in _SPELT_OUT or "/" in words or " " in words
    return not (words.isalpha() and re.match(r"\s*&?\s*(=|\\approx)|[_(^]", after))


_SPELT_OUT = frozenset("for or and with where if when so rad deg db hz khz ms sec s otherwise then".split())


def _is_word(match: re.Match[str]) -> bool:
    word, after = match[0], match.string[match.end() : match.end() + 4].partition("\n")[0]
    if word in _SHORT_WORDS:
        return not _OPERATOR.match(after.rstrip("(")) or (after[:1] == " " and word not in ("as", "at"))
    spelt = len(word) > 2 and word[1:].islower() and re.search("[aeiouyäöüé]", word.lower())
    return bool(spelt) and not tokens.is_notation(word) and after[:1] not in ("(", "[", "_", "^", "*")
