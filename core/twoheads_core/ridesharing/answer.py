"""Who rides with whom, what each pays, and why the others are left out.

A number of minutes counts from the first midnight of the file, at its lowest UTC offset if it has
any. Money is in the unit of `cost_per_km`.
"""

import datetime as dt
from dataclasses import dataclass, field
from typing import Any, Literal

from twoheads_core.ridesharing.trips import Role, Trips

Reason = Literal["no_fit", "trust", "better_used", "not_examined"]


@dataclass(frozen=True)
class Stop:
    """Where a car picks a passenger up or drops them off.

    Attributes:
        passenger: Their id.
        action: "pickup" or "dropoff".
        minute: When, from the first midnight of the file. A car that is early waits for a pickup.
        lat: The latitude in degrees, as the file gives it.
        lon: The longitude.
        datetime: When, by the passenger's own clock. None unless the file has dates, and with no
            time zone unless it has UTC offsets.
    """

    passenger: str
    action: Literal["pickup", "dropoff"]
    minute: float
    lat: float
    lon: float
    datetime: dt.datetime | None = None


@dataclass(frozen=True)
class Share:
    """One member's part of the cost of a ride.

    Attributes:
        id: The driver's, or a passenger's.
        alone: What their direct trip would cost.
        pays: Their part of the ride's cost, in proportion to `alone` and never more than it.
    """

    id: str
    alone: float
    pays: float


@dataclass(frozen=True)
class Ride:
    """One car's trip. Of ready-made bids, only the first three attributes are known.

    Attributes:
        driver: The driver's id.
        passengers: Their ids, sorted.
        savings: What its members would pay alone, less its cost.
        stops: Each `Stop` in order, between the driver's own origin and destination.
        km: The length of the whole route.
        cost: That length times `cost_per_km`.
        departure: When the driver sets off, in minutes from the first midnight of the file.
        arrival: When the driver arrives.
        shares: The driver's `Share`, and then each passenger's.
        departure_datetime: The departure by the driver's own clock, as `Stop.datetime` is.
        arrival_datetime: The arrival, likewise.
    """

    driver: str
    passengers: tuple[str, ...]
    savings: float
    stops: tuple[Stop, ...] = ()
    km: float | None = None
    cost: float | None = None
    departure: float | None = None
    arrival: float | None = None
    shares: tuple[Share, ...] = ()
    departure_datetime: dt.datetime | None = None
    arrival_datetime: dt.datetime | None = None


@dataclass(frozen=True)
class LeftOut:
    """Someone who is in no ride.

    Attributes:
        id: Their id.
        role: "driver" or "passenger".
        reason: "no_fit" if nobody fits their time, route and seats at a saving; "trust" if trust
            forbids all who fit; "better_used" if those who fit ride with others; "not_examined"
            if time ran out before all their bids were made.
        explanation: The reason in words.
    """

    id: str
    role: Role
    reason: Reason
    explanation: str


@dataclass(frozen=True)
class Answer:
    """What `solve` finds for a ridesharing case.

    Attributes:
        case: The case's name.
        algorithm: The label of the algorithm that chose the rides.
        drivers: How many drivers the case has.
        passengers: How many passengers.
        bids: How many bids the algorithm chose among. A bid is a ride that a driver could give.
        bids_per_driver: If not 0, `bound` holds among that many best bids of each driver.
        savings: What all the rides save together.
        bound: No choice of rides saves more than this.
        optimal: Whether `savings` reaches `bound`, to one part in a million.
        feasible: False where a search found nothing feasible, so that there are no rides.
        interrupted: Whether Ctrl-C ended the work.
        rides: Each `Ride`, in the order of the drivers' ids.
        left_out: A `LeftOut` for everyone who is in no ride.
        trips: The requests, for drawing a map. None for ready-made bids. Its form is internal.
    """

    case: str
    algorithm: str
    drivers: int
    passengers: int
    bids: int
    bids_per_driver: int
    savings: float
    bound: float
    optimal: bool
    feasible: bool
    interrupted: bool
    rides: tuple[Ride, ...] = field(repr=False)
    left_out: tuple[LeftOut, ...] = field(repr=False)
    trips: Trips | None = field(repr=False, compare=False)

    @property
    def travel_times(self) -> Literal["roads", "straight-line estimates"] | None:
        """Where times and distances come from. None for ready-made bids, which have neither."""
        if not self.trips:
            return None
        return "roads" if self.trips.roads else "straight-line estimates"

    def as_dict(self) -> dict[str, Any]:
        """Give the answer as plain values.

        Returns:
            What `twoheads solve --format json` prints: `travel_times`, and every attribute
            but `trips`. Dates and times are text, as in 2025-03-31T07:24:00+02:00.
        """
        return {
            **{key: value for key, value in vars(self).items() if key != "trips"},
            "rides": [_ride_as_dict(ride) for ride in self.rides],
            "left_out": [dict(vars(person)) for person in self.left_out],
            "travel_times": self.travel_times,
        }


def _ride_as_dict(ride: Ride) -> dict[str, Any]:
    """A ride as plain values. `dataclasses.asdict` would take a second on a city's rides."""
    return vars(ride) | {
        "stops": tuple(vars(stop) | {"datetime": iso_text(stop.datetime)} for stop in ride.stops),
        "shares": tuple(dict(vars(share)) for share in ride.shares),
        "departure_datetime": iso_text(ride.departure_datetime),
        "arrival_datetime": iso_text(ride.arrival_datetime),
    }


def iso_text(moment: dt.datetime | None) -> str | None:
    """A date and time as ISO 8601 writes it, if there is one."""
    return moment.isoformat() if moment else None
