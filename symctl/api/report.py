"""Checking a derivation, and what the check returns."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from symctl import files
from symctl.checker.checking import check_parts
from symctl.checker.documents.reading import Reader, format_of
from symctl.checker.findings import VERDICTS, Finding
from symctl.errors import SymctlError
from symctl.notation.forms import Form


@dataclass(frozen=True, repr=False)
class Report:
    """The checker's findings, in the order of the document."""

    findings: tuple[Finding, ...]
    _forms: tuple[Form | None, ...] = field(default=(), compare=False)

    @property
    def counts(self) -> dict[str, int]:
        """The number of findings with each verdict."""
        counted = Counter(finding.verdict for finding in self.findings)
        return {verdict: counted[verdict] for verdict in VERDICTS}

    def render(
        self, format: str = "text", *, verbose: bool = False, templates: str | Path | None = None
    ) -> str:
        """The report as text, json or html.

        Args:
            format: text, json or html.
            verbose: in text, also list the lines that are given or plainly right.
            templates: a folder whose layouts override the built-in ones.
        """
        from symctl.render import reports

        return reports.render(self.findings, self._forms, self.counts, format, verbose, templates)

    def __str__(self) -> str:
        return self.render().rstrip("\n")

    def __repr__(self) -> str:
        return f"<Report: {', '.join(f'{count} {verdict}' for verdict, count in self.counts.items())}>"


def check(text: str | Path, format: str | None = None, *, macros: Sequence[str | Path] = ()) -> Report:
    """Find the wrong lines of a derivation.

    Args:
        text: the derivation, or the `Path` of a file that holds it.
        format: latex, markdown, org, notebook or text; by default, what the file's name or the text suggests.
        macros: files whose LaTeX macros the derivation uses.

    Example:
        >>> [finding.verdict for finding in symctl.check("(z-1)(z+1) = z^2 - 1 = z^2 + 1").findings]
        ['ok', 'wrong']
    """
    if isinstance(text, Path):
        return check_text(files.read_text(text), str(text), format, macros, text.parent)
    if not isinstance(text, str):
        raise SymctlError(f"expected text or a Path to check, not a {type(text).__name__}")
    return check_text(files.decode(text.encode(errors="replace")), "<text>", format, macros)


def check_text(
    text: str, file: str, format: str | None, macros: Sequence[str | Path], folder: Path | None = None
) -> Report:
    reader = Reader(folder, [Path(x) for x in ([macros] if isinstance(macros, str | Path) else macros)])
    lines = check_parts(reader.parts(text, file, format or format_of(text, file)))
    return Report(tuple(line.finding for line in lines), tuple(line.form for line in lines))


def joined(reports: Sequence[Report]) -> Report:
    return Report(sum((x.findings for x in reports), ()), sum((x._forms for x in reports), ()))
