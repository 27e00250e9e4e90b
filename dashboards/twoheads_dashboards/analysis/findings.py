"""The evidence on each of a campaign's questions, under each of its settings.

A pair is tested once, for the first question that asks about it, and later questions quote that
test. The main questions are corrected together. Each other question is corrected under each
setting alone, so a count of the settings under which it holds is a description, and no test.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from twoheads_core.arrays import Floats
from twoheads_dashboards.analysis.pairwise import AsGood, Comparison, compare, corrected
from twoheads_dashboards.analysis.questions import Pair, PlannedComparisons, Question
from twoheads_dashboards.analysis.scores import Scores, mean_of_known
from twoheads_dashboards.analysis.statistics.intervals import Estimate, Range, mean_of
from twoheads_dashboards.analysis.statistics.ties import differences
from twoheads_dashboards.analysis.varied_parameters import Setting, value_order


@dataclass(frozen=True)
class AlgorithmFinding:
    """What was found of one algorithm against each of its rivals."""

    plan: PlannedComparisons
    comparisons: Sequence[Comparison]

    @property
    def label(self) -> str:
        """The algorithm's label."""
        return self.plan.label

    @property
    def never_worse(self) -> bool:
        """Whether it has no significant loss, on any case or across them. That is no proof."""
        return not any(each.losses or each.worse for each in self.comparisons)

    @property
    def beats_all(self) -> bool:
        """Whether it is significantly better across cases than every rival that is asked for."""
        return self._met_all and all(each.better for each in self.comparisons)

    @property
    def as_good(self) -> AsGood:
        """Whether it is as good as every rival that the question asks for."""
        found = _as_good_as_all(each.as_good for each in self.comparisons)
        return "not shown" if found == "shown" and not self._met_all else found

    @property
    def _met_all(self) -> bool:
        return self.plan.complete and len(self.comparisons) == len(self.plan.rivals)


@dataclass(frozen=True, eq=False)
class Finding:
    """What was found on one question under one setting."""

    setting: Setting
    algorithms: Sequence[AlgorithmFinding]
    by_group: Floats
    """The mean difference in score over the comparisons, for each group; NaN if it has no runs."""
    effect: Estimate
    """The mean of those."""

    @property
    def comparisons(self) -> list[Comparison]:
        """The comparisons of all its algorithms."""
        return [each for algorithm in self.algorithms for each in algorithm.comparisons]

    @property
    def never_worse(self) -> bool:
        """Whether none of its algorithms has a significant loss."""
        return all(algorithm.never_worse for algorithm in self.algorithms)

    @property
    def beats_all(self) -> bool:
        """Whether each of its algorithms is better than all its rivals."""
        return all(algorithm.beats_all for algorithm in self.algorithms)

    @property
    def as_good(self) -> AsGood:
        """Whether each of its algorithms is as good as all its rivals."""
        return _as_good_as_all(algorithm.as_good for algorithm in self.algorithms)


def _as_good_as_all(findings: Iterable[AsGood]) -> AsGood:
    found = set(findings)
    if "refuted" in found:
        return "refuted"
    return "shown" if found == {"shown"} else "not shown"


@dataclass(frozen=True)
class Influence:
    """How a finding's effect depends on one parameter."""

    parameter: str
    effects: Mapping[str, Estimate]
    """The mean effect of each value, over the settings that have it; from the lowest up."""
    gap: Estimate | None
    """The highest effect less the lowest, paired by case. None if they have no case in common."""

    @property
    def is_clear(self) -> bool:
        """Whether the gap's interval is above 0. With one case, any gap counts."""
        if self.gap is None:
            return False
        return (self.gap.mean if self.gap.low is None else self.gap.low) > 0

    @property
    def spread(self) -> float:
        """The highest effect less the lowest."""
        means = [effect.mean for effect in self.effects.values()]
        return max(means) - min(means)


