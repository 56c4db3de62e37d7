"""What is asked of a loop."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass

from sympy import Expr

from symctl.algebra.numbers import mp, to_mp
from symctl.engine.options import Given
from symctl.engine.work import Work
from symctl.errors import SymctlError
from symctl.tasks.design.models import Number, Plane

EQUAL, AT_LEAST, AT_MOST = "=", "≥", "≤"
SIGNS = {
    "zeta": AT_LEAST,
    "wn": EQUAL,
    "wd": EQUAL,
    "tau": AT_MOST,
    "overshoot": AT_MOST,
    "settling": AT_MOST,
    "step_error": AT_MOST,
    "ramp_error": AT_MOST,
}
ERRORS = ("step_error", "ramp_error")  # by the type of loop in which each is finite
TIMED = ("wn", "wd", "tau", "settling", "ramp_error")

_MAY_BE_ZERO = ("overshoot", *ERRORS)
_HIGHEST = {"zeta": 1, "overshoot": 100, "step_error": 1}
_RANGE = 1e9  # the search works in floats, on products of many such numbers
_SLACK = 1e-6  # relative; what rounding in floats may do to a repeated pole


@dataclass(frozen=True)
class Specifications:
    """The demands by the names of their options."""

    asked: Mapping[str, Number]

    def __contains__(self, name: str) -> bool:
        return name in self.asked

    def __getitem__(self, name: str) -> Number:
        return self.asked[name]

    @property
    def pins_poles(self) -> bool:
        """Whether a frequency has to be hit exactly."""
        return "wn" in self or "wd" in self

    @property
    def type_number(self) -> int:
        """The least type of loop that can keep the errors within their bounds."""
        return max((n + (self[name] == 0) for n, name in enumerate(ERRORS) if name in self), default=0)

    def shortfalls(self, achieved: Mapping[str, float]) -> dict[str, float]:
        """For each demand that is missed, by how much, on a scale that is common to all."""
        found = {}
        for name, bound in self.asked.items():
            floor = 5 if name == "overshoot" else 0 if bound else 1e-3
            ratio = (achieved[name] + floor) / (float(bound) + floor)
            excess = math.log(min(max(ratio, 1e-6), 1e6))
            missed = {EQUAL: abs(excess), AT_LEAST: -excess, AT_MOST: excess}[SIGNS[name]]
            if missed > (0 if floor else _SLACK):
                found[name] = missed
        return found

    def require_consistent(self, plane: Plane) -> None:
        """Refuse demands that no pole can meet together."""
        if "wd" in self and self["wd"] >= plane.nyquist:
            raise SymctlError(
                f"the specification wd must be below the Nyquist frequency π/T = {plane.nyquist:.4g} rad/s"
            )
        if "wd" in self and self.asked.get("zeta") == 1:
            raise _contradiction("a pole with zeta = 1 does not oscillate, so it has no wd")
        if "wn" not in self:
            return
        decay = self["wn"]
        if "wd" in self:
            if self["wd"] >= self["wn"]:
                raise _contradiction("wd must be below wn")
            decay = mp.sqrt(self["wn"] ** 2 - self["wd"] ** 2)
        cause = "wn and wd give" if "wd" in self else "wn gives at best"
        if "zeta" in self and decay / self["wn"] < self["zeta"] * (1 - _SLACK):
            raise _contradiction(f"{cause} zeta = {float(decay / self['wn']):.4g}")
        if "tau" in self and 1 / decay > self["tau"] * (1 + _SLACK):
            raise _contradiction(f"{cause} tau = {float(1 / decay):.4g}")
        if (
            "zeta" in self
            and "wd" not in self
            and self["wn"] * mp.sqrt(1 - self["zeta"] ** 2) >= plane.nyquist
        ):
            raise SymctlError(
                "the specifications zeta and wn ask for an oscillation above the Nyquist frequency "
                f"π/T = {plane.nyquist:.4g} rad/s; sample faster"
            )


def read_specifications(work: Work, given: Mapping[str, Given]) -> Specifications:
    asked = {name: _demand(work, name, given[name]) for name in SIGNS if given[name] is not None}
    if not asked:
        raise SymctlError(f"a specification is missing: give at least one of {', '.join(SIGNS)}")
    return Specifications(asked)


def _demand(work: Work, name: str, given: Given) -> Number:
    if name == "overshoot" and isinstance(given, str):
        given = given.strip().removesuffix("%")
    number = real_number(work.constant(given, name), f"the specification {name}")
    if number == 0 and name in _MAY_BE_ZERO:
        return number
    highest = _HIGHEST.get(name, _RANGE)
    if not 1 / _RANGE <= number <= highest or (number == highest and name != "zeta"):
        start = "at least 0" if name in _MAY_BE_ZERO else "positive"
        end = "at most 1" if name == "zeta" else f"below {highest:g}"
        raise SymctlError(f"the specification {name} must be {start} and {end}, not {given}")
    return number


def real_number(value: Expr, what: str) -> Number:
    if value.free_symbols:
        raise SymctlError(f"{what} must be a number: give {listed_symbols(value)} a value with let")
    if not value.is_finite or to_mp(value).imag:
        raise SymctlError(f"{what} must be a real number, not {value}")
    return to_mp(value)


def listed_symbols(value: Expr) -> str:
    return ", ".join(sorted({x.name for x in value.free_symbols} - {"s", "z"}))


def _contradiction(cause: str) -> SymctlError:
    return SymctlError(f"the specifications contradict each other: {cause}")
