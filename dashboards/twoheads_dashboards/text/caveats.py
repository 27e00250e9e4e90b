"""What a reader must know before trusting a campaign's numbers."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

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
        note += f" They are compared after {budget}, since both sides have results there."
    yield note
    for label in labels:
        cells = {case.name: results.cells[case.name, label] for case in results.cases}
        empty = {name: cell for name, cell in cells.items() if not len(cell.value)}
        if absent := [name for name, cell in empty.items() if not cell.checkpoints]:
            yield f"{label} has no runs on {_some_cases(absent)}."
        if unmatched := [name for name, cell in empty.items() if cell.checkpoints]:
            first = min(empty[name].checkpoints[0] for name in unmatched)
            yield (
                f"{label} is left out on {_some_cases(unmatched)}, because there is no budget at "
                "which all the algorithms have results. Its runs are first recorded after "
                f"{count(first, 'evaluation')}."
            )


def _some_cases(names: Sequence[str]) -> str:
    return listing(names) if len(names) <= 3 else count(len(names), "case")


def _of_cut(results: Results) -> Iterator[str]:
    if results.cut:
        yield (
            f"Each run is cut short after {results.cut}. An algorithm that plans by its budget, as "
            "lshade does, might have had other results if it had been given this smaller budget "
            "from the start."
        )


def _of_runs(results: Results) -> Iterator[str]:
    every = results.cases
    with_shares = [case for case in every if case.measure == "share"]
    others = [case for case in every if case.measure != "share"]
    if missing := _tally(results, every, lambda cell: cell.missing):
        state = "still running" if results.running else "incomplete"
        yield f"The campaign is {state}. Results are missing for {missing.runs} ({missing.where})."
    if failed := _tally(results, every, lambda cell: cell.failed):
        yield (
            f"{failed.runs} failed ({failed.where}). A failed run is left out of the tables' "
            "means, and ranks last in tests and scores."
        )
    if infeasible := _tally(results, with_shares, lambda cell: cell.infeasible):
        yield (
            f"{infeasible.runs} found no feasible solution ({infeasible.where}). Such a run counts "
            f"as {with_shares[0].value_name} 0."
        )
    if infeasible := _tally(results, others, lambda cell: cell.infeasible):
        yield (
            f"{infeasible.runs} found no feasible solution ({infeasible.where}). Such a run is "
            "left out of the tables' means, and ranks below every feasible run."
        )
    if invalid := _tally(results, every, lambda cell: int((cell.invalid_evaluations > 0).sum())):
        total = sum(int(np.nansum(cell.invalid_evaluations)) for cell in results.cells.values())
        yield (
            f"The objective gave NaN or an infinitely bad value in {invalid.runs} "
            f"({invalid.where}). That happened at {count(total, 'evaluation')}. Such a vector "
            "ranks last, and the search goes on."
        )


class _Tally(NamedTuple):
    """Some of a campaign's runs, in words."""

    runs: str
    """How many they are, as in "3 of 60 runs"."""
    where: str
    """Whose they are, as in "3 runs of ga on f1"."""


def _tally(
    results: Results, cases: Sequence[CaseInfo], runs_in: Callable[[Cell], int]
) -> _Tally | None:
    """How many runs there are of some kind, and where. None if there are none."""
    by_cell = {}
    for case in cases:
        for algorithm, cell in zip(results.algorithms, results.cells_of(case), strict=True):
            if runs := runs_in(cell):
                by_cell[case.name, algorithm.label] = runs
    if not by_cell:
        return None
    cells = results.cells.values()
    planned = count(sum(len(cell.value) + cell.failed + cell.missing for cell in cells), "run")
    return _Tally(f"{sum(by_cell.values()):,} of {planned}", _where(by_cell))


def _where(by_cell: Mapping[tuple[str, str], int]) -> str:
    """Says in words where some runs are, from their numbers by case name and label."""
    if len(by_cell) <= _MOST_CELLS:
        return listing(
            f"{count(runs, 'run')} of {label} on {case}" for (case, label), runs in by_cell.items()
        )
    by_label: Counter[str] = Counter()
    for (_, label), runs in by_cell.items():
        by_label[label] += runs
    most_first = by_label.most_common()
    algorithms = listing(f"{count(runs, 'run')} of {label}" for label, runs in most_first)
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
        yield (
            f"The optimum is unproved for {listing(unproved)}, so the best solution that was found "
            "stands in for it. To give the proof more time, raise optimum_seconds."
        )
    beaten = []
    distrusted = False
    for case in results.cases:
        values = np.concatenate([beyond_optimum(cell, case) for cell in results.cells_of(case)])
        if len(values):
            runs = count(len(values), "run")
            reached = best(values, case.maximise)
            beaten.append(
                f"{case.name} (it is {case.optimum!r}, but {runs} got as far as {reached!r})"
            )
            distrusted = distrusted or quantity_of(results, case) == "value"
    if beaten:
        note = f"Runs beat the stated optimum of {listing(beaten)}."
        if distrusted:
            note += (
                " An optimum that is beaten by 1e-8 or more is taken to be wrong, so that case is "
                "judged by the objective's values instead of their distance from the optimum."
            )
        yield note


def _of_first_populations(results: Results) -> Iterator[str]:
    if found := within_first_population(results):
        cases = list(dict.fromkeys(case for own in found.values() for case in own))
        where = _some_cases(cases)
        yield (
            f"The budget ends within the first population of {listing(found)}, on {where}. Those "
            "runs only sample at random, and never start to search. Give a larger budget, or a "
            "smaller population."
        )


def _of_hosts(results: Results) -> Iterator[str]:
    hosts = sorted({host for cell in results.cells.values() for host in cell.timed_hosts})
    if len(hosts) > 1:
        named = listing(hosts) if len(hosts) <= _MOST_HOSTS else f"{len(hosts):,} in all"
        yield (
            f"Runs with budget_seconds came from different hosts: {named}. A faster host gets "
            "more done in the same time, so the comparison may be unfair. Use hosts of one kind, "
            "or give the budget in evaluations."
        )


def _of_bools(results: Results) -> Iterator[str]:
    cases = dict.fromkeys(case for (case, _), cell in results.cells.items() if cell.gave_bool)
    if cases:
        where = _some_cases(list(cases))
        yield f"A function of {where} gave a bool, which may be a mistake. {BOOL_ADVICE}."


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
        "Unequal budgets may make the comparison unfair. Some algorithms made over 1% more "
        f"evaluations than others{where}. On {unequal.widest_case}, the mean number in a run is "
        f"{'; '.join(figures)}."
    )
