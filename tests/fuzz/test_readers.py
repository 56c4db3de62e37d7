"""Whatever is typed, the outcome is a result or a SymctlError."""

import time
from contextlib import contextmanager

import pytest
from hypothesis import given
from hypothesis import strategies as st

import symctl
from symctl.notation import plain, reader
from symctl.notation.vocabulary import Context
from symctl.sheets import loading

PLAIN = """s z k t T a K y[k] y(0) u 1 2 0 0.5 1e9 99999 + - * / ^ ( ) [ ] { } , ; = < ' | ! ... e j pi
sin sqrt Z{ L^-1{ lim sum -> oo +- ~= => dy/dt ss( tf( _ ² ζ """.split()
LATEX = r"""\frac \left( \right) \sum_{k=0}^{\infty} \int_0^T \lim_{z\to1} \mathcal{Z} \begin{bmatrix}
\end{bmatrix} \\ & \dot \text{if} \Big|_{z=1} \cdots \sqrt \pm \Rightarrow \approx
\end{cases} \begin{cases} """.split()
MARKUP = r"""$ $$ \[ \] \begin{align} \end{align} % ``` <!-- --> # \newcommand{\a}{ \a \def\b#1{ \b
\verb| \input{x} symctl: let expect skip """.split()
KEYS = """title text id task given marks vary require working method T let digits part problem version
latex """.split()
VALUES = [
    '"c2d"',
    '"1/(s+a)"',
    '"@a"',
    "1",
    "-2.5",
    "true",
    "[1, 2]",
    "{ a = [1] }",
    "{ from = 1 }",
    '"$\\frac"',
    "[]",
    "inf",
    "2026-01-01",
    '""',
]


def _typed(*pieces):
    words = st.sampled_from([x for group in pieces for x in group] + [" ", "\n"]) | st.characters()
    return st.lists(words, max_size=24).flatmap(
        lambda xs: st.sampled_from(["", " "]).map(lambda gap: gap.join(xs))
    )


@contextmanager
def _result_or_refusal():
    """The cap is on the processor's time, and far above what any case takes: it is there to catch a hang."""
    start = time.process_time()
    try:
        yield
    except symctl.SymctlError as error:
        assert str(error)
    assert time.process_time() - start < 5


@given(_typed(PLAIN), st.booleans())
def test_the_plain_reader(text, closed):
    with _result_or_refusal():
        plain.text(reader.read(text, Context(closed=closed)))


@given(_typed(PLAIN, LATEX))
def test_the_latex_reader(text):
    with _result_or_refusal():
        plain.text(reader.read(text, Context(latex=True)))


@pytest.mark.parametrize("task", ["partfrac", "ztrans", "tf", "stability", "c2d"])
@given(_typed(PLAIN))
def test_a_task(task, text):
    with _result_or_refusal():
        str(getattr(symctl, task)(text))


def _formulas(*atoms):
    shapes = "({}) + ({})|({}) - ({})|({})({})|({})/({})|({})^({})|sin({}) {}|e^({}) {}|sqrt({}) + {}".split(
        "|"
    )
    leaves = st.sampled_from([*atoms, *atoms, "0", "1", "2", "-1", "0.5", "a", "T", "j", "pi", "oo"])
    return st.recursive(leaves, lambda x: st.builds(str.format, st.sampled_from(shapes), x, x), max_leaves=5)


@pytest.mark.parametrize(
    "task", "partfrac ilaplace iztrans laplace ztrans c2d stability poles margin".split()
)
@given(st.data())
def test_a_task_on_any_formula(task, data):
    text = data.draw(_formulas({"laplace": "t", "ztrans": "k", "iztrans": "z"}.get(task, "s")))
    with _result_or_refusal():
        str(getattr(symctl, task)(text))


@given(
    _formulas("z", "k"),
    _formulas("z", "k"),
    st.sampled_from(["{} = {} = 1", "Z{{{}}} = {}", "{} < 1 => z < {}"]),
)
def test_the_checker_on_any_formula(left, right, claim):
    with _result_or_refusal():
        symctl.check(claim.format(left, right), "text").render("html")


@pytest.mark.parametrize("format", ["latex", "markdown", "text", "org", "notebook"])
@given(_typed(PLAIN, LATEX, MARKUP), _typed(PLAIN, LATEX), _typed(PLAIN))
def test_the_checker(format, prose, left, right):
    with _result_or_refusal():
        symctl.check(f"{prose}\n\n$${left} = {right}$$", format).render("html")


_LINES = st.sampled_from(["[[problem]]", "[[problem.part]]", "[problem]"]) | st.builds(
    "{} = {}".format, st.sampled_from(KEYS), st.sampled_from(VALUES) | _typed(PLAIN, LATEX).map('"{}"'.format)
)


@given(st.lists(_LINES, max_size=10))
def test_the_sheet_loader(lines):
    with _result_or_refusal():
        sheet, mistakes = loading.read("\n".join(lines), "sheet.toml")
        assert sheet.problems or mistakes
