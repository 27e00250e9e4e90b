"""Answers that span settings. The first sentence of each can stand alone."""

from collections.abc import Iterator

from twoheads_dashboards.analysis.campaign import Analysis
from twoheads_dashboards.analysis.findings import Evidence
from twoheads_dashboards.analysis.statistics import LEVEL
from twoheads_dashboards.analysis.sweeps import Contrast, ParameterEffect
from twoheads_dashboards.text.phrases import count, listing, p_value
from twoheads_dashboards.text.verdict.answers import unequal_budgets
from twoheads_dashboards.text.verdict.claims import (
    across_cases,
    case_by_case,
    scope,
    shares,
    unlike_parameters,
)
from twoheads_dashboards.text.verdict.effects import points, points_with_interval
from twoheads_dashboards.text.verdict.limits import counted_cases, why_untestable

_MOST_CONTRASTS = 4


def on_average(evidence: Evidence, analysis: Analysis) -> str:
    """What the test of a main question's mean over its settings shows."""
    assert analysis.averages
    question = evidence.question
    test = analysis.averages[question.text]
    if question.sweep:
        return _whether_it_matters(analysis.parameter_effects[question.text], test.p, analysis)
    words = {1: "better than", -1: "worse than", 0: "not shown to differ from"}[test.outcome]
    over = count(len(evidence.findings), "setting") if len(evidence.findings) > 1 else "them"
    return (
        f"Across {counted_cases(test.groups, analysis)}, {question.subject} is {words} "
        f"{question.against}, on average over {over} ({p_value(test.p)})."
    )


def outcomes_under_settings(evidence: Evidence, analysis: Analysis) -> str:
    """Under how many settings the question's subject is better, and under how many worse."""
    question = evidence.question
    settings = len(evidence.findings)
    where = scope(evidence.comparisons, analysis)
    clauses = []
    for words, number in shares(evidence.findings):
        if number < settings:
            clauses.append(f"{words} under {number:,} of {settings:,} settings")
        else:
            clauses.append(f"{words} under {'both' if number == 2 else f'all {number:,}'} settings")
    if not clauses:
        return (
            f"{where}, {question.subject} is not shown to differ from {question.against} under any "
            f"of {settings:,} settings."
        )
    return f"{where}, and against {question.against}, {question.subject} is {listing(clauses)}."


def answer_under_settings(evidence: Evidence, analysis: Analysis) -> Iterator[str]:
    """Under how many settings a finding holds, and which parameter decides."""
    question = evidence.question
    findings = evidence.findings
    comparisons = evidence.comparisons
    if analysis.averages and question.text in analysis.averages:
        yield on_average(evidence, analysis)
    reason = why_untestable(comparisons, analysis)
    yield reason or outcomes_under_settings(evidence, analysis)
    if reason and any(each.testable_by_case for each in comparisons):
        yield case_by_case(comparisons)
    if not reason and (analysis.averages is not None or not question.main):
        yield "Each setting is tested alone, so one in twenty may show a difference by chance."
    shown = sum(finding.as_good == "shown" for finding in findings)
    yield (
        f"To within {analysis.margin:g} points, {question.subject} is shown to be as good under "
        f"{shown or 'none'} of the {len(findings):,} settings."
    )
    means = [finding.effect.mean for finding in findings]
    influences = [each for each in evidence.influences() if each.is_clear]
    decides = f", and depends most on {influences[0].parameter}" if influences else ""
    yield f"The difference runs from {points(min(means))} to {points(max(means))} points{decides}."
    for influence in influences[:_MOST_CONTRASTS]:
        (lowest, least), *_, (highest, most) = influence.effects.items()
        yield (
            f"With {influence.parameter}={lowest} it averages {points_with_interval(least)}, and "
            f"with {influence.parameter}={highest} {points_with_interval(most)}."
        )
    yield from unlike_parameters(question, evidence.algorithms)
    yield from unequal_budgets(comparisons)


def answer_on_parameter(evidence: Evidence, analysis: Analysis) -> Iterator[str]:
    """Whether a swept parameter matters, and by how much its best value leads."""
    question = evidence.question
    assert question.sweep
    name = f"{question.sweep.family}'s parameter {question.sweep.parameter}"
    effect = analysis.parameter_effects.get(question.text)
    if effect is None:
        yield f"No case yet has runs with every value of {name}."
        return
    if effect.ranking.all_tied:
        yield f"Every value of {name} has the same score on every case."
        return
    comparisons = evidence.comparisons
    p = analysis.parameter_p(evidence)
    if p is None or len(comparisons) == 1 or (question.main and analysis.averages is None):
        yield why_untestable(comparisons, analysis) or across_cases(comparisons, analysis)
    elif not effect.testable:
        yield f"There are too few cases, so no result on {name} could have been significant."
    else:
        yield _whether_it_matters(effect, p, analysis)
    worst, *others = effect.contrasts
    for contrast in (worst, *others[-_MOST_CONTRASTS:]):
        yield f"{_lead(effect, contrast)}{_consistency(effect, contrast)}."
    yield from unequal_budgets(comparisons)


def _whether_it_matters(effect: ParameterEffect, p: float, analysis: Analysis) -> str:
    sweep = effect.sweep
    where = f"Across {counted_cases(effect.ranking.cases, analysis)}"
    name = f"{sweep.family}'s parameter {sweep.parameter}"
    average = " on average" if effect.settings > 1 else ""
    if p > LEVEL:
        return f"{where}, {name} is not shown to matter{average} ({p_value(p)})."
    return (
        f"{where}, {name} matters{average} ({p_value(p)}), and {sweep.parameter}={effect.best} "
        "has the highest score of its values."
    )


def _lead(effect: ParameterEffect, contrast: Contrast) -> str:
    name = effect.sweep.parameter
    lead = points_with_interval(contrast.lead).removeprefix("+")
    return f"{name}={effect.best} leads {name}={contrast.value} by {lead}"


def _consistency(effect: ParameterEffect, contrast: Contrast) -> str:
    """A clause to follow a lead: whether it is significant, and under how many settings."""
    if effect.settings == 1:
        if contrast.better is None:
            return ""
        return f", which is {'' if contrast.better else 'not '}significant"
    holds = f"; it is ahead under {contrast.ahead:,} of {effect.settings:,} settings of all else"
    if contrast.better is not None:
        holds += f", significantly under {contrast.better or 'none'}"
    if contrast.worse:
        holds += f", and is significantly behind under {contrast.worse}"
    return holds
