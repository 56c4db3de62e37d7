"""LaTeX maths that a user typed into text. Only mathematics passes, so the text cannot act on TeX."""

import re
from dataclasses import dataclass

from symctl.errors import SymctlError
from symctl.notation.vocabulary import GREEK
from symctl.render import escaping

# All of these need no more than amsmath and amssymb.
_COMMANDS = frozenset(
    """varepsilon vartheta varphi varrho varsigma Upsilon ell hbar imath jmath infty partial nabla prime
    frac dfrac tfrac cfrac binom sqrt sum prod int iint oint lim limsup liminf limits substack
    sin cos tan cot sec csc sinh cosh tanh arcsin arccos arctan exp ln log lg arg det dim ker deg gcd
    max min sup inf Re Im Pr mod bmod pmod operatorname text textrm textit textbf mbox
    mathrm mathit mathbf mathsf mathtt mathcal mathbb mathfrak boldsymbol displaystyle textstyle
    hat widehat bar overline underline tilde widetilde vec dot ddot dddot check breve
    overbrace underbrace overset underset stackrel boxed phantom
    left right middle big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr Biggl Biggr
    langle rangle lfloor rfloor lceil rceil lvert rvert lVert rVert vert Vert lbrace rbrace mid parallel
    cdot times div pm mp ast star circ bullet oplus otimes odot circledast cap cup setminus wedge vee
    land lor neg dagger top perp angle measuredangle triangle square blacksquare emptyset varnothing
    le leq leqslant ge geq geqslant ne neq ll gg lesssim gtrsim approx sim simeq cong equiv propto
    doteq triangleq in notin ni subset subseteq supset supseteq not forall exists therefore because colon
    to gets mapsto rightarrow leftarrow leftrightarrow Rightarrow Leftarrow Leftrightarrow uparrow downarrow
    longrightarrow longleftarrow longleftrightarrow Longrightarrow Longleftarrow Longleftrightarrow
    longmapsto implies impliedby iff xrightarrow xleftarrow
    dots ldots cdots vdots ddots quad qquad hline""".split()
) | {*GREEK, *",;:! {}|%#&_$\\"}
_ENVIRONMENTS = frozenset("aligned gathered cases array matrix bmatrix pmatrix vmatrix smallmatrix".split())
_TOKEN = re.compile(r"\\(begin|end)\s*\{([^{}]*)\}|\\([A-Za-z]+|.?)|\^\^|[{}%#&]|[^\x20-\x7e]", re.DOTALL)
_DEEPEST = 30


@dataclass(frozen=True)
class Typed:
    latex: str
    display: bool = False


def typed(source: str, *, display: bool = False) -> Typed:
    """The formula, if it holds only commands of mathematics, with its brackets closed."""
    source = " ".join(source.split())
    if display and re.search(r"(?<!\\)&|\\\\", source) and r"\begin" not in source:
        source = rf"\begin{{aligned}} {source} \end{{aligned}}"
    open_groups: list[str] = []

    def passed(found: re.Match[str]) -> str:
        token, side, environment, command = found[0], *found.groups()
        if token == "^^" or environment not in (None, *_ENVIRONMENTS) or command not in (None, *_COMMANDS):
            cause = f"{token} is not known as mathematics; raw LaTeX goes in the key latex"
            raise SymctlError(cause, source, found.span())
        if token == "{" or side == "begin" or command == "left":
            open_groups.append(environment or command or token)
        elif token == "}" or side == "end" or command == "right":
            opener = environment or ("left" if command else "{")
            if open_groups[-1:] != [opener]:
                raise SymctlError(f"{token} closes nothing", source, found.span())
            open_groups.pop()
        elif not command and not (token == "&" and _ENVIRONMENTS & set(open_groups)):
            return _character(token)
        if len(open_groups) > _DEEPEST:
            raise SymctlError(f"the nesting is over the limit of {_DEEPEST}", source, found.span())
        return token

    latex = _TOKEN.sub(passed, source)
    if open_groups:
        raise SymctlError("a bracket or an environment is not closed", source, (0, len(source)))
    if dangling := re.search(r"(?<!\\)[_^] ?(?:$|[_^}])", source):
        raise SymctlError("a subscript or an exponent is missing", source, dangling.span())
    return Typed(latex, display)


def _character(char: str) -> str:
    escaped = escaping.latex(char)
    command = re.fullmatch(r"\{?\\ensuremath\{(.*?)\}\}?", escaped)
    return escaped if char.isascii() else f"{command[1]} " if command else rf"\text{{{escaped}}}"
