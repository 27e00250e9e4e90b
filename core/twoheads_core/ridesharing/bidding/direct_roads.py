"""Each person's own trip by road, and whose places the roads do not reach."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from twoheads_core.arrays import Floats
from twoheads_core.errors import ServiceError
from twoheads_core.ridesharing.bidding.geometry import great_circle_km
from twoheads_core.ridesharing.roads.client import Osrm, RefusalError
from twoheads_core.ridesharing.trips import Request

MAX_KM_TO_ROAD = 1.0
_TRIPS_A_TABLE = 16
"""Only a table's diagonal is of use here, so tables are small."""


class DirectTrip(NamedTuple):
    """One person's trip alone, by road; or why there is none."""

    km: float
    minutes: float
    on_road: Floats
    """The latitude and longitude of the origin and of the destination, moved onto the roads."""
    fault: str = ""
    fault_category: str = ""


def direct_trips(
    server: Osrm, people: Sequence[Request], progress: Callable[[str], None]
) -> dict[str, DirectTrip]:
    """Ask the server for each person's trip alone, by id."""
    batches = [people[n : n + _TRIPS_A_TABLE] for n in range(0, len(people), _TRIPS_A_TABLE)]
    trips: list[DirectTrip] = []
    try:
        for found in server.each(lambda batch: _ask(server, batch), batches, server.deadline):
            if server.deadline.stop.is_set():
                break
            trips += found
            progress(f"roads: {len(trips):,} of {len(people):,} direct trips")
    except ServiceError:
        if not server.deadline.stop.is_set():  # Ctrl-C also ends the wait for another try
            raise
    if len(trips) < len(people):
        raise KeyboardInterrupt  # there is no answer yet to give
    return {person.id: trip for person, trip in zip(people, trips, strict=True)}


def ends_of(people: Sequence[Request]) -> Floats:
    """The latitude and longitude of each person's origin and destination."""
    ends = [(p.origin_lat, p.origin_lon, p.dest_lat, p.dest_lon) for p in people]
    return np.array(ends, float).reshape(-1, 2, 2)


def _ask(server: Osrm, people: Sequence[Request]) -> list[DirectTrip]:
    ends = ends_of(people)
    try:
        table = server.table(ends[:, 0], ends[:, 1])
    except RefusalError as refusal:
        # A server with a radius of its own refuses a whole table for one point.
        if refusal.code != "NoSegment":
            raise
        if len(people) > 1:
            middle = len(people) // 2
            return _ask(server, people[:middle]) + _ask(server, people[middle:])
        fault = "has an origin or a destination that is far from any road"
        return [DirectTrip(np.inf, np.inf, ends[0], fault, fault)]
    on_road = np.stack([table.sources, table.targets], axis=1)
    # Otherwise OSRM moves a point to the nearest road without a word, be it in another country.
    moved_km = great_circle_km(ends, on_road)
    trips = []
    for n in range(len(people)):
        km, minutes = table.legs[n, n].tolist()
        trips.append(DirectTrip(km, minutes, on_road[n], *_fault(km, moved_km[n].tolist())))
    return trips


def _fault(km: float, moved_km: list[float]) -> tuple[str, str]:
    for end, moved in zip(("an origin", "a destination"), moved_km, strict=True):
        if moved > MAX_KM_TO_ROAD:
            category = f"has {end} far from any road"
            return f"{category}: the map's nearest is {moved:,.1f} km away", category
    if km == np.inf:
        fault = "has a destination that cannot be reached by road from the origin"
        return fault, fault
    return "", ""
