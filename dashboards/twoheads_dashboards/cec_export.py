"""Runs as the CEC competitions ask for them: a file for each algorithm, function and size."""

import re
from bisect import bisect_right
from collections import Counter
from collections.abc import Sequence
from itertools import groupby
from pathlib import Path

from twoheads_core.campaign_results import AlgorithmInfo, CaseInfo, History
from twoheads_core.errors import InputError
from twoheads_core.notices import notices
from twoheads_core.problems.cec import CEC_SUITES, SOLVED
from twoheads_core.published.published_runs import PUBLISHED, first_of
from twoheads_dashboards.analysis.budgets import given_budget
from twoheads_store.stored_campaign import StoredCampaign

_MOST_LETTERS = 100


def write_cec(campaign: StoredCampaign, folder: Path) -> int:
    """Write the campaign's done runs on the CEC suites, and say how many there were.

    Raises:
        InputError: It has no case of those suites, or an algorithm had less than their budget.
    """
    cases = {case.name: case for case in campaign.cases if case.kind in CEC_SUITES}
    if not cases:
        raise InputError(f"campaign {campaign.row.name!r} has no case of {', '.join(CEC_SUITES)}")
    if others := [case.name for case in campaign.cases if case.name not in cases]:
        notices.warning("left out %s, which no CEC suite has", first_of(others))
    algorithms = {algorithm.label: algorithm for algorithm in campaign.algorithms}
    names = _entrant_names(list(algorithms))
    several_suites = len({case.kind for case in cases.values()}) > 1
    written = 0
    for (name, label), its in groupby(campaign.histories(), lambda run: (run.case, run.algorithm)):
        if case := cases.get(name):
            runs = list(its)
            its_folder = folder / case.kind if several_suites else folder
            its_folder.mkdir(exist_ok=True)
            file = its_folder / f"{names[label]}_{case.parameters['function']}_{case.variables}.txt"
            file.write_text(_table(case, algorithms[label], runs), encoding="ascii")
            written += len(runs)
    return written


def _entrant_names(labels: Sequence[str]) -> dict[str, str]:
    """A name for each label that a file can have, and that differs from the others in any case."""
    plain = {
        label: re.sub(r"[^\w.+-]+", "-", label.removeprefix(PUBLISHED)).strip("-.")[:_MOST_LETTERS]
        for label in labels
    }
    uses = Counter(name.lower() for name in plain.values())
    return {
        label: name if name and uses[name.lower()] == 1 else f"{number}-{name}"
        for number, (label, name) in enumerate(plain.items(), 1)
    }


def _table(case: CaseInfo, algorithm: AlgorithmInfo, runs: Sequence[History]) -> str:
    suite = CEC_SUITES[case.kind]
    checkpoints = suite.checkpoints(case.variables)
    budget = given_budget(algorithm, case) or max(run.evaluations for run in runs)
    if budget < checkpoints[-1] and not algorithm.published:
        raise InputError(
            f"{algorithm.label} had {budget:,} evaluations on {case.name}, and a file of "
            f"{suite.name} reports on {checkpoints[-1]:,}; run it with that budget"
        )
    columns = []
    for run in runs:
        errors = [(int(made), _error(value, case)) for made, value in run.trace]
        column = [repr(_error_at(errors, made, run)) for made in checkpoints]
        if suite.reports_evaluations:
            solved_at = next((made for made, error in errors if not error), checkpoints[-1])
            column.append(str(min(solved_at, checkpoints[-1])))
        columns.append(column)
    return "".join("\t".join(row) + "\n" for row in zip(*columns, strict=True))


def _error(value: float, case: CaseInfo) -> float:
    assert case.optimum is not None
    error = value - case.optimum
    return error if error > SOLVED else 0.0


def _error_at(errors: Sequence[tuple[int, float]], evaluations: int, run: History) -> float:
    known = bisect_right(errors, evaluations, key=lambda point: point[0])
    if not known:
        raise InputError(f"run {run.run_id} had no value after {evaluations:,} evaluations")
    return errors[known - 1][1]
