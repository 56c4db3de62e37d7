import os
import subprocess
import sys
import zipfile
from pathlib import Path

ROOT = Path(__file__).parent.parent


def test_the_wheel_works_outside_the_checkout(tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "--target", "wheel", "--directory", tmp_path]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    site = tmp_path / "site"
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(site)
    assert (site / "symctl" / "py.typed").is_file()

    (site / "symctl" / "templates" / "html" / "style.css").write_text("/* from the wheel */")
    command = [sys.executable, "-m", "symctl", "partfrac", "1/(s^2+s)", "-o", "out.html"]
    subprocess.run(command, cwd=tmp_path, env=os.environ | {"PYTHONPATH": str(site)}, check=True)
    page = (tmp_path / "out.html").read_text(encoding="utf-8")
    assert "from the wheel" in page
    assert "<mfrac>" in page
