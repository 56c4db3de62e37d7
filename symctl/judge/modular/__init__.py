"""Claims about rational functions and sums of modes, tested exactly at a random point modulo a large prime.

Two rational functions that differ agree at such a point with a chance of their degree over the prime.
This can only confirm: what it does not is left to the judge's numbers, which also give the counter-example.
"""

from symctl.judge.modular.claims import confirms

__all__ = ["confirms"]
