"""Immutable linear systems that hold SymPy expressions."""

from symctl.systems.state_space import StateSpace
from symctl.systems.transfer_function import TransferFunction

__all__ = ["StateSpace", "TransferFunction"]
