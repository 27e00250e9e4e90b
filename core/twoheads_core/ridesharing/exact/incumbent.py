"""The best packing so far and the lowest bound, which several threads improve."""

import threading
from collections.abc import Callable

import numpy as np

from twoheads_core.arrays import Indices
from twoheads_core.ridesharing.bids import Bids, to_units
from twoheads_core.ridesharing.exact.packing import Packing

Progress = Callable[[str], None]


class Incumbent:
    """The best packing and the tightest bound so far, which several threads may improve."""

    def __init__(self, bids: Bids, start: Packing, progress: Progress = lambda _: None) -> None:
        self._bids = bids
        self._progress = progress
        self._shown = ""
        self._lock = threading.Lock()
        self.best = start
        """Replaced whole, so it may be read without the lock."""

    def offer(self, winners: Indices, bound: int | None = None) -> None:
        """Keep the packing if it is better. Of two that save the same, the earlier stays."""
        with self._lock:
            self._keep_better(winners, bound)

    def offer_change(self, newcomers: Indices) -> None:
        """Offer the best packing with these bids forced in. It may have changed since they were
        found, and what another thread gained elsewhere is then kept."""
        with self._lock:
            order = np.concatenate([newcomers, self.best.winners])
            self._keep_better(self._bids.pack_few(order), None)

    def show(self) -> None:
        """Report any progress. Call it only in the thread that gave the callback."""
        best = self.best
        text = f"savings {to_units(best.savings):,.3f}, bound {to_units(best.bound):,.3f}"
        if text != self._shown:
            self._shown = text
            self._progress(text)

    def _keep_better(self, winners: Indices, bound: int | None) -> None:
        winners = max(self.best.winners, winners, key=self._bids.value)
        savings = self._bids.value(winners)
        bound = self.best.bound if bound is None else min(bound, self.best.bound)
        self.best = Packing(winners, savings, max(savings, bound))
