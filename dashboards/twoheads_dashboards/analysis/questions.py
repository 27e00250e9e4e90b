"""What a question is: which algorithms a verdict compares with which, and under what heading."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from twoheads_core.campaign_results import Results
from twoheads_core.errors import InputError, suggest
from twoheads_dashboards.analysis.varied_parameters import Setting, Sweep

Topic = Literal["control", "family", "members", "variants", "sweep", "others"]
Pair = tuple[str, str]
"""The labels of two algorithms."""


@dataclass(frozen=True)
class PlannedComparisons:
    """An algorithm, and those that it is to be compared with."""

    label: str
    rivals: tuple[str, ...]
    setting: Setting = ()
    name: str = ""
    """What the algorithm is called under every setting, as in sansde(1,3)."""
    complete: bool = True
    """Whether the campaign holds every rival that the question asks for."""
    own_values: Setting = ()
    """Its values of the parameters in which it was meant to agree with its rivals, and does not."""
    rivals_values: Setting = ()
    """Their values of those, and of any that only they have and that are not the default."""

    @property
    def pairs(self) -> list[Pair]:
        """The algorithm with each rival."""
        return [(self.label, rival) for rival in self.rivals]


@dataclass(frozen=True)
class Question:
    """Comparisons that a verdict answers under one heading."""

    topic: Topic
    text: str
    plans: Sequence[PlannedComparisons]
    subject: str = ""
    """Who is compared, as it stands in a sentence."""
    against: str = ""
    sweep: Sweep | None = None
    main: bool = False
    """Whether the verdict's answer rests on it. The main questions are corrected together."""

    @property
    def pairs(self) -> list[Pair]:
        """Every pair that it compares."""
        return [pair for plan in self.plans for pair in plan.pairs]

    @property
    def plans_by_setting(self) -> dict[Setting, list[PlannedComparisons]]:
        """The plans under each setting."""
        by_setting: dict[Setting, list[PlannedComparisons]] = {}
        for plan in self.plans:
            by_setting.setdefault(plan.setting, []).append(plan)
        return by_setting


def unordered(pairs: Sequence[Pair]) -> set[frozenset[str]]:
    """The distinct pairs, whichever way round they are given."""
    return set(map(frozenset, pairs))


def find_control(results: Results, given: str | None) -> str | None:
    """The label of the control that is given, or else of the campaign's own."""
    if given is None:
        return results.campaign_keys.get("control")
    labels = [algorithm.label for algorithm in results.algorithms]
    label = "".join(str(given).split())
    if label not in labels:
        hint = suggest(label, labels)
        raise InputError(f"the control {given!r} is no algorithm of {results.name!r}; {hint}")
    return label
