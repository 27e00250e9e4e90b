"""Sentences that say what a campaign is too small to show."""

from collections.abc import Sequence

from twoheads_dashboards.analysis.campaign import Analysis
from twoheads_dashboards.analysis.pairwise import Comparison
from twoheads_dashboards.analysis.statistics.wilcoxon import cases_needed
from twoheads_dashboards.text.phrases import count


def counted_cases(number: int, analysis: Analysis) -> str:
    """A number of what a test across cases counts, in words, as in "24 groups of instances"."""
    if analysis.groups == 1 and analysis.scores.groups > 1:
        return f"{count(number, 'instance')} of {analysis.results.cases[0].kind}"
    if analysis.groups < len(analysis.scores.cases):
        return count(number, "group of instances", "groups of instances")
    return count(number, "case")


def why_untestable(comparisons: Sequence[Comparison], analysis: Analysis) -> str | None:
    """Why none of the comparisons could have been significant across cases. None if one could."""
    if any(each.testable for each in comparisons):
        return None
    if not any(len(each.informative) for each in comparisons):
        return "The algorithms tie on every case, so no result could have been significant."
    if analysis.scores.groups == 1:
        runs = count(max(each.runs for each in comparisons), "seed")
        return (
            "There are too few seeds and cases, so no result could have been significant. "
            f"There is one case, with {runs}."
        )
    pairs = max(each.pairs for each in comparisons)
    informative = max(each.informative_groups for each in comparisons)
    some_tie = informative < max(each.groups for each in comparisons)
    needed = counted_cases(cases_needed(pairs), analysis)
    figures = what_it_takes(pairs, needed, informative, some_tie=some_tie)
    if any(each.testable_by_case for each in comparisons):
        lack = "too few cases, so no result across them"
    else:
        lack = "too few seeds and cases, so no result"
    return f"There are {lack} could have been significant. {figures}"


def what_it_takes(comparisons: int, needed: str, cases: int, *, some_tie: bool) -> str:
    """The sentence on how many cases so many comparisons need, and how many there are."""
    subject = (
        "The test needs"
        if comparisons == 1
        else f"With {comparisons:,} comparisons, the test needs"
    )
    without_ties = " on which the algorithms do not tie" if some_tie else ""
    there_are = "there is only one" if cases == 1 else f"there are {cases}"
    return f"{subject} {needed}{without_ties}, and {there_are}."


def too_few_seeds(comparisons: Sequence[Comparison]) -> str:
    """The sentence that no test within a single case could have been significant."""
    runs = count(max(each.runs for each in comparisons), "seed")
    return f"With {runs}, no result on a single case could have been significant. Add seeds."
