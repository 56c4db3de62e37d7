"""The examples in the manual and in the docstrings run."""

import doctest
import re
import runpy
import shlex
import shutil
import textwrap
from pathlib import Path

import pytest

import symctl
from symctl.cli.main import main
from symctl.engine.options import Options
from symctl.engine.registry import TASKS
from symctl.engine.work import Work

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")), ROOT / "worked_examples" / "README.md"]


def _failures(text, name):
    test = doctest.DocTestParser().get_doctest(text, {"symctl": symctl}, name, None, 0)
    return doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(test).failed


@pytest.mark.parametrize("name", symctl.__all__)
def test_a_docstring(name):
    text = getattr(symctl, name).__doc__
    assert ">>>" in text or name not in TASKS
    assert not _failures(text, name)


@pytest.mark.parametrize("page", PAGES, ids=lambda path: str(path.relative_to(ROOT)))
def test_a_page(page, tmp_path, monkeypatch, capsys):
    """A block headed `toml NAME` is a file, and what follows a command in a console block is its output."""
    text = page.read_text(encoding="utf-8")
    shutil.copytree(ROOT / "worked_examples", tmp_path / "worked_examples")
    monkeypatch.chdir(tmp_path)
    for name, content in re.findall(r"^```\w+ (\S+)\n(.*?)^```", text, re.M | re.S):
        Path(name).write_text(content, encoding="utf-8")
    assert not _failures("\n".join(re.findall(r"^```pycon\n(.*?)^```", text, re.M | re.S)), page.name)
    for command, output in re.findall(r"^\$ symctl (.*)\n((?:(?!\$ |```).*\n)*)", text, re.M):
        if ".pdf" not in command or shutil.which("pdflatex"):
            assert main(shlex.split(command)) in (0, 1), command
            assert " ".join(output.split()) in " ".join(capsys.readouterr().out.split())
    for target in re.findall(r"\]\((?!http|#)([^)#]+)", text):
        assert (page.parent / target).exists()


def test_the_reference_lists_every_task_and_option():
    text = (ROOT / "docs" / "tasks.md").read_text(encoding="utf-8")
    common = {"given", "let", "assume", "digits", "detail", "notation", "first", "second"}
    for task in TASKS:
        (row,) = re.findall(rf"^\| `{task}` .*", text, re.M)
        options = set(getattr(symctl, task).__signature__.parameters) - common
        assert {name for name in options if f"`{name}`" not in row} == set(), task


def test_the_new_task_of_the_architecture_page(tmp_path):
    text = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
    (tmp_path / "task.py").write_text(textwrap.dedent(re.search(r"```python\n(.*?) *```", text, re.S)[1]))
    assert runpy.run_path(str(tmp_path / "task.py"))["dc_gain"](Work(Options()), "1/(z - 0.75)") == {
        "result": 4
    }
