"""Answers that span settings. The first line of each can stand alone."""

from collections.abc import Iterator

from twoheads_dashboards.analysis.campaign import Analysis
from twoheads_dashboards.analysis.findings import Evidence
from twoheads_dashboards.analysis.statistics import LEVEL
from twoheads_dashboards.analysis.sweeps import Contrast, ParameterEffect
from twoheads_dashboards.text.phrases import count, listing, p_value
from twoheads_dashboards.text.verdict.answers import unequal_budgets
from twoheads_dashboards.text.verdict.claims import (
    OUTCOMES,
    across_cases,
    case_by_case,
    scope,
    shares,
    unlike_parameters,
)
from twoheads_dashboards.text.verdict.effects import (
    lead_over,
    margin_in_words,
    points,
    points_with_interval,
)
from twoheads_dashboards.text.verdict.limits import counted_cases, why_untestable

_MOST_CONTRASTS = 4


def on_average(evidence: Evidence, analysis: Analysis) -> str:
    """What the test of a main question's mean over its settings shows."""
    assert analysis.averages
    question = evidence.question
    test = analysis.averages[question.text]
    if question.sweep:
        return _whether_it_matters(analysis.parameter_effects[question.text], test.p, analysis)
    words = OUTCOMES[test.outcome]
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
    found = [
        f"{words} {_under(number, settings)}"
        for words, number in shares(evidence.findings, question)
    ]
    nothing = f"{OUTCOMES[0]} {question.against} {_under(0, settings)}"
    return f"{where}, {question.subject} is {'. It is '.join(found) or nothing}."


def _under(number: int, settings: int) -> str:
    """So many of the settings, as in "under 3 of the 8 settings". For 0, it follows a "not"."""
    if number == 0:
        return (
            "under either setting" if settings == 2 else f"under any of the {settings:,} settings"
        )
    if number == settings:
        return "under both settings" if settings == 2 else f"under all {settings:,} settings"
    return f"under {number:,} of the {settings:,} settings"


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
    yield f"Here a setting is one choice of {listing(name for name, _ in findings[0].setting)}."
    if not reason and (analysis.averages is not None or not question.main):
        yield "Each setting is tested alone, so one in twenty may show a difference by chance."
    shown = sum(finding.as_good == "shown" for finding in findings)
    yield (
        f"{question.subject} is {'' if shown else 'not '}shown to be as good "
        f"{_under(shown, len(findings))}. As good means no more than "
        f"{margin_in_words(analysis.margin)} behind."
    )
    means = [finding.effect.mean for finding in findings]
    influences = [each for each in evidence.influences() if each.is_clear]
    smallest, largest = points(min(means)), points(max(means))
    if smallest == largest:
        yield f"Under every setting, the difference is {smallest} points."
    else:
        yield f"Depending on the setting, the difference is {smallest} to {largest} points."
    if influences:
        yield f"It depends most on {influences[0].parameter}."
    for influence in influences[:_MOST_CONTRASTS]:
        (lowest, least), *_, (highest, most) = influence.effects.items()
        yield (
            f"With {influence.parameter}={lowest} it averages {points_with_interval(least)}. "
            f"With {influence.parameter}={highest} it averages {points_with_interval(most)}."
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
        yield " ".join([_lead(effect, contrast), *_consistency(effect, contrast)])
    yield from unequal_budgets(comparisons)


def _whether_it_matters(effect: ParameterEffect, p: float, analysis: Analysis) -> str:
    sweep = effect.sweep
    where = f"Across {counted_cases(effect.ranking.cases, analysis)}"
    name = f"{sweep.family}'s parameter {sweep.parameter}"
    average = " on average" if effect.settings > 1 else ""
    if p > LEVEL:
        return f"{where}, {name} is not shown to matter{average} ({p_value(p)})."
    return (
        f"{where}, {name} matters{average} ({p_value(p)}). Of its values, {effect.best} has the "
        "highest score."
    )


def _lead(effect: ParameterEffect, contrast: Contrast) -> str:
    name = effect.sweep.parameter
    lead = lead_over(f"{name}={contrast.value}", contrast.lead)
    return f"{name}={effect.best} is {lead}."


def _consistency(effect: ParameterEffect, contrast: Contrast) -> Iterator[str]:
    """Sentences to follow a lead: whether it is significant, and under how many settings."""
    settings = effect.settings
    if settings == 1:
        if contrast.better is not None:
            yield f"That lead is {'' if contrast.better else 'not '}significant."
        return
    ahead = "ahead" if contrast.ahead else "not ahead"
    yield f"It is {ahead} {_under(contrast.ahead, settings)} of the other parameters."
    if contrast.better is not None:
        significant = "significant" if contrast.better else "not significant"
        yield f"The lead is {significant} {_under(contrast.better, settings)}."
    if contrast.worse:
        yield f"It is significantly behind {_under(contrast.worse, settings)}."
