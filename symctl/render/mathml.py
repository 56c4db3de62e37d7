"""MathML that browsers set well. They implement MathML Core, which lacks some of TeX's habits."""

from functools import lru_cache
from xml.etree.ElementTree import Element, tostring

from latex2mathml.converter import convert_to_element

from symctl.notation.latex import LatexPrinter

_FENCES = {
    "&#x00028;",
    "&#x00029;",
    "&#x0007C;",
    "&#x0007B;",
    "&#x0007D;",
    "&#x0005B;",
    "&#x0005D;",
    *"()[]{}|",
}


class WebPrinter(LatexPrinter):
    stack = "matrix"
    strut = ""


@lru_cache(maxsize=4096)
def mathml(latex: str, display: bool = False) -> str:
    root = convert_to_element(latex)
    root.attrib = {"displaystyle": "true"} if display else {}
    _mend(root)
    # The converter keeps character references as text, so the serializer has escaped their ampersands.
    return tostring(root, encoding="unicode").replace("&amp;#", "&#")


def _mend(element: Element) -> None:
    for child in element:
        if child.tag == "mo" and child.text in _FENCES:
            child.attrib.setdefault("stretchy", "false")
        _mend(child)
