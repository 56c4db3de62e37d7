"""The public task functions, made from the registry."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import fields, replace
from functools import cache
from inspect import Parameter, Signature, signature
from typing import Any

from symctl.api import docstrings
from symctl.api.derivation import Derivation
from symctl.engine.options import Options
from symctl.engine.registry import find
from symctl.engine.running import solve


@cache
def signature_of(name: str) -> Signature:
    """The task's own parameters without `work`, then the options of every task."""
    _work, *own = signature(find(name).load()).parameters.values()
    taken = {parameter.name for parameter in own}
    common = [
        Parameter(field.name, Parameter.KEYWORD_ONLY, default=field.default, annotation=field.type)
        for field in fields(Options)
        if field.name not in taken
    ]
    return Signature([*own, *common], return_annotation=Derivation)


def options_of(name: str) -> dict[str, Parameter]:
    return {key: x for key, x in signature_of(name).parameters.items() if x.kind is Parameter.KEYWORD_ONLY}


def type_of(parameter: Parameter) -> type:
    """Whether an option is a flag, a whole number, or else typed as text."""
    annotation = parameter.annotation
    types = set(re.findall(r"\w+", getattr(annotation, "__name__", str(annotation)))) - {"None"}
    return bool if types == {"bool"} else int if types == {"int"} else str


def docstring_of(name: str) -> docstrings.Docstring:
    own = docstrings.parse(find(name).load())
    described = docstrings.parse(Options).arguments | own.arguments
    return replace(
        own, arguments={key: described[key] for key in signature_of(name).parameters if key in described}
    )


def run(name: str, given: Sequence[Any], options: Mapping[str, Any]) -> Derivation:
    return Derivation(solve(name, tuple(given), options))


@cache
def public(name: str) -> Callable[..., Derivation]:
    def function(*given: Any, **options: Any) -> Derivation:
        return run(name, given, options)

    function.__name__ = function.__qualname__ = name
    function.__module__ = "symctl"
    function.__doc__ = str(docstring_of(name))
    function.__signature__ = signature_of(name)  # type: ignore[attr-defined]
    return function
