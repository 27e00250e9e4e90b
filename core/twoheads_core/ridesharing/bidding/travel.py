"""The two ways to get from place to place, behind one face: straight lines, and roads."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple, Protocol

import numpy as np

from twoheads_core import _native
from twoheads_core.arrays import Floats
from twoheads_core.ridesharing.bidding.geometry import (
    KM,
    straight_lines,
    straight_minutes,
    trip_table,
)
from twoheads_core.ridesharing.trips import BidOptions, Trips

if TYPE_CHECKING:
    from twoheads_core.ridesharing.roads.matrix import RoadMatrix


class Route(NamedTuple):
    """The order of one ride's stops.

    Rider k is picked up at stop 2k and dropped off at stop 2k + 1.
    """

    km: float
    stops: list[int]
    minutes: list[float]
    arrival: float


class Travel(Protocol):
    """Makes drivers' bids and routes, from either roads or straight lines."""

    table: Floats
    """A row of `struct trip` for each of `Trips.people`."""
    direct_minutes: Floats

    def offers(self, city: "_native.City", driver: int) -> "_native.Offers | None":
        """The driver's bids. None where there was no time to learn the driver's legs."""

    def route(self, driver: int, riders: Sequence[int]) -> Route:
        """The cheapest route of a bid that the driver made."""


def travel_of(trips: Trips, bid_options: BidOptions) -> Travel:
    """Travel by road where the trips have roads, and otherwise by straight lines."""
    return (
        _Roads(trips, bid_options, trips.roads)
        if trips.roads
        else _StraightLines(trips, bid_options)
    )


class _StraightLines:
    def __init__(self, trips: Trips, bid_options: BidOptions) -> None:
        self._trips = trips
        self._settings = bid_options
        self.table = trip_table(trips.people, bid_options)
        self.direct_minutes = self.table[:, KM] * straight_lines(bid_options).minutes_per_km

    def offers(self, city: "_native.City", driver: int) -> "_native.Offers":
        return _native.make_bids(city, driver)

    def route(self, driver: int, riders: Sequence[int]) -> Route:
        members = self.table[self._trips.rows_of(driver, riders)]
        km, stops, minutes = _unpacked(_native.route(members, *straight_lines(self._settings)))
        last = self._trips.passengers[riders[stops[-1] // 2]]
        onward = self._trips.drivers[driver]._replace(
            origin_lat=last.dest_lat, origin_lon=last.dest_lon
        )
        arrival = minutes[-1] + float(straight_minutes([onward], self._settings)[0])
        return Route(km, stops, minutes, arrival)


class _Roads:
    def __init__(self, trips: Trips, bid_options: BidOptions, matrix: "RoadMatrix") -> None:
        self._trips = trips
        self._matrix = matrix
        self.table = trip_table(trips.people, bid_options)
        self.table[:, KM] = matrix.direct[:, 0]
        self.direct_minutes = matrix.direct[:, 1]

    def offers(self, city: "_native.City", driver: int) -> "_native.Offers | None":
        candidates = self._matrix.candidates[driver]
        if candidates is None:
            return None
        legs = self._matrix.table(driver, candidates)
        if np.isnan(legs).any():
            return None
        return _native.make_road_bids(city, driver, candidates, legs.reshape(-1, 2))

    def route(self, driver: int, riders: Sequence[int]) -> Route:
        members = self.table[self._trips.rows_of(driver, riders)]
        legs = self._matrix.table(driver, np.array(riders, np.int32))
        km, stops, minutes = _unpacked(_native.road_route(members, legs.reshape(-1, 2)))
        _, onward_minutes = legs[2 + stops[-1], 1].tolist()  # the driver's two places come first
        return Route(km, stops, minutes, minutes[-1] + onward_minutes)


def _unpacked(route: tuple[float, bytes, bytes]) -> tuple[float, list[int], list[float]]:
    km, stops, minutes = route
    return km, np.frombuffer(stops, np.int32).tolist(), np.frombuffer(minutes).tolist()
