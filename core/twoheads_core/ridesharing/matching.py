"""One case, one algorithm, one time limit: from a source to an answer."""

import math
from collections.abc import Callable
from dataclasses import replace

from twoheads_core.algorithms.early_stop import note_early_stop
from twoheads_core.algorithms.family import Algorithm
from twoheads_core.deadline import Deadline
from twoheads_core.notices import notices
from twoheads_core.ridesharing.answer import Answer
from twoheads_core.ridesharing.bidding.auction import make_case
from twoheads_core.ridesharing.bidding.travel import travel_of
from twoheads_core.ridesharing.bids import to_millionths
from twoheads_core.ridesharing.exact.resources import Resources
from twoheads_core.ridesharing.exact.solver import find_bound, solve_exact
from twoheads_core.ridesharing.explaining import make_answer
from twoheads_core.ridesharing.readers.direct_trips import name_some
from twoheads_core.ridesharing.readers.sources import Source
from twoheads_core.ridesharing.ridesharing_case import BiddingReport, RidesharingCase
from twoheads_core.ridesharing.solvers import EXACT
from twoheads_core.ridesharing.trips import CAMPAIGN_BIDS_PER_DRIVER, BidOptions, Trips

_BIDDING_PART = 0.7
"""The part of the time left that making bids may take."""
_BOUND_SECONDS = 5
"""How long `exact` may work on the bound that goes with another algorithm's answer."""
_ANSWER_SECONDS_A_PERSON = 1e-4
_ANSWER_SECONDS_WITHOUT_ROUTES = 2e-5
"""Kept back from the time limit for each person, for the answer and its output."""


def solve_source(
    source: Source | RidesharingCase,
    algorithm: Algorithm,
    seed: int,
    deadline: Deadline,
    progress: Callable[[str], None],
    resources: Resources,
) -> Answer:
    """Load a case if need be, run the algorithm on it, and explain the result."""
    case = source if isinstance(source, RidesharingCase) else _load(source, deadline, progress)
    seconds_a_person = _ANSWER_SECONDS_A_PERSON if case.bidding else _ANSWER_SECONDS_WITHOUT_ROUTES
    deadline = Deadline(deadline.at - seconds_a_person * case.bids.people, deadline.stop)
    if algorithm.family is EXACT:
        limit = deadline.within(algorithm.parameters["seconds"])
        limit = limit.within(algorithm.search_parameter("budget_seconds") or math.inf)
        packing = solve_exact(case, limit, progress, resources)
        winners = packing.winners.tolist()
        bound = packing.bound
        feasible = True
    else:
        bound = find_bound(case, deadline.part(0.2).within(_BOUND_SECONDS), progress, resources)
        if isinstance(source, Source):
            case = _for_search(case, source, deadline, progress)
        progress(f"running {algorithm.label({})}")
        result = algorithm.run(case, seed, deadline)
        if deadline.passed:
            note_early_stop(case, algorithm, result)
        winners = [int(bid) for bid in result.solution]
        feasible = result.feasible
    if case.bidding and not case.bidding.examined.all():
        bound = _bound_without_bids(case, case.bidding)
    answer = make_answer(
        case,
        "exact" if algorithm.family is EXACT else algorithm.label({}),
        winners,
        bound,
        feasible=feasible,
        interrupted=deadline.stop.is_set(),
        searched=algorithm.family is not EXACT,
    )
    if isinstance(source, Source) and "bids_per_driver" not in source.options:
        return replace(answer, bids_per_driver=0)
    return answer


def _bound_without_bids(case: RidesharingCase, bidding: BiddingReport) -> int:
    """A bound from the fares alone, in millionths, with one to spare for each person's rounding."""
    # No straight route is shorter than its driver's own, so no bid saves more than its riders pay.
    bound = int(case.fares.sum()) + len(case.passengers)
    if roads := bidding.trips.roads:  # a route by road may be
        drivers_km = float(roads.direct[: len(case.drivers), 0].sum())
        bound += to_millionths(drivers_km * bidding.bid_options.cost_per_km) + len(case.drivers)
    return bound


def _load(source: Source, deadline: Deadline, progress: Callable[[str], None]) -> RidesharingCase:
    """Load a case with only the bids that keep trust: no others can win, or move the bound."""
    bid_options = source.bid_options(0)
    content = source.read(deadline, progress)
    if isinstance(content, RidesharingCase):
        return content
    _note_impossible_trips(content, bid_options)
    limit = deadline.part(_BIDDING_PART)
    return make_case(
        source.name, content, bid_options, trusted_only=True, deadline=limit, progress=progress
    )


def _note_impossible_trips(trips: Trips, bid_options: BidOptions) -> None:
    """Warn of people who cannot arrive in time even alone.

    They are often slips, such as a latitude in the place of a longitude.
    """
    minutes = travel_of(trips, bid_options).direct_minutes
    late = [
        person
        for person, needed in zip(trips.people, minutes.tolist(), strict=True)
        if person.earliest_departure + needed > person.latest_arrival + 1e-6
    ]
    if late:
        how = "by road" if trips.roads else f"at {bid_options.speed:g} km/h"
        named = name_some(late, trips)
        notices.warning("even alone, these cannot arrive in time %s: %s", how, named)


def _for_search(
    case: RidesharingCase, source: Source, deadline: Deadline, progress: Callable[[str], None]
) -> RidesharingCase:
    """The case as a campaign would have it, so that a seed gives the same result in both."""
    if not case.bidding:
        return case
    bid_options = source.bid_options(CAMPAIGN_BIDS_PER_DRIVER)
    limit = deadline.part(_BIDDING_PART)
    return make_case(case.name, case.bidding.trips, bid_options, deadline=limit, progress=progress)
