"""What the families share: the budget, scoring, and crossover within bounds."""

from collections.abc import Iterator

import numpy as np

from twoheads_core.algorithms.best_so_far import BestSoFar
from twoheads_core.algorithms.family import Algorithm
from twoheads_core.arrays import Floats, Indices
from twoheads_core.problems.fitness import FitnessFunction
from twoheads_core.problems.variables import Vectors


class Run:
    """One run of a reference algorithm: its parameters, its random numbers and its best."""

    def __init__(self, function: FitnessFunction, algorithm: Algorithm, seed: int) -> None:
        self.function = function
        self.given = algorithm.parameters
        self.strategies = algorithm.strategies
        self.population = algorithm.population(function.size)
        self.budget = algorithm.budget(function.size)
        self.rng = np.random.default_rng(seed)
        self.on_bits = function.variables.space == "bits"
        self.vmax = self.given["vmax"]
        self.low, self.high = (
            (-self.vmax, self.vmax) if self.on_bits else function.variables.bounds.T
        )
        self.evaluations = 0
        self.best = BestSoFar(function)
        self.best_vector: Vectors = np.zeros(function.size)
        self._generation = 0

    def generations(self) -> Iterator[int]:
        """The generations' numbers, from 1, while any of the budget is left."""
        while self.evaluations < self.budget:
            self._generation += 1
            yield self._generation

    def start(self) -> Floats:
        """The first population, uniform within the bounds."""
        return self.rng.uniform(self.low, self.high, (self.population, self.function.size))

    def vectors(self, z: Floats) -> Vectors:
        """What is scored: z itself, or bits drawn by the sigmoid of Table 3."""
        if not self.on_bits:
            return z
        chance: Floats = 1 / (1 + np.exp(-z.clip(-self.vmax, self.vmax)))
        return self.rng.random(z.shape) < chance

    def score(self, vectors: Vectors) -> Floats:
        """Each row's fitness. Rows past the budget are not evaluated, and count as least fit."""
        fitness = np.full(len(vectors), -np.inf)
        allowed = vectors[: self.budget - self.evaluations]
        if len(allowed):
            fitness[: len(allowed)] = self.function.evaluate(allowed)
        if fitness.max() > self.best.fitness:
            self.best.improve_by_batch(fitness, self.evaluations, self._generation)
            self.best_vector = vectors[fitness.argmax()].copy()
        self.evaluations += len(allowed)
        return fitness

    def others(self, n: int) -> Indices:
        """Row k has each individual's r(k + 1). They differ from each other and from its own."""
        return np.argsort(self.rng.random((n, n)) + np.eye(n), axis=1).T[:5]

    def cross(self, z: Floats, v: Floats, cr: Floats) -> Floats:
        """Trials from parents z and mutants v, within the bounds."""
        v = np.where(v < self.low, (z + self.low) / 2, v)
        v = np.where(v > self.high, (z + self.high) / 2, v)
        crosses = self.rng.random(z.shape) < cr[:, None]
        crosses[np.arange(len(z)), self.rng.integers(z.shape[1], size=len(z))] = True
        return np.where(crosses, v, z)


def improvement_weights(trial: Floats, parent: Floats) -> Floats:
    """How far trials beat their parents, with the largest as 1, even over an invalid parent."""
    improvement = np.minimum(trial - parent, np.finfo(float).max)
    return np.asarray(improvement / improvement.max())
