"""What one run found."""

import statistics
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from twoheads_core.algorithms.run_log import LogRow
from twoheads_core.arrays import Floats
from twoheads_core.problems.variables import Solution


@dataclass(frozen=True)
class Result:
    """The best solution of a run, and how the run went."""

    value: float | None
    """The objective as its problem states it. An infeasible result has its case's fallback."""
    feasible: bool
    solution: Solution
    """The best solution. It is empty where nothing feasible was found."""
    best_generation: int = 0
    evaluations: int = 0
    trace: tuple[tuple[int, float], ...] = ()
    """Evaluations made and value reached, at each improvement of the best feasible solution."""
    learned: Mapping[str, Any] = field(default_factory=dict)
    """The values that an adaptive algorithm ended with."""
    invalid_evaluations: int = 0
    """How many evaluations gave NaN, or infinity on the objective's bad side."""
    bound: float | None = None
    """A value that no solution can beat. Only a solver gives one."""
    log: tuple[LogRow, ...] = ()
    """What a plug-in noted with `problem.log`."""
    seconds: float = field(default=0.0, compare=False)

    def revalued(self, draws: Floats, maximise: bool) -> "Result":
        """This result on a noisy objective, with the mean of fresh draws at its solution as value.

        The trace loses the lucky draws that beat this mean, and ends with the mean. Draws that are
        not finite are counted as invalid; with no others, the run has no value.
        """
        valid = draws[np.isfinite(draws)]
        invalid = self.invalid_evaluations + len(draws) - len(valid)
        counted = replace(self, invalid_evaluations=invalid)
        if not len(valid):
            return replace(counted, value=None, feasible=False, solution=(), trace=())
        mean = statistics.mean(valid.tolist()) + 0.0  # exact, and so the same on any machine
        *earlier, (found_at, _) = self.trace
        worse = [point for point in earlier if (point[1] < mean if maximise else point[1] > mean)]
        return replace(counted, value=mean, trace=(*worse, (found_at, mean)))
