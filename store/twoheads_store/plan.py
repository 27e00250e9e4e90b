"""What is submitted to a store."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from twoheads_core.algorithms.family import Algorithm
from twoheads_core.case import Case


@dataclass(frozen=True)
class Plan:
    """A campaign as it is submitted."""

    name: str
    cases: Sequence[Case]
    algorithms: Mapping[str, Algorithm]
    """By label."""
    seeds: Sequence[int]
    """Rising."""
    exact: Algorithm
    task_seconds: float
    settings: Mapping[str, Any]
    """For the record only."""

    @property
    def size(self) -> int:
        return len(self.cases) * len(self.algorithms) * len(self.seeds)
