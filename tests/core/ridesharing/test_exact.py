import csv
import threading

import numpy as np
import pytest

import twoheads
from tests.support import checker
from tests.support.cases import bids_of, random_auction, random_trips
from twoheads_core.deadline import Deadline
from twoheads_core.ridesharing.bidding.auction import make_case
from twoheads_core.ridesharing.exact import proof, solver
from twoheads_core.ridesharing.exact.highs import solve_program
from twoheads_core.ridesharing.exact.relaxation import price, relax
from twoheads_core.ridesharing.exact.solver import solve_exact
from twoheads_core.ridesharing.readers.sources import Source
from twoheads_core.ridesharing.trips import BidOptions

NOBODY = np.empty(0, np.int32)


@pytest.mark.parametrize("seed", range(100, 160))
def test_exact_equals_brute_force(seed):
    trips = random_trips(seed, 4, 5)
    answer = twoheads.solve(make_case("c", trips, BidOptions()))
    optimum = checker.best_packing(checker.all_bids(trips.people, trips.trust))
    assert answer.optimal
    assert (answer.savings, answer.bound) == pytest.approx((optimum, optimum), abs=1e-5)
    assert checker.broken_rules(answer.as_dict(), trips.people, trips.trust) == set()


@pytest.mark.parametrize("seed", range(30))
def test_no_bound_of_the_relaxation_is_below_the_optimum(seed):
    case = random_auction(seed, 30, 9, per_driver=5)
    bids = {
        (str(case.bids.driver_of(b)), frozenset(case.bids.riders_of(b))): (
            case.bids.savings[b],
            True,
        )
        for b in np.argsort(case.bids.savings)
    }
    optimum = checker.best_packing(bids)
    bounds = [relaxed.pricing.bound for relaxed in relax(case.bids, Deadline())]
    prices = np.random.default_rng(seed).integers(0, 5_000_000, 9)
    assert min(*bounds, price(case.bids, prices, 0).bound) >= optimum
    assert bounds[-1] <= 1.15 * optimum


@pytest.fixture
def tiny_cores(monkeypatch):
    """Small cases take the way of a city."""
    monkeypatch.setattr(solver, "_TINY", 0)
    monkeypatch.setattr(solver, "_SMALL", 0)


@pytest.mark.parametrize("largest", [10, 100_000])
@pytest.mark.parametrize("seed", range(4))
def test_the_bound_covers_bids_that_highs_never_saw(seed, largest, tiny_cores, monkeypatch):
    monkeypatch.setattr(proof, "LARGEST_CORE", largest)
    case = random_auction(seed, 400, 40, per_driver=20)
    optimum = solve_program(case.bids, NOBODY, Deadline()).savings
    found = solve_exact(case, Deadline().within(0.7 if largest == 10 else 60))
    assert found.savings <= optimum <= found.bound
    assert found.optimal == (found.bound - found.savings <= 1e-6 * found.savings)
    assert largest == 10 or (found.optimal and found.savings == optimum)


def test_a_stopped_search_claims_no_proof():
    stop = threading.Event()
    found = solve_exact(
        random_auction(0, 8_000, 300), Deadline(stop=stop), progress=lambda _: stop.set()
    )
    assert 0 < found.savings < found.bound
    assert not found.optimal


def known(data, file):
    with (data / file).open() as rows:
        return {row[0]: float(row[-1]) for row in list(csv.reader(rows))[1:]}


@pytest.mark.parametrize(
    "file",
    [
        "auctions/0000.txt",
        "auctions/easy0000.txt",
        "auctions/hard0000.txt",
        "setpacking/pb_100rnd0100.dat",
        "setpacking/pb_100rnd0500.dat",
    ],
)
def test_published_optima(data, file):
    values = known(data, "auctions/optima.csv") | known(data, "setpacking/best_known.csv")
    optimum, reports = values[file.partition("/")[2]], []
    found = solve_program(twoheads.load_case(data / file).bids, NOBODY, Deadline(), reports.append)
    assert found.optimal
    assert found.savings / 1e6 == pytest.approx(optimum, abs=1e-4)
    assert all(report.savings <= found.savings <= report.bound for report in reports)


def test_an_unproved_answer_says_so(data):
    answer = twoheads.solve(data / "setpacking/pb_500rnd0100.dat", time_limit=1)
    assert not answer.optimal
    assert 0 < answer.savings <= 323 < answer.bound


def test_the_melbourne_hour_is_proved_over_all_bids(data):
    trips = Source(str(data / "melbourne/Ridesharing_S_1.csv"), start="07:00", end="08:00").read()
    answer = twoheads.solve(make_case("c", trips, BidOptions()))
    assert (round(answer.savings, 3), answer.optimal) == (2895.266, True)
    assert checker.broken_rules(answer.as_dict(), trips.people, {}) == set()


def test_greedy_takes_the_best_saving_first():
    case, taken, total = random_auction(5, 40, 30), set(), 0
    for (driver, riders), (saving, _) in sorted(bids_of(case).items(), key=lambda bid: -bid[1][0]):
        if not taken & {driver, *riders}:
            taken, total = taken | {driver, *riders}, total + saving
    assert twoheads.solve(case, "greedy").savings == pytest.approx(total)
