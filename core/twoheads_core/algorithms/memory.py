"""Refusing a population that would not fit into a worker's memory."""

from twoheads_core.algorithms.family import Algorithm
from twoheads_core.errors import InputError
from twoheads_core.problems.case import Case

MAX_LIGHT_COORDINATES = 200_000_000
"""About 2 GB, for a search that keeps some 10 bytes for each variable of each individual."""
MAX_HEAVY_COORDINATES = 40_000_000
"""The same, for one that keeps several 64-bit copies: velocities, an archive, a batch."""


def check_memory(algorithm: Algorithm, case: Case, limit: int) -> None:
    """Raise InputError if the population has more than this many coordinates."""
    size = case.facts.variables
    if algorithm.population(size) * size <= limit:
        return
    size = algorithm.vector_size(case)  # no larger, but it may take time to find
    population = algorithm.population(size)
    if population * size > limit:
        raise InputError(
            f"population × variables is above {limit:,}, at {population:,} × {size:,}; "
            "lower population, or for trips bids_per_driver"
        )
