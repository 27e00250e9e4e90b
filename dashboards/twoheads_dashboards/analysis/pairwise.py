"""Two algorithms against each other: on each case, and across the cases."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np

from twoheads_core.arrays import Floats, Indices
from twoheads_dashboards.analysis.scores import Scores, mean_of_known
from twoheads_dashboards.analysis.statistics import LEVEL, mann_whitney, wilcoxon
from twoheads_dashboards.analysis.statistics.holm import holm
from twoheads_dashboards.analysis.statistics.intervals import (
    FEWEST_VALUES,
    Estimate,
    Mean,
    difference_of,
    mean_of,
)
from twoheads_dashboards.analysis.statistics.ties import differences, ranks

AsGood = Literal["shown", "refuted", "not shown"]

_MARGIN_OF_OPTIMUM = 2.0
_MARGIN_OF_CHANCES = 12.0
"""Winning 56% of the time against 44%, which Vargha and Delaney (2000) call a small effect."""


@dataclass(frozen=True, eq=False)
class Comparison:
    """The tests of one pair. The arrays have an entry for each case that both have run."""

    first: str
    second: str
    rows: Indices
    """The cases compared, as rows of the scores."""
    groups: int
    """How many of them count in the test across cases."""
    informative_groups: int
    """How many of those are not an exact tie."""
    a12: Floats
    """The chance that a run of the first beats one of the second, with a tie as a half."""
    differences: Floats
    """The first's mean score less the second's, as if there were no other algorithm."""
    case_p: Floats
    least_case_p: Floats
    """What `case_p` would be if one of the two had won every time."""
    runs: int
    """The most that both have on one case."""
    evaluations: tuple[float, float]
    """The mean of the first's done runs, and of the second's; 0 where there are none."""
    budgets: tuple[float, float]
    """What they are charged on average, on the cases where that is known of both; else 0."""
    difference: Mean
    """The mean of the differences, in which each group counts once."""
    lean: int
    """1 if the test across cases leans towards the first, -1 if towards the second, else 0."""
    p: float
    """The p-value across the cases. In a campaign of one case, it is that case's."""
    least_p: float
    """What `p` would be if one of the two had won wherever they do not tie."""
    margin: float
    """In points: by how much the first may be worse, and still be as good."""
    pairs: int = 1
    """How many comparisons were corrected together."""

    @cached_property
    def effect(self) -> Estimate:
        """The mean difference, with its 95% interval."""
        return self.difference.estimate()

    @cached_property
    def case_outcomes(self) -> Indices:
        """The outcome on each case: 1 for a significant win, -1 for such a loss, else 0."""
        return np.where(self.case_p <= LEVEL, np.sign(self.a12 - 0.5), 0).astype(int)

    @property
    def wins(self) -> int:
        """On how many cases the first is significantly better."""
        return int(np.count_nonzero(self.case_outcomes > 0))

    @property
    def losses(self) -> int:
        """On how many cases the first is significantly worse."""
        return int(np.count_nonzero(self.case_outcomes < 0))

    @property
    def ties(self) -> int:
        """On how many cases no difference is shown."""
        return int(np.count_nonzero(self.case_outcomes == 0))

    @cached_property
    def informative(self) -> Indices:
        """The rows of the cases that are not an exact tie."""
        return self.rows[np.flatnonzero((self.differences != 0) | (self.a12 != 0.5))]

    @property
    def outcome(self) -> int:
        """The outcome across the cases: 1 if significantly better, -1 if worse, else 0."""
        return self.lean if self.p <= LEVEL else 0

    @property
    def better(self) -> bool:
        """Whether the first is significantly better across the cases."""
        return self.outcome > 0

    @property
    def worse(self) -> bool:
        """Whether the first is significantly worse across the cases."""
        return self.outcome < 0

    @property
    def testable(self) -> bool:
        """Whether the test across cases could have been significant at all."""
        return self.least_p <= LEVEL

    @property
    def testable_by_case(self) -> bool:
        """Whether the test within some case could have been significant at all."""
        return bool((self.least_case_p <= LEVEL).any())

    @cached_property
    def as_good(self) -> AsGood:
        """Whether the first is worse by less than the margin, if it is worse at all.

        The interval decides, widened for all the pairs that were corrected together. It never
        contradicts the outcome: only what is worse can be refuted.
        """
        least = -self.margin / 100
        interval = self.difference.estimate(self.pairs)
        if self.better and interval.mean > least:
            return "shown"
        if interval.low is None or interval.high is None:
            return "not shown"
        if interval.low > least and self.difference.count >= FEWEST_VALUES:
            return "shown"
        return "refuted" if self.worse and interval.high < least else "not shown"

    def mirrored(self) -> "Comparison":
        """The same tests, as the second algorithm sees them."""
        mean = self.difference
        return replace(
            self,
            first=self.second,
            second=self.first,
            a12=1 - self.a12,
            differences=0 - self.differences,
            evaluations=(self.evaluations[1], self.evaluations[0]),
            budgets=(self.budgets[1], self.budgets[0]),
            difference=replace(mean, value=0 - mean.value, skewness=-mean.skewness),
            lean=-self.lean,
        )