@dataclass(frozen=True)
class Evidence:
    """What was found on one question, under all its settings."""

    question: Question
    findings: Sequence[Finding]
    """One for each setting that has results, and at least one."""
    range: Range
    """The values that an effect can take."""

    @property
    def comparisons(self) -> list[Comparison]:
        """The comparisons under every setting."""
        return [each for finding in self.findings for each in finding.comparisons]

    @property
    def algorithms(self) -> list[AlgorithmFinding]:
        """The findings on each algorithm, under every setting."""
        return [each for finding in self.findings for each in finding.algorithms]

    @property
    def by_group(self) -> Floats:
        """The mean difference over all the settings, for each group; NaN if it has no runs."""
        return _by_group(self.findings)

    @property
    def effect(self) -> Estimate:
        """The mean difference over all the settings."""
        return self._mean_effect(self.findings)

    def influences(self) -> list[Influence]:
        """The influence of each parameter in which the settings differ, the strongest first."""
        by_parameter: dict[str, dict[str, list[Finding]]] = defaultdict(lambda: defaultdict(list))
        for finding in self.findings:
            for parameter, value in finding.setting:
                by_parameter[parameter][value].append(finding)
        # The widest gap is picked from among all pairs of values, and its interval allows for it.
        pairs = sum(math.comb(len(by_value), 2) for by_value in by_parameter.values())
        influences = []
        for parameter, by_value in by_parameter.items():
            effects = {value: self._mean_effect(findings) for value, findings in by_value.items()}
            values = sorted(effects, key=lambda value: (effects[value].mean, value_order(value)))
            if len(values) < 2:
                continue
            gaps = differences(_by_group(by_value[values[-1]]), _by_group(by_value[values[0]]))
            gap = None if np.isnan(gaps).all() else mean_of(gaps).estimate(pairs)
            influences.append(Influence(parameter, {each: effects[each] for each in values}, gap))
        return sorted(influences, key=lambda influence: -influence.spread)

    def _mean_effect(self, findings: Sequence[Finding]) -> Estimate:
        if len(findings) == 1:
            return findings[0].effect
        return mean_of(_by_group(findings), self.range).estimate()


def gather_evidence(
    scores: Scores, questions: Sequence[Question], margin: float, *, main_together: bool
) -> list[Evidence]:
    """The evidence on each question that has any results yet.

    Without `main_together`, the main questions are corrected setting by setting like the others.
    """
    tested: dict[Pair, Comparison] = {}
    for pairs in _corrected_together(questions, main_together):
        untested: dict[frozenset[str], Pair] = {}
        for pair in pairs:
            if pair not in tested:
                untested.setdefault(frozenset(pair), pair)
        comparisons = [compare(scores, *pair, margin) for pair in untested.values()]
        for comparison in corrected(list(filter(None, comparisons))):
            tested[comparison.first, comparison.second] = comparison
            tested[comparison.second, comparison.first] = comparison.mirrored()

    evidence = []
    for question in questions:
        found = (_finding(scores, plans, tested) for plans in question.plans_by_setting.values())
        if findings := list(filter(None, found)):
            evidence.append(Evidence(question, findings, scores.difference_range))
    return evidence


def _corrected_together(questions: Sequence[Question], main_together: bool) -> Iterator[list[Pair]]:
    if main_together:
        yield [pair for question in questions if question.main for pair in question.pairs]
    for question in questions:
        for plans in question.plans_by_setting.values():
            yield [pair for plan in plans for pair in plan.pairs]


def _finding(
    scores: Scores, plans: Sequence[PlannedComparisons], tested: Mapping[Pair, Comparison]
) -> Finding | None:
    algorithms = []
    comparisons: list[Comparison] = []
    for plan in plans:
        if own := [tested[pair] for pair in plan.pairs if pair in tested]:
            algorithms.append(AlgorithmFinding(plan, own))
            comparisons += own
    if not comparisons:
        return None
    table = np.full((len(comparisons), len(scores.cases)), np.nan)
    for row, comparison in zip(table, comparisons, strict=True):
        row[comparison.rows] = comparison.differences
    by_group = scores.by_group(mean_of_known(table, axis=0))
    if len(comparisons) == 1:
        effect = comparisons[0].effect
    else:
        effect = mean_of(by_group, scores.difference_range).estimate()
    return Finding(plans[0].setting, algorithms, by_group, effect)


def _by_group(findings: Sequence[Finding]) -> Floats:
    return mean_of_known(np.array([finding.by_group for finding in findings]), axis=0)
