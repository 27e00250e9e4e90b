"""The way for a city, on which HiGHS would never finish even the first core.

Cuts tighten the relaxation. Its prices then pick the bids that matter, and guide the improvers
among those. A proof is sought only if they bring the gap within its reach.
"""

import numpy as np

from twoheads_core.deadline import Deadline
from twoheads_core.ridesharing.bids import Bids
from twoheads_core.ridesharing.exact import proof
from twoheads_core.ridesharing.exact.highs_process import HighsProcess
from twoheads_core.ridesharing.exact.improvers import Improvers
from twoheads_core.ridesharing.exact.incumbent import Incumbent, Progress
from twoheads_core.ridesharing.exact.packing import Packing
from twoheads_core.ridesharing.exact.ranking import Ranking, rank
from twoheads_core.ridesharing.exact.relaxation import price, union
from twoheads_core.ridesharing.exact.resources import Resources
from twoheads_core.ridesharing.exact.tightening import Tightened, near_best, tighten

_LEAST_PEOPLE = 3_000
_LEAST_PASSENGERS = 1_000
"""Each bid of an auction counts as a driver, so people alone would make it look large."""
_MOST_RIDERS = 8
"""The search for cuts goes through every three people of a bid."""
_FIRST_BIDS_A_PERSON = 2
_TIGHTENING_TIME = 0.7
"""A part of the time that is left."""
_EASY_CORE = 20_000
"""The most bids of an easy proof. One that needs more waits until the improvers have stalled."""


def is_city(bids: Bids) -> bool:
    """Whether a case has the size and shape of a city's trips, rather than of an auction."""
    return (
        bids.people > _LEAST_PEOPLE
        and bids.passengers > _LEAST_PASSENGERS
        and len(bids) > proof.LARGEST_CORE
        and int(np.diff(bids.starts).max()) <= _MOST_RIDERS
    )


def tighten_city(
    bids: Bids, ranking: Ranking, incumbent: Incumbent, deadline: Deadline
) -> Tightened | None:
    """The round with the lowest bound; None if time ran out before any beat the ranking's."""
    first_bids, _ = ranking.core(_FIRST_BIDS_A_PERSON * bids.people, incumbent.best)
    lowest = None
    for tightened in tighten(bids, first_bids, deadline.part(_TIGHTENING_TIME)):
        incumbent.offer(tightened.rounded, tightened.bound)
        incumbent.show()
        if tightened.bound < (lowest or ranking).bound:
            lowest = tightened
    return lowest


def finish_city(
    bids: Bids,
    tightened: Tightened,
    start: Packing,
    *,
    margin: int,
    deadline: Deadline,
    progress: Progress,
    resources: Resources,
) -> Packing:
    """Go on with only the bids that lose `margin` or less at the tightened prices."""
    known = union(start.winners, tightened.rounded)
    listed, part = near_best(bids, tightened.cuts, tightened.prices, known, margin)
    count = max(proof.LARGEST_CORE, _FIRST_BIDS_A_PERSON * part.people)
    ranking = rank(part, price(part, tightened.prices, -1), count, margin)
    in_part = Packing(np.searchsorted(listed, start.winners), start.savings, start.bound)
    incumbent = Incumbent(part, in_part, progress)
    improvers = Improvers(part, ranking, incumbent, resources)

    def proof_in_reach() -> bool:
        size = _EASY_CORE if improvers.promising else proof.LARGEST_CORE
        return ranking.suffices(size, incumbent.best)

    with improvers.in_background(deadline):
        improvers.work_here(deadline, proof_in_reach)
        if proof_in_reach() and not (deadline.passed or incumbent.best.optimal):
            with HighsProcess(improvers.bytes_left) as highs:
                limit = resources.proof_deadline(deadline)
                proof.prove(part, ranking, incumbent.best, highs, limit, incumbent)
        improvers.work_here(deadline)
    best = incumbent.best
    return Packing(listed[best.winners], best.savings, best.bound)
