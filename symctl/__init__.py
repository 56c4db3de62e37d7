"""Worked solutions for digital control."""

__version__ = "0.1.0"
