"""A derivation while it is written. Only what the judge has passed can enter it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import cache
from itertools import count
from typing import Any, TypeAlias

from sympy.logic.boolalg import BooleanAtom

from symctl.engine.options import Options
from symctl.engine.reading import Reading
from symctl.engine.steps import DETAILS, Block, Chain, Phrase, Role, Row, Step, Table
from symctl.errors import SymctlError, UnsoundStep, unknown
from symctl.judge import Scope, Verdict, holds
from symctl.notation import forms as f
from symctl.notation import plain, reader, trees
from symctl.notation.forms import Form
from symctl.notation.vocabulary import Context

# A form, a value to be written as it is, a sign such as "<", or a form with the margin note of its link.
Member: TypeAlias = Any

_MOST_DIGITS = 30
_EMPTY = Row(())
_USUAL = [f.relate(f.Name(name), sign, 0) for name, sign in ("k≥", "n≥", "t≥", "t>")]


class Work(Reading):
    """A task reads its input through this, makes formulas with it, and puts them into steps.

    Every formula is tested as an identity under the definitions made so far. So to show an equation being
    solved, first `let` the unknown be its solution: each line then holds, and the first tests the solution.
    """

    def __init__(self, options: Options) -> None:
        if options.detail not in DETAILS:
            raise unknown("detail", options.detail, DETAILS)
        if type(options.digits) is not int or not 1 <= options.digits <= _MOST_DIGITS:
            raise SymctlError(f"digits must be a whole number from 1 to the limit of {_MOST_DIGITS}")
        super().__init__(options)
        self.brief, self.full = options.detail == "brief", options.detail == "full"
        self.steps: list[Step] = []
        self._outer: list[list[Step]] = []  # of the sections that are open
        self._passed: dict[int, Block] = {}
        self._claims = 0

    # Steps. Each takes a key of the phrasebook, the blocks to display, and the sentence's facts.

    def problem(self, rule: str, /, *body: Block | None, **facts: Any) -> None:
        self.steps.append(self._step(rule, body, facts, "problem"))

    def step(self, rule: str, /, *body: Block | None, **facts: Any) -> None:
        self.steps.append(self._step(rule, body, facts, "work"))

    def check(self, rule: str, /, *body: Block | None, **facts: Any) -> None:
        """A second route to the answer. A brief solution leaves it out."""
        self.steps += [] if self.brief else [self._step(rule, body, facts, "check")]

    def remark(self, rule: str, /, *body: Block | None, **facts: Any) -> None:
        self.steps.append(self._step(rule, body, facts, "remark"))

    @contextmanager
    def section(self, rule: str, /, *body: Block | None, **facts: Any) -> Iterator[None]:
        """A step whose substeps are those made inside the block."""
        heading = self._step(rule, body, facts, "work")
        self._outer.append(self.steps)
        self.steps = []
        yield
        self.steps = [*self._outer.pop(), replace(heading, substeps=tuple(self.steps))]

    @contextmanager
    def unprinted(self) -> Iterator[None]:
        """Steps made inside the block are judged and then dropped."""
        outer, self.steps = self.steps, []
        yield
        self.steps = outer

    @contextmanager
    def aside(self, *assumptions: f.Relation) -> Iterator[None]:
        """Definitions and assumptions made inside the block end with it."""
        scope, signs, self.scope = self.scope, self.signs, self.scope.copy()
        for assumption in assumptions:
            self.assume(assumption)
        yield
        self.scope, self.signs = scope, signs

    def _step(self, rule: str, body: Iterable[Block | None], facts: dict[str, Any], role: Role) -> Step:
        blocks = tuple(block for block in body if block is not None and block != _EMPTY)
        for block in blocks:
            for part in block.chains if isinstance(block, Row) else [block]:
                if isinstance(part, Form) or (
                    isinstance(part, (Chain, Table)) and id(part) not in self._passed
                ):
                    raise UnsoundStep(f"the step {rule} holds a formula that the judge has not seen")
        claims, self._claims = self._claims, 0
        return Step(rule, self.phrase(rule, **facts).facts, blocks, role=role, claims=claims)

    def phrase(self, key: str, /, **facts: Any) -> Phrase:
        """A sentence. SymPy values among the facts are written, and a chain is set within the line."""
        return Phrase(key, {name: self._fact(fact) for name, fact in facts.items()})

    def _fact(self, fact: Any) -> Any:
        if isinstance(fact, BooleanAtom):
            return bool(fact)
        if isinstance(fact, Chain):
            return f.Relation(fact.members, fact.signs) if fact.signs else fact.members[0]
        if isinstance(fact, (list, tuple)):
            return [self._fact(item) for item in fact]
        return self.write(fact) if hasattr(fact, "free_symbols") else fact

    # Formulas

    def chain(
        self, *members: Member, conditions: Sequence[Form] = (), lead: str = "", boxed: bool = False
    ) -> Chain:
        """Members joined by = (or ≈, where rounding happens) unless a sign stands between them.

        Each link is judged under the conditions. A member that is None or repeats the last is dropped.
        """
        chain = self._linked(members, conditions, lead, boxed)
        if chain.signs:
            self.confirm(f.Relation(chain.members, chain.signs), conditions=conditions)
        return self._admit(chain)

    def define(
        self,
        target: Form,
        *members: Member,
        conditions: Sequence[Form] = (),
        boxed: bool = False,
        causal: bool = True,
    ) -> Chain:
        """A chain that first defines a name, a signal or a sample as the member after it."""
        first = self._linked(members, (), "", False).members[0]
        self.let(target, first, causal=causal)
        chain = self._linked((target, *members), conditions, "", boxed)
        if len(chain.members) > 2:
            self.confirm(f.Relation(chain.members[1:], chain.signs[1:]), conditions=conditions)
        return self._admit(chain)

    def let(self, target: Form, value: Any, *, causal: bool = True) -> None:
        """Define without printing. A `causal` signal of time is zero before 0."""
        timed = isinstance(target, f.Signal) and trees.names(target.argument) in (["k"], ["n"], ["t"])
        self.scope.define(target, self.write(value), causal=causal and timed)
        self.used |= {target.name} if isinstance(target, f.Name | f.Signal) else set()

    def given(
        self, *members: Member, conditions: Sequence[Form] = (), lead: str = "", boxed: bool = False
    ) -> Chain:
        """A formula that claims nothing: the problem as set, a rule to apply, an equation to solve."""
        chain = self._linked(members, conditions, lead, boxed)
        if boxed and set(chain.signs) - {"=", "≈"}:  # an inequality is an answer as a whole
            chain = replace(chain, members=(f.Relation(chain.members, chain.signs),), signs=())
        return self._admit(chain)

    def unless_said(self, chain: Chain) -> Chain | None:
        """The chain, unless it only repeats how its first member was last written."""
        steps = [step for level in (*self._outer, self.steps) for step in level]
        shown = (x for step in reversed(steps) for x in reversed(step.body) if isinstance(x, Chain))
        earlier = next((x for x in shown if x.members[0] == chain.members[0]), None)
        same = earlier and len(chain.members) == 2 and plain.read_alike(earlier.members[-1], chain.members[1])
        return None if same else chain

    def identity(self, formula: str, *, conditions: Sequence[Form] = (), **names: str) -> Chain:
        """A general formula, judged on its own, then put in this problem's letters and any other `names`."""
        renamed = {"k": self.write.style.index, "T": self.T.name, **names}
        relation = trees.rewrite(_general(formula), self._restyled)
        if any(old != new for old, new in renamed.items()):
            relation = trees.rename(relation, renamed)
        self._claims += 1
        return self._admit(self._linked([relation], conditions, "", False, shorten=False))

    def _restyled(self, form: Form) -> Form | None:
        if not isinstance(form, f.Signal) or form.indexing == "(":
            return None if f.Signal in trees.kinds(form) else form
        style, singular = self.write.style, form.name in (f.STEP, f.IMPULSE)
        return replace(form, indexing="[" if singular and style.indexing == "_" else style.indexing)

    def row(self, chains: Iterable[Chain]) -> Row:
        return Row(tuple(chains))

    def table(self, rows: Iterable[Iterable[Any]], *, claims: Iterable[f.Relation], **layout: Any) -> Table:
        """A table, once the `claims` that its cells make have passed. The layout is that of `Table`."""
        for claim in claims:
            self.confirm(claim)
        header, *cells = (tuple(map(self._cell, row)) for row in (layout.pop("header", ()), *rows))
        table = Table(tuple(cells), header, **layout)
        self._passed[id(table)] = table
        return table

    def _cell(self, cell: Any) -> Any:
        return self.write(cell) if isinstance(cell, int) else self._fact(cell)

    def confirm(self, claim: f.Relation | Verdict, *, conditions: Sequence[Form] = ()) -> None:
        """Stop unless the claim passes. A claim that is no relation comes as the judge's verdict on it."""
        verdict = claim if isinstance(claim, Verdict) else holds(claim, self._under(conditions))
        if not verdict:
            stated = "a step" if isinstance(claim, Verdict) else plain.text(claim)[:400]
            raise UnsoundStep(f"the judge did not pass {stated}: {_grounds(verdict)}")
        self._claims += 1 if isinstance(claim, Verdict) else len(claim.signs)

    def _under(self, conditions: Sequence[Form]) -> Scope:
        """The scope with those conditions that the judge's points would not meet anyway."""
        binding = [
            x
            for x in conditions
            if isinstance(x, f.Relation) and x not in _USUAL and x not in self.scope.assumptions
            if set(x.signs) <= set("<≤>≥") and not self.scope.free(x) & {"s", "z"}
        ]
        if not binding:
            return self.scope
        scope = self.scope.copy()
        scope.assumptions += binding
        return scope

    def _linked(
        self,
        items: Iterable[Member],
        conditions: Sequence[Form],
        lead: str,
        boxed: bool,
        shorten: bool = True,
    ) -> Chain:
        members: list[Form] = []
        signs: list[str] = []
        notes: list[Phrase | None] = []
        sign = "="
        for item in _flattened(items):
            if isinstance(item, str):
                sign = item
                continue
            member, note = item if isinstance(item, tuple) else (item, None)
            form = self.write(member)
            if sign != "=" or not (members and plain.read_alike(members[-1], form)):
                signs += [_sign(members[-1], sign, form)] if members else []
                notes += [note] if members else []
                members.append(form)
            sign = "="
        if shorten and self.brief and len(members) > 3 and set(signs) <= {"=", "≈"}:
            members, notes = [*members[:2], members[-1]], []
            signs = [signs[0], _sign(members[1], "=", members[2])]
        kept = tuple(notes) if any(notes) else ()
        return Chain(tuple(members), tuple(signs), kept, tuple(conditions), lead, boxed)

    def _admit(self, chain: Chain) -> Chain:
        self._passed[id(chain)] = chain
        return chain

    # Names

    def fresh(self, *candidates: str) -> str:
        """The first of these names that the problem does not use, or else the first with a subscript."""
        numbered = (f"{candidates[0].partition('_')[0]}_{n}" for n in count(1))
        name = next((x for x in candidates if x not in self.used), None)
        name = name or next(x for x in numbered if x not in self.used)
        self.used.add(name)
        return name

    def letters(self, number: int) -> list[f.Name]:
        """Names for unknown coefficients: A, B, C, D if they suffice and are free, else A₁, A₂, …"""
        families = ([f"{letter}_{n + 1}" for n in range(number)] for letter in "ABCcRr")
        free = (x for x in (list("ABCD"[:number]), *families) if len(x) == number and not self.used & set(x))
        names = next(free, None) or [self.fresh("c") for _ in range(number)]
        self.used |= set(names)
        return [f.Name(name) for name in names]

    def settings(self, *forms: Form) -> tuple[Form, ...]:
        """The values and assumptions that the user gave for the symbols in these forms, as conditions."""
        names = [name for form in forms for name in trees.names(form)]
        for name in names:  # the list grows by the symbols in the values
            names += (
                [x for x in trees.names(self.scope.names[name]) if x not in names]
                if name in self.known
                else []
            )
        given = [
            f.relate(f.Name(x), "=", self.scope.names[x]) for x in dict.fromkeys(names) if x in self.known
        ]
        return (*given, *(x for x in self.assumed if set(trees.names(x)) & set(names)))


