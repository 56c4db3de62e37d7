import pytest

from symctl import SymctlError
from symctl.engine.steps import phrase
from symctl.notation.reader import read
from symctl.render import escaping
from symctl.render.formats import writer
from symctl.render.phrasebook import _everything
from symctl.render.sentences import _environment
from symctl.render.writer import Settings


@pytest.fixture
def say(templates):
    def said(source, format="text", **facts):
        (templates / "phrases" / "own.toml").write_text(f"own.line = '''{source}'''", encoding="utf-8")
        return writer(format, Settings(templates)).say(phrase("own.line", **facts))

    return said


@pytest.mark.parametrize(
    ("source", "facts", "expected"),
    [
        ("one\n  line", {}, "one line"),
        ("{{ x }}", {"x": [1, -2, read("a^2")]}, "1, −2 and a²"),
        ("{{ either(x) }}", {"x": ["a", "b"]}, "a or b"),
        ("{{ x[1:] }}", {"x": ["a", "b", "c"]}, "b and c"),
        ("{{ number(x) | capitalize }} {{ plural(x, 'pole') }}", {"x": [1, 2]}, "Two poles"),
        ("{{ plural(n, 'is', 'are') }}", {"n": 1}, "is"),
        ("{% if x %}some{% else %}none{% endif %}{{ x }}", {"x": None}, "none"),
        ("{{ x }}.", {"x": phrase("layout.check")}, "Check."),
        ("$|z| > {{ r }}$", {"r": read("1/2")}, "|z| > 1/2"),
        ("$2 {{ x }}$", {"x": read("a + b")}, "2(a + b)"),
        ("${{ F }}(1) = {{ n }}$", {"F": read("G(z)"), "n": -3}, "G(1) = −3"),
        ("{{ x }}", {"x": "$5 **or** {{ 6 }}$"}, "$5 **or** {{ 6 }}$"),
    ],
)
def test_facts(say, source, facts, expected):
    assert say(source, **facts) == expected


@pytest.mark.parametrize(
    ("format", "expected"),
    [
        ("text", "ω_n is 5% & <x>"),
        ("latex", r"$\omega_n$ \textbf{is} 5\% \& \ensuremath{<}x\ensuremath{>}"),
        ("markdown", r"$\omega_n$ **is** 5% \& \<x\>"),
        (
            "html",
            "<math><mrow><msub><mi>ω</mi><mi>n</mi></msub></mrow></math> "
            "<strong>is</strong> 5% &amp; &lt;x&gt;",
        ),
    ],
)
def test_each_format_escapes_text_and_sets_maths(say, format, expected):
    assert say("$omega_n$ **is** 5% & {{ x }}", format, x="<x>") == expected


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("{{ missing }}", "'missing' is undefined"),
        ("{% if %}", "line 1"),
        ("$1 +$", "own.line"),
        ("costs $5", "not closed"),
        ("{{ x.__class__.__mro__ }}", "unsafe"),
        ("{{ 1 // 0 }}", "zero"),
    ],
)
def test_a_broken_sentence_is_named(say, source, cause):
    with pytest.raises(SymctlError, match=r"the sentence 'own\.line'") as raised:
        say(source, x="x")
    assert cause in str(raised.value)


def test_every_built_in_sentence_is_valid_jinja():
    sentences = _everything()
    assert sentences
    for key, source in sentences.items():
        assert _environment(trusted=True).parse(source), key


def test_ascii_keeps_formulas_readable():
    assert escaping.ascii_only("e^(−ζω_n T) ≥ √2·z⁻¹, café") == "e^(-zeta omega_n T) >= sqrt(2)*z^-1, cafe"
