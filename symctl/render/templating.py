"""Finding and filling templates: the user's folder first, then the package's."""

from __future__ import annotations

from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from symctl import files
from symctl.errors import SymctlError

if TYPE_CHECKING:
    from jinja2 import Environment, Template

_PACKAGE = Path(__file__).parent.parent
# A wheel carries the templates inside the package; a checkout has them beside it.
BUILT_IN = next(path for path in (_PACKAGE / "templates", _PACKAGE.parent / "templates") if path.is_dir())

# LaTeX is full of braces and per cent signs, so its layouts use other delimiters.
_TEX_DELIMITERS: dict[str, Any] = {
    "variable_start_string": "<<",
    "variable_end_string": ">>",
    "block_start_string": "<%",
    "block_end_string": "%>",
    "comment_start_string": "<#",
    "comment_end_string": "#>",
}


class Templates:
    """The templates of one rendering. A user's files are read anew for each, so edits show at once."""

    def __init__(self, folder: Path | None = None) -> None:
        if folder is not None and not folder.is_dir():
            raise SymctlError(f"cannot read templates from {folder}: there is no such folder")
        self.folder = folder
        self._environments: dict[str, Environment] = {}
        self._loaded: dict[str, Template] = {}

    def fill(self, name: str, /, **values: Any) -> str:
        """The layout of that name, such as `latex/step.tex`, without blank lines at either end."""
        try:
            return (self._loaded.get(name) or self._load(name)).render(values).strip("\n")
        except Exception as error:
            raise blamed(f"the template {name}", error) from error

    def _load(self, name: str) -> Template:
        suffix = name.rpartition(".")[2]
        if suffix not in self._environments:
            self._environments[suffix] = self._environment(suffix)
        return self._loaded.setdefault(name, self._environments[suffix].get_template(name))

    def _environment(self, suffix: str) -> Environment:
        from jinja2 import FunctionLoader

        loader = FunctionLoader(self._source)
        delimiters = _TEX_DELIMITERS if suffix == "tex" else {}
        return environment(
            trusted=self.folder is None,
            loader=loader,
            auto_reload=False,
            autoescape=suffix == "html",
            trim_blocks=True,
            lstrip_blocks=True,
            **delimiters,
        )

    def _source(self, name: str) -> str | None:
        """A name that starts with `symctl/` is the built-in layout, for an override to extend."""
        from jinja2.loaders import split_template_path

        parts = split_template_path(name)
        if parts[:1] == ["symctl"]:
            paths = [BUILT_IN.joinpath(*parts[1:])]
        else:
            paths = [folder.joinpath(*parts) for folder in (self.folder, BUILT_IN) if folder]
        return next((files.read_text(path) for path in paths if path.is_file()), None)


def templates_in(folder: str | Path | None) -> Templates:
    return _built_in() if folder is None else Templates(Path(folder))


@cache
def _built_in() -> Templates:
    return Templates()


def environment(*, trusted: bool, **settings: Any) -> Environment:
    """A sandbox, which is several times slower, for all but the package's own templates."""
    from jinja2 import Environment, StrictUndefined
    from jinja2.sandbox import ImmutableSandboxedEnvironment

    kind = Environment if trusted else ImmutableSandboxedEnvironment
    jinja = kind(undefined=StrictUndefined, optimized=False, keep_trailing_newline=True, **settings)
    # Jinja's own chain of mappings is copied, slowly, for each rendering.
    jinja.make_globals = lambda own: jinja.globals | dict(own or {})  # type: ignore[method-assign,assignment]
    return jinja


def blamed(template: str, error: Exception) -> SymctlError:
    """The error with the template's name: a template is a program, and may be the user's."""
    if isinstance(error, SymctlError):
        return SymctlError(f"{template}: {error.cause}", error.source, error.span)
    line = f", line {error.lineno}" if hasattr(error, "lineno") else ""
    missing = "there is no template " if hasattr(error, "templates") else ""
    return SymctlError(f"{template}{line}: {missing}{getattr(error, 'message', None) or error}")
