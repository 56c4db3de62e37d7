"""The checker's findings for a terminal, as JSON, and as a page."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from itertools import groupby
from pathlib import Path

from symctl.checker.findings import Finding
from symctl.engine.steps import Chain
from symctl.errors import unknown
from symctl.notation import forms as f
from symctl.notation.forms import Form
from symctl.render import formats
from symctl.render.templating import templates_in
from symctl.render.writer import Settings

FORMATS = ("text", "json", "html")
VERSION = 1
_LONGEST_SHOWN = 160  # characters of an expression in the terminal


def render(
    findings: Sequence[Finding],
    forms: Sequence[Form | None],
    counts: Mapping[str, int],
    format: str,
    verbose: bool,
    templates: str | Path | None,
) -> str:
    if format not in FORMATS:
        raise unknown("format", format, FORMATS)
    if format == "json":
        data = {"version": VERSION, "counts": counts, "findings": [asdict(x) for x in findings]}
        return json.dumps(data, indent=2, ensure_ascii=False) + "\n"
    if format == "text":
        shown = [x for x in findings if verbose or x.verdict in ("wrong", "unchecked") or x.follows_slip]
        entries = [(x, _printable(x.text), _carets(x)) for x in shown]
        return templates_in(templates).fill("text/report.txt", entries=entries, counts=counts) + "\n"
    writer = formats.writer("html", Settings(templates))
    typeset = [form and "".join(writer.chains([_chain(form)])) for form in forms]
    files = [
        (file, list(own)) for file, own in groupby(zip(findings, typeset, strict=True), lambda x: x[0].file)
    ]
    return writer.page("Check report", writer.fill("report", files=files, counts=counts))


def _chain(form: Form) -> Chain:
    return Chain(form.members, form.signs) if isinstance(form, f.Relation) else Chain((form,))


def _printable(text: str) -> str:
    text = "".join(c if c.isprintable() else " " for c in text)
    return text if len(text) <= _LONGEST_SHOWN else text[:_LONGEST_SHOWN] + " …"


def _carets(finding: Finding) -> str:
    if finding.fault_offset is None or not finding.at_fault or len(finding.text) > _LONGEST_SHOWN:
        return ""
    return " " * finding.fault_offset + "^" * len(finding.at_fault)
