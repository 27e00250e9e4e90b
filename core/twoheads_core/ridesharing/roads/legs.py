"""Some of the legs between many places, fetched in tables that hold few others."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from twoheads_core.arrays import Floats, Indices, Int32s, gather, starts_of
from twoheads_core.deadline import Deadline
from twoheads_core.errors import ServiceError
from twoheads_core.ridesharing.roads.client import TABLE_CELLS, Osrm, OutOfTimeError

_SOURCES_A_TABLE = 50
"""Fewer would waste fewer cells, but a server searches once for every place of every table."""
_TARGETS_A_TABLE = TABLE_CELLS // _SOURCES_A_TABLE


class TimeForLegs(NamedTuple):
    """When to stop asking for legs, since the bids are still to be made."""

    usual: Deadline
    if_slowed: Deadline
    """Later: a server that limits requests gives few legs, whose bids are quickly made."""

    @classmethod
    def within(cls, deadline: Deadline) -> "TimeForLegs":
        """The legs' part of the time that is left."""
        return cls(deadline.part(0.5), deadline.part(0.8))


class Legs:
    """A sparse matrix of kilometres and minutes."""

    def __init__(self, targets: Sequence[Int32s]) -> None:
        """`targets[a]` has the places, in rising order, to which a leg from place a is wanted."""
        self._places = len(targets)
        self._starts = starts_of([len(row) for row in targets])
        # A leg's key is source * places + target. One more, past the end, stands for all the rest.
        self._keys = np.full(self._starts[-1] + 1, self._places**2)
        for source, row in enumerate(targets):
            self._keys[self._starts[source] : self._starts[source + 1]] = row
            self._keys[self._starts[source] : self._starts[source + 1]] += source * self._places
        self._values = np.full((len(self._keys), 2), np.nan)
        self._values[-1] = np.inf

    def __len__(self) -> int:
        return len(self._keys) - 1

    def between(self, sources: Indices | int, targets: Indices | int) -> Floats:
        """The kilometres and minutes of these legs.

        Infinite for a leg that was not wanted, and NaN for one that there was no time for.
        """
        keys = np.asarray(sources, np.int64) * self._places + targets
        found = np.searchsorted(self._keys, keys)
        legs: Floats = self._values[np.where(self._keys[found] == keys, found, -1)]
        return legs

    def fetch(
        self,
        server: Osrm,
        places: Floats,
        groups: Sequence[Indices],
        time: TimeForLegs,
        progress: Callable[[str], None],
    ) -> None:
        """Ask the server for as many legs as there is time for.

        Each of `groups` has sources that want much the same targets.
        """

        def fill(sources: Indices) -> int:
            _, wanted = gather(self._starts, sources)
            rows = np.repeat(np.arange(len(sources)), np.diff(self._starts)[sources])
            targets, columns = np.unique(self._keys[wanted] % self._places, return_inverse=True)
            for first in range(0, len(targets), _TARGETS_A_TABLE):
                if (time.if_slowed if server.pace.is_slowed else time.usual).passed:
                    return 0
                inside = (first <= columns) & (columns < first + _TARGETS_A_TABLE)
                used, used_rows = np.unique(rows[inside], return_inverse=True)
                table = server.table(
                    places[sources[used]], places[targets[first : first + _TARGETS_A_TABLE]]
                )
                self._values[wanted[inside]] = table.legs[used_rows, columns[inside] - first]
            return len(wanted)

        done = 0
        try:
            for count in server.each(fill, groups, time.if_slowed):
                done += count
                progress(f"{done:,} of {len(self):,}")
        except OutOfTimeError:
            pass  # the rest stay NaN, as when a quick server's time is up
        except ServiceError:
            if not time.usual.stop.is_set():  # Ctrl-C also ends the wait for another try
                raise


def in_groups(sources: Indices) -> Iterator[Indices]:
    """The sources, in groups that suit one table each."""
    for first in range(0, len(sources), _SOURCES_A_TABLE):
        yield sources[first : first + _SOURCES_A_TABLE]
