"""Sentences on the ranking of all the algorithms at once."""

from collections.abc import Iterator

from twoheads_dashboards.analysis.statistics import LEVEL
from twoheads_dashboards.analysis.statistics.friedman import Ranking, least_p
from twoheads_dashboards.text.phrases import count, p_value
from twoheads_dashboards.text.verdict.limits import what_it_takes

_LEAST_BY_SHUFFLING = 0.0001
_TESTS = {
    "wilcoxon": "Wilcoxon's signed ranks, ",
    "friedman exact": "Friedman's test, exact ",
    "friedman permutation": "Friedman's test, permutation ",
    "friedman chi-squared": "Friedman's test, tie-corrected ",
}


def why_unranked(ranking: Ranking) -> str | None:
    """Why there is nothing to test. None if there is."""
    if len(ranking.mean_ranks) < 2:
        return "There is only one algorithm with results, so there is nothing to compare."
    if ranking.all_tied:
        return "The algorithms tie on every case, so none can be called better."
    return None


def overall_test(ranking: Ranking) -> str:
    """Whether the algorithms differ at all, or that the cases are too few to show it."""
    assert ranking.test
    if min(least_p(len(ranking.mean_ranks), ranking.informative_cases), ranking.test.p) > LEVEL:
        return (
            "There are too few cases that tell the algorithms apart, so no result could have been "
            f"significant ({_test_and_p(ranking)})"
        )
    if ranking.test.p <= LEVEL:
        outcome = "The algorithms differ"
    else:
        outcome = "No difference is shown among the algorithms"
    return f"{outcome} across {count(ranking.cases, 'case')} ({_test_and_p(ranking)})"


def _test_and_p(ranking: Ranking) -> str:
    assert ranking.test
    test = ranking.test
    if test.method == "friedman permutation" and test.p < _LEAST_BY_SHUFFLING:
        return f"{_TESTS[test.method]}p < {_LEAST_BY_SHUFFLING}"
    return _TESTS[test.method] + p_value(test.p)


def tied_cases(ranking: Ranking) -> Iterator[str]:
    """How many cases tell the algorithms apart, if some do not."""
    informative = ranking.informative_cases
    if informative < ranking.cases and len(ranking.mean_ranks) > 1:
        number = f"Only {informative:,}" if informative else "None"
        tied = count(ranking.cases - informative, "case")
        yield (
            f"{number} of {count(ranking.cases, 'case')} {'tells' if informative < 2 else 'tell'} "
            f"the algorithms apart. Their scores all tie on {tied}."
        )


def too_few_cases(cases: int, comparisons: int, needed: int) -> str:
    """The sentence that no pair can pass the correction with so few cases."""
    figures = what_it_takes(comparisons, count(needed, "case"), cases, some_tie=True)
    return f"There are too few cases for any pair to differ significantly across them. {figures}"
