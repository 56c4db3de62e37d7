import re

import pytest
import sympy
from hypothesis import assume, given
from hypothesis import strategies as st

from symctl import SymctlError
from symctl.notation import forms as f
from symctl.notation import plain, widths
from symctl.notation.latex import LatexPrinter, latex
from symctl.notation.reader import read
from symctl.notation.values import value
from symctl.notation.vocabulary import Context
from symctl.render.escaping import ascii_only

NAMES = ["s", "z", "a", "b", "T", "K", "omega_n", "zeta", "T_s", "a_1", "Kp", "m", "A_12"]
POINT = {sympy.Symbol(name): sympy.Float(0.31 + 0.07 * at, 40) for at, name in enumerate(NAMES)}

atoms = st.one_of(
    st.sampled_from(NAMES).map(f.Name),
    st.sampled_from(["2", "3", "10", "0.25", "1.5e-7"]).map(f.Number),
    st.sampled_from([f.E, f.J, f.PI]),
)
exponents = st.one_of(
    st.sampled_from([2, 3, -1, -2]).map(f.lift),
    st.builds(lambda a, b: -(a * b), atoms, atoms),
    st.builds(lambda a, b: (a / 4) * b, atoms, atoms),
)


def compounds(parts):
    several = st.lists(parts, min_size=2, max_size=3).map(tuple)
    return st.one_of(
        several.map(f.Sum),
        several.map(f.Product),
        st.builds(f.Neg, parts),
        st.builds(f.Quotient, parts, parts),
        st.builds(f.Power, parts, exponents),
        st.builds(f.call, st.sampled_from(["sin", "cos", "sqrt", "abs", "ln"]), parts),
    )


def number(form):
    exact = value(form)
    return complex(
        exact.xreplace({x: POINT[sympy.Symbol(_spelt(x.name))] for x in exact.free_symbols}).evalf(30)
    )


def _spelt(name):
    return "Kp" if name == "K_p" else name


PRINTERS = {"plain": plain.text, "ascii": lambda form: ascii_only(plain.text(form)), "latex": latex}


@pytest.mark.parametrize("printer", PRINTERS)
@given(form=st.recursive(atoms, compounds, max_leaves=8))
def test_print_then_read_gives_the_same_value(printer, form):
    try:
        expected = number(form)
    except (SymctlError, TypeError):
        assume(False)
    assume(1e-30 < abs(expected) < 1e30)
    printed = PRINTERS[printer](form)
    assert number(read(printed, Context(latex=printer == "latex"))) == pytest.approx(expected), printed


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("e^(-aT)", "e^{-aT}"),
        ("1 - z^-1", "1 - z^{-1}"),
        ("3*2^k", r"3 \cdot 2^k"),
        ("omega T", r"\omega T"),
        ("a_n T", "a_n T"),
        ("2 zeta omega_n s", r"2\zeta\omega_n s"),
        ("-1/z | z = 2", r"\left.-\frac{1}{z}\right|_{z=2}"),
    ],
)
def test_latex_is_written_as_people_write_it(typed, expected):
    assert latex(read(typed)) == expected


def test_broken_lines_hold_every_term_in_order():
    form = read(" + ".join(f"{n}.25z^{n}" for n in range(2, 30)))
    lines = LatexPrinter(20).lines(form)
    assert len(lines) > 4
    assert " ".join(line.removeprefix("{}") for line in lines) == latex(form)


MEASURED = """
(7z^2 - 23z)/(z^2 - 7z + 10); 0.3679z^3 - 1.368z^2 + 0.2642z - 12.5; 3*2^k + 4*5^k - delta[k-1]
(1 - e^(-aT))z^-1/(1 - e^(-aT)z^-1); z(z - e^(-aT) cos(omega T)) + 2 zeta omega_n T_s; 1.25e-7 z^2 + 3e-12
y[k] - 6y[k-1] + 9y_{k-2} = K M W u(t); Z^-1{z/(z-1)} + L{t e^(-2t)}; (7z - 23)/(z - 5) | z = -0.25
lim z->1 (z - 1) F(z); [0.125 1 -2; -2 -3.25 aT]; sqrt(1 - zeta^2) + |a_0| + atan(omega/a)
(2/T)((z - 1)/(z + 1))^2 (s + 1/2); 0.7071^k (4cos(pi k/4) + 2sin(pi k/4)); e^(-zeta pi/sqrt(1 - zeta^2))
\\sum_{k=0}^{\\infty} f[k] z^{-k} + \\int_0^T e^{A \\tau} d\\tau; y'' + 2 dy/dt + Kp y
"""


def test_widths_are_close_to_those_of_tex(typeset):
    forms = [read(source) for source in re.split(r";(?! -2)|\n", MEASURED) if source.strip()]
    probe = r"\sbox0{$\displaystyle %s$}\typeout{ems=\the\dimexpr\wd0*100/1095\relax}"
    log = typeset("\n".join(probe % latex(form) for form in forms) + " x").log
    for form, measured in zip(forms, re.findall(r"ems=([\d.]+)pt", log), strict=True):
        assert 0.96 < widths.width(form) / float(measured) < 1.15, latex(form)
