"""Every algorithm against one control on every case, as the table of a paper has it."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np

from twoheads_core.campaign_results import CaseInfo, Results
from twoheads_dashboards.analysis.measures import is_maximised, mean, observations, quantity_of
from twoheads_dashboards.analysis.pairwise import compare, corrected
from twoheads_dashboards.analysis.questions import find_control
from twoheads_dashboards.analysis.scores import score
from twoheads_dashboards.analysis.standings import standings_of
from twoheads_dashboards.analysis.statistics.ties import ranks

Correction = Literal["holm", "none"]
"""How the tests of a table are corrected for their number. Many papers make no correction."""


@dataclass(frozen=True)
class CaseTest:
    """One algorithm against the control on one case."""

    outcome: int
    """1 if significantly better than the control, -1 if significantly worse, and otherwise 0."""
    p: float


@dataclass(frozen=True)
class AgainstControl:
    """The control, and the test of every other algorithm against it on every case."""

    control: str
    named: bool
    """Whether the control was chosen. If not, it is the algorithm with the highest score."""
    tests: Mapping[tuple[str, str], CaseTest]
    """The tests by case name and label, where both have runs. They are one family."""


def against_control(
    results: Results, control: str | None, correction: Correction = "holm"
) -> AgainstControl:
    """The test of each algorithm against the control, on each case."""
    named = find_control(results, control)
    scores = score(results.in_order())
    placings = standings_of(scores).placings
    control = named or (placings[0].label if placings else scores.labels[0])
    found = (compare(scores, label, control) for label in scores.labels if label != control)
    comparisons = list(filter(None, found))
    tests = {}
    for each in corrected(comparisons) if correction == "holm" else comparisons:
        for row, outcome, p in zip(each.rows, each.case_outcomes, each.case_p, strict=True):
            tests[scores.cases[row], each.first] = CaseTest(int(outcome), float(p))
    return AgainstControl(control, named is not None, tests)


def best_on(results: Results, case: CaseInfo) -> list[str]:
    """The labels with the best mean, among those whose runs most often end with a value."""
    quantity = quantity_of(results, case)
    cells = results.cells_of(case)
    samples = [observations(cell, quantity) for cell in cells]
    means = np.array([mean(sample) for sample in samples], np.float64)  # None becomes NaN
    if np.isnan(means).all():
        return []
    ended = np.array([len(cell.value) + cell.failed for cell in cells])
    valued = np.array([np.isfinite(sample).sum() for sample in samples]) / np.maximum(1, ended)
    means[valued < valued.max()] = np.nan
    ranked = ranks(means if is_maximised(case, quantity) else -means)
    columns = np.flatnonzero(ranked == np.nanmax(ranked)).tolist()
    return [results.algorithms[column].label for column in columns]
