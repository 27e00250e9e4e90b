"""From requests to trips: what depends on how long each person's direct trip takes."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from twoheads_core.deadline import Deadline
from twoheads_core.notices import notices
from twoheads_core.ridesharing.bidding.geometry import straight_minutes
from twoheads_core.ridesharing.case_options import FileOptions
from twoheads_core.ridesharing.readers.requests import Requests
from twoheads_core.ridesharing.trips import BidOptions, Request, Trips
from twoheads_core.tabular.row_faults import RowFaults
from twoheads_core.tabular.text import quote

Trust = Mapping[tuple[str, str], float]

_MOST_NAMED = 5


def by_straight_lines(
    requests: Requests, trust: Trust, options: FileOptions, bid_options: BidOptions
) -> Trips:
    """The requests as trips whose travel is estimated from straight lines."""
    people = requests.in_window
    if options.slack is not None:
        people = _with_arrivals(
            people, straight_minutes(people, bid_options).tolist(), options.slack
        )
    return _trips(people, trust, requests)


def by_road(
    requests: Requests,
    trust: Trust,
    options: FileOptions,
    bid_options: BidOptions,
    roads: str | Path,
    deadline: Deadline,
    progress: Callable[[str], None],
) -> Trips:
    """The requests as trips, with the legs that they need from a road server."""
    # Only now, since the modules for HTTP are slow to import.
    from twoheads_core.ridesharing.bidding.direct_roads import direct_trips
    from twoheads_core.ridesharing.bidding.needed_legs import fetch_matrix
    from twoheads_core.ridesharing.roads.client import connect, is_url

    with connect(roads, deadline, progress) as server:
        direct = direct_trips(server, requests.in_window, progress)
        faults = RowFaults(requests.path, requests.unit, skip=options.skip_bad_rows)
        for name, trip in direct.items():
            if trip.fault:
                cause = f"{quote(name)} {trip.fault}"
                faults.add(requests.addresses[name], cause, category=trip.fault_category)
        faults.settle(len(direct))
        people = [person for person in requests.in_window if not direct[person.id].fault]
        minutes = [direct[person.id].minutes for person in people]
        trips = _trips(_with_arrivals(people, minutes, options.slack or 0), trust, requests)
        # The map may be drawn later, from another working directory.
        source = roads if is_url(roads) else Path(roads).absolute()
        matrix = fetch_matrix(server, source, trips, direct, bid_options, progress)
    if cut_off := [trips.passengers[passenger] for passenger in matrix.cut_off]:
        message = "%s: these cannot be reached by road from any driver near them: %s"
        notices.warning(message, requests.path, name_some(cut_off, trips))
    return replace(trips, roads=matrix)


def name_some(people: Sequence[Request], trips: Trips) -> str:
    """The first few ids, each with its line where it has one."""
    names = []
    for person in people[:_MOST_NAMED]:
        address = trips.addresses.get(person.id)
        names.append(f"{quote(person.id)} ({address})" if address else quote(person.id))
    more = len(people) - len(names)
    return ", ".join(names) + (f" and {more:,} more" if more else "")


def _with_arrivals(people: list[Request], minutes: Iterable[float], slack: float) -> list[Request]:
    return [
        person._replace(latest_arrival=person.earliest_departure + direct + slack)
        if person.latest_arrival == math.inf
        else person
        for person, direct in zip(people, minutes, strict=True)
    ]


def _trips(people: list[Request], trust: Trust, requests: Requests) -> Trips:
    addresses = {
        person.id: requests.addresses[person.id].describe(requests.unit) for person in people
    }
    return replace(Trips.of(people, trust), addresses=addresses, clocks=requests.clocks)
