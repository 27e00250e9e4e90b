"""The rules of the CEC competitions on bound-constrained search: functions, sizes and budgets."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from twoheads_core.errors import InputError

BOUND = 100.0
"""Every variable lies between minus this and this."""
SOLVED = 1e-8
"""An error this small counts as 0."""


@dataclass(frozen=True)
class CecSuite:
    """One year's functions, and how its entrants had to run them and report."""

    year: int
    optima: Sequence[int]
    """The least value of each function, in the order of their numbers."""
    budgets: Mapping[int, int]
    """The evaluations of a run, at each size for which the rules give them."""
    undefined: Mapping[int, Sequence[int]]
    """The functions that do not exist at a size. Its keys are all the sizes there are."""
    runs: int
    shares: Callable[[int], Sequence[float]]
    """The shares of the budget at which a run of this size reports its error."""
    reports_evaluations: bool = False
    """Whether a file of results ends with a row of the evaluations that each run made."""

    @property
    def name(self) -> str:
        """The name of its benchmark."""
        return f"cec{self.year}"

    def check(self, function: int, size: int) -> None:
        """Raise InputError unless the suite has this function at this size."""
        if not 1 <= function <= len(self.optima):
            raise InputError(f"{self.name} has the functions 1 to {len(self.optima)}")
        sizes = [each for each, lacking in self.undefined.items() if function not in lacking]
        if size not in sizes:
            listed = ", ".join(map(str, sizes[:-1]))
            raise InputError(f"function {function} exists only at sizes {listed} and {sizes[-1]}")

    def checkpoints(self, size: int) -> list[int]:
        """The evaluations after which a run reports its error. The last is its budget."""
        if size not in self.budgets:
            raise InputError(f"the rules of {self.name} give no budget for size {size}")
        # The rules round down. The small term keeps a product such as 124.99999999 at 125.
        return [math.floor(share * self.budgets[size] + 1e-6) for share in self.shares(size)]


def _fixed_shares(size: int) -> list[float]:
    return [percent / 100 for percent in (1, 2, 3, 5, *range(10, 101, 10))]


def _geometric_shares(size: int) -> list[float]:
    return [size ** (step / 5 - 3) for step in range(16)]


_HUNDREDS = range(100, 3_001, 100)
_PER_VARIABLE = {size: 10_000 * size for size in (2, 10, 20, 30, 50, 100)}

# Hybrid functions, and those composed of them, need more variables than 2. The organisers also
# gave no data for most of 2017's at size 20.
CEC2014 = CecSuite(
    2014,
    _HUNDREDS,
    _PER_VARIABLE,
    {2: (*range(17, 23), 29, 30), 10: (), 20: (), 30: (), 50: (), 100: ()},
    runs=51,
    shares=_fixed_shares,
)
CEC2017 = CecSuite(
    2017,
    _HUNDREDS,
    _PER_VARIABLE,
    {2: (*range(11, 23), 29, 30), 10: (), 20: (*range(11, 20), 29, 30), 30: (), 50: (), 100: ()},
    runs=51,
    shares=_fixed_shares,
)
CEC2022 = CecSuite(
    2022,
    (300, 400, 600, 800, 900, 1_800, 2_000, 2_200, 2_300, 2_400, 2_600, 2_700),
    {10: 200_000, 20: 1_000_000},
    {2: (6, 7, 8), 10: (), 20: ()},
    runs=30,
    shares=_geometric_shares,
    reports_evaluations=True,
)
CEC_SUITES = {suite.name: suite for suite in (CEC2014, CEC2017, CEC2022)}
