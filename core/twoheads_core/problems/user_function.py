"""Calling a user's objective or violation, and turning whatever it gives into numbers."""

from collections.abc import Callable
from typing import Any

import numpy as np

from twoheads_core.arrays import Floats
from twoheads_core.deadline import Deadline
from twoheads_core.errors import InputError, describe_user_error
from twoheads_core.interruption import BudgetSpent, interruptible
from twoheads_core.notices import notices
from twoheads_core.problems.objective import Objective
from twoheads_core.problems.variables import Variables, Vectors

BOOL_ADVICE = (
    "Bits arrive as bools, so x[0] + x[1] is an OR: give the Objective dtype=int for whole "
    "numbers, or dtype=bool if this is as you meant it"
)
"""The store finds the notice in runs' output by these words."""
_INTERRUPTED = object()


class ObjectiveError(InputError):
    """A user's objective or violation raised, or gave something that is no value."""


class UserFunction:
    """One function of an Objective. It gets decoded copies of vectors, which it may change."""

    def __init__(
        self,
        function: Callable[[Any], Any],
        role: str,
        benchmark: str,
        objective: Objective,
        variables: Variables,
    ) -> None:
        self._function = function
        self._batch = objective.batch
        self._decode = variables.decode
        self._doubts_bools = objective.bits is not None and objective.dtype is None
        name = getattr(function, "__name__", type(function).__name__)
        self._title = f"the {role} of {benchmark}"
        if name not in ("<lambda>", benchmark):
            self._title += f", {name},"

    def error(self, fault: str) -> ObjectiveError:
        """An error that names the function, and then this fault."""
        return ObjectiveError(f"{self._title} {fault}")

    def at_rows(self, vectors: Vectors, deadline: Deadline | None = None) -> Floats:
        """Its number at each row; or at the first rows only, if time runs out meanwhile."""
        if self._batch:
            return self.numbers(self.call_on_batch(vectors.copy()), len(vectors))
        values: list[float] = []
        try:
            for vector in self._decode(vectors).copy():
                values.append(self.number(self._call(vector)))
                if deadline and deadline.passed:
                    break
        except BudgetSpent:
            pass
        return np.array(values, np.float64)

    def call_on_vector(self, vector: Vectors) -> Any:
        """What it gives for one vector that is its to keep. That is for `number`.

        BudgetSpent passes through, if it is interrupted.
        """
        argument = self._decode(vector)
        if self._batch:
            return self.numbers(self._call(argument[None]), 1)[0]
        return self._call(argument)

    def call_on_batch(self, vectors: Vectors) -> Any:
        """What it gives for rows that are its to keep, unchecked. That is for `numbers`."""
        try:
            return self._call(self._decode(vectors))
        except BudgetSpent:
            return _INTERRUPTED

    @interruptible
    def _call(self, argument: Vectors) -> Any:
        try:
            return self._function(argument)
        except (Exception, SystemExit) as error:
            raise self.error(f"raised {describe_user_error(error)}") from error

    def number(self, given: Any) -> float:
        """What it gave for one vector, as a float."""
        if isinstance(given, float) or type(given) is np.int64:
            return float(given)
        return float(self.numbers(given, 1)[0])

    def numbers(self, given: Any, count: int) -> Floats:
        """What it gave for this many vectors, as floats. There are none if it was interrupted."""
        if type(given) is np.ndarray and given.dtype == np.float64 and given.shape == (count,):
            return given
        if given is _INTERRUPTED:
            return np.empty(0)
        numbers = _as_real_array(given)
        if numbers is None:
            raise self.error(f"gave {_type_of(given)}, where it should give real numbers")
        if numbers.shape not in ((count,), (count, 1)) and not numbers.size == count == 1:
            raise self._shape_error(numbers.shape, count)
        if self._doubts_bools and numbers.dtype == bool:
            self._doubts_bools = False
            notices.warning("%s gave a bool. %s", self._title, BOOL_ADVICE)
        floats = numbers.astype(np.float64).reshape(count)
        return floats if type(floats) is np.ndarray else np.asarray(np.ma.filled(floats, np.nan))

    def _shape_error(self, shape: tuple[int, ...], count: int) -> ObjectiveError:
        if self._batch:
            return self.error(
                f"gave the shape {shape} for {count} vectors; "
                "with batch=True it takes a row for each vector, and gives one number for each"
            )
        return self.error(
            f"gave the shape {shape}; without batch=True it gives one number for one vector"
        )


def _as_real_array(given: Any) -> Vectors | None:
    """The value as an array, or None unless it holds real numbers.

    NumPy alone would take "1.5" and None for floats.
    """
    try:
        try:
            array = np.asarray(given) if isinstance(given, np.matrix) else np.asanyarray(given)
        except (TypeError, RuntimeError):  # a tensor on a GPU, or with a gradient
            array = np.array(_plain(given))
        if array.dtype.kind in "biuf":
            return array
        if array.dtype == object and all(map(_is_real, array.flat)):
            return array.astype(np.float64)
    except (TypeError, ValueError, OverflowError):
        pass
    return None


def _plain(given: Any) -> Any:
    """Tensors as lists and floats."""
    if isinstance(given, list | tuple):
        return [_plain(each) for each in given]
    return given.tolist() if hasattr(given, "tolist") else float(given)


def _is_real(number: object) -> bool:
    return hasattr(number, "__float__") and not isinstance(number, str | np.complexfloating)


def _type_of(given: Any) -> str:
    if isinstance(given, np.ndarray):
        return f"an array of {given.dtype.name}"
    return "None" if given is None else f"a {type(given).__name__}"
