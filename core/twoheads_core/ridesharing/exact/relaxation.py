"""The linear relaxation over all bids, solved through its dual: a price on each passenger.

A bid's gain is its saving less its riders' prices. Whatever the prices, no packing saves more than
their sum plus each driver's best gain. A bid's loss is how far its gain falls short of its driver's
best, and a packing falls short of that bound by at least the losses of its bids. So the bids that
matter are those of small loss.

Entropy smooths the problem, by an amount called the temperature. Heat is the temperature divided
by the relaxation's scale.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

import numpy as np

from twoheads_core import _native
from twoheads_core.arrays import Bools, Floats, Indices, Int64s, gather
from twoheads_core.deadline import Deadline
from twoheads_core.ridesharing.bids import MAX_MONEY, MILLION, Bids

_FIRST_HEAT = 0.1
_DIVING_HEAT = 0.02
_LAST_HEAT = 0.0003
_LAST_HEAT_WHEN_HUGE = 0.0015
_COOLING = 0.915
_MARGIN = 10
"""A bid whose loss is this many temperatures wins to a fraction too small to matter."""
_NEGLIGIBLE_FRACTION = 1e-3
_LEAST_WORKING_BIDS = 50_000
_SWEEPS = 40
HUGE = 5_000_000
"""The number of bids above which the relaxation takes short cuts."""
_FIXED_AT_ONCE = 0.1
"""The part of its winners that each step of a dive fixes."""
_CERTAIN_FRACTION = 0.95


@dataclass(frozen=True, eq=False)
class Pricing:
    """What one set of prices says of all bids."""

    prices: Int64s
    bound: int
    near: Indices
    losses: Int64s


@dataclass(frozen=True, eq=False)
class Relaxation:
    """An approximate solution of the problem in which a bid may win in part."""

    pricing: Pricing
    """The lowest bound so far."""
    working: Indices
    fractions: Floats
    """The fraction to which each working bid wins."""
    scale: float
    """The mean of the drivers' best savings."""


def price(bids: Bids, prices: Int64s, margin: float) -> Pricing:
    """The bound, and every bid whose loss is at most `margin`."""
    surplus, near, losses = _native.price(bids.native, prices, int(margin))
    bound = int(prices.sum()) + int(np.frombuffer(surplus, np.int64).sum())
    return Pricing(prices, bound, np.frombuffer(near, np.int32), np.frombuffer(losses, np.int64))


def whole_prices(prices: Floats) -> Int64s:
    """Prices in whole millionths, so that the bound that they give is exact."""
    whole: Int64s = np.rint(np.clip(prices, 0, MAX_MONEY * MILLION)).astype(np.int64)
    return whole


def relax(bids: Bids, deadline: Deadline) -> Iterator[Relaxation]:
    """Ever better solutions, as the entropy that smooths the problem is cooled away.

    Each round prices all bids, and balances the prices on a working set of those near the best.
    """
    huge = len(bids) > HUGE
    room = max(_LEAST_WORKING_BIDS, (15 if huge else 30) * bids.drivers)
    prices = np.zeros(bids.passengers)
    lowest = price(bids, np.zeros(bids.passengers, np.int64), 0)
    working = lowest.near
    fractions = np.ones(len(working))
    scale = lowest.bound / max(1, len(np.unique(bids.driver_of(working))))
    yield Relaxation(lowest, working, fractions, scale)
    heats = _schedule(_LAST_HEAT_WHEN_HUGE if huge else _LAST_HEAT, deadline)
    for heat in heats:
        pricing = price(bids, whole_prices(prices), _MARGIN * heat * scale)
        lowest = min(lowest, pricing, key=lambda priced: priced.bound)
        working = union(working[fractions > _NEGLIGIBLE_FRACTION], _nearest(pricing, room))
        part = bids.take(working)
        sweeps = _sweeps_when_huge(part) if huge else _SWEEPS
        prices, fractions = _balance(part, prices, heat * scale, sweeps)
        # Once the prices have roughly settled, one working set serves for several temperatures.
        if huge and heat < 0.7 * _FIRST_HEAT:
            for colder in islice(heats, 3):
                prices, fractions = _balance(part, prices, colder * scale, sweeps)
        yield Relaxation(lowest, working, fractions, scale)


def _sweeps_when_huge(working: Bids) -> int:
    """Few while the working set is large and the prices rough, and many once they are cheap."""
    return min(max(2_000_000 // max(1, len(working)), 15), 100)


def _schedule(last: float, deadline: Deadline) -> Iterator[float]:
    """Falling heats. Short of time they fall faster, to end cold enough for a dive."""
    heat = _FIRST_HEAT
    allowed = deadline.left
    while heat > last and not deadline.passed:
        yield heat
        spent = 1 - deadline.left / allowed if allowed < math.inf else 0
        heat = min(heat * _COOLING, _FIRST_HEAT * (_DIVING_HEAT / 2 / _FIRST_HEAT) ** spent)


def dive(bids: Bids, relaxation: Relaxation, deadline: Deadline) -> Indices:
    """Round the relaxation: fix the surest bids, balance the rest again, and repeat."""
    prices = relaxation.pricing.prices.astype(np.float64)
    fixed = np.empty(0, np.int64)
    free = np.arange(len(bids))
    while len(free):
        part = bids.take(free)
        prices, fractions = _balance(part, prices, _DIVING_HEAT * relaxation.scale, _SWEEPS)
        chosen = part.pack(np.argsort(-fractions, kind="stable"))
        if not deadline.passed:
            certain = np.count_nonzero(fractions > _CERTAIN_FRACTION)
            count = max(1, int(_FIXED_AT_ONCE * len(chosen)), certain)
            chosen = chosen[np.argsort(-fractions[chosen], kind="stable")[:count]]
        fixed = union(fixed, free[chosen])
        free = free[~_in_conflict(part, chosen)]
    return fixed


def _in_conflict(bids: Bids, winners: Indices) -> Bools:
    """Which bids need a person whom a winner has."""
    starts, people = bids.members()
    _, places = gather(starts, winners)
    taken = np.zeros(bids.people, bool)
    taken[people[places]] = True
    return np.logical_or.reduceat(taken[people], starts[:-1])


def _balance(bids: Bids, prices: Floats, temperature: float, sweeps: int) -> tuple[Floats, Floats]:
    new_prices, fractions = _native.balance(bids.native, prices, temperature, sweeps)
    return np.frombuffer(new_prices), np.frombuffer(fractions)


def _nearest(pricing: Pricing, room: int) -> Indices:
    """The bids of least loss, no more of them than a working set has room for."""
    if len(pricing.near) <= room:
        return pricing.near
    return pricing.near[np.argpartition(pricing.losses, room)[:room]]


def union(first: Indices, second: Indices) -> Indices:
    """The sorted indices that are in either. np.union1d hashes, and takes many times as long."""
    both = np.sort(np.concatenate([first, second]))
    return both[np.diff(both, prepend=-1) > 0]
