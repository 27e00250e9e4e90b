"""The relaxation on some of the bids, with cuts, as HiGHS solves it in this process."""

from typing import Any

import highspy
import numpy as np

from twoheads_core.arrays import Floats, Indices, Int64s, group, owners_of
from twoheads_core.deadline import Deadline
from twoheads_core.ridesharing.bids import MILLION, Bids
from twoheads_core.ridesharing.exact.cuts import cut_entries
from twoheads_core.ridesharing.exact.highs import model_of
from twoheads_core.ridesharing.exact.relaxation import whole_prices


class LinearProgram:
    """A row for each person and then each cut, and a column for each of some bids.

    Attributes:
        columns: The bid of each column.
        cuts: The three people of each cut.
    """

    def __init__(self, bids: Bids, columns: Indices) -> None:
        """Start with these bids as columns, given in rising order."""
        self._bids = bids
        self.columns = columns
        self.cuts: Indices = np.empty((0, 3), np.int64)
        model = model_of(bids.take(columns), MILLION)
        model.integrality_ = []
        # A bound of 1 on a column would take a price of its own, which belongs with its people.
        model.col_upper_ = np.full(len(columns), np.inf)
        self._highs = highspy.Highs()  # type: ignore[no-untyped-call]
        self._highs.setOptionValue("output_flag", False)
        self._highs.passModel(model)

    def solve(self, deadline: Deadline) -> bool:
        """Whether it reached the optimum. Each solve goes on from the last."""

        def on_poll(event: Any) -> None:
            event.data_in.user_interrupt = deadline.passed

        if deadline.passed:
            return False
        self._highs.cbSimplexInterrupt.subscribe(on_poll)
        self._highs.run()
        self._highs.cbSimplexInterrupt.unsubscribe(on_poll)
        return self._highs.getModelStatus() == highspy.HighsModelStatus.kOptimal

    def value(self) -> float:
        """The savings of its solution, in millionths."""
        return self._highs.getInfo().objective_function_value * MILLION

    def solution(self) -> tuple[Indices, Floats]:
        """The bids that win to some fraction, by rising index, and those fractions."""
        fractions = np.array(self._highs.getSolution().col_value)
        used = np.flatnonzero(fractions > 0)
        used = used[np.argsort(self.columns[used])]
        return self.columns[used], fractions[used]

    def prices(self) -> Int64s:
        """The prices of the passengers, and then of the cuts. A driver's follows from those."""
        duals = np.array(self._highs.getSolution().row_dual) * MILLION
        return whole_prices(np.delete(duals, slice(self._bids.passengers, self._bids.people)))

    def add_cuts(self, cuts: Indices) -> None:
        """Add a row for each of these cuts."""
        by_bid = np.argsort(self.columns)
        carriers, carried = cut_entries(self._bids.take(self.columns[by_bid]), cuts)
        starts, order = group(carried, len(cuts))
        columns = by_bid[carriers[order]].astype(np.int32)
        lower = np.full(len(cuts), -np.inf)
        upper = np.ones(len(cuts))
        ones = np.ones(len(columns))
        self._highs.addRows(len(cuts), lower, upper, len(ones), starts[:-1], columns, ones)
        self.cuts = np.concatenate([self.cuts, cuts])

    def add_bids(self, new: Indices) -> None:
        """Add these bids as columns, given in rising order."""
        part = self._bids.take(new)
        member_starts, people = part.members()
        carriers, carried = cut_entries(part, self.cuts)
        starts, order = group(np.concatenate([owners_of(member_starts), carriers]), len(new))
        rows = np.concatenate([people, part.people + carried])[order].astype(np.int32)
        costs = part.savings / MILLION
        lower = np.zeros(len(new))
        upper = np.full(len(new), np.inf)
        ones = np.ones(len(rows))
        self._highs.addCols(len(new), costs, lower, upper, len(ones), starts[:-1], rows, ones)
        self.columns = np.concatenate([self.columns, new])
