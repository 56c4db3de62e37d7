"""Discrete equivalents of continuous systems, and the way back."""