@cache
def _general(formula: str) -> Form:
    relation = reader.read(formula, Context(signals=frozenset("F")))
    scope = Scope()
    scope.integers |= {"m", "d", "N"}
    verdict = (
        holds(relation, scope)
        if isinstance(relation, f.Relation)
        else Verdict("undecided", reason="no claim")
    )
    if not verdict:
        raise UnsoundStep(f"the judge did not pass {formula}: {_grounds(verdict)}")
    return relation


def _flattened(items: Iterable[Member]) -> Iterator[Member]:
    for item in items:
        if isinstance(item, f.Relation):
            yield item.members[0]
            for link in zip(item.signs, item.members[1:], strict=True):
                yield from link
        elif item is not None:
            yield item


def _sign(left: Form, sign: str, right: Form) -> str:
    return "≈" if sign == "=" and trees.rounded_numbers(left) != trees.rounded_numbers(right) else sign


def _grounds(verdict: Verdict) -> str:
    if verdict.answer == "undecided":
        return verdict.reason
    where = ", ".join(f"{name} = {_short(x)}" for name, x in verdict.where.items())
    return f"{'at ' + where + ' ' if where else ''}the sides are {' and '.join(map(_short, verdict.sides))}"


def _short(value: Any) -> str:
    return value.context.nstr(value, 6) if hasattr(value, "context") else "a matrix"
