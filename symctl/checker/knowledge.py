"""What a document has defined so far."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import NamedTuple

from symctl.judge import Scope
from symctl.notation import forms as f
from symctl.notation import plain, trees
from symctl.notation.forms import Form
from symctl.notation.vocabulary import INDICES, VARIABLES, Context, signal_name, split_name, transform_name

_MOST_SAMPLES = 200  # of one signal; each is looked at whenever the signal is evaluated
_RECENT, _REMEMBERED = 6, 40  # links
_USUAL_FACTORS = {"T", "T_s", "K"}


class Reach(NamedTuple):
    """What a form rests on: `defined` names with their `bodies`, and undefined `names` and `signals`."""

    defined: set[str]
    bodies: list[Form]
    names: set[str]
    signals: set[str]

    @property
    def families(self) -> set[str]:
        """The undefined signals by their letters, under which y[k] and Y(z) are one."""
        return {signal[0].lower() for signal in self.signals}

    @property
    def atoms(self) -> set[str]:
        return self.names | self.signals


class Knowledge:
    """`exact` has each name as it was first defined, and `believed` as the author last wrote it.

    `fresh` names were defined since the last heading. `slips` has the line at which a name's believed value
    went wrong. `settled` names have a value that a later statement must agree with. `rounded` lists the
    digits that are known to stand for something longer.
    """

    def __init__(self) -> None:
        self.exact, self.believed = Scope(), Scope()
        self.fresh: set[str] = set()
        self.slips: dict[str, int] = {}
        self.settled: set[str] = set()
        self.rounded: set[str] = set()
        self.signals: set[str] = set()
        self.words: set[str] = set()
        self.clock = 0  # links so far
        self._last_used: dict[str, int] = {}
        self._equations: dict[str, f.Relation] = {}

    @property
    def context(self) -> Context:
        signals = self.signals - set(self.exact.names) - _USUAL_FACTORS
        constants = {"i", "j", "e"} & set(self.exact.names)
        return Context(frozenset(self.words), frozenset(signals), frozenset(constants))

    def new_section(self) -> None:
        """Values outlive a heading, but relations between unknown signals do not."""
        for name, domain in list(self.exact.signals):
            definition = self.exact.signals.get((name, domain))
            if name in self.fresh and definition and reach(self.exact, definition.body).signals:
                self.forget(f.Signal(name, f.Name(domain)))
        for name in [x for x, last in self._last_used.items() if self.clock - last > _REMEMBERED]:
            self._retire(name)
        timed = {name for name, domain in self.exact.signals if domain in ("k", "t")}
        timed |= {*self.exact.recurrences, *(name for name, _ in self.exact.samples)}
        self.signals = {x for x in self.signals if x in timed or not x[0].islower()}
        self.fresh.clear()
        self.settled.clear()

    def note_word(self, text: str, latex: bool) -> None:
        """Letters that stand alone on the left are one name: ts in plain text, and \\text{PM} in LaTeX."""
        upright = re.fullmatch(r"\\(?:text\w*|mbox)\{([A-Za-z]+)\}", text)
        self.words |= {upright[1]} if upright else set()
        variables = set(text) & {"s", "z", "j"} and text not in ("ts", "ess", "Tss")
        if (
            not latex
            and text.isalpha()
            and 1 < len(text) < 5
            and not variables
            and not set(text) <= {*self.exact.names, "T"}
        ):
            self.words.add(text)

    def note_use(self, names: Iterable[str]) -> None:
        self._last_used |= dict.fromkeys(names, self.clock)

    def is_recent(self, name: str) -> bool:
        return self.clock - self._last_used.get(name, -_RECENT) < _RECENT

    def _retire(self, name: str) -> None:
        """A formula that nothing has built on for long belongs to another example. A number stays."""
        del self._last_used[name]
        if name not in self.exact.names or trees.names(self.exact.names[name]):
            for target in (f.Name(name), *(f.Signal(name, f.Name(x)) for x in ("k", "t"))):
                if name in self.exact.names or any(key[0] == name for key in self.exact.signals):
                    self.forget(target)

    def assume(self, relation: f.Relation) -> None:
        self.exact.assume(relation)
        self.believed.assume(relation)

    def define(self, target: Form, body: Form) -> None:
        self.forget(target)
        if is_general(self.exact, body) or _is_transform_of_partner(target, body):
            return
        for scope in (self.exact, self.believed):
            put(scope, target, body)
        self.fresh.add(name := name_of(target))
        self.note_use([name, *reach(self.exact, body).defined])
        self._start_recurrence(name)

    def believe(self, target: Form, body: Form, slip: int | None) -> None:
        """The author now takes the name for this, rightly or after a slip."""
        name = name_of(target)
        if not (is_circular(self.believed, target, body) or is_general(self.believed, body)):
            put(self.believed, target, body)
        self.slips.pop(name, None)
        self.slips |= {name: slip} if slip else {}
        self.fresh.add(name)

    def forget(self, target: Form) -> None:
        """With its partner across the transform, which belonged to the old meaning."""
        name = name_of(target)
        self.slips.pop(name, None)
        self.settled.discard(name)
        for scope in (self.exact, self.believed):
            scope.names.pop(name, None)
            scope.functions.pop(name, None)
            if not isinstance(target, f.Name):
                for key in _outdated(scope, target):
                    del scope.signals[key]
                    scope.functions.pop(key[0], None)
                if is_function(target):
                    scope.recurrences.pop(signal_name(name), None)
                    scope.samples = {x: known for x, known in scope.samples.items() if x[0] != name}
            scope.changed()

    def note_equation(self, equation: f.Relation) -> None:
        """A difference equation defines its sequence once there are enough samples to start from."""
        newest = [x for x in trees.walk(equation.members[0]) if isinstance(x, f.Signal)]
        if newest and len(_shifts(equation, newest[0].name)) > 1:
            name = newest[0].name
            if name not in self.fresh or name in self.exact.recurrences:
                self.forget(newest[0].at(f.Name("k")))
            self._equations[name] = equation
            self._start_recurrence(name)

    def _start_recurrence(self, name: str) -> None:
        if name in self._equations and (name, "k") not in self.exact.signals:
            shifts = _shifts(self._equations[name], name)
            samples = self.exact.samples.get((name, 0), {}).values()
            if (
                sum(not any(isinstance(x, f.Signal) for x in trees.walk(y)) for y in samples)
                == len(samples)
                >= max(shifts) - min(shifts)
            ):
                self.exact.recur(name, self._equations[name])
                self.believed.recur(name, self._equations.pop(name))


def _is_transform_of_partner(target: Form, body: Form) -> bool:
    """F(s) = L{f(t)} says only what the letters say, and would make a circle with its inverse."""
    inner = f.ungrouped(body.body) if isinstance(body, f.Transform) else None
    if not (isinstance(inner, f.Signal) and isinstance(target, f.Signal) and is_function(inner)):
        return False
    return inner.name != target.name and inner.name.lower() == target.name.lower()


def put(scope: Scope, target: Form, body: Form) -> None:
    """H = 1/(z − 1) also defines H(z), and H(z) also gives the bare H a meaning."""
    name = name_of(target)
    if len(scope.samples.get((name, 0), ())) > _MOST_SAMPLES:
        del scope.samples[name, 0]
    variable = _domain(target) if is_function(target) else ""
    switched = any(isinstance(x, f.Signal) and x.name == f.STEP for x in trees.walk(body))
    scope.define(target, body, causal=variable in ("k", "t") and not switched)
    if variable in ("s", "z") and name not in _USUAL_FACTORS:
        scope.declare(name, variable)
    if isinstance(target, f.Name) and len(frequencies := scope.free(body) & {"s", "z"}) == 1:
        scope.define(f.Signal(name, f.Name(*frequencies)), body)


def is_general(scope: Scope, form: Form) -> bool:
    """Whether it sums or integrates unknown signals, or has dots, and so gives no value to go on with."""
    nodes = list(trees.walk(form))
    heavy = any(isinstance(x, f.Summation | f.Integral) for x in nodes)
    return f.Dots() in nodes or (heavy and bool(reach(scope, form).signals))


def target_of(form: Form) -> Form | None:
    """The form, if it can be given a value: a name, a function of one variable, or a sample."""
    match form:
        case f.Name(name) if name not in VARIABLES:
            return form
        case f.Signal(name, argument) if name not in (f.STEP, f.IMPULSE):
            whole = argument.operand if isinstance(argument, f.Neg) else argument
            return form if is_function(form) or (isinstance(whole, f.Number) and name[0].islower()) else None
        case f.Bar(f.Derivative(f.Signal() | f.Name()), "t", f.ZERO, None):
            return form
    return None


def is_function(target: Form) -> bool:
    variables = (*VARIABLES, "omega", "w", "Omega", "tau", "x", "lambda", "theta")
    return isinstance(target, f.Signal) and getattr(target.argument, "name", None) in variables


def name_of(target: Form) -> str:
    return next(x.name for x in trees.walk(target) if isinstance(x, f.Name | f.Signal))


def are_siblings(first: Form, second: Form) -> bool:
    """Whether they are one letter with different numbers, as the roots z₁ and z₂ are."""
    if not (isinstance(first, f.Name) and isinstance(second, f.Name)) or first == second:
        return False
    (letter, number), (other, another) = split_name(first.name), split_name(second.name)
    return letter == other and number.isdigit() and another.isdigit()


def is_circular(scope: Scope, target: Form, body: Form) -> bool:
    """Whether the body speaks of the target, itself or through definitions."""
    name = name_of(target)
    if not isinstance(target, f.Name) and not is_function(target):
        return target in trees.walk(body)
    nodes = [x for form in (body, *reach(scope, body).bodies) for x in trees.walk(form)]
    if isinstance(target, f.Name):
        return target in nodes
    signals = [x for x in nodes if isinstance(x, f.Signal) and x.name == name]
    others = {"s", "z", "t"} - {_domain(target)}
    return f.Name(name) in nodes or any(getattr(x.argument, "name", None) not in others for x in signals)


def reach(scope: Scope, form: Form) -> Reach:
    found, waiting, seen = Reach(set(), [], set(scope.free(form)) - {"I"}, set()), [form], set[int]()
    while waiting:
        for node in trees.walk(waiting.pop()):
            if not isinstance(node, f.Name | f.Signal) or node.name in (f.STEP, f.IMPULSE, *scope.steps):
                continue
            definitions = _definitions(scope, node)
            if isinstance(node, f.Signal) and not definitions:
                found.signals.add(plain.text(node))
            for name, body, variables in definitions:
                found.defined.add(name)
                if id(body) not in seen:
                    seen.add(id(body))
                    found.bodies.append(body)
                    waiting.append(body)
                    found.names.update(scope.free(body) - variables if variables else ())
    return found


def _definitions(scope: Scope, node: f.Name | f.Signal) -> list[tuple[str, Form, set[str]]]:
    """The names and bodies from which the judge would take the node's value, and their variables."""
    if isinstance(node, f.Name) and node.name not in scope.functions:
        return [(node.name, scope.names[node.name], set())] if node.name in scope.names else []
    samples = scope.samples.get((node.name, 0), {})
    if isinstance(node, f.Signal) and node.argument in samples:
        return [(node.name, samples[node.argument], {"k"})]
    domain = getattr(getattr(node, "argument", None), "name", "")
    unrelated = {"s": "z", "z": "s"}.get(domain)
    for name in dict.fromkeys((node.name, transform_name(node.name), signal_name(node.name))):
        own = [x for (other, at), x in scope.signals.items() if other == name and at != unrelated]
        if own:
            return [(name, x.body, {x.variable, *INDICES}) for x in own]
        if name in scope.recurrences:
            return [(name, scope.recurrences[name], set(INDICES))]
    return []


