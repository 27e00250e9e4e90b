"""The proof: HiGHS on a small case whole, and on ever larger cores of a large one.

It builds on its own packings alone, never on those that the improvers find against the clock. So
of several optima it always ends with the same one, and a stored run replays.
"""

import numpy as np

from twoheads_core.arrays import Indices
from twoheads_core.deadline import Deadline
from twoheads_core.ridesharing.bids import Bids
from twoheads_core.ridesharing.exact.highs_process import HighsProcess
from twoheads_core.ridesharing.exact.incumbent import Incumbent
from twoheads_core.ridesharing.exact.packing import Packing
from twoheads_core.ridesharing.exact.ranking import Ranking

LARGEST_CORE = 100_000
_FIRST_CORE_A_PERSON = 2
_CORE_GROWTH = 4


def prove(
    bids: Bids,
    ranking: Ranking | None,
    start: Packing,
    highs: HighsProcess,
    deadline: Deadline,
    incumbent: Incumbent,
) -> Packing:
    """The optimum, unless time, memory or the cores run out.

    With no ranking, all bids are one core. What it finds is offered to `incumbent` too.
    """
    own = Incumbent(bids, start)

    def solve_core(core: Indices, bound_outside: int) -> None:
        def report(found: Packing) -> None:
            own.offer(core[found.winners], max(found.bound, bound_outside))
            incumbent.offer(own.best.winners, own.best.bound)

        highs.solve(
            bids.take(core),
            np.searchsorted(core, own.best.winners),
            deadline,
            report,
            on_poll=incumbent.show,
        )

    if ranking is None:
        solve_core(np.arange(len(bids)), 0)
        return own.best
    size = 0
    while size < LARGEST_CORE and not (own.best.optimal or deadline.passed or highs.out_of_memory):
        size = min(max(_FIRST_CORE_A_PERSON * bids.people, _CORE_GROWTH * size), LARGEST_CORE)
        solve_core(*ranking.core(size, own.best))
    return own.best
