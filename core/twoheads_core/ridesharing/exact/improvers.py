"""The improvers of one incumbent, each on a core of its own."""

import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import numpy as np

from twoheads_core.deadline import Deadline
from twoheads_core.ridesharing.bids import Bids
from twoheads_core.ridesharing.exact.improver import HIGHS_BYTES, Improver
from twoheads_core.ridesharing.exact.incumbent import Incumbent
from twoheads_core.ridesharing.exact.neighbourhoods import Neighbourhoods
from twoheads_core.ridesharing.exact.ranking import Ranking
from twoheads_core.ridesharing.exact.resources import Resources
from twoheads_core.ridesharing.local import CACHE_BYTES

_POOL_BIDS_A_PERSON = 2
_LEAST_POOL = 10_000
_HIGHS_MEMORY = 0.4
_CACHE_MEMORY = 0.1
"""Parts of the spare memory."""
_STALLS = 2
"""The packing has all but stopped improving after this many stalled passes of neighbourhoods."""
_CLOSE = 0.001


class Improvers:
    """An improver for each core. The first works in the caller's thread, when that has the time.

    Attributes:
        bytes_left: The spare memory that they leave while the first rests.
    """

    def __init__(
        self, bids: Bids, ranking: Ranking | None, incumbent: Incumbent, resources: Resources
    ) -> None:
        self._incumbent = incumbent
        self._stop_when_close = resources.stop_when_close
        self._neighbourhoods: Neighbourhoods | None = None
        cores = resources.cores
        spare = resources.spare_bytes()
        if ranking:
            size = max(_POOL_BIDS_A_PERSON * bids.people, _LEAST_POOL)
            pool, _ = ranking.core(size, incumbent.best)
            self._neighbourhoods = Neighbourhoods(bids, ranking, pool)
            with_highs = min(cores, int(_HIGHS_MEMORY * spare / HIGHS_BYTES))
        else:
            pool = np.arange(len(bids))
            with_highs = 0
        cache_bytes = min(CACHE_BYTES, int(_CACHE_MEMORY * spare / cores))
        self.bytes_left = spare - max(0, with_highs - 1) * HIGHS_BYTES - (cores - 1) * cache_bytes
        self._first, *self._others = [
            Improver(
                bids,
                pool,
                incumbent,
                self._neighbourhoods if number < with_highs else None,
                seed=number,
                cache_bytes=cache_bytes,
            )
            for number in range(cores)
        ]

    @contextmanager
    def in_background(self, deadline: Deadline) -> Iterator[None]:
        """Have all but the first work until the block is left. C and HiGHS need no GIL."""
        # An event of their own, since setting the caller's would pass for Ctrl-C.
        theirs = Deadline(deadline.at, threading.Event())
        with ThreadPoolExecutor(max(1, len(self._others))) as threads:
            try:
                futures = [threads.submit(improver.work, theirs) for improver in self._others]
                yield
            finally:
                theirs.stop.set()
        for future in futures:
            future.result()  # raises what the thread raised

    def search_here(self, deadline: Deadline) -> None:
        """Improve the packing in this process, with `local` alone."""
        self._first.search(deadline)

    def work_here(self, deadline: Deadline, until: Callable[[], bool] = lambda: False) -> None:
        """Improve in this thread until `until` says so, or the incumbent is close enough."""

        def done() -> bool:
            self._incumbent.show()
            return until() or self._close_enough()

        self._first.work(deadline, done)

    @property
    def promising(self) -> bool:
        """Whether neighbourhoods are still narrowing the gap."""
        return self._first.can_repack() and not self._stalled()

    def _stalled(self) -> bool:
        return self._neighbourhoods is not None and self._neighbourhoods.stalls >= _STALLS

    def _close_enough(self) -> bool:
        best = self._incumbent.best
        return self._stop_when_close and self._stalled() and best.gap <= _CLOSE * best.savings
