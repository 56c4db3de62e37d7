"""Whether one equation follows from another: solve one for an unknown, and put that into the other."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import islice

from symctl.checker import transforming
from symctl.checker.comparing import Outcome, attempt, best_of, depends
from symctl.checker.interpretations import Trial
from symctl.checker.knowledge import Knowledge, is_function, reach
from symctl.judge import Scope, sampling
from symctl.judge.claims import agree
from symctl.judge.verdicts import YES
from symctl.notation import forms as f
from symctl.notation import plain, trees
from symctl.notation.forms import Form
from symctl.notation.vocabulary import split_name

_FIRST, _SECOND, _THIRD = (f.lift(n) / 8 for n in (11, 17, 23))
_MOST_UNKNOWNS = 4
_LARGEST = 500  # nodes in both equations


def follows(
    knowledge: Knowledge, premise: f.Relation, conclusion: f.Relation, *, refute: bool = False
) -> Outcome | None:
    """None if the two cannot be compared, and unless it is asked to `refute`, if they are far apart."""
    nodes = list(trees.walk(f.Listing((premise, conclusion))))
    if len(nodes) > _LARGEST or any(isinstance(x, f.Summation | f.Integral | f.Dots) for x in nodes):
        return None
    refuted = None
    for first, second, scope, believed in islice(_settings(knowledge, premise, conclusion), 8):
        if reach(scope, second).names - reach(scope, first).names - {"s", "z", "I"}:
            continue
        for trial in attempt(partial(_trials, first, second, scope), list[Trial]()):
            if refute or attempt(partial(_is_near, trial), True):
                outcome = best_of(knowledge, [replace(trial, believed=believed)])
                if outcome:
                    return outcome
                refuted = outcome if refuted is None and outcome.refuted else refuted
        if attempt(partial(_share_roots, first, second, scope), False):
            return Outcome(YES, Trial(second.members[0], second.members[1], scope, believed=believed))
    return refuted


def _is_near(trial: Trial) -> bool:
    """A side that should be zero gives no scale."""
    left, right = (sampling.point_of(trial.scope, 0).evaluate(side) for side in (trial.left, trial.right))
    return not (left and right) or abs(left - right) < 0.1 * abs(left)


def same_unknowns(knowledge: Knowledge, premise: f.Relation, conclusion: f.Relation) -> bool:
    """If not, the conclusion may rest on more than this premise."""
    return any(
        reach(scope, first).names == reach(scope, second).names
        for first, second, scope, _ in _settings(knowledge, premise, conclusion)
    )


def _settings(
    knowledge: Knowledge, premise: f.Relation, conclusion: f.Relation
) -> Iterator[tuple[f.Relation, f.Relation, Scope, bool]]:
    """Both equations in one domain, with their unknown signals as names."""
    conclusion = _root_named(premise, conclusion)
    both = f.Listing((premise, conclusion))
    scopes = [knowledge.exact]
    if (bodies := reach(knowledge.exact, both).bodies) != reach(knowledge.believed, both).bodies:
        scopes.append(knowledge.believed)
    for first, second in _in_one_domain(knowledge.exact, premise, conclusion):
        for scope in scopes:
            yield _named(first, scope), _named(second, scope), scope, scope is knowledge.believed
        if bodies:
            bare = Scope()
            yield _named(first, bare), _named(second, bare), bare, False


def _root_named(premise: f.Relation, conclusion: f.Relation) -> f.Relation:
    """z₁ and z_{1,2} are values of z."""
    name, value = conclusion.members
    if isinstance(name, f.Signal) and name.indexing == "_":
        name = f.Name(f"{name.name}_1")
    names = trees.names(premise)
    if isinstance(name, f.Name) and name.name not in names and (letter := split_name(name.name)[0]) in names:
        return f.relate(f.Name(letter), "=", value)
    return conclusion


def _in_one_domain(
    scope: Scope, first: f.Relation, second: f.Relation
) -> Iterator[tuple[f.Relation, f.Relation]]:
    timed = [transforming.variable_of(x) for x in (first, second)]
    framed = [x in trees.names(other) for x, other in zip(timed, (second, first), strict=True)]
    if not any(framed):
        yield first, second
    signals = {x.name for side in (first, second) for x in trees.walk(side) if isinstance(x, f.Signal)}
    images = [list(transforming.transforms(x, scope, signals)) for x in (first, second)]
    if framed[0]:
        yield from ((image, second) for image in images[0])
    elif framed[1]:
        yield from ((first, image) for image in images[1])
    elif timed[0] == timed[1] == "z":  # the same recursion at another index
        yield from list(zip(*images, strict=False))[-1 if scope.samples else 0 :][:1]


def _named(equation: f.Relation, scope: Scope) -> f.Relation:
    def change(node: Form) -> Form | None:
        if isinstance(node, f.Transform | f.Summation | f.Integral | f.Limit):
            return node
        if (
            isinstance(node, f.Derivative)
            and isinstance(node.body, f.Name)
            and node.body.name not in scope.names
        ):
            return f.Name(f"{node.body.name}{chr(39) * node.order}")
        signal = node.body if isinstance(node, f.Derivative) else node
        if isinstance(signal, f.Signal) and plain.text(signal) in reach(scope, signal).signals:
            frequency = is_function(signal) and trees.names(signal)[0] in "sz" and node is signal
            return f.Name(signal.name if frequency else plain.text(_indexed(node)))
        return None

    return f.Relation(tuple(trees.rewrite(side, change) for side in equation.members), equation.signs)


def _indexed(node: Form) -> Form:
    return replace(node, indexing="[") if isinstance(node, f.Signal) else node


def _residual(equation: f.Relation) -> Form:
    return f.Group(equation.members[0]) - f.Group(equation.members[1])


def _trials(premise: f.Relation, conclusion: f.Relation, scope: Scope) -> list[Trial]:
    name, value = conclusion.members
    if isinstance(name, f.Name) and name.name not in trees.names(value):
        opened = _without(scope, name.name)
        residual = _residual(premise)
        if name.name in reach(opened, residual).names and depends(
            Trial(name, name, opened), residual, name.name
        ):
            if solved := _solved(premise, name.name, opened):
                return [Trial(solved, value, opened)]
            left, right = (f.Bar(side, name.name, value) for side in premise.members)
            return [Trial(left, right, opened)]
    shared = reach(scope, premise).names & reach(scope, conclusion).names
    written = [x for x in trees.names(premise) if x in shared and x != "I"]
    unknowns = sorted(written, key=lambda x: (x in ("s", "z"), x in ("T", "T_s", "h", "k", "t")))
    for unknown in unknowns[:_MOST_UNKNOWNS]:
        for one, other in ((premise, conclusion), (conclusion, premise)):
            matters = depends(Trial(name, name, scope), _residual(other), unknown)
            solved = _solved(one, unknown, scope) if matters else None
            # Zero solves every homogeneous equation, and so tells none from another.
            if solved and (len(shared) == 1 or sampling.point_of(scope, 0).evaluate(solved)):
                left, right = (f.Bar(side, unknown, solved) for side in other.members)
                return [Trial(left, right, scope)]
    return []


def _without(scope: Scope, name: str) -> Scope:
    if name not in scope.names and name not in scope.functions:
        return scope
    opened = scope.copy()
    opened.names.pop(name, None)
    opened.functions.pop(name, None)
    return opened


def _solved(equation: f.Relation, name: str, scope: Scope) -> Form | None:
    """The unknown as a form, if the equation is linear in it."""
    first, second, third = (f.Bar(_residual(equation), name, x) for x in (_FIRST, _SECOND, _THIRD))
    point = sampling.point_of(scope, 0)
    a, b, c = (point.evaluate(x) for x in (first, second, third))
    if agree(point.arithmetic, a, b) or not agree(point.arithmetic, a - b, b - c):
        return None
    return f.Group(_FIRST - first * f.Group(_SECOND - _FIRST) / f.Group(second - first))


def _share_roots(premise: f.Relation, conclusion: f.Relation, scope: Scope) -> bool:
    """Whether the roots that Newton's method finds of each equation solve the other."""
    names = reach(scope, premise).names
    if (
        not 0 < len(names) < 4
        or names != reach(scope, conclusion).names
        or reach(scope, f.Listing((premise, conclusion))).signals
    ):
        return False
    name, point = min(names, key=lambda x: (x not in "sz", x)), sampling.point_of(scope, 0)
    first, second = (_residual(x) for x in (conclusion, premise))
    for start in (0.37 + 0.61j, -1.9 + 0.3j):
        root = point.mp.findroot(lambda x: point.evaluate(first, {name: x}), start, tol=1e-70, maxsteps=40)
        nearby = point.evaluate(second, {name: root + 0.01})
        if not nearby or abs(point.evaluate(second, {name: root})) > abs(nearby) * 1e-20:
            return False
    return True
