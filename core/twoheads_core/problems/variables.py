"""The kinds of variable. Each checks the vectors of a search, and decodes them for an objective."""

from abc import ABC, abstractmethod
from typing import Any, Literal

import numpy as np
from numpy.typing import DTypeLike, NDArray

from twoheads_core.arrays import Bools, Floats

Space = Literal["bits", "reals", "permutations"]
"""What vectors are made of."""
Vectors = NDArray[Any]
"""A row for each vector, or one vector alone."""
Solution = tuple[int | float, ...]
"""What a vector stands for, in the terms of its kind of problem. Whole numbers are ints."""


class Variables(ABC):
    """The variables of a case, as a search sees them."""

    space: Space
    dtype: np.dtype[Any]
    """The type of the entries of a search's vectors."""
    size: int

    @property
    @abstractmethod
    def bounds(self) -> Floats:
        """A row of (low, high) for each variable."""

    @abstractmethod
    def checked(self, given: Vectors) -> Vectors:
        """A plug-in's vectors of the right size, C-contiguous and of `dtype`; else a ValueError."""

    def decode(self, vectors: Vectors) -> Vectors:
        """What the objective gets for these vectors. It may be the same array."""
        return vectors

    def solution_of(self, vector: Vectors) -> Solution:
        """What the objective gets for one vector, as it is stored."""
        return tuple((self.decode(vector) + 0).tolist())  # bools become ints, and -0.0 becomes 0.0

    def vector_of(self, solution: Solution) -> Vectors:
        """A vector that stands for this solution."""
        return np.array(solution, self.dtype)


class Bits(Variables):
    """Bits, which the objective gets as `decoded_type`."""

    space = "bits"
    dtype = np.dtype(bool)

    def __init__(self, size: int, decoded_type: DTypeLike = bool) -> None:
        self.size = size
        self._decoded_type = np.dtype(decoded_type)

    @property
    def bounds(self) -> Floats:
        return np.tile([0.0, 1.0], (self.size, 1))

    def checked(self, given: Vectors) -> Vectors:
        if given.dtype != bool and not ((given == 0) | (given == 1)).all():
            raise ValueError(
                "evaluate takes only bits: True and False, or 0 and 1. To search real vectors, "
                "annotate the plug-in's first parameter as twoheads.RealProblem"
            )
        return np.ascontiguousarray(given, bool)

    def decode(self, vectors: Vectors) -> Vectors:
        return vectors.astype(self._decoded_type, copy=False)

    def solution_of(self, vector: Vectors) -> Solution:
        return tuple(vector.astype(int).tolist())


class Reals(Variables):
    """Real numbers within bounds."""

    space = "reals"
    dtype = np.dtype(np.float64)

    def __init__(self, bounds: Floats) -> None:
        self.size = len(bounds)
        self._bounds = bounds
        self._low, self._high = bounds.T.copy()

    @property
    def bounds(self) -> Floats:
        return self._bounds

    def checked(self, given: Vectors) -> Vectors:
        if given.dtype.kind not in "biuf":
            raise ValueError(f"evaluate takes real numbers, not {given.dtype}")
        vectors = np.ascontiguousarray(given, np.float64)
        if np.count_nonzero((self._low <= vectors) & (vectors <= self._high)) == vectors.size:
            return vectors
        # Optimisers that scale their variables overshoot a bound by a rounding error; no more.
        rounding = 1e-12 * np.abs(self._bounds).max(axis=1)
        outside = ~((self._low - rounding <= vectors) & (vectors <= self._high + rounding))
        if outside.any():
            place = tuple(np.argwhere(outside)[0])
            low, high = self._bounds[place[-1]]
            raise ValueError(
                f"evaluate got {vectors[place]} for variable {place[-1]}, whose bounds are "
                f"{low} and {high}; clip vectors to problem.bounds"
            )
        return vectors.clip(self._low, self._high)


class Integers(Reals):
    """Reals, of which the flagged ones stand for whole numbers.

    The range of such a variable is from its lowest whole number to its highest. That is cut into
    equal shares, one for each, and each whole number lies within its own share.
    """

    def __init__(self, bounds: Floats, flags: Bools) -> None:
        narrowed = np.column_stack([np.ceil(bounds[:, 0]), np.floor(bounds[:, 1])]) + 0.0
        super().__init__(np.where(flags[:, None], narrowed, bounds))
        self._flags = flags
        self._all_whole = bool(flags.all())
        self._width = np.maximum(1, self._high - self._low)

    def decode(self, vectors: Vectors) -> Vectors:
        # The floor of x + (x - low) / width, taken apart so that a large x is not rounded up.
        whole = np.floor(vectors)
        whole += (vectors - whole) + (vectors - self._low) / self._width >= 1
        whole = np.minimum(whole, self._high)
        return whole.astype(np.int64) if self._all_whole else np.where(self._flags, whole, vectors)

    def solution_of(self, vector: Vectors) -> Solution:
        numbers = zip(super().solution_of(vector), self._flags, strict=True)
        return tuple(int(number) if is_whole else number for number, is_whole in numbers)


class RandomKeys(Reals):
    """A permutation as reals: a key for each item, and the items in the order of their keys."""

    def __init__(self, size: int) -> None:
        super().__init__(np.tile([0.0, 1.0], (size, 1)))

    def decode(self, vectors: Vectors) -> Vectors:
        return np.argsort(vectors, kind="stable")  # other sorts break ties by the processor

    def vector_of(self, solution: Solution) -> Vectors:
        return np.argsort(solution) / self.size


class Permutations(Variables):
    """Orders of the numbers from 0 to size - 1."""

    space = "permutations"
    dtype = np.dtype(np.int64)

    def __init__(self, size: int) -> None:
        self.size = size
        self._items = np.arange(size)

    @property
    def bounds(self) -> Floats:
        return np.tile([0.0, self.size - 1], (self.size, 1))

    def checked(self, given: Vectors) -> Vectors:
        if given.dtype.kind not in "iuf":
            raise ValueError(f"evaluate takes permutations of whole numbers, not {given.dtype}")
        is_sound = np.sort(given) == self._items
        if not is_sound.all():
            vector = np.atleast_2d(given)[np.atleast_2d(is_sound).all(axis=1).argmin()]
            raise ValueError(
                f"evaluate got a vector that is no permutation of 0 to {self.size - 1}: "
                f"it lacks {np.setdiff1d(self._items, vector)[0]}"
            )
        return np.ascontiguousarray(given, np.int64)
