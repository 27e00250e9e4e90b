from dataclasses import replace

import pytest

import twoheads
from tests.support import checker
from tests.support.cases import bids_of, random_trips
from twoheads_core.deadline import Deadline
from twoheads_core.ridesharing.bidding import auction
from twoheads_core.ridesharing.bidding.auction import make_case
from twoheads_core.ridesharing.generator import generate_trips
from twoheads_core.ridesharing.readers.sources import BUILTIN, Source
from twoheads_core.ridesharing.ridesharing_case import thaw
from twoheads_core.ridesharing.trips import BidOptions, Trips


def assert_same_bids(trips, max_riders):
    ours = bids_of(make_case("c", trips, BidOptions(max_riders=max_riders)))
    plain = checker.all_bids(trips.people, trips.trust, max_riders)
    assert ours.keys() == plain.keys()
    for key, (saving, trusted) in plain.items():
        assert ours[key] == (pytest.approx(saving, abs=1e-6), trusted)
    return ours


@pytest.mark.parametrize("seed", range(15))
def test_bids_equal_those_found_by_trying_everything(seed):
    assert_same_bids(random_trips(seed), 3)


def test_four_riders_in_any_interleaving():
    trips = random_trips(1, drivers=1, passengers=4)
    roomy = [
        p._replace(latest_arrival=600, max_detour=4, seats=4 if p.role == "driver" else 1)
        for p in trips.people
    ]
    bids = assert_same_bids(Trips.of(roomy, trips.trust), 4)
    assert max(len(riders) for _, riders in bids) == 4


@pytest.mark.parametrize("seed", range(3))
def test_the_index_of_a_deep_tree_misses_nobody(seed):
    assert len(assert_same_bids(generate_trips(40, 300, seed), 1)) > 100


@pytest.mark.parametrize(("lat", "lon", "stretch"), [(0, 179.93, 1), (89.7, 0, 1), (-30, -70, 40)])
def test_the_date_line_a_pole_and_long_trips(lat, lon, stretch):
    def moved(p):
        lats = (lat + stretch * (x - 52) for x in (p.origin_lat, p.dest_lat))
        lons = ((lon + stretch * (x - 4) + 180) % 360 - 180 for x in (p.origin_lon, p.dest_lon))
        places = dict(
            zip(("origin_lat", "dest_lat", "origin_lon", "dest_lon"), (*lats, *lons), strict=True)
        )
        return p._replace(**places, latest_arrival=p.latest_arrival + 40 * stretch)

    assert assert_same_bids(Trips.of(map(moved, random_trips(2, 3, 12).people), {}), 2)


def test_untrusted_bids_never_crowd_out_trusted_ones():
    trips = random_trips(3, 6, 10)
    everything = bids_of(make_case("c", trips, BidOptions()))
    kept = bids_of(make_case("c", trips, BidOptions(bids_per_driver=4)))
    assert len(kept) < len(everything)
    for driver in trips.drivers:
        best, ours = (
            sorted((v[::-1] for (d, _), v in b.items() if d == driver.id), reverse=True)
            for b in (everything, kept)
        )
        assert ours == best[:4]


def test_a_passenger_with_the_drivers_own_trip_needs_no_detour():
    driver = random_trips(0).drivers[0]._replace(max_detour=0, min_trust=0, latest_arrival=600)
    twin = driver._replace(id="p", role="passenger", seats=1)
    bids = bids_of(make_case("c", Trips.of([driver, twin], {}), BidOptions(cost_per_km=2)))
    assert bids == {("d0", frozenset("p")): (pytest.approx(2 * checker.direct(driver)), True)}


@pytest.mark.parametrize("bids_per_driver", [0, 20])
def test_five_thousand_identical_trips_are_refused(bids_per_driver):
    one = random_trips(0).drivers[0]._replace(min_trust=0, latest_arrival=600)
    people = [
        one._replace(id=str(n), role=("driver", "passenger")[n % 2], seats=3 - 2 * (n % 2))
        for n in range(5_000)
    ]
    with pytest.raises(twoheads.InputError, match="Lower max_riders"):
        make_case("c", Trips.of(people, {}), BidOptions(bids_per_driver=bids_per_driver))


@pytest.mark.parametrize("limit", ["MAX_BIDS", "MAX_TRIES", "MAX_UNTRUSTED_BIDS"])
def test_each_limit_names_a_setting(limit, monkeypatch):
    monkeypatch.setattr(auction, limit, 5)
    with pytest.raises(twoheads.InputError, match=r"more than 5 .*(max_riders|bids_per_driver)"):
        make_case("c", random_trips(3, 6, 10), BidOptions())


def test_drivers_not_reached_in_time_are_marked():
    case = make_case("c", random_trips(3), BidOptions(), deadline=Deadline(0))
    assert (len(case.bids), case.bidding.examined.any()) == (0, False)


@pytest.mark.parametrize(
    ("end", "sizes", "optimum"),
    [("07:05", (44, 36, 14), 54.355), ("08:00", (956, 787, 161_157), 2786.517)],
)
def test_melbourne_agrees_with_an_independent_implementation(data, end, sizes, optimum):
    trips = Source(str(data / "melbourne/Ridesharing_S_1.csv"), start="07:00", end=end).read()
    case = make_case("c", trips, BidOptions())
    assert (len(case.drivers), len(case.passengers), len(case.bids)) == sizes
    answer = twoheads.solve(make_case("c", trips, BidOptions(bids_per_driver=20)))
    assert (round(answer.savings, 3), answer.optimal) == (optimum, True)


def test_a_stored_case_is_whole_and_its_name_is_no_part_of_it():
    case = twoheads.load_case("builtin:40x40")
    digest, content, _ = case.freeze()
    assert thaw("other", content).freeze()[0] == digest
    assert bids_of(thaw("other", content)) == bids_of(case)
    assert replace(case, seats=case.seats + 1).freeze()[0] != digest


DIGESTS = (
    "d41da072 3e077522 e87bb0bb 9188b3f5 f1cec758 cad5e47e 25ad358b b64127ca 1c55e99d df7d0c14"
)


@pytest.mark.parametrize(("name", "digest"), list(zip(BUILTIN, DIGESTS.split(), strict=True)))
def test_built_in_cases_never_change(name, digest):
    case = twoheads.load_case(f"builtin:{name}")
    assert f"{len(case.drivers)}x{len(case.passengers)}" == name
    assert case.freeze()[0][:8] == digest
    assert twoheads.load_case(f"generated:{name}:1").freeze()[0][:8] == digest
    assert twoheads.solve(case).savings > 0


@pytest.mark.parametrize("name", BUILTIN[-3:])
def test_in_the_largest_cases_drivers_compete_and_trust_binds(name):
    case = twoheads.load_case(f"builtin:{name}")
    optimum = twoheads.solve(case).savings
    assert case.bids.take(case.trusted.nonzero()[0]).ceiling() / 1e6 > optimum
    trusting = Trips.of([p._replace(min_trust=0) for p in case.bidding.trips.people], {})
    assert twoheads.solve(make_case("c", trusting, BidOptions())).savings > optimum
    assert name != "40x40" or 60 <= len(case.bids) + len(case.passengers) <= 100
