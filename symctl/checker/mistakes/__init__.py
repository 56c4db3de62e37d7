"""Named mistakes. Each is a small rule that proposes mends; the judge says whether one fits."""

from __future__ import annotations

from symctl.checker.mistakes import classics, general
from symctl.checker.mistakes.slips import Diagnosis, Rule, Slip
from symctl.judge import effort

# The most specific comes first.
RULES: dict[str, Rule] = {
    "initial-conditions": classics.initial_conditions,
    "other-method": classics.other_method,
    "hold-factor": classics.hold_factor,
    "tustin-constant": classics.tustin_constant,
    "z-not-restored": classics.z_not_restored,
    "delay": classics.delay,
    "repeated-pole": classics.repeated_pole,
    "degrees": classics.degrees,
    "feedback-sign": classics.feedback_sign,
    "exponent-sign": classics.exponent_sign,
    "period-missing": classics.period_missing,
    "sign": general.sign,
    "rounding": general.rounding,
    "factor": general.factor,
    "dropped-term": general.dropped_term,
    "exponent": general.exponent,
    "reciprocal": general.reciprocal,
    "sine-for-cosine": general.sine_for_cosine,
    "coefficient": general.coefficient,
    "extra-term": general.extra_term,
}
# These need no value of the line before, and so serve for equations too.
EDITS = ("feedback-sign", "exponent-sign", "tustin-constant", "sign", "exponent", "reciprocal", "extra-term")

__all__ = ["EDITS", "RULES", "Diagnosis", "Slip", "diagnose"]


def diagnose(slip: Slip) -> Diagnosis | None:
    with effort.on_the_side():
        for name, rule in RULES.items():
            if (slip.trial is not None or name in EDITS) and (mend := slip.first_that_fits(rule)):
                return Diagnosis(name, mend)
    return None
