"""Forms as LaTeX that needs only amsmath and amssymb, broken to fit a given width."""

import math
import re
from collections.abc import Iterable, Sequence
from functools import reduce

from symctl.notation import forms as f
from symctl.notation import widths
from symctl.notation.forms import Form
from symctl.notation.printer import (
    Printer,
    accented,
    is_bracketed,
    is_letter,
    looks_applied,
    starts_with_number,
)
from symctl.notation.trees import children
from symctl.notation.vocabulary import GREEK, split_name
from symctl.notation.widths import is_tall

_CONSTANTS = {"e": "e", "j": "j", "pi": r"\pi", "oo": r"\infty", "degree": r"^\circ"}
_COMMANDS = {
    name: f"\\{name}"
    for name in ["sin", "cos", "tan", "cot", "sinh", "cosh", "tanh", "ln", "det", "max", "min", "exp"]
} | {
    "asin": r"\arcsin",
    "acos": r"\arccos",
    "atan": r"\arctan",
    "log10": r"\log_{10}",
    "arg": r"\angle",
}
_FENCES = {"abs": ("|", "|"), "floor": (r"\lfloor ", r"\rfloor "), "ceil": (r"\lceil ", r"\rceil ")}
_LONE_LETTER = re.compile(r"(?<![A-Za-z\\_^])[A-Za-z]$")
_BRACKETS = {"(": ("(", ")"), "[": ("[", "]"), "{": (r"\{", r"\}")}


