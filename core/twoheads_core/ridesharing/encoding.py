"""A case as a function from bit vectors to fitness, evaluated in C."""

import numpy as np

from twoheads_core import _native
from twoheads_core.arrays import Bools, Floats, Indices, Int32s, Int64s, gather, group, owners_of
from twoheads_core.cpu import cpu_path
from twoheads_core.problems.fitness import Compiled, FitnessFunction
from twoheads_core.problems.variables import Bits, Vectors
from twoheads_core.ridesharing.bids import MILLION, Bids, TrustViolations

_NO_NUMBERS = np.empty(0, np.int32)
_NO_AMOUNTS = np.empty(0, np.int64)


class Encoding(FitnessFunction):
    """A vector's first bits say which of `bids` win. The kernel scores it as `native`."""

    def __init__(self, bids: Indices, size: int, native: "_native.Problem") -> None:
        self.bids = bids
        self.variables = Bits(size)
        self.native = native
        self.compiled = Compiled(native, MILLION)

    def score(self, vectors: Bools) -> tuple[Int64s, Bools]:
        """Each row's fitness in millionths, and the row after any repair."""
        fitness, repaired = _native.evaluate(self.native, cpu_path(), vectors)
        rows = np.frombuffer(repaired, bool).reshape(vectors.shape)
        return np.frombuffer(fitness, np.int64), rows

    def evaluate(self, vectors: Vectors) -> Floats:
        """Each row's savings if it is feasible, else minus its violations."""
        return self.score(np.asarray(vectors, bool))[0] / MILLION

    def value_of(self, fitness: float) -> float | None:
        # Constraint (5) forbids negative savings, which leaves those numbers to the violations.
        return fitness if fitness >= 0 else None

    def solution_of(self, vector: Vectors) -> tuple[int, ...]:
        """The winning bids."""
        (repaired,) = self.score(np.asarray(vector, bool)[None])[1]
        return tuple(np.sort(self.bids[repaired[: len(self.bids)]]).tolist())


def paper_encoding(
    bids: Bids, fares: Int64s, seats: Int32s, violations: TrustViolations
) -> Encoding:
    """A bit for each bid, and then one for each passenger."""
    carrier = owners_of(bids.starts)
    driver = owners_of(bids.firsts)
    values = bids.savings.copy()
    np.subtract.at(values, carrier, fares[bids.riders])  # o - c
    # A driver with a single bid cannot break (6), and needs no group.
    rivals = np.flatnonzero(np.diff(bids.firsts)[driver] > 1)
    groups = bids.passengers + np.unique(driver[rivals], return_inverse=True)[1]
    starts, order = group(np.concatenate([bids.riders, groups]), bids.passengers)
    native = _native.new_problem(
        False,
        0,
        np.concatenate([values, fares]),
        starts,
        np.concatenate([carrier, rivals]).astype(np.int32)[order],
        seats,
        violations.terms + np.array([0, len(bids), len(bids)], np.int32),
        violations.shortfalls,
    )
    return Encoding(np.arange(len(bids)), len(bids) + bids.passengers, native)


def repair_encoding(bids: Bids, trusted: Bools) -> Encoding:
    """A bit for each trusted bid that loses no money, best saving first."""
    order = bids.best_first()
    order = order[(trusted & (bids.savings >= 0))[order]]
    all_starts, people = bids.members()
    starts, places = gather(all_starts, order)
    native = _native.new_problem(
        True,
        bids.people,
        bids.savings[order],
        starts,
        people[places],
        _NO_NUMBERS,
        _NO_NUMBERS.reshape(0, 3),
        _NO_AMOUNTS,
    )
    return Encoding(order, len(order), native)
