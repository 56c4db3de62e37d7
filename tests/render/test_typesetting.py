import shutil

import pytest

import symctl
from symctl import Derivation, SymctlError
from tests.render.specimens import LARGE, ORDINARY


@pytest.mark.parametrize("format", ["latex", "document", "beamer"])
def test_every_kind_of_block_compiles_and_text_stays_text(typeset, templates, format):
    printed = typeset(Derivation(ORDINARY).render(format, templates=templates)).text
    assert "50% of $x" in printed
    assert "input{x}" in printed


@pytest.mark.parametrize("format", ["latex", "document"])
def test_nothing_runs_into_the_margin_or_off_the_page(typeset, templates, format):
    assert "23.2225" in typeset(Derivation(LARGE).render(format, templates=templates)).text


def test_slides_keep_within_their_margins(typeset, templates):
    slides = typeset(Derivation(LARGE).render("beamer", templates=templates), allow_overfull=True)
    assert not [line for line in slides.overfull if "hbox" in line]


@pytest.mark.parametrize("solution", [ORDINARY, LARGE], ids=["ordinary", "large"])
def test_html_fits_a_phone_and_a_desktop(browse, templates, solution):
    for view in browse(Derivation(solution).render("html", templates=templates)):
        assert view["formulas"] > 20
        assert "Divide by" in view["text"]


def test_the_browser_check_notices_a_page_that_is_too_wide(browse):
    with pytest.raises(AssertionError, match="375"):
        browse('<p style="width: 600px">wide</p>')


@pytest.mark.usefixtures("typeset")
@pytest.mark.parametrize("engine", ["pdflatex", "latexmk"])
def test_pdf(engine, monkeypatch):
    which = shutil.which
    if not which(engine):
        pytest.skip(f"{engine} is not installed")
    monkeypatch.setattr(shutil, "which", lambda name: which(name) if name == engine else None)
    assert symctl.partfrac("1/(s^2 + s)").render("pdf").startswith(b"%PDF")


def test_without_tex_the_message_offers_html(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(SymctlError, match=r"install TeX Live.*html"):
        symctl.partfrac("1/(s^2 + s)").save(tmp_path / "out.pdf")
    assert not list(tmp_path.iterdir())


@pytest.mark.usefixtures("typeset")
def test_shell_escape_is_off_and_errors_of_tex_are_shown(templates):
    (templates / "document").mkdir()
    (templates / "document" / "page.tex").write_text(r"\errmessage{escape is \the\pdfshellescape}")
    with pytest.raises(SymctlError, match="escape is 0"):
        Derivation(ORDINARY).render("pdf", templates=templates)
