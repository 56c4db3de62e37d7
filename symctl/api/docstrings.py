"""Reading a task's docstring: a summary, `Args:`, and an `Example:` that is a doctest."""

import inspect
import re
import textwrap
from dataclasses import dataclass


@dataclass(frozen=True)
class Docstring:
    """`sections` are all those after the arguments, by their headings."""

    description: str
    arguments: dict[str, str]
    sections: dict[str, str]

    def __str__(self) -> str:
        entries = (
            textwrap.fill(f"{name}: {text}", 96, subsequent_indent="    ")
            for name, text in self.arguments.items()
        )
        sections = {"Args": "\n".join(entries), **self.sections}
        parts = (f"{heading}:\n{textwrap.indent(text, '    ')}" for heading, text in sections.items())
        return "\n\n".join((self.description, *parts)) + "\n"


def parse(documented: object) -> Docstring:
    description, *rest = re.split(r"^([A-Z][a-z]+):\n", inspect.getdoc(documented) or "", flags=re.MULTILINE)
    sections = {name: textwrap.dedent(text).strip() for name, text in zip(rest[::2], rest[1::2], strict=True)}
    entries = re.findall(r"^\*?(\w+): (.*(?:\n .*)*)", sections.pop("Args", ""), flags=re.MULTILINE)
    return Docstring(description.strip(), {name: " ".join(text.split()) for name, text in entries}, sections)
