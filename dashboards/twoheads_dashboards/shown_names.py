"""The names that people are shown for a campaign's cases and algorithms.

A label is what the store, CSV and JSON call a case or an algorithm. It leaves out defaults, and
spells out a suite's parameters. Text, tables and figures show names in their place.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from twoheads_core.campaign_results import AlgorithmInfo, CaseInfo, History, Results
from twoheads_core.parameters import write_value
from twoheads_core.specs import write_spec
from twoheads_dashboards.analysis.questions import find_control

if TYPE_CHECKING:
    from twoheads_store.status import Failure

_SUITES = {
    "bbob": ("BBOB", "f"),
    "pbo": ("PBO", "f"),
    "cec2014": ("CEC 2014", "F"),
    "cec2017": ("CEC 2017", "F"),
    "cec2022": ("CEC 2022", "F"),
}
"""What papers call each suite, and the letter that they put before a function's number."""


@dataclass(frozen=True)
class ShownNames:
    """The name of each case and each algorithm, by its label. No two have the same."""

    cases: Mapping[str, str]
    algorithms: Mapping[str, str]

    @property
    def differ(self) -> bool:
        """Whether any name is not its label."""
        pairs = [*self.cases.items(), *self.algorithms.items()]
        return any(label != name for label, name in pairs)

    def in_results(self, results: Results, control: str | None = None) -> Results:
        """The same results under these names. `control`, a label or a name, becomes their own."""
        campaign_keys = dict(results.campaign_keys)
        if label := find_control(results, self.label_of(control)):
            campaign_keys["control"] = self.algorithms.get(label, label)
        return replace(
            results,
            campaign_keys=campaign_keys,
            cases=[replace(case, name=self.cases[case.name]) for case in results.cases],
            algorithms=[replace(a, label=self.algorithms[a.label]) for a in results.algorithms],
            cells={
                (self.cases[case], self.algorithms[label]): cell
                for (case, label), cell in results.cells.items()
            },
            labels={name: label for label, name in [*self.cases.items(), *self.algorithms.items()]},
        )

    def in_histories(self, histories: Iterable[History]) -> list[History]:
        """The same runs under these names."""
        return [
            replace(run, case=self.cases[run.case], algorithm=self.algorithms[run.algorithm])
            for run in histories
        ]

    def in_failure(self, failure: "Failure") -> "Failure":
        """The same failure under these names."""
        return replace(
            failure,
            case=self.cases.get(failure.case, failure.case),
            algorithm=self.algorithms.get(failure.algorithm, failure.algorithm),
        )

    def label_of(self, given: str | None) -> str | None:
        """The label of an algorithm that a user gave by its label or by its name."""
        if given is None or given in self.algorithms:
            return given
        return next((label for label, name in self.algorithms.items() if name == given), given)


def shown_names(
    cases: Sequence[CaseInfo], algorithms: Sequence[AlgorithmInfo], campaign_keys: Mapping[str, Any]
) -> ShownNames:
    """The names in the campaign's table `[names]`, and the usual ones for all others."""
    chosen = campaign_keys.get("names", {})
    case_names = _case_names(cases)
    case_names |= {label: chosen[label] for label in case_names if label in chosen}
    algorithm_names = _algorithm_names(algorithms)
    for algorithm in algorithms:
        name = chosen.get(algorithm.label, algorithm_names[algorithm.label])
        if algorithm.published and "published" not in name.lower():
            name += " (published)"
        algorithm_names[algorithm.label] = name
    return ShownNames(_distinct(case_names, chosen), _distinct(algorithm_names, chosen))


def names_in(results: Results) -> ShownNames:
    """The names of the cases and the algorithms that these results hold."""
    return shown_names(results.cases, results.algorithms, results.campaign_keys)


def common_suite(cases: Sequence[CaseInfo]) -> str | None:
    """What papers call the suite that all of these cases are from, if there is one."""
    if len({case.kind for case in cases}) == 1 and _is_of_suite(cases[0]):
        return _SUITES[cases[0].kind][0]
    return None


def common_size(cases: Sequence[CaseInfo]) -> int | None:
    """The number of variables that all of these cases have, if they are benchmarks of one size."""
    sizes = {None if case.solver else case.variables for case in cases}
    return (sizes.pop() or None) if len(sizes) == 1 else None


def _is_of_suite(case: CaseInfo) -> bool:
    return case.kind in _SUITES and "function" in case.parameters


def _case_names(cases: Sequence[CaseInfo]) -> dict[str, str]:
    by_kind = defaultdict(list)
    for case in cases:
        by_kind[case.kind].append(case.parameters)
    swept = {kind: _varied(parameters) for kind, parameters in by_kind.items()}
    has_one_size = bool(common_size(cases))
    names = {}
    for case in cases:
        if case.name.partition("(")[0] != case.kind:  # a file, or a name that the campaign gave
            names[case.name] = case.name
        elif _is_of_suite(case):
            suite, letter = _SUITES[case.kind]
            name = f"{suite} " * (len(by_kind) > 1) + f"{letter}{case.parameters['function']}"
            details = [] if has_one_size else [f"{case.variables}D"]
            for key, value in case.parameters.items():
                is_told = key in swept[case.kind] or _is_in_label(key, case.name)
                if is_told and key not in ("function", "size"):
                    details.append(f"{key} {write_value(value)}")
            names[case.name] = f"{name} ({', '.join(details)})" if details else name
        else:
            names[case.name] = _with_swept(case.name, (), case.parameters, swept[case.kind])
    return names


def _algorithm_names(algorithms: Sequence[AlgorithmInfo]) -> dict[str, str]:
    variants = defaultdict(list)
    for algorithm in algorithms:
        variants[algorithm.label.partition("(")[0], algorithm.strategies].append(algorithm)
    names = {}
    for members in variants.values():
        labels = "".join(member.label for member in members)
        varied = _varied([member.parameters for member in members])
        swept = {key for key in varied if _is_in_label(key, labels)}
        for member in members:
            name = _with_swept(member.label, member.strategies, member.parameters, swept)
            names[member.label] = name.removeprefix("published:")
    return names


def _varied(parameters: Sequence[Mapping[str, Any]]) -> set[str]:
    """The parameters that have more than one value."""
    pairs = {(key, write_value(value)) for each in parameters for key, value in each.items()}
    return {key for key, values in Counter(key for key, _ in pairs).items() if values > 1}


def _is_in_label(key: str, label: str) -> bool:
    return f"({key}=" in label or f",{key}=" in label


def _with_swept(
    label: str, strategies: Sequence[int], parameters: Mapping[str, Any], swept: set[str]
) -> str:
    """The label with those swept parameters too that it leaves out, for being at their defaults."""
    if all(_is_in_label(key, label) for key in swept & parameters.keys()):
        return label
    told = {k: value for k, value in parameters.items() if k in swept or _is_in_label(k, label)}
    return write_spec(label.partition("(")[0], strategies, told)


def _distinct(names: dict[str, str], chosen: Mapping[str, str]) -> dict[str, str]:
    """The names, with the label in place of a usual name that would stand for two things."""
    uses = Counter(names.values())
    names = {
        label: name if uses[name] == 1 or label in chosen else label
        for label, name in names.items()
    }
    return names if len(set(names.values())) == len(names) else {label: label for label in names}
