"""What the printers share: where brackets and multiplication signs are needed."""

from abc import ABC, abstractmethod

from symctl.notation import forms as f
from symctl.notation.forms import Form

# These take in all that follows them in a product.
OPEN_ENDED = (f.Limit, f.Summation, f.Integral)
NOTHING = f.Number("")  # stands first in a sum that goes on from elsewhere
_METHODS = {kind: kind.__name__.lower() for kind in Form.__subclasses__()}
_LOOSE = (f.Sum, f.Neg, f.PlusMinus, f.Relation, f.Convolution, f.Listing)


class Printer(ABC):
    """Prints a form by the method named after its class."""

    signs: dict[str, str]

    def __call__(self, form: Form) -> str:
        return getattr(self, _METHODS[type(form)])(form)

    @abstractmethod
    def bracket(self, form: Form, bracket: str = "(") -> str: ...

    def group(self, form: f.Group) -> str:
        return self.bracket(form.inner, form.bracket)

    def operand(self, form: Form) -> str:
        """The form after a sign or an operator, or as a factor."""
        return self.bracket(form) if isinstance(form, _LOOSE) else self(form)

    def evaluated(self, form: Form) -> str:
        """The form before an evaluation bar. A minus needs no brackets: either reading has the same value."""
        return self(form) if isinstance(form, f.Neg) else self.operand(form)

    def base(self, form: Form) -> str:
        """The form under an exponent."""
        simple = (f.Name, f.Constant, f.Signal, f.Group, f.Matrix, f.Transform)
        whole = isinstance(form, simple) or (isinstance(form, f.Call) and form.function == "abs")
        digits = isinstance(form, f.Number) and "e" not in form.digits.lower()
        return self(form) if whole or digits else self.bracket(form)

    def signed(self, term: Form) -> tuple[str, str]:
        """A term of a sum, as its sign and the rest."""
        if isinstance(term, f.Neg):
            return self.signs["-"], self.operand(term.operand)
        if isinstance(term, f.PlusMinus):
            return self.signs["∓" if term.flipped else "±"], self.operand(term.operand)
        return "+", self.operand(term)

    def pieces(self, form: Form) -> list[str]:
        """The form in pieces, between which a line may break."""
        if not isinstance(form, f.Sum):
            return [self(form)]
        first, *others = form.terms
        lead = self.operand(first) if isinstance(first, f.Sum) else self(first)
        return [lead, *(" ".join(self.signed(term)) for term in others)]

    def sum(self, form: f.Sum) -> str:
        return " ".join(self.pieces(form)).lstrip()

    def neg(self, form: f.Neg) -> str:
        return "".join(self.signed(form))

    def relation(self, form: f.Relation) -> str:
        links = zip(form.signs, form.members[1:], strict=True)
        return self(form.members[0]) + "".join(
            f" {self.signs.get(sign, sign)} {self(m)}" for sign, m in links
        )

    def factors(self, form: f.Product) -> list[str]:
        last = form.factors[-1]
        return [
            self.bracket(x) if x is not last and _is_open_ended(x) else self.operand(x) for x in form.factors
        ]


def _is_open_ended(form: Form) -> bool:
    if isinstance(form, f.Derivative):
        return form.style == "d" and not is_letter(form.body)
    return isinstance(form, (f.Limit, f.Summation)) or (isinstance(form, f.Call) and form.function == "Res")


def is_letter(form: Form) -> bool:
    return isinstance(form, (f.Name, f.Signal))


def is_bracketed(form: Form) -> bool:
    """Whether the form, as a factor, starts with a bracket."""
    if isinstance(form, f.Power):
        return not isinstance(form.base, (f.Name, f.Constant, f.Signal, f.Number))
    return isinstance(form, (f.Group, *_LOOSE))


def starts_with_number(form: Form) -> bool:
    while isinstance(form, (f.Power, f.Product)):
        form = form.base if isinstance(form, f.Power) else form.factors[0]
    return isinstance(form, f.Number) or (isinstance(form, f.Call) and form.function == "factorial")


def looks_applied(left: Form, right: Form) -> bool:
    """Whether the product would be read as a signal at an argument, as a(k + 1) or K(2) would."""
    if not (isinstance(left, f.Name) or left == f.ONE) or not is_bracketed(right):
        return False
    if isinstance(left, f.Name) and left.name in ("s", "z", "t", "k", "n", "T", "T_s", "Ts"):
        return False
    inner = f.ungrouped(right.base if isinstance(right, f.Power) else right)
    if not isinstance(inner, f.Sum):
        return True
    factors = [
        x for term in inner.terms for x in f.factors_of(term.operand if isinstance(term, f.Neg) else term)
    ]
    return any(isinstance(x, f.Name) and x.name in ("k", "n", "t") for x in factors)


def accented(letter: str) -> tuple[str, str]:
    """`xhat` as x and hat."""
    for accent in ("hat", "bar", "tilde"):
        if letter.endswith(accent) and letter != accent:
            return letter.removesuffix(accent), accent
    return letter, ""
