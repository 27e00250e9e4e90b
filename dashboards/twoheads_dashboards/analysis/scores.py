"""A score from 0 to 1 for every run, so that no case outweighs another by its scale.

Where every case has gains, a run's score is its fraction of the optimum. Otherwise it is the
fraction of the other algorithms' runs on its case that it beats, with a tie as a half. That needs
no optimum, is the same at any scale, and puts an infeasible run below every feasible one.

A failed run ranks below even those, and has none of the optimum. Left out, it would reward an
algorithm for crashing whenever it does badly.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from twoheads_core.arrays import Floats, Indices
from twoheads_core.campaign_results import CaseInfo, Cell, Results
from twoheads_dashboards.analysis.budgets import charged_evaluations
from twoheads_dashboards.analysis.groups import group_numbers
from twoheads_dashboards.analysis.measures import Quantity, errors, quantity_of
from twoheads_dashboards.analysis.statistics.intervals import Range
from twoheads_dashboards.analysis.statistics.ties import ranks

_INFEASIBLE = -np.finfo(np.float64).max
_FAILED = -np.inf


@dataclass(frozen=True, eq=False)
class Scores:
    """Every run's score. The arrays go by case, algorithm and run, with NaN where there is none."""

    cases: Sequence[str]
    group_numbers: Indices
    """The group of each case, from 0. A group counts once in a test across cases."""
    labels: Sequence[str]
    merits: Floats
    """How good each run is. Higher is better, and only the order within a case counts."""
    fractions: Floats | None
    """Each run's fraction of the optimum, where those are the scores."""
    evaluations: Floats
    """The mean over the done runs of each case and algorithm."""
    budgets: Floats
    """The same, but whole for runs that stop at the optimum, and NaN for a budget in seconds."""

    @property
    def of_optimum(self) -> bool:
        """Whether the scores are fractions of the optimum, rather than chances of winning."""
        return self.fractions is not None

    @property
    def groups(self) -> int:
        """How many independent values a test across cases has."""
        return int(self.group_numbers.max()) + 1

    @property
    def range(self) -> Range:
        """The values that a score can take."""
        return Range(0, 1, saturates=not self.of_optimum)

    @property
    def difference_range(self) -> Range:
        """The values that a difference between two scores can take."""
        return Range(-1, 1, saturates=not self.of_optimum)

    @cached_property
    def columns(self) -> dict[str, int]:
        """The column of each label."""
        return {label: column for column, label in enumerate(self.labels)}

    @cached_property
    def runs(self) -> Floats:
        """The score of each run."""
        if self.fractions is not None:
            return self.fractions
        own_ranks = ranks(self.merits)
        all_ranks = ranks(self.merits.reshape(len(self.cases), -1)).reshape(self.merits.shape)
        own_runs = np.count_nonzero(~np.isnan(self.merits), axis=2, keepdims=True)
        other_runs = own_runs.sum(axis=1, keepdims=True) - own_runs
        beaten = all_ranks - own_ranks
        # A run with nothing to beat is in the middle.
        return np.where(other_runs > 0, beaten / np.maximum(1, other_runs), beaten + 0.5)

    @cached_property
    def means(self) -> Floats:
        """The mean score, with a row a case and a column an algorithm."""
        return mean_of_known(self.runs, axis=2)

    def among(self, labels: Sequence[str]) -> "Scores":
        """The scores as they would be if the campaign had only these algorithms."""
        columns = [self.columns[label] for label in labels]
        fractions = None if self.fractions is None else self.fractions[:, columns]
        return replace(
            self,
            labels=labels,
            merits=self.merits[:, columns],
            fractions=fractions,
            evaluations=self.evaluations[:, columns],
            budgets=self.budgets[:, columns],
        )

    def by_group(self, by_case: Floats) -> Floats:
        """The mean of each group's known values, from an array with a row a case."""
        if self.groups == len(self.cases):
            return by_case
        padded = np.concatenate([by_case, np.full_like(by_case[:1], np.nan)])
        return mean_of_known(padded[self._members], axis=1)

    @cached_property
    def _members(self) -> Indices:
        """The rows of each group's cases, padded with -1."""
        members = np.full((self.groups, np.bincount(self.group_numbers).max()), -1)
        for number, own in enumerate(members):
            rows = np.flatnonzero(self.group_numbers == number)
            own[: len(rows)] = rows
        return members

    @cached_property
    def complete_cases(self) -> Indices:
        """The rows of the cases that have a score of every algorithm that has any."""
        known = ~np.isnan(self.means)
        return np.flatnonzero((known == known.any(axis=0)).all(axis=1) & known.any())

    def complete(self) -> tuple[list[str], Floats]:
        """The algorithms that have any score, and their means by group over the complete cases."""
        means = np.full_like(self.means, np.nan)
        means[self.complete_cases] = self.means[self.complete_cases]
        return complete_part(self.labels, self.by_group(means))


