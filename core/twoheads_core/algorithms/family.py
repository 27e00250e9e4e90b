"""An algorithm, and the family that it belongs to."""

import math
import time
from collections.abc import Callable, Mapping
from contextlib import nullcontext
from dataclasses import dataclass, replace
from typing import Any

from twoheads_core.algorithms.duration import Pace, python_pace
from twoheads_core.algorithms.result import Result
from twoheads_core.deadline import NO_DEADLINE, Deadline
from twoheads_core.errors import InputError
from twoheads_core.interruption import interrupting, setting_up
from twoheads_core.parameters import Parameter, Value, write_value
from twoheads_core.problems.case import Case, Facts
from twoheads_core.problems.variables import Space
from twoheads_core.randomness import derive_seed, global_generators
from twoheads_core.specs import write_spec

MAX_SEED = 2**63 - 1
ENDLESS_BUDGET = 10**14
"""The evaluations of a search whose only budget is in time. No budget is larger."""
TIME_BUDGET: Mapping[str, Parameter] = {"budget_seconds": Parameter(float, None, (0.001, 10**9))}
"""The parameter that every algorithm has."""
SEARCH_PARAMETERS: Mapping[str, Parameter] = {
    "population": Parameter(int, 30, (1, 100_000)),
    "generations": Parameter(int, 10_000, (0, 10**9)),
    "evaluations": Parameter(int, None, (1, ENDLESS_BUDGET)),
    "evaluations_per_variable": Parameter(int, None, (1, 10**9)),
    "encoding": Parameter(str, "paper", choices=("paper", "repair")),
    "streams": Parameter(str, "shared", choices=("shared", "independent"), implied=True),
    "stop_at_error": Parameter(float, None, (0, 1e300)),
    **TIME_BUDGET,
}
"""The parameters that every search has."""
SHARED_WITH_PLUGINS = ("population", "generations", "encoding")
"""Where a plug-in's function has a parameter of such a name, the platform reads it too."""
BUDGETS = ("generations", "evaluations", "evaluations_per_variable")
"""The ways to set a budget of evaluations. A search has one, unless it has a budget in time."""

_SEARCHED_BY: Mapping[Space, tuple[Space, ...]] = {
    "bits": ("bits",),
    "reals": ("reals",),
    "permutations": ("permutations", "reals"),  # the latter through random keys
}
_SPACE_NAMES = {"bits": "bits", "reals": "real vectors", "permutations": "permutations"}
_ANNOTATIONS = {"reals": "twoheads.RealProblem", "permutations": "twoheads.PermutationProblem"}


@dataclass(frozen=True)
class Family:
    """Algorithms that differ only in their strategies and parameters."""

    name: str
    summary: str
    revision: str
    """Names the state of its code, and changes whenever the results would."""
    parameters: Mapping[str, Parameter]
    run: Callable[[Case, "Algorithm", int, Deadline], Result]
    """Makes one run, from a case, an algorithm of the family, a seed and a deadline."""
    strategies: tuple[int, ...] = ()
    """The strategies among which an algorithm of the family chooses."""
    spaces: tuple[Space, ...] = ("bits",)
    only_kind: str | None = None
    """The kind of problem, where the family runs on no other."""
    own_parameters: tuple[str, ...] = ()
    """The parameters of a plug-in's function. Whatever their names, they are its own business."""
    is_plugin: bool = False
    """Whether its code is a user's."""
    population_per_variable: int = 0
    """Sets the population of an algorithm that has no value for `population`."""
    evaluations_a_trial: Callable[["Algorithm"], int] = lambda algorithm: 1
    """Turns a budget in generations into evaluations."""
    check: Callable[["Algorithm"], None] = lambda algorithm: None
    """Raises InputError where an algorithm's strategies and parameters do not go together."""
    check_case: Callable[["Algorithm", Case], None] = lambda algorithm, case: None
    """Raises InputError, with the reason alone, where those do not suit a case."""
    advice: Callable[["Algorithm"], str | None] = lambda algorithm: None
    """What is probably a slip in an algorithm's parameters, worded to follow its label."""
    pace: Pace = python_pace
    """Sizes its tasks until one of its runs has been timed."""

    @property
    def defaults(self) -> dict[str, Value]:
        """The default of each parameter that has one."""
        return {
            name: parameter.default
            for name, parameter in self.parameters.items()
            if parameter.default is not None
        }

    @property
    def budgets(self) -> list[str]:
        """The names of its parameters that can set its budget."""
        return [
            name
            for name in BUDGETS
            if name in self.parameters
            and (name == "generations" or name not in self.own_parameters)
        ]


