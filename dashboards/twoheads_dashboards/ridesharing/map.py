"""A page that draws the rides. It has no base map, so it needs no network."""

from collections import Counter
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from twoheads_core.errors import InputError, TwoheadsError
from twoheads_core.notices import notices
from twoheads_core.ridesharing.answer import Answer, LeftOut, Ride
from twoheads_core.ridesharing.trips import Request, Trips
from twoheads_dashboards.files import render_page, write_text
from twoheads_dashboards.ridesharing.rides import headline
from twoheads_dashboards.text.phrases import clock, count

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


def write_map(answer: Answer, path: Path) -> None:
    """Write the page that draws an answer's rides, and those who are left out."""
    if not answer.trips:
        raise InputError(f"{answer.case} holds ready-made bids and no places, so it has no map")
    people = {person.id: person for person in answer.trips.people}
    places = [_places(people[ride.driver], ride) for ride in answer.rides]
    routes = _road_routes(answer.trips, places)
    reasons = Counter(person.reason for person in answer.left_out)
    page = render_page(
        "twoheads_dashboards.ridesharing",
        "map.html",
        name=answer.case,
        headline=headline(answer),
        by_road=answer.travel_times == "roads",
        straight=routes is None,
        steps_a_degree=_STEPS_A_DEGREE,
        rides=list(map(_ride, answer.rides, places, routes or places)),
        left_out=[_left_out(left, people[left.id], answer.trips) for left in answer.left_out],
        reasons={reason: f"{_REASONS[reason]} ({n:,})" for reason, n in reasons.most_common()},
    )
    write_text(path, page)


def _places(person: Request, ride: Ride | None = None) -> list[Coordinates]:
    stops = [(stop.lat, stop.lon) for stop in ride.stops] if ride else []
    return [(person.origin_lat, person.origin_lon), *stops, (person.dest_lat, person.dest_lon)]


def _road_routes(trips: Trips, places: list[list[Coordinates]]) -> list[Any] | None:
    if not trips.roads:
        return None
    from twoheads_core.ridesharing.roads.ride_lines import road_paths  # HTTP is slow to import

    try:
        return road_paths(trips.roads.source, places) if places else []
    except TwoheadsError as error:
        notices.warning("the map joins the stops by straight lines, because %s", error)
        return None


def _line(places: ArrayLike) -> list[int]:
    """Each latitude and longitude as steps from the one before, which keeps the page small."""
    steps = np.rint(np.asarray(places) * _STEPS_A_DEGREE).astype(np.int64)
    line: list[int] = np.diff(steps, axis=0, prepend=[[0, 0]]).ravel().tolist()
    return line


def _short(name: str) -> str:
    """An id short enough for a title. Some are hashes of 40 characters."""
    return name if len(name) <= _LONGEST_ID else f"{name[:8]}…{name[-4:]}"


def _ride(ride: Ride, places: list[Coordinates], route: ArrayLike) -> dict[str, Any]:
    assert ride.departure is not None
    assert ride.arrival is not None
    verbs = {"pickup": "Pick up", "dropoff": "Drop off"}
    driver = _short(ride.driver)
    stops = [
        ("start", ride.departure, f"{driver} leaves"),
        *((s.action, s.minute, f"{verbs[s.action]} {_short(s.passenger)}") for s in ride.stops),
        ("end", ride.arrival, f"{driver} arrives"),
    ]
    minutes = round(ride.arrival - ride.departure)
    return {
        "ids": [ride.driver, *ride.passengers],
        "title": f"{driver} with {', '.join(map(_short, ride.passengers))}",
        "summary": f"{ride.km:.1f} km in {count(minutes, 'minute')}, saving {ride.savings:.2f}",
        "minute": ride.departure,
        "line": _line(route),
        "places": _line(places),
        "stops": [(action, clock(minute), text) for action, minute, text in stops],
        "costs": [
            (share.id, f"{share.alone:.2f}", f"{share.pays:.2f}", f"{share.alone - share.pays:.2f}")
            for share in ride.shares
        ],
    }


def _left_out(left: LeftOut, person: Request, trips: Trips) -> dict[str, Any]:
    place = trips.addresses.get(left.id)
    source = f" From {place} of the file." if place else ""
    return {
        "ids": [left.id],
        "title": f"{left.id}, {left.role}",
        "summary": f"Unmatched, because {left.explanation}.{source}",
        "reason": left.reason,
        "minute": person.earliest_departure,
        "line": _line(_places(person)),
        "places": _line(_places(person)),
        "stops": [
            ("start", clock(person.earliest_departure), "Earliest departure"),
            ("end", clock(person.latest_arrival), "Latest arrival"),
        ],
    }
