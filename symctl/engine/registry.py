"""The list of tasks. A task's module is loaded only when it is used, so that help needs no SymPy."""

from collections.abc import Callable
from importlib import import_module
from typing import NamedTuple

from symctl.engine.steps import Answers
from symctl.errors import unknown


class Task(NamedTuple):
    """The function `name` in the module `symctl.tasks.<family>.<name>`."""

    name: str
    family: str
    summary: str

    def load(self) -> Callable[..., Answers]:
        return getattr(import_module(f"symctl.tasks.{self.family}.{self.name}"), self.name)


_FAMILIES = {
    "transforms": {
        "partfrac": "expand F(s) or F(z) in partial fractions",
        "longdiv": "divide out F(z), as a tableau",
        "laplace": "the Laplace transform of f(t)",
        "ilaplace": "the inverse Laplace transform of F(s)",
        "ztrans": "the z-transform of a sequence, or of a sampled f(t) or F(s)",
        "iztrans": "the inverse z-transform of F(z)",
        "final_value": "the final value theorem, with its condition",
        "initial_value": "the initial value theorem, with its condition",
        "table": "the table of transform pairs",
    },
    "equations": {
        "recurrence": "solve a difference equation",
        "convolve": "the convolution of two sequences",
        "tf": "the transfer function of equations or of a state-space model",
        "diffeq": "the difference equation of H(z), also as code",
    },
    "discretize": {
        "c2d": "the discrete equivalent of a continuous system",
        "d2c": "the continuous system behind a discrete one",
    },
    "analysis": {
        "poles": "poles, zeros and gain, and what they mean",
        "feedback": "the closed-loop transfer function",
        "stability": "decide stability, or find the stable range of a parameter",
        "steady_error": "the type number, error constants and steady-state error",
        "response": "the response to an input",
        "stepinfo": "overshoot, peak, rise and settling time",
    },
    "frequency": {
        "freqresp": "magnitude and phase at a frequency",
        "sine_response": "the steady response to a sinusoid",
        "nyquist": "the Nyquist criterion",
        "margin": "gain and phase margins",
        "rlocus": "the root locus, by its rules",
    },
    "statespace": {
        "ss": "a state-space model of a transfer function or of equations",
        "expm": "the matrix exponential",
        "c2d_noise": "the discrete equivalent of a model with noise",
    },
    "sampling": {
        "alias": "the frequency that a sampled sinusoid seems to have",
        "spectrum": "the Fourier transform of a signal or of its samples",
        "hold": "the transfer function and frequency response of a hold",
        "reconstruct": "rebuild a signal from its samples",
        "map_pole": "map a point between the s-plane and the z-plane",
        "simulate": "simulate a difference equation or a sampled-data loop",
    },
    "design": {
        "design": "design a controller from specifications",
        "place": "state feedback or an observer by pole placement",
        "deadbeat": "a controller that settles in the fewest samples",
    },
}
TASKS = {
    name: Task(name, family, summary)
    for family, tasks in _FAMILIES.items()
    for name, summary in tasks.items()
}


def find(name: str) -> Task:
    """The task of that name, spelt with a hyphen or an underscore."""
    task = TASKS.get(name.replace("-", "_"))
    if task is None:
        raise unknown("task", name, TASKS)
    return task
