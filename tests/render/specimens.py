"""Solutions built by hand, to hold every kind of block and every way of being too large for a page."""

from symctl.engine.steps import Chain, Code, Line, Row, Solution, Step, Table, phrase
from symctl.notation import forms as f
from symctl.notation.reader import read

PHRASES = r"""
[specimen]
title = "The inverse of $F(z)$"
note = "multiply through by {{ factor }}"
long = '''a note so long that it cannot stand beside its row, nor even on one line of its own at the
width of a page of notes'''
after = "so that {{ poles }} {{ plural(poles, 'is a pole', 'are poles') }} and it is **stable**."

[specimen.problem]
text = "Find the causal sequence $f_k$ whose z-transform is {{ words }}"

[specimen.divide]
title = "Divide by $z$"
text = '''The table's entries carry a factor $z$, so expand $F(z)/z$,
with its denominator factored:'''

[specimen.plain]
text = "The same holds for $omega_n z^-1$."
"""
AWKWARD = 'ζ ≥ 30° – 50% of $x_1$ & <b>{a}</b> #1 ~ ^ \\input{x} "é" **z⁻¹** \N{GRINNING FACE}'


def chain(source, **settings):
    form = read(source)
    members, signs = (form.members, form.signs) if isinstance(form, f.Relation) else ((form,), ())
    return Chain(members, signs, **settings)


def cells(*sources):
    return tuple(read(source) if source else None for source in sources)


def step(*body, rule="specimen.divide", **settings):
    return Step(rule, body=body, **settings)


def polynomial(degree):
    return " + ".join(f"{power + 1}.{power}25z^{power}" for power in range(degree, 1, -1))


CAUSAL = cells("k >= 0")
NOTE = phrase("specimen.note", factor=read("T_s(z+1)"))
TABLEAU = Table(
    (
        cells("", "", "3z", "-4"),
        cells("2z + 5", "6z^2", "7z", "-20"),
        cells("", "6z^2", "15z"),
        cells("", "", "-8z", "-20"),
    ),
    stubs=1,
    lines=(Line(0, 1, 3), Line(2, 1, 2)),
    style="tableau",
)
ORDINARY = Solution(
    "specimen",
    (
        Step(
            "specimen.problem", {"words": AWKWARD}, (chain("F(z) = (7z^2-23z)/(z^2-7z+10)"),), role="problem"
        ),
        step(chain("F(z)/z = (7z-23)/((z-2)(z-5)) = A/(z-2) + B/(z-5)")),
        step(
            Row((chain("A = (7z-23)/(z-5) | z=2"), chain("B = 12/3 = 4"))),
            phrase("specimen.after", poles=cells("2", "-5", "1/2")),
            substeps=(
                step(
                    chain(
                        "H(z) = 1/(m*((2/T_s)*((z-1)/(z+1)) + beta)) = T_s(z+1)/(2m(z-1))",
                        notes=(None, NOTE),
                        boxed=True,
                    )
                ),
                step(chain("A = [0 1; -2 -1/3] [x_1; e^(-aT)] + [1; 0]"), rule="specimen.plain"),
            ),
        ),
        step(
            Row(
                (
                    chain("F(z) = 3z/(z-2)"),
                    chain("f[k] = 3*2^k + 4*5^k", lead="⇒", boxed=True, conditions=CAUSAL),
                )
            )
        ),
        step(
            TABLEAU,
            Table((cells("f[k]", "7", "1/3", "|a|"),), header=cells("k", "0", "1", "2"), stubs=1),
            Code("c", "double step(double u) {\n    return u < 0 ? 0 : u; /* 100% */\n}"),
            rule="specimen.plain",
            role="check",
        ),
        step(rule="specimen.plain", role="remark"),
    ),
    {"result": 3, "causal": True, "radius": None, "poles": [2, 5]},
)

_LONG, _FACTORS = polynomial(22), "".join(f"(z - 0.{n}125)" for n in range(14))
_MATRIX = "[" + "; ".join(", ".join(f"{r}.{c}251" for c in range(14)) for r in range(3)) + "]"
_ENTRIES = "[" + "; ".join([", ".join([f"({polynomial(6)})"] * 3)] * 3) + "]"
LARGE = Solution(
    "specimen",
    (
        step(
            chain(
                f"H(z) = ({_LONG})/({_FACTORS}) = {_LONG} = {_FACTORS}",
                notes=(NOTE, phrase("specimen.long"), NOTE),
            )
        ),
        step(chain(f"f[k] = {_LONG}", boxed=True, conditions=CAUSAL), chain(f"{_LONG} = 0", lead="⇒")),
        step(chain(f"G(z) = 1 = Z{{{_LONG}}} = {_LONG}", boxed=True), chain(_LONG)),
        step(Row(tuple(chain(f"A_{n} = (-9.125)/(3.125) = {n}.5") for n in range(9)))),
        step(chain("x = " + " = ".join([f"({polynomial(5)})/(z - 1)"] * 30))),
        step(chain(f"A = {_MATRIX}"), chain(f"B = {_ENTRIES}", boxed=True)),
        step(
            Table(
                (cells(*(f"-0.{n}123" for n in range(24))),) * 2, header=cells(*map(str, range(24))), stubs=1
            )
        ),
        step(Table((cells("k", "1/(z-1)"),) * 40, header=cells("f[k]", "F(z)"))),
        step(Table(((read(_LONG), phrase("specimen.long"), read("1")),))),
        Step("specimen.problem", {"words": cells(_LONG, _FACTORS, f"y = ({_LONG})/z^2")}, role="remark"),
        step(Code("python", "y = " + " + ".join(f"0.123456789 * u{n}" for n in range(12)))),
    ),
    {"result": None},
)
