"""Differential, difference and block equations."""
