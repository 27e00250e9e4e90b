"""`local`: a seeded local search for the best packing. The moves are made in C."""

import numpy as np

from twoheads_core import _native
from twoheads_core.arrays import Indices
from twoheads_core.ridesharing.bids import Bids

CACHE_BYTES = 64_000_000
"""The memory for the conflict graph. What does not fit is worked out again, to the same moves."""
_ENDLESS = 2**62


class LocalSearch:
    """One evaluation is one move: a bid is forced in, and the winners that conflict with it go.

    It takes about 90 bytes a bid, besides its cache of conflicts.

    Attributes:
        evaluations: Those made so far. The packing that it starts from is the first.
        savings: Those of the best packing so far, in millionths.
        exhausted: Whether no move is left, because every bid wins.
    """

    def __init__(
        self, bids: Bids, order: Indices, seed: int, cache_bytes: int = CACHE_BYTES
    ) -> None:
        """Start from `bids.pack(order)`. Every saving must be positive."""
        order = np.ascontiguousarray(order, np.int32)
        self._search = _native.new_local(bids.native, order, seed, cache_bytes // order.itemsize)
        self.evaluations = 1
        self.savings = bids.value(self.winners())
        self.exhausted = False

    def advance(self, budget: int = _ENDLESS) -> list[tuple[int, int]]:
        """Move for some milliseconds, or until `budget` evaluations have been made in all.

        Gives the evaluation and the savings of each better packing that it found.
        """
        evaluations, found = _native.advance_local(self._search, budget)
        self.exhausted = self.evaluations == evaluations < budget
        self.evaluations = evaluations
        rows = np.frombuffer(found, np.int64).reshape(-1, 2).tolist()
        improvements = [(evaluation, savings) for evaluation, savings in rows]
        if improvements:
            _, self.savings = improvements[-1]
        return improvements

    def winners(self) -> Indices:
        """The bids of the best packing so far, by rising index."""
        return np.frombuffer(_native.read_local(self._search), np.int32)
