"""The decisions of a design, as worked steps: the targets, the controller's shape, and its numbers."""

from __future__ import annotations

from sympy import Expr

from symctl.algebra import rational
from symctl.algebra.numbers import mp
from symctl.engine.steps import Chain
from symctl.engine.work import Work
from symctl.notation import forms as f
from symctl.notation.forms import Form
from symctl.tasks.design.candidates import Candidate
from symctl.tasks.design.models import Number, ZeroPole, exact, factors
from symctl.tasks.design.specifications import Specifications
from symctl.tasks.design.structures import Structure
from symctl.tasks.design.targets import Aim, aims_of, damping_for
from symctl.tasks.inputs import Function

LETTERS = {"zeta": "zeta", "sigma": "sigma", "wn": "omega_n", "wd": "omega_d"}


def number(work: Work, value: Number) -> Form:
    return work.write(exact(value))


def written(work: Work, system: ZeroPole) -> Form:
    return work.write.zero_pole(
        exact(system.gain), factors(system.zeros), factors(system.poles), system.plane.variable
    )


def show_bounds(work: Work, specifications: Specifications) -> None:
    """What the demands on the response ask of the dominant poles."""
    lines = []
    for aim in aims_of(specifications):
        given = number(work, specifications[str(aim.source)])
        if aim.source == "overshoot" and specifications["overshoot"]:
            decrement = f.call("ln", number(work, specifications["overshoot"] / 100))
            formula = -decrement / f.call("sqrt", f.PI**2 + decrement**2)
            lines.append(
                (f.Name("zeta"), work.chain(formula, number(work, damping_for(specifications["overshoot"]))))
            )
        elif aim.source in ("tau", "settling"):
            lines.append(
                (
                    f.Name("sigma"),
                    work.chain((1 if aim.source == "tau" else 4) / given, number(work, aim.value)),
                )
            )
    if lines:
        bounds = [
            work.given(
                letter, "≥", f.Relation(chain.members, chain.signs) if chain.signs else chain.members[0]
            )
            for letter, chain in lines
        ]
        work.step(
            "design.bounds",
            *bounds,
            **{name: name in specifications for name in ("overshoot", "settling", "tau")},
        )


