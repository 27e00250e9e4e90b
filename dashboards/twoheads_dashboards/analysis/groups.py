"""Which cases are independent of one another, and so count in a test across cases.

Five instances of one function are not five reasons to prefer an algorithm: whatever suits the
function suits them all. Counted apart, they make a quarter of all null verdicts "better".
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence

from twoheads_core.campaign_results import CaseInfo


def same_cases(cases: Iterable[CaseInfo]) -> list[list[CaseInfo]]:
    """A list for each distinct case, with every name that it has in the campaign."""
    by_content = defaultdict(list)
    for case in cases:
        by_content[case.kind, case.digest].append(case)
    return list(by_content.values())


def groups_of(cases: Iterable[CaseInfo]) -> list[list[CaseInfo]]:
    """The cases, with those that differ only in their name or their `instance` together."""
    groups = defaultdict(list)
    for case in cases:
        groups[_all_but_instance(case)].append(case)
    return list(groups.values())


def group_numbers(cases: Sequence[CaseInfo]) -> list[int]:
    """The number of the group that each case counts as in a test.

    Where there is only one group, each instance counts by itself.
    """
    groups = groups_of(cases)
    if len(groups) == 1:
        groups = same_cases(cases)
    numbers = {case.name: number for number, group in enumerate(groups) for case in group}
    return [numbers[case.name] for case in cases]


def _all_but_instance(case: CaseInfo) -> Hashable:
    if "instance" not in case.parameters:
        return case.kind, case.digest
    others = (item for item in case.parameters.items() if item[0] != "instance")
    return case.kind, tuple(sorted(others))
