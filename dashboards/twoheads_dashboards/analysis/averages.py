"""One test for each main question of a sweep, on its mean over the settings.

A sweep has so many pairs that few campaigns have the cases to correct for them all. Its answer
then rests on these tests, and what is found under each setting only describes it.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from twoheads_dashboards.analysis.findings import Evidence
from twoheads_dashboards.analysis.questions import Question, unordered
from twoheads_dashboards.analysis.statistics import LEVEL
from twoheads_dashboards.analysis.statistics.friedman import least_p
from twoheads_dashboards.analysis.statistics.holm import holm
from twoheads_dashboards.analysis.statistics.wilcoxon import cases_needed, signed_ranks
from twoheads_dashboards.analysis.sweeps import ParameterEffect


@dataclass(frozen=True)
class AverageTest:
    """The test of one question's mean over its settings."""

    p: float
    """The p-value, corrected over the main questions."""
    outcome: int
    """1 if its subject is better or its parameter matters, -1 if it is worse, and otherwise 0."""
    groups: int
    testable: bool
    """Whether it could have been significant at all."""


def rests_on_averages(main: Sequence[Question], groups: int) -> bool:
    """Whether to answer these questions by their averages. The results have no say in it."""
    if not main or any(len(question.pairs) == 1 for question in main):
        return False  # the average would be a second test of that one pair
    if all(_least_p(question, groups) * len(main) > LEVEL for question in main):
        return False
    if main[0].sweep:
        return True
    pairs = unordered([pair for question in main for pair in question.pairs])
    has_settings = any(len(question.plans_by_setting) > 1 for question in main)
    return has_settings and groups < cases_needed(len(pairs))


def average_tests(
    main: Sequence[Evidence], effects: Mapping[str, ParameterEffect]
) -> dict[str, AverageTest]:
    """The test of each main question that has the results for one, by the question's text."""
    tests = {}
    least_ps = []
    for evidence in main:
        question = evidence.question
        if not question.sweep:
            means = evidence.by_group[~np.isnan(evidence.by_group)]
            test = signed_ranks(means, np.zeros_like(means))
            tests[question.text] = (test.p, int(np.sign(test.r_plus - test.r_minus)), len(means))
            least_ps.append(_least_p(question, int(np.count_nonzero(means))))
        elif (effect := effects.get(question.text)) and effect.ranking.test:
            tests[question.text] = (effect.ranking.test.p, 1, effect.ranking.cases)
            least_ps.append(_least_p(question, effect.ranking.informative_cases))
    adjusted = holm([p for p, _, _ in tests.values()]).tolist()
    testable = (holm(least_ps) <= LEVEL).tolist()
    return {
        text: AverageTest(adjusted[n], lean if adjusted[n] <= LEVEL else 0, groups, testable[n])
        for n, (text, (_, lean, groups)) in enumerate(tests.items())
    }


def _least_p(question: Question, groups: int) -> float:
    return least_p(len(question.sweep.values) if question.sweep else 2, groups)
