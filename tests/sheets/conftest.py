import pytest


@pytest.fixture
def sheet(tmp_path):
    def write(text, encoding="utf-8"):
        (path := tmp_path / "sheet.toml").write_bytes(text.encode(encoding))
        return path

    return write
