"""A set of winning bids, with a bound on every other."""

from dataclasses import dataclass

from twoheads_core.arrays import Indices
from twoheads_core.bids import MILLION


@dataclass(frozen=True, eq=False)
class Packing:
    winners: Indices
    savings: int
    bound: int

    @property
    def optimal(self) -> bool:
        return is_proved(self.savings, self.bound)


def is_proved(savings: int, bound: int) -> bool:
    """Whether the gap is within a millionth of the savings, or of 1 if that is more."""
    return (bound - savings) * MILLION <= max(MILLION, savings)
