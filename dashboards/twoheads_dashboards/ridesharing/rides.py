"""The answer of `solve` as a table, CSV or JSON."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from twoheads_core.ridesharing.answer import Answer, Ride, iso_text
from twoheads_core.ridesharing.clocks import Clocks
from twoheads_dashboards.ridesharing.time_text import clock, in_sequence, ride_times
from twoheads_dashboards.text.escaping import for_terminal
from twoheads_dashboards.text.phrases import case_size, count
from twoheads_dashboards.text.table_formats import Column, Table, render, to_json

_PERSON_COLUMNS = (
    *("id", "role", "driver", "departure", "arrival", "departure_minute", "arrival_minute"),
    *("cost_alone", "pays", "ride_km", "ride_savings", "reason", "explanation"),
    *("departure_datetime", "arrival_datetime"),
)
_TRAVEL_TIMES = {
    "roads": "Times and distances are by road, from OSRM.",
    "straight-line estimates": (
        "Times and distances are straight-line estimates; --roads gives those by road."
    ),
}


def render_answer(answer: Answer, style: str) -> str:
    """The answer as text, in the style table, csv or json."""
    if style == "json":
        return to_json(answer.as_dict())
    if style == "csv":
        rows = [list(map(person.get, _PERSON_COLUMNS)) for person in _people(answer)]
        return render([Table([Column(name) for name in _PERSON_COLUMNS], rows)], style)
    rides = [render([rides_table(answer)], style)] if answer.rides else []
    return "\n\n".join([*rides, *map(for_terminal, left_out_lines(answer)), headline(answer)])


def headline(answer: Answer) -> str:
    """The case's size, the savings, and whether they are proved optimal."""
    size = case_size(answer.drivers, answer.passengers, answer.bids)
    carried = sum(len(ride.passengers) for ride in answer.rides)
    among = ""
    if answer.bids_per_driver:
        among = f" among each driver's best {count(answer.bids_per_driver, 'bid')}"
    if not answer.feasible:
        quality = (
            f"nothing feasible was found; try encoding=repair. The bound is {answer.bound:.3f}"
        )
    elif answer.optimal:
        quality = f"proved optimal{among}"
    else:
        gap = (answer.bound - answer.savings) / answer.bound
        quality = f"unproved, within {gap:.3%} of the bound {answer.bound:.3f}{among}"
    lines = [f"{for_terminal(answer.case)}: {size}."]
    if answer.travel_times:
        lines.append(_TRAVEL_TIMES[answer.travel_times])
    rides = f"{count(carried, 'passenger')} in {count(len(answer.rides), 'ride')}"
    ending = " Interrupted." if answer.interrupted else ""
    lines.append(f"{rides}. Savings {answer.savings:.3f}: {quality}.{ending}")
    return "\n".join(lines)


def _itinerary(ride: Ride, clocks: Clocks) -> list[str]:
    verbs = {"pickup": "pick up", "dropoff": "drop"}
    times = in_sequence(ride_times(ride, clocks)[1:-1])
    return [
        f"{time} {verbs[stop.action]} {stop.passenger}"
        for time, stop in zip(times, ride.stops, strict=True)
    ]


def rides_table(answer: Answer) -> Table:
    """A row for each ride. With trips, it has the ride's stops and who pays what."""
    columns = [Column("driver"), Column("passengers"), Column("savings", ".3f")]
    rows: list[list[Any]] = [
        [ride.driver, ", ".join(ride.passengers), ride.savings] for ride in answer.rides
    ]
    if not answer.trips:
        return Table(columns, rows)
    for row, ride in zip(rows, answer.rides, strict=True):
        pays = ", ".join(f"{share.id} {share.pays:.2f}" for share in ride.shares)
        row += [ride.km, pays, ", ".join(_itinerary(ride, answer.trips.clocks))]
    return Table([*columns, Column("km", ".1f"), Column("pays"), Column("stops")], rows)


def left_out_lines(answer: Answer) -> Iterator[str]:
    """A line for each role and reason, naming those who have no ride."""
    groups = defaultdict(list)
    for person in answer.left_out:
        groups[person.role, person.explanation].append(person.id)
    for (role, explanation), names in sorted(groups.items()):
        yield f"{count(len(names), role)} left out, because {explanation}: {', '.join(names)}"


def _people(answer: Answer) -> Iterator[dict[str, Any]]:
    for ride in answer.rides:
        common = {"driver": ride.driver, "ride_km": ride.km, "ride_savings": ride.savings}
        members = [(ride.driver, "driver"), *((name, "passenger") for name in ride.passengers)]
        for n, (name, role) in enumerate(members):
            person = {"id": name, "role": role, **common}
            if answer.trips:
                person |= _times(name, ride, answer.trips.clocks)
                person |= {"cost_alone": ride.shares[n].alone, "pays": ride.shares[n].pays}
            yield person
    for left in answer.left_out:
        yield vars(left)


def _times(person: str, ride: Ride, clocks: Clocks) -> dict[str, Any]:
    """The columns that say when one member of a ride leaves and arrives."""
    assert ride.departure is not None
    assert ride.arrival is not None
    own = [stop.minute for stop in ride.stops if stop.passenger == person]
    departure, arrival = own or (ride.departure, ride.arrival)
    leaves = clocks.at_origin(person, departure)
    arrives = clocks.at_destination(person, arrival)
    return {
        "departure": clock(leaves.minute),
        "arrival": clock(arrives.minute),
        "departure_minute": round(departure, 3),
        "arrival_minute": round(arrival, 3),
        "departure_datetime": iso_text(leaves.datetime()),
        "arrival_datetime": iso_text(arrives.datetime()),
    }
