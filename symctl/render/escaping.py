"""Text that stays text in LaTeX, in Markdown, and on a terminal that knows only ASCII."""

import re
import unicodedata

from symctl.notation.vocabulary import ACCENTS, GREEK

_TEX_MATHS = {letter: f"\\{name}" for name, letter in GREEK.items()} | {
    **{sign: sign for sign in "<>|"},
    **dict(
        zip(
            "−≥≤≠≈±×·→∞µ",
            [
                r"-",
                r"\ge",
                r"\le",
                r"\ne",
                r"\approx",
                r"\pm",
                r"\times",
                r"\cdot",
                r"\to",
                r"\infty",
                r"\mu",
            ],
            strict=True,
        )
    ),
    "°": r"^\circ",
}
_TEX = {
    **{sign: rf"\ensuremath{{{maths}}}" for sign, maths in _TEX_MATHS.items()},
    **{sign: f"\\{sign}" for sign in "#$%&_{}"},
    **{sign: f"{{{sign}}}" for sign in "[]*"},  # after \\ or \item these would start an argument
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "`": r"\textasciigrave{}",
    '"': "''",
    "“": "``",
    "”": "''",
    "‘": "`",
    "’": "'",
    "–": "--",
    "—": "---",
    "…": r"\ldots{}",
    "\u00a0": "~",
    "\u2009": r"\,",
    "\n": "\n",
    "\t": " ",
}
_NOT_PLAIN_TEX = re.compile(r"[^A-Za-z0-9 .,;:!?()'+=/@-]")
_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"
_ASCII = str.maketrans(
    dict(
        zip("−–—·×⊛’‘“”⊤ℱ│─┼┬┌┐└┘⎡⎢⎣⎤⎥⎦⎛⎜⎝⎞⎟⎠⎧⎨⎩⎫⎬⎭", "---***''\"\"TF|-++++++[[[]]]((())){{{}}}", strict=True)
    )
    | dict(
        zip(
            "≈≜≤≥≠→←⇒⇔±∓…°∞",
            ["~=", ":=", "<=", ">=", "!=", "->", "<-", "=>", "<=>", "+-", "-+", "...", "deg", "oo"],
            strict=True,
        )
    )
    | {mark: accent for accent, mark in ACCENTS.items()}
)
_SPELT = {letter: name for name, letter in GREEK.items()} | {"∑": "sum", "∫": "int", "√": "sqrt"}


def latex(text: str) -> str:
    opened = re.sub(r'(?<![^\s(\[])"(?=\S)', "“", text) if '"' in text else text
    return _NOT_PLAIN_TEX.sub(lambda found: _TEX.get(found[0]) or _rare_latex(found[0]), opened)


def _rare_latex(char: str) -> str:
    """A command of LaTeX itself or of amssymb, where there is one. Letters of any script are kept."""
    from pylatexenc.latexencode import get_builtin_uni2latex_dict

    if char.isalpha() and char < "\u0180":
        return char
    command = get_builtin_uni2latex_dict().get(ord(char), "")
    if re.fullmatch(
        r"\\ensuremath\{.*\}|\\text(?:euro|\w+superior|one\w+|copyright|bullet|section)", command
    ):
        return f"{{{command}}}"
    if char in _SUPERSCRIPTS:
        return rf"\textsuperscript{{{latex(unicodedata.normalize('NFKC', char))}}}"
    if char.isspace() or not char.isprintable():
        return " "
    return char if char.isalpha() or char <= "\u00ff" else f"(U+{ord(char):04X})"


def markdown(text: str) -> str:
    return re.sub(r"[\\`*_\[\]<>|$#&~]", r"\\\g<0>", text)


def ascii_only(text: str) -> str:
    if text.isascii():
        return text
    text = re.sub(f"[{_SUPERSCRIPTS}]+", lambda found: "^" + unicodedata.normalize("NFKC", found[0]), text)
    text = re.sub("₋[₀-₉]+", lambda found: f"_{{{unicodedata.normalize('NFKC', found[0])}}}", text)
    text = re.sub("[₀-₉]+", r"_\g<0>", text)
    text = re.sub(r"√([0-9.]+)", r"√(\1)", text)
    text = re.sub(f"[{''.join(_SPELT)}]", _spelt_out, text).translate(_ASCII)
    bare = "".join(char for char in unicodedata.normalize("NFKD", text) if not unicodedata.combining(char))
    return bare.encode("ascii", "replace").decode()


def _spelt_out(found: re.Match[str]) -> str:
    """A letter's name, kept apart from the letters beside it."""
    before, after = found.string[: found.start()][-1:], found.string[found.end() :][:1]
    return " " * (before.isalpha() and before not in _SPELT) + _SPELT[found[0]] + " " * after.isalpha()
