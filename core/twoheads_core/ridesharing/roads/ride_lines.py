"""The lines that rides follow along the roads, for drawing them."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from twoheads_core.arrays import Floats
from twoheads_core.deadline import Deadline
from twoheads_core.ridesharing.roads.client import connect


def road_paths(roads: str | Path, rides: Sequence[Sequence[tuple[float, float]]]) -> list[Floats]:
    """The latitudes and longitudes of each ride's route, from its places in order."""
    with connect(roads, Deadline(), lambda _: None) as server:
        return list(server.each(server.path, map(np.array, rides)))
