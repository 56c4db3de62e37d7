import json

import pytest

import symctl
from symctl import Derivation, SymctlError
from symctl.render.formats import writer
from symctl.render.pictures import length
from symctl.render.writer import Settings
from tests.render.specimens import LARGE, ORDINARY, TABLEAU, chain


def drawn(*blocks, **settings):
    return "\n".join(line[4:] for line in writer("text", Settings(**settings)).blocks(blocks)[0].splitlines())


def test_a_terminal_gets_fractions_matrices_and_boxes():
    assert drawn(chain("H = [1 T; 0 1] + z/(z - 10)", boxed=True)).splitlines() == [
        "┌──────────────────────┐",
        "│                 z    │",
        "│ H = ⎡1   T⎤ + ────── │",
        "│     ⎣0   1⎦   z − 10 │",
        "└──────────────────────┘",
    ]


def test_a_tableau_reads_as_sums():
    assert drawn(TABLEAU).splitlines() == [
        "                3z  − 4",
        "       ┌───────────────",
        "2z + 5 │ 6z²  + 7z − 20",
        "         6z² + 15z",
        "         ─────────",
        "               −8z − 20",
    ]


@pytest.mark.parametrize("width", [50, 80])
@pytest.mark.parametrize("ascii", [False, True])
def test_text_keeps_to_its_width(templates, width, ascii):
    text = writer("text", Settings(templates, width=width, ascii=ascii)).whole(LARGE)
    *lines, _code = text.splitlines()
    assert max(map(length, lines)) <= width
    assert text.isascii() == ascii
    assert "?" not in text


def test_steps_are_numbered_lettered_and_marked(templates):
    body = writer("markdown", Settings(templates)).body(ORDINARY, marks=[None, 1, 2.5])
    headings = [line for line in body.splitlines() if line.startswith("*")]
    starts = ["**1. Divide", "**2. Divide", "*(a) Divide", "*(b)*", "**3. Divide", "**Check.**"]
    assert [line[: len(start)] for line, start in zip(headings, starts, strict=True)] == starts
    assert headings[0].endswith(r"\[1 mark\]")
    assert headings[1].endswith(r"\[2.5 marks\]")


def test_json(templates):
    data = json.loads(Derivation(ORDINARY).render("json", templates=templates))
    assert list(data) == ["version", "task", "title", "steps", "answers"]
    assert data["answers"] == {"result": "3", "causal": True, "radius": None, "poles": ["2", "5"]}
    step = data["steps"][1]
    assert list(step) == ["rule", "role", "label", "title", "sentence", "claims", "body", "substeps"]
    assert step["title"] == {"text": "Divide by z", "latex": "Divide by $z$"}
    assert step["body"][0]["members"][0] == {"text": "F(z)/z", "latex": r"\frac{F(z)}{z}"}


def test_a_sentence_is_overridden_key_by_key(templates):
    (templates / "phrases" / "zz.toml").write_text('specimen.divide.title = "Teile"\nlayout.check = "Probe"')
    text = Derivation(ORDINARY).render(templates=templates)
    assert "1. Teile. The table's entries" in text
    assert "Probe. The same" in text
    assert "2, −5 and 1/2" in text


def test_a_layout_can_extend_the_built_in_one_and_edits_show_at_once(templates):
    (templates / "document").mkdir()
    for package in ("bm", "xcolor"):
        layout = (
            r'<%% extends "symctl/document/page.tex" %%><%% block preamble %%>\usepackage{%s}<%% endblock %%>'
        )
        (templates / "document" / "page.tex").write_text(layout % package)
        document = Derivation(ORDINARY).render("document", templates=templates)
        assert document.index("amssymb") < document.index(package) < document.index(r"\begin{document}")


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("html/page.html", "\n{% for %}", "html/page.html, line 2"),
        ("html/page.html", "{{ tilte }}", "'tilte' is undefined"),
        ("html/page.html", "{% include 'gone.html' %}", "no template gone.html"),
        ("phrases/bad.toml", "x = ", "bad.toml is not valid TOML"),
        ("phrases/bad.toml", "x = 3", "'x' must be a sentence"),
    ],
)
def test_a_broken_override_is_named(templates, name, content, cause):
    (templates / name).parent.mkdir(exist_ok=True)
    (templates / name).write_text(content)
    with pytest.raises(SymctlError, match=cause):
        Derivation(ORDINARY).render("html", templates=templates)


def test_wrong_requests(tmp_path):
    derivation = symctl.partfrac("1/(s^2 + s)")
    with pytest.raises(SymctlError, match="did you mean 'latex'"):
        derivation.render("latx")
    with pytest.raises(SymctlError, match="no such folder"):
        derivation.render(templates=tmp_path / "gone")
    with pytest.raises(SymctlError, match="cannot tell the format"):
        derivation.save(tmp_path / "out.docx")
    with pytest.raises(SymctlError, match="cannot be saved as a PDF"):
        derivation.save(tmp_path / "out.pdf", "html")
    with pytest.raises(SymctlError, match="no figure"):
        derivation.plot(tmp_path / "out.png")
    assert not list(tmp_path.iterdir())
