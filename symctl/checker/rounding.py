"""Whether two sides agree to the printed digits. Each number has its own tolerance, and exact ones none."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from decimal import Decimal
from math import inf
from typing import Any, NamedTuple

from symctl.checker.interpretations import Trial
from symctl.checker.knowledge import reach
from symctl.judge import Point, dots, sampling
from symctl.judge.claims import PRECISIONS
from symctl.judge.grid import Grid
from symctl.judge.point import BRANCH, Bound
from symctl.judge.verdicts import Imprecise, Undecidable, Undefined
from symctl.notation import forms as f
from symctl.notation import trees
from symctl.notation.forms import Form

ROUNDED, CUT_OFF = "to the printed digits", "to the printed digits, cut off rather than rounded"
# Off the real axis, where the poles mostly are, and far enough apart to show each coefficient.
_PLACES = {
    "z": (0.031 + 0.023j, 0.93 + 0.21j, -0.63 + 0.47j, 0.23 + 1.31j, 2.41 + 0.33j, 31.7 + 7.1j),
    "s": (0.013 + 0.011j, 0.31 + 0.43j, -0.71 + 1.93j, 5.3 + 3.1j, 2.9 + 17j, 61 + 170j),
}
_LONG = 3  # significant digits from which a number that was given may itself have been rounded
_MOST_FITTED, _MOST_APART = 8, 40
_NEWTON_STEPS = 9


class Slack(NamedTuple):
    """Numbers that move together, and the worth of their last digit."""

    numbers: tuple[f.Number, ...]
    unit: float


def unit_of(number: f.Number) -> float:
    return 10.0 ** max(-300, min(int(Decimal(number.digits).as_tuple().exponent), 300))


def significant(number: f.Number) -> int:
    return len(Decimal(number.digits).as_tuple().digits)


def numbers_in(form: Form) -> list[f.Number]:
    """Without whole exponents and indices, which are never rounded."""
    if isinstance(form, f.Number):
        return [form]
    counting = (
        form.exponent if isinstance(form, f.Power) and form.base != f.E else getattr(form, "argument", None)
    )
    found = []
    for child in trees.children(form):
        found += [x for x in numbers_in(child) if child is not counting or not x.digits.isdigit()]
    return found


def new_decimals(trial: Trial, approximate: bool) -> list[f.Number]:
    """The numbers that were worked out for the right side, and so may be rounded."""
    earlier = (trial.left, *reach(trial.scope, trial.left).bodies)
    old, numbers = {x.digits for form in earlier for x in numbers_in(form)}, numbers_in(trial.right)
    lone = approximate and len(numbers) == 1 and numbers[0] != f.ZERO and not trial.scope.free(trial.right)
    wholes = [x for x in numbers if lone or (approximate and len(x.digits) > 1 and x.digits != "10")]
    return [x for x in numbers if (not x.digits.isdigit() or x in wholes) and x.digits not in old]


def agreement(trial: Trial, approximate: bool, rounded: Collection[str]) -> str | None:
    """In what sense the sides agree, if they do. `rounded` are digits that are known to be rounded."""
    own = [Slack((x,), unit_of(x)) for x in new_decimals(trial, approximate)]
    if approximate and len(own) == 1 and (digits := own[0].numbers[0].digits).isdigit() and len(digits) < 20:
        own = [Slack(own[0].numbers, 10.0 ** (len(digits) - len(digits.rstrip("0"))))]
    carried = _carried(trial, own, rounded, approximate)
    if not own and not carried:
        return None
    for precision in PRECISIONS:
        try:
            return _explained(Gaps(trial, precision), own, carried, approximate)
        except Imprecise:
            continue  # as the gaps close, terms cancel
        except Undecidable:
            break
    return None


def _explained(gaps: Gaps, own: list[Slack], carried: list[Slack], approximate: bool) -> str | None:
    shifts = gaps.fit(own) if own and gaps.within(own) else None
    if shifts is not None and all(abs(x) <= 0.5001 for x in shifts):
        return ROUNDED
    if carried and gaps.within(own + carried):
        return ROUNDED
    cut = [x for x in own if significant(x.numbers[0]) > 1 or approximate]
    if cut and gaps.within(own + carried, cut):
        shifts = [] if carried else gaps.fit(own)
        return CUT_OFF if all(-0.5001 <= x < 0.9999 for x in shifts) else None
    return None


def _carried(trial: Trial, own: Sequence[Slack], rounded: Collection[str], approximate: bool) -> list[Slack]:
    """The other numbers that may stand for longer ones, which the author then went on with."""
    both = f.Listing((trial.left, trial.right))
    taken = {id(x) for slack in own for x in slack.numbers}
    numbers = [x for form in (both, *reach(trial.scope, both).bodies) for x in numbers_in(form)]
    decimals = any(not x.digits.isdigit() for x in numbers)
    least = min((x for x in (float(y.digits) for y in numbers_in(trial.left)) if x), default=inf)
    on_right = set(map(id, numbers_in(trial.right)))
    alike: dict[tuple[str, bool], dict[int, f.Number]] = {}
    for x in numbers:
        long = significant(x) > _LONG and decimals if x.digits.isdigit() else significant(x) >= _LONG
        if id(x) not in taken and (long or x.digits in rounded):
            # 3.263 + 0.0002 is rounded anew, though it keeps its digits.
            anew = id(x) in on_right and (approximate or least < unit_of(x))
            alike.setdefault((x.digits, anew), {})[id(x)] = x
    return [Slack(tuple(x.values()), unit_of(f.Number(digits))) for (digits, _), x in alike.items()]


class Gaps:
    """The differences between the sides at several points, as numbers in them are nudged."""

    def __init__(self, trial: Trial, digits: int = PRECISIONS[0]) -> None:
        self.trial, self.point = trial, sampling.point_of(trial.scope, 0, digits)
        self.sides = (trial.left, trial.right)
        self._dotted = any(map(dots.has_dots, self.sides))
        self._holds = [
            {id(x) for form in (side, *reach(trial.scope, side).bodies) for x in trees.walk(form)}
            for side in self.sides
        ]
        self._bounds, self._plain = list[Bound](), (list[Any](), list[Any]())
        for bound in [] if self._dotted else self._places():
            try:
                values = [_entries(self.point.evaluate(side, bound)) for side in self.sides]
            except Undefined:
                continue
            if len(values[0]) != len(values[1]):
                raise Undecidable("the shapes differ")
            self._bounds.append(bound)
            for known, more in zip(self._plain, values, strict=True):
                known += more
        self.sizes = [max(abs(a), abs(b)) for a, b in self.pairs({})]
        self.base = self.at({})
        self._moves: dict[int, list[Any]] = {}
        if not self.base or not all(map(self.point.mp.isfinite, self.base)):
            raise Undecidable("the sides have no finite value")

    def _places(self) -> Iterator[Bound]:
        scope, trial = self.trial.scope, self.trial
        bounds = list(sampling.instants(self.point, self.sides))
        assumed = frozenset().union(*map(scope.free, scope.assumptions))
        free = (scope.free(trial.left) | scope.free(trial.right)) - assumed
        if any(isinstance(node, f.Transform) for node in trial.nodes):
            free &= set(_PLACES)  # a transform is worked out anew for each value of a parameter
        if len(bounds) == 1 and (varied := free - scope.integers - {"I"}):
            bounds = [{**bounds[0], **{name: self._place(name, n) for name in varied}} for n in range(6)]
        if not any(isinstance(node, f.PlusMinus) for node in trial.nodes):
            return iter(bounds)
        return ({**bound, BRANCH: sign} for bound in bounds for sign in (1, -1))

    def _place(self, name: str, n: int) -> Any:
        return _PLACES[name][n] if name in _PLACES else self.point.draw(f"{name} {n}")

    def pairs(self, nudges: dict[int, Any]) -> list[tuple[Any, Any]]:
        point = self.point
        if nudges:
            point = Point(self.trial.scope, point.values, digits=point.arithmetic.digits, nudges=nudges)
        if self._dotted:
            pairs = dots.coefficient_pairs(point, *self.sides, {})
            return [x for a, b in pairs for x in zip(_entries(a), _entries(b), strict=False)]
        sides = [
            [x for bound in self._bounds for x in _entries(point.evaluate(side, bound))]
            if holds & nudges.keys()
            else known
            for side, holds, known in zip(self.sides, self._holds, self._plain, strict=True)
        ]
        return list(zip(*sides, strict=True))

    def at(self, nudges: dict[int, Any]) -> list[Any]:
        return [b - a for a, b in self.pairs(nudges)]

    def _moved(self, slacks: Sequence[Slack], shifts: Sequence[Any]) -> list[Any]:
        pairs = zip(slacks, shifts, strict=True)
        gaps = self.at({id(x): shift * slack.unit for slack, shift in pairs for x in slack.numbers})
        if len(gaps) != len(self.base):
            raise Undecidable("the series changes its length")
        return gaps

    def _move(self, slack: Slack) -> list[Any]:
        """What half a unit in the last place does to the gaps."""
        key = id(slack.numbers[0])
        if key not in self._moves:
            self._moves[key] = [a - b for a, b in zip(self._moved([slack], [0.5]), self.base, strict=True)]
        return self._moves[key]

    def within(self, slacks: Sequence[Slack], cut: Sequence[Slack] = ()) -> bool:
        """Whether rounding can explain each gap on its own. Numbers that were `cut` may be larger still."""
        if len(slacks) > _MOST_APART:
            moves = [self._scattered(slacks, n) for n in range(1, 7)]
        else:
            moves = [self._move(slack) for slack in slacks]
        extra = [self._move(slack) for slack in cut[:_MOST_APART]]
        for n, (gap, size) in enumerate(zip(self.base, self.sizes, strict=True)):
            room = sum(abs(move[n]) for move in moves) + sum(abs(move[n]) for move in extra) / 2
            centred = abs(gap + sum(move[n] for move in extra) / 2)
            if centred > room * (1.0002 + (min(2 * room / size, 1) if size else 0)) + size * 1e-30:
                return False
        return True

    def _scattered(self, slacks: Sequence[Slack], pattern: int) -> list[Any]:
        """Many numbers are moved at once, in a few patterns of signs, which bounds the work."""
        shifts = [0.5 if (n * 2654435761 >> pattern + 7) % 2 else -0.5 for n in range(len(slacks))]
        return [2 * (a - b) for a, b in zip(self._moved(slacks, shifts), self.base, strict=True)]

    def fit(self, slacks: Sequence[Slack]) -> list[float]:
        """The shifts, in last places, that best close all gaps at once. Of many ways, the least's mean."""
        transformed = any(isinstance(node, f.Transform) for node in self.trial.nodes)
        if len(slacks) > (_MOST_FITTED // 2 if transformed else _MOST_FITTED):
            return []
        mp, step = self.point.mp, 1e-9
        shifts, many = mp.zeros(len(slacks), 1), False
        for _ in range(_NEWTON_STEPS):
            gaps = self._rows(self._moved(slacks, list(shifts)))
            if max(map(abs, gaps)) < 1e-13:
                break
            slopes = mp.zeros(len(gaps), len(slacks))
            for n in range(len(slacks)):
                nearby = self._moved(slacks, [x + step * (i == n) for i, x in enumerate(shifts)])
                slopes[:, n] = (self._rows(nearby) - gaps) / step
            normal = slopes.T * slopes
            scales = [normal[n, n] for n in range(len(slacks))]
            if not all(scales):
                return []
            many = abs(mp.det(normal)) <= 1e-18 * mp.fprod(scales)
            move = mp.lu_solve(normal + mp.eye(len(slacks)) * min(scales) * 1e-9, slopes.T * gaps)
            longest = max(map(abs, move))
            shifts -= move / max(1, 2 * longest)
            if longest < 1e-6:
                break
        else:
            many = True
        if many and all(
            significant(x.numbers[0]) >= _LONG for x in slacks if not x.numbers[0].digits.isdigit()
        ):
            return []  # among long numbers, a slip that each gap alone excuses is too small to call
        return [float(mp.norm(shifts)) / len(slacks) ** 0.5] if many else [float(x) for x in shifts]

    def _rows(self, gaps: Sequence[Any]) -> Any:
        scaled = [gap / (size or 1) for gap, size in zip(gaps, self.sizes, strict=True)]
        return self.point.mp.matrix([part for x in scaled for part in (x.real, x.imag)])


def _entries(value: Any) -> list[Any]:
    return value.entries if isinstance(value, Grid) else [value]
