import numpy as np
import pytest

import twoheads
from tests.support.cases import random_auction, random_trips
from twoheads_core.ridesharing import reference
from twoheads_core.ridesharing.bidding.auction import make_case
from twoheads_core.ridesharing.trips import BidOptions, Request, Trips

WIDTHS = [0, 1, 2, 3, 4, 5, 7, 8, 9, 15, 16, 17, 31, 32, 33, 63, 64, 65, 127, 128, 129]


def vectors_for(case, size, seed):
    """Of every density, and feasible ones with and without a flipped bit."""
    rng = np.random.default_rng(seed)
    vectors = rng.random((61, size)) < rng.random((61, 1)) ** 3
    for n, vector in enumerate(vectors[:30]):
        winners = case.bids.pack(rng.permutation(len(case.bids))[: n + 1])
        vector[:] = False
        vector[winners] = True
        vector[[len(case.bids) + p for bid in winners for p in case.bids.riders_of(bid)]] = True
        if size and n % 3 == 0:
            vector[rng.integers(size)] ^= True
    return vectors


def assert_agrees(case, seed):
    paper = case.fitness_function("paper")
    repair = case.fitness_function("repair")
    vectors = vectors_for(case, paper.size, seed)
    fitness = paper.score(vectors)[0]
    assert fitness.tolist() == reference.paper_fitness(case, vectors).tolist()
    wishes = np.ascontiguousarray(vectors[:, : repair.size])
    assert (
        repair.score(wishes)[0].tolist()
        == reference.repair_fitness(case, repair.bids, wishes).tolist()
    )
    return fitness


@pytest.mark.parametrize("seed", range(8))
def test_c_equals_the_reference_with_seats_and_trust(cpu, seed):
    case = make_case("c", random_trips(seed, 12, 18), BidOptions(bids_per_driver=40))
    fitness = assert_agrees(case, seed)
    assert (fitness >= 0).any()
    assert (fitness < 0).any()
    assert len(case.trust_violations.terms) > 32


@pytest.mark.parametrize("width", WIDTHS)
def test_every_width_works_in_both_encodings(cpu, width):
    for bids, passengers in [(width // 2, width - width // 2), (width, 9), (0, width)]:
        case = random_auction(width, bids, passengers)
        assert_agrees(case, width)
        optimum = twoheads.solve(case).savings
        for spec in ("sansde(1,3,generations=20)", "de(4,generations=20,encoding=repair)"):
            assert 0 <= twoheads.solve(case, spec).savings <= optimum


def test_large_amounts_add_up_exactly(cpu):
    case = random_auction(0, 200, 300)
    case.bids.savings[:] = 10**15 - case.bids.savings
    assert_agrees(case, 0)


def test_clashes_beyond_16_bits_add_up_exactly(cpu):
    case = random_auction(0, 200, 30)
    case.seats[:] = 1_000
    assert assert_agrees(case, 0).min() < -(2**16) * 10**6


def test_violations_by_hand():
    def person(name, role, seats, min_trust):
        return Request(name, role, 52, 4, 52.1, 4, 420, 480, seats, 0.5, min_trust)

    people = [
        person("d", "driver", 4, 3),
        person("p", "passenger", 2, 2),
        person("q", "passenger", 1, 0),
    ]
    trust = {("d", "p"): 2, ("d", "q"): 3, ("p", "d"): 1.5, ("p", "q"): 0.25}
    case = make_case("c", Trips.of(people, trust), BidOptions())
    bid = {tuple(case.bids.riders_of(b)): b for b in range(3)}

    def fitness(*ones):
        return case.fitness_function("paper").score(np.isin(np.arange(5), ones)[None])[0][0] / 1e6

    p, q = 3, 4  # the passengers' variables
    trip = case.fares[0] / 1e6
    assert fitness() == 0
    assert fitness(bid[1,], q) == trip
    assert fitness(p) == -4  # U1 = 2 n_p
    assert fitness(bid[0,], p) == -(4 * 1 + 4 * 0.5)  # U4 + U5, each times n_p²
    assert fitness(bid[0, 1], p, q) == -(6 + 1.75)  # and U6
    assert fitness(bid[0, 1], q) == -4  # distrust of someone who stays home does not count
    assert fitness(bid[0,], bid[1,], p, q) == -(6 + 1)  # and U2
