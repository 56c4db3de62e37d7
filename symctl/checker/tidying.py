"""Taking off a formula what only changes its look, so that its relation signs lie open."""

import re
from collections.abc import Iterator

from symctl.checker.documents.parts import Excerpt, group_end

_BRACED = r"\{(?:[^{}]|\{[^{}]*\})*\}"
_ROWS = (
    "equation|align|aligned|flalign|gather|gathered|multline|multlined|eqnarray|split|displaymath|math|"
    "dmath|subequations"
)
_UNSEEN = re.compile(
    rf"\\(?:begin|end)\s*\{{(?:{_ROWS})\*?\}}(?:\[[tbc]\])?"
    rf"|\\(?:begin|end)\{{(?:alignat|alignedat|IEEEeqnarray)\*?\}}(?:\{{\w*\}})?"
    r"|\\(?:nonumber|notag|displaystyle|textstyle|qedhere|allowbreak|displaybreak|pause|hfill|strut|"
    r"mathstrut|small|large|Large|footnotesize|normalsize|ensuremath|checkmark|qed|square|blacksquare)\b"
    r"|(?<=\\\\)\*?\[-?[\d.]+ ?[a-z]{2}\]|\\(?:only|uncover|onslide|visible|alert)(?:<[^<>]*>)?|\{\}(?![_^])"
    r"|(?<!\\)%[^\n]*|[✓✔∎]"
)
_WITH_ARGUMENT = re.compile(
    r"\\(?:(?P<dropped>label|tag\*?|eqref|ref|[hv]?phantom|vspace\*?|color|textcolor|colorbox|cancelto)"
    r"|(?P<box>boxed|Aboxed|fbox|underline|lefteqn|shoveleft|shoveright|mathclap)"
    r"|(?P<stacked>stackrel|overset|underset)|(?P<arrow>x[a-zA-Z]*arrow(?:\[[^\]]*\])?))\s*(?=\{)"
)
_STACKED = re.compile(r"\s*(?:\{\s*(=|\\[A-Za-z]+|<|>)\s*\}|(=|\\[A-Za-z]+))")
_RELATION = re.compile(r"[=<>≈]|\\(?:approx|leq?|geq?)\b")
_SYSTEM = re.compile(
    r"(?P<before>\\left\s*(?:\\\{|\\lbrace|\.)\s*)?"
    rf"(?P<begin>\\begin\{{(?P<name>[dr]?cases|array|matrix)\}}(?:(?<=array\}})\s*{_BRACED})?)"
    r"(?P<rows>(?:(?!\\begin\{(?P=name)\}).)*?)"
    r"(?P<end>\\end\{(?P=name)\}(?:\s*\\right\s*(?:\.|\\\}|\\rbrace))?)",
    re.DOTALL,
)
_GATHERED = re.compile(r"\\begin\{gathered\}(?:(?!\\begin\{).)*?\\end\{gathered\}", re.DOTALL)
_WRAP = re.compile(r"\\\\(?:\[[^\]]*\])?(?=\s*\{\}\s*(?:[-+]|\\times|\\cdot))")
_BRACED_ROWS = re.compile(
    r"\\left\s*(?:\\\{|\\lbrace)\s*(?=\\begin\{aligned\})|(?<=\\end\{aligned\})\s*\\right\s*\."
)
_QUANTITY = re.compile(rf"\\(?:SI|qty)\s*\{{([^{{}}]*)\}}\s*({_BRACED})")
_STAR = re.compile(
    r"(?<=[A-Za-z])(?:_\{?(\w+)\}?)?\^\s*(?:\{\s*(?:\*|\\ast|\\star)\s*\}|\*|\\ast\b|\\star\b)"
)
_PLUS = re.compile(r"_(?:\+|\{\+\})")
_LABELLED = re.compile(
    r"(?<=[A-Za-z])(?:_(\w|\{[^{}]*\}))?\^\{?\\(?:text|mathrm)\{(\w{2,})\}(?:(?<=\w\})\})?"
)
_ENTITIES = {"&lt;": "<", "&gt;": ">", "&amp;": "&", "&nbsp;": " "}


def tidied(formula: Excerpt) -> Excerpt:
    entities = re.finditer("|".join(_ENTITIES), formula.text)
    formula = formula.edited((*match.span(), _ENTITIES[match[0]]) for match in entities)
    formula = formula.replaced(_QUANTITY, r"\1\\text\2").replaced(_BRACED_ROWS)
    formula = formula.replaced(_STAR, r"_{\1star}").replaced(_PLUS, "_{plus}")
    formula = formula.edited(_labelled(formula.text))
    formula = formula.edited(_wraps(formula.text))
    formula = formula.edited(_unwrapped(formula.text)).replaced(_UNSEEN)
    return formula.edited(_systems(formula.text))


def _labelled(text: str) -> Iterator[tuple[int, int, str]]:
    """A word as a superscript is part of the name, and no power."""
    for match in _LABELLED.finditer(text):
        script, closing = (match[1] or "").strip("{}"), "}" * (match[0].count("}") - match[0].count("{"))
        indexed = script[:1] in ("k", "n")
        yield (
            *match.span(),
            f"_{{{match[2]}}}[{script}]{closing}" if indexed else f"_{{{script}{match[2]}}}{closing}",
        )


def _wraps(text: str) -> Iterator[tuple[int, int, str]]:
    """The breaks in a long term, which inside a matrix would pass for the ends of its rows."""
    for stack in _GATHERED.finditer(text):
        if not _RELATION.search(stack[0]):
            yield from ((*match.span(), " ") for match in _WRAP.finditer(text, *stack.span()))


def _unwrapped(text: str) -> Iterator[tuple[int, int, str]]:
    for match in _WITH_ARGUMENT.finditer(text):
        end = group_end(text, match.end())
        if end is None:
            continue
        label = text[match.end() : end]
        if match["dropped"]:
            yield match.start(), end, " "
            if "color" in match[0] and text.startswith("{", end) and (last := group_end(text, end)):
                yield from _opened(text, end, end, last)
        elif match["box"]:
            yield from _opened(text, match.start(), match.end(), end)
        elif match["arrow"]:
            yield match.start(), end, r" \leftrightarrow " if re.search("[ZL]", label) else r" \to "
        elif sign := _STACKED.match(text, end):
            asked = re.search(r"def|\\Delta|triangle|[!?]", label) and (sign[1] or sign[2]) == "="
            yield match.start(), sign.end(), " := " if asked else f" {sign[1] or sign[2]} "


def _opened(text: str, start: int, brace: int, end: int) -> Iterator[tuple[int, int, str]]:
    """A box round a whole equation goes; one round a term stays, as its brackets."""
    whole = _RELATION.search(text, brace, end)
    yield start, brace + bool(whole), " "
    if whole:
        yield end - 1, end, " "


def _systems(text: str) -> Iterator[tuple[int, int, str]]:
    """Cases and arrays that hold equations, not the pieces of a function or the entries of a matrix."""
    for match in _SYSTEM.finditer(text):
        before = text[max(0, match.start() - 20) : match.start()].rstrip(" \n&")
        first = match["rows"].split(r"\\")[0]
        valued = before.endswith(("=", "+", "-", "[", "(", "|", r"\triangleq", r"\approx"))
        if not valued and _RELATION.search(first):
            yield match.start(), match.end("begin"), " "
            yield *match.span("end"), r" \\ "
