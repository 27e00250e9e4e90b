"""The verdict's `answer`: the few sentences that a reader may quote.

All its claims come from one family of tests, so that the whole of it is wrong at most one time
in twenty. That family is the first of these that could be significant: the main questions'
averages, for a sweep; their pairs across cases; their pairs case by case.
"""

from collections import Counter
from collections.abc import Iterator, Sequence

from twoheads_dashboards.analysis.campaign import Analysis
from twoheads_dashboards.analysis.common_budgets import describe_common_budgets
from twoheads_dashboards.analysis.findings import Evidence
from twoheads_dashboards.analysis.pairwise import Comparison
from twoheads_dashboards.text.phrases import count, listing
from twoheads_dashboards.text.verdict.answers import outcomes
from twoheads_dashboards.text.verdict.claims import (
    across_cases,
    against_control,
    as_good,
    case_by_case,
    unlike_parameters,
)
from twoheads_dashboards.text.verdict.limits import why_untestable
from twoheads_dashboards.text.verdict.sweep_answers import on_average, outcomes_under_settings

_MOST_AVERAGES = 3


def headline(analysis: Analysis) -> list[str]:
    """What is shown, who has the highest score, and what that must not be quoted without."""
    claims = _on_averages(analysis) if analysis.averages is not None else _on_pairs(analysis)
    return [*claims, *_on_standings(analysis), *_provisos(analysis)]


def leader_loses(analysis: Analysis) -> Iterator[str]:
    """An explanation, where the algorithm with the highest score is worse than another."""
    leaders = {placing.label for placing in analysis.standings.placings if placing.position == 1}
    for evidence in analysis.evidence:
        for each in evidence.comparisons:
            winner, loser = (each.first, each.second) if each.better else (each.second, each.first)
            if each.outcome and loser in leaders:
                yield (
                    f"{loser} has the highest score, although it loses the direct comparison with "
                    f"{winner}. {_why_ahead(each, analysis)}"
                )
                return


def _why_ahead(comparison: Comparison, analysis: Analysis) -> str:
    if comparison.outcome * comparison.effect.mean <= 0:
        return "A score is a mean, which a few large leads can raise, but the test uses ranks."
    if analysis.scores.of_optimum:
        return "The scores count only the cases that every algorithm has run."
    return "A score also counts all the other algorithms, and it does well against those."


def _on_pairs(analysis: Analysis) -> Iterator[str]:
    main = analysis.main
    comparisons = [each for evidence in main for each in evidence.comparisons]
    if not comparisons:
        return
    first = main[0]
    question = first.question
    if reason := why_untestable(comparisons, analysis):
        yield reason
        if any(each.testable_by_case for each in comparisons):
            yield case_by_case(comparisons)
    elif question.topic == "control" and len(comparisons) > 1:
        yield against_control(comparisons, analysis)
    elif len(main) > 1 or question.sweep:
        yield across_cases(comparisons, analysis)
    elif len(first.findings) > 1:
        yield outcomes_under_settings(first, analysis)
    else:
        yield outcomes(question, first.findings[0], analysis)

    # "As good or better" is the paper's claim. And one pair that is not shown to differ is too
    # easily read as equal.
    undecided_pair = len(comparisons) == 1 and not comparisons[0].outcome and not reason
    if question.topic == "members" or undecided_pair:
        if not all(each.beats_all for each in first.algorithms):
            yield as_good(question, first.algorithms, analysis.margin)
        yield from unlike_parameters(question, first.algorithms)


def _on_averages(analysis: Analysis) -> Iterator[str]:
    tests = analysis.averages or {}
    tested = [each for each in analysis.main if each.question.text in tests]
    if not any(test.testable for test in tests.values()):
        if analysis.main:
            yield (
                "Too few cases tell the algorithms apart, so no result could have been significant."
            )
        return
    # They are corrected together, so the strongest may be picked.
    tested.sort(key=lambda each: tests[each.question.text].p)
    shown = [each for each in tested if tests[each.question.text].outcome]
    spelt_out = shown[:_MOST_AVERAGES] or tested[:1]
    for evidence in spelt_out:
        yield on_average(evidence, analysis)
    if more := shown[len(spelt_out) :]:
        yield f"An effect is also shown for {_subjects(more)}."
    if undecided := tested[max(len(shown), len(spelt_out)) :]:
        yield f"No effect is shown for {_subjects(undecided)}{'' if shown else ' either'}."
    yield from unlike_parameters(tested[0].question, tested[0].algorithms)


def _subjects(evidence: Sequence[Evidence]) -> str:
    questions = (each.question for each in evidence)
    return listing(
        f"{each.subject}'s {each.sweep.parameter}" if each.sweep else each.subject
        for each in questions
    )


def _on_standings(analysis: Analysis) -> Iterator[str]:
    placings = analysis.standings.placings
    of_optimum = analysis.scores.of_optimum
    if not placings:
        wanted = "an optimum and a run" if of_optimum else "a run"
        yield f"No case yet has {wanted} of every algorithm, so nothing can be ranked."
        return
    if len(placings) == 1:
        yield "There is only one algorithm with results, so there is nothing to compare."
        return
    leaders = [placing.label for placing in placings if placing.position == 1]
    if len(leaders) == len(placings):
        yield "All the algorithms have the same score."
        return
    has, it, its = (
        ("has", "it reaches", "its") if len(leaders) == 1 else ("have", "they reach", "their")
    )
    score = f"{placings[0].score.mean:.1%}"
    if of_optimum:
        meaning = f"on average {it} {score} of the optimum"
    else:
        meaning = f"{its} runs win {score} of the time against the other algorithms' runs"
    yield f"{listing(leaders)} {has} the highest score: {meaning}."
    if explained_in_answer(analysis):
        yield from leader_loses(analysis)


def explained_in_answer(analysis: Analysis) -> bool:
    """Whether the answer itself says that the algorithm with the highest score is worse."""
    if analysis.averages is not None:
        return False
    leaders = {placing.label for placing in analysis.standings.placings if placing.position == 1}
    return any(
        each.outcome and (each.second if each.better else each.first) in leaders
        for evidence in analysis.main
        for each in evidence.comparisons
    )


def _provisos(analysis: Analysis) -> Iterator[str]:
    results = analysis.results
    if analysis.scores.groups == 1:
        yield "There is only one case, so this verdict says nothing about any other."
    elif analysis.groups == 1:
        yield (
            f"All the cases are instances of {results.cases[0].kind}, so this verdict is about "
            "that one problem only."
        )
    elif analysis.groups < len(analysis.scores.cases):
        yield "Cases that differ only in their instance form a group, and each group counts once."
    failed: Counter[str] = Counter()
    for (_, label), cell in results.cells.items():
        failed[label] += cell.failed
    if total := failed.total():
        whose = sorted((+failed).items(), key=lambda item: (-item[1], item[0]))
        yield (
            f"{count(total, 'run')} failed ({listing(f'{n:,} of {label}' for label, n in whose)}). "
            "A failed run ranks below every finished one."
        )
    if results.cut:
        yield f"Each run is judged as it stood after {results.cut}."
    elif budget := describe_common_budgets(results):
        yield f"Each run is judged after {budget}, the budget of the published runs."
    if analysis.provisional:
        yield "This verdict is provisional, because the campaign has not finished."
