"""The paper's own questions: which `de` or `sansde` meets which, to tell if two heads beat one."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import combinations
from typing import Any, NamedTuple

from twoheads_core.campaign_results import AlgorithmInfo
from twoheads_core.catalogue import BUILT_IN
from twoheads_core.specs import write_spec
from twoheads_dashboards.analysis.questions import PlannedComparisons, Question, Topic
from twoheads_dashboards.analysis.varied_parameters import Setting, setting_of, varied_among

FAMILIES = ("de", "sansde")
"""The families that the paper is about."""

Strategies = tuple[int, ...]


@dataclass(frozen=True)
class _Rule:
    """One of the questions, and how an algorithm's rivals are found for it."""

    question: str
    subject: str
    against: str
    families: Mapping[str, str]
    """For each family that is asked about, that of its rivals."""
    strategies: Callable[[Strategies], list[Strategies]]
    """Gives the strategies of each rival, from the algorithm's own."""
    changes: Mapping[str, Any] = field(default_factory=dict)
    """The parameters in which a rival differs on purpose."""

    @property
    def about_members(self) -> bool:
        """Whether it sets several strategies against each of them alone."""
        return self.strategies is _each_alone


class _Match(NamedTuple):
    algorithm: AlgorithmInfo
    rivals: list[AlgorithmInfo]
    parameters: Mapping[str, Any]
    """The algorithm's, and those that only its rivals have."""


def _each_alone(strategies: Strategies) -> list[Strategies]:
    return [(strategy,) for strategy in strategies] if len(strategies) > 1 else []


def _each_pair(strategies: Strategies) -> list[Strategies]:
    return list(combinations(strategies, 2)) if len(strategies) > 2 else []


def _the_same(strategies: Strategies) -> list[Strategies]:
    return [strategies]


_AS_THE_PAPER = _Rule(
    "As the paper compares: does sansde(a,b) beat de(a) and de(b)?",
    "sansde(a,b)",
    "de(a) and de(b)",
    {"sansde": "de"},
    _each_alone,
)
_RULES = (
    _AS_THE_PAPER,
    _Rule(
        "Within sansde: does sansde(a,b) beat sansde(a) and sansde(b)?",
        "sansde(a,b)",
        "sansde(a) and sansde(b)",
        {"sansde": "sansde"},
        _each_alone,
    ),
    _Rule(
        "Within de: does de(a,b) beat de(a) and de(b)?",
        "de(a,b)",
        "de(a) and de(b)",
        {"de": "de"},
        _each_alone,
    ),
    _Rule(
        "The way F and cr are drawn: does sansde beat de with the same strategies?",
        "sansde",
        "de with the same strategies",
        {"sansde": "de"},
        _the_same,
    ),
    _Rule(
        "Learning: does sansde beat itself with learning=0?",
        "sansde",
        "itself with learning=0",
        {"sansde": "sansde"},
        _the_same,
        {"learning": 0},
    ),
    _Rule(
        "More than two: do three or more strategies beat each pair among them?",
        "a set of three or more strategies",
        "the pairs within it",
        {"de": "de", "sansde": "sansde"},
        _each_pair,
    ),
)


def about_strategies(algorithms: Sequence[AlgorithmInfo]) -> list[Question]:
    """Each of the paper's questions. One for which the campaign lacks the algorithms is empty."""
    return [_question(rule, algorithms) for rule in _RULES]


def paper_pairs(algorithms: Sequence[AlgorithmInfo]) -> list[list[str]]:
    """The labels de(a), de(b), sansde(a,b), wherever the campaign has all three."""
    plans = _question(_AS_THE_PAPER, algorithms).plans
    return [[*plan.rivals, plan.label] for plan in plans if len(plan.rivals) == 2 and plan.complete]


