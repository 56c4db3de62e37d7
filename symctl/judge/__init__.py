"""The judge: is this claim true? It evaluates written forms, and shares no table with the solver."""

from symctl.judge.claims import equal, holds
from symctl.judge.point import Point
from symctl.judge.scope import Scope
from symctl.judge.verdicts import Verdict

__all__ = ["Point", "Scope", "Verdict", "equal", "holds"]
