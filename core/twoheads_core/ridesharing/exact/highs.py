"""The integer program of a set of bids, solved by HiGHS in this process."""

import math
from collections.abc import Callable, Mapping
from typing import Any

import highspy
import numpy as np

from twoheads_core.arrays import Indices
from twoheads_core.deadline import Deadline
from twoheads_core.ridesharing.bids import MILLION, Bids
from twoheads_core.ridesharing.exact.packing import Packing

Options = Mapping[str, bool | int | float | str]
"""The options of a solve, by HiGHS's own names."""

_MOST_BIDS_TO_PRESOLVE = 20_000
"""On more, presolve costs minutes and saves seconds."""
_TOLERANCE = 2e-6
"""HiGHS drops a branch that could gain no more than 1e-6 of a cost, so its bound can be too low."""
_RELATIVE_TOLERANCE = {MILLION: 1e-9, 1: 1e-13}
"""The error that adds up over many bids, by the unit of cost. Whole numbers only round."""
_MOST_ITERATIONS_TO_REPEAT = 1_000
"""A proof that took no more simplex iterations is cheap to make again."""


def solve_program(
    bids: Bids,
    start: Indices,
    deadline: Deadline,
    report: Callable[[Packing], None] = lambda _: None,
    options: Options | None = None,
) -> Packing:
    """The best packing, no worse than `start`. Each better packing or bound is reported at once.

    With `options`, the caller is after a good packing, and no time goes into the last millionths
    of the bound.
    """
    best = Packing(start, bids.value(start), bids.ceiling())
    if best.optimal:
        return best
    # Which of several optima HiGHS finds depends on the scale of the costs. Stored runs replay
    # only in whole units, although HiGHS then cannot tell packings a millionth apart.
    in_units = _Run(bids, best, MILLION, report)
    in_units.solve(deadline, options or {})
    best = in_units.best
    cheap = in_units.iterations <= _MOST_ITERATIONS_TO_REPEAT
    worth_repeating = best.savings < best.bound and (cheap or not best.optimal)
    if options or not (in_units.finished and worth_repeating):
        return best
    in_millionths = _Run(bids, best, 1, lambda _: None)
    in_millionths.solve(deadline, {})
    tightened = Packing(best.winners, best.savings, in_millionths.best.bound)
    return tightened if tightened.optimal else in_millionths.best


class _Run:
    """One run of HiGHS, in which a cost of 1 stands for `unit` millionths."""

    def __init__(
        self, bids: Bids, start: Packing, unit: int, report: Callable[[Packing], None]
    ) -> None:
        self._bids = bids
        self._unit = unit
        self._report = report
        self._step = max(1, int(np.gcd.reduce(bids.savings)))
        self.best = start
        self.finished = False
        self.iterations = 0

    def solve(self, deadline: Deadline, options: Options) -> None:
        def on_poll(event: Any) -> None:
            self._note_bound(event.data_out.mip_dual_bound)
            event.data_in.user_interrupt = deadline.passed

        highs = self._load({"time_limit": float(deadline.left), **options})
        highs.cbMipInterrupt.subscribe(on_poll)
        highs.cbMipImprovingSolution.subscribe(
            lambda event: self._note_solution(event.data_out.mip_solution)
        )
        highs.run()
        solution = highs.getSolution()
        if solution.value_valid:
            self._note_solution(solution.col_value)
        info = highs.getInfo()
        if info.valid:
            self._note_bound(info.mip_dual_bound)
        self.finished = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
        self.iterations = info.simplex_iteration_count

    def _note_solution(self, values: Any) -> None:
        winners = self._bids.pack(np.flatnonzero(np.asarray(values) > 0.5))
        savings = self._bids.value(winners)
        if savings > self.best.savings:
            self.best = Packing(winners, savings, max(savings, self.best.bound))
            self._report(self.best)

    def _note_bound(self, claimed: float) -> None:
        if not math.isfinite(claimed):
            return
        allowance = _TOLERANCE + _RELATIVE_TOLERANCE[self._unit] * abs(claimed)
        safe = (claimed + allowance) * self._unit
        # Every packing saves a multiple of the step, which often takes the allowance off again.
        bound = max(self.best.savings, math.floor(safe) // self._step * self._step)
        if bound < self.best.bound:
            self.best = Packing(self.best.winners, self.best.savings, bound)
            self._report(self.best)

    def _load(self, options: Options) -> highspy.Highs:
        bids = self._bids
        highs = highspy.Highs()  # type: ignore[no-untyped-call]
        usual: Options = {
            "output_flag": False,
            "mip_rel_gap": 0.0,  # by default HiGHS says "Optimal" at a gap of 1e-4
            "mip_abs_gap": 0.4 / self._unit,
            "presolve": "on" if len(bids) <= _MOST_BIDS_TO_PRESOLVE else "off",
        }
        for name, value in {**usual, **options}.items():
            highs.setOptionValue(name, value)
        highs.passModel(model_of(bids, self._unit))
        if len(self.best.winners):
            chosen = np.zeros(len(bids))
            chosen[self.best.winners] = 1
            highs.setSolution(len(bids), np.arange(len(bids), dtype=np.int32), chosen)
        return highs


def model_of(bids: Bids, unit: int) -> highspy.HighsLp:
    """A binary column for each bid, and a row for each person, who rides once at most."""
    starts, people = bids.members()
    model = highspy.HighsLp()
    model.sense_ = highspy.ObjSense.kMaximize
    model.num_col_ = len(bids)
    model.col_cost_ = bids.savings / unit
    model.col_lower_ = np.zeros(len(bids))
    model.col_upper_ = np.ones(len(bids))
    model.integrality_ = [highspy.HighsVarType.kInteger] * len(bids)
    model.num_row_ = bids.people
    model.row_lower_ = np.full(bids.people, -np.inf)
    model.row_upper_ = np.ones(bids.people)
    model.a_matrix_.start_ = starts
    model.a_matrix_.index_ = people
    model.a_matrix_.value_ = np.ones(len(people))
    return model