class LatexPrinter(Printer):
    """`room` is the width to fill, in ems. `flat` writes fractions with a slash, as exponents want."""

    signs = {  # noqa: RUF012
        "-": "-",
        "±": r"\pm",
        "∓": r"\mp",
        "≈": r"\approx",
        "≜": r"\triangleq",
        "≤": r"\le",
        "≥": r"\ge",
        "≠": r"\ne",
        "→": r"\to",
        "←": r"\leftarrow",
        "⇒": r"\Longrightarrow",
        "⇔": r"\Longleftrightarrow",
    }

    stack = "gathered"
    small_matrices = True
    strut = r"\vphantom{\Big|}"

    def __init__(
        self, room: float = math.inf, *, flat: bool = False, text_style: bool = False, inline: bool = False
    ) -> None:
        self.room = room
        self.inline = inline
        self.flat = flat
        self.text_style = text_style

    def within(self, taken: float, *, text_style: bool = False) -> "LatexPrinter":
        if self.room == math.inf and (self.text_style or not text_style):
            return self
        room, small = max(self.room - taken, 6), text_style or self.text_style
        return type(self)(room, flat=self.flat, text_style=small, inline=self.inline)

    def parts(self, form: Form) -> list[str]:
        """The form in the parts between which running text may break, if it is long."""
        if widths.width(form) < self.room / 2:
            return [self(form)]
        if isinstance(form, f.Relation):
            found = self.parts(form.members[0])
            for sign, member in zip(form.signs, form.members[1:], strict=True):
                found[-1] += f" {self.signs.get(sign, sign)} {{}}"
                found += self.parts(member)
            return found
        if isinstance(form, f.Listing):
            return self._items(form)
        if isinstance(form, f.Product):
            return self.pieces_of_product(form)
        first, *others = self.pieces(form)
        return [first, *(f"{{}} {piece}" for piece in others)]

    def running(self, form: Form) -> str:
        """The form for running text, where TeX breaks lines at signs by itself."""
        if isinstance(form, f.Relation):
            links = zip(form.signs, map(self.running, form.members[1:]), strict=True)
            return self.running(form.members[0]) + "".join(f" {self.signs.get(s, s)} {m}" for s, m in links)
        if isinstance(form, (f.Listing, f.Product)) and widths.width(form) > self.room / 2:
            return r" \allowbreak ".join(self.parts(form))
        if isinstance(form, f.Quotient) and self.overflows(form):
            return type(self)(flat=True)(form)
        return " ".join(self.pieces(form))

    def _items(self, form: f.Listing) -> list[str]:
        *others, last = (r"\ldots" if isinstance(item, f.Dots) else self(item) for item in form.items)
        return [*(item + r",\;" for item in others), last]

    def overflows(self, form: Form) -> bool:
        return self.room < math.inf and widths.width(form) > self.room

    def lines(self, form: Form) -> list[str]:
        """The form on as few lines as fit, broken before a plus, a minus or a factor."""
        if isinstance(form, f.Sum) and self.overflows(form):
            return self._fill(self.within(3).pieces(form), [widths.term_width(x) for x in form.terms], "")
        if isinstance(form, f.Product) and self.overflows(form):
            pieces = self.within(2.5).pieces_of_product(form)
            return self._fill(pieces, widths.factor_widths(form), r"\times ")
        if isinstance(form, f.Listing) and self.overflows(form):
            return self._fill(
                self.within(2)._items(form), [widths.width(x) + widths.COMMA for x in form.items], ""
            )
        return [self(form)]

    def _fill(self, pieces: Sequence[str], sizes: Sequence[float], lead: str) -> list[str]:
        """Lines after the first leave room for an indent."""
        first, *others = widths.runs([sizes[0] - 2, *sizes[1:]], self.room - 2)
        return [
            " ".join(pieces[: first.stop]),
            *(
                "{}" + lead + " ".join(pieces[run.start : run.stop]).removeprefix(r" \cdot ")
                for run in others
            ),
        ]

    def _stacked(self, form: Form) -> str:
        return self._stack(self.lines(form), self.row_break())

    def _stack(self, lines: Sequence[str], joint: str) -> str:
        return rf"\begin{{{self.stack}}} {joint.join(lines)} \end{{{self.stack}}}" if lines[1:] else lines[0]

    def row_break(self, exes: float = 0) -> str:
        return rf" \\[{exes}ex] " if exes else r" \\ "

    def sum(self, form: f.Sum) -> str:
        return self._stacked(form) if self.overflows(form) else super().sum(form)

    def plusminus(self, form: f.PlusMinus) -> str:
        return " ".join(self.signed(form))

    def fence(self, form: Form, left: str, right: str) -> str:
        inner = self.within(2)
        signed = left == "|" and isinstance(f.terms_of(form)[0], f.Neg)  # TeX would subtract from the bar
        if signed or inner.overflows(form) or (not self.flat and is_tall(form)):
            return rf"\left{left}{inner(form)}\right{right}"
        return f"{left}{inner(form)}{right}"

    def bracket(self, form: Form, bracket: str = "(") -> str:
        return self.fence(form, *_BRACKETS[bracket])

    def number(self, form: f.Number) -> str:
        if form.digits.isdigit():
            return form.digits
        mantissa, _, exponent = form.digits.lower().partition("e")
        return rf"{mantissa} \times 10^{{{int(exponent)}}}" if exponent else mantissa or "{}"

    def name(self, form: f.Name) -> str:
        if len(form.name) == 1 and form.name.isalpha():
            return form.name
        stem, subscript = split_name(form.name)
        letter, accent = accented(stem)
        printed = rf"\{accent}{{{_word(letter)}}}" if accent else _word(letter)
        if not subscript:
            return printed
        return (
            f"{printed}_{subscript}" if len(subscript) == 1 else f"{printed}_{{{_word(subscript, 'mathrm')}}}"
        )

    def constant(self, form: f.Constant) -> str:
        return _CONSTANTS[form.name]

    def signal(self, form: f.Signal, name: str | None = None) -> str:
        name = name or (r"\mathbf{1}" if form.name == f.STEP else self.name(f.Name(form.name)))
        if form.indexing != "_" or "_" in name:
            return name + self.bracket(form.argument, "(" if form.indexing == "(" else "[")
        return f"{name}_{_braced(_SCRIPT(form.argument))}"

    def pieces_of_product(self, form: f.Product) -> list[str]:
        # A slash among factors would leave it open what is divided.
        upright = type(self)(self.room, flat=self.flat, text_style=self.text_style) if self.inline else self
        first, *others = upright.factors(_divisions_closed(form) if self.flat else form)
        joints: Iterable[str] = map(_joint, form.factors, form.factors[1:])
        if self.flat:
            joints = (joint.replace(r"\,", "") for joint in joints)
        return [first, *(joint + part for joint, part in zip(joints, others, strict=True))]

    def product(self, form: f.Product) -> str:
        if self.overflows(form):
            return self._stacked(form)
        return reduce(_run_on, self.pieces_of_product(form))

    def quotient(self, form: f.Quotient) -> str:
        top, bottom = f.ungrouped(form.numerator), f.ungrouped(form.denominator)
        if self.flat or (self.inline and _reads_well_flat(top, bottom)):
            whole = isinstance(bottom, (f.Number, f.Name, f.Constant, f.Power, f.Call, f.Signal))
            return f"{self.operand(top)}/{self(bottom) if whole else self.bracket(bottom)}"
        if isinstance(top, f.Number) and isinstance(bottom, f.Number):
            return rf"\frac{{{self.number(top)}}}{{{self.number(bottom)}}}"
        inner = self.within(0.5, text_style=True)
        command = r"\dfrac" if self.text_style and _is_long(form) else r"\frac"
        return f"{command}{{{inner(top)}}}{{{inner(bottom)}}}"

    def power(self, form: f.Power) -> str:
        exponent = _braced(_SCRIPT(form.exponent))
        base = form.base
        if (
            isinstance(base, f.Call)
            and base.function in ("sin", "cos", "tan")
            and isinstance(form.exponent, f.Number)
        ):
            return f"{_COMMANDS[base.function]}^{exponent}{self.bracket(base.arguments[0])}"
        return f"{self.base(base)}^{exponent}"

    def call(self, form: f.Call) -> str:
        first = form.arguments[0] if form.arguments else f.ZERO
        match form.function:
            case "sqrt":
                return rf"\sqrt{{{self.within(1.5)(first)}}}"
            case "factorial":
                return f"{self.base(first)}!"
            case "transpose":
                return rf"{self.base(first)}^\top"
            case "conj":
                return rf"\overline{{{self(first)}}}"
            case "binomial":
                return rf"\binom{{{self(first)}}}{{{self(form.arguments[1])}}}"
            case "Res":
                return (
                    rf"\operatorname*{{Res}}_{{{_SCRIPT(form.arguments[1])}}} {self.within(3).operand(first)}"
                )
            case name if name in _FENCES:
                return self.fence(first, *_FENCES[name])
        command = _COMMANDS.get(form.function, rf"\operatorname{{{form.function}}}")
        if len(form.arguments) == 1 and (
            isinstance(first, f.Matrix) or (form.function == "arg" and is_letter(first))
        ):
            return f"{command} {self(first)}"
        return command + self.within(2).bracket(
            first if len(form.arguments) == 1 else f.Listing(form.arguments)
        )

    def transform(self, form: f.Transform) -> str:
        inverse = "^{-1}" if form.inverse else ""
        return rf"\mathcal{{{form.kind}}}{inverse}" + self.within(2.5).bracket(form.body, "{")

    def convolution(self, form: f.Convolution) -> str:
        return rf"{self.operand(form.left)} * {self.operand(form.right)}"

    def derivative(self, form: f.Derivative) -> str:
        body, order = form.body, form.order
        if form.style != "d" and isinstance(body, (f.Name, f.Signal)):
            name = self.name(f.Name(body.name))
            if form.style == "dot" and order <= 3:
                stem, mark, subscript = name.partition("_")
                name = rf"\{'d' * order}ot{{{stem}}}{mark}{subscript}"
            else:
                name += "'" * order if order <= 3 else f"^{{({order})}}"
            return self.signal(body, name) if isinstance(body, f.Signal) else name
        raised = f"^{_braced(str(order))}" if order > 1 else ""
        below = f"d{self.name(f.Name(form.variable))}{raised}"
        if is_letter(body):
            return rf"\frac{{d{raised}{self(body)}}}{{{below}}}"
        return rf"\frac{{d{raised}}}{{{below}}}{self.within(2).bracket(f.ungrouped(body), '[')}"

    def bar(self, form: f.Bar) -> str:
        variable = self.name(f.Name(form.variable))
        script = _POINT if _is_long(form.point) else _SCRIPT
        point = script(form.point)
        place = (
            f"_{{{variable}={point}}}"
            if form.lower is None
            else f"_{{{variable}={script(form.lower)}}}^{{{point}}}"
        )
        body = self.within(3 + 0.7 * widths.width(form.point)).evaluated(form.body)
        return (
            rf"\left.{body}\right|{place}"
            if is_tall(form.body)
            else rf"\left.{body}{self.strut}\right|{place}"
        )

    def limit(self, form: f.Limit) -> str:
        variable = self.name(f.Name(form.variable))
        return rf"\lim_{{{variable} \to {_SCRIPT(form.point)}}} {self.within(3).operand(form.body)}"

    def summation(self, form: f.Summation) -> str:
        bounds = f"_{{{form.variable}={_SCRIPT(form.lower)}}}^{{{_SCRIPT(form.upper)}}}"
        return rf"\sum{bounds} {self.within(3).operand(form.body)}"

    def integral(self, form: f.Integral) -> str:
        bounds = f"_{{{_SCRIPT(form.lower)}}}^{{{_SCRIPT(form.upper)}}}" if form.lower and form.upper else ""
        return rf"\int{bounds} {self.within(4).operand(form.body)}\,d{self.name(f.Name(form.variable))}"

    def matrix(self, form: f.Matrix) -> str:
        """One too wide is set in small type, or with its entries broken, or else in runs of columns."""
        sizes = widths.column_widths(form)
        if not self.overflows(form):
            return self._bracketed_rows(form, type(self)(text_style=True))
        if self.small_matrices and 0.8 * sum(sizes) - 0.5 * len(sizes) + 1.5 <= self.room:
            rows = self._rows(form.rows, type(self)(), small=True)
            return rf"\left[\begin{{smallmatrix}} {rows} \end{{smallmatrix}}\right]"
        share = (self.room - 1.5) / len(sizes) - 1
        entries = [entry for row in form.rows for entry in row]
        if share >= max(8, *map(_widest_term, entries)):
            return self._bracketed_rows(form, type(self)(share, text_style=True))
        return self._in_runs(form, sizes)

    def _bracketed_rows(self, form: f.Matrix, cell: "LatexPrinter") -> str:
        if form.rows and len(form.rows[0]) > 10:  # bmatrix stops at ten columns
            return rf"\left[{self._array(form.rows, cell)}\right]"
        return rf"\begin{{bmatrix}} {self._rows(form.rows, cell)} \end{{bmatrix}}"

    def _in_runs(self, form: f.Matrix, sizes: Sequence[float]) -> str:
        cell = type(self)(max(self.room - 5, 6), text_style=True)
        runs = widths.runs(sizes, self.room - 4)
        if len(runs) == 1:
            return self._bracketed_rows(form, cell)
        arrays = [self._array([row[run.start : run.stop] for row in form.rows], cell) for run in runs]
        lines = [
            rf"\left[{arrays[0]}\right. \cdots",
            *(rf"\cdots {array} \cdots" for array in arrays[1:-1]),
            rf"\cdots \left.{arrays[-1]}\right]",
        ]
        return self._stack(lines, self.row_break(1.2))

    def _array(self, rows: Sequence[Sequence[Form]], cell: "LatexPrinter") -> str:
        return rf"\begin{{array}}{{{'c' * len(rows[0])}}} {self._rows(rows, cell)} \end{{array}}"

    def _rows(self, rows: Sequence[Sequence[Form]], cell: "LatexPrinter", small: bool = False) -> str:
        entries = [entry for row in rows for entry in row]
        tall = not small and any(is_tall(entry) or cell.overflows(entry) for entry in entries)
        joint = self.row_break(2.4 if any(map(_is_long, entries)) else 1.2) if tall else self.row_break()
        return joint.join(" & ".join(map(cell, row)) for row in rows)

    def listing(self, form: f.Listing) -> str:
        if self.overflows(form):
            return self._stacked(form)
        return " ".join(self._items(form)) if form.items else ""

    def dots(self, _: f.Dots) -> str:
        return r"\cdots"


