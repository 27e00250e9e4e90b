"""What runs noted with `problem.log`, as curves against evaluations."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from twoheads_core.arrays import Floats
from twoheads_core.campaign_results import History, Results
from twoheads_core.catalogue import BUILT_IN
from twoheads_dashboards.analysis.runtimes import Searches
from twoheads_dashboards.report.plots import Plot, View, scale_of
from twoheads_dashboards.text.escaping import for_terminal
from twoheads_dashboards.text.phrases import count
from twoheads_store.database import Store
from twoheads_store.run_notes import read_logs_of

_MOST_QUANTITIES = 24
_MOST_RUNS = 2_000
_POINTS = 100


class _Series(NamedTuple):
    """What one run logged of one quantity."""

    evaluations: Floats
    values: Floats
    end: int
    """The evaluations that the run made."""


def read_log_plots(store: Store, results: Results, searches: Searches) -> list[Plot]:
    """A plot for each quantity that these runs logged, with a view of each case."""
    plugins = {each.label for each in results.algorithms if each.family not in BUILT_IN}
    cells = [runs for (_, label), runs in searches.items() if label in plugins]
    if not cells:
        return []
    most = max(1, _MOST_RUNS // len(cells))
    chosen = [run for runs in cells for run in runs[:most]]
    logs = {
        run_id: _by_quantity(log)
        for run_id, log in read_logs_of(store, {run.run_id for run in chosen})
    }
    caption = "The last value logged, as a median over the runs that have one and have not ended."
    if len(chosen) < sum(map(len, cells)):
        caption += f" It is drawn from the lowest {count(most, 'seed')}."
    return _plots([(run, logs.get(run.run_id, {})) for run in chosen], caption)


def _by_quantity(log: Iterable[Sequence[Any]]) -> dict[str, Floats]:
    """One run's log by quantity, as rows of the evaluations made and the value."""
    entries = defaultdict(list)
    for evaluations, quantity, value in log:
        entries[quantity].append((evaluations, value))
    return {quantity: np.array(pairs, np.float64) for quantity, pairs in entries.items()}


def _plots(runs: Iterable[tuple[History, Mapping[str, Floats]]], caption: str) -> list[Plot]:
    # By quantity, case and algorithm.
    found: dict[str, dict[str, dict[str, list[_Series]]]] = defaultdict(dict)
    for run, log in runs:
        for quantity, rows in log.items():
            made, values = rows[rows[:, 0] <= run.evaluations].T  # it may have been cut short
            if len(made):
                by_label = found[quantity].setdefault(run.case, {})
                by_label.setdefault(run.algorithm, []).append(
                    _Series(made, values, run.evaluations)
                )
    if len(found) > _MOST_QUANTITIES:
        caption += f" Only the first {_MOST_QUANTITIES} of {len(found):,} quantities are drawn."
    plots: list[Plot] = []
    for quantity, by_case in list(found.items())[:_MOST_QUANTITIES]:
        views = [_view(quantity, case, by_label) for case, by_label in by_case.items()]
        name = _file_name(quantity, [plot.name for plot in plots])
        plots.append(Plot(name, f"Logged: {for_terminal(quantity)}", caption, views))
    return plots


def _file_name(quantity: str, taken: Sequence[str]) -> str:
    """A name that is safe for a file, and is no other's even where case is ignored."""
    name = "log-" + re.sub("[^a-z0-9]+", "_", quantity.lower())[:40]
    while name in taken:
        name += "_"
    return name


def _view(quantity: str, case: str, by_label: Mapping[str, Sequence[_Series]]) -> View:
    every = [series for runs in by_label.values() for series in runs]
    last = max(10, *(series.end for series in every))
    # The axis is logarithmic, and needs a power of ten on it to be read.
    first = min(last / 10, *(max(1, series.evaluations[0]) for series in every))
    grid = np.unique(np.geomspace(first, last, _POINTS).round())
    lines = {}
    bands = {}
    for label, runs in by_label.items():
        # Sorting leaves NaN last, so each column starts with its known values.
        values = np.sort([_held(series, grid) for series in runs], axis=0)
        known = np.maximum(1, np.count_nonzero(~np.isnan(values), axis=0))
        rows = np.array([(known - 1) // 2, known // 2, known // 10, known - 1 - known // 10])
        picked = np.take_along_axis(values, rows, axis=0)
        lines[label] = picked[0] / 2 + picked[1] / 2
        bands[label] = picked[2:]
    view = View(for_terminal(case), False, for_terminal(quantity), "linear", grid, lines, bands)
    return view.on_scale(scale_of(np.concatenate([series.values for series in every])))


def _held(series: _Series, grid: Floats) -> Floats:
    """The value that a run had last logged at each point. NaN before its first and once ended."""
    # The run's end falls between two points, and the later of them stands for it.
    end = np.searchsorted(grid, series.end)
    values: Floats = np.append(np.nan, series.values)[
        np.searchsorted(series.evaluations, grid, side="right")
    ]
    values[end + 1 :] = np.nan
    return values
