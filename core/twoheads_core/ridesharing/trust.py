"""Constraints (7) and (8), and trust between riders."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from twoheads_core.ridesharing.bids import Bids, TrustViolations, to_millionths


class Person(Protocol):
    """What the rules of trust need to know of a driver or a passenger."""

    @property
    def id(self) -> str: ...
    @property
    def seats(self) -> int: ...
    @property
    def min_trust(self) -> float: ...


@dataclass(frozen=True)
class TrustGraph:
    """Who trusts whom how much, with a default for pairs that have no rating."""

    drivers: Sequence[Person]
    passengers: Sequence[Person]
    levels: Mapping[tuple[str, str], float]
    default: float

    def trust_violations(self, bids: Bids, suspects: Iterable[int]) -> TrustViolations:
        """Every lack of trust within the suspect bids."""
        rows = []
        for bid in suspects:
            for one, other, shortfall in self._terms(bids, bid):
                if shortfall:
                    rows.append((bid, one, other, shortfall))
        table = np.array(rows, np.int64).reshape(-1, 4)
        return TrustViolations(table[:, :3].astype(np.int32), table[:, 3].copy())

    def _terms(self, bids: Bids, bid: int) -> Iterator[tuple[int, int, int]]:
        driver = self.drivers[int(bids.driver_of(np.array(bid)))]
        riders = [(p, self.passengers[p]) for p in bids.riders_of(bid)]
        for p, rider in riders:
            yield p, p, rider.seats**2 * self._shortfall(driver, rider)  # U4
            yield p, p, rider.seats**2 * self._shortfall(rider, driver)  # U5
            for q, other in riders:
                if q != p:
                    yield p, q, self._shortfall(rider, other)  # U6

    def _shortfall(self, truster: Person, trustee: Person) -> int:
        lack = truster.min_trust - self.levels.get((truster.id, trustee.id), self.default)
        return max(1, to_millionths(lack)) if lack > 0 else 0
