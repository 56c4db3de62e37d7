"""Poles, stability, steady-state errors and time responses."""