@dataclass(frozen=True)
class Algorithm:
    """A family, with its strategies chosen and its parameters set."""

    family: Family
    strategies: tuple[int, ...]
    parameters: Mapping[str, Any]
    """Every parameter that has a value, in the family's order."""

    @property
    def spec(self) -> str:
        """The name in full. With the revision, it identifies the algorithm in a store."""
        arguments = {}
        for name, value in sorted(self.parameters.items()):
            parameter = self.family.parameters[name]
            if not (parameter.implied and parameter.is_default(value)):
                arguments[name] = value
        return write_spec(self.family.name, self.strategies, arguments)

    def label(self, defaults: Mapping[str, Value]) -> str:
        """The name with only those parameters that differ from these defaults, or its own."""
        usual = {**self.family.defaults, **defaults}
        for name in self._budgets_to_name(defaults):
            usual.pop(name, None)
        arguments = {
            name: value
            for name, value in self.parameters.items()
            if name not in usual or write_value(value) != write_value(usual[name])
        }
        return write_spec(self.family.name, self.strategies, arguments)

    def _budgets_to_name(self, defaults: Mapping[str, Value]) -> set[str]:
        """The budgets that a label shows even at their defaults, since something else sets one."""
        budgets = set(self.family.budgets)
        of_campaign = budgets & set(defaults)
        if not of_campaign and not self.search_parameter("budget_seconds"):
            return set()
        # A plug-in's own `generations` always has a value, but is its budget only if none else has.
        if of_campaign <= set(self.parameters) or len(budgets & set(self.parameters)) > 1:
            budgets -= set(self.family.own_parameters)
        return budgets - of_campaign

    def search_parameter(self, name: str) -> Any:
        """The value of a parameter that every search has, as the platform reads it.

        A plug-in's own parameter of that name is not read, unless it is one that they share.
        """
        value = self.parameters.get(name)
        if name in self.family.own_parameters:
            value = (
                as_search_parameter(name, self.parameters[name])
                if name in SHARED_WITH_PLUGINS
                else None
            )
        return SEARCH_PARAMETERS[name].default if value is None else value

    def vector_size(self, case: Case) -> int:
        """The length of its vectors on this case, which an encoding may shorten."""
        encoding = self.search_parameter("encoding")
        if encoding == "paper" or case.kind.make:  # a benchmark has only one
            return case.facts.variables
        return case.fitness_function(encoding).size

    def population(self, size: int) -> int:
        """How many vectors of this size make its first generation."""
        if "population" in self.parameters:
            return int(self.search_parameter("population"))
        return self.family.population_per_variable * size

    def budget(self, size: int) -> int:
        """The evaluations that it may make on vectors of this size; 0 if it is no search."""
        if evaluations := self.search_parameter("evaluations"):
            return int(evaluations)
        if per_variable := self.search_parameter("evaluations_per_variable"):
            return int(per_variable) * max(1, size)
        if "generations" not in self.parameters:
            return ENDLESS_BUDGET if self.family.budgets else 0
        # Generation 0, the first population, is evaluated too.
        trials = int(self.search_parameter("generations")) * self.family.evaluations_a_trial(self)
        return self.population(size) * (1 + trials)

    def target(self, case: Case) -> float:
        """The fitness that ends its run on this case: infinity, without `stop_at_error`."""
        error = self.search_parameter("stop_at_error")
        optimum = case.facts.optimum
        if error is None or optimum is None:
            return math.inf
        best = optimum if case.facts.maximise else -optimum
        target = float(best - error)
        # That may have been rounded down, to a fitness whose error is a little too large.
        return target if best - target <= error else math.nextafter(target, math.inf)

    def check_case(self, case: Case, label: str = "") -> None:
        """Raise InputError, naming both, unless this algorithm can run on the case."""
        family = self.family
        try:
            if family.only_kind not in (None, case.kind.name):
                raise InputError(f"it runs only on {family.only_kind} cases")
            _check_space(family, case.facts.space)
            if self.search_parameter("stop_at_error") is not None:
                _check_error_is_known(case.facts)
            family.check_case(self, case)
        except InputError as error:
            label = label or self.label({})
            raise InputError(f"{label} cannot run on {case.name}: {error}") from None

    def run(self, case: Case, seed: int, deadline: Deadline | None = None) -> Result:
        """The checked result. At the deadline, that is the best so far."""
        began = time.perf_counter()
        if self.family.is_plugin or case.kind.make:
            result = self._run_with_users_code(case, seed, deadline)
        else:  # spared the seeding, which takes as long as a short run in C
            result = self._search(case.for_run(seed), seed, deadline or NO_DEADLINE)
        result = replace(result, seconds=time.perf_counter() - began)
        if not result.feasible:
            return replace(result, value=case.facts.value_if_infeasible)
        assert result.value is not None
        case.check(result.solution, result.value)
        return result

    def _run_with_users_code(self, case: Case, seed: int, deadline: Deadline | None) -> Result:
        """Make a run in which a plug-in or a user's objective takes part.

        Such code may draw from the global generators, ignore the deadline, or be noisy.
        """
        with setting_up(deadline) if deadline else nullcontext():
            case = case.for_run(seed)
        with global_generators(derive_seed("globals", case.stream_key, seed)):
            with interrupting(lambda: deadline.passed) if deadline else nullcontext():
                result = self._search(case, seed, deadline or NO_DEADLINE)
            if result.feasible and case.facts.noisy:
                return result.revalued(case.fresh_values(result.solution), case.facts.maximise)
        return result

    def _search(self, case: Case, seed: int, deadline: Deadline) -> Result:
        self.check_case(case)
        if self.search_parameter("streams") == "independent":
            seed = derive_seed("search", case.stream_key, seed)
        if seconds := self.search_parameter("budget_seconds"):
            deadline = deadline.within(seconds)
        result = self.family.run(case, self, seed, deadline)
        if not (result.feasible or result.evaluations or deadline.stop.is_set()):
            raise InputError(f"the time ran out before {self.family.name} had evaluated any vector")
        return result


def as_search_parameter(name: str, value: Value) -> Value | None:
    """A plug-in's value as the platform's parameter of that name reads it; None if it cannot."""
    try:
        return SEARCH_PARAMETERS[name].read(name, write_value(value))
    except InputError:
        return None


def _check_space(family: Family, space: Space) -> None:
    searching = _SEARCHED_BY[space]
    if set(searching) & set(family.spaces):
        return
    searched = " and ".join(_SPACE_NAMES[each] for each in family.spaces)
    cause = f"it searches {searched}, and the case has {_SPACE_NAMES[space]}"
    if family.is_plugin and family.spaces == ("bits",):
        classes = " or ".join(_ANNOTATIONS[each] for each in searching)
        cause += f"; if it can search those, annotate its first parameter as {classes}"
    raise InputError(cause)


def _check_error_is_known(facts: Facts) -> None:
    if facts.optimum is None:
        raise InputError("stop_at_error needs a case that states its optimum; leave it out here")
    if facts.noisy:
        raise InputError("stop_at_error would stop at a lucky draw of its noise; leave it out here")
