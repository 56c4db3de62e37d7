"""A solved part as the steps of its question and of its answer."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from symctl.engine.steps import Block, Chain, Row, Step, phrase
from symctl.errors import SymctlError
from symctl.notation import forms as f
from symctl.notation import plain, reader, trees
from symctl.render import prose
from symctl.sheets import references
from symctl.sheets.sheet import Values
from symctl.sheets.solving import Solved, with_dollars


def said(text: str, role: str = "problem") -> list[Step]:
    """A user's text as one step, whose own sentence is its first paragraph."""
    blocks = prose.blocks(text)
    if not blocks:
        return []
    opens = hasattr(blocks[0], "facts")
    facts = blocks.pop(0).facts if opens else {"words": ""}  # type: ignore[union-attr]
    return [Step("layout.prose", facts, tuple(blocks), role=role)]  # type: ignore[arg-type]


def question(solved: Solved, values: Values, *, whole: bool = False) -> list[Step]:
    """Unless it is `whole`, what an earlier part has to find is named and not shown."""
    part, steps = solved.part, solved.derivation.steps if solved.derivation else ()
    stated = [step for step in steps if step.role == "problem"]
    if not whole:
        stated = [_without_answers(step, list(references.used_by(part))) for step in stated]
    if not (part.wording.text or part.wording.latex):
        return [replace(step, body=tuple(_without_symbols(x, values) for x in step.body)) for step in stated]
    formulas = prose.formulas(part.wording.text)
    restates = any(
        isinstance(x, f.Relation) and any(isinstance(y, f.Signal | f.Derivative) for y in trees.walk(x))
        for x in formulas
    )
    displays = [
        x
        for step in stated
        for x in step.body
        if not restates and (isinstance(x, Chain | Row) or getattr(x, "key", "").startswith("sheet."))
    ]
    named = {name for formula in formulas if isinstance(formula, f.Relation) for name in trees.names(formula)}
    shown = {name for chain in chains_in(displays) for x in chain.conditions for name in trees.names(x)}
    wanted = (
        {"T": str(part.options["T"])}
        if "T" in part.options and "T" not in named and solved.derivation
        else {}
    )
    taken = list(_assignments({name: x for name, x in (wanted | dict(values)).items() if name not in shown}))
    body = (*displays, *[phrase("sheet.take", values=taken)] * bool(taken))
    first = said(part.wording.text) or [Step("layout.prose", {"words": ""}, role="problem")]
    return [replace(first[0], body=(*first[0].body, *body))]


def answer(solved: Solved) -> list[Step]:
    if solved.derivation is None:
        return said(with_dollars(solved.part.working), "work")
    return [step for step in solved.derivation.steps if step.role != "problem"]


def chains_in(blocks: Sequence[Block]) -> Iterator[Chain]:
    for block in blocks:
        yield from block.chains if isinstance(block, Row) else [block] if isinstance(block, Chain) else ()


def boxed(steps: Sequence[Step]) -> list[Chain]:
    return [
        x for step in steps for x in (*(y for y in chains_in(step.body) if y.boxed), *boxed(step.substeps))
    ]


def short_answer(solved: Solved) -> str:
    """For the answer key."""
    if solved.derivation is None:
        return ""
    ends = [
        f.relate(x.members[0], x.signs[-1], x.members[-1]) if x.signs else x.members[0]
        for x in boxed(solved.derivation.steps)
    ]
    return "; ".join(map(plain.text, ends)) or str(solved.derivation.result)


def _assignments(values: Values) -> Iterator[f.Form]:
    for name, value in values.items():
        with suppress(SymctlError):
            if isinstance(letter := reader.read(name), f.Name) and name != value:
                yield f.relate(letter, "=", reader.read(value))


def _without_symbols(block: Block, values: Values) -> Block:
    """G = a/(s + a) = 2/(s + 2), a = 2 is asked as G = 2/(s + 2) where a is only there to be varied."""
    if isinstance(block, Row):
        return Row(tuple(_without_symbols(x, values) for x in block.chains))  # type: ignore[misc]
    if not isinstance(block, Chain) or len(block.members) != 3 or not block.conditions:
        return block
    kept = tuple(x for x in block.conditions if trees.names(x)[0] not in values)
    return block if kept else replace(block, members=block.members[::2], signs=block.signs[1:], conditions=())


def _without_answers(step: Step, used: list[tuple[str, str]]) -> Step:
    keys = {key == "given" for key, _ in used}
    if not keys:
        return step
    formulas = [at for at, block in enumerate(step.body) if isinstance(block, Chain | Row)]
    is_model = any(isinstance(x, f.Matrix) for chain in chains_in(step.body) for x in chain.members)
    hidden = [at for n, at in enumerate(formulas) if (n == 0 or is_model) in keys]
    body = [block for at, block in enumerate(step.body) if at not in hidden]
    if is_model:
        body = [block for block in body if getattr(block, "key", "") != "statespace.where"]
    names = [] if is_model else [chain.members[0] for chain in chains_in([step.body[at] for at in hidden])]
    found = phrase("sheet.earlier", names=names, parts=list(dict.fromkeys(part for _, part in used)))
    body.insert(min(hidden, default=len(body)), found)
    return replace(step, body=tuple(body))
