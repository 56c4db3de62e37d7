"""Exact mathematics on SymPy values. Knows no words and no LaTeX."""
