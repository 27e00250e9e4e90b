"""The best fitness that a search has reached, and how it got there."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from twoheads_core.algorithms.result import Result
from twoheads_core.arrays import Floats
from twoheads_core.problems.fitness import FitnessFunction
from twoheads_core.problems.variables import Vectors


class BestSoFar:
    """The best fitness of a run until now, and the trace of its improvements."""

    def __init__(self, function: FitnessFunction) -> None:
        self.fitness = -math.inf
        self._function = function
        self._generation = 0
        self._trace: list[tuple[int, float]] = []

    def improve(self, fitness: float, evaluations: int, generation: int) -> None:
        """Note a fitness above the best, found at the last of this many evaluations."""
        self.fitness = fitness
        self._generation = generation
        value = self._function.value_of(fitness)
        if value is not None:
            self._trace.append((evaluations, value))

    def improve_by_batch(self, fitness: Floats, earlier: int, generation: int) -> None:
        """Note each fitness that beats all before it, in a batch after `earlier` evaluations."""
        (rows,) = np.nonzero(fitness > self.fitness)
        for row, each in zip(rows.tolist(), fitness[rows].tolist(), strict=True):
            if each > self.fitness:
                self.improve(each, earlier + row + 1, generation)

    def improve_by_series(self, fitness: Floats, evaluations: Floats, generations: Floats) -> None:
        """As `improve` for each rise in a series that never falls. It may have many thousands."""
        (rises,) = np.nonzero(fitness > np.append(self.fitness, fitness[:-1]))
        if not len(rises):
            return
        self.fitness = float(fitness[-1])
        self._generation = int(generations[rises[-1]])
        values = map(self._function.value_of, fitness[rises].tolist())
        points = zip(evaluations[rises].astype(np.int64).tolist(), values, strict=True)
        self._trace += [(count, value) for count, value in points if value is not None]

    def result(
        self,
        vector: Vectors,
        evaluations: int,
        learned: Mapping[str, Any] | None = None,
        invalid_evaluations: int = 0,
    ) -> Result:
        """The run's result, given the vector that had the best fitness."""
        value = self._function.value_of(self.fitness)
        return Result(
            value=value,
            feasible=value is not None,
            solution=() if value is None else self._function.solution_of(vector),
            best_generation=self._generation,
            evaluations=evaluations,
            trace=tuple(self._trace),
            learned=learned or {},
            invalid_evaluations=invalid_evaluations,
        )
