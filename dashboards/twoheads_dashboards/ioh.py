"""Runs in IOHprofiler's format: a .json file for each function, and a .dat file for each size."""

import json
import math
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from itertools import groupby
from pathlib import Path
from typing import Any

from twoheads_core.campaign_results import AlgorithmInfo, CaseInfo, History
from twoheads_core.notices import notices
from twoheads_core.problems import suites
from twoheads_store.stored_campaign import StoredCampaign

_FORMAT_VERSION = "0.3.18"
"""The version of IOHexperimenter whose files these imitate."""
_COLUMNS = ("evaluations", "raw_y")
_MOST_LETTERS = 60


@dataclass(frozen=True)
class _Problem:
    """A case as IOHprofiler knows it."""

    case: CaseInfo
    function_id: int
    function_name: str
    instance: int
    raw_y: Callable[[float], float]
    """What is written for a value."""
    no_value: float
    """What is written while a run has no value."""


@dataclass
class _Function:
    """One algorithm's runs on one function, which share a .json file."""

    algorithm: AlgorithmInfo
    problem: _Problem
    folder: Path
    runs: dict[int, list[dict[str, Any]]] = field(default_factory=dict)
    """A summary of each, by size."""

    @property
    def name(self) -> str:
        return f"f{self.problem.function_id}_{_file_name(self.problem.function_name)}"

    def data_path(self, size: int) -> Path:
        return Path(f"data_{self.name}", f"IOHprofiler_f{self.problem.function_id}_DIM{size}.dat")

    def add(self, problem: _Problem, runs: Iterable[History]) -> None:
        size = problem.case.variables
        path = self.folder / self.data_path(size)
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("a", encoding="ascii") as data:
            for run in runs:
                points = _points(run, problem)
                data.write(" ".join(_COLUMNS) + "\n")
                data.writelines(f"{evaluations} {y!r}\n" for evaluations, y in points.items())
                self.runs.setdefault(size, []).append(_summary(run, problem, points))

    def describe(self) -> None:
        description = {
            "version": _FORMAT_VERSION,
            "suite": self.problem.case.kind,
            "function_id": self.problem.function_id,
            "function_name": self.problem.function_name,
            "maximization": self.problem.case.maximise,
            "algorithm": {"name": self.algorithm.label, "info": self.algorithm.spec},
            "run_attributes": ["seed"],
            "attributes": _COLUMNS,
            "scenarios": [
                {"dimension": size, "path": str(self.data_path(size)), "runs": runs}
                for size, runs in self.runs.items()
            ],
        }
        path = self.folder / f"IOHprofiler_{self.name}.json"
        path.write_text(json.dumps(description), encoding="ascii")


def write_ioh(campaign: StoredCampaign, folder: Path) -> int:
    """Write the campaign's done runs, and say how many there were."""
    problems = _problems(campaign)
    # Numbers keep apart the names that differ only in what a file name cannot hold.
    algorithms = {each.label: (number, each) for number, each in enumerate(campaign.algorithms, 1)}
    several_kinds = len({case.kind for case in campaign.cases}) > 1
    functions: dict[tuple[Path, int], _Function] = {}
    for (name, label), runs in groupby(campaign.histories(), lambda run: (run.case, run.algorithm)):
        if problem := problems.get(name):
            number, algorithm = algorithms[label]
            its_folder = folder / f"{number}_{_file_name(label)}"
            if several_kinds and suites.is_suite(problem.case.kind):  # each has a function 1
                its_folder /= problem.case.kind
            new = _Function(algorithm, problem, its_folder)
            functions.setdefault((its_folder, problem.function_id), new).add(problem, runs)
    for function in functions.values():
        function.describe()
    return sum(len(runs) for function in functions.values() for runs in function.runs.values())


def _problems(campaign: StoredCampaign) -> dict[str, _Problem]:
    """The cases to write, by name. A case of a suite comes once, even if it has two names."""
    worst = _worst_values(campaign)
    problems = {}
    digests = set()
    for position, case in enumerate(campaign.cases, 1):
        if case.name not in worst or (suites.is_suite(case.kind) and case.digest in digests):
            continue
        digests.add(case.digest)
        if math.isinf(worst[case.name]):
            notices.warning("left out %s, on which no run found anything feasible", case.name)
        else:
            problems[case.name] = _problem(case, position, worst[case.name])
    return problems


def _worst_values(campaign: StoredCampaign) -> dict[str, float]:
    """The worst that any run recorded on each case that has runs; infinite if there is none."""
    maximised = {case.name: case.maximise for case in campaign.cases}
    worst = {}
    for name, runs in groupby(campaign.histories(), lambda run: run.case):
        firsts = (run.points[0][1] for run in runs)
        pick = min if maximised[name] else max
        worst[name] = pick((value for value in firsts if value is not None), default=math.inf)
    return worst


def _problem(case: CaseInfo, position: int, worst: float) -> _Problem:
    function_id = position
    function_name = case.name
    instance = 1
    raw_y: Callable[[float], float] = float
    if suites.is_suite(case.kind):
        function_id = int(case.parameters["function"])
        function_name = suites.function_name(case.kind, function_id)
        instance = int(case.parameters.get("instance", 1))
        raw_y = suites.raw_values(case.kind, instance, case.optimum)
    # Readers fail on infinity. A value just beyond the worst reaches no target that a run did.
    beyond = math.nextafter(raw_y(worst), -math.inf if case.maximise else math.inf)
    no_value = 0.0 if case.measure == "share" else beyond
    return _Problem(case, function_id, function_name, instance, raw_y, no_value)


def _points(run: History, problem: _Problem) -> dict[int, float]:
    """The best so far: at evaluation 1, at each improvement, and at the last evaluation.

    Readers find the start of a run by its evaluation 1. Where the run had no value by then, that
    line must not hold one that came later. `exact` makes no evaluation, which the format cannot
    say, and so is written as if it made one.
    """
    points = {1: problem.no_value}
    for evaluations, value in run.trace:
        points[max(1, int(evaluations))] = problem.raw_y(value)
    last = problem.no_value if run.value is None else problem.raw_y(run.value)
    return points | {max(1, run.evaluations): last}


def _summary(run: History, problem: _Problem, points: Mapping[int, float]) -> dict[str, Any]:
    evaluations = max(points)
    found_at = max(1, int(run.points[-1][0]))
    return {
        "instance": problem.instance,
        "evals": evaluations,
        "best": {"evals": found_at, "y": points[evaluations], "x": []},
        "seed": run.seed,
    }


def _file_name(text: str) -> str:
    """A name that is safe for a file. It has no dot: iohinspector replaces ".dat" anywhere."""
    return re.sub(r"[^A-Za-z0-9]+", "-", text).strip("-")[:_MOST_LETTERS]
