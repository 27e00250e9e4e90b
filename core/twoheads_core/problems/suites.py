"""The standard suites: BBOB and PBO from the package ioh, and CEC's from minionpy."""

import math
from collections.abc import Callable
from importlib import import_module
from importlib.util import find_spec
from typing import Any

import numpy as np

from twoheads_core.errors import InputError
from twoheads_core.parameters import Parameter
from twoheads_core.problems.benchmarks import Benchmark
from twoheads_core.problems.case import Case, Kind
from twoheads_core.problems.cec import BOUND, CEC_SUITES, CecSuite
from twoheads_core.problems.ioh_process import BbobProcess
from twoheads_core.problems.objective import Objective
from twoheads_core.problems.suite_functions import IohFunction, MinionFunction

_EXTRAS = {"bbob": "ioh", "pbo": "ioh", **dict.fromkeys(CEC_SUITES, "cec")}
"""The extra of twoheads that each suite needs."""
_PACKAGES = {"ioh": "ioh", "cec": "minionpy"}
"""The package that each extra installs."""

# From these sizes on, vectors are scored one at a time, so that a time limit can end a generation.
_LARGE_BBOB = 300
_LARGE_PBO = 5_000

# Functions of PBO, by their numbers.
_INDEPENDENT_SET = 22
_QUEENS = 23
_TRAPS = 24
_TRAP_BITS = 5
_BITS_TO_MEASURE = 1_000
"""The size of the OneMax whose best and worst values show an instance's scale and shift."""


def bbob(function: int, size: int, instance: int) -> Objective:
    """The 24 noiseless functions of BBOB: real vectors, minimised"""
    if size >= _LARGE_BBOB:
        _package_of("bbob")
        apart = BbobProcess(function, size, instance)
        return Objective(apart, bounds=apart.bounds, optimum=apart.optimum)
    problem = _ioh_problem("BBOB", function, size, instance)
    bounds = np.column_stack([problem.bounds.lb, problem.bounds.ub])
    return Objective(IohFunction(problem), bounds=bounds, optimum=problem.optimum.y, batch=True)


def pbo(function: int, size: int, instance: int) -> Objective:
    """The 25 pseudo-Boolean functions of IOHprofiler: bits, maximised"""
    problem = _ioh_problem("PBO", function, size, instance)
    optimum = problem.optimum.y
    is_known = math.isfinite(optimum) and not _has_wrong_optimum(function, size, instance)
    return Objective(
        lambda vectors: problem(vectors.astype(np.int32)),
        bits=size,
        maximise=True,
        optimum=optimum if is_known else None,
        batch=size < _LARGE_PBO,
    )


def _has_wrong_optimum(function: int, size: int, instance: int) -> bool:
    """Whether the optimum that ioh 0.4.2 states is not the best value of all vectors."""
    if function == _INDEPENDENT_SET:
        return instance > 1
    if function == _QUEENS:
        return size in (4, 9)  # boards too small for their queens
    return function == _TRAPS and size % _TRAP_BITS > 0


def cec(suite: CecSuite, function: int, size: int) -> Objective:
    """A function of a CEC suite. minionpy's equal the organisers' own code, bit for bit."""
    suite.check(function, size)
    problem = getattr(_package_of(suite.name), f"CEC{suite.year}Functions")(function, size)
    return Objective(
        MinionFunction(problem, size),
        bounds=[(-BOUND, BOUND)] * size,
        optimum=suite.optima[function - 1],
        batch=True,
    )


def is_suite(kind: str) -> bool:
    """Whether this kind of problem is one of the standard suites."""
    return kind in _EXTRAS


def lacks_extra(kind: str) -> bool:
    """Whether this kind of problem is a suite whose package is not installed."""
    return is_suite(kind) and find_spec(_PACKAGES[_EXTRAS[kind]]) is None


def extra_advice(suite: str) -> str:
    """What to tell someone who lacks the package of this suite."""
    extra = _EXTRAS[suite]
    return f"it needs the extra {extra}: pip install '.[{extra}]'"


def require_extra(suite: str) -> None:
    """Raise InputError, naming the extra, if this suite's package is not installed."""
    if lacks_extra(suite):
        raise InputError(f"{suite}: {extra_advice(suite)}")


def suite_case(suite: str, **arguments: int) -> Case:
    """The case of a suite that has these values for all its parameters."""
    kind = next(kind for kind in KINDS if kind.name == suite)
    assert kind.make
    parameters = kind.parameters.items()
    return kind.make({name: each.read(name, str(arguments[name])) for name, each in parameters})


def function_name(suite: str, function: int) -> str:
    """What ioh calls a function, or its number where ioh cannot say."""
    if _EXTRAS[suite] != "ioh" or lacks_extra(suite):
        return f"F{function}"
    return str(getattr(_package_of(suite).ProblemClass, suite.upper()).problems[function])


def raw_values(suite: str, instance: int, optimum: float | None) -> Callable[[float], float]:
    """Undoes what an instance does to a function's values, so that instances can be pooled.

    For real vectors, that leaves the distance to the optimum. PBO also scales its values.
    """
    if suite != "pbo":
        assert optimum is not None
        return lambda value: max(0.0, value - optimum)
    if instance == 1:
        return float
    require_extra(suite)
    ones = _ioh_problem("PBO", 1, _BITS_TO_MEASURE, instance)
    top = ones.optimum.y
    shift = ones([1 - bit for bit in ones.optimum.x])
    return lambda value: round(_BITS_TO_MEASURE * (value - shift) / (top - shift), 8) + 0.0


def _package_of(suite: str) -> Any:
    try:
        return import_module(_PACKAGES[_EXTRAS[suite]])
    except ImportError:
        raise InputError(extra_advice(suite)) from None


def _ioh_problem(suite: str, function: int, size: int, instance: int) -> Any:
    """Make a problem of ioh. It cannot be pickled, so each process makes its own."""
    ioh = _package_of(suite.lower())
    try:
        return ioh.get_problem(function, instance, size, getattr(ioh.ProblemClass, suite))
    except ValueError as error:
        raise InputError(str(error)) from None


def _parameters(functions: int, least_size: int, most_size: int) -> dict[str, Parameter]:
    return {
        "function": Parameter(int, range=(1, functions)),
        "size": Parameter(int, range=(least_size, most_size)),
        "instance": Parameter(int, 1, (1, 100_000)),
    }


def _cec_kind(suite: CecSuite) -> Kind:
    def benchmark(function: int, size: int) -> Objective:
        return cec(suite, function, size)

    functions = len(suite.optima)
    benchmark.__doc__ = f"The {functions} functions of CEC {suite.year}: real vectors, minimised"
    parameters = {"function": Parameter(int, range=(1, functions)), "size": Parameter(int)}
    return Benchmark(suite.name, benchmark, revision="1", parameters=parameters).kind


KINDS = (
    # A rotation of BBOB takes size³ steps to make, for every run.
    Benchmark("bbob", bbob, revision="1", parameters=_parameters(24, 2, 1_000)).kind,
    Benchmark("pbo", pbo, revision="1", parameters=_parameters(25, 1, 100_000)).kind,
    *map(_cec_kind, CEC_SUITES.values()),
)
