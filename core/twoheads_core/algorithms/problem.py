"""What a plug-in sees of a case. It can only ask for evaluations; the platform keeps the score."""

import numpy as np
from numpy.typing import ArrayLike

from twoheads_core.algorithms.family import Algorithm, Result
from twoheads_core.algorithms.record import Record
from twoheads_core.arrays import Floats
from twoheads_core.bids import MILLION
from twoheads_core.case import Case
from twoheads_core.deadline import Deadline
from twoheads_core.encoding import encode


class BudgetSpent(BaseException):
    """Ends a plug-in. It is no Exception, so that `except Exception` lets it through."""


class Judge:
    """Counts evaluations, and keeps the best vector among those within the budget."""

    def __init__(self, case: Case, algorithm: Algorithm, deadline: Deadline) -> None:
        self.encoding = encode(case, algorithm.parameters["encoding"])
        self.population: int = algorithm.parameters["population"]
        self.budget, self.evaluations = algorithm.budget, 0
        self._deadline, self._record = deadline, Record(self.population)
        self._best = np.zeros(self.encoding.size, bool)

    def evaluate(self, vectors: ArrayLike) -> Floats:
        given = np.asarray(vectors)
        if given.ndim != 2 or given.shape[1] != self.encoding.size:
            raise ValueError(
                f"evaluate takes the shape (n, {self.encoding.size}), not {given.shape}"
            )
        if given.dtype != bool and not ((given == 0) | (given == 1)).all():
            raise ValueError("evaluate takes only bits: True and False, or 0 and 1")
        if self.evaluations and self._deadline.passed:
            raise BudgetSpent
        bits = np.ascontiguousarray(given[: self.budget - self.evaluations], bool)
        fitness = self.encoding.evaluate(bits)[0]
        self.evaluations += len(bits)
        if len(bits) and fitness.max() > self._record.fitness:
            self._best = bits[fitness.argmax()].copy()
            self._record.improve(self.evaluations, int(fitness.max()))
        if len(bits) < len(given):
            raise BudgetSpent
        return fitness / MILLION

    def result(self) -> Result:
        return self._record.result(self.encoding, self._best, self.evaluations, {})


class Problem:
    """Maximise the fitness of a vector of `size` bits."""

    def __init__(self, judge: Judge) -> None:
        self._judge = judge

    @property
    def size(self) -> int:
        """The number of bits in a vector. It is never 0."""
        return self._judge.encoding.size

    @property
    def population(self) -> int:
        """The algorithm's `population` parameter: how many vectors make one generation."""
        return self._judge.population

    @property
    def budget(self) -> int:
        """The evaluations allowed in all: population × (generations + 1), as for `de`."""
        return self._judge.budget

    @property
    def remaining(self) -> int:
        """The evaluations not yet made."""
        return self._judge.budget - self._judge.evaluations

    def evaluate(self, vectors: ArrayLike) -> Floats:
        """The fitness of each row: its savings if it is feasible, else minus its violations.

        A call that goes past the budget ends the algorithm, after counting the rows that fit.
        """
        return self._judge.evaluate(vectors)
