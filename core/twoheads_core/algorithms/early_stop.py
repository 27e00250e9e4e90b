"""Telling the user that a search was cut short."""

from twoheads_core.algorithms.family import ENDLESS_BUDGET, Algorithm
from twoheads_core.algorithms.result import Result
from twoheads_core.notices import notices
from twoheads_core.problems.case import Case


def note_early_stop(case: Case, algorithm: Algorithm, result: Result) -> None:
    """Say how much of its budget a run has spent, whose deadline has passed."""
    budget = algorithm.budget(algorithm.vector_size(case))
    if budget == ENDLESS_BUDGET:
        notices.warning("the search stopped after %.3g seconds", result.seconds)
    elif result.evaluations < budget:
        message = "the search stopped after %d of its %d evaluations"
        notices.warning(message, result.evaluations, budget)
