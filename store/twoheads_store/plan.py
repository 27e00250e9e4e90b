"""What is submitted to a store."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from twoheads_core.algorithms.family import Algorithm
from twoheads_core.campaign_results import Source
from twoheads_core.plugins.revision import Revision
from twoheads_core.problems.case import Case
from twoheads_core.published.published_runs import PUBLISHED


@dataclass(frozen=True)
class Plan:
    """A campaign as it is submitted."""

    name: str
    cases: Sequence[Case]
    algorithms: Mapping[str, Algorithm]
    """Its algorithms, by label."""
    seeds: Sequence[int]
    """Its seeds, in rising order."""
    solvers: Mapping[str, Algorithm]
    """The algorithms that seek its cases' optima, by the names that their kinds give."""
    task_seconds: float
    campaign_keys: Mapping[str, Any]
    """The campaign's own keys, for its report."""
    revisions: Sequence[Revision] = ()
    """The revisions of its plug-ins."""
    only_stored: Collection[str] = ()
    """The labels of the algorithms whose runs it takes from the store, and never computes."""

    def source_of(self, label: str) -> Source:
        """Where it gets the runs of this algorithm from."""
        if self.algorithms[label].family.name.startswith(PUBLISHED):
            return "published"
        return "stored" if label in self.only_stored else "computed"

    @property
    def size(self) -> int:
        """How many runs its grid has."""
        return len(self.cases) * len(self.algorithms) * len(self.seeds)


def has_gaps(seeds: Sequence[int]) -> bool:
    """Whether rising seeds leave out any number between the first and the last."""
    return seeds[-1] - seeds[0] + 1 > len(seeds)


def describe_seeds(count: int, first: int, last: int) -> str:
    """Seeds in a few words, as in "seeds 1-30"."""
    if count == 1:
        return f"seed {first}"
    if last - first + 1 == count:
        return f"seeds {first}-{last}"
    return f"{count} seeds from {first} to {last}"