def _domain(target: Form) -> str:
    variable = trees.names(target)[0]
    return "k" if variable in INDICES else variable


def _outdated(scope: Scope, target: Form) -> list[tuple[str, str]]:
    """G(s) outlives a new G(z), since one is often made from the other."""
    name = name_of(target)
    family = {name, transform_name(name), signal_name(name)}
    if not is_function(target):
        return [key for key in scope.signals if key[0] in family]
    domain = _domain(target)
    domains = "kz" if domain in ("k", "z") else "kzts" if domain in ("t", "s") else [domain]
    return [key for key in scope.signals if key[0] in family and key[1] in tuple(domains)]


def _shifts(equation: f.Relation, name: str) -> set[int]:
    shifts = [shift_of(x) for x in trees.walk(equation) if isinstance(x, f.Signal) and x.name == name]
    return set() if None in shifts else {shift for shift in shifts if shift is not None}


def shift_of(signal: f.Signal) -> int | None:
    """The m of y[k + m]."""
    match signal.argument:
        case f.Name(name) if name in INDICES:
            return 0
        case f.Sum((f.Name(name), f.Number(digits))) if name in INDICES and digits.isdigit():
            return int(digits)
        case f.Sum((f.Name(name), f.Neg(f.Number(digits)))) if name in INDICES and digits.isdigit():
            return -int(digits)
    return None
