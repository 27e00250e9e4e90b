"""Better packings, without a proof: by `local`, and by HiGHS on neighbourhoods."""

from collections.abc import Callable
from contextlib import ExitStack

import numpy as np

from twoheads_core.arrays import Indices
from twoheads_core.deadline import Deadline
from twoheads_core.ridesharing.bids import Bids
from twoheads_core.ridesharing.exact.highs_process import HighsProcess
from twoheads_core.ridesharing.exact.incumbent import Incumbent
from twoheads_core.ridesharing.exact.neighbourhoods import Neighbourhoods
from twoheads_core.ridesharing.exact.packing import Packing
from twoheads_core.ridesharing.local import LocalSearch

HIGHS_BYTES = 150_000_000
"""What a HiGHS process needs for neighbourhoods."""
_FIRST_MOVES_A_BID = 6
"""`local` picks the easy gains far sooner than HiGHS, so it goes first for this long."""
_TIGHT = 0.02
"""With a wider gap than this, the relaxation is too poor a guide to neighbourhoods."""
_SECONDS_A_PERSON = 0.005
"""A backstop. The limit on nodes is what usually ends a hard one, on a busy machine too."""
_QUICK_OPTIONS = {
    # HiGHS has a good packing to start from, and finds better ones sooner by branching.
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_allow_restart": False,
    "mip_detect_symmetry": False,
    "mip_pscost_minreliable": 0,
    "mip_max_nodes": 300,
    "threads": 1,
}


class Improver:
    """One core's work on the incumbent, in steps of a fraction of a second."""

    def __init__(
        self,
        bids: Bids,
        pool: Indices,
        incumbent: Incumbent,
        neighbourhoods: Neighbourhoods | None,
        *,
        seed: int,
        cache_bytes: int,
    ) -> None:
        """`local` works on the bids of `pool`, which rises, and on the winners."""
        self._bids = bids
        self._pool = pool
        self._incumbent = incumbent
        self._neighbourhoods = neighbourhoods
        self._seed = seed
        self._cache_bytes = cache_bytes
        self._search: LocalSearch | None = None

    def search(self, deadline: Deadline) -> None:
        """Improve the packing until the deadline, with `local` alone."""
        while not (deadline.passed or self._incumbent.best.optimal):
            self._advance_search()

    def work(self, deadline: Deadline, until: Callable[[], bool] = lambda: False) -> None:
        """Improve the packing until `until` says so, or until the incumbent is optimal."""
        with ExitStack() as stack:
            highs = None
            while not (deadline.passed or until() or self._incumbent.best.optimal):
                if not highs and self.can_repack():
                    highs = stack.enter_context(HighsProcess(2 * HIGHS_BYTES))
                if highs and self.can_repack() and self._search_has_had_its_turn():
                    self._repack(highs, deadline)
                else:
                    self._advance_search()

    def can_repack(self) -> bool:
        """Whether it is worth having HiGHS solve neighbourhoods of the best packing."""
        best = self._incumbent.best
        return (
            self._neighbourhoods is not None
            and self._neighbourhoods.size < self._bids.people
            and best.gap < _TIGHT * best.savings
        )

    def _search_has_had_its_turn(self) -> bool:
        search = self._search
        moves = _FIRST_MOVES_A_BID * len(self._pool)
        return search is not None and (search.exhausted or search.evaluations > moves)

    def _advance_search(self) -> None:
        if not self._search:
            winners = self._incumbent.best.winners
            self._pool = np.union1d(self._pool, winners)
            part = self._bids.take(self._pool)
            order = np.concatenate([np.searchsorted(self._pool, winners), part.best_first()])
            self._search = LocalSearch(part, order, self._seed, self._cache_bytes)
        self._search.advance()
        if self._search.savings > self._incumbent.best.savings:
            self._incumbent.offer(self._pool[self._search.winners()])

    def _repack(self, highs: HighsProcess, deadline: Deadline) -> None:
        assert self._neighbourhoods
        best = self._incumbent.best
        part = self._neighbourhoods.choose(best)
        start = np.flatnonzero(np.isin(part, best.winners))
        reports: list[Packing] = []
        options = {**_QUICK_OPTIONS, "time_limit": _SECONDS_A_PERSON * self._neighbourhoods.size}
        highs.solve(self._bids.take(part), start, deadline, reports.append, options=options)
        if reports and reports[-1].savings > self._bids.value(part[start]):
            self._incumbent.offer_change(part[np.setdiff1d(reports[-1].winners, start)])
        if highs.out_of_memory:
            highs.close()
            self._neighbourhoods = None
