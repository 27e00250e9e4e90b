"""A first guess at how long a run takes, until one has been timed."""

from collections.abc import Callable, Mapping
from typing import Any

Pace = Callable[[Mapping[str, Any], int], float]
"""Guesses the seconds of a run, from its algorithm's parameters and its case's variables."""

_COMPILED_SECONDS_A_VARIABLE = 0.5e-9
_PYTHON_SECONDS_A_VARIABLE = 50e-9
_OVERHEAD_VARIABLES = 30
"""An evaluation of no variables would cost about as much as this many more."""


def compiled_pace(parameters: Mapping[str, Any], variables: int) -> float:
    """The pace of a search in the C core."""
    return _work(parameters, variables) * _COMPILED_SECONDS_A_VARIABLE


def python_pace(parameters: Mapping[str, Any], variables: int) -> float:
    """The pace of a search in Python."""
    return _work(parameters, variables) * _PYTHON_SECONDS_A_VARIABLE


def _work(parameters: Mapping[str, Any], variables: int) -> int:
    return _guess_evaluations(parameters, variables) * (variables + _OVERHEAD_VARIABLES)


def _guess_evaluations(parameters: Mapping[str, Any], variables: int) -> int:
    # A plug-in's own parameters can have these names too, with values of any type.
    counts = {name: value for name, value in parameters.items() if isinstance(value, int)}
    if "generations" in counts:
        return counts.get("population", 30) * (counts["generations"] + 1)
    return counts.get("evaluations") or counts.get("evaluations_per_variable", 0) * variables
