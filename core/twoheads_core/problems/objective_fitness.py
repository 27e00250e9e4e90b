"""A user's objective as a fitness function. Nothing that it does or gives can corrupt a search."""

import math
from functools import partial
from typing import Any

import numpy as np

from twoheads_core.arrays import Floats
from twoheads_core.problems.fitness import Assessment, FitnessFunction, Shortcut, VectorShortcut
from twoheads_core.problems.objective import LARGEST_VALUE, Objective
from twoheads_core.problems.suite_functions import SuiteFunction
from twoheads_core.problems.user_function import UserFunction
from twoheads_core.problems.variables import (
    Bits,
    Integers,
    Permutations,
    RandomKeys,
    Reals,
    Solution,
    Variables,
    Vectors,
)

_INFEASIBLE = -10 * LARGEST_VALUE
"""The fitness of a vector that is barely infeasible. Worse ones get up to 711 times this."""


class ObjectiveFitness(FitnessFunction):
    """An Objective's values and violations, as one fitness."""

    def __init__(self, objective: Objective, benchmark: str, encoding: str = "") -> None:
        self.variables = _variables_of(objective, encoding)
        self._sign = 1.0 if objective.maximise else -1.0
        wrap = partial(
            UserFunction, benchmark=benchmark, objective=objective, variables=self.variables
        )
        self._value = wrap(objective.function, "objective")
        self._violation = None
        if objective.violation is not None:
            self._violation = wrap(objective.violation, "violation")
            return
        if objective.batch:
            call = self._value.call_on_batch
            self.shortcut = Shortcut(call, self._sign, LARGEST_VALUE, self._from_batch)
        if self.variables.space == "reals":
            function = objective.function
            at_tuple = function.at_tuple if isinstance(function, SuiteFunction) else None
            self.vector_shortcut = VectorShortcut(
                call=at_tuple or self._value.call_on_vector,
                takes_tuple=at_tuple is not None,
                sign=self._sign,
                largest=LARGEST_VALUE,
                to_fitness=self._from_one,
            )

    def evaluate(self, vectors: Vectors) -> Floats:
        if self._violation:
            return self.assess(vectors).fitness
        return self._from_values(self._value.at_rows(vectors, self.deadline))

    def assess(self, vectors: Vectors) -> Assessment:
        fitness = self._from_values(self._value.at_rows(vectors, self.deadline))
        if not (self._violation and len(fitness)):
            return Assessment(fitness, 0.0 - fitness, np.zeros(len(fitness)))
        violation = self._violation.at_rows(vectors[: len(fitness)])
        if (violation < 0).any():
            raise self._violation.error(
                "gave a negative number; give 0 where a vector is feasible, as maximum(0, …) does"
            )
        violation = np.where(np.isnan(violation), np.inf, violation + 0.0)
        fitness = fitness[: len(violation)]
        cost = 0.0 - fitness
        _rank_infeasible(fitness, violation)
        return Assessment(fitness, cost, violation)

    def assess_one(self, vector: Vectors) -> tuple[float, float, float]:
        if self._violation:
            return super().assess_one(vector)
        fitness = self._from_one(self._value.call_on_vector(vector.copy()))
        return fitness, 0.0 - fitness, 0.0

    def values_at(self, solution: Solution, times: int) -> Floats:
        """The objective's value at a solution, again and again. Invalid ones are infinite."""
        vectors = np.tile(self.variables.vector_of(solution), (times, 1))
        fitness = self._from_values(self._value.at_rows(vectors))
        return self._sign * fitness

    def _from_one(self, given: Any) -> float:
        value = self._value.number(given)
        if abs(value) <= LARGEST_VALUE:
            return self._sign * value
        return float(self._from_values(np.array([value]))[0])

    def _from_batch(self, given: Any, count: int) -> Floats:
        return self._from_values(self._value.numbers(given, count))

    def _from_values(self, values: Floats) -> Floats:
        fitness = values * self._sign
        # One cheap test for the usual case: any NaN or huge number makes this sum NaN or infinite.
        if not math.isfinite(np.vdot(fitness, fitness)):
            self._rank_extremes(fitness)
        return fitness

    def _rank_extremes(self, fitness: Floats) -> None:
        unbeatable = fitness[fitness > LARGEST_VALUE]
        if len(unbeatable):
            value = self._sign * unbeatable[0]
            raise self._value.error(f"gave {value}, which no other value could beat")
        fitness[np.isnan(fitness) | (fitness < -LARGEST_VALUE)] = -np.inf

    def value_of(self, fitness: float) -> float | None:
        if fitness < -LARGEST_VALUE:
            return None
        return self._sign * fitness + 0.0  # -0.0 becomes 0.0

    def solution_of(self, vector: Vectors) -> Solution:
        return self.variables.solution_of(vector)


def _variables_of(objective: Objective, encoding: str) -> Variables:
    if objective.space == "bits":
        return Bits(objective.size, bool if objective.dtype is None else objective.dtype)
    if objective.space == "permutations":
        return (Permutations if encoding == "permutations" else RandomKeys)(objective.size)
    bounds = np.asarray(objective.bounds)
    flags = np.asarray(objective.integers)
    return Integers(bounds, flags) if flags.any() else Reals(bounds)


def _rank_infeasible(fitness: Floats, violation: Floats) -> None:
    """Deb's order as one float: below every value, by the logarithm of the violation."""
    fitness[violation == np.inf] = -np.inf
    infeasible = (violation > 0) & (fitness > -np.inf)
    fitness[infeasible] = _INFEASIBLE * (1 + _logarithm(violation[infeasible]))


def _logarithm(violation: Floats) -> Floats:
    """Rises as log(1 + x) does, but in straight pieces: libm's last bits differ among machines."""
    mantissa, exponent = np.frexp(1 + violation)
    return np.asarray(math.log(2) * (exponent + 2 * mantissa - 2))
