"""Reading a sheet. It goes on past a mistake, so that one run reports them all."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import fields, replace
from inspect import Parameter
from pathlib import Path
from typing import Any, TypeVar

from symctl import files
from symctl.api.functions import options_of, signature_of
from symctl.engine.options import Options
from symctl.engine.registry import find
from symctl.errors import LOG, SymctlError, unknown
from symctl.sheets import conditions, entries, references, scheme, toml
from symctl.sheets.sheet import Mistake, Part, Problem, Sheet, Wording

VERSION = 1

_WORDING = ("title", "text", "latex")
_OWN = ("id", *_WORDING, "marks", "vary")  # a part inherits every other key of its problem
_QUESTION = ("task", "given", "working", "require")
_COMMON = tuple(field.name for field in fields(Options))
_ADDED_UP = ("let", "assume", "require")

_Value = TypeVar("_Value")


class _Table:
    """A table of the sheet, which notes each mistake with its place."""

    def __init__(
        self, keys: dict[str, Any], mistakes: list[Mistake], problem: str = "", part: str = ""
    ) -> None:
        self.keys, self.mistakes, self.problem, self.part = keys, mistakes, problem, part

    def note(self, key: str, cause: object) -> None:
        self.mistakes.append(Mistake(self.problem, self.part, key, str(cause)))

    def get(self, key: str, read: Callable[[Any], _Value], default: _Value) -> _Value:
        try:
            return read(self.keys[key]) if key in self.keys else default
        except SymctlError as error:
            self.note(key, error)
            return default

    def allow(self, known: Collection[str]) -> None:
        for key in [key for key in self.keys if key not in known]:
            self.note(key, unknown("key", key, known))

    def wording(self) -> Wording:
        title, text = (self.get(key, entries.text, "") for key in ("title", "text"))
        return Wording(title, text, self.get("latex", entries.string, "").strip())

    def tables(self, key: str, header: str) -> list[dict[str, Any]]:
        found = self.keys.get(key, [])
        if isinstance(found, list) and all(isinstance(table, dict) for table in found):
            return found
        self.note(key, f"start each one with [[{header}]], in double brackets")
        return []


def load(path: Path) -> tuple[Sheet, list[Mistake]]:
    """The sheet with its sound problems, and the mistakes in the rest."""
    data = files.read_bytes(path)
    source = files.decode(data)
    if files.is_guessed(files.encoding_of(data)):
        LOG.warning(
            "%s is not in UTF-8, and is read as Western European text; if it is not, save it as UTF-8", path
        )
    try:
        return read(source, str(path))
    except SymctlError as error:
        raise SymctlError(f"{path}: {error}") from None


def read(source: str, file: str) -> tuple[Sheet, list[Mistake]]:
    top = _Table(toml.load(source), [])
    if top.keys.get("version", VERSION) != VERSION:
        raise SymctlError(f"this symctl reads sheets of version {VERSION}, not {top.keys['version']}")
    top.allow(("version", *_WORDING, "problem", *_COMMON))
    wording, problems, ids = top.wording(), [], list[str]()
    defaults = {key: x for key, x in top.keys.items() if key in _COMMON}
    for number, keys in enumerate(top.tables("problem", "problem"), 1):
        table = _Table(keys, [], str(number))
        table.problem = _identify(table, str(number), ids)
        problem = _problem(table, number, defaults)
        top.mistakes += [mistake._replace(problem=table.problem) for mistake in table.mistakes]
        problems += [] if table.mistakes else [problem]
    if not ids and not top.mistakes:
        top.note("problem", "the sheet has no [[problem]]")
    return Sheet(file, wording, tuple(problems)), top.mistakes


def _identify(table: _Table, default: str, taken: list[str]) -> str:
    name = table.get("id", entries.identifier, default)
    if name in taken:
        table.note("id", f"the id '{name}' is used twice")
    taken.append(name)
    return name


def _problem(table: _Table, number: int, defaults: dict[str, Any]) -> Problem:
    vary = _vary(table)
    if "part" not in table.keys:
        part = _part(table, defaults, ())
        wording = Wording(part.wording.title)
        return Problem(
            table.problem, number, wording, (replace(part, wording=replace(part.wording, title="")),), vary
        )
    shared = {key: x for key, x in table.keys.items() if key not in (*_OWN, "part")}
    parts, ids = [], list[str]()
    for at, keys in enumerate(table.tables("part", "problem.part")):
        inner = _Table(keys, table.mistakes, table.problem, letter(at))
        inner.part = _identify(inner, inner.part, ids)
        parts.append(_part(inner, _inherit(defaults, shared), ids[:-1]))
        for name, values in _vary(inner).items():
            if vary.setdefault(name, values) != values:
                inner.note("vary", f"{name} is already varied in this problem")
    if not parts and not table.mistakes:
        table.note("part", "the problem has no [[problem.part]]")
    table.allow((*_OWN, "part", *_keys_of(part.task for part in parts)))
    return Problem(table.problem, number, table.wording(), _with_marks(table, parts), vary)


def letter(at: int) -> str:
    return chr(ord("a") + at % 26) * (at // 26 + 1)


def _keys_of(tasks: Iterable[str | None]) -> list[str]:
    return [*_QUESTION, *_COMMON, *(name for task in tasks if task for name in options_of(task))]


def _inherit(outer: dict[str, Any], inner: dict[str, Any]) -> dict[str, Any]:
    """The inner keys over the outer. Values, assumptions and conditions add up."""
    both = [key for key in _ADDED_UP if key in outer and key in inner]
    listed = {key: [x for keys in (outer, inner) for x in _listed(keys[key])] for key in both}
    return outer | inner | listed


def _listed(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


def _part(table: _Table, inherited: dict[str, Any], earlier: Collection[str]) -> Part:
    own, found = table.keys, len(table.mistakes)
    merged = _Table(_inherit(inherited, own), table.mistakes, table.problem, table.part)
    task = None if "working" in own and "task" not in own else merged.get("task", _task, None)
    if len(table.mistakes) == found:  # with no known task, its options cannot be told from mistakes
        table.allow((*_OWN, *_keys_of([task]), *["part"] * (not table.part)))
    is_sound = len(table.mistakes) == found
    parameters = options_of(task) if task else {"let": options_of("partfrac")["let"]}
    part = Part(
        table.part,
        table.wording(),
        task,
        merged.get("given", entries.formulas, ()) if task else (),
        {key: _option(merged, x) for key, x in parameters.items() if key in merged.keys},
        table.get("working", entries.text, ""),
        table.get("marks", entries.marks, None),
        merged.get("require", conditions.read, ()),
    )
    if is_sound and len(table.mistakes) == found:
        _check_complete(merged, part)
    for key, name in references.used_by(part):
        if name not in earlier:
            nearest = unknown("earlier part", name, earlier) if earlier else "there is no earlier part"
            table.note(key, f"@{name} cannot be used: {nearest}")
    return part


def _task(value: Any) -> str:
    return find(entries.string(value)).name


def _option(table: _Table, parameter: Parameter) -> Any:
    return table.get(parameter.name, lambda value: entries.option(parameter, value), None)


def _check_complete(table: _Table, part: Part) -> None:
    if part.task and part.working:
        table.note("working", "give a task or your own working, not both")
    elif not part.task and not part.working:
        table.note("task", "name a task, such as c2d, or give your own working")
    elif part.working and not (part.wording.text or part.wording.latex):
        table.note("text", "your own working needs a text that asks the question")
    elif part.task and not part.given and "given" not in table.keys.get("vary", ()):
        first = next(iter(signature_of(part.task).parameters.values()))
        if first.kind is not Parameter.KEYWORD_ONLY and first.default is Parameter.empty:
            table.note("given", f"{part.task} needs to be given something")


def _vary(table: _Table) -> dict[str, Any]:
    found = table.keys.get("vary", {})
    if not isinstance(found, dict):
        table.note("vary", "expected a table, such as { a = [1, 2, 5] }")
        return {}
    named = _Table(
        {f"vary.{name}": x for name, x in found.items()}, table.mistakes, table.problem, table.part
    )
    return {name: named.get(f"vary.{name}", entries.choices, None) or () for name in found}


def _with_marks(table: _Table, parts: list[Part]) -> tuple[Part, ...]:
    """The problem's marks, shared among the parts that have none of their own."""
    total = table.get("marks", entries.marks, None)
    stated = sum(part.marks or 0 for part in parts)
    bare = [at for at, part in enumerate(parts) if part.marks is None]
    if total is not None and (total < stated or (total > stated and not bare)):
        table.note("marks", f"the parts add up to {float(stated):g} marks, not {float(total):g}")
    elif total is not None and bare:
        for at, share in zip(bare, scheme.shares(total - stated, [1] * len(bare)), strict=True):
            parts[at] = replace(parts[at], marks=share)
    return tuple(parts)
