"""A user's function as a family of algorithms."""

import inspect
import os
from collections.abc import Callable, Mapping
from contextlib import ExitStack
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from twoheads_core.algorithms.evaluator import Evaluator
from twoheads_core.algorithms.family import (
    SEARCH_PARAMETERS,
    SHARED_WITH_PLUGINS,
    Algorithm,
    Family,
    as_search_parameter,
)
from twoheads_core.algorithms.memory import MAX_LIGHT_COORDINATES, check_memory
from twoheads_core.algorithms.problem import AnyProblem, PermutationProblem, Problem, RealProblem
from twoheads_core.algorithms.result import Result
from twoheads_core.algorithms.serving import LARGEST_INT, Server
from twoheads_core.algorithms.unwinding import keeping_tracer
from twoheads_core.deadline import Deadline
from twoheads_core.errors import InputError
from twoheads_core.interruption import BudgetSpent, interruptible, interrupting
from twoheads_core.parameters import Parameter, parameters_of
from twoheads_core.problems.case import Case
from twoheads_core.problems.variables import Space

_PROBLEMS: Mapping[Space, type[AnyProblem]] = {
    "bits": Problem,
    "reals": RealProblem,
    "permutations": PermutationProblem,
}


def plugin_family(
    name: str,
    function: Callable[..., object],
    revision: str,
    check_code: Callable[[], None] = lambda: None,
) -> Family:
    """The family whose runs call this function.

    `check_code` raises if a run that has just ended may have used other code.
    """
    if not name.isidentifier():
        raise InputError(f"plug-in {name!r}: its name must be letters, digits and underscores")
    arguments = list(inspect.signature(function).parameters.values())
    if len(arguments) < 2 or inspect.isgeneratorfunction(function):
        raise InputError(f"plug-in {name}: it must be a plain function of (problem, rng, ...)")
    own = parameters_of(f"plug-in {name}", arguments[2:])
    return Family(
        name,
        summary=(inspect.getdoc(function) or "").partition("\n")[0],
        revision=revision,
        parameters=with_search_parameters(own),
        run=_Plugin(function, _folder_of(function), check_code).run,
        spaces=(_space_of(arguments[0].annotation),),
        own_parameters=tuple(own),
        is_plugin=True,
        check_case=check_plugin_memory,
    )


def with_search_parameters(own: Mapping[str, Parameter]) -> dict[str, Parameter]:
    """A plug-in's parameters: those of every search, and its function's own."""
    parameters = {**SEARCH_PARAMETERS, **own}
    for key in own.keys() & SHARED_WITH_PLUGINS:
        # A default that the platform cannot read, such as encoding="gray", means something else.
        if as_search_parameter(key, own[key].default) is not None:
            parameters[key] = replace(SEARCH_PARAMETERS[key], default=own[key].default)
    return parameters


def check_plugin_memory(algorithm: Algorithm, case: Case) -> None:
    """Refuse too large a population, unless it is the usual one, which a plug-in may not use."""
    if algorithm.search_parameter("population") > SEARCH_PARAMETERS["population"].default:
        check_memory(algorithm, case, MAX_LIGHT_COORDINATES)


@dataclass(frozen=True)
class _Plugin:
    function: Callable[..., object]
    folder: Path
    check_code: Callable[[], None]

    def run(self, case: Case, algorithm: Algorithm, seed: int, deadline: Deadline) -> Result:
        evaluator = Evaluator(case, algorithm, deadline)
        if evaluator.variables.size == 0:  # there is one vector, and nothing to search
            evaluator.assess(np.zeros((1, 0), bool))
            return evaluator.result()
        is_derived = algorithm.search_parameter("streams") == "independent"
        server = Server(evaluator, self.folder, 1 + seed % LARGEST_INT if is_derived else seed)
        problem = _PROBLEMS[algorithm.family.spaces[0]](evaluator, server)
        with keeping_tracer(), ExitStack() as stack:
            if algorithm.search_parameter("budget_seconds"):
                stack.enter_context(interrupting(evaluator.is_out_of_time))
            self._call(problem, np.random.default_rng(seed), algorithm, evaluator)
        evaluator.raise_failure()  # the plug-in may have swallowed it
        if not evaluator.evaluations and not deadline.passed:
            raise InputError(
                f"{algorithm.family.name} ended without evaluating any vector. What it returns "
                "is ignored: it must call problem.evaluate or problem.cost, in its own process"
            )
        self.check_code()
        return evaluator.result()

    @interruptible
    def _call(
        self,
        problem: AnyProblem,
        rng: np.random.Generator,
        algorithm: Algorithm,
        evaluator: Evaluator,
    ) -> None:
        """Call the function. Once we have stopped it, no error of its own can spoil the result."""
        own = {key: algorithm.parameters[key] for key in algorithm.family.own_parameters}
        process = os.getpid()
        try:
            self.function(problem, rng, **own)
        except BaseException as error:
            if os.getpid() != process or isinstance(error, KeyboardInterrupt):
                raise  # a child that it forked is on its way out, or the user insists
            evaluator.raise_failure()  # the plug-in may have wrapped it in an error of its own
            # A binding to C++ may turn our stop into any error.
            if not (isinstance(error, BudgetSpent) or evaluator.has_stopped_plugin):
                raise


def _folder_of(function: Callable[..., object]) -> Path:
    """The folder of the file that defines a function, whatever has decorated it."""
    function = inspect.unwrap(function)
    file = getattr(function, "__globals__", {}).get("__file__")
    file = file or getattr(inspect.getmodule(function), "__file__", None)
    return Path(file).absolute().parent if file else Path()


def _space_of(annotation: object) -> Space:
    """What a plug-in searches, by the annotation of its first parameter."""
    # It is text if it is quoted, or under `from __future__ import annotations`.
    name = annotation.strip("'\"").rpartition(".")[2] if isinstance(annotation, str) else None
    for space, problem in _PROBLEMS.items():
        if annotation is problem or name == problem.__name__:
            return space
    return "bits"
