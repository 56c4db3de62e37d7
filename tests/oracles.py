"""Expected values by routes that share nothing with symctl."""

import mpmath
import numpy as np
import sympy
from scipy import signal

s, z, k, t = sympy.symbols("s z k t")


def typed(coefficients, x):
    degree = len(coefficients) - 1
    return " + ".join(f"({c})*{x}^{degree - n}" for n, c in enumerate(coefficients))


def ratio(top, bottom, x):
    return f"({typed(top, x)})/({typed(bottom, x)})"


def matrix(rows):
    return f"[{'; '.join(', '.join(map(str, row)) for row in rows)}]"


def floats(value):
    return np.array(value.evalf(20).tolist(), dtype=float)


def at(value, **point):
    """By the symbols' names, whatever is assumed of them."""
    places = {x: sympy.nsimplify(point[x.name], rational=True) for x in sympy.sympify(value).free_symbols}
    return complex(sympy.N(sympy.sympify(value).subs(places), 30))


def coefficients(value):
    """Of a function of s or z, as floats."""
    x = next(iter(value.free_symbols), z)
    sides = sympy.fraction(sympy.together(value.evalf(40)))
    return [[float(c) for c in sympy.Poly(side, x).all_coeffs()] for side in sides]


def samples(top, bottom, count):
    """The pulse response, by recursion."""
    padded = [0.0] * (len(bottom) - len(top)) + [float(c) for c in top]
    return signal.lfilter(padded, [float(c) for c in bottom], np.eye(1, count)[0])


def polynomial(random, degree, choices):
    """Exact coefficients, from real roots and pairs among the choices, which may repeat."""
    x, product = sympy.Symbol("x"), sympy.S.One
    while (room := degree - sympy.degree(product, x)) > 0:
        real, imaginary = (sympy.Rational(str(part)) for part in random.choice(choices))
        product *= (x - real) ** 2 + imaginary**2 if imaginary and room > 1 else x - real
    return sympy.Poly(product, x).all_coeffs()


def verdict(coefficients, discrete):
    """From the roots of the square-free parts, to 60 digits."""
    found = "stable"
    with mpmath.workdps(60):
        for part, power in sympy.Poly(coefficients, z).sqf_list()[1]:
            exact = [mpmath.mpf(c.p) / c.q for c in part.all_coeffs()]
            for root in mpmath.polyroots(exact, maxsteps=500, extraprec=300):
                beyond = abs(root) - 1 if discrete else mpmath.re(root)
                if beyond > 1e-40 or (beyond > -1e-40 and power > 1):
                    return "unstable"
                found = "marginal" if beyond > -1e-40 else found
    return found


IN_Z = [(0.5, 0), (-0.3, 0), (0.9, 0), (1, 0), (0, 0), (0.5, 0.5), (0.6, 0.8), (-0.2, 0.4), (1.5, 0), (-1, 0)]
IN_S = [(-1, 0), (-2, 0), (-0.5, 0), (0, 0), (-1, 2), (-3, 1), (0, 2), (1, 0), (-5, 0)]
