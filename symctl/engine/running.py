"""Running a task by name."""

from collections.abc import Mapping
from dataclasses import fields
from functools import cache
from inspect import signature
from typing import Any

from symctl.engine import registry
from symctl.engine.options import Options
from symctl.engine.steps import Solution
from symctl.engine.work import Work
from symctl.errors import SymctlError, unknown

_signature = cache(signature)
_COMMON = [field.name for field in fields(Options)]


def solve(name: str, given: tuple[Any, ...], options: Mapping[str, Any]) -> Solution:
    """`options` holds the task's own and the common ones; one that is None is not given."""
    task = registry.find(name)
    function = task.load()
    parameters = _signature(function)
    stated = {key: x for key, x in options.items() if x is not None}
    own = {key: x for key, x in stated.items() if key not in _COMMON}
    offered = [*list(parameters.parameters)[1:], *_COMMON]
    for key in options.keys() - offered:
        raise unknown("option", key, offered)
    try:
        parameters.bind(None, *given, **own)
    except TypeError as error:
        raise SymctlError(f"{task.name}: {error}") from None
    try:
        work = Work(Options(**{key: x for key, x in stated.items() if key in _COMMON}))
        answers = function(work, *given, **own)
    except RecursionError:
        raise SymctlError("the nesting is over the limit of what can be worked through") from None
    answers = {"result": next(iter(answers.values())), **answers}
    return Solution(task.name, tuple(work.steps), answers, work.period, work.write.style.decimals)
