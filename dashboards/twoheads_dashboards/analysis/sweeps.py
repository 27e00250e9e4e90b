"""What a swept parameter does, with all else held equal."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from twoheads_core.arrays import Floats
from twoheads_dashboards.analysis.pairwise import Comparison, difference_on_case
from twoheads_dashboards.analysis.scores import Scores, mean_of_known
from twoheads_dashboards.analysis.statistics import LEVEL
from twoheads_dashboards.analysis.statistics.friedman import Ranking, least_p, rank
from twoheads_dashboards.analysis.statistics.intervals import Estimate, mean_of
from twoheads_dashboards.analysis.statistics.ties import differences
from twoheads_dashboards.analysis.varied_parameters import Sweep


@dataclass(frozen=True)
class Contrast:
    """The best value against another. The counts are of settings of all else."""

    value: str
    lead: Estimate
    """The best value's lead over this one, in mean score. The interval allows for the picking."""
    ahead: int
    better: int | None
    """Significantly ahead. None where so many values were swept that these two were not tested."""
    worse: int | None


@dataclass(frozen=True)
class ParameterEffect:
    """The scores of a swept parameter's values."""

    sweep: Sweep
    settings: int
    """How many settings of all else there are under which every value has runs."""
    scores: Mapping[str, Estimate]
    """The mean for each value, in the sweep's order."""
    ranking: Ranking
    """The ranking of the values across the cases."""
    best: str
    contrasts: Sequence[Contrast]
    """The best value against each other one, the worst first."""

    @property
    def testable(self) -> bool:
        """Whether the test of the values could have been significant at all."""
        return least_p(len(self.scores), self.ranking.informative_cases) <= LEVEL


def parameter_effect(
    scores: Scores, sweep: Sweep, comparisons: Sequence[Comparison]
) -> ParameterEffect | None:
    """What the parameter does. None until some case has runs of every value under one setting."""
    means = np.array([scores.among(labels).means for labels in sweep.groups.values()])
    means[np.isnan(means).any(axis=2)] = np.nan  # by setting, case and value
    has_runs = ~np.isnan(means).all(axis=(1, 2))
    if not has_runs.any():
        return None
    groups = [labels for labels, kept in zip(sweep.groups.values(), has_runs, strict=True) if kept]
    means = means[has_runs]
    by_group = _known_rows(scores.by_group(mean_of_known(means, axis=0)))
    by_setting = mean_of_known(means, axis=1)
    estimates = [mean_of(column, scores.range).estimate() for column in by_group.T]
    *others, best = np.argsort([estimate.mean for estimate in estimates], kind="stable").tolist()

    outcomes = _outcomes(comparisons)
    contrasts = []
    for other in others:
        pairs = [(labels[best], labels[other]) for labels in groups]
        if scores.groups == 1 and len(pairs) == 1:
            lead = difference_on_case(scores, 0, *pairs[0])
        else:
            lead = mean_of(
                differences(by_group[:, best], by_group[:, other]), scores.difference_range
            )
        ahead = int(np.count_nonzero(differences(by_setting[:, best], by_setting[:, other]) > 0))
        tested = [outcomes[pair] for pair in pairs if pair in outcomes]
        better = tested.count(1) if tested else None
        worse = tested.count(-1) if tested else None
        interval = lead.estimate(math.comb(len(sweep.values), 2))
        contrasts.append(Contrast(sweep.values[other], interval, ahead, better, worse))
    return ParameterEffect(
        sweep,
        len(groups),
        dict(zip(sweep.values, estimates, strict=True)),
        rank(by_group, sweep.values),
        sweep.values[best],
        contrasts,
    )


def _known_rows(table: Floats) -> Floats:
    known: Floats = table[~np.isnan(table).any(axis=1)]
    return known


def _outcomes(comparisons: Sequence[Comparison]) -> dict[tuple[str, str], int]:
    """The outcome of each pair, either way round: 1 if the first is better, -1 if worse, or 0."""
    outcomes = {}
    for comparison in comparisons:
        outcomes[comparison.first, comparison.second] = comparison.outcome
        outcomes[comparison.second, comparison.first] = -comparison.outcome
    return outcomes
