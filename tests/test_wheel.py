import ast
import os
import subprocess
import sys
import tomllib
import zipfile
from importlib.metadata import packages_distributions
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


def test_the_dependencies_are_the_packages_that_are_imported():
    imported = set()
    for path in (ROOT / "symctl").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                imported |= {alias.name.partition(".")[0] for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                imported.add(node.module.partition(".")[0])
    on_request = {"control", "scipy"}  # only to convert a system to theirs
    modules = imported - sys.stdlib_module_names - on_request - {"symctl"}
    providers = packages_distributions()
    declared = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    assert {providers[name][0].lower() for name in modules} == {x.partition(">")[0] for x in declared}
