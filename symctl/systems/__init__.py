"""Immutable models that hold SymPy expressions in s or z."""
