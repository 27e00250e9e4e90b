"""The six points that Hsieh (2024) leaves open, as parameters of `de` and `sansde`."""

from twoheads_core.algorithms.family import Algorithm
from twoheads_core.errors import InputError
from twoheads_core.parameters import Parameter
from twoheads_core.problems.case import Case


def _open_point(*choices: str) -> Parameter:
    return Parameter(str, choices[0], choices=choices, implied=True)


OPEN_POINTS = {
    "stored": _open_point("raw", "clipped", "bits"),
    "init": _open_point("wide", "unit"),
    "update": _open_point("generation", "immediate"),
    "parent": _open_point("kept", "redrawn"),
    "ties": _open_point("replace", "stay"),
}
"""The open points that both families have. The kernel knows each choice by its position."""
DE_OPEN_POINTS = {**OPEN_POINTS, "f_drawn": _open_point("trial", "run")}
"""The open points of `de`, which has one more: how often its F is drawn."""

_ONLY_FOR_BITS = {
    "stored": "a real vector is the solution itself, and is stored as it is",
    "init": "a real vector starts uniform within its bounds",
    "parent": "a real vector has no bits to draw again",
}


def check_readings(algorithm: Algorithm, case: Case) -> None:
    """Raise InputError for a reading that only bits have, on a case of anything else."""
    if case.facts.space == "bits":
        return
    for name, reason in _ONLY_FOR_BITS.items():
        choice = algorithm.parameters[name]
        if not OPEN_POINTS[name].is_default(choice):
            raise InputError(f"{name}={choice} is only for bits: {reason}")


def evaluations_a_trial(algorithm: Algorithm) -> int:
    """A parent's redraw is an evaluation too."""
    return 2 if algorithm.parameters["parent"] == "redrawn" else 1