class Decisions:
    """`plant` is the function that the design works on, and `name` that of the controller."""

    def __init__(
        self, work: Work, plant: Function, model: ZeroPole, structure: Structure, name: f.Signal
    ) -> None:
        self.work, self.plant, self.model, self.structure, self.name = work, plant, model, structure, name
        self.plane, self.x = model.plane, f.Name(model.plane.variable.name)
        self.gain, self.zero, self.pole = (
            f.Name(work.fresh(*x)) for x in (("K", "K_c"), ("a", "a_c"), ("b", "b_c"))
        )
        self.point = f.Name(f"{self.x.name}_1")

    def _factor(self, letter: Form) -> Form:
        """z − a, but s + a."""
        return self.x - letter if self.plane.period else self.x + letter

    def _place(self, root: Number) -> Form:
        return number(self.work, root if self.plane.period else -root)

    def show(self, candidate: Candidate) -> None:
        work, write, controller = self.work, self.work.write, candidate.controller
        if candidate.target:
            self._target(candidate)
        known = self.structure.having(candidate.cancelled)
        chosen = {"zero": self._factor(self.zero), "double": self._factor(self.zero) ** 2}.get(
            candidate.rule, f.ONE
        )
        below = write.factors(factors(known.poles), self.plane.variable) * (
            self._factor(self.pole) if candidate.rule == "pole" else f.ONE
        )
        work.let(self.gain, number(work, controller.gain))
        if candidate.rule in ("zero", "double", "pole"):
            work.let(
                self.pole if candidate.rule == "pole" else self.zero,
                self._place((controller.poles if candidate.rule == "pole" else controller.zeros)[-1]),
            )
        shape = work.define(
            self.name,
            f.divide(self.gain * write.factors(factors(known.zeros), self.plane.variable) * chosen, below),
        )
        rest, loop = f.Signal(work.fresh("L_0"), self.x), known * self.model
        work.let(rest, written(work, loop))
        whole = (
            f.divide(self.gain * chosen, self._factor(self.pole) if candidate.rule == "pole" else f.ONE)
            * rest
        )
        opened = [work.chain(self.name * self.plant.signal, whole), work.chain(rest, written(work, loop))]
        cancelled = [
            write.root(x) for x in factors(tuple(x for x in candidate.cancelled if x in self.model.poles))
        ]
        work.step(
            "design.shape",
            shape,
            work.phrase("design.open_loop"),
            work.row(opened),
            kind=self.structure.kind,
            cancelled=cancelled,
            discrete=bool(self.plane.period),
            free=bool(candidate.cancelled) and not cancelled,
        )
        if candidate.rule == "error":
            self._by_error(candidate, loop, rest)
        elif candidate.rule == "curve":
            self._on_curve(candidate, rest)
        elif (controller * self.model).order == 2 or exact(candidate.pole).is_real:
            self._by_matching(candidate, loop, chosen)
        else:
            self._by_angles(candidate, loop, rest, whole)

    def _aim(self, aim: Aim) -> Chain:
        return self.work.define(f.Name(LETTERS[aim.quantity]), number(self.work, aim.value))

    def _located(self, pole: Number, *formula: Form) -> list[Chain]:
        work, in_s = self.work, f.Name("s_1")
        lines = [work.define(in_s, *formula, number(work, pole))]
        if self.plane.period:
            lines.append(
                work.define(self.point, f.E ** (in_s * work.T), number(work, self.plane.point(pole)))
            )
        return lines

    def _target(self, candidate: Candidate) -> None:
        assert candidate.target is not None
        aims = [candidate.target.first, candidate.target.second]
        values, (zeta, sigma, wn, wd) = list(map(self._aim, aims)), map(f.Name, LETTERS.values())
        root = f.call("sqrt", 1 - zeta**2)
        formulas = {
            ("wn", "zeta"): -(zeta * wn) + f.J * wn * root,
            ("sigma", "zeta"): -sigma + f.J * sigma * (root / zeta),
            ("wd", "zeta"): -(zeta * wd / root) + f.J * wd,
            ("sigma", "wd"): -sigma + f.J * wd,
            ("sigma", "wn"): -sigma + f.J * f.call("sqrt", wn**2 - sigma**2),
            ("wd", "wn"): -f.call("sqrt", wn**2 - wd**2) + f.J * wd,
        }
        formula = formulas[min(x.quantity for x in aims), max(x.quantity for x in aims)]
        self.work.step(
            "design.target",
            *self._located(candidate.target.pole, formula),
            values=values,
            chosen=any(x.source is None for x in aims),
        )

    def _on_curve(self, candidate: Candidate, rest: f.Signal) -> None:
        work, (crossing, *others) = self.work, candidate.crossings
        assert candidate.aim is not None
        aim, located = self._aim(candidate.aim), self._located(crossing.pole)
        at = rest.at(self.point)
        value = work.chain(at, number(work, -1 / crossing.gain))
        gain = work.chain(
            self.gain, -1 / at if crossing.gain < 0 else 1 / f.call("abs", at), number(work, crossing.gain)
        )
        for other in others:
            work.confirm(
                f.relate(
                    rest.at(number(work, self.plane.point(other.pole))), "=", number(work, -1 / other.gain)
                )
            )
        work.step(
            "design.curve",
            *located,
            value,
            work.phrase("design.magnitude"),
            gain,
            work.phrase("design.others", gains=[number(work, x.gain) for x in others]) if others else None,
            aim=aim,
            real=crossing.free is None,
        )

    def _by_error(self, candidate: Candidate, loop: ZeroPole, rest: f.Signal) -> None:
        work, ramp = self.work, candidate.error == "ramp_error"
        slope = f.ONE if not ramp else (self.x - 1) / work.T if self.plane.period else self.x
        constant, size = f.Name("K_v" if ramp else "K_p"), loop.error_constant
        limit = work.define(
            constant,
            f.Limit(slope * self.gain * rest, self.x.name, f.lift(self.plane.origin)),
            f.multiply(number(work, size), self.gain),
        )
        error = 1 / (size * candidate.controller.gain + (not ramp))
        equation = work.chain(1 / (constant if ramp else 1 + constant), number(work, error))
        work.step(
            "design.error",
            limit,
            work.row([equation, work.chain(self.gain, number(work, candidate.controller.gain), lead="⇒")]),
            ramp=ramp,
        )

    def _solved(self, candidate: Candidate) -> list[Chain]:
        letter = self.pole if candidate.rule == "pole" else self.zero
        return [self.work.chain(x, self.work.scope.names[x.name]) for x in (self.gain, letter)]

    def _by_matching(self, candidate: Candidate, loop: ZeroPole, chosen: Form) -> None:
        work, write, x = self.work, self.work.write, self.plane.variable
        below = write.factors(factors(loop.poles), x) * (
            self._factor(self.pole) if candidate.rule == "pole" else f.ONE
        )
        left = f.add(
            below,
            f.multiply(number(work, loop.gain), self.gain, chosen, write.factors(factors(loop.zeros), x)),
        )
        point = self.plane.point(candidate.pole)
        wanted = [exact(c) for c in (1, -2 * point.real, abs(point) ** 2)]
        whole = candidate.controller * self.model
        characteristic = rational.coefficients(characteristic_of(whole), x)
        further = rational.divide(characteristic, wanted)[0]
        right = (
            f.multiply(write.polynomial(wanted, x), write.polynomial(further, x))
            if len(further) > 1
            else write.term(further[0], write.polynomial(wanted, x))
        )
        work.step(
            "design.match",
            work.chain(left, right),
            work.phrase("design.equate"),
            work.row(self._solved(candidate)),
            further=len(further) > 1,
        )

    def _by_angles(self, candidate: Candidate, loop: ZeroPole, rest: f.Signal, whole: Form) -> None:
        work, point, controller = self.work, self.plane.point(candidate.pole), candidate.controller
        root = (controller.poles if candidate.rule == "pole" else controller.zeros)[-1]
        value, turn = -1 / loop.gain_at(point), mp.arg(point - root)
        angle, letter = f.Name("phi"), self.pole if candidate.rule == "pole" else self.zero

        def degrees(radians: Number) -> Form:
            return f.degrees(number(work, mp.degrees(radians)))

        polar = work.chain(
            rest.at(self.point), number(work, abs(value)) * f.E ** (f.J * f.Group(degrees(mp.arg(value))))
        )
        count = {"pole": -1, "double": 2}.get(candidate.rule, 1)
        aim = f.degrees(f.lift(int(mp.nint(mp.degrees(count * turn + mp.arg(value))))))
        present = f.call("arg", rest.at(self.point))
        lacking = present - aim if count < 0 else aim - present
        needed = work.define(angle, lacking / 2 if count == 2 else lacking, degrees(turn))
        arm = self.point - letter if self.plane.period else self.point + letter
        across = f.call("Im", self.point) / f.call("tan", angle)
        formula = (
            f.call("Re", self.point) - across if self.plane.period else across - f.call("Re", self.point)
        )
        work.step(
            "design.angle",
            polar,
            work.phrase("design.deficit", rule=candidate.rule, negative=controller.gain < 0),
            needed,
            work.phrase("design.geometry", rule=candidate.rule, angle=work.chain(f.call("arg", arm), angle)),
            work.chain(letter, formula, self._place(root)),
        )
        size = f.call("abs", arm)
        magnitude = (
            size / f.call("abs", rest.at(self.point))
            if candidate.rule == "pole"
            else 1 / (f.power(size, 1 + (candidate.rule == "double")) * f.call("abs", rest.at(self.point)))
        )
        work.confirm(f.relate(f.Bar(whole, self.x.name, self.point), "=", -1))
        work.step(
            "design.gain",
            work.chain(
                self.gain, magnitude if controller.gain > 0 else -magnitude, number(work, controller.gain)
            ),
        )


def characteristic_of(loop: ZeroPole) -> Expr:
    x = loop.plane.variable
    return rational.polynomial(list(map(exact, loop.numerator)), x) + rational.polynomial(
        list(map(exact, loop.denominator)), x
    )
