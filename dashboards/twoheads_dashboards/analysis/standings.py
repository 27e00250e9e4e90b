"""The algorithms in order of their mean score. It makes no test, and so it is cheap."""

from dataclasses import dataclass, replace

import numpy as np

from twoheads_core.arrays import Floats
from twoheads_dashboards.analysis.scores import Scores
from twoheads_dashboards.analysis.statistics.intervals import Estimate, Mean, difference_of, mean_of
from twoheads_dashboards.analysis.statistics.ties import ranks

_MANY_RIVALS = 100
"""With so many, their luck cancels out, and to allow for it would take long."""


@dataclass(frozen=True)
class Standing:
    """One algorithm's place in the standings."""

    label: str
    position: int
    """Its position, from 1. Algorithms that tie have the same."""
    score: Estimate
    """Its mean score, from 0 to 1. The interval is over the cases, or over one case's runs."""
    mean_rank: float


@dataclass(frozen=True)
class Standings:
    """The algorithms in order of their mean score."""

    placings: list[Standing]
    """The algorithms, best first. Empty until some case has a run of each that has begun."""
    cases: int
    """How many such cases there are, where a group of instances counts once."""
    of_optimum: bool
    """Whether a score is a fraction of the optimum, or else of the rivals' runs that are beaten."""


def standings_of(scores: Scores) -> Standings:
    """Place the algorithms by their mean score on the cases that all of them have run."""
    labels, table = scores.complete()
    if not len(table):
        return Standings([], 0, scores.of_optimum)
    if len(scores.complete_cases) == 1:
        means = [_on_one_case(scores, scores.columns[label]) for label in labels]
    else:
        means = [mean_of(sample, scores.range) for sample in table.T]
    estimates = [mean.estimate() for mean in means]
    order = ranks(-np.array([estimate.mean for estimate in estimates]))
    positions = np.searchsorted(np.sort(order), order) + 1
    mean_ranks = ranks(-table).mean(axis=0)
    placings = map(Standing, labels, positions.tolist(), estimates, mean_ranks.tolist())
    return Standings(
        sorted(placings, key=lambda placing: placing.position), len(table), scores.of_optimum
    )


def _on_one_case(scores: Scores, column: int) -> Mean:
    """An algorithm's mean score over its runs, where only one case is complete.

    A chance of winning depends on the luck of the rivals' runs too, and so their spread is added,
    as in DeLong's variance of an area under a curve.
    """
    (case,) = scores.complete_cases
    own_scores = scores.runs[case, column]
    alone = mean_of(own_scores, scores.range)
    if scores.of_optimum or len(scores.labels) > _MANY_RIVALS:
        return alone
    own = _known(scores.merits[case, column])
    rivals = _known(np.delete(scores.merits[case], column, axis=0))
    if not len(rivals):
        return alone
    # For each run of a rival, the share of our runs that it beats, with a tie as a half.
    losses = (own.searchsorted(rivals, "left") + own.searchsorted(rivals, "right")) / 2 / len(own)
    both = difference_of(own_scores, losses - losses.mean(), scores.range)
    return replace(both, value=alone.value)  # to the last bit, since equal scores must tie


def _known(merits: Floats) -> Floats:
    """All but NaN, in rising order."""
    return np.sort(merits[~np.isnan(merits)])
