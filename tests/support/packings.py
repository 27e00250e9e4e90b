"""Set-packing cases of chosen shapes, and their optima by brute force."""

from random import Random

import numpy as np

from twoheads_core.ridesharing.bids import MILLION, Bids
from twoheads_core.ridesharing.ridesharing_case import RidesharingCase


def case_of(bids, name="packing"):
    return RidesharingCase(
        name,
        tuple(f"d{n}" for n in range(bids.drivers)),
        tuple(f"p{n}" for n in range(bids.passengers)),
        np.zeros(bids.passengers, np.int64),
        np.ones(bids.passengers, np.int32),
        bids,
    )


def like_delormes(seed, columns, rows, longest_row, heaviest):
    """Drawn as Delorme's files are: each row holds from 2 to `longest_row` random columns."""
    rng = Random(seed)
    rows_of_columns = [[] for _ in range(columns)]
    for row in range(rows):
        for column in rng.sample(range(columns), rng.randint(2, longest_row)):
            rows_of_columns[column].append(row)
    offers = [[(held, rng.randint(1, heaviest) * MILLION)] for held in rows_of_columns]
    return case_of(Bids.of(rows, offers), f"{columns}x{rows}, {longest_row}, {heaviest}")


def along_a_road(seed, drivers, bids_per_driver, passengers):
    """Each driver carries only passengers who live near, as in a city."""
    rng = Random(seed)

    def bid(home):
        riders = rng.sample(range(home, home + 8), rng.randint(1, 3))
        return riders, len(riders) * MILLION + rng.randrange(2 * MILLION)

    offers = []
    for _ in range(drivers):
        home = rng.randrange(passengers - 7)
        offers.append([bid(home) for _ in range(bids_per_driver)])
    return case_of(Bids.of(passengers, offers))


def brute_force(bids):
    """The optimum, in millionths. It keeps the best savings for every set of passengers."""
    best = {frozenset(): 0}
    for driver in range(bids.drivers):
        before = dict(best)
        for bid in range(bids.firsts[driver], bids.firsts[driver + 1]):
            riders = frozenset(bids.riders_of(bid))
            for carried, savings in before.items():
                if not carried & riders:
                    total = savings + int(bids.savings[bid])
                    best[carried | riders] = max(total, best.get(carried | riders, 0))
    return max(best.values())
