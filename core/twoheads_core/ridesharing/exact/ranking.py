"""The bids that matter most, in order of their loss at the relaxation's prices."""

from dataclasses import dataclass

import numpy as np

from twoheads_core.arrays import Indices, Int64s
from twoheads_core.ridesharing.bids import Bids
from twoheads_core.ridesharing.exact.packing import Packing
from twoheads_core.ridesharing.exact.relaxation import Pricing, price, union


@dataclass(frozen=True, eq=False)
class Ranking:
    """Bids in order of what they lose at some prices, so that a proof can leave out the rest."""

    prices: Int64s
    bound: int
    """The prices' bound. A packing falls short of it by at least the loss of any of its bids."""
    order: Indices
    losses: Int64s
    """The loss of each bid in that order; and then one more, below which no unranked bid loses."""

    def core(self, size: int, best: Packing) -> tuple[Indices, int]:
        """The winners and up to `size` bids of least loss; and a bound on packings with any other.

        It leaves out the bids that lose too much to be in a packing as good as `best`.
        """
        size = min(size, self._promising(best))
        return union(self.order[:size], best.winners), self.bound - int(self.losses[size])

    def suffices(self, size: int, best: Packing) -> bool:
        """Whether a core of this size holds every bid that could be in a better packing."""
        return bool(self.bound - self.losses[min(size, len(self.order))] <= best.savings)

    def _promising(self, best: Packing) -> int:
        return int(np.searchsorted(self.losses[:-1], self.bound - best.savings, side="right"))


def rank(bids: Bids, pricing: Pricing, count: int, most_loss: int) -> Ranking:
    """The `count` bids of least loss, of those that lose no more than `most_loss`."""
    # The margin starts narrow, since listing all of a city's bids would take too much memory.
    margin = min(most_loss, 1 + pricing.bound // bids.people // 16)
    listed = price(bids, pricing.prices, margin)
    while len(listed.near) <= count and margin < most_loss:
        margin = min(most_loss, 2 * margin)
        listed = price(bids, pricing.prices, margin)
    order = np.argsort(listed.losses, kind="stable")
    losses = np.append(listed.losses[order[: count + 1]], margin + 1)[: count + 1]
    return Ranking(pricing.prices, pricing.bound, listed.near[order[:count]], losses)
