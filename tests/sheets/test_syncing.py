import os

import pytest

from symctl.cli.main import main

BLOCK = '% symctl: begin c2d "a/(s+a)" --method zoh\n% symctl: end\n'
NOTES = "\\documentclass{%s}\n\\usepackage{amsmath,amssymb}\n\\begin{document}\nFür\n%s\\end{document}\n"


@pytest.fixture
def notes(tmp_path):
    (path := tmp_path / "notes.tex").write_text(NOTES % ("article", BLOCK), encoding="utf-8")
    return path


def _sync(path, *flags):
    return main(["sync", str(path), *flags])


@pytest.mark.parametrize("ending", ["\n", "\r\n"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_only_the_block_changes_and_only_once(encoding, ending, notes):
    before, _, after = (NOTES % ("article", BLOCK)).replace("\n", ending).partition("% symctl: end")
    notes.write_bytes(f"{before}% symctl: end{after}".encode(encoding))
    assert [_sync(notes, "--check"), _sync(notes), _sync(notes, "--check")] == [1, 0, 0]
    filled = notes.read_bytes()
    text = filled.decode(encoding)
    assert text.startswith(before) and text.endswith(f"% symctl: end{after}") and "boxed" in text
    assert text.count("\n") == text.count(ending)
    assert (_sync(notes), notes.read_bytes()) == (0, filled)


def test_a_changed_command_refreshes_its_block(notes):
    _sync(notes)
    notes.write_text(notes.read_text(encoding="utf-8").replace("zoh", "tustin"), encoding="utf-8")
    assert [_sync(notes, "--check"), _sync(notes)] == [1, 0]
    assert "Tustin" in notes.read_text(encoding="utf-8")


def test_a_block_edited_by_hand_needs_force(notes):
    _sync(notes)
    notes.write_bytes(edited := notes.read_bytes().replace(b"Check", b"Probe"))
    assert (_sync(notes), notes.read_bytes()) == (1, edited)
    assert (_sync(notes, "--force"), b"Probe" in notes.read_bytes()) == (0, False)


@pytest.mark.parametrize("command", ["table; touch made", 'partfrac "$(touch made)"', "partfrac 1/s -o made"])
def test_a_command_reaches_no_shell_and_no_file(command, notes, monkeypatch):
    monkeypatch.chdir(notes.parent)
    notes.write_text(text := f"% symctl: begin {command}\n% symctl: end\n")
    assert (_sync(notes), notes.read_text(), os.listdir()) == (2, text, ["notes.tex"])


@pytest.mark.parametrize("kind", ["article", "scrartcl", "IEEEtran", "beamer"])
def test_two_equal_blocks_typeset_in_each_class(kind, notes, typeset):
    notes.write_text(NOTES % (kind, BLOCK * 2), encoding="utf-8")
    _sync(notes)
    text = notes.read_text(encoding="utf-8")
    assert len({line.partition(r"\label")[2] for line in text.splitlines() if r"\label" in line}) == 2
    assert "Step invariance" in typeset(text).text


def test_markdown_outside_code(tmp_path):
    block = '<!-- symctl: begin iztrans "z/(z - 2)" -->\n<!-- symctl: end -->\n'
    (path := tmp_path / "notes.md").write_text(f"```\n{block}```\n\n{block}")
    assert _sync(path) == 0
    assert path.read_text(encoding="utf-8").startswith(f"```\n{block}```")
    assert "2^k" in path.read_text(encoding="utf-8")


def test_an_interrupted_sync_leaves_the_notes(notes, monkeypatch):
    def interrupt(_):
        raise KeyboardInterrupt

    old = notes.read_bytes()
    monkeypatch.setattr(os, "fsync", interrupt)
    assert (_sync(notes), notes.read_bytes(), os.listdir(notes.parent)) == (130, old, ["notes.tex"])
