import errno
import json
import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from symctl import SymctlError, __version__
from symctl.api import functions
from symctl.cli import completion, tasks
from symctl.cli.main import main
from symctl.engine.registry import TASKS

COMMAND = [sys.executable, "-m", "symctl"]


@pytest.mark.parametrize(("flag", "expected"), [("--help", "final-value"), ("--version", __version__)])
def test_help_and_version_need_no_sympy(flag, expected):
    done = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "symctl", flag], capture_output=True, text=True
    )
    assert done.returncode == 0
    assert expected in done.stdout
    assert "symctl.cli.main" in done.stderr
    assert "sympy" not in done.stderr


@pytest.mark.parametrize("command", completion.NAMES)
def test_every_command_has_an_example_that_parses(command, capsys):
    assert main([command, "--help"]) == 0
    examples = capsys.readouterr().out.lower().partition("example")[2]
    assert f"symctl {command}" in examples
    task = command.replace("-", "_")
    if task in TASKS:
        for line in tasks.examples(task):
            assert tasks.parse(shlex.split(line)[1:]).task == task


def test_a_command_line_becomes_a_request():
    words = "partfrac --let a=1 -omega/(s+a) --complex --let omega=2 --digits=6 -o -x.tex --no-figures"
    task, given, options, output = tasks.parse(words.split())
    assert (task, given) == ("partfrac", ("-omega/(s+a)",))
    assert options == {"complex": True, "let": "a=1, omega=2", "digits": 6}
    assert output == tasks.Output(file=Path("-x.tex"), figures=False)
    with pytest.raises(SymctlError, match="--help"):
        tasks.parse(["partfrac", "--help"])


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("partfrak 1/s", "did you mean 'partfrac'"),
        ("partfrac 1/s --digts 3", "did you mean '--digits'"),
        ("partfrac 1/s -digits 3", "did you mean '--digits'"),
        ("partfrac 1/s --digits many", "whole number"),
        ("partfrac 1/s + 1", "put quotes"),
        ("partfrac", "required"),
        ("partfrac 1/s --format htm", "did you mean 'html'"),
        ("partfrac 1/(s+1", "^"),
        ("partfrac 1/s -o /no/such/folder/x.tex", "cannot write"),
        ("", "usage"),
    ],
)
def test_bad_usage(words, message, capsys):
    assert main(words.split()) == 2
    printed = capsys.readouterr()
    assert message in printed.err
    assert not printed.out


def test_output_goes_to_the_terminal_or_a_file(tmp_path, capsys):
    assert main(["partfrac", "-1/(s^2+s)", "--format", "json"]) == 0
    assert json.loads(capsys.readouterr().out)["answers"]["result"] == "1/(s + 1) - 1/s"
    assert main(["partfrac", "1/(s^2+s)", "--format", "latex", "-o", str(tmp_path / "a.tex")]) == 0
    assert not capsys.readouterr().out
    assert "documentclass" not in (tmp_path / "a.tex").read_text()


@pytest.mark.parametrize(("error", "status"), [(KeyboardInterrupt, 130), (ZeroDivisionError, 70)])
def test_an_interruption_or_a_bug_leaves_the_old_file(error, status, monkeypatch, tmp_path):
    def fail(*_):
        raise error

    monkeypatch.delenv("SYMCTL_DEBUG", raising=False)
    monkeypatch.setattr(functions, "run", fail)
    (tmp_path / "a.tex").write_text("old")
    assert main(["partfrac", "1/s", "-o", str(tmp_path / "a.tex")]) == status
    assert (tmp_path / "a.tex").read_text() == "old"


def test_a_read_only_folder_is_named(monkeypatch, tmp_path, capsys):
    opened = Path.open

    def refuse(path, mode="r", *rest, **options):  # permissions would not stop root
        if path.parent == tmp_path and "r" not in mode:
            raise PermissionError(errno.EACCES, "Permission denied")
        return opened(path, mode, *rest, **options)

    (tmp_path / "a.tex").write_text("old")
    monkeypatch.setattr(Path, "open", refuse)
    assert main(["partfrac", "1/s", "-o", str(tmp_path / "a.tex")]) == 2
    assert f"cannot write {tmp_path / 'a.tex'}: Permission denied" in capsys.readouterr().err
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_a_closed_pipe_ends_quietly():
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run([*COMMAND, "--help"], stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (done.returncode, done.stderr) == (141, b"")


def test_a_terminal_without_unicode():
    environment = os.environ | {"PYTHONIOENCODING": "ascii"}
    done = subprocess.run([*COMMAND, "ilaplace", "omega/(s^2+omega^2)"], capture_output=True, env=environment)
    assert (done.returncode, done.stderr) == (0, b"")
    assert "sin(omega t)" in done.stdout.decode("ascii")


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        (["fin"], ["final-value"]),
        (["partfrac", "1/s", "--d"], ["--digits", "--detail"]),
        (["partfrac", "--format", "b"], ["beamer"]),
        (["partfrac", "-o", ""], []),
    ],
)
def test_completion(words, expected):
    assert completion.complete(words) == expected


@pytest.mark.skipif(not shutil.which("bash"), reason="bash is not installed")
def test_bash_completes_a_command():
    script = f"""symctl() {{ {shlex.join(COMMAND)} "$@"; }}; eval "$(symctl completion bash)"
    COMP_WORDS=(symctl izt); COMP_CWORD=1; _symctl; echo "${{COMPREPLY[@]}}" """
    assert subprocess.run(["bash", "-c", script], capture_output=True, text=True).stdout == "iztrans\n"
