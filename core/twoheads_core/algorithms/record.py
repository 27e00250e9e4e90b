"""The best solution of a search so far, and how it got there."""

from collections.abc import Mapping
from typing import Any

from twoheads_core.algorithms.family import Result
from twoheads_core.arrays import Bools
from twoheads_core.encoding import Encoding


class Record:
    def __init__(self, population: int) -> None:
        self._population = population
        self._trace: list[tuple[int, int]] = []
        self._reached = 0
        self.fitness = -(2**63)

    def improve(self, evaluations: int, fitness: int) -> None:
        self.fitness, self._reached = fitness, evaluations
        if fitness >= 0:
            self._trace.append((evaluations, fitness))

    def result(
        self, encoding: Encoding, best: Bools, evaluations: int, learned: Mapping[str, Any]
    ) -> Result:
        feasible = self.fitness >= 0
        return Result(
            savings=max(0, self.fitness),
            feasible=feasible,
            winners=tuple(encoding.winners(best).tolist()) if feasible else (),
            best_generation=max(0, self._reached - 1) // self._population,
            evaluations=evaluations,
            trace=tuple(self._trace),
            learned=learned,
        )
