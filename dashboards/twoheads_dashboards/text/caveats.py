"""What a reader must know before trusting a campaign's numbers."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence

import numpy as np

from twoheads_core.campaign_results import CaseInfo, Cell, Results
from twoheads_core.problems.user_function import BOOL_ADVICE
from twoheads_dashboards.analysis.budgets import unequal_budgets, within_first_population
from twoheads_dashboards.analysis.common_budgets import describe_common_budgets
from twoheads_dashboards.analysis.measures import best, beyond_optimum, quantity_of
from twoheads_dashboards.text.phrases import count, listing

_MOST_BUDGETS = 4
_MOST_HOSTS = 4
_MOST_CELLS = 4
"""Runs in more cells than this are counted by algorithm."""


def caveats(results: Results) -> list[str]:
    """The warnings that go with any table or verdict of these results."""
    return [
        *_of_published(results),
        *_of_cut(results),
        *_of_runs(results),
        *_of_versions(results),
        *_of_optima(results),
        *_of_budgets(results),
        *_of_hosts(results),
        *_of_bools(results),
        *_of_first_populations(results),
    ]


def _of_published(results: Results) -> Iterator[str]:
    labels = [algorithm.label for algorithm in results.algorithms if algorithm.published]
    if not labels:
        return
    note = f"The runs of {listing(labels)} were published by others, and not made here."
    if budget := describe_common_budgets(results):
        note += f" They are compared after {budget}, a budget that both sides have."
    yield note
    for label in labels:
        cells = {case.name: results.cells[case.name, label] for case in results.cases}
        empty = {name: cell for name, cell in cells.items() if not len(cell.value)}
        if absent := [name for name, cell in empty.items() if not cell.checkpoints]:
            yield f"{label} has no runs on {_some_cases(absent)}."
        if unmatched := [name for name, cell in empty.items() if cell.checkpoints]:
            first = min(empty[name].checkpoints[0] for name in unmatched)
            yield (
                f"{label} is left out on {_some_cases(unmatched)}: no budget is common to all "
                f"sides, since its runs are first recorded after {count(first, 'evaluation')}."
            )


def _some_cases(names: Sequence[str]) -> str:
    return listing(names) if len(names) <= 3 else count(len(names), "case")


def _of_cut(results: Results) -> Iterator[str]:
    if results.cut:
        yield (
            f"Each run is cut short after {results.cut}. An algorithm that plans by its budget, as "
            "lshade does, might have done otherwise if it had been given only that."
        )


def _of_runs(results: Results) -> Iterator[str]:
    every = results.cases
    with_shares = [case for case in every if case.measure == "share"]
    others = [case for case in every if case.measure != "share"]
    if missing := _tally(results, every, lambda cell: cell.missing):
        state = "Unfinished: still missing are" if results.running else "Incomplete: missing are"
        yield f"{state} {missing}."
    if failed := _tally(results, every, lambda cell: cell.failed):
        yield f"Failed, and so in no mean: {failed}. Tests and scores put them last."
    if infeasible := _tally(results, with_shares, lambda cell: cell.infeasible):
        yield f"Infeasible, and counted as {with_shares[0].value_name} 0: {infeasible}."
    if infeasible := _tally(results, others, lambda cell: cell.infeasible):
        yield f"Infeasible, and so in no mean, but ranked below every feasible run: {infeasible}."
    if runs := _tally(results, every, lambda cell: int((cell.invalid_evaluations > 0).sum())):
        total = sum(int(np.nansum(cell.invalid_evaluations)) for cell in results.cells.values())
        yield (
            f"The objective gave NaN, or infinity on its bad side, at {count(total, 'evaluation')}"
            f", in {runs}. Those invalid evaluations count as least fit."
        )


def _tally(results: Results, cases: Sequence[CaseInfo], runs_in: Callable[[Cell], int]) -> str:
    """How many runs there are of some kind, and where. Empty if there are none."""
    by_cell = {}
    for case in cases:
        for algorithm, cell in zip(results.algorithms, results.cells_of(case), strict=True):
            if runs := runs_in(cell):
                by_cell[case.name, algorithm.label] = runs
    if not by_cell:
        return ""
    cells = results.cells.values()
    planned = count(sum(len(cell.value) + cell.failed + cell.missing for cell in cells), "run")
    return f"{sum(by_cell.values()):,} of {planned} ({_where(by_cell)})"


def _where(by_cell: Mapping[tuple[str, str], int]) -> str:
    """Says in words where some runs are, from their numbers by case name and label."""
    if len(by_cell) <= _MOST_CELLS:
        return listing(f"{runs:,} of {label} on {case}" for (case, label), runs in by_cell.items())
    by_label: Counter[str] = Counter()
    for (_, label), runs in by_cell.items():
        by_label[label] += runs
    algorithms = listing(f"{runs:,} of {label}" for label, runs in by_label.most_common())
    cases = list(dict.fromkeys(case for case, _ in by_cell))
    return f"{algorithms}, on {_some_cases(cases)}"


def _of_versions(results: Results) -> Iterator[str]:
    versions: dict[str, set[str]] = defaultdict(set)
    mixed = []
    for names in results.cells:
        case, algorithm = (results.labels.get(name, name) for name in names)
        if its_versions := results.mixed_versions.get((case, algorithm)):
            mixed.append(names)
            for library, found in its_versions.items():
                versions[library].update(found)
    if mixed:
        libraries = listing(
            f"{name} ({listing(sorted(found))})" for name, found in versions.items()
        )
        algorithms = listing(dict.fromkeys(algorithm for _, algorithm in mixed))
        cases = list(dict.fromkeys(case for case, _ in mixed))
        where = _some_cases(cases)
        yield (
            f"The runs of {algorithms} on {where} mix different versions of {libraries}. "
            "`twoheads verify` shows whether that changes their results."
        )


def _of_optima(results: Results) -> Iterator[str]:
    seeking = [case for case in results.cases if case.seeks_optimum]
    if unknown := [case.name for case in seeking if case.optimum is None]:
        yield f"There is no optimum yet for {listing(unknown)}."
    if unproved := [case.name for case in seeking if case.optimum is not None and not case.proved]:
        yield f"The optimum is unproved for {listing(unproved)}: gaps are to the best found."
    beaten = []
    distrusted = False
    for case in results.cases:
        values = np.concatenate([beyond_optimum(cell, case) for cell in results.cells_of(case)])
        if len(values):
            reached = f"reaching {best(values, case.maximise)!r} against {case.optimum!r}"
            beaten.append(f"{case.name} ({count(len(values), 'run')}, {reached})")
            distrusted = distrusted or quantity_of(results, case) == "value"
    if beaten:
        advice = " Where it is beaten by 1e-8 or more, values are compared instead of errors."
        yield f"Runs beat the stated optimum of {listing(beaten)}.{advice if distrusted else ''}"


def _of_first_populations(results: Results) -> Iterator[str]:
    if found := within_first_population(results):
        cases = list(dict.fromkeys(case for own in found.values() for case in own))
        where = _some_cases(cases)
        yield (
            f"The budget ends within the first population of {listing(found)}, on {where}. Those "
            "runs are only random samples; give a larger budget, or a smaller population."
        )


def _of_hosts(results: Results) -> Iterator[str]:
    hosts = sorted({host for cell in results.cells.values() for host in cell.timed_hosts})
    if len(hosts) > 1:
        named = listing(hosts) if len(hosts) <= _MOST_HOSTS else f"{len(hosts):,} in all"
        yield (
            f"Runs with budget_seconds came from different hosts: {named}. Unlike hosts get unlike "
            "amounts of work done in that time; use one kind, or a budget of evaluations."
        )


def _of_bools(results: Results) -> Iterator[str]:
    cases = dict.fromkeys(case for (case, _), cell in results.cells.items() if cell.gave_bool)
    if cases:
        yield f"A function of {_some_cases(list(cases))} gave a bool. {BOOL_ADVICE}."


def _of_budgets(results: Results) -> Iterator[str]:
    unequal = unequal_budgets(results)
    if not unequal:
        return
    figures = [f"{made:,} for {listing(labels)}" for made, labels in unequal.labels.items()]
    if len(figures) > _MOST_BUDGETS:
        figures[_MOST_BUDGETS // 2 : -_MOST_BUDGETS // 2] = ["…"]
    cases = len(results.cases)
    where = f" on {unequal.cases:,} of {cases:,} cases" if cases > 1 else ""
    yield (
        f"Unequal budgets: evaluations differ by more than 1%{where}. On {unequal.widest_case}, "
        f"their mean for a run is {'; '.join(figures)}."
    )
