"""Forms on one line of Unicode text, which the reader takes back."""

import re

from symctl.notation import forms as f
from symctl.notation import trees
from symctl.notation.forms import Form
from symctl.notation.printer import (
    Printer,
    accented,
    is_bracketed,
    is_letter,
    looks_applied,
    starts_with_number,
)
from symctl.notation.vocabulary import ACCENTS, CUSTOMARY, GREEK, split_name

_SUPERSCRIPT = str.maketrans("0123456789−", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")
_SUBSCRIPT = str.maketrans("0123456789−", "₀₁₂₃₄₅₆₇₈₉₋")
_CONSTANTS = {"e": "e", "j": "j", "pi": "π", "oo": "∞", "degree": "°"}
_CLOSING = {"(": ")", "[": "]", "{": "}", "|": "|"}


class PlainPrinter(Printer):
    signs = {"-": "−", "±": "±", "∓": "∓"}  # noqa: RUF012

    def bracket(self, form: Form, bracket: str = "(") -> str:
        return f"{bracket}{self(form)}{_CLOSING[bracket]}"

    def number(self, form: f.Number) -> str:
        return form.digits

    def name(self, form: f.Name) -> str:
        stem, mark, subscript = form.name.partition("_")
        letter, accent = accented(stem)
        return GREEK.get(letter, letter) + ACCENTS.get(accent, "") + (_lowered(subscript) if mark else "")

    def constant(self, form: f.Constant) -> str:
        return _CONSTANTS[form.name]

    def signal(self, form: f.Signal) -> str:
        name = self.name(f.Name(form.name))
        if form.indexing != "_" or split_name(form.name)[1]:
            return name + self.bracket(form.argument, "(" if form.indexing == "(" else "[")
        return name + _lowered(text(form.argument).replace(" ", ""))

    def plusminus(self, form: f.PlusMinus) -> str:
        return "".join(self.signed(form))

    def product(self, form: f.Product) -> str:
        parts = [
            self.factor(factor, printed)
            for factor, printed in zip(form.factors, self.factors(form), strict=True)
        ]
        line = parts[0]
        for left, right, before, part in zip(form.factors, form.factors[1:], parts, parts[1:], strict=False):
            line += self.joint(left, right, before, part) + part
        return line

    def factor(self, form: Form, printed: str) -> str:
        return self.bracket(form) if isinstance(form, (f.Quotient, f.Bar)) else printed

    def joint(self, left: Form, right: Form, before: str, after: str) -> str:
        """What stands between two factors, so that the reader parts them again."""
        if right == f.DEGREE:
            return ""
        if starts_with_number(right) or after[0].isdigit() or looks_applied(left, right):
            return "·"
        if after[0] == "√" and isinstance(left, (f.Number, f.Name, f.Constant)):
            return ""
        if isinstance(left, f.Number):
            return " " if after[0] in "eE" or isinstance(right, (f.Call, f.Signal, f.Matrix)) else ""
        if is_bracketed(right) or after[0] == "(":
            return "·" if isinstance(left, f.Power) and before[-1].isalpha() else ""
        letters = len(before) == 1 and isinstance(right, f.Name) and len(after) == 1
        # Only a capital, a Greek letter or a variable is joined on, since other letters could spell a word.
        joins = letters and (after.isupper() or after in "tkz" or not (before + after).isascii())
        return "" if joins and before + after not in CUSTOMARY and before != "d" else " "

    def quotient(self, form: f.Quotient) -> str:
        top, bottom = form.numerator, form.denominator
        wrap_top = isinstance(top, (f.Quotient, f.Limit, f.Summation, f.Derivative))
        whole = isinstance(bottom, (f.Number, f.Name, f.Constant, f.Signal, f.Power, f.Group, f.Call))
        above = self.bracket(top) if wrap_top else self.operand(top)
        return f"{above}/{self(bottom) if whole else self.bracket(bottom)}"

    def power(self, form: f.Power) -> str:
        return self.base(form.base) + self.raised(form.exponent)

    def raised(self, form: Form) -> str:
        exponent = text(form)
        if re.fullmatch(r"−?[0-9]+", exponent):
            return exponent.translate(_SUPERSCRIPT)
        return f"^{exponent}" if len(exponent) == 1 else f"^({exponent})"

    def call(self, form: f.Call) -> str:
        first = form.arguments[0] if form.arguments else f.ZERO
        match form.function:
            case "abs":
                return self.bracket(first, "|")
            case "sqrt":
                return "√" + (self.base(first) if isinstance(first, f.Number) else self.bracket(first))
            case "factorial":
                return f"{self.base(first)}!"
            case "transpose":
                return f"{self.base(first)}^⊤"
            case "Res":
                return f"Res_({text(form.arguments[1])}) {self.bracket(first, '[')}"
        return form.function + self.bracket(f.Listing(form.arguments))

    def transform(self, form: f.Transform) -> str:
        return ("ℱ" if form.kind == "F" else form.kind) + "⁻¹" * form.inverse + self.bracket(form.body, "{")

    def convolution(self, form: f.Convolution) -> str:
        return f"{self.operand(form.left)} ⊛ {self.operand(form.right)}"

    def derivative(self, form: f.Derivative) -> str:
        variable = self.name(f.Name(form.variable))
        if form.style != "d" and is_letter(form.body) and form.order <= 3:
            body = self(form.body)
            name = self.name(f.Name(form.body.name))  # type: ignore[attr-defined]
            return name + "'" * form.order + body.removeprefix(name)
        order = str(form.order).translate(_SUPERSCRIPT) if form.order > 1 else ""
        if is_letter(form.body):
            return f"d{order}{self(form.body)}/d{variable}{order}"
        return f"d{order}/d{variable}{order} {self.bracket(f.ungrouped(form.body), '[')}"

    def bar(self, form: f.Bar) -> str:
        variable = self.name(f.Name(form.variable))
        body = self.base(form.body) if is_letter(form.body) else self.bracket(f.ungrouped(form.body), "[")
        if form.lower is None:
            return f"{body}|_({variable} = {text(form.point)})"
        return f"{body}|_({variable} = {text(form.lower)})^({text(form.point)})"

    def limit(self, form: f.Limit) -> str:
        return f"lim_({self.name(f.Name(form.variable))} → {text(form.point)}) {self.operand(form.body)}"

    def summation(self, form: f.Summation) -> str:
        return f"∑_({form.variable} = {text(form.lower)})^({text(form.upper)}) {self.operand(form.body)}"

    def integral(self, form: f.Integral) -> str:
        bounds = f"_({text(form.lower)})^({text(form.upper)})" if form.lower and form.upper else ""
        return f"∫{bounds} {self.operand(form.body)} d{self.name(f.Name(form.variable))}"

    def matrix(self, form: f.Matrix) -> str:
        rows = "; ".join(", ".join(self._entry(entry) for entry in row) for row in form.rows)
        return f"[{rows}]"

    def _entry(self, form: Form) -> str:
        """An entry, in brackets if a space in it would part it."""
        printed = self(form)
        return self.bracket(form) if re.search(r"[^\s+−±] [^\s+−±]", printed) else printed

    def listing(self, form: f.Listing) -> str:
        return ", ".join(map(self, form.items))

    def dots(self, _: f.Dots) -> str:
        return "…"


def _lowered(subscript: str) -> str:
    """Every font has the lowered digits, but few have the letters."""
    if re.fullmatch(r"−?[0-9]+", subscript):
        return subscript.translate(_SUBSCRIPT)
    if subscript in GREEK:
        return f"_{GREEK[subscript]}"
    return f"_{subscript}" if subscript.isalnum() and subscript.isascii() else f"_{{{subscript}}}"


PRINTER = PlainPrinter()


def text(form: Form) -> str:
    printed = form._text
    if printed is None:
        printed = form._text = PRINTER(form)
    return printed


def read_alike(left: Form, right: Form) -> bool:
    """Whether the two print the same. Their numbers mostly tell that they do not."""
    return trees.digits(left) == trees.digits(right) and text(left) == text(right)
