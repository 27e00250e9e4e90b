"""Means with 95% intervals that keep their level on as few as five values.

They are Student's intervals, made longer on the side to which the sample is skewed, or is likely to
be. A percentile bootstrap would be simpler, but with five values it covers only 83% of the time.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from twoheads_core.arrays import Floats
from twoheads_dashboards.analysis.statistics import LEVEL

FEWEST_VALUES = 5
"""The fewest values on whose interval a claim may rest. With fewer, it is only shown."""


@dataclass(frozen=True)
class Estimate:
    """A mean with its interval, which a single value does not have."""

    mean: float
    low: float | None = None
    high: float | None = None

    def negated(self) -> "Estimate":
        """The estimate of the same difference, taken the other way round."""
        if self.low is None or self.high is None:
            return Estimate(0 - self.mean)
        return Estimate(0 - self.mean, 0 - self.high, 0 - self.low)


@dataclass(frozen=True)
class Range:
    """The values that a sample can take. No interval reaches beyond them."""

    lowest: float = -math.inf
    highest: float = math.inf
    saturates: bool = False
    """Whether values pile up at the ends, as chances of winning do, and so hide their spread."""


UNBOUNDED = Range()


@dataclass(frozen=True)
class Mean:
    """A mean and its uncertainty, from which an interval of any level follows."""

    value: float
    count: int
    """How many values it rests on; with two samples, those of the smaller."""
    error: float
    """The standard error."""
    freedom: float
    skewness: float
    """The skewness of the mean itself, which is the sample's over the root of its size."""
    within: Range

    def estimate(self, intervals: int = 1) -> Estimate:
        """The interval, wide enough for this many of them to hold all at once (Bonferroni)."""
        if self.count < 2:
            return Estimate(self.value)
        t = float(special.stdtrit(self.freedom, 1 - LEVEL / 2 / intervals))
        # Johnson (1978) shifts the whole interval by this. A few values say too little about
        # skewness for that to be safe, so it only ever moves one end outwards, and by at most t.
        shift = float(np.clip(self.skewness * (2 * t * t + 1) / 6, -t, t))
        low = self._moved(-self.error * (t - min(0.0, shift)))
        high = self._moved(self.error * (t + max(0.0, shift)))
        lowest = min(self.value, self.within.lowest)
        highest = max(self.value, self.within.highest)
        return Estimate(self.value, max(low, lowest), min(high, highest))

    def _moved(self, step: float) -> float:
        """An end of the interval. A step is taken on the logit scale, if it goes further there.

        Shares near 100% have a long tail downwards, which a few of them will often not show.
        """
        end = self.value + step
        lowest, highest = self.within.lowest, self.within.highest
        if self.within.saturates or not -math.inf < lowest < self.value < highest < math.inf:
            return end
        width = highest - lowest
        share = (self.value - lowest) / width
        logit = special.logit(share) + step / width / (share * (1 - share))
        curved = lowest + width * float(special.expit(logit))
        return (min if step < 0 else max)(end, curved) if step else end


def mean_of(sample: Floats, within: Range = UNBOUNDED) -> Mean:
    """The mean of a sample in which NaN stands for a missing value. One must be known."""
    # Sorted, so that the order of the values does not reach the last bit.
    sample = np.sort(sample[~np.isnan(sample)])
    count = len(sample)
    mean = float(sample[0] if sample[0] == sample[-1] else sample.mean())
    if count < 2:
        return Mean(mean, count, 0.0, 0, 0.0, within)
    deviations = sample - mean
    squares = float((deviations**2).sum()) + _hidden_spread(mean, within)
    error = math.sqrt(squares / (count - 1) / count)
    skewness = float(((deviations / math.sqrt(squares)) ** 3).sum()) if squares else 0.0
    return Mean(mean, count, error, count - 1, skewness, within)


def difference_of(first: Floats, second: Floats, within: Range = UNBOUNDED) -> Mean:
    """The first sample's mean less the second's, where the two are independent (Welch)."""
    ours = mean_of(first)
    theirs = mean_of(second)
    difference = ours.value - theirs.value
    count = min(ours.count, theirs.count)
    if count < 2:
        return Mean(difference, count, 0.0, 0, 0.0, within)
    hidden = _hidden_spread(difference, within) / (count - 1) / count
    error = math.sqrt(ours.error**2 + theirs.error**2 + hidden)
    if not (ours.error or theirs.error):
        return Mean(difference, count, error, count - 1, 0.0, within)
    seen = math.hypot(ours.error, theirs.error)
    freedom = 1 / sum((each.error / seen) ** 4 / each.freedom for each in (ours, theirs))
    skewness = ours.skewness * (ours.error / error) ** 3
    skewness -= theirs.skewness * (theirs.error / error) ** 3
    return Mean(difference, count, error, freedom, skewness, within)


def _hidden_spread(mean: float, within: Range) -> float:
    """What to add to a sum of squares, so that five wins in five do not pass for a certainty.

    At an end of the range it is the square of one more value that lay in the middle. It fades
    quickly away from the ends, where a sample shows its own spread.
    """
    if not within.saturates:
        return 0.0
    half = (within.highest - within.lowest) / 2
    from_middle = (mean - within.lowest) / half - 1
    return half**2 * from_middle**4
