"""How many seeds go into one task."""

from twoheads_store.dispatch import Demand

MAX_BATCH = 2_000
_BOOKKEEPING_SECONDS = 2e-4
_NANOSECONDS_A_VARIABLE = {"de": 0.5, "sansde": 0.5}
"""A first guess, until a run of the cell has been timed. Others are taken to be Python."""
_PYTHON_NANOSECONDS_A_VARIABLE = 50


def size_batch(demand: Demand, variables: int, measured: float | None) -> tuple[int, float]:
    """The number of runs that fill the campaign's `task_seconds`, and the seconds of each."""
    each = _BOOKKEEPING_SECONDS + (_guess(demand, variables) if measured is None else measured)
    return max(1, min(MAX_BATCH, round(demand.task_seconds / each))), each


def _guess(demand: Demand, variables: int) -> float:
    parameters = demand.parameters
    if demand.family == "exact":
        return float(min(parameters["seconds"], variables * 1e-3))
    evaluations = parameters.get("population", 1) * (parameters.get("generations", 0) + 1)
    pace = _NANOSECONDS_A_VARIABLE.get(demand.family, _PYTHON_NANOSECONDS_A_VARIABLE)
    return float(evaluations * (variables + 30) * pace * 1e-9)
