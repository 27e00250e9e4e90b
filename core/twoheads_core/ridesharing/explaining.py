"""From winning bids to an answer: each ride's stops and costs, and why others are left out."""

from collections.abc import Iterator, Sequence

import numpy as np

from twoheads_core.arrays import owners_of
from twoheads_core.problems.optimum import is_proved
from twoheads_core.ridesharing.answer import Answer, LeftOut, Reason, Ride, Share, Stop
from twoheads_core.ridesharing.bidding.geometry import KM
from twoheads_core.ridesharing.bidding.travel import Travel, travel_of
from twoheads_core.ridesharing.bids import MILLION, to_millionths
from twoheads_core.ridesharing.clocks import Clocks
from twoheads_core.ridesharing.ridesharing_case import BiddingReport, Fit, Fits, RidesharingCase
from twoheads_core.ridesharing.trips import Request, Role

_EXPLANATIONS: dict[Reason, str] = {
    "no_fit": "no {other} fits their time or route, or there are too few seats",
    "trust": "trust forbids the {other}s who fit",
    "better_used": "the {other}s who fit were better used",
    "not_examined": "time ran out before all their bids were made",
}


def make_answer(
    case: RidesharingCase,
    algorithm: str,
    winners: Sequence[int],
    bound: int,
    *,
    feasible: bool,
    interrupted: bool,
    searched: bool,
) -> Answer:
    """Explain the winning bids as rides, and say why the others are left out.

    `searched` says that the winners come from a heuristic, which may have missed rides.
    """
    bidding = case.bidding
    savings = case.bids.value(np.array(winners, np.int64))
    travel = travel_of(bidding.trips, bidding.bid_options) if bidding else None
    rides = tuple(_ride(case, bid, travel) for bid in winners)
    optimal = feasible and is_proved(savings / MILLION, max(bound, savings) / MILLION)
    return Answer(
        case=case.name,
        algorithm=algorithm,
        drivers=len(case.drivers),
        passengers=len(case.passengers),
        bids=len(case.bids),
        bids_per_driver=bidding.bid_options.bids_per_driver if bidding else 0,
        savings=savings / MILLION,
        bound=max(bound, savings) / MILLION,
        optimal=optimal,
        feasible=feasible,
        interrupted=interrupted,
        rides=rides,
        left_out=tuple(_left_out(case, rides, searched=searched and not optimal)),
        trips=bidding.trips if bidding else None,
    )


def _ride(case: RidesharingCase, bid: int, travel: Travel | None) -> Ride:
    driver = int(case.bids.driver_of(np.array(bid)))
    riders = case.bids.riders_of(bid)
    saving = int(case.bids.savings[bid])
    if case.bidding and travel:
        return _routed_ride(case.bidding, travel, driver, riders, saving)
    names = tuple(case.passengers[rider] for rider in riders)
    return Ride(case.drivers[driver], names, saving / MILLION)


def _routed_ride(
    bidding: BiddingReport, travel: Travel, driver: int, riders: list[int], saving: int
) -> Ride:
    request = bidding.trips.drivers[driver]
    passengers = [bidding.trips.passengers[rider] for rider in riders]
    route = travel.route(driver, riders)
    clocks = bidding.trips.clocks
    stops = [
        _stop(passengers[number // 2], minute, clocks, is_pickup=number % 2 == 0)
        for number, minute in zip(route.stops, route.minutes, strict=True)
    ]
    direct_km = travel.table[bidding.trips.rows_of(driver, riders), KM].tolist()
    alone = [to_millionths(km * bidding.bid_options.cost_per_km) for km in direct_km]
    cost = max(0, sum(alone) - saving)
    shares = zip([request, *passengers], alone, _split(cost, alone), strict=True)
    return Ride(
        request.id,
        tuple(passenger.id for passenger in passengers),
        saving / MILLION,
        tuple(stops),
        route.km,
        cost / MILLION,
        request.earliest_departure,
        route.arrival,
        tuple(Share(member.id, own / MILLION, part / MILLION) for member, own, part in shares),
        clocks.at_origin(request.id, request.earliest_departure).datetime(),
        clocks.at_destination(request.id, route.arrival).datetime(),
    )


def _stop(passenger: Request, minute: float, clocks: Clocks, *, is_pickup: bool) -> Stop:
    name = passenger.id
    if is_pickup:
        when = clocks.at_origin(name, minute).datetime()
        return Stop(name, "pickup", minute, passenger.origin_lat, passenger.origin_lon, when)
    when = clocks.at_destination(name, minute).datetime()
    return Stop(name, "dropoff", minute, passenger.dest_lat, passenger.dest_lon, when)


def _split(cost: int, weights: list[int]) -> list[int]:
    """Divide a cost by these weights.

    In proportion and in whole numbers; the largest remainders take what is left over.
    """
    total = max(1, sum(weights))
    parts = [cost * weight // total for weight in weights]
    by_remainder = sorted(range(len(parts)), key=lambda n: -(cost * weights[n] % total))
    for n in by_remainder[: cost - sum(parts)]:
        parts[n] += 1
    return parts


def _left_out(case: RidesharingCase, rides: Sequence[Ride], *, searched: bool) -> Iterator[LeftOut]:
    if bidding := case.bidding:
        driver_fits = bidding.driver_fits
        passenger_fits = bidding.passenger_fits
        examined = bidding.examined.tolist()
    else:
        driver_fits, passenger_fits = _fits_in_ready_made_bids(case)
        examined = [True] * len(case.drivers)
    driving = {ride.driver for ride in rides}
    for name, fit, known in zip(case.drivers, driver_fits.tolist(), examined, strict=True):
        if name not in driving:
            yield _explained(name, "driver", _reason(fit, known), searched)
    carried = {name for ride in rides for name in ride.passengers}
    all_known = all(examined)
    for name, fit in zip(case.passengers, passenger_fits.tolist(), strict=True):
        if name not in carried:
            yield _explained(name, "passenger", _reason(fit, all_known), searched)


def _reason(fit: int, all_bids_known: bool) -> Reason:
    if fit == Fit.TRUSTED_BID:
        return "better_used"
    if not all_bids_known:
        return "not_examined"
    return "trust" if fit == Fit.UNTRUSTED_BID else "no_fit"


def _explained(name: str, role: Role, reason: Reason, searched: bool) -> LeftOut:
    explanation = _EXPLANATIONS[reason].format(other="passenger" if role == "driver" else "driver")
    if searched and reason == "better_used":
        explanation += ", or the search missed them"
    return LeftOut(name, role, reason, explanation)


def _fits_in_ready_made_bids(case: RidesharingCase) -> tuple[Fits, Fits]:
    """The drivers', and the passengers'."""
    bids = case.bids
    of_bids = np.where(case.trusted, Fit.TRUSTED_BID, Fit.UNTRUSTED_BID).astype(np.uint8)
    drivers = np.zeros(bids.drivers, np.uint8)
    np.maximum.at(drivers, owners_of(bids.firsts), of_bids)
    passengers = np.zeros(bids.passengers, np.uint8)
    np.maximum.at(passengers, bids.riders, of_bids[owners_of(bids.starts)])
    return drivers, passengers
