"""A question that builds on an earlier part must not give that part's answer away."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from symctl.algebra import rational
from symctl.checker.comparing import attempt
from symctl.engine.options import Options
from symctl.engine.reading import Reading
from symctl.engine.steps import Block, Chain, Row, Step, boxed, chains_in, phrase
from symctl.notation import forms as f
from symctl.notation import trees
from symctl.notation.forms import Form
from symctl.sheets import references
from symctl.sheets.solving import Solved


def without_results(step: Step, solved: Solved) -> Step:
    """The statement of a problem, with the names of earlier results in the place of their values."""
    used = list(references.used_by(solved.part))
    if not used:
        return step
    parts = list(dict.fromkeys(part for _, part in used))
    if any(isinstance(x, f.Matrix) for chain in chains_in(step.body) for x in chain.members):
        return replace(step, body=(phrase("sheet.earlier", names=[], parts=parts),))
    names = {part: name for key, part in used if key != "let" and (name := _name_of(solved, part))}
    assignments = (x.partition("=") for x in references.ASSIGNMENT.split(solved.part.options.get("let", "")))
    symbols = [name.strip() for name, _, value in assignments if "@" in value]
    chains = list(chains_in(step.body))
    sources = dict(zip(map(id, chains), solved.part.given, strict=False))
    for key, source in solved.part.options.items():
        if key != "let" and "@" in str(source):
            value = references.resolve(key, source, solved.earlier).result
            sources |= {id(x): source for x in chains if attempt(partial(_states, x, value), False)}

    def masked(block: Block) -> Block:
        if isinstance(block, Chain | Row):
            return Row(tuple(_masked(x, sources.get(id(x), ""), names, symbols) for x in chains_in([block])))
        return block

    found = phrase("sheet.earlier", names=[*names.values(), *map(f.Name, symbols)], parts=parts)
    return replace(step, body=(*map(masked, step.body), found))


def _name_of(solved: Solved, part: str) -> Form | None:
    names = (chain.members[0] for chain in boxed(solved.earlier[part].steps)[-1:])
    return next((x for x in names if isinstance(x, f.Signal | f.Name)), None)


def _states(chain: Chain, value: object) -> bool:
    return rational.is_zero(rational.tidy(Reading(Options()).evaluate(chain.members[-1]) - value))


def _masked(chain: Chain, source: str, names: Mapping[str, Form], symbols: list[str]) -> Chain:
    kept = tuple(x for x in chain.conditions if not set(trees.names(x)[:1]) & set(symbols))
    if "@" not in source:
        return (
            chain if kept == chain.conditions else Chain(chain.members[:2], chain.signs[:1], conditions=kept)
        )
    first, asked = chain.members[0], references.in_names(source, names)
    if chain.members[-1] == f.ZERO:
        return Chain((asked, f.ZERO), ("=",))
    return (
        Chain((first, asked), ("=",)) if isinstance(first, f.Signal) and first != asked else Chain((asked,))
    )