def _question(rule: _Rule, algorithms: Sequence[AlgorithmInfo]) -> Question:
    matches = list(_matches(rule, algorithms))
    varied: set[str] = set()
    for family in rule.families:  # each apart: that only sansde has `learning` is no setting
        its_matches = [match for match in matches if match.algorithm.family == family]
        varied |= varied_among([match.parameters for match in its_matches])
    plans = []
    for algorithm, rivals, parameters in matches:
        own_values, rivals_values = _unlike_values(_wanted(algorithm, rule), rivals)
        plan = PlannedComparisons(
            label=algorithm.label,
            rivals=tuple(rival.label for rival in rivals),
            setting=setting_of(parameters, varied),
            name=write_spec(algorithm.family, algorithm.strategies, {}),
            complete=len(rivals) == len(rule.strategies(algorithm.strategies)),
            own_values=own_values,
            rivals_values=rivals_values,
        )
        plans.append(plan)
    topic: Topic = "members" if rule.about_members else "variants"
    return Question(topic, rule.question, plans, rule.subject, rule.against)


def _matches(rule: _Rule, algorithms: Sequence[AlgorithmInfo]) -> Iterator[_Match]:
    by_strategies = defaultdict(list)
    for algorithm in algorithms:
        by_strategies[algorithm.family, frozenset(algorithm.strategies)].append(algorithm)
    for algorithm in algorithms:
        if algorithm.family in rule.families and algorithm.parameters.get("learning") != 0:
            family = rule.families[algorithm.family]
            wanted = rule.strategies(algorithm.strategies)
            candidates = {each: by_strategies[family, frozenset(each)] for each in wanted}
            yield from _matches_of(algorithm, rule, candidates)


def _matches_of(
    algorithm: AlgorithmInfo, rule: _Rule, candidates: Mapping[Strategies, list[AlgorithmInfo]]
) -> Iterator[_Match]:
    """An algorithm meets rivals that agree with it on every other parameter that both can have.

    It has a match for each setting of the parameters that only they have. Where a member has just
    one candidate, the campaign can only have meant that one, which need not agree.
    """
    wanted = _wanted(algorithm, rule)
    sole: dict[Strategies, AlgorithmInfo] = {}
    by_setting: dict[tuple[tuple[str, Any], ...], dict[Strategies, AlgorithmInfo]] = {}
    for strategies, rivals in candidates.items():
        if rule.about_members and len(rivals) == 1:
            sole[strategies] = rivals[0]
            continue
        for rival in rivals:
            if _unlike_parameters(wanted, rival):
                continue
            its_own = sorted(
                item for item in rival.parameters.items() if item[0] not in wanted.parameters
            )
            chosen = by_setting.setdefault(tuple(its_own), {})
            # de(1,3) and de(3,1) both fit, and the one in the same order fits better.
            if strategies not in chosen or rival.strategies == strategies:
                chosen[strategies] = rival
    if sole and not by_setting:
        by_setting[()] = {}
    for setting, chosen in by_setting.items():
        chosen |= sole
        rivals = [chosen[strategies] for strategies in candidates if strategies in chosen]
        theirs = {name: value for rival in rivals for name, value in rival.parameters.items()}
        yield _Match(algorithm, rivals, {**theirs, **dict(setting), **algorithm.parameters})


def _wanted(algorithm: AlgorithmInfo, rule: _Rule) -> AlgorithmInfo:
    """The algorithm with the parameters that its rivals should have."""
    return replace(algorithm, parameters={**algorithm.parameters, **rule.changes})


def _unlike_parameters(wanted: AlgorithmInfo, rival: AlgorithmInfo) -> set[str]:
    """The parameters in which the rival differs, of those that both families have."""
    names = BUILT_IN[wanted.family].parameters.keys() & BUILT_IN[rival.family].parameters.keys()
    return {name for name in names if rival.parameters.get(name) != wanted.parameters.get(name)}


def _unlike_values(
    wanted: AlgorithmInfo, rivals: Sequence[AlgorithmInfo]
) -> tuple[Setting, Setting]:
    """How an algorithm differs from rivals that do not agree with it: its values, and theirs."""
    own: set[tuple[str, str]] = set()
    theirs: set[tuple[str, str]] = set()
    for rival in rivals:
        if unlike := _unlike_parameters(wanted, rival):
            defaults = BUILT_IN[rival.family].defaults
            its_own = rival.parameters.keys() - wanted.parameters.keys()
            changed = {name for name in its_own if rival.parameters[name] != defaults.get(name)}
            own.update(setting_of(wanted.parameters, unlike & wanted.parameters.keys()))
            theirs.update(
                setting_of(rival.parameters, changed | (unlike & rival.parameters.keys()))
            )
    return tuple(sorted(own)), tuple(sorted(theirs))
