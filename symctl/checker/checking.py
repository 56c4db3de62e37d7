"""Going through a document: its headings, its directives and its statements, in order."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

from symctl.checker import equivalents
from symctl.checker.chains import EQUALS, Chain, Chains, Line
from symctl.checker.documents.parts import Directive, Excerpt, Formula, Heading, Omission, Part, Prose
from symctl.checker.expressions import Expression, read_statement, signal_names
from symctl.checker.judgements import doubted
from symctl.checker.knowledge import Knowledge, are_siblings, name_of, target_of
from symctl.checker.lexemes import EQUIVALENT, IMPLIES, PAIRS, TENDS
from symctl.checker.statements import Member, Splitter, Statement
from symctl.checker.surroundings import Surroundings
from symctl.errors import SymctlError, unknown
from symctl.notation import forms as f
from symctl.notation import reader, trees
from symctl.notation.numerals import PERIODS

_NEW_EXAMPLE = re.compile(
    r"^\W*(?:\\\w+[ {]*)*"
    r"(?:Example|Exercise|Problem|Question|Task|Ex\b|Q\d|Beispiel|Aufgabe|Exemple|Exercice|Ejemplo|Ejercicio)",
    re.MULTILINE,
)
_DIRECTIVES = ("let", "assume", "expect", "skip", "reset")
_OF_SYNC = ("begin", "end", "stamp")


def check_parts(parts: Iterable[Part], knowledge: Knowledge | None = None) -> list[Line]:
    """With `knowledge` to start from, names are fixed: one that is stated again must keep its value."""
    checker = _Checker(Chains(knowledge or Knowledge(), fixed=knowledge is not None))
    items = list(_items(parts))
    for at, item in enumerate(items):
        if isinstance(item, Statement):
            checker.statement(item, Surroundings(items, at))
        elif isinstance(item, Heading):
            checker.new_section()
        elif isinstance(item, Directive):
            checker.directive(item.excerpt)
        elif isinstance(item, Omission):
            checker.omit(item.excerpt, item.reason)
    return checker.chains.lines


def _items(parts: Iterable[Part]) -> Iterator[Part | Statement]:
    splitter, skipping = Splitter(), False
    for part in parts:
        if isinstance(part, Formula):
            statements = splitter.split(part)
            for statement in statements[: None if part.latex else 1] if skipping else ():
                statement.skipped = True
            skipping &= not any(len(x.members) > 1 or x.members[0].sign for x in statements)
            yield from statements
        elif not isinstance(part, Prose):
            skipping |= isinstance(part, Directive) and part.excerpt.text == "skip"
            yield part
        elif part.excerpt.text.strip():
            yield from [Heading(9)] * bool(_NEW_EXAMPLE.search(part.excerpt.text))
            yield part


class _Checker:
    def __init__(self, chains: Chains) -> None:
        self.chains = chains
        self.pinned = set(chains.knowledge.fresh)
        # The last statement that a leading = may go on from, among displays and among all.
        self.anchors: dict[bool, Chain | Statement] = {}
        self.previous: Statement | None = None
        self.last: Chain | None = None

    @property
    def knowledge(self) -> Knowledge:
        return self.chains.knowledge

    def new_section(self) -> None:
        self.knowledge.note_use(self.pinned)
        self.knowledge.new_section()
        self.knowledge.fresh |= self.pinned
        self.chains.premises.recent.clear()
        self.anchors.clear()

    def omit(self, excerpt: Excerpt, reason: str) -> None:
        expression = Expression(Member(excerpt))
        self.chains.lines.append(Line(doubted(reason).placed(expression), expression, expression))

    def statement(self, statement: Statement, around: Surroundings) -> None:
        previous, self.previous = self.previous, statement
        first, *others = statement.members
        if statement.skipped:
            self._skip(statement)
        elif first.sign:
            self._go_on(statement, around)
        elif others:
            head, *members = self._read(statement)
            arrow = statement.arrow if statement.arrow in (IMPLIES, EQUIVALENT) else ""
            if statement.arrow == TENDS and previous and len(previous.members) > 1:
                arrow = IMPLIES
            if not arrow and statement.beside and self._is_another_root(head):
                arrow = IMPLIES
            self._extend(chain := self.chains.start(head, arrow), members, around)
            self.last = chain
            self._anchor(statement, chain)
        elif statement.arrow == PAIRS and previous:
            self.chains.pair(self._read(previous)[-1], self._read(statement)[0], around)
        else:
            self._anchor(statement, statement)

    def _is_another_root(self, head: Expression) -> bool:
        """The arrow before z₁ = 2, z₂ = 3 leads to both."""
        last = self.last
        return bool(
            last and last.arrow and last.head.forms and head.forms and are_siblings(last.head.form, head.form)
        )

    def _anchor(self, statement: Statement, chain: Chain | Statement) -> None:
        if statement.arrow or not statement.beside:
            self.anchors |= dict.fromkeys({False, statement.display}, chain)

    def _skip(self, statement: Statement) -> None:
        head = self._read(statement)[0]
        if head.forms and (target := target_of(head.form)) and len(statement.members) > 1:
            self.knowledge.forget(target)
        self.anchors.clear()

    def _go_on(self, statement: Statement, around: Surroundings) -> None:
        members, chain = self._read(statement), self.anchors.get(statement.display)
        if (
            chain is None
            or statement.beside
            or (not statement.display and members[0].member.sign not in EQUALS)
        ):
            chain = self.chains.start(members.pop(0))
        elif isinstance(chain, Statement):
            chain = self.chains.start(self._read(chain)[0])
        self._extend(chain, members, around)
        self._anchor(statement, chain)

    def _extend(self, chain: Chain, members: list[Expression], around: Surroundings) -> None:
        """The first item of a list is not all that its sign refers to."""
        items = [self._read(item)[0] for item in around.listed]
        if not items or not members or not members[-1].forms:
            self.chains.extend(chain, members, around)
            return
        last = members.pop()
        self.chains.extend(chain, members, around)
        sequence = chain.links and "k" in self.knowledge.exact.free(chain.links[-1].expression.form)
        if not (sequence and self.chains.listing(chain, last, [x.form for x in items if x.forms])):
            self.chains.extend(chain, [replace(last, member=replace(last.member, cut=True))], around)

    def _read(self, statement: Statement) -> list[Expression]:
        first = statement.members[0]
        if not first.sign and len(statement.members) > 1:
            self.knowledge.note_word(first.excerpt.text, statement.latex)
        members = read_statement(statement, self.knowledge.context)
        forms = [member.form for member in members if member.forms]
        self.knowledge.signals |= signal_names(forms)
        periods = [x for x in PERIODS if any(x in trees.names(form) for form in forms)]
        return [self._with_equivalents(member, next(iter(periods), "T")) for member in members]

    def _with_equivalents(self, expression: Expression, period: str) -> Expression:
        if not expression.forms or not equivalents.calls(expression.form):
            return expression
        try:
            worked = equivalents.worked_out(expression.form, self.knowledge.exact, period)
        except SymctlError as error:
            return Expression(expression.member, error=error.cause)
        return replace(expression, forms=(worked,), source=expression.form)

    def directive(self, excerpt: Excerpt) -> None:
        word, _, rest = excerpt.text.partition(" ")
        try:
            if word == "reset" and not self.chains.fixed:
                lines, self.chains = self.chains.lines, Chains(Knowledge())
                self.chains.lines, self.pinned = lines, set()
                self.new_section()
            elif word in _OF_SYNC:
                self.new_section()
            elif word not in _DIRECTIVES:
                raise unknown("directive", word, _DIRECTIVES)
            elif word not in ("skip", "reset") and not self.chains.fixed:
                self.knowledge.words |= set(re.findall(r"([A-Za-z]{2,})\s*=", rest) if word == "let" else ())
                for form in reader.read_all(rest.replace(" and ", ", "), self.knowledge.context):
                    self._obey(word, form, excerpt)
        except SymctlError as error:
            self.omit(excerpt, f"the directive could not be read: {error.cause}")

    def _obey(self, word: str, form: f.Form, excerpt: Excerpt) -> None:
        if word == "assume" and isinstance(form, f.Relation) and not set(form.signs) & {*EQUALS, "→", "←"}:
            self.knowledge.assume(form)
            return
        target = target_of(form.members[0]) if isinstance(form, f.Relation) and form.signs == ("=",) else None
        if target is None or not isinstance(form, f.Relation):
            raise SymctlError("let and expect take name = value, and assume takes inequalities")
        value = self._with_equivalents(Expression(Member(excerpt), form.members[1:]), "T")
        if not value.forms:
            raise SymctlError(value.error)
        if word == "expect":
            self.chains.expected[target] = value
        else:
            self.knowledge.define(target, value.form)
            self.pinned.add(name_of(target))
