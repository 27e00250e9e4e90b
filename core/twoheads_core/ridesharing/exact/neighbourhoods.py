"""Parts of a large case, each small enough for HiGHS to repack in a moment.

A packing falls short of the relaxation's bound by exactly the losses of its bids, plus the price of
everyone whom it leaves out. So a neighbourhood is grown around someone at whom it falls short.
"""

import threading

import numpy as np

from twoheads_core.arrays import Bools, Floats, Indices, gather, group, owners_of
from twoheads_core.ridesharing.bids import Bids
from twoheads_core.ridesharing.exact.packing import Packing
from twoheads_core.ridesharing.exact.ranking import Ranking

_FIRST_SIZE = 400
"""How many people the first neighbourhood holds."""
_GROWTH = 1.4
_BIDS_A_PERSON = 5
_STALLED = 0.05
"""A pass that closes less of the gap than this has stalled, and the neighbourhoods grow."""
_LEAST_PASS = 6
_NO_BID = -1


class Neighbourhoods:
    """Chooses parts of a case that are small enough to solve exactly.

    Several threads may choose from one of these, and are then sent to different places.

    Attributes:
        size: The people in a neighbourhood.
        stalls: How often the size has grown.
    """

    def __init__(self, bids: Bids, ranking: Ranking, pool: Indices) -> None:
        """Neighbourhoods hold only bids of `pool`, which rises, and winners."""
        self._all_bids = bids
        self._pool = pool
        self._starts, self._people = bids.take(pool).members()
        self._prices = np.concatenate([ranking.prices, bids.surplus(ranking.prices)])
        self._losses = self._losses_of(pool, self._starts, self._people)

        # People are neighbours where a bid that the relaxation might well choose holds both.
        links = np.sort(np.argsort(self._losses, kind="stable")[: bids.people // 2 + 1])
        self._link_starts, places = gather(self._starts, links)
        self._linked = self._people[places]
        self._person_starts, order = group(self._linked, bids.people)
        self._links_of_people = owners_of(self._link_starts)[order]

        self._lock = threading.Lock()
        self._rng = np.random.default_rng(0)
        self._visits = np.zeros(bids.people)
        self._chosen_in_pass = 0
        self._savings_before_pass = 0
        self.size = _FIRST_SIZE
        self.stalls = 0

    def choose(self, best: Packing) -> Indices:
        """The bids of the next neighbourhood, by rising index. They conflict with no winner that
        is not among them."""
        starts, people = self._all_bids.take(best.winners).members()
        ride_of = np.full(self._all_bids.people, _NO_BID)
        ride_of[people] = owners_of(starts)
        shortfalls = self._prices.astype(np.float64)
        losses = self._losses_of(best.winners, starts, people)
        shortfalls[people] = (losses / np.diff(starts))[ride_of[people]]
        with self._lock:
            self._grow_if_stalled(best)
            inside = self._gather_people(shortfalls, ride_of, starts, people)
            self._visits[inside] += 1
        free = inside | (ride_of == _NO_BID)
        fitting = np.flatnonzero(np.logical_and.reduceat(free[self._people], self._starts[:-1]))
        fitting = fitting[np.argsort(self._losses[fitting])[: _BIDS_A_PERSON * self.size]]
        return np.union1d(self._pool[fitting], best.winners[inside[people[starts[:-1]]]])

    def _losses_of(self, bids: Indices, starts: Indices, people: Indices) -> Indices:
        losses: Indices = np.add.reduceat(self._prices[people], starts[:-1])
        return losses - self._all_bids.savings[bids]

    def _grow_if_stalled(self, best: Packing) -> None:
        """A pass is as many neighbourhoods as would hold half the people."""
        self._chosen_in_pass += 1
        if self._chosen_in_pass < max(_LEAST_PASS, self._all_bids.people // (2 * self.size)):
            return
        if best.savings - self._savings_before_pass < _STALLED * best.gap:
            self.size = int(self.size * _GROWTH)
            self.stalls += 1
            self._visits[:] = 0
        self._chosen_in_pass = 0
        self._savings_before_pass = best.savings

    def _gather_people(
        self, shortfalls: Floats, ride_of: Indices, starts: Indices, people: Indices
    ) -> Bools:
        """Spread along links from a random person, and take in whole rides."""
        inside = np.zeros(len(ride_of), bool)
        weights = (shortfalls + 1) / (1 + self._visits) ** 2
        frontier = np.empty(0, np.int64)
        while (room := min(self.size, len(inside)) - np.count_nonzero(inside)) > 0:
            if not len(frontier):
                weights[inside] = 0
                frontier = self._rng.choice(len(inside), 1, p=weights / weights.sum())
            newcomers = self._rng.permutation(frontier)[: max(20, room // 3)]
            rides = ride_of[newcomers]
            inside[newcomers] = True
            inside[_items(starts, people, rides[rides != _NO_BID])] = True
            links = _items(self._person_starts, self._links_of_people, np.flatnonzero(inside))
            reached = np.zeros(len(inside), bool)
            reached[_items(self._link_starts, self._linked, links)] = True
            frontier = np.flatnonzero(reached & ~inside)
        return inside


def _items(starts: Indices, items: Indices, lists: Indices) -> Indices:
    """Everything in these lists."""
    _, places = gather(starts, lists)
    return items[places]
