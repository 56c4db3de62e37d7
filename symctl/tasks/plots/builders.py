"""Every builder under one name, to be imported when the first figure is drawn."""

from symctl.tasks.plots.bode import bode_plot, comparison
from symctl.tasks.plots.diagrams import loop_diagram, recursion_diagram
from symctl.tasks.plots.frames import number, sample, xy
from symctl.tasks.plots.frequencies import Crossovers, crossovers
from symctl.tasks.plots.locus import root_locus
from symctl.tasks.plots.models import Model, model
from symctl.tasks.plots.nyquist import nyquist_plot
from symctl.tasks.plots.planes import box, marks, plane, pole_zero_map, ring
from symctl.tasks.plots.responses import held_response, horizon, sampled_response, step_response
from symctl.tasks.plots.signals import (
    FREQUENCY,
    INDEX,
    TIME,
    Signal,
    Specification,
    beside,
    panel,
    stacked,
    stem_plot,
    step_plot,
)

__all__ = [
    "FREQUENCY", "INDEX", "TIME", "Crossovers", "Model", "Signal", "Specification", "beside", "bode_plot",
    "box", "comparison", "crossovers", "held_response", "horizon", "loop_diagram", "marks", "model", "number",
    "nyquist_plot", "panel", "plane", "pole_zero_map", "recursion_diagram", "ring", "root_locus", "sample",
    "sampled_response", "stacked", "stem_plot", "step_plot", "step_response", "xy",
]  # fmt: skip
