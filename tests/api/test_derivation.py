import inspect
import pickle

import pytest
from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin

import symctl

EXERCISE = "(7z^2 - 23z)/(z^2 - 7z + 10)"


@pytest.fixture(scope="module")
def derivation():
    return symctl.iztrans(EXERCISE)


def test_answers(derivation):
    (k,) = derivation.result.free_symbols
    assert [derivation.answers["result"].subs(k, at) for at in range(3)] == [7, 26, 112]
    assert derivation.steps[0].role == "problem"
    assert "3·2^k + 4·5^k" in str(derivation)


def test_pickling(derivation):
    assert pickle.loads(pickle.dumps(derivation)).render("latex") == derivation.render("latex")
    assert pickle.loads(pickle.dumps(symctl.iztrans)) is symctl.iztrans


def test_a_notebook_shows_typeset_steps(derivation):
    tokens = MarkdownIt().use(dollarmath_plugin).parse(derivation._repr_markdown_())
    displays = [token.content for token in tokens if token.type == "math_block"]
    assert any(r"\boxed{f_k = 3 \cdot 2^k + 4 \cdot 5^k}" in display for display in displays)
    prose = [part.content for token in tokens for part in token.children or () if part.type == "text"]
    assert prose
    assert not [text for text in prose if set(text) & set("$\\*")]


@pytest.mark.parametrize(
    ("name", "start"),
    [("a.tex", r"\documentclass"), ("a.HTML", "<!DOCTYPE"), ("a.md", "## "), ("a.json", "{")],
)
def test_the_extension_chooses_the_format(derivation, tmp_path, name, start):
    derivation.save(tmp_path / name)
    assert (tmp_path / name).read_text(encoding="utf-8").startswith(start)


def test_a_task_has_a_true_signature_and_docstring():
    parameters = inspect.signature(symctl.partfrac).parameters
    assert list(parameters) == ["given", "complex", "let", "assume", "digits", "detail", "notation"]
    assert parameters["digits"].kind is inspect.Parameter.KEYWORD_ONLY
    assert all(f"    {name}: " in symctl.partfrac.__doc__ for name in parameters)


def test_wrong_arguments():
    with pytest.raises(symctl.SymctlError, match="did you mean 'digits'"):
        symctl.partfrac("1/s", digit=3)
    with pytest.raises(symctl.SymctlError, match="missing"):
        symctl.partfrac()
    assert not hasattr(symctl, "partfrak")
