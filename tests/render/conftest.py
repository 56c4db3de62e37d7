import pytest

from tests.render.specimens import PHRASES


@pytest.fixture
def templates(tmp_path):
    """A user's folder with the specimens' sentences."""
    folder = tmp_path / "templates"
    (folder / "phrases").mkdir(parents=True)
    (folder / "phrases" / "specimen.toml").write_text(PHRASES, encoding="utf-8")
    return folder