def complete_part(labels: Sequence[str], table: Floats) -> tuple[list[str], Floats]:
    """The algorithms that have any score, and their scores on the cases where each has one."""
    present = ~np.isnan(table).all(axis=0)
    kept = [labels[column] for column in np.flatnonzero(present).tolist()]
    table = table[:, present]
    return kept, table[~np.isnan(table).any(axis=1) & present.any()]


def score(results: Results) -> Scores:
    """Score every run that has ended, well or badly."""
    of_optimum = all(case.measure == "share" for case in results.cases)
    most_runs = max(1, *(len(cell.value) + cell.failed for cell in results.cells.values()))
    merits = np.full((len(results.cases), len(results.algorithms), most_runs), np.nan)
    fractions = merits.copy()
    evaluations = merits.copy()
    for row, case in enumerate(results.cases):
        if of_optimum and case.optimum is None:
            continue
        quantity = quantity_of(results, case)
        digits = published_digits(results.cells_of(case))
        for column, cell in enumerate(results.cells_of(case)):
            done = np.s_[row, column, : len(cell.value)]
            failed = np.s_[row, column, len(cell.value) : len(cell.value) + cell.failed]
            merits[done] = _merits(cell, case, quantity, digits)
            merits[failed] = _FAILED
            evaluations[done] = cell.evaluations
            if of_optimum:
                fractions[done] = fraction_of_optimum(cell.value, case)
                fractions[failed] = 0
    return Scores(
        [case.name for case in results.cases],
        np.array(group_numbers(results.cases)),
        [algorithm.label for algorithm in results.algorithms],
        merits,
        fractions if of_optimum else None,
        mean_of_known(evaluations, axis=2),
        charged_evaluations(results),
    )


def fraction_of_optimum(gains: Floats, case: CaseInfo) -> Floats:
    """Gains as fractions of the optimum. Where nothing can be gained, every run has reached it."""
    return gains / case.optimum if case.optimum else np.ones_like(gains)


def mean_of_known(values: Floats, axis: int) -> Floats:
    """The mean of all but NaN. Sorted first, so that equal sets of values have equal means."""
    known = np.count_nonzero(~np.isnan(values), axis=axis)
    total = np.nansum(np.sort(values, axis=axis), axis=axis)
    return np.where(known > 0, total / np.maximum(1, known), np.nan)


def published_digits(cells: Iterable[Cell]) -> int | None:
    """The fewest significant digits that any published runs among these cells have."""
    return min((cell.digits for cell in cells if cell.digits and len(cell.value)), default=None)


def _merits(cell: Cell, case: CaseInfo, quantity: Quantity, digits: int | None) -> Floats:
    # Values rather than errors, because rounding is in proportion to the value.
    values = cell.value
    if quantity == "error":
        assert case.optimum is not None
        values = np.where(errors(cell) == 0, case.optimum, values)
        if digits:
            # Else, of two runs in one local optimum, the one that was rounded down would win.
            rounded = [float(f"{error:.{digits}g}") for error in errors(cell).tolist()]
            values = case.optimum + np.array(rounded)  # every published suite is minimised
    return np.where(cell.feasible, values if case.maximise else -values, _INFEASIBLE)
