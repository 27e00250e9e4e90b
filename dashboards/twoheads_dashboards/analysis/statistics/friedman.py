"""Whether several algorithms differ across cases, from their ranks on each."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import permutations
from typing import Literal

import numpy as np
from scipy import special

from twoheads_core.arrays import Floats, Int64s
from twoheads_dashboards.analysis.statistics import LEVEL
from twoheads_dashboards.analysis.statistics.ties import ranks
from twoheads_dashboards.analysis.statistics.wilcoxon import signed_ranks

_SMALL_TABLE = 200
"""Up to this many cells in the cases that are no tie, the chi-squared limit is not relied on."""
_EXACT_ALGORITHMS = 7
_EXACT_STEPS = 400_000
_SHUFFLES = 19_999

Method = Literal["wilcoxon", "friedman exact", "friedman permutation", "friedman chi-squared"]


@dataclass(frozen=True)
class Statistic:
    """A test statistic and its p-value."""

    statistic: float | None
    """Its value, or None where that is infinite."""
    p: float


@dataclass(frozen=True)
class OverallTest:
    """The test of whether the algorithms differ at all."""

    method: Method
    p: float


@dataclass(frozen=True)
class Ranking:
    """The mean ranks, of which 1 is best. With one case or one algorithm, there are no tests."""

    cases: int
    mean_ranks: dict[str, float]
    all_tied: bool
    informative_cases: int
    """The number of cases on which not every algorithm ties."""
    friedman: Statistic | None = None
    """Friedman's statistic, without tie correction as in most papers. So is `iman_davenport`."""
    iman_davenport: Statistic | None = None
    friedman_tie_corrected: Statistic | None = None
    test: OverallTest | None = None


def rank(scores: Floats, names: Sequence[str]) -> Ranking:
    """Rank and test a table with a row a case and a column an algorithm. Higher is better."""
    n, k = scores.shape
    ranked = ranks(-scores)
    mean_ranks = dict(zip(names, ranked.mean(axis=0).tolist(), strict=True))
    # Twice each rank's distance from the middle: whole numbers, so that sums compare exactly.
    centred = (2 * ranked - (k + 1)).astype(np.int64)
    centred = centred[centred.any(axis=1)]
    all_tied = not len(centred)
    if n < 2 or k < 2:
        return Ranking(n, mean_ranks, all_tied, len(centred))

    spread = int((centred.sum(axis=0) ** 2).sum())
    plain = _chi_squared(3 * spread / (n * k * (k + 1)), k)
    corrected = _chi_squared(0 if all_tied else (k - 1) * spread / int((centred**2).sum()), k)
    if k == 2:
        test = OverallTest("wilcoxon", signed_ranks(*scores.T).p)
    elif centred.size <= _SMALL_TABLE:
        test = _permutation_test(centred, spread)
    else:
        test = OverallTest("friedman chi-squared", corrected.p)
    iman_davenport = _iman_davenport(spread, n, k)
    return Ranking(n, mean_ranks, all_tied, len(centred), plain, iman_davenport, corrected, test)


def least_p(algorithms: int, cases: int) -> float:
    """The chance that so many cases all rank the algorithms alike, which no p-value is below."""
    return math.exp(min(0, 1 - cases) * math.lgamma(algorithms + 1))


def critical_difference(ranking: Ranking) -> float | None:
    """Nemenyi's critical difference: how far apart two mean ranks must be to differ."""
    from scipy import stats  # slow to import

    if not ranking.test:
        return None
    k = len(ranking.mean_ranks)
    q = float(stats.studentized_range.ppf(1 - LEVEL, k, np.inf)) / math.sqrt(2)
    return q * math.sqrt(k * (k + 1) / (6 * ranking.cases))


def _chi_squared(statistic: float, k: int) -> Statistic:
    return Statistic(float(statistic), float(special.chdtrc(k - 1, statistic)))


def _iman_davenport(spread: int, n: int, k: int) -> Statistic:
    disagreement = n * n * k * (k * k - 1) - 3 * spread
    if not disagreement:  # every case has the same order; this is the exact chance of that
        return Statistic(None, least_p(k, n))
    f = (n - 1) * 3 * spread / disagreement
    return Statistic(f, float(special.fdtrc(k - 1, (k - 1) * (n - 1), f)))


def _permutation_test(centred: Int64s, spread: int) -> OverallTest:
    """The chance of so large a spread, if each case dealt its ranks out at random."""
    # Sorted both ways, so that the seeded shuffles owe nothing to the order of the table.
    rows = tuple(sorted(map(tuple, np.sort(centred).tolist())))
    if not rows:
        return OverallTest("friedman exact", 1.0)
    if exact := _exact_spreads(rows, _EXACT_STEPS):
        spreads, chances = exact
        return OverallTest("friedman exact", min(1.0, float(chances[spreads >= spread].sum())))
    as_large = int(np.count_nonzero(_shuffled_spreads(rows) >= spread))
    return OverallTest("friedman permutation", (as_large + 1) / (_SHUFFLES + 1))


@lru_cache(maxsize=32)
def _shuffled_spreads(rows: tuple[tuple[int, ...], ...]) -> Int64s:
    rng = np.random.default_rng(0)
    sums = np.zeros((_SHUFFLES, len(rows[0])), np.int64)
    for row in rows:
        sums += rng.permuted(np.tile(row, (_SHUFFLES, 1)), axis=1)
    spreads: Int64s = (sums**2).sum(axis=1)
    return spreads


@lru_cache(maxsize=32)
def _exact_spreads(
    rows: tuple[tuple[int, ...], ...], most_steps: int
) -> tuple[Int64s, Floats] | None:
    """The spread and the chance of each set of rank sums. None if there are too many to follow."""
    k = len(rows[0])
    if k > _EXACT_ALGORITHMS:
        return None
    reach = len(rows) * k  # no sum is further from 0
    sums = np.zeros((1, k), np.int64)
    chances: Floats = np.ones(1)
    steps = 0
    for row in rows:
        orders = np.array(sorted(set(permutations(row))))
        steps += len(sums) * len(orders)
        if steps > most_steps:
            return None
        # Which algorithm holds which sum makes no difference to the spread.
        sums = np.sort((sums[:, None] + orders).reshape(-1, k))
        keys = np.ravel_multi_index(tuple(sums.T + reach), (2 * reach + 1,) * k)
        _, kept, merged = np.unique(keys, return_index=True, return_inverse=True)
        weights = np.repeat(chances / len(orders), len(orders))
        chances = np.asarray(np.bincount(merged, weights), np.float64)
        sums = sums[kept]
    return (sums**2).sum(axis=1), chances
