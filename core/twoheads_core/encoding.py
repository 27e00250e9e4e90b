"""A case as a function from bit vectors to fitness, evaluated in C."""

from functools import lru_cache

import numpy as np

from twoheads_core import _native
from twoheads_core.arrays import Bools, Indices, Int64s, gather, group, owners_of
from twoheads_core.case import Case
from twoheads_core.cpu import cpu_path

ENCODINGS = ("paper", "repair")
_NO_NUMBERS, _NO_AMOUNTS = np.empty(0, np.int32), np.empty(0, np.int64)


class Encoding:
    """The paper's encoding has a bit for each bid, then one for each passenger. The repair encoding
    has one for each trusted bid that loses no money, best saving first."""

    def __init__(self, case: Case, name: str) -> None:
        if name == "repair":
            order = case.bids.best_first()
            self.bids = order[(case.trusted & (case.bids.savings >= 0))[order]]
            self.size, self.native = len(self.bids), _repair_problem(case, self.bids)
        else:
            self.bids = np.arange(len(case.bids))
            self.size, self.native = len(case.bids) + len(case.passengers), _paper_problem(case)

    def evaluate(self, vectors: Bools) -> tuple[Int64s, Bools]:
        """Each row's savings if it is feasible, else minus its violations; and its solution."""
        fitness, solutions = _native.evaluate(self.native, cpu_path(), vectors)
        return np.frombuffer(fitness, np.int64), np.frombuffer(solutions, bool).reshape(
            vectors.shape
        )

    def winners(self, vector: Bools) -> Indices:
        solution = self.evaluate(vector[None])[1][0]
        return np.sort(self.bids[solution[: len(self.bids)]])


@lru_cache(maxsize=4)
def encode(case: Case, name: str) -> Encoding:
    return Encoding(case, name)


def _paper_problem(case: Case) -> "_native.Problem":
    bids = case.bids
    carrier, driver = owners_of(bids.starts), owners_of(bids.firsts)
    values = bids.savings.copy()
    np.subtract.at(values, carrier, case.prices[bids.riders])  # o - c
    # A driver with a single bid cannot break (6), and needs no group.
    rivals = np.flatnonzero(np.diff(bids.firsts)[driver] > 1)
    groups = bids.passengers + np.unique(driver[rivals], return_inverse=True)[1]
    starts, order = group(np.concatenate([bids.riders, groups]), bids.passengers)
    return _native.new_problem(
        False,
        0,
        np.concatenate([values, case.prices]),
        starts,
        np.concatenate([carrier, rivals]).astype(np.int32)[order],
        case.seats,
        case.doubts.terms + np.array([0, len(bids), len(bids)], np.int32),
        case.doubts.shortfalls,
    )


def _repair_problem(case: Case, order: Indices) -> "_native.Problem":
    all_starts, people = case.bids.members()
    starts, places = gather(all_starts, order)
    return _native.new_problem(
        True,
        case.bids.people,
        case.bids.savings[order],
        starts,
        people[places],
        _NO_NUMBERS,
        _NO_NUMBERS.reshape(0, 3),
        _NO_AMOUNTS,
    )