def default_margin(scores: Scores) -> float:
    """The margin, in points, of a campaign that sets none."""
    return _MARGIN_OF_OPTIMUM if scores.of_optimum else _MARGIN_OF_CHANCES


def compare(
    scores: Scores, first: str, second: str, margin: float | None = None
) -> Comparison | None:
    """Test a pair, with p-values that are not corrected yet. None if no case has runs of both."""
    columns = [scores.columns[first], scores.columns[second]]
    rows = np.flatnonzero(~np.isnan(scores.means[:, columns]).any(axis=1))
    if not len(rows):
        return None
    cells = np.ix_(rows, np.array(columns))
    merits = scores.merits[cells]
    runs = np.count_nonzero(~np.isnan(merits), axis=2)
    case_p, a12 = mann_whitney.mann_whitney(merits[:, 0], merits[:, 1])
    least_case_p = np.array([mann_whitney.least_p(*sizes) for sizes in runs.tolist()])
    least_case_p = np.minimum(least_case_p, case_p)  # ties can take the normal limit lower

    by_case = np.full((len(scores.cases), 2), np.nan)
    by_case[rows] = scores.means[cells] if scores.of_optimum else np.column_stack([a12, 1 - a12])
    by_group = scores.by_group(by_case)
    ours, theirs = by_group[~np.isnan(by_group[:, 0])].T
    group_differences = differences(ours, theirs)
    informative_groups = int(np.count_nonzero(group_differences))
    if scores.groups == 1:
        difference = difference_on_case(scores, rows[0], first, second)
        lean = np.sign(a12[0] - 0.5)
        p = case_p[0]
        least_p = least_case_p[0]
    else:
        difference = mean_of(group_differences, scores.difference_range)
        test = wilcoxon.signed_ranks(ours, theirs)
        lean = np.sign(test.r_plus - test.r_minus)
        p = test.p
        least_p = min(1.0, 2 * 0.5**informative_groups)

    made = np.nan_to_num(mean_of_known(scores.evaluations[cells], axis=0)).tolist()
    charged = scores.budgets[cells]
    charged = np.nan_to_num(mean_of_known(charged[~np.isnan(charged).any(axis=1)], axis=0)).tolist()
    return Comparison(
        first=first,
        second=second,
        rows=rows,
        groups=len(ours),
        informative_groups=informative_groups,
        a12=a12,
        differences=differences(by_case[rows, 0], by_case[rows, 1]),
        case_p=case_p,
        least_case_p=least_case_p,
        runs=int(runs.min(axis=1).max()),
        evaluations=(made[0], made[1]),
        budgets=(charged[0], charged[1]),
        difference=difference,
        lean=int(lean),
        p=float(p),
        least_p=float(least_p),
        margin=default_margin(scores) if margin is None else margin,
    )


def corrected(family: Sequence[Comparison]) -> list[Comparison]:
    """Holm's correction, once over all tests within cases and once over all tests across them."""
    if not family:
        return []
    ends = np.cumsum([len(each.rows) for each in family])[:-1]
    p = holm([each.p for each in family]).tolist()
    least_p = holm([each.least_p for each in family]).tolist()
    case_p = np.split(holm(np.concatenate([each.case_p for each in family])), ends)
    least_case_p = np.split(holm(np.concatenate([each.least_case_p for each in family])), ends)
    return [
        replace(
            each,
            p=p[n],
            least_p=least_p[n],
            case_p=case_p[n],
            least_case_p=least_case_p[n],
            pairs=len(family),
        )
        for n, each in enumerate(family)
    ]


def difference_on_case(scores: Scores, row: int, first: str, second: str) -> Mean:
    """The difference in mean score on one case, as its runs estimate it."""
    columns = [scores.columns[first], scores.columns[second]]
    if scores.of_optimum:
        ours, theirs = scores.runs[row, columns]
        return difference_of(ours, theirs, scores.difference_range)
    merits = scores.merits[row, columns]
    beaten = ranks(merits.ravel()).reshape(merits.shape) - ranks(merits)
    runs = np.count_nonzero(~np.isnan(merits), axis=1)
    ours = beaten[0] / runs[1]
    theirs = beaten[1] / runs[0]
    # Each mean moves with both samples, so each sample moves the difference twice as far as it
    # moves its own mean (DeLong, 1988).
    ours = 2 * ours - np.nanmean(ours)
    theirs = 2 * theirs - np.nanmean(theirs)
    return difference_of(ours, theirs, scores.difference_range)
