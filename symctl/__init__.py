"""Worked solutions for digital control.

Each task is a function here, such as `symctl.c2d`. Names load on first use, so importing is quick.
"""

from importlib import import_module
from typing import Any

from symctl.engine.registry import TASKS

__version__ = "0.1.0"

_MODULES = {
    "Derivation": "symctl.api.derivation",
    "Finding": "symctl.checker.findings",
    "Report": "symctl.api.report",
    "Rule": "symctl.api.script",
    "Script": "symctl.api.script",
    "StateSpace": "symctl.systems",
    "SymctlError": "symctl.errors",
    "TransferFunction": "symctl.systems",
    "build": "symctl.sheets.building",
    "check": "symctl.api.report",
}
__all__ = sorted([*_MODULES, *TASKS])


def __getattr__(name: str) -> Any:
    if name in TASKS:
        return import_module("symctl.api.functions").public(name)
    if name in _MODULES:
        return getattr(import_module(_MODULES[name]), name)
    raise AttributeError(f"module 'symctl' has no attribute '{name}'")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
