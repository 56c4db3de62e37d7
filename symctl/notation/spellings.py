"""The many ways to spell a token, in plain text, Unicode and LaTeX."""

from typing import Any

from symctl.notation.vocabulary import ACCENTS, GREEK

SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿᵏ"
SUBSCRIPTS = "₀₁₂₃₄₅₆₇₈₉₊₋ₖₙₛ"


def _spelt(kind: str, table: dict[str, str]) -> dict[str, tuple[Any, str]]:
    return {spelling: (kind, text) for text, spellings in table.items() for spelling in spellings.split()}


_PLAIN_SIGNS = {
    "-": "- − – ‐ ‑",
    "*": "* .* ∗",
    "·": "· ⋅ × ∙ •",
    "/": "/ ./ ÷ ∕ ⁄",
    "^": "^ ** .^",
    "±": "± +- +/-",
    "'": "' ′ ’",
    "…": "… ... ⋯",
    "=": "= == ≡",
    "≈": "≈ ~= ≅ ≃",
    "≜": "≜ := ≔",
    "≤": "≤ <=",
    "≥": "≥ >=",
    "≠": "≠ !=",
    "→": "→ ->",
    "←": "←",
    "⇒": "⇒ ⟹ => ==>",
    "⇔": "⇔ ⟺ <=>",
}
SIGNS = {spelling: text for spelling, (_, text) in _spelt("sign", _PLAIN_SIGNS).items()} | {
    sign: sign for sign in "+∓_()[]{}|,;<>!°.:⊛⊤"
}

CHARACTERS = (
    _spelt("name", dict(GREEK.items()))
    | _spelt("name", {"oo": "∞", "phi": "ϕ"})
    | _spelt("function", {"sqrt": "√", "arg": "∠"})
    | _spelt("operator", {"Z": "𝒵 𝓩 ℨ", "L": "ℒ 𝓛", "F": "ℱ", "sum": "∑", "int": "∫"})
)

COMMANDS = (
    _spelt("name", {name: f"{name} var{name}" for name in GREEK})
    | _spelt("name", {"oo": "infty", "l": "ell", "j": "jmath", "i": "imath", "d": "partial"})
    | _spelt("operator", {name: name for name in ("lim", "sum", "int", "dot", "ddot", "dddot", *ACCENTS)})
    | _spelt(
        "operator",
        {
            "frac": "frac dfrac tfrac cfrac nicefrac sfrac",
            "binom": "binom dbinom tbinom",
            "hat": "hat widehat",
            "bar": "bar overline",
            "tilde": "tilde widetilde",
            "brace": "underbrace overbrace",
        },
    )
    | _spelt(
        "sign",
        {
            "\\{": "{ lbrace",
            "\\}": "} rbrace",
            "[": "lbrack",
            "]": "rbrack",
            "|": "| vert lvert rvert mid",
            "·": "cdot times",
            "*": "ast",
            "⊛": "circledast star",
            "/": "div",
            "±": "pm",
            "∓": "mp",
            "'": "prime",
            "⊤": "top intercal",
            "°": "circ degree",
            "…": "dots cdots ldots dotsb dotsc hdots",
            "=": "equiv",
            "≈": "approx cong simeq",
            "≜": "triangleq coloneqq doteq",
            "≤": "le leq leqslant",
            "≥": "ge geq geqslant",
            "<": "lt",
            ">": "gt",
            "≠": "ne neq",
            "→": "to rightarrow longrightarrow mapsto",
            "←": "leftarrow gets",
            "⇒": "Rightarrow Longrightarrow implies therefore",
            "⇔": "Leftrightarrow Longleftrightarrow iff",
            "_": "_",
        },
    )
)

# Commands that change the look alone. What follows them in braces is read as a group.
IGNORED = frozenset(
    ", ; : ! ( ) [ ] quad qquad left right middle big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr "
    "Biggl Biggr displaystyle textstyle scriptstyle scriptscriptstyle limits nolimits nonumber notag "
    "boxed cancel bcancel xcancel underline rm bf it hline".split()
)
DROPPED = frozenset("label tag hspace phantom hphantom vphantom color".split())
CALLIGRAPHIC = frozenset("mathcal mathscr mathfrak mathbb cal".split())
UPRIGHT = frozenset("mathrm mathit mathsf operatorname text textrm textit textbf mbox".split())
WITH_ARGUMENT = DROPPED | CALLIGRAPHIC | UPRIGHT | {"begin", "end", "mathbf", "boldsymbol", "bm", "mathbbm"}
