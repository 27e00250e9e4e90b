"""The floor and the ceiling of every search: `greedy` and `exact`. Neither uses its seed."""

from twoheads_core.algorithms.family import Algorithm, Family, Result
from twoheads_core.case import Case
from twoheads_core.deadline import Deadline


def _greedy(case: Case, algorithm: Algorithm, seed: int, deadline: Deadline) -> Result:
    order = case.bids.best_first()
    winners = case.bids.pack(order[(case.trusted & (case.bids.savings > 0))[order]])
    savings = case.bids.value(winners)
    return Result(savings, True, tuple(winners.tolist()), evaluations=1, trace=((1, savings),))


def _exact(case: Case, algorithm: Algorithm, seed: int, deadline: Deadline) -> Result:
    from twoheads_core.exact.solver import solve_exact  # only those who run it pay for the import

    found = solve_exact(case, deadline.within(algorithm.parameters["seconds"]))
    return Result(found.savings, True, tuple(found.winners.tolist()), bound=found.bound)


GREEDY = Family("greedy", "Best saving first, skipping bids that clash", "1", {}, _greedy)
EXACT = Family(
    "exact", "The optimum, or a best answer and a bound, by HiGHS", "1", {"seconds": 60.0}, _exact
)
