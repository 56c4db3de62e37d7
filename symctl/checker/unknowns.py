"""Unknown coefficients, as in A/(z − 2) + B/(z − 5), found from the identity that they must satisfy."""

from __future__ import annotations

from collections.abc import Iterator

from symctl.checker.interpretations import Trial
from symctl.checker.knowledge import Knowledge, reach
from symctl.notation import forms as f
from symctl.notation import trees
from symctl.notation.forms import Form
from symctl.notation.numerals import PERIODS
from symctl.notation.vocabulary import VARIABLES

_MOST = 16


def coefficients(knowledge: Knowledge, left: Form, right: Form) -> list[str]:
    """The names that weigh the terms of the right side, and that the left side does not hold."""
    other = reach(knowledge.exact, left)
    if other.signals or len(other.names & {"s", "z"}) != 1 or reach(knowledge.exact, right).signals:
        return []
    taken = other.names | other.defined | {*VARIABLES, *PERIODS, *trees.names(left)}
    weights = dict.fromkeys(_weights(right))
    below = (x.denominator for x in trees.walk(right) if isinstance(x, f.Quotient))
    taken |= {name for form in below for name in trees.names(form)}
    found = [name for name in weights if name not in taken]
    return found if 1 < len(found) <= _MOST else []


def _weights(form: Form) -> Iterator[str]:
    match form:
        case f.Name(name):
            yield name
        case f.Sum(parts) | f.Product(parts):
            for part in parts:
                yield from _weights(part)
        case f.Neg(inner) | f.Group(inner) | f.Quotient(inner):
            yield from _weights(inner)


def solution(trial: Trial, names: list[str], vector: str) -> dict[str, Form]:
    """Each name as a form, from as many points as there are names. `vector` names them all together."""
    (variable,) = trial.scope.free(trial.left) & {"s", "z"}

    def right_with(chosen: str | None) -> Form:
        return f.Group(trees.substitute(trial.right, {x: f.lift(int(x == chosen)) for x in names}))

    places = [f.lift(29 * n + 17) / 13 + f.J / 7 for n in range(len(names))]
    rest = right_with(None)
    columns = [right_with(name) - rest for name in names]
    matrix = f.Matrix(tuple(tuple(f.Bar(x, variable, place) for x in columns) for place in places))
    known = f.Matrix(tuple((f.Bar(f.Group(trial.left) - rest, variable, place),) for place in places))
    rows = {x: f.Matrix((tuple(f.lift(int(x == other)) for other in names),)) for x in names}
    return {vector: matrix**-1 * known} | {name: row * f.Name(vector) for name, row in rows.items()}
