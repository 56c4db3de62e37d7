"""The field's variables. They carry no assumptions, so a user's own Symbol("s") is the same symbol."""

from sympy import symbols

s, z, t, k = symbols("s z t k")