def _word(word: str, font: str = "mathit") -> str:
    if word in GREEK:
        return f"\\{word}"
    safe = word if word.isalnum() else "".join(char for char in word if char.isalnum() or char == ",")
    return safe if len(safe) == 1 or not safe.isalpha() else rf"\{font}{{{safe}}}"


def _braced(script: str) -> str:
    return script if len(script) == 1 else f"{{{script}}}"


def _reads_well_flat(top: Form, bottom: Form) -> bool:
    """Whether a fraction in running text is better with a slash, as F(z)/z and ωT/2 are."""
    parts = (*f.factors_of(top), bottom)
    if all(isinstance(part, f.Number) for part in parts):
        return False
    return all(
        isinstance(x, (f.Number, f.Name, f.Constant, f.Signal, f.Power, f.Call)) for x in parts
    ) and not any(map(is_tall, parts))


def _is_long(form: Form) -> bool:
    """Whether the form holds a fraction with a sum in it, which small type would make hard to read."""
    if isinstance(form, f.Quotient):
        return _holds_a_sum(form.numerator) or _holds_a_sum(form.denominator)
    return any(map(_is_long, children(form)))


def _holds_a_sum(form: Form) -> bool:
    if isinstance(form, f.Product | f.Group | f.Neg):
        return any(map(_holds_a_sum, children(form)))
    return _holds_a_sum(form.base) if isinstance(form, f.Power) else isinstance(form, f.Sum)


