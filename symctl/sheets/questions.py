"""A solved part as the steps of its question and of its answer."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from symctl.checker.comparing import attempt
from symctl.engine.options import Options
from symctl.engine.steps import Block, Chain, Phrase, Row, Step, boxed, chains_in, phrase
from symctl.engine.work import Work
from symctl.errors import SymctlError
from symctl.notation import forms as f
from symctl.notation import plain, reader, trees
from symctl.notation.numerals import Style
from symctl.notation.writer import Writer
from symctl.render import prose
from symctl.sheets.masking import without_results
from symctl.sheets.sheet import Values, Wording
from symctl.sheets.solving import Solved, sets_option, with_dollars
from symctl.tasks.inputs import put_in


def said(text: str, role: str = "problem") -> list[Step]:
    """A user's text as one step, whose own sentence is its first paragraph."""
    blocks = prose.blocks(text)
    if not blocks:
        return []
    opens = hasattr(blocks[0], "facts")
    facts = blocks.pop(0).facts if opens else {"words": ""}  # type: ignore[union-attr]
    return [Step("layout.prose", facts, tuple(blocks), role=role)]  # type: ignore[arg-type]


def question(solved: Solved, values: Values, above: Wording, *, whole: bool = False) -> list[Step]:
    """Unless it is `whole`, what an earlier part has to find is named and not shown."""
    part, steps = solved.part, solved.derivation.steps if solved.derivation else ()
    stated = [step for step in steps if step.role == "problem"]
    if not whole:
        stated = [without_results(step, solved) for step in stated]
    formulas = prose.formulas(part.wording.text)
    mentioned = {name for x in (*formulas, *prose.formulas(above.text)) for name in trees.names(x)}
    hidden = {name: x for name, x in values.items() if name not in mentioned and not sets_option(part, name)}
    stated = [replace(step, body=tuple(_without_symbols(x, hidden) for x in step.body)) for step in stated]
    if not part.wording.text:
        return stated
    restates = any(
        isinstance(x, f.Relation) and any(isinstance(y, f.Signal | f.Derivative) for y in trees.walk(x))
        for x in formulas
    )
    displays = [x for step in stated for x in step.body if not restates and _is_data(x)]
    settled: list[f.Form] = [x for x in formulas if isinstance(x, f.Relation)]
    settled += [x for chain in chains_in(displays) for x in chain.conditions]
    wanted = {name: x for name, x in values.items() if name in mentioned}
    period = solved.derivation.solution.period if solved.derivation else None
    if period is not None and period.is_number and (typed := values.get("T") or part.options.get("T")):
        wanted["T"] = typed
    known = {name for x in settled for name in trees.names(x)}
    taken = list(_assignments({name: x for name, x in wanted.items() if name not in known}))
    (first,) = said(part.wording.text)
    take = [phrase("sheet.take", values=taken)] * bool(taken)
    return [replace(first, body=(*first.body, *displays, *take))]


def _is_data(block: Block) -> bool:
    return isinstance(block, Chain | Row) or (isinstance(block, Phrase) and block.key.startswith("sheet."))


def answer(solved: Solved) -> list[Step]:
    if solved.derivation is None:
        return said(with_dollars(solved.part.working), "work")
    return [step for step in solved.derivation.steps if step.role != "problem"]


def short_answer(solved: Solved) -> str:
    """For the answer key."""
    if solved.derivation is None:
        return ""
    ends = [
        f.relate(x.members[0], x.signs[-1], x.members[-1]) if x.signs else x.members[0]
        for x in boxed(solved.derivation.steps)
    ]
    result, write = solved.derivation.result, Writer(Style(decimals=solved.derivation.solution.decimals))
    return "; ".join(map(plain.text, ends)) or attempt(lambda: plain.text(write(result)), str(result))


def _assignments(values: Values) -> Iterator[f.Form]:
    for name, value in values.items():
        with suppress(SymctlError):
            if isinstance(letter := reader.read(name), f.Name) and name != value:
                yield f.relate(letter, "=", reader.read(value))


def _without_symbols(block: Block, values: Values) -> Block:
    """G = a/(s + a) = 2/(s + 2), a = 2 is asked as G = 2/(s + 2) where a is only there to be varied."""
    if isinstance(block, Row):
        return Row(tuple(_with_numbers(chain, values) for chain in block.chains))
    return _with_numbers(block, values) if isinstance(block, Chain) else block


def _with_numbers(chain: Chain, values: Values) -> Chain:
    used = {name: values[name] for x in chain.conditions for name in trees.names(x)[:1] if name in values}
    if not used:
        return chain
    work = Work(Options(let=used))
    members, signs = [put_in(work, chain.members[0])], list[str]()
    for sign, member in zip(chain.signs, chain.members[1:], strict=True):
        if plain.text(filled := put_in(work, member)) != plain.text(members[-1]):
            members, signs = [*members, filled], [*signs, sign]
    kept = tuple(x for x in chain.conditions if not used.keys() & trees.names(x)[:1])
    return Chain(tuple(members), tuple(signs), conditions=kept)
