"""The relaxation with cuts, whose bound on a city is several times closer to the optimum.

HiGHS solves it on a few of the bids. Each round adds the cuts that its solution breaks, and the
bids, out of all, that do well at its prices. The bounds come from the prices alone, in whole
numbers, so they hold whatever HiGHS's tolerances did.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from twoheads_core import _native
from twoheads_core.arrays import Indices, Int64s
from twoheads_core.deadline import Deadline
from twoheads_core.ridesharing.bids import Bids
from twoheads_core.ridesharing.exact.cuts import violated_cuts, with_cuts
from twoheads_core.ridesharing.exact.relaxation import Pricing, price, union

_MOST_ROUNDS = 40
_NEW_BIDS_A_DRIVER = 10
_NEW_BIDS_MARGIN = 0.05
"""The most that a new bid may lose, as a part of the savings a person."""
_SETTLED = 1e-5
"""It ends once bids and cuts each move the bound by less than this part of it."""
_BIDS_AT_ONCE = 200_000
"""Adding cuts to bids takes some hundred bytes a bid."""


@dataclass(frozen=True, eq=False)
class Tightened:
    """The relaxation after one more round of cuts."""

    cuts: Indices
    prices: Int64s
    """The dual prices of the passengers, and then of the cuts."""
    bound: int
    rounded: Indices
    """A packing that is close to the fractional solution."""


def tighten(bids: Bids, first_bids: Indices, deadline: Deadline) -> Iterator[Tightened]:
    """Tighten the relaxation with cuts, and give it after each round.

    One for each round that ends in time. The bound can rise as well as fall.
    """
    # HiGHS is slow to import, and most cases need it only in another process.
    from twoheads_core.ridesharing.exact.linear_program import LinearProgram

    program = LinearProgram(bids, first_bids)
    last_value = math.inf
    for _ in range(_MOST_ROUNDS):
        if not program.solve(deadline):
            return
        value = program.value()
        prices = program.prices()
        used, fractions = program.solution()
        margin = int(_NEW_BIDS_MARGIN * value / bids.people)
        listed, part = near_best(bids, program.cuts, prices, used, margin)
        pricing = price(part, prices, margin)
        rounded = bids.pack_few(used[np.argsort(-fractions, kind="stable")])
        yield Tightened(program.cuts, prices, pricing.bound, rounded)

        if max(pricing.bound - value, abs(last_value - value)) < _SETTLED * value:
            return
        last_value = value
        program.add_cuts(violated_cuts(bids.take(used), fractions))
        program.add_bids(np.setdiff1d(listed[_best_of_drivers(part, pricing)], program.columns))


def near_best(
    bids: Bids, cuts: Indices, prices: Int64s, known: Indices, margin: int
) -> tuple[Indices, Bids]:
    """The `known` bids, which rise, and at least all that lose `margin` or less: their numbers,
    and the bids themselves with the cuts.

    Cuts are added to few bids. A cut can only lower a gain, so a bid that falls short of a known
    one even without its cuts can be passed over.
    """
    floors = with_cuts(bids.take(known), cuts).surplus(prices) - margin
    above = _native.bids_above(bids.native, prices[: bids.passengers], floors)
    candidates = np.frombuffer(above, np.int32)
    listed = known
    for first in range(0, len(candidates), _BIDS_AT_ONCE):
        some = candidates[first : first + _BIDS_AT_ONCE]
        listed = union(listed, some[price(with_cuts(bids.take(some), cuts), prices, margin).near])
    return listed, with_cuts(bids.take(listed), cuts)


def _best_of_drivers(bids: Bids, pricing: Pricing) -> Indices:
    drivers = bids.driver_of(pricing.near)
    order = np.lexsort((pricing.losses, drivers))
    place_with_driver = np.arange(len(order)) - np.searchsorted(drivers, drivers[order])
    return pricing.near[order[place_with_driver < _NEW_BIDS_A_DRIVER]]
