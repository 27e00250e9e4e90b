"""How many evaluations runs take to come within a target of the optimum, as COCO measures it."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from twoheads_core.arrays import Floats
from twoheads_core.campaign_results import CaseInfo, History, Results
from twoheads_dashboards.analysis.budgets import budget_of, stops_early
from twoheads_dashboards.analysis.measures import LEAST_ERROR, quantity_of

COCO_TARGETS = np.array([10 ** (power / 5) for power in range(10, -41, -1)])
"""51 errors, from 100 down to 1e-8."""
FIXED_TARGETS = np.array([10, 1, 0.1, 0.01, 1e-3, 1e-5, LEAST_ERROR])

Searches = Mapping[tuple[str, str], Sequence[History]]
"""The runs that made evaluations, by case name and algorithm label."""


@dataclass(frozen=True)
class RunningTime:
    """How long runs took to come within one target of the optimum."""

    target: float
    runs: int
    reached: int
    expected: float | None
    """The evaluations that all runs made before they reached it or ended, over `reached`."""


def searches_in(histories: Iterable[History]) -> Searches:
    """The runs that made evaluations, gathered by cell."""
    searches = defaultdict(list)
    for history in histories:
        if history.evaluations:
            searches[history.case, history.algorithm].append(history)
    return dict(searches)


def cases_with_targets(results: Results) -> list[CaseInfo]:
    """The cases with an optimum that can be trusted."""
    known = [case for case in results.cases if case.optimum is not None]
    return [case for case in known if quantity_of(results, case) != "value"]


def hitting_times(runs: Sequence[History], case: CaseInfo, targets: Floats) -> Floats:
    """A row a run: the evaluations by which its error was within each target, or else infinity."""
    assert case.optimum is not None
    times = np.empty((len(runs), len(targets)))
    for row, run in zip(times, runs, strict=True):
        evaluations, values = np.array(run.trace, np.float64).reshape(-1, 2).T
        errors = case.optimum - values if case.maximise else values - case.optimum
        row[:] = np.append(evaluations, np.inf)[np.searchsorted(-errors, -targets)]
    return times


def running_times(runs: Sequence[History], case: CaseInfo) -> list[RunningTime]:
    """The expected running time to each of the fixed targets."""
    times = hitting_times(runs, case, FIXED_TARGETS)
    ends = np.array([[run.evaluations] for run in runs])
    spent = np.minimum(times, ends).sum(axis=0).tolist()
    reached = np.isfinite(times).sum(axis=0).tolist()
    return [
        RunningTime(target, len(runs), hits, total / hits if hits else None)
        for target, total, hits in zip(FIXED_TARGETS.tolist(), spent, reached, strict=True)
    ]


def ecdf(runs: Sequence[History], case: CaseInfo, targets: Floats, evaluations: Floats) -> Floats:
    """The fraction of all pairs of a run and a target that is reached by so many evaluations."""
    times = np.sort(hitting_times(runs, case, targets), axis=None)
    return np.searchsorted(times, evaluations, side="right") / len(times)


def runs_on(case: CaseInfo, results: Results, searches: Searches) -> dict[str, list[History]]:
    """Each search's runs on a case, by label. A failed run spends its budget and finds nothing."""
    done = {each.label: searches.get((case.name, each.label), ()) for each in results.algorithms}
    runs = {}
    for algorithm, (label, own) in zip(results.algorithms, done.items(), strict=True):
        cell = results.cells[case.name, label]
        if not own and (len(cell.value) or not cell.failed):
            continue  # it is no search, has not begun, or its traces were not read
        # Where only the lowest seeds were read, the failed runs keep their share.
        failed = math.ceil(cell.failed * len(own) / len(cell.value)) if own else cell.failed
        budget = budget_of(algorithm, case, cell) or longest_run(done.values())
        if stops_early(algorithm):
            own = [replace(run, evaluations=budget) for run in own]
        nothing = History(case.name, label, -1, budget, [], {}, feasible=False)
        runs[label] = [*own, *[nothing] * failed]
    return runs


def longest_run(cells: Iterable[Sequence[History]]) -> int:
    """The most evaluations that a run in these cells made, and at least 1."""
    return max((run.evaluations for runs in cells for run in runs), default=1)
