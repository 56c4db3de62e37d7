"""Seeded Hypothesis profiles, and fixtures that run TeX and a browser."""

import html
import json
import os
import re
import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

_SEEDED = {
    "derandomize": True,
    "deadline": None,
    "database": None,
    "suppress_health_check": list(HealthCheck),
}
settings.register_profile("quick", max_examples=60, **_SEEDED)
settings.register_profile("long", max_examples=3000, **_SEEDED)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "quick"))

_HOST = r"""\documentclass[11pt]{article}
\usepackage{amsmath,amssymb%s}
\begin{document}
%s
\end{document}
"""


@dataclass
class Typeset:
    pdf: Path
    log: str

    @property
    def overfull(self):
        """The lines of the log about boxes that stick out by more than a point."""
        found = re.finditer(r"Overfull \\[hv]box \(([\d.]+)pt.*", self.log)
        return [line[0] for line in found if float(line[1]) > 1]

    @property
    def text(self):
        if not shutil.which("pdftotext"):
            pytest.skip("pdftotext is not installed")
        return subprocess.run(["pdftotext", self.pdf, "-"], capture_output=True, text=True, check=True).stdout


@pytest.fixture
def typeset(tmp_path):
    """Compile a document, or a fragment in a plain article. It fails on any error or overfull line."""
    if not shutil.which("pdflatex"):
        pytest.skip("pdflatex is not installed")

    def compile_source(source, *, allow_overfull=False):
        if r"\documentclass" not in source:
            source = _HOST % (",pgfplots" if "tikzpicture" in source else "", source)
        (tmp_path / "typeset.tex").write_text(source, encoding="utf-8")
        command = [
            "pdflatex",
            "-no-shell-escape",
            "-interaction=nonstopmode",
            "-halt-on-error",
            "typeset.tex",
        ]
        done = subprocess.run(
            command, cwd=tmp_path, capture_output=True, text=True, errors="replace", timeout=300
        )
        assert done.returncode == 0, done.stdout[-1500:]
        result = Typeset(tmp_path / "typeset.pdf", done.stdout)
        assert allow_overfull or not result.overfull
        return result

    return compile_source


# A headless window is never narrower than 500 pixels, so the page is shown in frames of each width.
_FRAMES = """<!DOCTYPE html><meta charset="utf-8"><body>%s<script>
function inspect(frame) {
  const page = frame.contentDocument;
  const shown = [...page.querySelectorAll("body *:not(svg *)")].filter(x => x.checkVisibility());
  const maths = shown.filter(x => x.localName == "math");
  const scrolls = x => getComputedStyle(x).overflowX != "visible" && x.scrollWidth > x.clientWidth + 1;
  const outside = box => box.right > Number(frame.width) + 1 || box.left < -1;
  const cut = shown.filter(x => scrolls(x) || (!x.closest("math *") && outside(x.getBoundingClientRect())));
  return {
    cut_off: cut.map(x => x.textContent.trim().slice(0, 90)),
    requests: frame.contentWindow.performance.getEntriesByType("resource").map(x => x.name),
    formulas: maths.filter(x => x.getBoundingClientRect().width > 0).length,
    maths: maths.map(x => x.textContent).join(" "),
    text: page.body.innerText,
  };
}
const inspectAll = () => [...document.querySelectorAll("iframe")].map(inspect);
onload = () => { document.body.textContent = JSON.stringify(inspectAll()); };
</script>"""


@pytest.fixture
def browse(tmp_path):
    """Open an HTML page offline at phone and desktop widths. It fails if anything is cut off or fetched."""
    browser = shutil.which("chromium") or shutil.which("chromium-browser")
    if not browser:
        pytest.skip("Chromium is not installed")

    def open_page(page, widths=(375, 1200)):
        frame = '<iframe width="{}" height="30000" style="border: 0" srcdoc="{}"></iframe>'
        path = tmp_path / "frames.html"
        path.write_text(
            _FRAMES % "".join(frame.format(x, html.escape(page)) for x in widths), encoding="utf-8"
        )
        flags = ["--headless", "--disable-gpu", "--disable-background-networking", "--dump-dom"]
        flags += ["--no-sandbox"] if os.name == "posix" and os.geteuid() == 0 else []
        command = [browser, *flags, f"--user-data-dir={tmp_path / 'profile'}", path.as_uri()]
        dom = subprocess.run(command, capture_output=True, encoding="utf-8", check=True, timeout=300).stdout
        views = json.loads(html.unescape(re.search(r"<body>(.*)</body>", dom, re.DOTALL)[1]))
        for width, view in zip(widths, views, strict=True):
            assert view["cut_off"] == [], f"at {width} pixels"
            assert view["requests"] == []
            assert "\\" not in view["maths"]
        return views

    return open_page
