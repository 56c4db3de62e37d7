import re
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

import symctl

EXAMPLES = Path(__file__).parents[1] / "worked_examples"
SHEETS = sorted(EXAMPLES.glob("*.toml"))


@pytest.mark.parametrize("sheet", SHEETS, ids=lambda path: path.stem)
def test_a_sheet_is_confirmed_and_fits_the_page(sheet, tmp_path, request):
    papers = symctl.build(sheet, tmp_path)
    assert [x.text for x in symctl.check(papers[1]).findings if x.verdict == "wrong"] == []
    for paper in papers:
        assert "Problem" in request.getfixturevalue("typeset")(paper.read_text(encoding="utf-8")).text


def test_every_exercise_of_the_course_is_there():
    ids = [
        x for sheet in SHEETS for x in re.findall(r'^id = "(\d+)"', sheet.read_text(encoding="utf-8"), re.M)
    ]
    assert list(map(int, ids)) == list(range(1, 48))


def test_the_notebook_runs():
    notebook = NotebookClient(nbformat.read(EXAMPLES / "tour.ipynb", 4), timeout=300).execute()
    shown = [output.get("data", {}) for cell in notebook.cells for output in cell.get("outputs", ())]
    assert r"\boxed" in shown[0]["text/markdown"]
    assert any("image/svg+xml" in data.get("text/markdown", "") for data in shown)
