"""MathML that browsers set well. They implement MathML Core, which lacks some of TeX's habits."""

from functools import lru_cache
from html import unescape
from xml.etree.ElementTree import Element, tostring

from latex2mathml.converter import convert_to_element

from symctl.errors import SymctlError
from symctl.notation.latex import LatexPrinter

_TIGHT = {*"()[]{}|/⌊⌋⌈⌉∠∞°∘⊤"}  # TeX puts no space round these
_OPERANDS = ("mi", "mn", "msub", "msup", "msubsup", "mfrac", "msqrt")
_OPERATORS = {*"±∓×"}  # the converter takes these for letters
_UPRIGHT = {*"ΓΔΘΛΞΠΣΦΨΩ"}


class WebPrinter(LatexPrinter):
    """Keeps to the LaTeX that the converter knows."""

    stack = "matrix"
    small_matrices = False
    strut = ""

    def row_break(self, exes: float = 0) -> str:
        return super().row_break()


@lru_cache(maxsize=4096)
def mathml(latex: str, display: bool = False) -> str:
    root = convert_to_element(latex)
    root.attrib = {"displaystyle": "true"} if display else {}
    for element in root.iter():
        element.text = element.text and unescape(element.text)
        if element.text in _OPERATORS:
            element.tag = "mo"
    _mend(root)
    return tostring(root, encoding="unicode", short_empty_elements=False)


def typed_mathml(latex: str, display: bool) -> str:
    """A user's own formula, which the converter may not manage."""
    try:
        return mathml(latex.replace("{aligned}", "{align*}").replace("{gathered}", "{matrix}"), display)
    except Exception as error:  # its errors have no common base
        raise SymctlError(f"the formula {latex} cannot be set in HTML") from error


def _mend(parent: Element) -> None:
    parent[:] = [child for child in parent if child.tag != "mo" or child.text]  # \left. leaves an empty sign
    for at, child in enumerate(list(parent)):
        _mend(child)
        if child.tag == "mo" and child.text in _TIGHT:
            child.attrib |= {"lspace": "0", "rspace": "0"}
            child.attrib.setdefault("stretchy", "false")
        elif child.tag == "mi" and child.text in _UPRIGHT:
            child.set("mathvariant", "normal")
        elif child.tag == "mo" and child.text in ("−", "±", "∓") and at and _opens(parent[at - 1]):
            child.set("form", "prefix")
    _enclose_matrices(parent)
    _space_functions(parent)


def _opens(element: Element) -> bool:
    """Whether a minus after the element is a sign, and no subtraction."""
    return element.tag == "mspace" or (element.tag == "mo" and (element.text or "") not in ")]}|⌋⌉∞!′⋯…")


def _enclose_matrices(parent: Element) -> None:
    """A bracket stretches to the tallest thing in its row, so each matrix needs a row of its own."""
    for at in range(len(parent) - 2, 0, -1):
        if parent[at].tag == "mtable" and (parent[at - 1].text, parent[at + 1].text) == ("[", "]"):
            row = Element("mrow")
            row.extend(parent[at - 1 : at + 2])
            row[0].attrib["stretchy"] = row[2].attrib["stretchy"] = "true"
            parent[at - 1 : at + 2] = [row]


def _space_functions(parent: Element) -> None:
    """A thin space between a factor and sin or cos."""
    for at in range(len(parent) - 1, 0, -1) if parent.tag == "mrow" else ():
        head = parent[at][0] if parent[at].tag == "msup" else parent[at]
        after_factor = parent[at - 1].tag in _OPERANDS or parent[at - 1].text == ")"
        if head.tag == "mi" and len(head.text or "") > 1 and after_factor:
            parent.insert(at, Element("mspace", width="0.167em"))
