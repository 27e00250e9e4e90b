"""The algorithms in order of their mean score. It makes no test, and so it is cheap."""

from dataclasses import dataclass

import numpy as np

from twoheads_dashboards.analysis.scores import Scores
from twoheads_dashboards.analysis.statistics.intervals import Estimate, mean_of
from twoheads_dashboards.analysis.statistics.ties import ranks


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
    samples = table.T
    if len(scores.complete_cases) == 1:
        samples = scores.runs[scores.complete_cases[0], [scores.columns[label] for label in labels]]
    estimates = [mean_of(sample, scores.range).estimate() for sample in samples]
    order = ranks(-np.array([estimate.mean for estimate in estimates]))
    positions = np.searchsorted(np.sort(order), order) + 1
    mean_ranks = ranks(-table).mean(axis=0)
    placings = map(Standing, labels, positions.tolist(), estimates, mean_ranks.tolist())
    return Standings(
        sorted(placings, key=lambda placing: placing.position), len(table), scores.of_optimum
    )
