"""Runs as they stood after some number of evaluations, from their traces."""

from bisect import bisect_right
from collections.abc import Iterable, Mapping
from dataclasses import replace

import numpy as np

from twoheads_core.campaign_results import CaseInfo, Cell, History, Results
from twoheads_core.errors import InputError
from twoheads_dashboards.analysis.measures import LEAST_ERROR, LEAST_GAP

Limits = Mapping[tuple[str, str], int]
"""After how many evaluations the runs of each cell are judged, by case name and label."""


def cut_history(run: History, limit: int) -> History:
    """The run as it stood after so many evaluations. What it had learned by then is not known."""
    if run.evaluations <= limit:
        return run
    trace = run.trace[: bisect_right([made for made, _ in run.trace], limit)]
    value = trace[-1][1] if trace else None
    return replace(
        run,
        evaluations=limit,
        trace=trace,
        learned={},
        value=value,
        feasible=bool(trace),
        solution=None,
    )


def cut_results(results: Results, histories: Iterable[History], limits: Limits) -> Results:
    """The results as they stood at the limits. A cell that has none stays whole.

    The histories hold at least the done runs that went past their limit.
    """
    values: dict[tuple[str, str], dict[int, float]] = {key: {} for key in limits}
    for run in histories:
        key = run.case, run.algorithm
        if key in values and run.evaluations > limits[key]:
            _check_trace(run, limits[key])
            value = cut_history(run, limits[key]).value
            values[key][run.seed] = np.nan if value is None else value
    cells = dict(results.cells)
    for case in results.cases:
        for algorithm in results.algorithms:
            key = case.name, algorithm.label
            if key in limits:
                cells[key] = _cut_cell(results.cells[key], case, values[key], limits[key])
    return replace(results, cells=cells)


def _check_trace(run: History, limit: int) -> None:
    """A noisy run's trace holds lucky draws, and its value is measured apart, at its end."""
    if run.feasible and run.trace and not np.isclose(run.trace[-1][1], run.value or 0, 1e-9, 0):
        raise InputError(
            f"how {run.algorithm} stood on {run.case} after {limit:,} evaluations is not known: "
            "its trace does not end at its result, as with a noisy objective. Leave that case out "
            "with --cases, or run a campaign with the smaller budget"
        )


def _cut_cell(cell: Cell, case: CaseInfo, values: Mapping[int, float], limit: int) -> Cell:
    """A cell as it stood after this many evaluations.

    `values` has, by seed, those of the runs that went on past the limit; NaN if infeasible.
    """
    if not values:
        return replace(cell, limit=limit)
    is_cut = np.isin(cell.seeds, list(values))
    value = np.array([values.get(seed, np.nan) for seed in cell.seeds.tolist()])
    feasible = ~np.isnan(value)
    if case.measure == "share":
        value = np.nan_to_num(value)
    # These follow the view run_measures, which knows only how runs ended.
    gap = error = success = np.full(len(value), np.nan)
    if case.optimum is not None:
        shortfall = case.optimum - value if case.maximise else value - case.optimum
        error = np.maximum(0, shortfall)
        success = feasible & (error < LEAST_ERROR)
        if case.measure == "share":
            gap = shortfall / case.optimum if case.optimum else np.zeros(len(value))
            success = gap <= LEAST_GAP
    return replace(
        cell,
        value=np.where(is_cut, value, cell.value),
        feasible=np.where(is_cut, feasible, cell.feasible),
        gap=np.where(is_cut, gap, cell.gap),
        error=np.where(is_cut, error, cell.error),
        success=np.where(is_cut, success, cell.success),
        best_generation=np.where(is_cut, np.nan, cell.best_generation),
        evaluations=np.minimum(cell.evaluations, limit),
        seconds=np.where(is_cut, np.nan, cell.seconds),
        limit=limit,
    )
