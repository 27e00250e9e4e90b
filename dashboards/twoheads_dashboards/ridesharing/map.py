"""A page that draws the rides. It has no base map, so it needs no network."""

from collections import Counter
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from twoheads_core.arrays import Floats
from twoheads_core.deadline import Deadline
from twoheads_core.errors import InputError, TwoheadsError
from twoheads_core.notices import notices
from twoheads_core.ridesharing.answer import Answer, LeftOut, Ride
from twoheads_core.ridesharing.clocks import Clocks
from twoheads_core.ridesharing.trips import Request, Trips
from twoheads_dashboards.files import render_page, write_text
from twoheads_dashboards.ridesharing.rides import headline
from twoheads_dashboards.ridesharing.time_text import hour_label, in_sequence, ride_times
from twoheads_dashboards.text.phrases import count

Coordinates = tuple[float, float]

_STEPS_A_DEGREE = 100_000
"""The unit in which places are written: a step is about a metre."""
_LONGEST_ID = 24
_REASONS = {
    "no_fit": "Nobody fits",
    "trust": "Trust forbids",
    "better_used": "Others were a better match",
    "not_examined": "Time ran out",
}


def write_map(answer: Answer, path: Path, deadline: Deadline | None = None) -> None:
    """Write the page that draws an answer's rides, and those who are left out.

    The deadline ends only the wait for a road server that limits requests.
    """
    if not answer.trips:
        raise InputError(f"{answer.case} holds ready-made bids and no places, so it has no map")
    people = {person.id: person for person in answer.trips.people}
    places = [_places(people[ride.driver], ride) for ride in answer.rides]
    routes = _road_routes(answer.trips, places, deadline or Deadline())
    clocks = answer.trips.clocks
    rides = [
        _ride(ride, stops, stops if route is None else route, clocks)
        for ride, stops, route in zip(answer.rides, places, routes, strict=True)
    ]
    left_out = [_left_out(left, people[left.id], answer.trips) for left in answer.left_out]
    hours = sorted({int(trip["minute"] // 60) for trip in rides + left_out})
    reasons = Counter(person.reason for person in answer.left_out)
    page = render_page(
        "twoheads_dashboards.ridesharing",
        "map.html",
        name=answer.case,
        headline=headline(answer),
        by_road=answer.travel_times == "roads",
        straight=all(route is None for route in routes),
        some_straight=any(route is None for route in routes),
        steps_a_degree=_STEPS_A_DEGREE,
        rides=rides,
        left_out=left_out,
        hours={hour: hour_label(hour, clocks) for hour in hours},
        reasons={reason: f"{_REASONS[reason]} ({n:,})" for reason, n in reasons.most_common()},
    )
    write_text(path, page)


def _places(person: Request, ride: Ride | None = None) -> list[Coordinates]:
    stops = [(stop.lat, stop.lon) for stop in ride.stops] if ride else []
    return [(person.origin_lat, person.origin_lon), *stops, (person.dest_lat, person.dest_lon)]


def _road_routes(
    trips: Trips, places: list[list[Coordinates]], deadline: Deadline
) -> list[Floats | None]:
    """Each ride's line along the roads. None where it is to be drawn straight."""
    if not trips.roads or not places:
        return [None] * len(places)
    from twoheads_core.ridesharing.roads.ride_lines import road_paths  # HTTP is slow to import

    try:
        routes = road_paths(trips.roads.source, places, deadline)
    except TwoheadsError as error:
        notices.warning("the map joins the stops by straight lines, because %s", error)
        return [None] * len(places)
    if missing := sum(route is None for route in routes):
        notices.warning(
            "the map draws %s straight, since time ran out; give a longer --time-limit",
            count(missing, "ride"),
        )
    return routes


def _line(places: ArrayLike) -> list[int]:
    """Each latitude and longitude as steps from the one before, which keeps the page small."""
    steps = np.rint(np.asarray(places) * _STEPS_A_DEGREE).astype(np.int64)
    line: list[int] = np.diff(steps, axis=0, prepend=[[0, 0]]).ravel().tolist()
    return line


def _short(name: str) -> str:
    """An id short enough for a title. Some are hashes of 40 characters."""
    return name if len(name) <= _LONGEST_ID else f"{name[:8]}…{name[-4:]}"


def _ride(
    ride: Ride, places: list[Coordinates], route: ArrayLike, clocks: Clocks
) -> dict[str, Any]:
    assert ride.departure is not None
    assert ride.arrival is not None
    verbs = {"pickup": "Pick up", "dropoff": "Drop off"}
    driver = _short(ride.driver)
    actions = ["start", *(stop.action for stop in ride.stops), "end"]
    texts = [
        f"{driver} leaves",
        *(f"{verbs[stop.action]} {_short(stop.passenger)}" for stop in ride.stops),
        f"{driver} arrives",
    ]
    times = ride_times(ride, clocks)
    minutes = round(ride.arrival - ride.departure)
    return {
        "ids": [ride.driver, *ride.passengers],
        "title": f"{driver} with {', '.join(map(_short, ride.passengers))}",
        "summary": f"{ride.km:.1f} km in {count(minutes, 'minute')}, saving {ride.savings:.2f}",
        "minute": times[0].minute,
        "line": _line(route),
        "places": _line(places),
        "stops": list(zip(actions, in_sequence(times), texts, strict=True)),
        "costs": [
            (share.id, f"{share.alone:.2f}", f"{share.pays:.2f}", f"{share.alone - share.pays:.2f}")
            for share in ride.shares
        ],
    }


def _left_out(left: LeftOut, person: Request, trips: Trips) -> dict[str, Any]:
    place = trips.addresses.get(left.id)
    source = f" From {place} of the file." if place else ""
    leaves = trips.clocks.at_origin(left.id, person.earliest_departure)
    arrives = trips.clocks.at_destination(left.id, person.latest_arrival)
    earliest, latest = in_sequence([leaves, arrives])
    return {
        "ids": [left.id],
        "title": f"{left.id}, {left.role}",
        "summary": f"Unmatched, because {left.explanation}.{source}",
        "reason": left.reason,
        "minute": leaves.minute,
        "line": _line(_places(person)),
        "places": _line(_places(person)),
        "stops": [("start", earliest, "Earliest departure"), ("end", latest, "Latest arrival")],
    }
