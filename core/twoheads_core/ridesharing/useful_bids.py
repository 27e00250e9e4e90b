"""The bids of a case that can be in a best packing. Among them, the case is plain set packing."""

import numpy as np

from twoheads_core.arrays import Indices
from twoheads_core.ridesharing.ridesharing_case import RidesharingCase


class UsefulBids:
    """The bids of a case that keep trust and save money, numbered afresh."""

    def __init__(self, case: RidesharingCase) -> None:
        useful = case.trusted & (case.bids.savings > 0)
        # A city's bids are usually all useful, and are too many to copy for nothing.
        self._kept = None if useful.all() else np.flatnonzero(useful)
        self.bids = case.bids if self._kept is None else case.bids.take(self._kept)

    def in_case(self, bids: Indices) -> Indices:
        """The numbers that the case has for these."""
        return bids if self._kept is None else self._kept[bids]
