"""The answer to a question under one setting. Its first line can stand alone."""

from collections.abc import Iterator, Sequence

import numpy as np

from twoheads_dashboards.analysis.budgets import are_unequal
from twoheads_dashboards.analysis.campaign import Analysis
from twoheads_dashboards.analysis.findings import AlgorithmFinding, Finding
from twoheads_dashboards.analysis.pairwise import Comparison
from twoheads_dashboards.analysis.questions import Question
from twoheads_dashboards.text.phrases import listing, p_value
from twoheads_dashboards.text.verdict.claims import (
    across_cases,
    against_control,
    as_good,
    case_by_case,
    choices,
    scope,
    shares,
    unlike_parameters,
)
from twoheads_dashboards.text.verdict.effects import lead_over
from twoheads_dashboards.text.verdict.limits import too_few_seeds, why_untestable


def answer(question: Question, finding: Finding, analysis: Analysis) -> Iterator[str]:
    """The sentences on a question that has one setting."""
    comparisons = finding.comparisons
    yield why_untestable(comparisons, analysis) or outcomes(question, finding, analysis)
    if not any(len(each.informative) for each in comparisons):
        return
    if question.topic != "others" or len(comparisons) == 1:
        subject, against = _names(question, finding)
        yield f"On average, {subject} is {lead_over(against, finding.effect)}."
        yield from _ranks_against_mean(comparisons)
        if not finding.beats_all:
            yield as_good(question, finding.algorithms, analysis.margin)
    if analysis.scores.groups > 1:
        if any(each.testable_by_case for each in comparisons):
            yield case_by_case(comparisons)
        elif any(each.testable for each in comparisons):
            yield too_few_seeds(comparisons)
        if question.topic == "members":
            yield from _clearest_loss(comparisons, analysis)
    yield from unlike_parameters(question, finding.algorithms)
    yield from unequal_budgets(comparisons)


def outcomes(question: Question, finding: Finding, analysis: Analysis) -> str:
    """What the tests across cases show, where they could show anything."""
    comparisons = finding.comparisons
    if len(finding.algorithms) > 1 and question.topic == "control":
        return against_control(comparisons, analysis)
    if len(finding.algorithms) > 1 and question.topic == "members":
        return _on_members(question, finding.algorithms, analysis)
    return across_cases(comparisons, analysis)


def unequal_budgets(comparisons: Sequence[Comparison]) -> Iterator[str]:
    """The most unequal budgets among the comparisons, if any are."""
    unequal = [each for each in comparisons if are_unequal(*each.budgets)]
    if unequal:
        widest = max(unequal, key=lambda each: max(each.budgets) / min(each.budgets))
        where = f" in {len(unequal):,} of {len(comparisons):,} comparisons"
        yield (
            f"The budgets are unequal{where if len(comparisons) > 1 else ''}. A run of "
            f"{widest.first} made {widest.budgets[0]:,.0f} evaluations, and a run of "
            f"{widest.second} made {widest.budgets[1]:,.0f}."
        )


def _names(question: Question, finding: Finding) -> tuple[str, str]:
    """Who is compared, and with whom: by their labels where those are few."""
    if len(finding.algorithms) > 1:
        return question.subject, question.against
    (algorithm,) = finding.algorithms
    rivals = [comparison.second for comparison in algorithm.comparisons]
    against = listing(rivals) if len(rivals) <= 2 else f"its {len(rivals):,} rivals"
    return algorithm.label, against


def _on_members(question: Question, sets: Sequence[AlgorithmFinding], analysis: Analysis) -> str:
    where = scope([each for one in sets for each in one.comparisons], analysis)
    found = shares(sets, question)
    if not found:
        return (
            f"{where}, {choices(0, len(sets), question)} shown to differ from {question.against}."
        )
    (words, number), *others = found
    text = f"{where}, {choices(number, len(sets), question)} {words}."
    if others:
        rest = (f"{number} {'is' if number == 1 else 'are'} {words}" for words, number in others)
        text += f" Of the rest, {listing(rest)}."
    return text


def _ranks_against_mean(comparisons: Sequence[Comparison]) -> Iterator[str]:
    """An explanation, where a significant outcome and the mean point in opposite ways."""
    for each in comparisons:
        if each.outcome * each.effect.mean < 0:
            winner, loser = (each.first, each.second) if each.better else (each.second, each.first)
            yield (
                f"{loser} has a higher mean than {winner}, because its few leads are large. "
                f"But the test uses ranks, and {winner} is ahead far more often."
            )
            return


def _clearest_loss(comparisons: Sequence[Comparison], analysis: Analysis) -> Iterator[str]:
    losses = [(each, n) for each in comparisons for n in np.flatnonzero(each.case_outcomes < 0)]
    if losses:
        lost, n = min(losses, key=lambda loss: loss[0].a12[loss[1]])
        yield (
            f"The clearest loss is on {analysis.scores.cases[lost.rows[n]]}, where {lost.first} "
            f"wins {lost.a12[n]:.0%} of the time against {lost.second} ({p_value(lost.case_p[n])})."
        )
