"""Figures of solutions. `show` adds one; the builders, which work in floats, load when it is drawn."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from symctl.tasks.plots.showing import show as show

if TYPE_CHECKING:
    from symctl.tasks.plots.builders import *  # noqa: F403
else:

    def __getattr__(name: str) -> Any:
        return getattr(import_module(f"{__name__}.builders"), name)
