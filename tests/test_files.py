import os

import pytest

from symctl import files
from symctl.errors import SymctlError


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_every_encoding_gives_the_same_text(encoding):
    assert files.decode("für z² = 1\r\nok\r".encode(encoding)) == "für z² = 1\nok\n"


def test_an_interrupted_write_leaves_the_old_file(tmp_path, monkeypatch):
    target = tmp_path / "notes.tex"
    target.write_text("old")

    def interrupt(_):
        raise KeyboardInterrupt

    monkeypatch.setattr(os, "fsync", interrupt)
    with pytest.raises(KeyboardInterrupt):
        files.write_whole(target, "new")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("notes.tex", "old")]


def test_a_missing_file_or_folder_is_named(tmp_path):
    with pytest.raises(SymctlError, match=r"cannot read .*absent"):
        files.read_text(tmp_path / "absent")
    with pytest.raises(SymctlError, match="cannot write"):
        files.write_whole(tmp_path / "absent" / "file", "text")


def test_a_stray_byte_does_not_garble_the_rest():
    assert files.decode("für ζ ".encode() + b"\xe9") == "für ζ é"
