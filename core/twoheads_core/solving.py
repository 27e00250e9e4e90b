"""One case, one algorithm, one time limit: from a source to an answer."""

from collections.abc import Callable
from dataclasses import replace

from twoheads_core.algorithms.family import Algorithm
from twoheads_core.algorithms.yardsticks import EXACT
from twoheads_core.answer import Answer, make_answer
from twoheads_core.bidding import make_case
from twoheads_core.case import Case
from twoheads_core.deadline import Deadline
from twoheads_core.exact.solver import solve_exact
from twoheads_core.geometry import KM, roads, trip_table
from twoheads_core.readers.sources import Source
from twoheads_core.readers.text import notices
from twoheads_core.trips import CAMPAIGN_BIDS_PER_DRIVER, BidSettings, Trips

_BIDDING_SHARE = 0.7
_BOUND_SECONDS = 5
"""How long `exact` may work on the bound that goes with another algorithm's answer."""
_ANSWER_SECONDS_A_PERSON = 1e-4
"""Kept back from the time limit, for routes and output."""


def solve_source(
    source: Source | Case,
    algorithm: Algorithm,
    seed: int,
    deadline: Deadline,
    progress: Callable[[str], None],
) -> Answer:
    case = source if isinstance(source, Case) else _load(source, deadline, progress)
    deadline = Deadline(deadline.at - _ANSWER_SECONDS_A_PERSON * case.bids.people, deadline.stop)
    if algorithm.family is EXACT:
        limit = deadline.within(algorithm.parameters["seconds"])
        packing = solve_exact(case, limit, progress=progress)
        winners, bound, feasible = packing.winners.tolist(), packing.bound, True
    else:
        bound = solve_exact(
            case, deadline.share(0.2).within(_BOUND_SECONDS), progress=progress
        ).bound
        if isinstance(source, Source):
            case = _for_search(case, source, deadline, progress)
        progress(f"running {algorithm.label({})}")
        result = algorithm.run(case, seed, deadline)
        if deadline.passed and result.evaluations < algorithm.budget:
            notices.warning(
                "the search stopped after %d of its %d evaluations",
                result.evaluations,
                algorithm.budget,
            )
        winners, feasible = list(result.winners), result.feasible
    if case.survey and not case.survey.examined.all():
        # No route is shorter than its driver's own, so no bid saves more than its riders' prices.
        bound = int(case.prices.sum()) + len(case.passengers)
    answer = make_answer(
        case,
        algorithm.label({"seconds": algorithm.parameters.get("seconds", 0)}),
        winners,
        bound,
        feasible=feasible,
        interrupted=deadline.stop.is_set(),
    )
    if isinstance(source, Source) and "bids_per_driver" not in source.settings:
        return replace(answer, bids_per_driver=0)
    return answer


def _load(source: Source, deadline: Deadline, progress: Callable[[str], None]) -> Case:
    """Only the bids that keep trust: no others can win, or move the bound."""
    settings, content = source.bid_settings(0), source.read()
    if isinstance(content, Case):
        return content
    _note_impossible_trips(content, settings)
    limit = deadline.share(_BIDDING_SHARE)
    return make_case(
        source.name, content, settings, trusted_only=True, deadline=limit, progress=progress
    )


def _note_impossible_trips(trips: Trips, settings: BidSettings) -> None:
    """They are often slips, such as a latitude in the place of a longitude."""
    minutes = trip_table(trips.people, settings)[:, KM] * roads(settings)[1]
    late = [
        repr(person.id)
        for person, needed in zip(trips.people, minutes.tolist(), strict=True)
        if person.earliest_departure + needed > person.latest_arrival + 1e-6
    ]
    if late:
        named = ", ".join(late[:5]) + f" and {len(late) - 5:,} more" * (len(late) > 5)
        notices.warning(
            "even alone, these cannot arrive in time at %g km/h: %s", settings.speed, named
        )


def _for_search(
    case: Case, source: Source, deadline: Deadline, progress: Callable[[str], None]
) -> Case:
    """The case as a campaign would have it, so that a seed gives the same result in both."""
    if not case.survey:
        return case
    settings, limit = source.bid_settings(CAMPAIGN_BIDS_PER_DRIVER), deadline.share(_BIDDING_SHARE)
    return make_case(case.name, case.survey.trips, settings, deadline=limit, progress=progress)
