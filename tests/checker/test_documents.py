import json
from pathlib import Path

import pytest

import symctl
from symctl.cli.main import main

HOMEWORK = Path(__file__).parents[2] / "worked_examples" / "homework"
NOTES = r"""\newcommand{\Z}[1]{\mathcal{Z}\left\{#1\right\}}
Für $T = 0{,}5$ gilt % $1 = 2$
\begin{verbatim}
$1 = 2$
\end{verbatim}
\begin{align}
  \Z{k} &= \frac{z}{(z-1)^2} \label{a} \\
        &= \frac{z}{z^2 - 2z - 1}.
\end{align}
$\frac{1}{ = 2 + \unknown$ and $K_v = 1/T = 2\ \mathrm{s^{-1}}$,
$\text{PM} = 180^\circ - 150^\circ = 30^\circ$
"""


def _wrong(report):
    return [(x.line, x.column) for x in report.findings if x.verdict == "wrong"]


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "latin-1", "cp1252"])
def test_every_encoding_gives_the_same_findings(encoding, ending, tmp_path):
    (path := tmp_path / "notes.tex").write_bytes(NOTES.replace("\n", ending).encode(encoding))
    report = symctl.check(path)
    assert _wrong(report) == [(8, 12)]
    assert report.counts["ok"] == 3


def test_an_included_file_keeps_its_name_and_lines(tmp_path):
    (tmp_path / "macros.tex").write_text(r"\def\half{\frac{1}{2}} \DeclareMathOperator{\Sin}{sin}")
    (tmp_path / "part.tex").write_text("\n\n$\\half + \\half = 2$\n$\\Sin(0) = 0$\n\\input{main}")
    (tmp_path / "main.tex").write_text("\\input{part}")
    report = symctl.check(tmp_path / "main.tex", macros=[tmp_path / "macros.tex"])
    assert [(Path(x.file).name, x.line, x.verdict) for x in report.findings[:2]] == [
        ("part.tex", 3, "wrong"),
        ("part.tex", 4, "ok"),
    ]


def test_a_macro_that_never_ends_is_refused():
    first, second = symctl.check(r"\def\a{\a\a} $1 + 1 = \a$ $1 + 1 = 2$", "latex").findings
    assert (first.verdict, "limit" in first.message, second.verdict) == ("unchecked", True, "ok")


@pytest.mark.parametrize(
    ("format", "text", "line"),
    [
        ("markdown", "`$1 = 2$`\n\n> - $$\n>   1 + 1 = 3\n>   $$\n\n```\n$1 = 2$\n```", 4),
        ("org", "#+begin_src python\n$1 = 2$\n#+end_src\n\\[ 1 + 1 = 3 \\]", 4),
        ("latex", "\\begin{eqnarray*}\n1 + 1 &=& 2 \\\\\n&=& 3\n\\end{eqnarray*}", 3),
        ("text", "Some words, so\n-1 + 2 = 3", 2),
    ],
)
def test_only_the_mathematics_is_read(format, text, line):
    assert [place[0] for place in _wrong(symctl.check(text, format))] == [line]


def test_a_notebook_gives_the_cell():
    cells = [
        {"cell_type": "code", "source": "$1 = 2$"},
        {"cell_type": "markdown", "source": ["a\n", "$1 + 1 = 3$"]},
    ]
    (finding,) = symctl.check(json.dumps({"cells": cells}), "notebook").findings
    assert (finding.cell, finding.line, finding.verdict) == (2, 2, "wrong")


def test_the_command_and_its_status(capsys, tmp_path):
    assert main(["check", str(HOMEWORK / "right.txt"), "--strict"]) == 0
    assert main(["check", str(HOMEWORK / "wrong.txt")]) == 1
    assert "wrong.txt:6:8: wrong (sign)" in capsys.readouterr().out
    (tmp_path / "odd.tex").write_text(r"$1 + 1 = \oint x$")
    assert [main(["check", str(tmp_path / "odd.tex"), *flag]) for flag in ([], ["--strict"])] == [0, 1]
    assert main(["check", str(tmp_path / "absent.tex")]) == 2


def test_the_html_report_in_a_browser(browse):
    report = symctl.check(
        (HOMEWORK / "wrong.txt").read_text() + "\nx = <script>alert(1)</script> = 2", "text"
    )
    for view in browse(report.render("html")):
        assert view["formulas"] >= 10
        assert "sign" in view["text"]
    assert "<script>" not in report.render("html")


@pytest.mark.parametrize(("constant", "verdict"), [(2, "ok"), (3, "wrong")])
def test_a_term_may_be_broken_inside_a_matrix(constant, verdict):
    broken = rf"\frac{{1}}{{\begin{{gathered}} s^2 + 3s \\ {{}}+ {constant} \end{{gathered}}}}"
    first, second = (
        rf"\begin{{bmatrix}} {x} \\ 1 \end{{bmatrix}}" for x in (r"\frac{1}{(s+1)(s+2)}", broken)
    )
    assert symctl.check(f"$$G(s) = {first} = {second}$$", "latex").findings[-1].verdict == verdict
