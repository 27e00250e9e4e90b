"""An algorithm, the family that it belongs to, and the result of running it."""

import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from twoheads_core.case import Case
from twoheads_core.check import check_solution
from twoheads_core.deadline import Deadline

Value = bool | int | float | str

MAX_SEED = 2**63 - 1
SEARCH_DEFAULTS: Mapping[str, Value] = {
    "population": 30,
    "generations": 10_000,
    "encoding": "paper",
}
"""Every search has these parameters, and makes population × (generations + 1) evaluations."""


@dataclass(frozen=True)
class Result:
    """Money is in millionths. An infeasible result has no winners and saves 0."""

    savings: int
    feasible: bool
    winners: tuple[int, ...]
    best_generation: int = 0
    evaluations: int = 0
    trace: tuple[tuple[int, int], ...] = ()
    """Evaluations made and savings reached, at each improvement of the best feasible solution."""
    learned: Mapping[str, Any] = field(default_factory=dict)
    bound: int | None = None
    """Only `exact` has one."""
    seconds: float = field(default=0.0, compare=False)


@dataclass(frozen=True)
class Family:
    name: str
    summary: str
    revision: str
    """Changes whenever the results would."""
    defaults: Mapping[str, Value]
    run: Callable[[Case, "Algorithm", int, Deadline], Result]
    takes_strategies: bool = False


@dataclass(frozen=True)
class Algorithm:
    family: Family
    strategies: tuple[int, ...]
    parameters: Mapping[str, Any]
    """Every parameter of the family."""

    @property
    def spec(self) -> str:
        """The name in full. With the revision, it identifies the algorithm in a store."""
        return self._written(sorted(self.parameters))

    def label(self, defaults: Mapping[str, Value]) -> str:
        """The name with only those parameters that differ from the defaults."""
        usual = {**self.family.defaults, **defaults}
        return self._written([key for key, value in self.parameters.items() if value != usual[key]])

    def _written(self, keys: list[str]) -> str:
        settings = (f"{key}={write_value(self.parameters[key])}" for key in keys)
        inside = ",".join([*map(str, self.strategies), *settings])
        return f"{self.family.name}({inside})" if inside else self.family.name

    @property
    def budget(self) -> int:
        """The evaluations that a search may make; 0 for an algorithm that is no search."""
        return int(
            self.parameters.get("population", 0) * (self.parameters.get("generations", 0) + 1)
        )

    def run(self, case: Case, seed: int, deadline: Deadline | None = None) -> Result:
        """The checked result. At the deadline, that is the best so far."""
        began = time.perf_counter()
        result = self.family.run(case, self, seed, deadline or Deadline())
        seconds = time.perf_counter() - began
        check_solution(case, result.winners, result.savings)
        return replace(result, seconds=seconds)


def write_value(value: Value) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    return repr(value).removesuffix(".0") if isinstance(value, float) else str(value)
