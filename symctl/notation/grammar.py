"""Sums, products, powers and brackets, by recursive descent.

The grammar depends on context (a bar opens, closes or evaluates; a space parts matrix entries),
which a table-driven parser cannot express.
"""

from symctl import limits
from symctl.errors import SymctlError
from symctl.notation import forms as f
from symctl.notation import matrices, naming, operators
from symctl.notation.cursor import Cursor, Mode
from symctl.notation.forms import Form
from symctl.notation.tokens import Token, is_latex
from symctl.notation.vocabulary import RELATIONS, Context

_SIGNS = ("+", "-", "±", "∓")
_TERM_ENDS = (*_SIGNS, ")", "]", "}", "=")
_OPENERS = ("(", "[", "{", "\\{", "left.", "begin matrix", "begin det", "…")


class Ambiguous(SymctlError):
    """The formula has two readings; `Context.division` chooses one."""


class Parser(Cursor):
    def __init__(self, source: str, tokens: list[Token], context: Context) -> None:
        super().__init__(source, tokens)
        self.context = context
        self.latex = is_latex(source, context)
        self.signals = context.signals | naming.signals_in(tokens, context)
        self.bound: set[str] = set()

    def statement(self) -> Form:
        """An expression, or several joined by relation signs."""
        first = self.peek()
        members, signs = [self.expression()], []
        while self.sees(*RELATIONS):
            signs.append(self.next().text)
            members.append(self.expression())
        return f.Relation(tuple(members), tuple(signs), span=self.span_from(first)) if signs else members[0]

    def expression(self) -> Form:
        first = self.peek()
        terms = [self.signed_term()]
        while self.sees(*_SIGNS) and not self.starts_entry():
            terms.append(self.signed_term())
        form = f.Sum(tuple(terms), span=self.span_from(first)) if len(terms) > 1 else terms[0]
        while operators.sees_plain_bar(self):
            form = self.placed(operators.plain_bar(self, form), first)
        return form

    def starts_entry(self) -> bool:
        """In a matrix, `a -b` is two entries and `a - b` is one."""
        return self.mode.spaces_part and self.peek().spaced and not self.peek(1).spaced

    def signed_term(self) -> Form:
        first = self.peek()
        if not self.sees(*_SIGNS):
            return self.term()
        sign = self.next().text
        if self.sees(*_SIGNS):
            with self.nested():
                operand = self.signed_term()
        else:
            operand = self.term()
        if sign == "+":
            return operand
        return self.placed(f.Neg(operand) if sign == "-" else f.PlusMinus(operand, sign == "∓"), first)

    def term(self) -> Form:
        first = self.peek()
        factors, wraps = [self.factor()], 0
        while not self.sees(*_TERM_ENDS):
            if self.accept("/"):
                top = self.product(factors, first)
                factors = [f.Quotient(top, f.ungrouped(self.denominator()), span=self.span_from(first))]
            elif self.sees("⊛") or (self.sees("*") and operators.convolves(self, factors[-1])):
                self.next()
                factors = [self.placed(f.Convolution(self.product(factors, first), self.run()), first)]
            elif operators.sees_bar(self):
                factors = [self.placed(operators.bar(self, self.product(factors, first)), first)]
            elif self.accept("*", "·") or self.juxtaposed():
                factors.append(self.signed_factor())
                continue
            else:
                break
            wraps += 1
            self.limit_nesting(self.depth + wraps)
        return self.product(factors, first)

    def product(self, factors: list[Form], first: Token) -> Form:
        if len(factors) == 1:
            return factors[0]
        end = factors[-1].span[1] if factors[-1].span else first.end
        return f.Product(tuple(factors), span=(first.start, end))

    def run(self) -> Form:
        """Factors that stand side by side."""
        first, factors = self.peek(), [self.signed_factor()]
        while self.juxtaposed():
            factors.append(self.factor())
        return self.product(factors, first)

    def denominator(self) -> Form:
        if self.context.division == "tight":
            return self.run()
        form = self.signed_factor()
        parted = isinstance(form, f.Number) and self.peek().spaced  # T/2 (a + b)
        if self.juxtaposed() and not parted:
            self.choose_loose()
        return form

    def choose_loose(self) -> None:
        if self.context.division == "refuse":
            raise Ambiguous("ambiguous", self.source, (self.peek().start, self.peek().end))

    def juxtaposed(self) -> bool:
        token = self.peek()
        if self.mode.spaces_part and token.spaced:
            return False
        if self.mode.differential_closes and operators.sees_differential(self):
            return False
        if token.kind == "number" and self.tokens[self.at - 1].kind == "number" and not self.latex:
            after_script = self.at > 1 and self.tokens[self.at - 2].text in ("^", "_")
            if not after_script:
                raise self.error("two numbers stand side by side; put an operator between them")
        if self.sees("|"):
            return not (self.mode.bar_closes or operators.sees_bar(self) or operators.sees_plain_bar(self))
        return token.kind in ("number", "name", "function", "operator") or self.sees(*_OPENERS)

    def signed_factor(self) -> Form:
        first = self.peek()
        if not self.accept("-", "+"):
            return self.factor()
        with self.nested():
            operand = self.signed_factor()
        return self.placed(f.Neg(operand), first) if first.text == "-" else operand

    def factor(self) -> Form:
        first = self.peek()
        form, wraps = self.placed(self.atom(), first), 0
        while self.sees("^", "!", "'", "°"):
            mark = self.next().text
            if mark == "°" or (mark == "^" and self.accept_script("°")):
                form = f.Product((form, f.DEGREE))
            elif mark == "'":
                form = operators.primed(form)
            elif mark == "^" and self.accept_script("⊤"):
                form = f.Call("transpose", (form,))
            elif mark == "!":
                form = f.Call("factorial", (f.ungrouped(form),))
            else:
                form = f.Power(form, self.exponent(form))
            form, wraps = self.placed(form, first), wraps + 1
            self.limit_nesting(self.depth + wraps)
        return form

    def accept_script(self, sign: str) -> bool:
        braced = self.sees("{") and self.sees(sign, ahead=1) and self.sees("}", ahead=2)
        self.at += 3 * braced
        return braced or self.accept(sign)

    def exponent(self, base: Form) -> Form:
        with self.nested():
            if self.sees("{"):
                return self.argument()
            first = self.peek()
            negative = self.accept("-")
            self.accept("+")
            bare = not self.sees("(", "[")
            form = naming.letter(self) if self.sees_name() else self.atom()
            if self.accept("^"):
                form = f.Power(form, self.exponent(form))
            # In plain text, e^-aT and 2^3k may mean either thing.
            numeric_base = base == f.E or (isinstance(base, f.Number) and isinstance(form, f.Number))
            while bare and numeric_base and not self.latex and self.sees_name() and not self.peek().spaced:
                if self.context.division != "tight":
                    self.choose_loose()
                    break
                form = f.multiply(form, naming.letter(self))
            form = f.ungrouped(form)
            return self.placed(f.Neg(form) if negative else form, first)

    def argument(self) -> Form:
        """A LaTeX command's argument: a group, or one character."""
        token = self.peek()
        if self.accept("{"):
            with self.nested(Mode()):
                form = self.expression()
            self.close(token)
            return form
        if token.kind == "number" and len(token.text) > 1 and token.text.isdigit():
            self.tokens[self.at] = token._replace(text=token.text[1:], start=token.start + 1)
            return f.Number(token.text[0], span=(token.start, token.start + 1))
        with self.nested():
            return self.placed(naming.letter(self) if self.sees_name() else self.atom(), token)

    def atom(self) -> Form:
        token = self.peek()
        if token.kind == "number":
            return naming.unit_step(self) or self.number()
        if token.kind == "name":
            return operators.spelt_with_letters(self) or naming.named(self)
        if token.kind in ("function", "operator"):
            with self.nested():
                return operators.apply(self)
        if self.sees("begin matrix", "begin det") or (self.sees("[") and matrices.sees_matrix(self)):
            return matrices.matrix(self)
        if self.sees("(", "[", "{", "\\{"):
            return self.bracketed()
        if self.sees("|", "left."):
            return self.between_bars()
        if self.accept("…"):
            return f.Dots()
        raise self.unexpected()

    def number(self) -> Form:
        token = self.next()
        digits = token.text
        if self.sees(",") and digits.isdigit() and self.sees_decimal_comma():
            self.next()
            digits += "." + self.next().text
        mantissa, _, exponent = digits.lower().partition("e")
        size = len(mantissa) + abs(int(exponent[:8] or 0))
        limits.enforce(size, limits.DIGITS, "the number of digits", self.source, (token.start, token.end))
        return f.Number("0" + digits if digits.startswith(".") else digits, span=self.span_from(token))

    def sees_decimal_comma(self) -> bool:
        def glued(ahead: int) -> bool:
            comma, digits = self.peek(ahead), self.peek(ahead + 1)
            return (
                self.sees(",", ahead=ahead)
                and digits.kind == "number"
                and not (comma.spaced or digits.spaced)
            )

        listed = self.at > 2 and self.tokens[self.at - 2].text == "," and not self.tokens[self.at - 1].spaced
        return (
            not (self.mode.commas_part or listed)
            and glued(0)
            and "." not in self.peek(1).text
            and not glued(2)
        )

    def bracketed(self) -> Form:
        opener = self.next()
        with self.nested(Mode()):
            inner = self.expression()
        self.close(opener)
        if opener.text == "{" and self.latex:
            return inner
        if self.sees("_") and self.latex:
            return operators.bar(self, inner)
        return f.Group(inner, "[" if opener.text == "[" else "(", span=self.span_from(opener))

    def between_bars(self) -> Form:
        opener = self.next()
        with self.nested(Mode(bar_closes=True)):
            inner = self.expression()
        if opener.text == "left.":
            return operators.bar(self, inner) if self.sees("|") else inner
        self.close(opener, "|")
        return f.Call("abs", (inner,))
