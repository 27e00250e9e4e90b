"""The algorithms that know ridesharing from within: `greedy`, `local` and `exact`."""

from twoheads_core.algorithms.duration import compiled_pace
from twoheads_core.algorithms.family import SEARCH_PARAMETERS, TIME_BUDGET, Algorithm, Family
from twoheads_core.algorithms.result import Result
from twoheads_core.deadline import Deadline
from twoheads_core.parameters import Parameter
from twoheads_core.problems.case import Case
from twoheads_core.ridesharing.bids import to_units
from twoheads_core.ridesharing.local import LocalSearch
from twoheads_core.ridesharing.ridesharing_case import RIDESHARING, RidesharingCase
from twoheads_core.ridesharing.useful_bids import UsefulBids


def _greedy(case: Case, algorithm: Algorithm, seed: int, deadline: Deadline) -> Result:
    assert isinstance(case, RidesharingCase)
    useful = UsefulBids(case)
    winners = useful.in_case(useful.bids.pack(useful.bids.best_first()))
    savings = to_units(case.bids.value(winners))
    return Result(savings, True, tuple(winners.tolist()), evaluations=1, trace=((1, savings),))


def _local(case: Case, algorithm: Algorithm, seed: int, deadline: Deadline) -> Result:
    assert isinstance(case, RidesharingCase)
    useful = UsefulBids(case)
    budget = algorithm.budget(case.facts.variables)
    search = LocalSearch(useful.bids, useful.bids.best_first(), seed)
    improvements = [(1, search.savings)]
    while search.evaluations < budget and not (search.exhausted or deadline.passed):
        improvements += search.advance(budget)
    found_at, _ = improvements[-1]
    return Result(
        to_units(search.savings),
        True,
        tuple(useful.in_case(search.winners()).tolist()),
        best_generation=(found_at - 1) // algorithm.population(case.facts.variables),
        evaluations=search.evaluations,
        trace=tuple((evaluation, to_units(savings)) for evaluation, savings in improvements),
    )


def _exact(case: Case, algorithm: Algorithm, seed: int, deadline: Deadline) -> Result:
    # Only those who run it pay for the import.
    from twoheads_core.ridesharing.exact.solver import solve_exact

    assert isinstance(case, RidesharingCase)
    found = solve_exact(case, deadline.within(algorithm.parameters["seconds"]))
    winners = tuple(found.winners.tolist())
    return Result(to_units(found.savings), True, winners, bound=to_units(found.bound))


GREEDY = Family(
    "greedy",
    "Best saving first, skipping bids that clash",
    revision="1",
    parameters=TIME_BUDGET,
    run=_greedy,
    only_kind=RIDESHARING.name,
)
LOCAL = Family(
    "local",
    "Local search from greedy's answer, by annealing and tabu search",
    revision="1",
    # It has no population. That parameter only turns generations into the others' budget.
    parameters={name: SEARCH_PARAMETERS[name] for name in SEARCH_PARAMETERS if name != "encoding"},
    run=_local,
    pace=compiled_pace,
    only_kind=RIDESHARING.name,
)
EXACT = Family(
    "exact",
    "The optimum, or a best answer and a bound, by HiGHS",
    revision="1",
    parameters={"seconds": Parameter(float, 60.0, (0.001, 10**7)), **TIME_BUDGET},
    run=_exact,
    pace=lambda parameters, variables: min(parameters["seconds"], variables * 1e-3),
    only_kind=RIDESHARING.name,
)
FAMILIES = (GREEDY, LOCAL, EXACT)
