"""The lines that rides follow along the roads, for drawing them."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

import numpy as np

from twoheads_core.arrays import Floats
from twoheads_core.deadline import Deadline
from twoheads_core.ridesharing.roads.client import OutOfTimeError, connect


def road_paths(
    roads: str | Path, rides: Sequence[Sequence[tuple[float, float]]], wait_until: Deadline
) -> list[Floats | None]:
    """The latitudes and longitudes of each ride's route, from its places in order.

    None for those that a server which limits requests has not given by `wait_until`.
    """
    paths: list[Floats | None] = [None] * len(rides)
    with connect(roads, Deadline(), lambda _: None) as server, suppress(OutOfTimeError):

        def fetch(ride: int) -> None:
            paths[ride] = server.path(np.array(rides[ride]))

        list(server.each(fetch, range(len(rides)), wait_until))
    return paths
