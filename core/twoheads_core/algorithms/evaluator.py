"""The platform's side of a plug-in's run: it counts evaluations, and keeps the best vector."""

import math
import threading
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from twoheads_core import _native
from twoheads_core.algorithms.best_so_far import BestSoFar
from twoheads_core.algorithms.family import Algorithm
from twoheads_core.algorithms.result import Result
from twoheads_core.algorithms.run_log import RunLog
from twoheads_core.algorithms.unwinding import unwind_plugin
from twoheads_core.deadline import NO_DEADLINE, Deadline
from twoheads_core.errors import InputError
from twoheads_core.interruption import BudgetSpent
from twoheads_core.problems.case import Case
from twoheads_core.problems.fitness import Assessment, VectorShortcut
from twoheads_core.problems.variables import Vectors

_STOPS_BEFORE_FORCE = 3
_START_SECONDS = 10.0
"""How far past `budget_seconds` a plug-in may go to reach its first evaluation."""
_NOTHING = Assessment(np.empty(0), np.empty(0), np.empty(0))


class Evaluator(_native.Tally):
    """Scores a plug-in's vectors until its budget, its time or its target ends the run.

    The base class, in C, scores the usual real vector. It calls `_count_value` and `_note_error`.
    """

    def __init__(self, case: Case, algorithm: Algorithm, deadline: Deadline) -> None:
        is_ordering = "permutations" in algorithm.family.spaces
        encoding = "permutations" if is_ordering else algorithm.search_parameter("encoding")
        self._function = case.fitness_function(encoding)
        self._function.deadline = deadline
        self.variables = self._function.variables
        self.population = algorithm.population(self.variables.size)
        self.budget = algorithm.budget(self.variables.size)
        self.evaluations = 0
        self._stops = 0
        self._last_evaluation = self.budget
        """Reaching the target, or running out of time, brings it forward."""
        self._target = algorithm.target(case)
        self._deadline = deadline
        patience = _START_SECONDS if algorithm.search_parameter("budget_seconds") else 0.0
        self._start_deadline = Deadline(deadline.at + patience, deadline.stop)
        self._one_vector = (self.variables.size,)
        self._invalid_evaluations = 0
        self._failure: InputError | None = None
        self._best = BestSoFar(self._function)
        self._best_vector: Vectors = np.zeros(self.variables.size, bool)
        self._log = RunLog()
        # A plug-in's threads would otherwise each see the same budget left, and each spend it.
        self._lock = threading.Lock()
        self._to_beat = -math.inf
        if self._function.vector_shortcut:
            self._open_shortcut(self._function.vector_shortcut)

    def _open_shortcut(self, shortcut: VectorShortcut) -> None:
        deadline = self._deadline
        self._to_fitness = shortcut.to_fitness
        self._take_shortcut(
            shortcut.call,
            _native.new_float_rows(1, self.variables.size) if shortcut.takes_tuple else None,
            shortcut.sign,
            shortcut.largest,
            np.ndarray,
            self.variables.dtype,
            self.variables.bounds.tobytes(),
            self._lock.acquire,
            self._lock.release,
            None if deadline is NO_DEADLINE else lambda: deadline.passed,
        )

    @property
    def remaining(self) -> int:
        """The evaluations still allowed. However short the time, a run may make its first."""
        if self.evaluations and self._deadline.passed:
            return 0
        return self._last_evaluation - self.evaluations

    @property
    def has_stopped_plugin(self) -> bool:
        """Whether we have refused the plug-in an evaluation, or ended its run before its budget."""
        return self._stops > 0 or (not self.remaining and self.evaluations < self.budget)

    def is_out_of_time(self) -> bool:
        """Whether to wait no longer for a plug-in that is busy with something else."""
        if self.evaluations:
            return self._deadline.passed
        return self._start_deadline.passed and not self._lock.locked()

    def assess(self, vectors: ArrayLike) -> tuple[Any, Any, Any]:
        """The fitness, cost and violation of one vector, as floats, or of each row, as arrays.

        Rows past the end of the run are not scored, and end the plug-in.
        """
        if self._failure or not self.remaining:
            raise self._stop()
        given = np.asarray(vectors)
        if (cost := self.cost_if_plain(given)) is not None:
            return 0.0 - cost, cost, 0.0
        if given.shape == self._one_vector:
            return self.assess_one(self.variables.checked(given))
        if given.shape[1:] != self._one_vector:
            size = self.variables.size
            raise ValueError(
                f"evaluate takes the shape (n, {size}) or ({size},), not {given.shape}"
            )
        assessment = self.assess_rows(self.variables.checked(given))
        if len(assessment.fitness) < len(given):
            raise self._stop()
        return assessment

    def assess_one(self, vector: Vectors) -> tuple[float, float, float]:
        """Score one checked vector."""
        with self._lock:
            if self._failure or self.evaluations == self._last_evaluation:
                raise self._stop()
            try:
                assessment = self._function.assess_one(vector)
            except InputError as error:
                self._note_error(error)
                raise
            self._count_one(vector, assessment[0])
        return assessment

    def _count_value(self, vector: Vectors, given: Any) -> float:
        """Count what the shortcut's function gave, and give its cost. The lock is held."""
        fitness = self._to_fitness(given)
        self._count_one(vector, fitness)
        return 0.0 - fitness

    def _count_one(self, vector: Vectors, fitness: float) -> None:
        self.evaluations += 1
        if fitness > self._best.fitness:
            self._best_vector = vector.copy()
            self._best.improve(fitness, self.evaluations, self._generation())
            if fitness >= self._target:
                self._last_evaluation = self.evaluations
        elif fitness == -math.inf:
            self._invalid_evaluations += 1
        self._to_beat = self._best.fitness

    def _note_error(self, error: BaseException) -> None:
        """Once the objective has failed, it is not called again."""
        if isinstance(error, InputError):
            self._failure = error
            self._has_failed = True

    def assess_rows(self, rows: Vectors, *, is_one_batch: bool = True) -> Assessment:
        """Score as many of these checked rows as the run has room for.

        Rows that are one batch all belong to the generation in which it ends. Rows that only
        happened to arrive together must not, or a run would depend on its timing.
        """
        with self._lock:
            self.raise_failure()
            allowed = rows[: self.remaining]
            if not len(allowed):
                return _NOTHING
            try:
                assessment = self._function.assess(allowed)
            except InputError as error:
                self._note_error(error)
                raise
            if len(assessment.fitness) < len(allowed):  # time ran out
                self._last_evaluation = self.evaluations + len(assessment.fitness)
            if self._target < math.inf:
                assessment = self._cut_at_target(assessment)
            if len(assessment.fitness):
                self._count(allowed, assessment.fitness, is_one_batch)
        return assessment

    def _cut_at_target(self, assessment: Assessment) -> Assessment:
        (reaching,) = np.nonzero(assessment.fitness >= self._target)
        if not len(reaching):
            return assessment
        rows = int(reaching[0]) + 1
        self._last_evaluation = self.evaluations + rows
        return Assessment(*(column[:rows] for column in assessment))

    def _count(self, rows: Vectors, fitness: Vectors, is_one_batch: bool) -> None:
        earlier = self.evaluations
        self.evaluations += len(fitness)
        self._invalid_evaluations += int(np.count_nonzero(fitness == -np.inf))
        fittest = int(fitness.argmax())
        if fitness[fittest] > self._best.fitness:
            self._best_vector = rows[fittest].copy()
            own_generation = (earlier + fittest) // self.population
            generation = self._generation() if is_one_batch else own_generation
            self._best.improve_by_batch(fitness, earlier, generation)

    def _generation(self) -> int:
        return (self.evaluations - 1) // self.population

    def _stop(self) -> BaseException:
        """What to raise in a plug-in whose run is over. If it keeps coming back, force is used."""
        self._stops += 1
        if self._stops < _STOPS_BEFORE_FORCE:
            return self._failure or BudgetSpent()
        unwind_plugin()
        return BudgetSpent()

    def log(self, numbers: Mapping[str, Any]) -> None:
        """Note these numbers at the present count of evaluations."""
        with self._lock:
            self._log.note(self.evaluations, numbers)

    def raise_failure(self) -> None:
        """Raise the objective's error, if there was one: once it has failed, so has the run."""
        if self._failure:
            raise self._failure

    def result(self) -> Result:
        """The best vector so far, with the run's trace and log."""
        with self._lock:
            result = self._best.result(
                self._best_vector, self.evaluations, invalid_evaluations=self._invalid_evaluations
            )
            return replace(result, log=self._log.rows())
