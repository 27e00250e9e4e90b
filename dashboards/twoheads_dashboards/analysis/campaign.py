"""The whole analysis of a campaign: every number that its verdict and its report rest on."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from numbers import Real

from twoheads_core.campaign_results import Results
from twoheads_core.errors import InputError
from twoheads_dashboards.analysis.averages import AverageTest, average_tests, rests_on_averages
from twoheads_dashboards.analysis.chosen_questions import choose_questions
from twoheads_dashboards.analysis.findings import Evidence, gather_evidence
from twoheads_dashboards.analysis.groups import groups_of, same_cases
from twoheads_dashboards.analysis.identical_runs import IdenticalRuns
from twoheads_dashboards.analysis.pairwise import default_margin
from twoheads_dashboards.analysis.questions import find_control
from twoheads_dashboards.analysis.scores import Scores, score
from twoheads_dashboards.analysis.standings import Standings, standings_of
from twoheads_dashboards.analysis.statistics.friedman import Ranking, rank
from twoheads_dashboards.analysis.sweeps import ParameterEffect, parameter_effect


@dataclass(frozen=True)
class Analysis:
    """Everything that was found in one campaign's results."""

    results: Results
    """The results by name, whatever the order in the file, and with each case only once."""
    repeated_cases: Mapping[str, str]
    """For each name that was left out, the name under which its case was kept."""
    groups: int
    """How many there are, of cases that differ in more than their instance."""
    control: str | None
    margin: float
    """How many points an algorithm may be behind, and still be as good."""
    scores: Scores
    standings: Standings
    ranking: Ranking | None
    """Friedman's test. None until some case has a run of every algorithm that has begun."""
    evidence: Sequence[Evidence]
    parameter_effects: Mapping[str, ParameterEffect]
    """What each swept parameter does, by the text of the question about it."""
    averages: Mapping[str, AverageTest] | None
    """The test of each main question, by its text. None where the answer rests on pairs."""
    identical_runs: Sequence[IdenticalRuns]

    @property
    def main(self) -> list[Evidence]:
        """The evidence on the main questions."""
        return [evidence for evidence in self.evidence if evidence.question.main]

    @property
    def provisional(self) -> bool:
        """Whether runs are still to come that may change it."""
        return self.results.running and any(cell.missing for cell in self.results.cells.values())

    def parameter_p(self, evidence: Evidence) -> float | None:
        """The p-value of whether a swept parameter matters. None where there is no test."""
        text = evidence.question.text
        if self.averages and text in self.averages:
            return self.averages[text].p
        effect = self.parameter_effects.get(text)
        if not effect or not effect.ranking.test:
            return None
        if len(evidence.comparisons) == 1:  # a pair has only one p-value
            return evidence.comparisons[0].p
        return effect.ranking.test.p


def analyse(
    results: Results,
    control: str | None = None,
    margin: float | None = None,
    identical_runs: Sequence[IdenticalRuns] = (),
) -> Analysis:
    """Score and test a campaign's results. `control` and `margin` overrule its own.

    The results do not show identical runs, so whoever has read the traces hands them in.
    """
    results, repeated_cases = _each_case_once(results.in_order())
    control = find_control(results, control)
    scores = score(results)
    margin = _find_margin(results, scores, margin)
    labels, table = scores.complete()

    questions = choose_questions(results.algorithms, control)
    averaged = rests_on_averages([each for each in questions if each.main], scores.groups)
    evidence = gather_evidence(scores, questions, margin, main_together=not averaged)
    effects = {}
    for each in evidence:
        sweep = each.question.sweep
        if sweep and (effect := parameter_effect(scores, sweep, each.comparisons)):
            effects[each.question.text] = effect
    main = [each for each in evidence if each.question.main]
    return Analysis(
        results=results,
        repeated_cases=repeated_cases,
        groups=len(groups_of(results.cases)),
        control=control,
        margin=margin,
        scores=scores,
        standings=standings_of(scores),
        ranking=rank(table, labels) if len(table) else None,
        evidence=evidence,
        parameter_effects=effects,
        averages=average_tests(main, effects) if averaged else None,
        identical_runs=[each for each in identical_runs if each.case not in repeated_cases],
    )


def _each_case_once(results: Results) -> tuple[Results, dict[str, str]]:
    """A case's runs are stored once, so under a second name they are no further evidence."""
    by_content = same_cases(results.cases)
    repeated = {other.name: first.name for first, *others in by_content for other in others}
    cases = [first for first, *_ in by_content]
    cells = {key: cell for key, cell in results.cells.items() if key[0] not in repeated}
    return replace(results, cases=cases, cells=cells), repeated


def _find_margin(results: Results, scores: Scores, given: object) -> float:
    if given is None:
        return float(results.campaign_keys.get("margin", default_margin(scores)))
    if isinstance(given, bool) or not isinstance(given, Real) or not 0 <= float(given) <= 100:
        raise InputError(f"the margin must be a number of points from 0 to 100, not {given!r}")
    return float(given)
