"""Runs with different seeds that went exactly alike, where that can hardly be chance.

It is the last guard against a search that ignores its seed, whose runs are one sample and would
be tested as many.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import groupby, pairwise

import numpy as np

from twoheads_core.campaign_results import CaseInfo, History, Results
from twoheads_dashboards.analysis.budgets import is_search
from twoheads_dashboards.analysis.measures import LEAST_ERROR

_SURPRISE = 12
"""In bits: a coincidence is reported if a whole cell has less than 1 chance in 4,096 of it."""
_LARGE_SPACE = 16
"""From this many variables on, the values that a run passes through can vary too."""


@dataclass(frozen=True)
class IdenticalRuns:
    """Runs of one cell that have the same trace and the same solution."""

    case: str
    algorithm: str
    seeds: tuple[int, ...]


def labels_with_equal_results(results: Results) -> set[str]:
    """The searches of which two runs on a case ended alike. Only their traces need be read."""
    labels = set()
    for (_, label), cell in results.cells.items():
        if is_search(cell) and not cell.checkpoints:  # a published run has no solution
            ends = np.column_stack([cell.value, np.nan_to_num(cell.best_generation)])[cell.feasible]
            if len(set(map(tuple, ends.tolist()))) < len(ends):
                labels.add(label)
    return labels


def identical_runs(results: Results, histories: Iterable[History]) -> Iterator[IdenticalRuns]:
    """Each set of identical runs. The histories come cell by cell, and have their solutions."""
    cases = {case.name: case for case in results.cases}
    for (name, label), cell_runs in groupby(histories, lambda run: (run.case, run.algorithm)):
        if name not in cases:
            continue
        runs = [run for run in cell_runs if run.trace and run.solution]
        alike = defaultdict(list)
        for run in runs:
            alike[tuple(map(tuple, run.trace)), tuple(run.solution or ())].append(run)
        needed = _SURPRISE + math.log2(max(1, math.comb(len(runs), 2)))
        for same in alike.values():
            if len(same) > 1 and _surprise(same[0], cases[name]) >= needed:
                yield IdenticalRuns(name, label, tuple(run.seed for run in same))


def _surprise(run: History, case: CaseInfo) -> float:
    """A low estimate, in bits, of how unlikely an independent run is to repeat this one."""
    moments = [int(made) for made, _ in run.trace]
    at_optimum = case.optimum is not None and abs(run.trace[-1][1] - case.optimum) < LEAST_ERROR
    if len(moments) == 1 and (at_optimum or moments[0] == 1):
        return 0  # it found the optimum at once, or never improved on a fixed start
    # Real numbers meet in every digit only where both were clipped to a bound, or were set.
    fractions = {abs(number) for number in run.solution or () if number != round(number)}
    if len(fractions) > 1 or (fractions and not at_optimum and len(moments) > 2):
        return math.inf
    # A wait of n steps for an improvement has at most one chance in n. Before version 0.3.0 a
    # trace had a step for each generation, and none for each evaluation.
    step = math.gcd(*moments) or 1
    waits = [max(1, (later - earlier) // step) for earlier, later in pairwise(moments)]
    for_each_value = 2 if case.variables >= _LARGE_SPACE else 0
    return sum(math.log2(wait) + for_each_value for wait in waits)
