"""Bids as flat arrays. Money is in whole millionths, so that every sum is exact."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import chain

import numpy as np

from twoheads_core import _native
from twoheads_core.arrays import Indices, Int32s, Int64s, gather, group, owners_of, starts_of

MILLION = 1_000_000
MAX_MONEY = 10**9
"""The largest price or saving, in whole units."""


def to_millionths(amount: float) -> int:
    """An amount of money as a whole number of millionths."""
    return round(amount * MILLION)


def to_units(millionths: int) -> float:
    """Millionths as an amount of money.

    Through a float first, so that it rounds as NumPy and SQL do.
    """
    return float(millionths) / MILLION


@dataclass(frozen=True, eq=False)
class Bids:
    """All the bids of a case, as flat arrays.

    Driver d makes bids firsts[d]:firsts[d + 1]; bid b carries riders[starts[b]:starts[b + 1]].

    Where drivers and passengers are numbered together as people, the passengers come first.
    """

    passengers: int
    firsts: Int32s
    starts: Int32s
    riders: Int32s
    savings: Int64s

    @classmethod
    def of(cls, passengers: int, offers: Sequence[Sequence[tuple[Iterable[int], int]]]) -> "Bids":
        """The bids that each driver's list of (riders, saving) stands for."""
        bids = list(chain.from_iterable(offers))
        riders_of_bids = [sorted(riders) for riders, _ in bids]
        return cls(
            passengers,
            starts_of([len(offer) for offer in offers]),
            starts_of([len(riders) for riders in riders_of_bids]),
            np.array(list(chain.from_iterable(riders_of_bids)), np.int32),
            np.array([saving for _, saving in bids], np.int64),
        )

    def __len__(self) -> int:
        return len(self.savings)

    @property
    def drivers(self) -> int:
        """How many drivers there are."""
        return len(self.firsts) - 1

    @property
    def people(self) -> int:
        """How many people there are."""
        return self.passengers + self.drivers

    @property
    def native(self) -> "_native.Bids":
        """The bids as the C core takes them."""
        return self.passengers, self.firsts, self.starts, self.riders, self.savings

    def driver_of(self, bids: Indices) -> Indices:
        """The driver who makes each of these bids."""
        return np.searchsorted(self.firsts, bids, side="right") - 1

    def riders_of(self, bid: int) -> list[int]:
        """The passengers that one bid carries."""
        riders: list[int] = self.riders[self.starts[bid] : self.starts[bid + 1]].tolist()
        return riders

    def value(self, bids: Indices) -> int:
        """What these bids save together, in millionths."""
        return int(self.savings[bids].sum())

    def ceiling(self) -> int:
        """A bound on what any packing saves: every driver's best bid together."""
        return int(self.surplus(np.zeros(self.passengers, np.int64)).sum())

    def surplus(self, prices: Int64s) -> Int64s:
        """Each driver's best saving after paying these prices for the riders, or 0."""
        surplus, _, _ = _native.price(self.native, prices, -1)  # a margin that lists no bid
        return np.frombuffer(surplus, np.int64)

    def take(self, bids: Indices) -> "Bids":
        """The bids at these rising indices."""
        starts, places = gather(self.starts, bids)
        firsts = np.searchsorted(bids, self.firsts).astype(np.int32)
        return Bids(self.passengers, firsts, starts, self.riders[places], self.savings[bids])

    def members(self) -> tuple[Int32s, Int32s]:
        """The people of each bid, driver included, as starts and entries."""
        bids = np.concatenate([owners_of(self.starts), np.arange(len(self))])
        people = np.concatenate([self.riders, self.passengers + owners_of(self.firsts)])
        starts, order = group(bids, len(self))
        return starts, people[order]

    def pack(self, order: Indices) -> Indices:
        """Each bid in `order` that conflicts with none before it, by rising index."""
        winners = _native.pack(self.native, np.ascontiguousarray(order, np.int32))
        return np.sort(np.frombuffer(winners, np.int32))

    def pack_few(self, order: Indices) -> Indices:
        """Pack a few bids of many. `pack` checks every bid on its way into C, which is slow."""
        few = np.sort(order)
        return few[self.take(few).pack(np.searchsorted(few, order))]

    def best_first(self) -> Indices:
        """The bids' indices, from the largest saving down."""
        return np.argsort(-self.savings, kind="stable")


@dataclass(frozen=True, eq=False)
class TrustViolations:
    """Each lack of trust (U4 to U6). It counts when the bid wins and both passengers ride."""

    terms: Int32s = field(default_factory=lambda: np.empty((0, 3), np.int32))
    """Rows of bid, passenger, passenger. Between driver and passenger, the two are the same."""
    shortfalls: Int64s = field(default_factory=lambda: np.empty(0, np.int64))
