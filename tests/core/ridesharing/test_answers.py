import pytest

import twoheads
from tests.support import checker
from tests.support.cases import random_trips
from twoheads_core.ridesharing.bidding.auction import make_case
from twoheads_core.ridesharing.trips import BidOptions, Request, Trips

SEARCHES = ["de(2)", "sansde(1,3)", "sansde(5,6,encoding=repair)", "pso", "ga(encoding=repair)"]


def solve(trips, algorithm="exact", **settings):
    return twoheads.solve(make_case("c", trips, BidOptions(**settings)), algorithm)


@pytest.mark.parametrize("algorithm", [*SEARCHES, "greedy"])
def test_the_checker_accepts_every_answer(algorithm):
    from twoheads_core.catalogue import Catalogue

    spec, rides = Catalogue().parse(algorithm, {"generations": 200}).spec, 0
    for seed in range(12):
        trips = random_trips(seed, 4, 6)
        answer = solve(trips, spec)
        assert checker.broken_rules(answer.as_dict(), trips.people, trips.trust) == set()
        assert answer.savings <= solve(trips).savings <= answer.bound
        rides += len(answer.rides)
    assert rides > 6


def along(name, start, end, **more):
    """A trip north along one road."""
    role = "driver" if name[0] == "d" else "passenger"
    usual = Request(
        name, role, 52 + start, 4, 52 + end, 4.01, 420, 480, 3 if role == "driver" else 1, 0.5, 0
    )
    return usual._replace(**more)


PEOPLE = [along("d", 0, 0.2), along("p", 0.02, 0.15), along("q", 0.05, 0.18)]


@pytest.mark.parametrize(
    ("rule", "who", "change", "trust"),
    [
        ("seats", 0, {"seats": 1}, {}),
        ("detour", 0, {"max_detour": 0}, {}),
        ("driver late", 0, {"latest_arrival": 430}, {}),
        ("passenger late", 1, {"latest_arrival": 430}, {}),
        ("minutes", 1, {"earliest_departure": 425}, {}),
        ("role", 1, {"role": "driver"}, {}),
        ("driver's trust", 0, {"min_trust": 1}, {("p", "d"): 1, ("q", "d"): 1}),
        ("passenger's trust", 1, {"min_trust": 1}, {("d", "p"): 1, ("p", "q"): 1}),
        ("riders' trust", 1, {"min_trust": 1}, {("p", "d"): 1, ("q", "p"): 1}),
    ],
)
def test_the_checker_rejects_each_broken_rule(rule, who, change, trust):
    answer = solve(Trips.of(PEOPLE, {})).as_dict()
    assert checker.broken_rules(answer, PEOPLE, {}) == set()
    changed = [p._replace(**change) if n == who else p for n, p in enumerate(PEOPLE)]
    assert checker.broken_rules(answer, changed, trust) == {rule}


def test_the_checker_rejects_doubled_and_misreported_rides():
    answer = solve(Trips.of(PEOPLE, {})).as_dict()
    (ride,) = answer["rides"]

    def broken(*rides):
        return checker.broken_rules(answer | {"rides": rides}, PEOPLE, {})

    assert broken(ride, ride) == {"driver twice", "passenger twice", "total"}
    assert broken(ride | {"savings": 99}) == {"savings", "total"}
    assert "order" in broken(ride | {"stops": ride["stops"][::-1]})
    assert "stops" in broken(ride | {"passengers": ["p"]})


def test_the_platforms_own_check_rejects_bad_solutions():
    people = [*PEOPLE, along("d2", 0, 0.2, min_trust=1)]
    case = make_case("c", Trips.of(people, {("d2", "p"): 1}), BidOptions())
    bid = {(int(case.bids.driver_of(b)), *case.bids.riders_of(b)): b for b in range(len(case.bids))}
    for winners, cause in [
        ([bid[0, 0], bid[1, 0]], "passenger twice"),
        ([bid[0, 0], bid[0, 1]], "two rides"),
        ([bid[1, 1]], "trust"),
        ([bid[0, 0]], "claimed"),
    ]:
        with pytest.raises(ValueError, match=cause):
            case.check(winners, 1)


@pytest.mark.parametrize("seed", range(10))
def test_shares_add_up_and_nobody_pays_more_than_alone(seed):
    trips = random_trips(seed, 5, 9)
    people, answer = {p.id: p for p in trips.people}, solve(trips, cost_per_km=0.3)
    assert answer.rides
    for ride in answer.rides:
        assert sum(round(share.pays * 1e6) for share in ride.shares) == round(ride.cost * 1e6)
        assert ride.cost == pytest.approx(0.3 * ride.km, abs=1e-5)
        assert ride.stops[-1].minute <= ride.arrival <= people[ride.driver].latest_arrival
        for share in ride.shares:
            assert share.alone == pytest.approx(0.3 * checker.direct(people[share.id]), abs=1e-6)
            assert share.pays <= share.alone
            assert share.pays / share.alone == pytest.approx(
                ride.cost / (ride.cost + ride.savings), abs=1e-5
            )


@pytest.mark.parametrize("bids_per_driver", [0, 1])
def test_everyone_left_out_gets_the_true_reason(bids_per_driver):
    people = [
        along("d", 0, 0.2, seats=1),
        along("p-long", 0.01, 0.19),
        along("p-short", 0.08, 0.12),
        along("p-wary", 0.01, 0.19, min_trust=1),
        along("p-south", 0.2, 0),
        along("d-late", 0, 0.2, earliest_departure=900, latest_arrival=999),
    ]
    answer = solve(Trips.of(people, {}), bids_per_driver=bids_per_driver)
    assert {person.id: person.reason for person in answer.left_out} == {
        "p-short": "better_used",
        "p-wary": "trust",
        "p-south": "no_fit",
        "d-late": "no_fit",
    }


def test_with_no_time_for_bids_the_bound_still_holds():
    answer = twoheads.solve("builtin:40x40", time_limit=0.001)
    assert not answer.optimal
    assert answer.bound >= twoheads.solve("builtin:40x40").savings
    assert "not_examined" in {person.reason for person in answer.left_out}


def test_a_search_on_few_bids_has_a_bound_over_all():
    exact = twoheads.solve("generated:6x900:1")
    assert twoheads.solve("generated:6x900:1", "greedy").bound >= exact.savings
    assert twoheads.solve("generated:6x900:1", "greedy").bids < exact.bids
