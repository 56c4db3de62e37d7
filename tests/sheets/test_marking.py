import csv

import pytest

from symctl.cli.main import main

SHEET = """
[[problem]]
id = "expand"
task = "partfrac"
given = "1/((s + 1)(s + 2))"
marks = 4

[[problem]]
id = "loop"

[[problem.part]]
task = "c2d"
given = "1/(s + 1)"
method = "forward"
T = 0.5
marks = 4

[[problem.part]]
task = "stability"
given = "1 + K @a"
marks = 4
"""


@pytest.fixture
def mark(sheet, tmp_path):
    def run(scripts, text=SHEET, *flags):
        for name, script in scripts.items():
            (tmp_path / name).write_text(script, encoding="utf-8")
        paths = [str(tmp_path / name) for name in scripts]
        assert main(["mark", str(sheet(text)), *paths, "-o", str(tmp_path / "marks.csv"), *flags]) == 0
        return list(csv.DictReader((tmp_path / "marks.csv").read_text(encoding="utf-8-sig").splitlines()))

    return run


@pytest.mark.parametrize(
    ("working", "least", "most"),
    [
        ("F(s) = A/(s + 1) + B/(s + 2)\nA = 1, B = -1\nF(s) = 1/(s + 1) - 1/(s + 2)", 4, 4),
        ("F(s) = ((s + 2) - (s + 1))/((s + 1)(s + 2)) = 1/(s + 1) - 1/(s + 2)", 4, 4),
        (
            "F(s) = ((s + 2) - (s + 1))/((s + 1)(s + 2))\n= 1/(s + 1) + 1/(s + 2)\n= 1/(s + 2) + 1/(s + 1)",
            1,
            3,
        ),
        ("F(s) = 1/(s^2 + 3s + 2)", 0, 2),
        ("F(s) = 1/((s + 1)(s + 2))", 0, 0),
    ],
    ids=["by coefficients", "by another route", "after a slip", "equal but not expanded", "restated"],
)
def test_what_working_earns(mark, working, least, most):
    (row,) = mark({"a.txt": f"Problem 1\n{working}"})
    assert least <= float(row["expand"]) <= most


def test_a_later_part_follows_through(mark, tmp_path):
    """The student's pole is 1.5 − 0.5K, where the true one is 0.5 − 0.5K."""
    script = (
        "Problem 2\n(a) H(z) = 1/((z - 1)/0.5 + 1) = 0.5/(z - 1 + 0.5) = 0.5/(z - 1.5)\n(b) so\n1 < K < 5"
    )
    (row,) = mark({"a.txt": script})
    assert (0 < float(row["loop (a)"]) < 4, row["loop (b)"]) == (True, "4.0")
    assert "line 2, wrong" in (tmp_path / "marks-feedback" / "a-feedback.txt").read_text(encoding="utf-8")


def test_a_rule_that_is_only_put_in_is_unfinished(mark):
    (row,) = mark({"a.txt": "Problem 2\n(a) H(z) = 1/((z - 1)/0.5 + 1)\n(b) -1 < K < 3"})
    assert (float(row["loop (a)"]) <= 2, row["loop (b)"]) == (True, "4.0")


def test_what_cannot_be_checked_goes_to_a_person(mark):
    (row,) = mark({"a.tex": "\\section{Problem 1}\n$F(s) = \\oint x$"})
    assert (row["expand"], row["review"]) == ("", "expand")


def test_a_bad_file_stops_nobody_and_no_cell_is_a_formula(mark):
    rows = mark({"=cmd.txt": "\0\0", "b.txt": "Problem 1\nF(s) = 1/(s + 1) - 1/(s + 2)"})
    assert [(row["student"], row["total"]) for row in rows] == [("'=cmd", ""), ("b", "4.0")]


def test_each_student_is_held_to_their_variant(mark, sheet, tmp_path):
    text = '[[problem]]\ntask = "iztrans"\ngiven = "z/(z - a)"\nvary = { a = [2, 3, 5] }\nmarks = 2'
    assert main(["build", str(sheet(text)), "-o", str(tmp_path), "--variants", "3", "--seed", "4"]) == 0
    key = list(csv.reader((tmp_path / "sheet-key.csv").read_text(encoding="utf-8-sig").splitlines()))
    answer = f"f[k] = {key[2][3].split()[-1]}^k"
    rows = mark({"a.txt": f"Variant 2\n{answer}", "b.txt": f"Variant 3\n{answer}"}, text, "--seed", "4")
    assert [float(row["total"]) for row in rows] == [2, 0]
