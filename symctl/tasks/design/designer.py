"""The course of a design: the textbook's controller, its test, and where that fails a retuned one."""

from __future__ import annotations

from contextlib import nullcontext
from itertools import islice

from sympy import Expr, Rational, S

from symctl.algebra import rational
from symctl.algebra.numbers import mp, numeric, to_mp
from symctl.algebra.symbols import s
from symctl.engine.steps import Answers
from symctl.engine.work import Work
from symctl.notation import forms as f
from symctl.tasks import plots
from symctl.tasks.analysis.loops import Plant, held
from symctl.tasks.design import emulation, figures, reporting
from symctl.tasks.design.candidates import Candidate, textbook
from symctl.tasks.design.decisions import Decisions, number, show_bounds, written
from symctl.tasks.design.models import Number, Plane, ZeroPole, exact
from symctl.tasks.design.specifications import SIGNS, Specifications
from symctl.tasks.design.structures import Structure
from symctl.tasks.design.testing import Outcome, tested
from symctl.tasks.design.tuning import Search
from symctl.tasks.discretize.equivalents import equivalent_of
from symctl.tasks.discretize.methods import Recipe
from symctl.tasks.inputs import Function, function_of

_MOST_TRIED = 14


class Designer:
    """It designs on `model`, in s or in z, and tests on `sampled`, which differs only in emulation."""

    def __init__(
        self, work: Work, plant: Plant, specifications: Specifications, kind: str | None, method: str | None
    ) -> None:
        self.work, self.plant, self.specifications, self.method = work, plant, specifications, method
        given = plant.system.function
        self.period = (work.period or S.One) if plant.is_discrete else None
        specifications.require_consistent(Plane(self.period and to_mp(self.period)))
        self.original = ZeroPole.of(given.rational, Plane(to_mp(self.period) if given.is_discrete else None))
        self.kind = kind or ("pi" if specifications.type_number > self.original.type_number else "p")
        self.lag, self.pace = float(given.delay), 1.0

    def solve(self, multiple: Number, hold_delay: bool) -> Answers:
        work, specifications = self.work, self.specifications
        demands = [
            work.phrase(
                "design.demand",
                name=work.phrase(f"design.{x}"),
                key=x,
                zero=not value,
                sign=SIGNS[x],
                bound=number(work, value),
            )
            for x, value in specifications.asked.items()
        ]
        via = self.method and work.phrase("c2d.name", method=self.method)
        work.problem(
            "design.problem",
            *self.plant.stated(),
            work.phrase("design.demands", demands=demands),
            kind=self.kind,
            via=via,
        )
        self.continuous = self.plant.system.derive(work)
        function = (
            self._delayed(hold_delay)
            if self.method
            else held(work, self.continuous)
            if self.plant.sampled
            else self.continuous
        )
        work.restyle(rounding=True, decimals=True)
        self.model = ZeroPole.of(function.value, Plane(to_mp(self.period) if function.is_discrete else None))
        self.structure = Structure.of(self.kind, self.model.plane)
        if specifications.type_number or any("error" in name for name in specifications.asked):
            work.step(
                "design.type",
                needed=specifications.type_number,
                own=self.model.type_number,
                adds=self.structure.integrates,
                discrete=function.is_discrete,
            )
        show_bounds(work, specifications)
        self.sampled, self.tested_on = self.model, function
        candidates = islice(textbook(self.model, self.structure, specifications), _MOST_TRIED)
        tried = [x for x in candidates if tested(x.controller.rough(), self.model.rough()).poles]
        self.pace = next(
            (abs(complex(x.pole)) for x in tried if x.pole is not None), (self.model.corners or [1.0])[-1]
        )
        first = min(tried, key=self._shortfall_as_designed, default=None)
        self.name = f.Signal(work.fresh("C", "D"), function.signal.argument)
        if first is not None:
            Decisions(work, function, self.model, self.structure, self.name).show(first)
        if self.method:
            self._sample(first, multiple)
        search = Search(self.model, self.structure, specifications, self._quick, self._test)
        best = first
        if first is None or search.shortfall(first.controller):
            options = [
                *tried,
                *filter(
                    None, [search.retuned([*filter(None, [first]), *(x for x in tried if x is not first)])]
                ),
            ]
            best = min(
                [*filter(None, [first]), *options], key=lambda x: search.shortfall(x.controller), default=None
            )
        if best is None:
            work.step("design.impossible", kind=self.kind)
            return {"result": None, "gain": None, "poles": None, "met": False}
        if best is not first:
            self._retune(first, best)
        return self._finish(best)

    def _delayed(self, hold_delay: bool) -> Function:
        """The plant of a design in s, with its own delay and the hold's as first-order lags."""
        work, plant = self.work, self.continuous
        lag = plant.delay + (self.period / 2 if hold_delay and self.period else 0)
        if lag == 0:
            return plant
        value = (
            plant.rational / (1 + lag * s)
            if plant.delay == 0
            else plant.rational * (2 - lag * s) / (2 + lag * s)
        )
        function = function_of(work, work.fresh(f"{plant.name[0]}_h"), value, s)
        work.step("design.lag", function.stated(work), lag=lag, hold=hold_delay, own=plant.delay != 0)
        return function

    def _shortfall_as_designed(self, candidate: Candidate) -> float:
        return sum(
            tested(candidate.controller.rough(), self.model.rough()).misses(self.specifications).values()
        )

    def _realised(self, controller: ZeroPole) -> ZeroPole:
        return (
            emulation.realisable(controller, self.pace, self.period and float(self.period), self.method)
            if self.method
            else controller
        )

    def _run(self, controller: ZeroPole) -> ZeroPole:
        """What the computer runs, in floats."""
        rough = self._realised(controller).rough()
        return emulation.emulated(rough, self.method, float(self.period or 1)) if self.method else rough

    def _quick(self, controller: ZeroPole) -> Outcome:
        return tested(self._run(controller), self.sampled.rough(), near=bool(self.method))

    def _test(self, controller: ZeroPole) -> Outcome:
        between = (
            self.original.rough() if self.sampled.plane.period and not self.original.plane.period else None
        )
        return tested(self._run(controller), self.sampled.rough(), between, self.lag, near=bool(self.method))

    def _sample(self, first: Candidate | None, multiple: Number) -> None:
        work = self.work
        if self.period is None:
            crossover = emulation.crossover(first.controller * self.model) if first else None
            frequency = f.Name("omega_c")
            size = crossover or mp.mpf(self.pace)
            longest = 2 * mp.pi / (multiple * size)
            places = 2 - int(mp.floor(mp.log10(longest)))
            self.period = work.take_period(Rational(int(longest * mp.mpf(10) ** places), 1) / S(10) ** places)
            work.let(frequency, number(work, size))
            if crossover and first:
                work.confirm(
                    f.relate(
                        f.call(
                            "abs", f.Bar(written(work, first.controller * self.model), "s", f.J * frequency)
                        ),
                        "=",
                        1,
                    )
                )
            rule = work.chain(
                work.T, "≤", 2 * f.PI / (number(work, multiple) * frequency), number(work, longest)
            )
            work.step(
                "design.period",
                rule,
                work.phrase("design.take", period=work.stated_period),
                frequency=work.chain(frequency, number(work, size)),
                multiple=number(work, multiple),
                crossover=bool(crossover),
            )
        self.tested_on = held(work, self.continuous)
        work.restyle(rounding=True)
        self.sampled = ZeroPole.of(self.tested_on.value, Plane(to_mp(self.period)))

    def _marked(self, letter: str) -> str:
        """C_d of C, and C_2d of C_2."""
        return self.name.name + (letter if "_" in self.name.name else f"_{letter}")

    def _digital(self, controller: ZeroPole, shown: bool) -> tuple[f.Signal, ZeroPole]:
        """The controller as it is run, under its name, which is defined."""
        work = self.work
        work.let(self.name, written(work, controller))
        if not self.method:
            return self.name, controller
        realised = self._realised(controller)
        analogue = Function(
            self.name.name if realised is controller else self._marked("f"),
            s,
            written(work, realised),
            *rational.above_below(realised.value),
            ((S.Zero, realised.value),),
        )
        if realised is not controller:
            corner = number(work, -realised.poles[-1])
            work.step(
                "design.filter",
                work.define(analogue.signal, self.name * (corner / (f.Name("s") + corner)), analogue.form),
            )
        with nullcontext() if shown else work.unprinted():
            digital = equivalent_of(work, analogue, Recipe(self.method), self._marked("d"))
        model = ZeroPole.of(numeric(digital.value), self.sampled.plane)
        if not shown:
            work.step(
                "design.discretized",
                work.chain(digital.signal, written(work, model)),
                method=work.phrase("c2d.name", method=self.method),
            )
        return digital.signal, model

    def _show_test(self, name: f.Signal, digital: ZeroPole, outcome: Outcome, rule: str) -> list[Expr]:
        behind = self.sampled.plane.period is not None and not self.original.plane.period
        return reporting.show_test(
            self.work,
            name,
            self.tested_on.signal,
            digital * self.sampled,
            outcome,
            self.specifications,
            rule,
            behind,
        )

    def _retune(self, first: Candidate | None, best: Candidate) -> None:
        work, missed = self.work, []
        if first is not None:
            outcome = self._test(first.controller)
            self._show_test(*self._digital(first.controller, shown=False), outcome, "design.first_test")
            missed = [work.phrase(f"design.{name}") for name in outcome.misses(self.specifications)]
            if self.method:
                self._compare(first.controller)
            self.name = f.Signal(f"{self.name.name}_2", self.name.argument)
        chain = work.define(self.name, written(work, best.controller))
        work.step(
            "design.retune",
            chain,
            missed=missed,
            pinned=self.specifications.pins_poles,
            kind=self.kind,
            other=best.rule != "search",
        )

    def _finish(self, best: Candidate) -> Answers:
        work, controller, outcome = self.work, best.controller, self._test(best.controller)
        if self.method:
            if chain := work.unless_said(work.chain(self.name, written(work, controller))):
                work.step("design.analogue_answer", chain)
            gains = reporting.show_gains(work, self.name, controller, self.structure)
        name, digital = self._digital(controller, shown=True)
        work.step(
            "design.answer", work.chain(name, written(work, digital), boxed=True), dynamic=self.kind != "p"
        )
        if not self.method:
            gains = reporting.show_gains(work, name, controller, self.structure)
        if digital.plane.period and digital.poles:
            reporting.show_recursion(work, digital.value)
        poles = self._show_test(name, digital, outcome, "design.test")
        misses = outcome.misses(self.specifications)
        if self.method:
            self._compare(controller)
        work.remark("design.conclusion", missed=[work.phrase(f"design.{x}") for x in misses], kind=self.kind)
        aimed = (
            complex(self.sampled.plane.point(best.pole))
            if best.pole is not None and best.rule != "search"
            else None
        )
        plots.show(
            work,
            "design.locus",
            lambda: figures.locus(digital.with_gain(mp.sign(digital.gain)) * self.sampled, outcome, aimed),
        )
        if outcome.is_stable:
            behind = (
                self.continuous.value if digital.plane.period and not self.continuous.is_discrete else None
            )
            analogue = controller * self.original if self.method else None
            plots.show(
                work,
                "design.step",
                lambda: figures.step(
                    work, digital, self.sampled, behind, analogue, outcome, self.specifications
                ),
            )
        return {
            "result": digital.value,
            "gain": exact(digital.gain),
            "poles": poles,
            "met": not misses,
            "T": self.period,
        } | gains

    def _compare(self, controller: ZeroPole) -> None:
        work, outcome = self.work, tested(controller.rough(), self.original.rough())
        if outcome.is_stable and not self.lag:
            loop = controller * self.original
            found = reporting.closed_poles(work, loop)
            figures_ = {
                name: reporting.measured(work, outcome.achieved[name], 7)
                for name in ("overshoot", "settling")
            }
            work.remark("design.compare", poles=found, **figures_)
