"""The budget at which our runs can be compared with published ones.

A published run is known only at its checkpoints. Between two of them it would seem to stand
still, so a comparison there would favour our side.
"""

from dataclasses import replace
from typing import Any

import numpy as np

from twoheads_core.campaign_results import CaseInfo, Cell, Results
from twoheads_dashboards.analysis.budgets import budget_of, is_search, is_timed
from twoheads_dashboards.analysis.selection import Cut


def common_budgets(results: Results, cut: Cut | None) -> dict[str, int | None]:
    """The last checkpoint that all runs and the cut reach, on each case with published runs.

    It is None where they end before the first.
    """
    budgets = {}
    for case in results.cases:
        recorded = [set(cell.checkpoints) for cell in results.cells_of(case) if cell.checkpoints]
        if recorded:
            least = _least_budget(results, case)
            most = min(least, cut.evaluations(least)) if cut else least
            reached = (each for each in set.intersection(*recorded) if each <= most)
            budgets[case.name] = max(reached, default=None)
    return budgets


def _least_budget(results: Results, case: CaseInfo) -> int:
    budgets = []
    for algorithm, cell in zip(results.algorithms, results.cells_of(case), strict=True):
        if is_timed(algorithm) and is_search(cell):
            budgets.append(int(cell.evaluations.min()))
        elif cell.checkpoints or is_search(cell):
            budgets.append(budget_of(algorithm, case, cell))
    return min(budgets)


def without_published(results: Results, cases: set[str]) -> Results:
    """The results with no published run on these cases. Their cells keep their checkpoints."""
    cells = {
        key: _emptied(cell) if cell.checkpoints and key[0] in cases else cell
        for key, cell in results.cells.items()
    }
    return replace(results, cells=cells)


def _emptied(cell: Cell) -> Cell:
    arrays: dict[str, Any] = {
        name: part[:0] for name, part in vars(cell).items() if isinstance(part, np.ndarray)
    }
    return replace(cell, **arrays)


def describe_common_budgets(results: Results) -> str:
    """Where published runs were cut, as in "5,000 evaluations". Empty if they were not."""
    limits = {
        (cell.limit, cell.limit / case.variables)
        for case in results.cases
        for cell in results.cells_of(case)
        if cell.checkpoints and cell.limit and len(cell.value)
    }
    totals = sorted({total for total, _ in limits})
    by_variable = {each for _, each in limits}
    if len(totals) <= 1:
        return f"{totals[0]:,} evaluations" if totals else ""
    if len(by_variable) == 1:
        return f"{by_variable.pop():,.10g} evaluations per variable"
    return f"{totals[0]:,} to {totals[-1]:,} evaluations, by case"
