"""The Mann-Whitney test of two samples, for many pairs of samples at once."""

from functools import lru_cache

import numpy as np
from scipy import special

from twoheads_core.arrays import Floats
from twoheads_dashboards.analysis.statistics import LEVEL
from twoheads_dashboards.analysis.statistics.ties import ranks

_EXACT_RUNS = 24
"""Up to this many in the two samples together, the p-value is exact, with ties too."""


def mann_whitney(first: Floats, second: Floats) -> tuple[Floats, Floats]:
    """Mann and Whitney's test of each row: the p-value, and the chance that `first` is higher.

    That chance is Vargha and Delaney's A12, in which a tie counts as a half. NaN pads the rows,
    and each holds at least one value.
    """
    ranked = ranks(np.hstack([first, second]))
    n = np.count_nonzero(~np.isnan(first), axis=1)
    m = np.count_nonzero(~np.isnan(second), axis=1)
    centred = ranked - (n + m + 1)[:, None] / 2
    excess = np.nansum(centred[:, : first.shape[1]], axis=1)  # of U over its mean
    variance = n * m / ((n + m) * (n + m - 1)) * np.nansum(centred**2, axis=1)

    differ = excess != 0
    p = np.ones(len(ranked))
    p[differ] = 2 * special.ndtr((0.5 - np.abs(excess[differ])) / np.sqrt(variance[differ]))
    # With ties, the normal approximation can go below what so few runs could ever show.
    p = np.clip(p, 2 / special.comb(n + m, n), 1)
    for row in np.flatnonzero(differ & (n + m <= _EXACT_RUNS)).tolist():
        doubled = 2 * np.sort(ranked[row])[: n[row] + m[row]]
        tails = _exact_tails(tuple(doubled.astype(int).tolist()), int(n[row]))
        p[row] = tails[int(2 * abs(excess[row]))]
    return p, 0.5 + excess / (n * m)


@lru_cache(maxsize=8_192)
def _exact_tails(doubled_ranks: tuple[int, ...], chosen: int) -> Floats:
    """The chance that so many of the ranks sum to at least 0, 1, 2, … away from their mean."""
    # The ways to take some of the ranks: a row for how many, and a column for their sum. The rows
    # lie end to end, so that taking one more is a single shift.
    width = sum(doubled_ranks[-chosen:]) + 1
    ways = np.zeros((chosen + 1) * width, np.int32)
    ways[0] = 1
    for seen, rank in enumerate(doubled_ranks, 1):
        end = min(seen + 1, chosen + 1) * width
        ways[width + rank : end] += ways[: end - width - rank]
    distances = np.abs(np.arange(width) - chosen * (len(doubled_ranks) + 1))
    by_distance = np.bincount(distances, weights=ways[-width:])
    tails: Floats = np.cumsum(by_distance[::-1])[::-1] / by_distance.sum()
    return tails


def has_enough_runs(runs: int, tests: int) -> bool:
    """Whether, with so many runs on each side, any of the tests could pass Holm's correction."""
    return least_p(runs, runs) * tests <= LEVEL


@lru_cache
def least_p(first: int, second: int) -> float:
    """The p-value of samples of these sizes when one side wins every time."""
    p, _ = mann_whitney(np.zeros((1, first)), np.ones((1, second)))
    return float(p[0])
