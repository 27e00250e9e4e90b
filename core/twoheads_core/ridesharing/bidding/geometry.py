"""Trips as the C core takes them, and the tree that indexes them by place and time."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from twoheads_core.arrays import Floats, Int32s
from twoheads_core.ridesharing.trips import BidOptions, Request

EARTH_KM = 6371.0088
KM = 8
"""The column of a trip table that holds the direct distance."""
_LEAF = 8


class StraightLines(NamedTuple):
    """The factors that turn an angle on the globe into kilometres, and those into minutes."""

    km_per_radian: float
    minutes_per_km: float


def straight_lines(bid_options: BidOptions) -> StraightLines:
    """The factors for this circuity and speed."""
    return StraightLines(EARTH_KM * bid_options.circuity, 60 / bid_options.speed)


def straight_minutes(requests: Sequence[Request], bid_options: BidOptions) -> Floats:
    """How long each direct trip takes, without roads."""
    return trip_table(requests, bid_options)[:, KM] * straight_lines(bid_options).minutes_per_km


def trip_table(requests: Sequence[Request], bid_options: BidOptions) -> Floats:
    """A row a request, as `struct trip` in route.h, with distances along straight lines."""
    numbers = np.array([request[2:] for request in requests], np.float64).reshape(-1, 9)
    origin_degrees, destination_degrees, times, limits = np.hsplit(numbers, [2, 4, 6])
    origins = unit_vectors(origin_degrees)
    destinations = unit_vectors(destination_degrees)
    km = _radians(origins, destinations) * straight_lines(bid_options).km_per_radian
    return np.column_stack([origins, destinations, times, km, limits])


def unit_vectors(degrees: Floats) -> Floats:
    """Points on the unit sphere, from latitudes and longitudes along the last axis."""
    lat, lon = np.moveaxis(np.radians(degrees), -1, 0)
    return np.stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)], axis=-1)


def great_circle_km(from_degrees: Floats, to_degrees: Floats) -> Floats:
    """The distances over the globe between points given as latitude and longitude."""
    return _radians(unit_vectors(from_degrees), unit_vectors(to_degrees)) * EARTH_KM


def _radians(origins: Floats, destinations: Floats) -> Floats:
    half_chords = np.linalg.norm(origins - destinations, axis=-1) / 2
    radians: Floats = 2 * np.arcsin(np.minimum(half_chords, 1))
    return radians


def kd_tree(trips: Floats, bid_options: BidOptions) -> tuple[Floats, Int32s]:
    """The boxes and the order of `struct city` in bids.h."""
    km_per_radian, minutes_per_km = straight_lines(bid_options)
    to_minutes = np.array([km_per_radian * minutes_per_km] * 6 + [1, 1])
    depth = math.ceil(math.log2(max(1, len(trips) / _LEAF)))
    boxes = np.zeros((2 ** (depth + 1) - 1, 16))
    order = np.arange(len(trips), dtype=np.int32)

    def split(node: int, members: Int32s) -> None:
        points = trips[members, :KM]
        low = points.min(axis=0)
        high = points.max(axis=0)
        boxes[node] = np.concatenate([low, high])
        if 2 * node + 2 < len(boxes):
            widest = np.argmax((high - low) * to_minutes)
            middle = len(members) // 2
            members[:] = members[np.argpartition(points[:, widest], middle)]
            split(2 * node + 1, members[:middle])
            split(2 * node + 2, members[middle:])

    if len(trips):
        split(0, order)
    return boxes, order
