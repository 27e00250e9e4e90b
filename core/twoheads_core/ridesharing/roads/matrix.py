"""Distances and times by road, among the places of one case."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from twoheads_core.arrays import Floats, Int32s
from twoheads_core.ridesharing.roads.legs import Legs


@dataclass(frozen=True, eq=False)
class RoadMatrix:
    """The legs that some ride could use. Person n goes from place 2n to place 2n + 1."""

    source: str | Path
    """The server's URL, or the map."""
    direct: Floats
    """The kilometres and minutes of each person's own trip."""
    candidates: Sequence[Int32s | None]
    """The passengers whom each driver may be able to carry. None where time ran out."""
    driver_legs: Legs
    """The legs from a driver's origin to a pickup, and from a dropoff to their destination."""
    passenger_legs: Legs
    cut_off: Sequence[int]
    """The passengers whom no road connects with any driver who was near enough to ask about."""

    def table(self, driver: int, passengers: Int32s) -> Floats:
        """The legs among a driver's and passengers' places, as `struct road_table` of roads.h."""
        people = np.concatenate([[driver], len(self.candidates) + passengers])
        places = np.column_stack([2 * people, 2 * people + 1]).ravel()
        legs = self.passenger_legs.between(places[:, None], places)
        legs[0, 2::2] = self.driver_legs.between(places[0], places[2::2])
        legs[3::2, 1] = self.driver_legs.between(places[3::2], places[1])
        origins = np.arange(0, len(places), 2)
        legs[origins, origins + 1] = self.direct[people]
        return legs
