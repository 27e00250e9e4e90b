"""The paper's fitness in plain NumPy: the reference that the C kernel is tested against."""

import numpy as np

from twoheads_core.arrays import Bools, Indices, Int64s, owners_of
from twoheads_core.ridesharing.bids import MILLION
from twoheads_core.ridesharing.ridesharing_case import RidesharingCase


def paper_fitness(case: RidesharingCase, vectors: Bools) -> Int64s:
    """Deb's order as one number: F where feasible, else minus the violations."""
    bids = case.bids
    x, y = np.split(vectors.astype(np.int64), [len(bids)], axis=1)
    carries = np.zeros((len(bids), bids.passengers), np.int64)
    carries[owners_of(bids.starts), bids.riders] = 1
    drives = np.eye(bids.drivers, dtype=np.int64)[owners_of(bids.firsts)]
    bid, p, q = case.trust_violations.terms.T

    savings = y @ case.fares + x @ (bids.savings - carries @ case.fares)  # (1)
    u1 = abs(x @ carries - y) @ (2 * case.seats)  # (3), (4)
    u2 = np.maximum(0, x @ drives - 1).sum(axis=1)  # (6)
    u3 = np.maximum(0, -savings)  # (5)
    u456 = (x[:, bid] * y[:, p] * y[:, q]) @ case.trust_violations.shortfalls  # (7), (8) and riders
    violations = (u1 + u2) * MILLION + u3 + u456
    return np.where(violations > 0, -violations, savings)


def repair_fitness(case: RidesharingCase, order: Indices, vectors: Bools) -> Int64s:
    """Take the bids whose bit is set, best first, skipping clashes; then fill up with the rest."""
    savings = np.zeros(len(vectors), np.int64)
    busy = np.zeros((len(vectors), case.bids.people), bool)
    starts, members = case.bids.members()
    for wanted in (vectors, ~vectors):
        for n, bid in enumerate(order):
            people = members[starts[bid] : starts[bid + 1]]
            taken = wanted[:, n] & ~busy[:, people].any(axis=1)
            busy[np.ix_(taken, people)] = True
            savings += taken * case.bids.savings[bid]
    return savings
