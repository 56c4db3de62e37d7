"""Every task on random and on awkward input: a solution or a clear refusal, and never a step that fails."""

import os
from itertools import islice

import pytest

import symctl
from symctl.engine.registry import TASKS
from symctl.errors import UnsoundStep
from tests.problems import Problems, awkward

LONG = os.environ.get("HYPOTHESIS_PROFILE") == "long"


def _solves(task, given, options):
    try:
        derivation = getattr(symctl, task)(*given, **options)
    except symctl.SymctlError as error:
        assert not isinstance(error, UnsoundStep), (given, options)
        return False
    for text in (derivation.render("latex", figures=LONG), str(derivation)):
        assert not any(ugly in text for ugly in ("+ -", "+ −", "Piecewise", " nan", "zoo")), (given, options)
    return True


@pytest.mark.parametrize("task", TASKS)
def test_textbook_problems(task):
    solved = [_solves(task, *Problems(seed).of(task)) for seed in range(200 if LONG else 5)]
    assert sum(solved) >= 0.4 * len(solved)


@pytest.mark.parametrize("task", [task for task in TASKS if any(awkward(task))])
def test_awkward_problems(task):
    assert any([_solves(task, *case) for case in islice(awkward(task), 0, None, 1 if LONG else 3)])  # noqa: C419
