"""A user's own problem, as they state it."""

import math
from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from typing import Any, Protocol, TypeVar

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from twoheads_core.arrays import Bools, Floats
from twoheads_core.errors import InputError
from twoheads_core.problems.variables import Space
from twoheads_core.ranges import check_number

MAX_VARIABLES = 10_000_000
LARGEST_VALUE = 1e303
"""Anything larger counts as infinite. The floats beyond it rank infeasible vectors."""
_LARGEST_BOUND = 1e300
_LARGEST_INTEGER = 2**53
"""Beyond it, not every whole number is a float."""

_MARK = "__twoheads_benchmark__"

Benchmark = TypeVar("Benchmark", bound=Callable[..., "Objective"])


class HasBounds(Protocol):
    """Lower and upper bounds apart, as in `scipy.optimize.Bounds`."""

    @property
    def lb(self) -> Any: ...

    @property
    def ub(self) -> Any: ...


@dataclass(frozen=True, eq=False)
class Objective:
    """A function to minimise or maximise, over bits, bounded numbers or permutations.

    Args:
        function: Takes a NumPy vector and gives its value. A vector whose value is NaN, or
            infinite on the bad side, is the least fit of all.
        bits: The number of bits in a vector. Give one of this, `bounds` and `permutation`.
        bounds: A (low, high) pair for each real variable, or a `scipy.optimize.Bounds`.
        permutation: A number n. The function then gets an order of 0 to n - 1.
        integers: With `bounds`: True if every variable is a whole number, or a flag for each, as
            SciPy's `integrality`. If all are, they arrive as ints, and otherwise as floats.
        dtype: With `bits`: the type that they arrive as, such as `int`. They are bools without it,
            and `x[0] + x[1]` is then an OR.
        maximise: Whether higher values are better.
        optimum: The best possible value, where it is known. Errors are measured from it.
        violation: Takes a vector too, and gives 0 if it is feasible, else how far it is from
            that. A feasible vector beats any infeasible one, and a smaller violation a larger.
        batch: Whether both functions take an array of shape (n, size) and give n numbers.
        noisy: Whether one vector's value varies. A run's value is then the mean of 30 fresh
            evaluations of its best vector, outside the budget, and not its luckiest draw.

    Raises:
        InputError: An argument is missing, of the wrong type or out of range.
    """

    function: Callable[[Any], Any]
    _: KW_ONLY
    bits: int | None = None
    bounds: ArrayLike | HasBounds | None = None
    permutation: int | None = None
    integers: ArrayLike = False
    dtype: DTypeLike | None = None
    maximise: bool = False
    optimum: float | None = None
    violation: Callable[[Any], Any] | None = None
    batch: bool = False
    noisy: bool = False

    def __post_init__(self) -> None:
        if not callable(self.function):
            raise InputError(f"an Objective's first argument is a function, not {self.function!r}")
        if self.violation is not None and not callable(self.violation):
            raise InputError(f"violation must be a function, not {self.violation!r}")
        for name in ("maximise", "batch", "noisy"):
            if not isinstance(getattr(self, name), bool | np.bool_):
                raise InputError(f"{name} must be True or False, not {getattr(self, name)!r}")
        if self.optimum is not None:
            check_number("optimum", self.optimum, -LARGEST_VALUE, LARGEST_VALUE)
        self._check_variables()

    def _check_variables(self) -> None:
        if sum(each is not None for each in (self.bits, self.bounds, self.permutation)) != 1:
            raise InputError("an Objective takes either bits or bounds or permutation")
        if self.dtype is not None:
            _check_dtype(self.dtype, self.space)
        if self.space == "reals":
            bounds = _checked_bounds(self.bounds)
            object.__setattr__(self, "bounds", bounds)
            if self.integers is not False:
                object.__setattr__(self, "integers", _checked_integers(self.integers, bounds))
        elif np.any(self.integers):
            raise InputError("integers goes with bounds")
        elif self.space == "bits":
            check_number("bits", self.bits, 1, MAX_VARIABLES, whole=True)
        else:
            check_number("permutation", self.permutation, 1, MAX_VARIABLES, whole=True)

    @property
    def space(self) -> Space:
        """What its vectors are made of. Whole numbers are searched as reals."""
        if self.bits is not None:
            return "bits"
        return "reals" if self.permutation is None else "permutations"

    @property
    def size(self) -> int:
        """The number of variables in a vector."""
        return int(self.bits or self.permutation or len(np.asarray(self.bounds)))


def _check_dtype(dtype: DTypeLike, space: Space) -> None:
    if space != "bits":
        raise InputError("dtype goes with bits; for whole numbers within bounds, give integers")
    try:
        is_number = np.dtype(dtype).kind in "biuf"
    except (TypeError, ValueError):
        is_number = False
    if not is_number:
        raise InputError(f"dtype must be bool, int or float, not {dtype!r}")


def _checked_integers(integers: ArrayLike | None, bounds: Floats) -> Bools:
    """A flag for each variable."""
    try:
        flags = np.broadcast_to(False if integers is None else integers, len(bounds))
    except ValueError:
        flags = None
    if flags is None or flags.dtype.kind not in "biuf" or not np.isin(flags, (0, 1)).all():
        raise InputError(
            f"integers must be True, or True or False for each of {len(bounds)} variables"
        )
    for variable in np.flatnonzero(flags).tolist():
        low, high = bounds[variable].tolist()
        if math.ceil(low) > high:
            fault = "hold no whole number"
        elif max(-low, high) > _LARGEST_INTEGER:
            fault = "go beyond ±2**53"
        else:
            continue
        raise InputError(
            f"variable {variable} is an integer, and its bounds ({low}, {high}) {fault}"
        )
    return flags.astype(bool)


def _checked_bounds(bounds: Any) -> Floats:
    """A row of (low, high) for each variable."""
    try:
        if hasattr(bounds, "lb") and hasattr(bounds, "ub"):
            bounds = np.column_stack(np.broadcast_arrays(bounds.lb, bounds.ub))
        table = np.array(bounds if isinstance(bounds, np.ndarray) else list(bounds), np.float64)
    except (TypeError, ValueError):
        table = np.empty(0)
    if table.ndim != 2 or table.shape[1] != 2 or not 1 <= len(table) <= MAX_VARIABLES:
        raise InputError("bounds must be a (low, high) pair for each variable, as in [(-5, 5)] * 9")
    for variable, (low, high) in enumerate(table.tolist()):
        if math.isnan(low + high) or max(abs(low), abs(high)) > _LARGEST_BOUND or low > high:
            raise InputError(
                f"variable {variable} has the bounds ({low}, {high}); "
                "they must be finite, and the low one must come first"
            )
    table.flags.writeable = False
    return table


def benchmark(function: Benchmark) -> Benchmark:
    """Mark a function in a plug-in file as a kind of problem, whose cases a campaign can name.

    It is called afresh for each run, so no run sees what another left behind.

    Args:
        function: Gives an `Objective`. Each of its parameters needs a default: a number, a bool
            or a single word. The case `knapsack(items=200)` calls it with `items=200`. A
            parameter `rng` with no default gets a generator for noise, which differs among seeds.

    Returns:
        The same function, which can still be called as usual.

    Raises:
        InputError: The argument is no function.
    """
    if not callable(function):
        raise InputError("write @twoheads.benchmark, with no brackets, above a function")
    setattr(function, _MARK, True)
    return function


def is_benchmark(value: object) -> bool:
    """Whether this is a function that `benchmark` has marked."""
    return callable(value) and getattr(value, _MARK, None) is True
