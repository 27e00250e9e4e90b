"""The legs by road that could be part of some ride, and no others.

Person n of `Trips.people` goes from place 2n to place 2n + 1. Legs are fetched in two rounds:
first between each driver and the passengers whom straight lines cannot rule out, and then among
passengers whom one driver has the time for.
"""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

import numpy as np

from twoheads_core.arrays import Floats, Indices, Int32s, group
from twoheads_core.errors import InputError
from twoheads_core.ridesharing.bidding.direct_roads import DirectTrip, ends_of
from twoheads_core.ridesharing.bidding.geometry import (
    EARTH_KM,
    kd_tree,
    trip_table,
    unit_vectors,
)
from twoheads_core.ridesharing.roads.client import Osrm
from twoheads_core.ridesharing.roads.legs import Legs, TimeForLegs, in_groups
from twoheads_core.ridesharing.roads.matrix import RoadMatrix
from twoheads_core.ridesharing.trips import BidOptions, Trips

MAX_LEGS = 40_000_000
MAX_CANDIDATES = 1_500
"""The most passengers that one driver may have time for. Their table then takes 144 MB."""

MARGIN_MINUTES = 2.0
"""How much quicker a way by other stops is taken to be, at most, than the direct legs. It can be
quicker at all because a car turns round for nothing at a stop."""
_LEAST_MINUTES_A_KM = 60 / 200
_LEAST_KM_A_RADIAN = 0.99 * EARTH_KM
"""No road is shorter than a chord, give or take the Earth's flattening."""
_ROUNDING_KM = 0.01
_NONE = np.empty(0, np.int32)
_NARROW = "take a shorter window with from and to"


def fetch_matrix(
    server: Osrm,
    source: str | Path,
    trips: Trips,
    direct: Mapping[str, DirectTrip],
    bid_options: BidOptions,
    progress: Callable[[str], None],
) -> RoadMatrix:
    """Ask the server for every leg that some bid could use, or for as many as time allows."""
    time = TimeForLegs.within(server.deadline)
    people = _People(trips, [direct[person.id] for person in trips.people])
    places = ends_of(trips.people).reshape(-1, 2)
    groups = _groups(trips, bid_options, people)

    def fetch(targets: list[Int32s], what: str) -> Legs:
        legs = Legs(targets)
        legs.fetch(server, places, groups, time, lambda n: progress(f"roads: {n} legs {what}"))
        return legs

    nearby = people.nearby()
    driver_legs = fetch(people.driver_targets(nearby), "of drivers")
    candidates, cut_off = people.in_time(nearby, driver_legs)
    sharing = [_NONE if c is None or bid_options.max_riders == 1 else c for c in candidates]
    passenger_legs = fetch(people.passenger_targets(sharing), "among passengers")
    return RoadMatrix(source, people.direct, candidates, driver_legs, passenger_legs, cut_off)


