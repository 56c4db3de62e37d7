"""A difference equation as a function in C or Python."""

from __future__ import annotations

import keyword

from sympy import Expr, I, Symbol, ccode, pycode

from symctl.algebra.numbers import to_mp
from symctl.errors import SymctlError
from symctl.tasks.equations.recursion import Recursion

LANGUAGES = ("c", "python")
_TAKEN = {
    *keyword.kwlist,
    *"auto case char const do double enum exp float goto int log long math self void".split(),
}


def code_of(recursion: Recursion, language: str) -> str:
    """One call takes one input sample and returns one output sample. Symbols become arguments."""
    if not recursion.causal:
        raise SymctlError("the system is not causal, so no code can run it")
    symbols = sorted({x for c in (*recursion.a, *recursion.b) for x in c.free_symbols}, key=str)
    names = {x: Symbol(f"p_{x}" if x.name in _TAKEN or x.name[0] in "uy" else x.name) for x in symbols}
    owner = "self." if language == "python" else ""

    def past(letter: str, lag: int) -> str:
        return f"{owner}{letter}{lag}" if lag else letter

    terms = [(c, past("y", -shift)) for c, _, shift in recursion.back]
    terms += [(c, past("u", -shift)) for c, _, shift in recursion.forward]
    products = [f"{_number(c.xreplace(names), language)} * {sample}" for c, sample in terms if c != 0] or [
        "0.0"
    ]
    lags = [
        (letter, n)
        for letter, part in (("u", recursion.b), ("y", recursion.a))
        for n in range(len(part) - 1, 0, -1)
    ]
    moves = [f"{past(letter, n)} = {past(letter, n - 1)}" for letter, n in lags]
    state = [past(letter, n) for letter, n in lags]
    arguments = ["u", *map(str, names.values())]
    return (_c if language == "c" else _python)(arguments, state, products, moves)


def _number(value: Expr, language: str) -> str:
    if value.is_number and not to_mp(value).imag:
        return repr(float(to_mp(value)))
    if value.has(I) or not value.free_symbols:
        raise SymctlError("code needs real coefficients")
    text = ccode(value) if language == "c" else pycode(value)
    return text if value.is_Symbol else f"({text})"


def _sum(products: list[str], indent: int) -> str:
    joined = f"\n{' ' * indent}+ ".join(products)
    return joined.replace(f"\n{' ' * indent}+ -", f"\n{' ' * indent}- ")


def _c(arguments: list[str], state: list[str], products: list[str], moves: list[str]) -> str:
    lines = [f"static double {name} = 0.0;" for name in state]
    lines += [f"double y = {_sum(products, 13)};", *(f"{move};" for move in moves), "return y;"]
    head = f"#include <math.h>\n\ndouble step({', '.join(f'double {x}' for x in arguments)})\n{{\n"
    return head + "".join(f"    {line}\n" for line in lines) + "}\n"


def _python(arguments: list[str], state: list[str], products: list[str], moves: list[str]) -> str:
    lines = [f"y = ({_sum(products, 13)})", *moves, "return y"]
    start = f"    def __init__(self):\n        {' = '.join(state)} = 0.0\n\n" if state else ""
    head = f"class Filter:\n{start}    def step(self, {', '.join(arguments)}):\n"
    imports = "import math\n\n\n" if any("math." in product for product in products) else ""
    return imports + head + "".join(f"        {line}\n" for line in lines)
