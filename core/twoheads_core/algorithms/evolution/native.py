"""Starts a search in the C core, which makes the generations, and reads what came out."""

import math
import sys
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from twoheads_core import _native
from twoheads_core.algorithms.best_so_far import BestSoFar
from twoheads_core.algorithms.evolution.readings import OPEN_POINTS
from twoheads_core.algorithms.family import Algorithm
from twoheads_core.algorithms.result import Result
from twoheads_core.arrays import Floats
from twoheads_core.cpu import cpu_path
from twoheads_core.deadline import Deadline
from twoheads_core.problems.case import Case
from twoheads_core.problems.fitness import FitnessFunction, Shortcut
from twoheads_core.problems.variables import Vectors

LAST_POPULATION = 4
"""The population to which `lshade` shrinks."""
_FAMILY_NUMBERS = {"de": 0, "sansde": 1, "sansde2008": 2, "jade": 3, "lshade": 4}


class Parameters(NamedTuple):
    """`struct parameters` of search.h. The defaults are for families that lack the parameter."""

    family: int
    strategies: bytes
    population: int
    budget: int
    seed: int
    learning: int = 0
    vmax: float = 4.0
    cr: float = 0.5
    f: float = -1.0
    """The fixed F. It is negative where F is drawn for each trial."""
    stored: int = 0
    init: int = 0
    update: int = 0
    parent: int = 0
    ties: int = 0
    p: float = 0.0
    archive: float = 0.0
    c: float = 0.0
    memories: int = 1
    f_drawn: int = 0
    follow: int = 0
    target: float = math.inf
    """The run ends at the first evaluation that is this fit, on the core's scale."""


class Callback(NamedTuple):
    """A fitness that the core asks Python for. The first four fields are those of a Shortcut."""

    call: Callable[[Vectors], Any]
    sign: float
    largest: float
    to_fitness: Callable[[Any, int], Floats]
    empty: Callable[..., Vectors]
    """With `dtype`, it makes each batch. The core itself knows nothing of NumPy."""
    dtype: np.dtype[Any]
    size: int
    bounds: Floats | None


def evolve(case: Case, algorithm: Algorithm, seed: int, deadline: Deadline) -> Result:
    """One run, to the end of its budget. The deadline can end it sooner, within a generation."""
    function = case.fitness_function(algorithm.parameters["encoding"])
    function.deadline = deadline
    search = start_search(function, algorithm, seed, algorithm.target(case))
    improvements = _native.advance(search, sys.maxsize, lambda: deadline.passed)
    best = BestSoFar(function)
    generations, evaluations, fitness = np.frombuffer(improvements).reshape(-1, 3).T
    best.improve_by_series(fitness / _scale_of(function), evaluations, generations)
    vector = np.frombuffer(_native.read_search(search, "best_vector"), function.variables.dtype)
    (made,) = _read(search, "evaluations", np.int64)
    (invalid,) = _read(search, "invalid_evaluations", np.int64)
    return best.result(vector, made, _learned(search, algorithm), invalid)


def _parameters_of(algorithm: Algorithm, size: int, seed: int, target: float) -> Parameters:
    optional = {}
    for name, value in algorithm.parameters.items():
        if name in Parameters._field_defaults:
            choices = algorithm.family.parameters[name].choices
            optional[name] = choices.index(value) if choices else value
    if algorithm.family.name == "jade":
        optional["ties"] = OPEN_POINTS["ties"].choices.index("stay")
    return Parameters(
        family=_FAMILY_NUMBERS[algorithm.family.name],
        strategies=bytes(algorithm.strategies),
        # A case with no variables gives `lshade` no population, and so no budget.
        population=algorithm.population(size) or LAST_POPULATION,
        budget=algorithm.budget(size) or 1,
        seed=seed,
        target=target,
        **optional,
    )


def start_search(
    function: FitnessFunction, algorithm: Algorithm, seed: int, target: float = math.inf
) -> "_native.Search":
    """A search that has made no generation yet, and that ends once its fitness reaches `target`."""
    parameters = _parameters_of(algorithm, function.size, seed, target * _scale_of(function))
    objective = function.compiled.problem if function.compiled else _callback_of(function)
    return _native.new_search(objective, cpu_path(), parameters)


def _scale_of(function: FitnessFunction) -> int:
    """The core's number for a fitness of 1."""
    return function.compiled.scale if function.compiled else 1


def _callback_of(function: FitnessFunction) -> Callback:
    shortcut = function.shortcut or Shortcut(
        function.evaluate, 1, math.inf, lambda fitness, count: np.ascontiguousarray(fitness)
    )
    variables = function.variables
    bounds = np.ascontiguousarray(variables.bounds) if variables.space == "reals" else None
    return Callback(*shortcut, np.empty, variables.dtype, variables.size, bounds)


def _read(search: "_native.Search", field: str, dtype: type = np.float64) -> list[Any]:
    return list(np.frombuffer(_native.read_search(search, field), dtype).tolist())


def _learned(search: "_native.Search", algorithm: Algorithm) -> dict[str, Any]:
    family = algorithm.family.name
    if family == "de":
        return {"f": _read(search, "f")[0]} if algorithm.parameters["f_drawn"] == "run" else {}
    if family == "jade":
        return {"mean_f": _read(search, "memory_f")[0], "mean_cr": _read(search, "memory_cr")[0]}
    if family == "lshade":
        # The core marks with -1 a memory that gives cr = 0 with no draw.
        memory_cr = [max(0.0, cr) for cr in _read(search, "memory_cr")]
        return {"memory_f": _read(search, "memory_f"), "memory_cr": memory_cr}
    learned = {
        "fp": _read(search, "fp")[0],
        "crm": _read(search, "crm")[0],
        "shares": _read(search, "probabilities"),
    }
    if family == "sansde":
        learned["successes"] = _read(search, "successes", np.int64)
        learned["trials"] = _read(search, "trials", np.int64)
    return learned
