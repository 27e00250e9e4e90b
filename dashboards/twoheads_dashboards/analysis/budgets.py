"""How many evaluations algorithms were given, and where those are unequal or too few."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from twoheads_core.algorithms.family import SEARCH_PARAMETERS, Algorithm
from twoheads_core.arrays import Floats
from twoheads_core.campaign_results import AlgorithmInfo, CaseInfo, Cell, Results
from twoheads_core.catalogue import BUILT_IN

_TOLERANCE = 0.01
_NO_SEARCH = 1
"""An algorithm that makes no more evaluations than this, such as `greedy`, has no budget."""


@dataclass(frozen=True)
class UnequalBudgets:
    """Where searches made unequal numbers of evaluations."""

    cases: int
    """On how many the mean evaluations of two searches differ by more than the tolerance."""
    widest_case: str
    labels: dict[int, list[str]]
    """Who made each number of evaluations on that case, from the fewest up."""


def is_search(cell: Cell) -> bool:
    """Whether a cell's runs searched, unlike those of `greedy` and `exact`."""
    return bool((cell.evaluations > _NO_SEARCH).any())


def budget_of(algorithm: AlgorithmInfo, case: CaseInfo, cell: Cell) -> int:
    """What the algorithm was given on the case, or else what its longest run there made."""
    longest = int(cell.evaluations.max(initial=0))
    budget = max(longest, given_budget(algorithm, case))
    if cell.checkpoints:  # a published run may have gone on a little, to finish its generation
        budget = cell.checkpoints[-1]
    return min(budget, cell.limit or budget)


def budgets_of(results: Results) -> dict[tuple[str, str], int]:
    """The budget of each cell, by case name and label."""
    return {
        (case.name, algorithm.label): budget_of(algorithm, case, cell)
        for case in results.cases
        for algorithm, cell in zip(results.algorithms, results.cells_of(case), strict=True)
    }


def stops_early(algorithm: AlgorithmInfo) -> bool:
    """Whether its runs end near the optimum, and then count as having had their whole budget."""
    return algorithm.published or _number(algorithm, "stop_at_error") is not None


def is_timed(algorithm: AlgorithmInfo) -> bool:
    """Whether its budget is in seconds, so that the evaluations it makes depend on the host."""
    return _number(algorithm, "budget_seconds") is not None


def charged_evaluations(results: Results) -> Floats:
    """What a run is charged on average, with a row a case and a column an algorithm.

    It is NaN where no run is done, and where the budget is in seconds.
    """
    table = np.full((len(results.cases), len(results.algorithms)), np.nan)
    for row, case in zip(table, results.cases, strict=True):
        for column, cell in enumerate(results.cells_of(case)):
            algorithm = results.algorithms[column]
            if not len(cell.value) or (is_timed(algorithm) and cell.limit is None):
                continue
            whole = stops_early(algorithm)
            row[column] = budget_of(algorithm, case, cell) if whole else cell.evaluations.mean()
    return table


def _number(algorithm: AlgorithmInfo, name: str) -> float | None:
    """A parameter, unless it is unset or no number: a plug-in's own may hold anything."""
    value = algorithm.parameters.get(name)
    return value if isinstance(value, int | float) else None


def given_budget(algorithm: AlgorithmInfo, case: CaseInfo) -> int:
    """The evaluations that its parameters allow. 0 where only its runs can tell."""
    if evaluations := _number(algorithm, "evaluations"):
        return int(evaluations)
    if per_variable := _number(algorithm, "evaluations_per_variable"):
        return int(per_variable * case.variables)
    generations = _number(algorithm, "generations")
    if generations is None or not stops_early(algorithm):
        return 0
    if family := BUILT_IN.get(algorithm.family):
        return Algorithm(family, algorithm.strategies, algorithm.parameters).budget(case.variables)
    return int((_number(algorithm, "population") or 0) * (1 + generations))


def within_first_population(results: Results) -> dict[str, list[str]]:
    """The cases on which each search ended before it had a second generation, by label."""
    found = defaultdict(list)
    for case in results.cases:
        for algorithm, cell in zip(results.algorithms, results.cells_of(case), strict=True):
            ended_early = is_search(cell) and cell.evaluations.max() <= _population(algorithm, case)
            if ended_early and not stops_early(algorithm):
                found[algorithm.label].append(case.name)
    return found


def _population(algorithm: AlgorithmInfo, case: CaseInfo) -> int:
    """The size of its first population; 0 where it may have none."""
    size = int(_number(algorithm, "population") or 0)
    if family := BUILT_IN.get(algorithm.family):
        return size or family.population_per_variable * case.variables
    # Every plug-in has the default, whether it keeps a population or not.
    return 0 if size == SEARCH_PARAMETERS["population"].default else size


def unequal_budgets(results: Results) -> UnequalBudgets | None:
    """Where the mean evaluations of two searches differ by more than 1%. None if nowhere."""
    charged = charged_evaluations(results)
    searched = charged > _NO_SEARCH
    most = np.max(charged, axis=1, where=searched, initial=0)
    fewest = np.min(charged, axis=1, where=searched, initial=np.inf)
    ratios = most / fewest
    cases = int(np.count_nonzero(ratios > 1 + _TOLERANCE))
    if not cases:
        return None
    row = int(ratios.argmax())
    labels = defaultdict(list)
    for column in np.flatnonzero(searched[row]).tolist():
        labels[round(charged[row, column])].append(results.algorithms[column].label)
    return UnequalBudgets(cases, results.cases[row].name, dict(sorted(labels.items())))


def are_unequal(first: float, second: float) -> bool:
    """Whether two searches' mean evaluations differ by more than 1%."""
    fewest, most = sorted((first, second))
    return fewest > _NO_SEARCH and most / fewest > 1 + _TOLERANCE
