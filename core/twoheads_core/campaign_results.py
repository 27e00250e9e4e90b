"""What a campaign found, as plain values. The store reads them, and the analysis takes them."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal

import numpy as np

from twoheads_core.arrays import Bools, Floats, Int64s
from twoheads_core.parameters import Value
from twoheads_core.problems.case import Measure

Source = Literal["computed", "stored", "published"]
"""Where a campaign gets an algorithm's runs from.

It computes those that the store lacks; or it only reads the store's, as for an earlier revision;
or it reads published runs, and then all of them, whatever its seeds.
"""


@dataclass(frozen=True)
class CaseInfo:
    """A case of a campaign: what it said of itself, and what is known of its optimum."""

    name: str
    digest: str
    """Identifies its content. One case under two names has one digest."""
    kind: str
    maximise: bool
    optimum: float | None = None
    bound: float | None = None
    proved: bool = False
    measure: Measure = "error"
    value_name: str = "value"
    """What people call its runs' values, such as "savings"."""
    solver: str | None = None
    """The family whose run gives its optimum. None where the problem states it, or nobody does."""
    parameters: Mapping[str, Value] = field(default_factory=dict)
    """The parameters of its benchmark, with their defaults."""
    variables: int = 0
    sizes: Mapping[str, int] = field(default_factory=dict)
    """How many it has of each thing, by that thing's name in the singular."""
    kind_revision: str = ""

    @property
    def seeks_optimum(self) -> bool:
        """Whether a campaign must find its optimum, with a run of the solver."""
        return self.solver is not None


@dataclass(frozen=True)
class AlgorithmInfo:
    """An algorithm of a campaign."""

    label: str
    family: str
    revision: str
    strategies: tuple[int, ...]
    parameters: Mapping[str, Any]
    """Every parameter that has a value, with the defaults."""
    spec: str = ""
    source: Source = "computed"

    @property
    def published(self) -> bool:
        """Whether its runs were made by others, and imported."""
        return self.source == "published"


@dataclass(frozen=True, eq=False)
class Cell:
    """One algorithm on one case. The arrays hold the done runs, by seed.

    They are the columns of the view run_results, with NaN where that has NULL.
    """

    value: Floats
    feasible: Bools
    gap: Floats
    error: Floats
    """The distance to the optimum."""
    success: Floats
    """For each run, 1 if it reached the optimum, and otherwise 0."""
    best_generation: Floats
    evaluations: Floats
    invalid_evaluations: Floats
    seconds: Floats
    failed: int
    missing: int
    """The counts of its other runs: those that failed, and those that have not ended."""
    seeds: Int64s
    run_ids: Int64s
    limit: int | None = None
    """After how many evaluations its runs were cut short, if they were."""
    checkpoints: tuple[int, ...] = ()
    """The evaluations at which published runs are known. The last is their budget."""
    digits: int | None = None
    """The significant digits of published runs' errors."""
    timed_hosts: tuple[str, ...] = ()
    """The hosts that made its runs, each with its processor, if their budget is in time."""
    gave_bool: bool = False
    """Whether a function of bits gave a bool, which is often a sum that became an OR."""

    @property
    def infeasible(self) -> int:
        """How many of the done runs found nothing feasible."""
        return int(np.count_nonzero(~self.feasible))


@dataclass(frozen=True)
class Results:
    """A campaign's cases and algorithms, and the runs of each on each."""

    name: str
    campaign_keys: Mapping[str, Any]
    """The campaign's own keys, such as `control`."""
    cases: Sequence[CaseInfo]
    algorithms: Sequence[AlgorithmInfo]
    seeds: int
    cells: Mapping[tuple[str, str], Cell]
    """The runs, by case name and algorithm label."""
    labels: Mapping[str, str] = field(default_factory=dict)
    """Where cases and algorithms have been given the names that people see: the label of each."""
    running: bool = False
    """Whether the campaign has runs that are still to be made."""
    cut: str = ""
    """After what each run was cut short, as in "500 evaluations". Empty if they are whole."""
    mixed_versions: Mapping[tuple[str, str], Mapping[str, Sequence[str]]] = field(
        default_factory=dict
    )
    """For each cell whose runs had several versions of some libraries: those, by the library."""

    def cells_of(self, case: CaseInfo) -> list[Cell]:
        """The cells of one case, in the order of the algorithms."""
        return [self.cells[case.name, algorithm.label] for algorithm in self.algorithms]

    def in_order(self) -> "Results":
        """The same results sorted by label, so that nothing depends on the order of the file."""

        def order(name: str) -> tuple[str, str]:
            return _natural_order(self.labels.get(name, name))

        cases = sorted(self.cases, key=lambda case: order(case.name))
        algorithms = sorted(self.algorithms, key=lambda algorithm: order(algorithm.label))
        return replace(self, cases=cases, algorithms=algorithms)


def _natural_order(name: str) -> tuple[str, str]:
    """A key that puts f2 before f10, and 0.25 before 0.5."""
    return re.sub(r"(?<![\d.])\d+", lambda digits: digits[0].zfill(20), name), name


@dataclass(frozen=True)
class History:
    """How one done run went."""

    case: str
    algorithm: str
    seed: int
    evaluations: int
    trace: list[list[float]]
    """Evaluations made and value reached, at each improvement of the best feasible solution."""
    learned: Mapping[str, Any]
    value: float | None = None
    feasible: bool = True
    run_id: int = 0
    solution: Sequence[float] | None = None
    """Its best solution, if that was asked for."""

    @property
    def points(self) -> Sequence[Sequence[Any]]:
        """The trace; or the result alone, where the run recorded no improvement."""
        return self.trace or [(self.evaluations, self.value)]
