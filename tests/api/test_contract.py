"""What programs may rely on. Every line of contract.txt must stay true; new ones are added to it."""

import inspect
import json
import re
from dataclasses import fields, is_dataclass
from pathlib import Path

import symctl
from symctl.cli import completion
from symctl.cli.main import main
from symctl.engine.registry import TASKS
from tests.problems import Problems

CONTRACT = Path(__file__).with_name("contract.txt")


def _parameters(name, function):
    yield name
    for at, x in enumerate(inspect.signature(function).parameters.values()):
        place = "*" if x.kind is x.KEYWORD_ONLY else at
        yield f"{name}({place}: {x.name}{'' if x.default is x.empty else f' = {x.default!r}'})"


def _python():
    for name in symctl.__all__:
        thing = getattr(symctl, name)
        is_made_by_users = name not in ("Derivation", "Finding", "Report")
        yield from _parameters(name, thing) if is_made_by_users else [name]
        if inspect.isclass(thing):
            members = {*vars(thing), *(x.name for x in (fields(thing) if is_dataclass(thing) else ()))}
            for member in sorted(x for x in members - {"solution"} if x[0] != "_"):
                method = getattr(thing, member, None)
                yield from (
                    _parameters(f"{name}.{member}", method)
                    if inspect.isroutine(method)
                    else [f"{name}.{member}"]
                )


def _keys(data, path):
    if isinstance(data, dict):
        for key, value in data.items():
            yield f"{path}.{key}"
            yield from _keys(value, f"{path}.{key}") if key not in ("answers", "substeps") else ()
    for item in data if isinstance(data, list) else ():
        yield from _keys(item, path)


def _stored(folder):
    for derivation in (symctl.diffeq("z/(z - 2)", code="c"), symctl.stability("z^3 - 0.5", method="jury")):
        yield from _keys(json.loads(derivation.render("json")), "json solution")
    yield from _keys(json.loads(symctl.check("1 + 1 = 3").render("json")), "json report")
    (folder / "sheet.toml").write_text('[[problem]]\ntask = "table"')
    paper = json.loads(
        symctl.build(folder / "sheet.toml", folder, format="json")[1].read_text(encoding="utf-8")
    )
    yield from (key for key in _keys(paper, "json paper") if key.count(".") < 4)


def _answers():
    for task in TASKS:
        for seed in range(3):
            given, options = Problems(seed).of(task)
            try:
                yield from (
                    f"answer {task}.{name}" for name in getattr(symctl, task)(*given, **options).answers
                )
            except symctl.SymctlError:
                continue


def test_the_contract_is_kept(capsys, tmp_path):
    found = {*_python(), *_stored(tmp_path), *_answers()}
    for command in completion.NAMES:
        main([command, "--help"])
        flags = re.findall(r"(?:^  |, )(--?\w[\w-]*)", capsys.readouterr().out, re.M)
        found |= {f"symctl {command} {flag}" for flag in flags}
    pinned = set(CONTRACT.read_text(encoding="utf-8").splitlines())
    assert sorted(pinned - found) == [], "these were public, and are gone"
    assert sorted(found - pinned) == [], "these are new: add them to contract.txt"
