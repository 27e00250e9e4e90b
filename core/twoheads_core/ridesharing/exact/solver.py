"""`exact`: the optimum with a proof, or else the best packing that time allows, with a bound.

On a large case, the relaxation bounds the savings and ranks the bids, and a dive rounds it to a
packing. Then HiGHS seeks the proof, while improvers seek better packings beside it.
"""

import numpy as np

from twoheads_core.deadline import Deadline
from twoheads_core.ridesharing.bids import Bids
from twoheads_core.ridesharing.exact import proof
from twoheads_core.ridesharing.exact.city import finish_city, is_city, tighten_city
from twoheads_core.ridesharing.exact.highs_process import HighsProcess
from twoheads_core.ridesharing.exact.improvers import Improvers
from twoheads_core.ridesharing.exact.incumbent import Incumbent, Progress
from twoheads_core.ridesharing.exact.packing import Packing
from twoheads_core.ridesharing.exact.ranking import Ranking, rank
from twoheads_core.ridesharing.exact.relaxation import HUGE, dive, relax
from twoheads_core.ridesharing.exact.resources import Resources
from twoheads_core.ridesharing.ridesharing_case import RidesharingCase
from twoheads_core.ridesharing.useful_bids import UsefulBids

_TINY = 1_000
"""Entries of a model so small that HiGHS keeps polling, and needs no process of its own."""
_SMALL = 5_000
"""Bids that HiGHS is simply given whole."""
_DIVING_BIDS_A_PERSON = 8

_RELAXATION_TIME = 0.7
_CITY_PROOF_TIME = 0.5
_FIRST_SEARCH_TIME = 0.1
"""Parts of the time that is left."""
_FIRST_SEARCH_SECONDS = 0.1
"""Less than HiGHS's process takes to start, so it delays no proof."""


def solve_exact(
    case: RidesharingCase,
    deadline: Deadline,
    progress: Progress = lambda _: None,
    resources: Resources | None = None,
) -> Packing:
    """The optimum, or the best packing at the deadline. `progress` is called in this thread."""
    useful = UsefulBids(case)
    found = _Solver(useful.bids, deadline, progress, resources or Resources()).solve()
    return Packing(useful.in_case(found.winners), found.savings, found.bound)


def find_bound(
    case: RidesharingCase,
    deadline: Deadline,
    progress: Progress = lambda _: None,
    resources: Resources | None = None,
) -> int:
    """A bound as `solve_exact` first seeks it, with no time spent on better packings."""
    return _Solver(UsefulBids(case).bids, deadline, progress, resources or Resources()).bound()


class _Solver:
    def __init__(
        self, bids: Bids, deadline: Deadline, progress: Progress, resources: Resources
    ) -> None:
        self._bids = bids
        self._deadline = deadline
        self._progress = progress
        self._resources = resources
        nobody = Packing(np.empty(0, np.int32), 0, bids.ceiling())
        self._incumbent = Incumbent(bids, nobody, progress)
        self._ranking: Ranking | None = None

    def bound(self) -> int:
        if self._is_tiny():
            return self._solve_tiny().bound
        with HighsProcess(self._resources.spare_bytes()) as highs:
            return self._prove(highs, self._first_packing(diving=True), self._deadline).bound

    def solve(self) -> Packing:
        if self._is_tiny():
            return self._solve_tiny()
        bids = self._bids
        deadline = self._deadline
        resources = self._resources
        city = is_city(bids)
        proof_first = not city or (resources.replayable and len(bids) <= HUGE)
        with HighsProcess() as highs:  # first, so that it is ready by the time that it is needed
            start = self._first_packing(diving=proof_first)
            if start.optimal or deadline.passed:
                return start
            improvers = Improvers(bids, self._ranking, self._incumbent, resources)
            if proof_first:
                limit = (
                    deadline.part(_CITY_PROOF_TIME) if city else resources.proof_deadline(deadline)
                )
                proved = self._prove_beside(improvers, highs, start, limit)
                if proved.optimal:
                    return proved
        if city and (finished := self._solve_city(improvers)):
            return finished
        with improvers.in_background(deadline):
            improvers.work_here(deadline)
        return self._incumbent.best

    def _is_tiny(self) -> bool:
        return len(self._bids) + len(self._bids.riders) <= _TINY

    def _solve_tiny(self) -> Packing:
        # HiGHS is slow to import, and most cases need it only in another process.
        from twoheads_core.ridesharing.exact.highs import solve_program

        bids = self._bids
        return solve_program(bids, bids.pack(bids.best_first()), self._deadline)

    def _first_packing(self, *, diving: bool) -> Packing:
        """Greedy's on a small case. On a large one the relaxation's, which also ranks the bids."""
        bids = self._bids
        incumbent = self._incumbent
        if len(bids) <= _SMALL:
            incumbent.offer(bids.pack(bids.best_first()))
            incumbent.show()
            return incumbent.best
        for relaxed in relax(bids, self._deadline.part(_RELAXATION_TIME)):
            order = np.argsort(-relaxed.fractions * bids.savings[relaxed.working], kind="stable")
            incumbent.offer(bids.pack(relaxed.working[order]), relaxed.pricing.bound)
            incumbent.show()
        if self._deadline.passed:
            return incumbent.best
        diving_size = _DIVING_BIDS_A_PERSON * bids.people
        gap = relaxed.pricing.bound - incumbent.best.savings
        self._ranking = rank(bids, relaxed.pricing, max(diving_size, proof.LARGEST_CORE), gap)
        if diving:
            core, _ = self._ranking.core(diving_size, incumbent.best)
            incumbent.offer(core[dive(bids.take(core), relaxed, self._deadline)])
            incumbent.show()
        return incumbent.best

    def _prove(self, highs: HighsProcess, start: Packing, deadline: Deadline) -> Packing:
        return proof.prove(self._bids, self._ranking, start, highs, deadline, self._incumbent)

    def _prove_beside(
        self, improvers: Improvers, highs: HighsProcess, start: Packing, deadline: Deadline
    ) -> Packing:
        highs.most_bytes = improvers.bytes_left
        if self._resources.cores == 1:
            improvers.search_here(deadline.part(_FIRST_SEARCH_TIME).within(_FIRST_SEARCH_SECONDS))
        with improvers.in_background(deadline):
            return self._prove(highs, start, deadline)

    def _solve_city(self, improvers: Improvers) -> Packing | None:
        """Solve a case of a city's size. None where the cuts did not lower the bound in time."""
        assert self._ranking
        with improvers.in_background(self._deadline):
            tightened = tighten_city(self._bids, self._ranking, self._incumbent, self._deadline)
        best = self._incumbent.best
        if not tightened or best.optimal or self._deadline.passed:
            return None
        return finish_city(
            self._bids,
            tightened,
            best,
            margin=min(tightened.bound - best.savings, int(self._ranking.losses[-1])),
            deadline=self._deadline,
            progress=self._progress,
            resources=self._resources,
        )
