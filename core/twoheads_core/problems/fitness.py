"""A case as a search sees it: a function from vectors to fitness."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from twoheads_core import _native
from twoheads_core.arrays import Floats
from twoheads_core.deadline import Deadline
from twoheads_core.interruption import BudgetSpent
from twoheads_core.problems.variables import Solution, Variables, Vectors


class Assessment(NamedTuple):
    """The fitness of some vectors, beside the two numbers that it is made from."""

    fitness: Floats
    cost: Floats
    """The objective, negated if it is maximised."""
    violation: Floats
    """How far each vector is from feasible, or 0 where it is feasible."""


class Compiled(NamedTuple):
    """A fitness that the C kernel computes itself, as whole numbers."""

    problem: "_native.Problem"
    scale: int
    """A whole number divided by this is the fitness."""


class Shortcut(NamedTuple):
    """`evaluate` in two parts, so that the C kernel can nearly always skip the second.

    On a cheap objective, NumPy's copies and checks would take longer than the objective itself.
    """

    call: Callable[[Vectors], Any]
    """Takes a batch, which it may keep or change."""
    sign: float
    largest: float
    """Where `call` gives an array or list of floats within ±largest, fitness is that times sign."""
    to_fitness: Callable[[Any, int], Floats]
    """The fitness in any case, from what `call` gave for this many vectors."""


class VectorShortcut(NamedTuple):
    """`assess_one` in two parts, as a Shortcut is `evaluate`. It is for reals with no violation."""

    call: Callable[[Any], Any]
    """Takes one vector, which it may keep or change."""
    takes_tuple: bool
    """Whether that is a tuple of floats, rather than an array."""
    sign: float
    largest: float
    """Where `call` gives a float within ±largest, the fitness is that times sign."""
    to_fitness: Callable[[Any], float]
    """The fitness in any case, from what `call` gave."""


class FitnessFunction(ABC):
    """Scores the vectors of one case.

    Higher is always fitter, and every feasible vector is fitter than every infeasible one.

    Fitness only orders vectors. Ask `value_of` what it means.
    """

    variables: Variables
    compiled: Compiled | None = None
    shortcut: Shortcut | None = None
    vector_shortcut: VectorShortcut | None = None
    deadline: Deadline | None = None
    """A run sets this, so that a slow function can stop within a batch."""

    @property
    def size(self) -> int:
        """The length of a vector."""
        return self.variables.size

    @abstractmethod
    def evaluate(self, vectors: Vectors) -> Floats:
        """The fitness of each row of a C-contiguous array, which is left as it is.

        It is never NaN. It is minus infinity where the objective gave no usable number. If time
        runs out meanwhile, only the first rows get a fitness, or none does.
        """

    def assess(self, vectors: Vectors) -> Assessment:
        """The fitness of each vector, with its cost and its violation.

        This default suits a fitness that is a gain from 0 up, or else minus a violation.
        """
        fitness = self.evaluate(vectors)
        cost = 0.0 - np.maximum(fitness, 0.0)
        return Assessment(fitness, cost, 0.0 - np.minimum(fitness, 0.0))

    def assess_one(self, vector: Vectors) -> tuple[float, float, float]:
        """One vector's fitness, cost and violation. Raises BudgetSpent if time runs out."""
        fitness, cost, violation = self.assess(vector[None])
        if not len(fitness):
            raise BudgetSpent
        return float(fitness[0]), float(cost[0]), float(violation[0])

    @abstractmethod
    def value_of(self, fitness: float) -> float | None:
        """The objective's value at a vector of this fitness; None if the vector is infeasible."""

    @abstractmethod
    def solution_of(self, vector: Vectors) -> Solution:
        """What a vector stands for, as a run's result keeps it."""
