"""The layouts of evaluations to reach targets: ert, ert-pooled and ecdf."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from twoheads_core.arrays import Floats
from twoheads_core.campaign_results import CaseInfo, Results
from twoheads_core.errors import InputError
from twoheads_core.specs import write_spec
from twoheads_dashboards.analysis.groups import groups_of, same_cases
from twoheads_dashboards.analysis.runtimes import (
    COCO_TARGETS,
    FIXED_TARGETS,
    RunningTime,
    Searches,
    cases_with_targets,
    ecdf,
    longest_run,
    running_times,
    runs_on,
)
from twoheads_dashboards.text.phrases import count, listing
from twoheads_dashboards.text.summary.layout import Layout
from twoheads_dashboards.text.table_formats import Column, Table

_ERT_KEYS = ("case_name", "algorithm", "target", "runs", "reached", "ert")
_ERT_NOTE = (
    "The expected running time (ERT) to a target error is the evaluations that all runs made "
    "before they reached it or ended, divided by the number that reached it. That number is in "
    "brackets where it is not all of them, and a dash means none."
)
_POOLED_KEYS = (
    "case_name",
    "algorithm",
    "target",
    "instances",
    "runs",
    "reached",
    "ert",
    "low",
    "high",
)
_POOLED_NOTE = (
    "The expected running time (ERT) to a target error is the evaluations that all runs on all "
    "the instances made before they reached it or ended, divided by the number that reached it."
)
_FAILED_NOTE = "A failed run counts as one that spent its whole budget and reached no target."
_ECDF_KEYS = ("case_name", "algorithm", "evaluations", "targets_reached")
_ECDF_NOTE = (
    "The ECDF is the fraction of all pairs of a run and a target that is reached within so many "
    "evaluations. The targets are COCO's 51 errors, from 100 down to 1e-8."
)


def ert_layout(results: Results, searches: Searches) -> Layout:
    """The expected running time of each algorithm on each case, to each fixed target."""
    columns = [
        Column("algorithm"),
        *(Column(f"{target:g}", figures=True) for target in FIXED_TARGETS),
    ]
    tables = []
    flat: list[list[Any]] = []
    for case in _cases(results):
        rows = []
        for label, runs in runs_on(case, results, searches).items():
            times = running_times(runs, case)
            rows.append([label, *map(_shown, times)])
            for time in times:
                flat.append([case.name, label, time.target, time.runs, time.reached, time.expected])
        title = f"{case.name}: expected evaluations to reach an error (lower is better)"
        tables.append(Table(columns, rows, title))
    notes = [_ERT_NOTE, *_left_out(results)]
    return Layout(Table([Column(key) for key in _ERT_KEYS], flat), tables, notes)


def _shown(time: RunningTime) -> str | None:
    if time.expected is None:
        return None
    return f"{time.expected:,.0f}" + (f" ({time.reached})" if time.reached < time.runs else "")


def pooled_ert_layout(results: Results, searches: Searches) -> Layout:
    """The expected running times over each group of instances, with their intervals."""
    from twoheads_dashboards.analysis.pooled_runtimes import pooled_times  # SciPy is slow to import

    columns = [Column("algorithm"), Column("target", "g"), Column("reached", figures=True)]
    columns += [Column("ERT", ",.0f"), Column("95% interval", figures=True)]
    tables = []
    flat: list[list[Any]] = []
    for group in groups_of(first for first, *_ in same_cases(_cases(results))):
        name = _group_name(group)
        by_case = [(case, runs_on(case, results, searches)) for case in group]
        rows = []
        for label in (algorithm.label for algorithm in results.algorithms):
            instances = [(case, runs[label]) for case, runs in by_case if label in runs]
            for time in pooled_times(instances) if instances else ():
                counts = [len(instances), time.runs, time.reached]
                flat.append([name, label, time.target, *counts, time.expected, time.low, time.high])
                interval = None if time.low is None else f"{time.low:,.0f} to {time.high:,.0f}"
                reached = f"{time.reached} of {time.runs}"
                rows.append([label, time.target, reached, time.expected, interval])
        title = f"{name}, {count(len(group), 'instance')}: expected evaluations (lower is better)"
        tables.append(Table(columns, rows, title))
    notes = [_POOLED_NOTE, *_left_out(results)]
    return Layout(Table([Column(key) for key in _POOLED_KEYS], flat), tables, notes)


def _group_name(group: Sequence[CaseInfo]) -> str:
    first, *others = group
    if not others:
        return first.name
    parameters = {name: value for name, value in first.parameters.items() if name != "instance"}
    return write_spec(first.kind, (), parameters)


def ecdf_layout(results: Results, searches: Searches) -> Layout:
    """The share of COCO's targets that is reached within 10, 100, … evaluations."""
    by_case = [(case, runs_on(case, results, searches)) for case in _cases(results)]
    tables = []
    flat: list[list[Any]] = []
    for case, runs in by_case:
        budgets = _budgets(longest_run(runs.values()))
        reached = {label: ecdf(own, case, COCO_TARGETS, budgets) for label, own in runs.items()}
        tables.append(_ecdf_table(case.name, budgets, reached))
        for label, line in reached.items():
            points = zip(map(int, budgets), line.tolist(), strict=True)
            flat += [[case.name, label, *point] for point in points]
    if len(by_case) > 1:
        budgets = _budgets(longest_run(own for _, runs in by_case for own in runs.values()))
        overall = {}
        for label in by_case[0][1]:
            if all(label in runs for _, runs in by_case):
                lines = [ecdf(runs[label], case, COCO_TARGETS, budgets) for case, runs in by_case]
                overall[label] = np.mean(lines, axis=0)
        tables.insert(0, _ecdf_table("All cases", budgets, overall))
    notes = [_ECDF_NOTE, *_left_out(results)]
    return Layout(Table([Column(key) for key in _ECDF_KEYS], flat), tables, notes)


def _budgets(most: int) -> Floats:
    """The powers of ten below a number of evaluations, and that number."""
    return np.array([*(10**power for power in range(1, len(str(most - 1)))), most], np.float64)


def _ecdf_table(name: str, budgets: Floats, reached: Mapping[str, Floats]) -> Table:
    columns = [Column("algorithm"), *(Column(f"{budget:,.0f}", ".1%") for budget in budgets)]
    rows = [[label, *line.tolist()] for label, line in reached.items()]
    return Table(columns, rows, f"{name}: targets reached, by evaluations")


def _cases(results: Results) -> list[CaseInfo]:
    if cases := cases_with_targets(results):
        return cases
    raise InputError(
        f"targets are set from the optimum, and no case of {results.name!r} has one that is "
        "known and that no run beats"
    )


def _left_out(results: Results) -> Iterator[str]:
    """Notes on the runs and the cases that have no running times."""
    if any(cell.failed for cell in results.cells.values()):
        yield _FAILED_NOTE
    kept = {case.name for case in cases_with_targets(results)}
    if names := [case.name for case in results.cases if case.name not in kept]:
        yield f"Left out, for want of an optimum that holds: {listing(names)}."
