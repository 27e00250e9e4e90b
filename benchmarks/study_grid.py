"""The paper's algorithms under a reading, looked up in one of the study's campaigns."""

import csv
from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import combinations
from pathlib import Path

import numpy as np

from twoheads_core.arrays import Floats
from twoheads_core.campaign_results import Results
from twoheads_core.catalogue import Catalogue
from twoheads_core.parameters import Value
from twoheads_dashboards.analysis.pairwise import Comparison, compare, corrected
from twoheads_dashboards.analysis.scores import score
from twoheads_dashboards.analysis.statistics.intervals import Estimate, mean_of

Reading = Mapping[str, Value]
"""The parameters that differ from their defaults."""

MEMBERS = [(strategy,) for strategy in (1, 2, 3, 4)]
PAIRS = list(combinations((1, 2, 3, 4), 2))
NAMES = [f"de({a})" for (a,) in MEMBERS] + [f"sansde({a},{b})" for a, b in PAIRS]
"""The paper's ten algorithms."""


class Grid:
    """A campaign's scores. Its methods take and give algorithms by their labels."""

    def __init__(self, results: Results) -> None:
        if unfinished := sum(cell.missing + cell.failed for cell in results.cells.values()):
            raise SystemExit(f"{unfinished:,} runs of {results.name} are not done")
        self._scores = score(results)
        self._labels = {algorithm.spec: algorithm.label for algorithm in results.algorithms}
        self._catalogue = Catalogue()

    def members(self, family: str, reading: Reading) -> list[str]:
        """The four algorithms with one strategy."""
        return [self._label(f"{family}({a})", reading) for (a,) in MEMBERS]

    def pairs(self, reading: Reading) -> list[str]:
        """The six algorithms with two."""
        return [self._label(f"sansde({a},{b})", reading) for a, b in PAIRS]

    def _label(self, name: str, reading: Reading) -> str:
        algorithm = self._catalogue.parse(name, {"streams": "independent", **reading})
        return self._labels[algorithm.spec]

    def means(self, labels: Sequence[str]) -> Floats:
        """Mean shares of the optimum, with a row a case and a column an algorithm."""
        return self._scores.means[:, [self._scores.columns[label] for label in labels]]

    def lead(self, first: Sequence[str], second: Sequence[str]) -> Floats:
        """On each case, the mean of the first algorithms less that of the second."""
        return self.means(first).mean(axis=1) - self.means(second).mean(axis=1)

    def claim(self, pairs: Sequence[str], members: Sequence[str]) -> list[Comparison]:
        """Each pair against both its members, corrected together as a verdict on them alone is."""
        comparisons = [
            compare(self._scores, label, members[strategy - 1])
            for label, strategies in zip(pairs, PAIRS, strict=True)
            for strategy in strategies
        ]
        return corrected(comparisons)


def profile(means: Floats) -> Floats:
    """Each algorithm's mean in per cent of the best on its case, averaged over the cases."""
    best = means.max(axis=1, keepdims=True)
    return 100 * np.divide(means, best, out=np.ones_like(means), where=best > 0).mean(axis=0)


def papers_profile(path: Path, least_drivers: int = 20) -> Floats:
    """The profile of the paper's tables; by default, that of its three largest cases."""
    by_case: dict[str, dict[str, float]] = defaultdict(dict)
    for row in csv.DictReader(path.read_text().splitlines()):
        if int(row["drivers"]) >= least_drivers:
            by_case[row["case"]][row["algorithm"]] = float(row["mean_savings"])
    return profile(np.array([[means[name] for name in NAMES] for means in by_case.values()]))


def distance(ours: Floats, papers: Floats) -> float:
    """The distance between two profiles, in points, as examples/readings.toml states it."""
    return float(np.sqrt(np.mean((ours - papers) ** 2)))


def estimate(by_case: Floats) -> Estimate:
    """The mean over the cases, with its 95% interval."""
    return mean_of(by_case).estimate()


def points(effect: Estimate) -> str:
    """An effect and its interval, in per cent."""
    return f"{100 * effect.mean:+.1f} ({100 * effect.low:+.1f} to {100 * effect.high:+.1f})"


def name_of(reading: Reading) -> str:
    """A reading, as it stands in a table."""
    return ", ".join(f"{name}={value}" for name, value in reading.items()) or "the defaults"