def _groups(trips: Trips, bid_options: BidOptions, people: "_People") -> list[Indices]:
    """Places of like trips. Early ones are first, so that a time limit leaves some rides whole."""
    table = trip_table(trips.people, bid_options)
    drivers = kd_tree(table[: people.drivers], bid_options)[1]
    passengers = people.drivers + kd_tree(table[people.drivers :], bid_options)[1]
    groups = [*in_groups(2 * drivers), *in_groups(2 * passengers), *in_groups(2 * passengers + 1)]
    return sorted(groups, key=lambda places: people.earliest[places // 2].min())


class _People:
    """What rules a leg out before it is asked for."""

    def __init__(self, trips: Trips, direct: Sequence[DirectTrip]) -> None:
        self._trips = trips
        self.drivers = len(trips.drivers)
        self._passengers = len(trips.passengers)
        self.direct = np.array([(trip.km, trip.minutes) for trip in direct])
        self.earliest = np.array([person.earliest_departure for person in trips.people], float)
        self._latest = np.array([person.latest_arrival for person in trips.people], float)
        self._seats = np.array([person.seats for person in trips.people])
        on_road = np.vstack([trip.on_road for trip in direct])
        self._points = unit_vectors(on_road) * _LEAST_KM_A_RADIAN

    def _least_km(self, sources: Indices | int, targets: Indices | int) -> Floats:
        km: Floats = np.linalg.norm(self._points[sources] - self._points[targets], axis=-1)
        return km

    def _fit_in_time(
        self, driver: int, riders: Indices, to_pickup: Floats | float, onward: Floats | float
    ) -> Indices:
        """The positions of those riders whom the driver has time for, given these minutes."""
        pickup = np.maximum(self.earliest[driver] + to_pickup, self.earliest[riders])
        dropoff = pickup + self.direct[riders, 1] - MARGIN_MINUTES
        due = np.minimum(self._latest[riders], self._latest[driver] - onward)
        return np.flatnonzero(dropoff <= due)

    def nearby(self) -> list[Int32s]:
        """Each driver's passengers whom even straight lines at top speed do not rule out."""
        everyone = self.drivers + np.arange(self._passengers, dtype=np.int32)
        nearby = []
        total = 0
        for driver, request in enumerate(self._trips.drivers):
            riders = everyone[self._fit_in_time(driver, everyone, 0, 0)]
            to_pickup = self._least_km(2 * driver, 2 * riders)
            onward = self._least_km(2 * riders + 1, 2 * driver + 1)
            km = to_pickup + self._least_km(2 * riders, 2 * riders + 1) + onward
            most_km = (1 + request.max_detour) * self.direct[driver, 0] + _ROUNDING_KM
            fits = (km <= most_km) & (self._seats[riders] <= request.seats)
            in_time = self._fit_in_time(
                driver, riders, to_pickup * _LEAST_MINUTES_A_KM, onward * _LEAST_MINUTES_A_KM
            )
            nearby.append(riders[in_time[fits[in_time]]] - self.drivers)
            total += 2 * len(nearby[-1])
            _check_legs(total)
        return nearby

    def _drivers_of(self, passengers_of: Sequence[Int32s]) -> list[Int32s]:
        drivers = np.repeat(np.arange(self.drivers, dtype=np.int32), list(map(len, passengers_of)))
        starts, order = group(np.concatenate([_NONE, *passengers_of]), self._passengers)
        return np.split(drivers[order], starts[1:])[:-1]

    def driver_targets(self, nearby: Sequence[Int32s]) -> list[Int32s]:
        targets = []
        for passengers in nearby:
            targets += [2 * (self.drivers + passengers), _NONE]
        for drivers in self._drivers_of(nearby):
            targets += [_NONE, 2 * drivers + 1]
        return targets

    def in_time(
        self, nearby: Sequence[Int32s], legs: Legs
    ) -> tuple[list[Int32s | None], list[int]]:
        """`RoadMatrix.candidates` and `cut_off`. Distance rules nobody out here: see roads.h."""
        candidates: list[Int32s | None] = []
        asked = np.zeros(self._passengers, bool)
        connected = np.zeros(self._passengers, bool)
        for driver, passengers in enumerate(nearby):
            riders = self.drivers + passengers
            to_pickup = legs.between(2 * driver, 2 * riders)[:, 1]
            onward = legs.between(2 * riders + 1, 2 * driver + 1)[:, 1]
            asked[passengers] = True
            connected[passengers[~np.isinf(to_pickup + onward)]] = True
            in_time = passengers[self._fit_in_time(driver, riders, to_pickup, onward)]
            if len(in_time) > MAX_CANDIDATES:
                raise InputError(
                    f"driver {self._trips.drivers[driver].id!r} has the time for more than "
                    f"{MAX_CANDIDATES:,} passengers, which is the limit with roads; {_NARROW}"
                )
            candidates.append(None if np.isnan(to_pickup + onward).any() else in_time)
        return candidates, np.flatnonzero(asked & ~connected).tolist()

    def passenger_targets(self, candidates: Sequence[Int32s]) -> list[Int32s]:
        """The stops of others that one car could make next, from each stop of a passenger."""
        quickest = self.direct[:, 1] - MARGIN_MINUTES
        opens = np.column_stack([self.earliest, self.earliest + quickest]).ravel()
        closes = np.column_stack([self._latest - quickest, self._latest]).ravel()
        targets = [_NONE] * (2 * self.drivers)
        total = 0
        for passenger, drivers in enumerate(self._drivers_of(candidates)):
            is_companion = np.zeros(self._passengers, bool)
            is_companion[np.concatenate([_NONE, *(candidates[d] for d in drivers)])] = True
            is_companion[passenger] = False
            stops = 2 * self.drivers + np.flatnonzero(np.repeat(is_companion, 2)).astype(np.int32)
            origin = 2 * (self.drivers + passenger)
            for place in origin, origin + 1:
                reached = opens[place] + self._least_km(place, stops) * _LEAST_MINUTES_A_KM
                targets.append(stops[reached <= closes[stops] + _ROUNDING_KM])
                total += len(targets[-1])
            _check_legs(total)
        return targets


def _check_legs(count: int) -> None:
    if count > MAX_LEGS:
        raise InputError(f"more than the limit of {MAX_LEGS:,} legs by road are needed; {_NARROW}")
