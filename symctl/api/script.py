"""Derivations that a user scripts, and rules of the user's own. The judge tests them like any other."""

from __future__ import annotations

from dataclasses import dataclass

from sympy import Expr, Symbol

from symctl.algebra import rational
from symctl.api.derivation import Derivation
from symctl.engine import patterns, rewriting
from symctl.engine.options import Given, Options
from symctl.engine.steps import Solution
from symctl.engine.work import Member, Work
from symctl.errors import SymctlError
from symctl.notation import forms as f
from symctl.notation import reader, trees
from symctl.notation.forms import Form
from symctl.notation.vocabulary import INDICES, Context
from symctl.tasks.choices import choose, count
from symctl.tasks.inputs import function_of, named
from symctl.tasks.transforms import tableau
from symctl.tasks.transforms.expansion import expand, write_expansion

_STRATEGIES = {
    "until-none-fits": rewriting.until_none_fits,
    "in-order": rewriting.in_order,
    "first-that-fits": rewriting.first_that_fits,
}


@dataclass(frozen=True)
class Rule:
    """A rewrite, or a pair of a transform table.

    Args:
        pattern: what it fits. A name other than s, z, t, k and T stands for any subterm.
        replacement: what takes its place.
        name: the words in the margin.
        constants: names of the pattern that fit only subterms without a variable, such as "a, b".

    Example:
        >>> pair = symctl.Rule("Z{a^k}", "z/(z - a)", "geometric sequence")
        >>> symctl.Script("Z{0.5^k}").apply(pair).done().result
        z/(z - 1/2)
    """

    pattern: str
    replacement: str
    name: str = "rewrite"
    constants: str = ""

    def __post_init__(self) -> None:
        self._sides()

    def _sides(self) -> tuple[Form, Form]:
        return reader.read(self.pattern, Context(closed=True)), reader.read(
            self.replacement, Context(closed=True)
        )

    def _rule(self) -> rewriting.Rule:
        pattern, replacement = self._sides()
        constants = self.constants.replace(",", " ").split()

        def guard(form: Form) -> bool:
            found = patterns.match(pattern, form)
            fixed = (trees.names(x) for name, x in (found or {}).items() if name in constants)
            return found is not None and not any(set(names) & {"s", "z", "t", *INDICES} for names in fixed)

        def rewrite(form: Form) -> Form:
            return trees.substitute(replacement, patterns.match(pattern, form) or {})

        return rewriting.Rule("script.named", guard, rewrite, lambda _: {"name": self.name})


class Script:
    """A derivation, one move at a time. Each move returns the script, and `done` ends it.

    Args:
        start: the expression, with or without a left side.
        let, assume, digits, notation: as in every task.

    Example:
        >>> symctl.Script("1/(s + 1)").substitute("s", "(z - 1)/T").cancel().limit("z", 1).done().result
        1
    """

    def __init__(
        self,
        start: Given,
        *,
        let: Given = None,
        assume: Given = None,
        digits: int = 4,
        notation: str | None = None,
    ) -> None:
        self._work = work = Work(Options(let, assume, digits, "normal", notation))
        left, form = (
            named(work.read(start), start) if isinstance(start, str) else (None, work.formula(start)[0])
        )
        self._form, self._left = form, left if left and left.argument != f.Dots() else None
        settings = work.settings(form)
        work.problem(
            "script.problem",
            work.define(self._left, form, conditions=settings)
            if self._left
            else work.given(form, conditions=settings),
        )

    @property
    def _value(self) -> Expr:
        return self._work.evaluate(self._form)

    @property
    def _variable(self) -> Expr:
        found = [x for x in self._value.free_symbols if x.name in ("s", "z")]
        if len(found) != 1:
            raise SymctlError("this move needs a function of either s or z")
        return found[0]

    def _move(self, rule: str, *members: Member, start: Form | None = None, **facts: object) -> Script:
        chain = self._work.chain(start or self._left or self._form, *members)
        self._work.step(f"script.{rule}", chain, **facts)
        self._form, self._left = chain.members[-1], None if start else self._left
        return self

    def _at(self, name: str, given: Given) -> tuple[str, Form]:
        variable = self._work.read(name)
        if not isinstance(variable, f.Name) or variable.name not in trees.names(self._form):
            raise SymctlError(f"the expression holds no symbol {name}")
        return variable.name, self._work.formula(given)[0]

    def substitute(self, name: str, value: Given) -> Script:
        """Put a value or an expression for a symbol."""
        name, form = self._at(name, value)
        start = f.Bar(self._left or self._form, name, form)
        return self._move(
            "substitute",
            trees.substitute(self._form, {name: form}),
            start=start,
            name=f.Name(name),
            value=form,
        )

    def cancel(self) -> Script:
        """Bring it to one fraction in lowest terms."""
        return self._move("cancel", self._work.write.fraction(self._value, self._variable))

    def factor(self) -> Script:
        """Factor the numerator and the denominator."""
        return self._move("factor", self._work.write.factored(self._value, self._variable))

    def partial_fractions(self) -> Script:
        """Expand it in partial fractions, with the working."""
        expansion = expand(self._work, self._left or self._form, self._value, self._variable)
        return self._move("expanded", write_expansion(self._work.write, expansion, self._variable))

    def divide(self, terms: int = 4) -> Script:
        """Find so many terms by long division in z, with the remainder."""
        work, z = self._work, Symbol("z")
        if self._variable != z:
            raise SymctlError("long division needs a function of z")
        first = -rational.relative_degree(self._value, z)
        division = tableau.divided(
            work, function_of(work, "F", self._value, z), first - count("terms", terms) + 1
        )
        tableau.show_division(work, division)
        return self._move("divided", tableau.with_remainder(work, division))

    def limit(self, name: str, point: Given) -> Script:
        """Take the limit of a rational function."""
        name, form = self._at(name, point)
        value = rational.at(self._value, Symbol(name), self._work.evaluate(form))
        if value.is_infinite:
            raise SymctlError("the limit is not finite")
        return self._move(
            "limit", self._work.write.compact(value), start=f.Limit(self._left or self._form, name, form)
        )

    def apply(self, *rules: Rule, strategy: str = "until-none-fits") -> Script:
        """Rewrite subterms by rules: until-none-fits, in-order or first-that-fits."""
        moves = _STRATEGIES[choose("strategy", strategy, _STRATEGIES)](*(rule._rule() for rule in rules))(
            self._form
        )
        if not moves:
            raise SymctlError("none of the rules fits the expression")
        names = list(dict.fromkeys(move.facts["name"] for move in moves))
        return self._move("apply", *rewriting.links(self._work, moves), rules=names)

    def done(self) -> Derivation:
        """The derivation so far, with its last expression as the result."""
        work = self._work
        answer = work.chain(*filter(None, [self._left]), self._form, boxed=True)
        with work.unprinted():
            work.remark("script.answer", answer)
            last = work.steps
        return Derivation(
            Solution("script", (*work.steps, *last), {"result": self._value}, None, work.write.style.decimals)
        )
