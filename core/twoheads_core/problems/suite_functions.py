"""The functions of ioh and minionpy, each given its vectors in the form that it reads fastest."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any

from twoheads_core import _native
from twoheads_core.arrays import Floats


class SuiteFunction(ABC):
    """A compiled function of real vectors. It is called on a batch, as any objective may be."""

    at_tuple: Callable[[tuple[float, ...]], float]
    """Its value at one vector."""

    @abstractmethod
    def __call__(self, vectors: Floats) -> Any:
        """Its value at each row of a C-contiguous array."""


class IohFunction(SuiteFunction):
    """A problem of ioh."""

    def __init__(self, problem: Any) -> None:
        self._problem = problem
        self.at_tuple = problem.__call__  # looked up once, and not for each vector

    def __call__(self, vectors: Floats) -> Any:
        # Given the array itself, ioh would first try it as one vector, and make a view of each row.
        return self._problem(vectors.__dlpack__())


class MinionFunction(SuiteFunction):
    """A function of minionpy, which takes only sequences of Python floats."""

    def __init__(self, problem: Any, size: int) -> None:
        self._problem = problem
        self.at_tuple = lambda vector: problem([vector])[0]
        self._capacity = 0
        self._rows = _native.new_float_rows(0, size)

    def __call__(self, vectors: Floats) -> Any:
        if len(vectors) > self._capacity:
            self._rows = _native.new_float_rows(*vectors.shape)
            self._capacity = len(vectors)
        return self._problem(_native.fill_float_rows(self._rows, vectors) or vectors.tolist())