def _divisions_closed(product: f.Product) -> f.Product:
    """(1/2)k, since 1/2k is read as 1/(2k)."""
    *others, last = product.factors
    return f.Product((*(f.Group(x) if isinstance(x, f.Quotient) else x for x in others), last))


def _widest_term(form: Form) -> float:
    if isinstance(form, (f.Sum, f.Quotient, f.Group, f.Neg)):
        return max(map(_widest_term, children(form))) + 2
    return widths.width(form)


def _run_on(line: str, factor: str) -> str:
    """Letters stay apart where they could spell a command or a word, but aT and kT are written as one."""
    letters = line[-1].isalpha() and factor[0].isalpha()
    joined = letters and factor[0] in "TktzAB" and line[-1] != "d" and _LONE_LETTER.search(line[-3:])
    apart = (letters and not joined) or (line[-1] == "}" and factor[0].isalpha())
    return f"{line} {factor}" if apart or factor.startswith(r"\begin") else line + factor


def _joint(left: Form, right: Form) -> str:
    if isinstance(right, f.Constant) and right == f.DEGREE:
        return ""
    numeric_fraction = isinstance(right, f.Quotient) and starts_with_number(right.numerator)
    scientific = isinstance(left, f.Number) and "e" in left.digits.lower()
    if (
        starts_with_number(right)
        or looks_applied(left, right)
        or (isinstance(left, f.Number) and numeric_fraction)
    ):
        return r" \cdot "
    if is_bracketed(right):
        return ""
    spaced = (
        scientific
        or isinstance(left, (f.Call, f.Quotient, f.Integral))
        or isinstance(right, (f.Quotient, f.Signal))
    )
    return r"\," if spaced else ""


_SCRIPT = LatexPrinter(flat=True)
_POINT = LatexPrinter()
latex = LatexPrinter()
