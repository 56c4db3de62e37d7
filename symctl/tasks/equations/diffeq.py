"""The task diffeq."""

from __future__ import annotations

from sympy import Add, Eq, Function

from symctl.engine.options import Given
from symctl.engine.steps import Answers, Code
from symctl.engine.work import Work
from symctl.tasks import plots
from symctl.tasks.choices import choose
from symctl.tasks.equations.code import LANGUAGES, code_of
from symctl.tasks.equations.reading import signal_option
from symctl.tasks.equations.recursion import derive_recursion
from symctl.tasks.equations.systems import read_system


def diffeq(
    work: Work, given: Given, *, code: str | None = None, input: str = "u", output: str = "y"
) -> Answers:
    """Find the difference equation that computes a transfer function in z.

    Args:
        given: H(z).
        code: also write it as a function, in c or python.
        input: the input's name.
        output: the output's name.

    Example:
        >>> symctl.diffeq("0.4/(z - 0.5)").result
        Eq(y(k), 2*u(k - 1)/5 + y(k - 1)/2)
    """
    language = code and choose("language", code, LANGUAGES, {"py": "python"})
    system = read_system(work, given, "z", name="H")
    work.problem("diffeq.problem", *system.stated(work))
    function = system.derive(work)
    source = work.fresh(signal_option(input), "e", "x")
    result = work.fresh(signal_option(output), "v", "w")
    recursion = derive_recursion(
        work, function.signal, function.value, input=source, output=result, boxed=True
    )
    work.remark(
        "diffeq.causal" if recursion.causal else "diffeq.not_causal",
        advance=recursion.advance,
        direct=recursion.b[0] != 0,
    )
    if diagram := recursion.diagram(work):
        plots.show(work, "plots.recursion", lambda: diagram)
    terms = (c * Function(name)(work.k + shift) for c, name, shift in recursion.back + recursion.forward)
    answers = {
        "result": Eq(Function(result)(work.k), Add(*terms)),
        "b": list(recursion.b),
        "a": list(recursion.a),
        "causal": recursion.causal,
    }
    if language:
        answers["code"] = code_of(recursion, language)
        work.remark("diffeq.code", Code(language, answers["code"]))
    return answers
