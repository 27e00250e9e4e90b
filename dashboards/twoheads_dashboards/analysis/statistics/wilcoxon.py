"""Wilcoxon's signed-rank test of two algorithms across cases."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from twoheads_core.arrays import Floats, Int64s
from twoheads_dashboards.analysis.statistics import LEVEL
from twoheads_dashboards.analysis.statistics.ties import differences, ranks, rounding_error

_EXACT_STEPS = 20_000_000
"""The p-value is exact if counting takes no more than this: on up to 300 cases, or a clear lead."""


@dataclass(frozen=True)
class SignedRanks:
    """The result of the test."""

    r_plus: float
    """The sum of the ranks that favour the first."""
    r_minus: float
    p: float


def signed_ranks(first: Floats, second: Floats) -> SignedRanks:
    """Wilcoxon's signed-rank test, as Demšar (2006) has it.

    Zeros are split between the signs, and an odd one out is ignored.
    """
    difference = differences(first, second)
    # A difference inherits the rounding of its two values, however small it is itself.
    error = np.where(difference == 0, 0, rounding_error(first) + rounding_error(second))
    sizes = np.abs(difference[difference != 0])
    signs = np.sign(difference[difference != 0])
    zeros = (len(difference) - len(sizes)) // 2 * 2
    ranked = zeros + ranks(sizes, error[difference != 0])

    positive = float(ranked[signs > 0].sum())
    negative = float(ranked[signs < 0].sum())
    doubled_ranks = np.sort(2 * ranked).astype(np.int64)
    p = min(1.0, 2 * _lower_tail(doubled_ranks, round(2 * min(positive, negative))))
    half_of_zeros = zeros * (zeros + 1) / 4
    return SignedRanks(positive + half_of_zeros, negative + half_of_zeros, p)


def _lower_tail(ranks: Int64s, most: int) -> float:
    """The chance that the positive ranks sum to at most `most`, over every way to sign them.

    With ties or zeros, SciPy counts the ways one by one, and only up to 13 cases.
    """
    step = int(np.gcd.reduce(ranks)) or 1
    ranks = ranks // step
    most //= step
    if len(ranks) * most > _EXACT_STEPS:
        return _saddlepoint_tail(ranks, most)
    chances = np.zeros(most + 1)
    chances[0] = 1
    for rank in ranks.tolist():
        chances[rank:] += chances[:-rank]
        chances /= 2
    return float(chances.sum())


def _saddlepoint_tail(ranks: Int64s, most: int) -> float:
    """The same chance, to four digits or so even far out in the tail (Lugannani and Rice, 1980).

    The normal limit is too large there by powers of ten, so that changing over to it would let
    one more win raise the p-value.
    """
    from scipy import optimize  # slow to import

    edge = most + 0.5
    deviations = (edge - ranks.sum() / 2) / math.sqrt((ranks**2.0).sum() / 4)
    if deviations > -0.1:  # in the middle the formula is 0 over 0, and the normal limit as good
        return float(special.ndtr(deviations))
    tilt = optimize.brentq(lambda t: (ranks * special.expit(t * ranks)).sum() - edge, -50, 0)
    positive = special.expit(tilt * ranks)
    cumulant = (np.logaddexp(0, tilt * ranks) - math.log(2)).sum()
    w = -math.sqrt(2 * (tilt * edge - cumulant))
    u = 2 * math.sinh(tilt / 2) * math.sqrt((ranks**2.0 * positive * (1 - positive)).sum())
    return float(special.ndtr(w + math.log(u / w) / w))


def cases_needed(comparisons: int) -> int:
    """The fewest cases with which one of so many tests can pass Holm's correction."""
    return math.ceil(math.log2(2 * comparisons / LEVEL))
