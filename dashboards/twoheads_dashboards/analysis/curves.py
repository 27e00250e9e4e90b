"""How runs went, as curves against the number of evaluations."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Literal

import numpy as np

from twoheads_core.arrays import Floats
from twoheads_core.campaign_results import CaseInfo, History, Results
from twoheads_dashboards.analysis.measures import LEAST_ERROR, quantity_of
from twoheads_dashboards.analysis.runtimes import (
    COCO_TARGETS,
    Searches,
    cases_with_targets,
    ecdf,
    longest_run,
    runs_on,
)
from twoheads_dashboards.analysis.scores import fraction_of_optimum

_POINTS = 60
_GAPS = np.array([0.5, 0.25, 0.1, 0.05, 0.01, 1e-6])
"""The targets where every case is measured in shares."""


@dataclass(frozen=True)
class Curves:
    """A line for each algorithm. It is NaN where most runs have found nothing feasible yet."""

    case: CaseInfo | None
    """The case, or None for the mean over all cases."""
    quantity: Literal["fraction of optimum", "error", "value", "targets reached"]
    evaluations: Floats
    lines: Mapping[str, Floats]
    bands: Mapping[str, Floats] = field(default_factory=dict)
    """The two edges of the middle 80% of the runs."""


Runs = Mapping[str, Sequence[History]]
"""The runs on one case, by label."""


def convergence(results: Results, searches: Searches) -> list[Curves]:
    """The best so far on each case; first over all cases, where they have a scale in common."""
    cases = [case for case in results.cases if case.measure != "share" or case.optimum is not None]
    of_optimum = all(case.measure == "share" for case in results.cases)
    draw = partial(_convergence_on, results)
    return _curves(draw, cases, results, searches, with_mean=of_optimum)


def targets_reached(results: Results, searches: Searches) -> list[Curves]:
    """The share of targets reached: over all the cases that have an optimum, then on each."""
    of_optimum = all(case.measure == "share" for case in results.cases)

    def draw(case: CaseInfo, runs: Runs, grid: Floats) -> Curves:
        targets = _GAPS * (case.optimum or 0) if of_optimum else COCO_TARGETS
        lines = {label: ecdf(own, case, targets, grid) for label, own in runs.items()}
        return Curves(case, "targets reached", grid, lines)

    return _curves(draw, cases_with_targets(results), results, searches, with_mean=True)


def _curves(
    draw: Callable[[CaseInfo, Runs, Floats], Curves],
    cases: Iterable[CaseInfo],
    results: Results,
    searches: Searches,
    *,
    with_mean: bool,
) -> list[Curves]:
    """Each case's curves, up to its own budget. In their mean, a case keeps its last value."""
    by_case = [(case, runs) for case in cases if (runs := runs_on(case, results, searches))]
    curves = [draw(case, runs, _grid(runs.values())) for case, runs in by_case]
    # The mean is over the cases that every algorithm has run, so that its lines compare.
    labels = dict.fromkeys(label for _, runs in by_case for label in runs)
    complete = [(case, runs) for case, runs in by_case if len(runs) == len(labels)]
    if not with_mean or len(complete) < 2:
        return curves
    grid = _grid(own for _, runs in complete for own in runs.values())
    alike = [draw(case, runs, grid) for case, runs in complete]
    lines = {label: np.mean([each.lines[label] for each in alike], axis=0) for label in labels}
    return [Curves(None, alike[0].quantity, grid, lines), *curves]


def _grid(cells: Iterable[Sequence[History]]) -> Floats:
    most = max(2, longest_run(cells))
    return np.unique(np.geomspace(10 if most > 100 else 1, most, _POINTS).round())


def _convergence_on(results: Results, case: CaseInfo, runs: Runs, grid: Floats) -> Curves:
    """One case's curves: the mean of gains, or else the median, as a run may have no value yet."""
    quantity = quantity_of(results, case)
    lines = {}
    bands = {}
    for label, own in runs.items():
        values = np.array([_best_so_far(run, grid) for run in own])
        if quantity == "gain":
            values = fraction_of_optimum(np.nan_to_num(values), case)
        # Best first; sorting leaves NaN last, as the worst.
        values = -np.sort(-values, axis=0) if case.maximise else np.sort(values, axis=0)
        if quantity == "error":
            values = np.maximum(LEAST_ERROR, np.abs(values - (case.optimum or 0)))
        middle = values[(len(own) - 1) // 2] / 2 + values[len(own) // 2] / 2
        lines[label] = values.mean(axis=0) if quantity == "gain" else middle
        bands[label] = values[[len(own) // 10, -1 - len(own) // 10]]
    shown = "fraction of optimum" if quantity == "gain" else quantity
    return Curves(case, shown, grid, lines, bands)


def _best_so_far(run: History, grid: Floats) -> Floats:
    trace = np.array([[0, np.nan], *run.trace], np.float64)
    values: Floats = trace[np.searchsorted(trace[:, 0], grid, side="right") - 1, 1]
    return values
