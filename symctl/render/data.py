"""A solution as JSON."""

import json
from collections.abc import Mapping, Sequence
from typing import Any

from symctl.engine.steps import Block, Cell, Chain, Code, Phrase, Row, Solution, Step, Table
from symctl.notation import forms as f
from symctl.notation.forms import Form
from symctl.notation.latex import latex
from symctl.render.sentences import sentence
from symctl.render.terminal import TextWriter
from symctl.render.tex import LatexWriter
from symctl.render.writer import Settings, labels

VERSION = 1


class JsonWriter:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.text, self.latex = TextWriter(settings), LatexWriter(settings)

    def whole(self, solution: Solution) -> str:
        return json.dumps(self.solution(solution), indent=2, ensure_ascii=self.settings.ascii) + "\n"

    def solution(self, solution: Solution) -> dict[str, Any]:
        return {
            "version": VERSION,
            "task": solution.task,
            "title": self.text.title(solution),
            "steps": self.steps(solution.steps),
            "answers": _answer(solution.answers),
        }

    def steps(self, steps: Sequence[Step], depth: int = 0) -> list[dict[str, Any]]:
        return [
            {
                "rule": step.rule,
                "role": step.role,
                "label": label,
                "title": self._words(Phrase(step.rule, step.facts), "title"),
                "sentence": self._words(Phrase(step.rule, step.facts)),
                "claims": step.claims,
                "body": [entry for block in step.body for entry in self._block(block)],
                "substeps": self.steps(step.substeps, depth + 1),
            }
            for step, label in zip(steps, labels(steps, depth), strict=True)
        ]

    def _words(self, cell: Cell, part: str = "text") -> dict[str, str] | None:
        if isinstance(cell, Form):
            return {"text": self.text.maths(cell), "latex": latex(cell)}
        runs = sentence(self.text.book, cell, part) if cell else ()
        return {"text": self.text.printed(runs), "latex": self.latex.printed(runs)} if runs else None

    def _each(self, cells: Sequence[Cell]) -> list[dict[str, str] | None]:
        return [self._words(cell) for cell in cells]

    def _block(self, block: Block) -> list[dict[str, Any]]:
        match block:
            case Row(chains):
                return list(map(self._chain, chains))
            case Chain():
                return [self._chain(block)]
            case Table(rows, header):
                return [{"type": "table", "header": self._each(header), "rows": list(map(self._each, rows))}]
            case Code(language, text):
                return [{"type": "code", "language": language, "text": text}]
            case Phrase():
                return [{"type": "sentence", **(self._words(block) or {})}]
        return [{"type": "figure", "caption": self._words(block.caption)}] if self.settings.figures else []

    def _chain(self, chain: Chain) -> dict[str, Any]:
        return {
            "type": "chain",
            **(self._words(f.Relation(chain.members, chain.signs)) or {}),
            "members": self._each(chain.members),
            "signs": list(chain.signs),
            "notes": self._each(chain.notes),
            "conditions": self._each(chain.conditions),
            "lead": chain.lead,
            "boxed": chain.boxed,
        }


def _answer(value: Any) -> Any:
    """Words, flags and None as they are, a matrix as rows, and other values as SymPy prints them."""
    if value is None or isinstance(value, str | bool):
        return value
    if isinstance(value, Mapping):
        return {name: _answer(part) for name, part in value.items()}
    if hasattr(value, "tolist"):
        return _answer(value.tolist())
    return list(map(_answer, value)) if isinstance(value, list | tuple) else str(value)
