"""What a plug-in sees of a case. It can only ask for evaluations; the platform keeps the score."""

import math
import os
from collections.abc import Sequence
from typing import Any, ClassVar, Self

import numpy as np
from numpy.typing import ArrayLike

from twoheads_core.algorithms.evaluator import Evaluator
from twoheads_core.algorithms.serving import Server
from twoheads_core.arrays import Floats
from twoheads_core.problems.variables import Space


class AnyProblem:
    """What a plug-in can do with a case, whatever its vectors are made of."""

    _space: ClassVar[Space]

    def __init__(self, evaluator: Evaluator, server: Server) -> None:
        self._evaluator = evaluator
        self._server = server

    def __deepcopy__(self, memo: object) -> Self:
        # Libraries copy their state, and our problem with it. A run still has only one budget.
        return self

    def __reduce__(self) -> str:
        raise TypeError("a problem cannot go to another process; evaluate here, or in threads")

    @property
    def size(self) -> int:
        """The number of variables in a vector. It is never 0."""
        return self._evaluator.variables.size

    @property
    def population(self) -> int:
        """The algorithm's `population` parameter: how many vectors make one generation."""
        return self._evaluator.population

    @property
    def budget(self) -> int:
        """The evaluations allowed in all, exactly as for a built-in search."""
        return self._evaluator.budget

    @property
    def remaining(self) -> int:
        """The evaluations still allowed. It is 0 once the time is up, or `stop_at_error` is met."""
        return self._evaluator.remaining

    def evaluate(self, vectors: ArrayLike) -> Any:
        """Score vectors. Each counts as one evaluation.

        A call that goes past the budget ends the algorithm, after counting the rows that fit.

        Args:
            vectors: An array of shape (n, size), or one vector of shape (size,).

        Returns:
            An array of n fitnesses, or one float for one vector. Higher is always fitter, and
            every feasible vector is fitter than every infeasible one. A feasible vector's
            fitness is its value, negated if the case is minimised.

        Raises:
            ValueError: The shape is wrong, a bit is not 0 or 1, a real is out of bounds, or a
                vector that should be a permutation is none.
        """
        fitness, _, _ = self._evaluator.assess(vectors)
        return fitness + 0.0

    def cost(self, vectors: ArrayLike, penalty: float | None = None) -> Any:
        """Score vectors for a minimiser, such as SciPy's.

        Args:
            vectors: As for `evaluate`.
            penalty: If it is given, the result is `assess`'s cost plus this times the violation.
                Without it, an infeasible vector costs over 1e304, which many libraries cannot use.

        Returns:
            An array of costs, or one float for one vector. Lower is always better. Without a
            penalty, it is the negative of `evaluate`.

        Raises:
            ValueError: As for `evaluate`; or the penalty is negative or not finite.
        """
        # Most libraries come this way, so it is kept short.
        if penalty is None and (cost := self._evaluator.cost_if_plain(vectors)) is not None:
            return cost
        if penalty is not None and not 0 <= penalty < math.inf:
            raise ValueError(f"penalty must be a finite number from 0, not {penalty!r}")
        fitness, cost, violation = self._evaluator.assess(vectors)
        if penalty is None:
            return 0.0 - fitness
        return cost + penalty * violation if penalty else cost

    def assess(self, vectors: ArrayLike) -> tuple[Any, Any]:
        """Score vectors with their costs and violations apart, to handle constraints yourself.

        Args:
            vectors: As for `evaluate`.

        Returns:
            The costs and the violations: two arrays, or two floats for one vector. A cost is the
            objective's value, negated if the case is maximised. A violation is 0 where a vector
            is feasible. Either is infinite where its function gave NaN.

        Raises:
            ValueError: As for `evaluate`.
        """
        _, cost, violation = self._evaluator.assess(vectors)
        return cost, violation

    def log(self, /, **numbers: float) -> None:
        """Note numbers at the present count of evaluations, as in `log(diversity=0.3)`.

        A run keeps 2,000 entries. Beyond that they are thinned evenly, and each name keeps its
        first and its last.

        Args:
            **numbers: One number for each name. NaN and infinity are left out.

        Raises:
            TypeError: A value is no number.
            ValueError: The run has used more than 100 names.
        """
        self._evaluator.log(numbers)

    def serve(self, command: Sequence[str | os.PathLike[str]]) -> None:
        """Start a program in the plug-in's folder, and score its vectors until either is done.

        The program reads three lines: `size budget seed`, the lower bounds, and the upper bounds.
        It then writes a vector a line, and for each reads a line `cost violation`. It may write a
        whole population before it reads. Its input ends when the budget does.

        Args:
            command: The program and its arguments, as in `["./mine", "--step=0.5"]`.

        Raises:
            InputError: The program is missing, crashes, hangs, or writes what is no vector.
        """
        self._server.serve(command)


class Problem(AnyProblem):
    """The first argument of a plug-in algorithm that searches vectors of bits.

    The platform makes it. A plug-in calls `evaluate` until nothing is `remaining`, and its result
    is the fittest vector that it evaluated.
    """

    _space = "bits"


class RealProblem(AnyProblem):
    """The first argument of a plug-in algorithm that searches real vectors within `bounds`.

    Annotate that argument as `twoheads.RealProblem` to get one. Otherwise it is like `Problem`.
    Such an algorithm also searches integers, and permutations through random keys.
    """

    _space = "reals"

    @property
    def bounds(self) -> Floats:
        """An array of shape (size, 2): the lowest and the highest value of each variable."""
        return np.array(self._evaluator.variables.bounds)


class PermutationProblem(AnyProblem):
    """The first argument of a plug-in algorithm that searches orders of 0 to `size` - 1.

    Annotate that argument as `twoheads.PermutationProblem` to get one. Otherwise it is like
    `Problem`.
    """

    _space = "permutations"
