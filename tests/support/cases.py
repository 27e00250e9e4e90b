"""Small random cases."""

from itertools import permutations
from random import Random

import numpy as np

from twoheads_core.ridesharing.bids import Bids
from twoheads_core.ridesharing.readers.sources import Source
from twoheads_core.ridesharing.ridesharing_case import RidesharingCase
from twoheads_core.ridesharing.trips import Request, Trips


def random_trips(seed, drivers=3, passengers=5):
    """Crowded enough that seats, windows, detours and one-way trust all bind."""
    rng = Random(seed)

    def request(name, role):
        start = rng.randint(420, 440)
        places = [round(base + rng.uniform(0, 0.05), 5) for base in (52.0, 4.0, 52.1, 4.1)]
        seats = rng.randint(1, 4 if role == "driver" else 2)
        times = start, start + rng.randint(20, 60)
        return Request(
            name,
            role,
            *places,
            *times,
            seats,
            rng.choice([0.2, 0.5, 1.0]),
            rng.choice([0, 0, 1, 2]),
        )

    people = [request(f"d{n}", "driver") for n in range(drivers)]
    people += [request(f"p{n}", "passenger") for n in range(passengers)]
    pairs = (pair for pair in permutations([p.id for p in people], 2) if rng.random() < 0.8)
    return Trips.of(people, {pair: rng.choice([-1, 1, 2, 3, 3, 3]) for pair in pairs})


def write_requests(path, people):
    path.write_text("\n".join(",".join(map(str, row)) for row in [Request._fields, *people]))
    return path


def read_file(path, content, **options):
    """The trips of a file with this text."""
    path.write_text(content)
    return Source(path, **options).read()


def random_auction(seed, bids, passengers, per_driver=2):
    """Exactly this many bids and passengers, so as to hit given widths."""
    rng = Random(seed)
    offers = [
        (
            rng.sample(range(passengers), rng.randint(min(1, passengers), min(3, passengers))),
            rng.randint(1, 9_000_000),
        )
        for _ in range(bids)
    ]
    by_driver = [offers[n : n + per_driver] for n in range(0, bids, per_driver)]
    return RidesharingCase(
        "auction",
        tuple(f"d{n}" for n in range(len(by_driver))),
        tuple(f"p{n}" for n in range(passengers)),
        np.array([rng.randint(0, 5_000_000) for _ in range(passengers)], np.int64),
        np.array([rng.randint(1, 3) for _ in range(passengers)], np.int32),
        Bids.of(passengers, by_driver),
    )


def bids_of(case):
    """In the form of checker.all_bids."""
    bids = case.bids
    return {
        (
            case.drivers[bids.driver_of(b)],
            frozenset(case.passengers[p] for p in bids.riders_of(b)),
        ): (
            bids.savings[b] / 1e6,
            bool(case.trusted[b]),
        )
        for b in range(len(bids))
    }
