"""`symctl completion`: the shell asks symctl itself, so completions never go out of date."""

from argparse import ArgumentParser, Namespace
from collections.abc import Sequence

from symctl.cli import commands, console
from symctl.engine.registry import TASKS
from symctl.engine.steps import DETAILS
from symctl.render.formats import FORMATS

ASK = "--complete"
NAMES = [*(name.replace("_", "-") for name in TASKS), *commands.COMMANDS]

_SCRIPTS = {
    "bash": f"""\
_symctl() {{
    COMPREPLY=($(symctl {ASK} "${{COMP_WORDS[@]:1:COMP_CWORD}}" 2>/dev/null))
}}
complete -o default -F _symctl symctl
""",
    "zsh": f"""\
_symctl() {{
    local -a found
    found=(${{(f)"$(symctl {ASK} "${{(@)words[2,CURRENT]}}" 2>/dev/null)"}})
    if (( $#found )); then compadd -a found; else _files; fi
}}
compdef _symctl symctl
""",
    "fish": f"""\
function __symctl_complete
    set -l current (commandline -ct)
    symctl {ASK} (commandline -opc)[2..-1] "$current" 2>/dev/null
end
complete -c symctl -f -n 'count (__symctl_complete) >/dev/null' -a '(__symctl_complete)'
""",
}


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("shell", choices=list(_SCRIPTS))
    parser.epilog = """example:
  eval "$(symctl completion bash)"    # in ~/.bashrc
  eval "$(symctl completion zsh)"     # in ~/.zshrc, after compinit
  symctl completion fish | source     # in ~/.config/fish/config.fish"""


def run(arguments: Namespace) -> int:
    console.write(_SCRIPTS[arguments.shell])
    return 0


def complete(words: Sequence[str]) -> list[str]:
    """What the last word may become. For none, the shell offers file names."""
    *before, current = words or [""]
    return [word for word in _candidates(before, current) if word.startswith(current)]


def _candidates(before: Sequence[str], current: str) -> Sequence[str]:
    if not before:
        return [*NAMES, "--help", "--version"]
    if before[0] not in NAMES or not (current.startswith("-") or before[-1].startswith("--")):
        return list(_SCRIPTS) if before == ["completion"] else []
    if before[0] in commands.COMMANDS:
        parser = commands.parser_for(before[0])
    elif before[-1] == "--format":
        return FORMATS
    elif before[-1] == "--detail":
        return DETAILS
    else:
        from symctl.cli import tasks

        parser = tasks.parser_for(before[0].replace("-", "_"))
    return parser.flags if current.startswith("-") else parser.choices_of(before[-1])
