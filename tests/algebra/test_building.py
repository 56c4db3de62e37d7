from random import Random

import pytest
import sympy
from sympy import Add, Float, I, Mul, Rational, cos, exp, oo, pi, sin, sqrt

from symctl.algebra import building

a, k, s, t = sympy.symbols("a k s t")
PLAIN = [
    *map(Rational, ("1", "-1", "2", "1/2", "-3/4", "0")),
    *(a, k, s, t, s + 1, s - a, 2 * s + 1, s**2 + 2 * s + 5, 1 / s, 1 - exp(-a * t)),
    *(exp(-t), exp(a * t), exp(a - t), cos(2 * t), sin(a * t)),
    *(Rational(x) ** k for x in ("2", "3", "1/2", "2/3", "-1", "-1/4")),
]
OTHERS = [Float(0.5), I, oo, pi, sqrt(2), sqrt(s), exp(1), exp(-2), a**k, 1 + I, s + oo, s + 0.5, cos(1)]


@pytest.mark.parametrize("seed", range(8))
def test_builds_what_sympy_builds(seed):
    random, made = Random(seed), PLAIN + OTHERS * (seed % 2)
    start = len(made)
    for _ in range(250):
        parts = random.choices(random.choice([made[:start], made]), k=random.randrange(5))
        (x, y), n = random.choices(made, k=2), random.randrange(-3, 4)
        pairs = [
            (building.add(*parts), Add(*parts)),
            (building.multiply(*parts), Mul(*parts)),
            (building.subtract(x, y), x - y),
            (building.power(x, n), x**n),
            (building.quotient(x, y), Mul(x, *(1 / part for part in Mul.make_args(y)))),
        ]
        for ours, theirs in pairs:
            assert ours == theirs, (parts, x, y, n)
        made += [value for _, value in pairs if sympy.count_ops(value) < 9 and not value.has(sympy.nan)]
