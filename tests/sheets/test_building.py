import csv
import json
import os
from concurrent.futures import ThreadPoolExecutor

import pytest

import symctl
from symctl.cli.main import main

SHEET = r"""
title = "R&D: 100% <b> {{ x }} a_b, für $\omega$"

[[problem]]
id = "lowpass"
marks = 7
vary = { a = [1, 2, 4, 5], T = [0.1, 0.5] }

[[problem.part]]
task = "c2d"
given = "a/(s + a)"
method = "forward"

[[problem.part]]
task = "poles"
given = "@a"

[[problem]]
id = "12"
text = "Show that $\frac{1}{z-1} + 1 = \frac{z}{z-1}$."
working = "1/(z - 1) + 1 = (1 + z - 1)/(z - 1) = z/(z - 1)"
marks = 2
"""
TITLE = "R&D: 100% <b> {{ x }} a_b, für"


def _built(path, folder, **options):
    return {x.name: x.read_text(encoding="utf-8-sig") for x in symctl.build(path, folder, **options)}


@pytest.mark.parametrize("format", ["document", "exam", "beamer"])
def test_both_papers_typeset_with_the_text_as_it_is(format, sheet, tmp_path, typeset):
    papers = _built(sheet(SHEET), tmp_path, format=format)
    assert list(papers) == ["sheet-questions.tex", "sheet-solutions.tex"]
    for paper in papers.values():
        assert "R&D: 100% <b> {{ x }}" in typeset(paper).text


def test_the_html_keeps_the_text_as_it_is(sheet, tmp_path, browse):
    for view in browse(_built(sheet(SHEET), tmp_path, format="html")["sheet-solutions.html"]):
        assert TITLE in view["text"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_every_encoding_gives_the_same_paper(encoding, sheet, tmp_path):
    plain = _built(sheet(SHEET), tmp_path, format="text")
    assert _built(sheet(SHEET.replace("\n", "\r\n"), encoding), tmp_path, format="text") == plain


def test_the_marks_add_up(sheet, tmp_path):
    problems = json.loads(_built(sheet(SHEET), tmp_path, format="json")["sheet-solutions.json"])["problems"]
    assert [sum(sum(part["scheme"]) for part in problem["parts"]) for problem in problems] == [7, 2]


def test_a_question_does_not_give_an_earlier_answer_away(sheet, tmp_path):
    papers = _built(sheet(SHEET), tmp_path, format="text")
    assert "z − 0.9" in papers["sheet-solutions.txt"]
    assert "0.9" not in papers["sheet-questions.txt"]
    assert "part (a)" in papers["sheet-questions.txt"]
    assert "Problem 12" in papers["sheet-questions.txt"]


def test_variants_differ_and_repeat_from_the_seed(sheet, tmp_path):
    options = {"format": "text", "variants": 8, "seed": 3}
    papers = _built(sheet(SHEET), tmp_path / "one", **options)
    with ThreadPoolExecutor(2) as executor:
        assert _built(sheet(SHEET), tmp_path / "two", executor=executor, **options) == papers
    assert "sheet-07-questions.txt" in papers
    rows = [row for row in csv.DictReader(papers["sheet-key.csv"].splitlines()) if row["part"] == "b"]
    assert len({row["values"] for row in rows}) == 8
    for row in rows:
        a, period = (float(x.split("=")[1]) for x in row["values"].split(","))
        assert f"{1 - a * period:g}".replace("-", "−") in row["answer"]


def test_conditions_narrow_the_variants(sheet, tmp_path):
    """The forward rule keeps this filter stable while aT < 2, which six of the eight pairs meet."""
    narrowed = sheet(SHEET.replace('method = "forward"', 'method = "forward"\nrequire = "stable"'))
    assert len(symctl.build(narrowed, tmp_path, format="text", variants=6)) == 13
    with pytest.raises(symctl.SymctlError, match="only 6 different"):
        symctl.build(narrowed, tmp_path, variants=7)


def test_all_mistakes_are_reported_at_once(sheet, tmp_path, capsys):
    text = SHEET.replace("method =", "metod =").replace("(1 + z - 1)", "(1 - z - 1)")
    text += '[[problem]]\nid = "third"\ntask = "iztrnas"\ngiven = "1"\n'
    assert main(["build", str(sheet(text)), "-o", str(tmp_path / "out")]) == 2
    printed = capsys.readouterr().err
    for words in (
        "sheet.toml: problem 'lowpass', part 'a', key 'metod'",
        "'method'",
        "'iztrans'",
        "line 1 is wrong",
    ):
        assert words in printed
    assert not (tmp_path / "out").exists()


def test_an_interrupted_build_leaves_whole_files(sheet, tmp_path, monkeypatch):
    old = _built(sheet(SHEET), tmp_path / "out")
    calls = iter([None])

    def second_is_interrupted(_):
        if next(calls, KeyboardInterrupt):
            raise KeyboardInterrupt

    monkeypatch.setattr(os, "fsync", second_is_interrupted)
    assert main(["build", str(sheet(SHEET.replace("R&D", "New"))), "-o", str(tmp_path / "out")]) == 130
    left = {x.name: x.read_text(encoding="utf-8") for x in (tmp_path / "out").iterdir()}
    assert left == old | {"sheet-questions.tex": old["sheet-questions.tex"].replace(r"R\&D", "New")}


def test_a_folder_that_cannot_be_written_is_named(sheet, tmp_path, capsys):
    assert main(["build", str(sheet(SHEET)), "-o", str(tmp_path / "sheet.toml" / "out")]) == 2
    assert "cannot make the folder" in capsys.readouterr().err


def test_a_guessed_code_page_is_warned_of(sheet, tmp_path, caplog):
    symctl.build(sheet(SHEET.replace("marks = 7", 'marks\u00a0= "7"'), "cp1252"), tmp_path, format="text")
    assert "not in UTF-8" in caplog.text
