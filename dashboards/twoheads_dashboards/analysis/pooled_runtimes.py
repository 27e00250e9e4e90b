"""Expected running times over all the instances of a problem, as COCO pools them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from twoheads_core.arrays import Bools, Floats, Indices
from twoheads_core.campaign_results import CaseInfo, History
from twoheads_dashboards.analysis.runtimes import FIXED_TARGETS, RunningTime, hitting_times
from twoheads_dashboards.analysis.statistics import LEVEL
from twoheads_dashboards.analysis.statistics.intervals import FEWEST_VALUES


@dataclass(frozen=True)
class PooledTime(RunningTime):
    """A running time with its 95% interval, which it lacks with one run or no success."""

    low: float | None = None
    high: float | None = None


def pooled_times(instances: Sequence[tuple[CaseInfo, Sequence[History]]]) -> list[PooledTime]:
    """The expected running time to each fixed target, from an algorithm's runs by instance."""
    times = np.vstack([hitting_times(runs, case, FIXED_TARGETS) for case, runs in instances])
    ends = np.array([run.evaluations for _, runs in instances for run in runs], np.float64)
    # Runs on one instance resemble each other, so instances are the samples if there are enough.
    samples = np.arange(len(ends))
    if len(instances) >= FEWEST_VALUES:
        samples = np.repeat(np.arange(len(instances)), [len(runs) for _, runs in instances])
    pooled = []
    for target, column in zip(FIXED_TARGETS.tolist(), times.T, strict=True):
        spent = np.minimum(column, ends)
        reached = np.isfinite(column)
        hits = int(reached.sum())
        expected = float(spent.sum()) / hits if hits else None
        interval = _interval(spent, reached, ends, samples) if hits and len(ends) > 1 else ()
        pooled.append(PooledTime(target, len(ends), hits, expected, *interval))
    return pooled


def _interval(spent: Floats, reached: Bools, ends: Floats, samples: Indices) -> tuple[float, float]:
    """Student's interval for the logarithm of the ratio, by the delta method."""
    hits = int(reached.sum())
    expected = float(spent.sum()) / hits
    residuals = np.bincount(samples, spent - expected * reached)
    count = len(residuals)
    error = math.sqrt((residuals**2).sum() * count / (count - 1)) / max(1, spent.sum())
    factor = math.exp(error * special.stdtrit(count - 1, 1 - LEVEL / 2))
    # A failure costs a whole budget, and a few runs may by luck hold none. So the upper end also
    # allows for the lowest rate of success that fits them (Clopper and Pearson, 1934).
    rate = special.betaincinv(hits, len(spent) - hits + 1, LEVEL / 2)
    unlucky = float(spent[reached].mean() + (1 - rate) / rate * ends.mean())
    return expected / factor, max(expected * factor, unlucky)
