"""A set of winning bids, with a bound on every other."""

from dataclasses import dataclass

from twoheads_core.arrays import Indices
from twoheads_core.problems.optimum import is_proved
from twoheads_core.ridesharing.bids import to_units


@dataclass(frozen=True, eq=False)
class Packing:
    """Bids that can all win together, and a bound on what any such set saves."""

    winners: Indices
    savings: int
    """What the winners save, in millionths, as the bound is."""
    bound: int

    @property
    def gap(self) -> int:
        """By how much a better packing might save more, in millionths."""
        return self.bound - self.savings

    @property
    def optimal(self) -> bool:
        """Whether the bound proves that none is better."""
        return is_proved(to_units(self.savings), to_units(self.bound))
