"""The result files of the CEC competitions: NAME_FUNCTION_SIZE.txt, with a column for each run."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from twoheads_core.arrays import Floats
from twoheads_core.errors import InputError
from twoheads_core.notices import notices
from twoheads_core.problems.cec import SOLVED, CecSuite
from twoheads_core.problems.suites import require_extra, suite_case
from twoheads_core.published.archives import SourceFile, files_in
from twoheads_core.published.cec_tables import CecTable, read_table
from twoheads_core.published.published_runs import (
    PublishedCell,
    PublishedRun,
    first_of,
    improvements,
    raise_together,
)
from twoheads_core.tabular.text import Faults

_SUFFIXES = (".txt", ".csv", ".dat")
_NAMES = (
    re.compile(r"(.+)_(\d{1,3})_(\d{1,4})"),
    re.compile(r"(.+)_F(\d{1,3})_D?(\d{1,4})D?", re.IGNORECASE),
)
_OVERSHOOT = 1.01
"""Entrants count a whole generation, and so report a few more evaluations than they should."""
_FUNCTIONS_TO_TELL_VALUES = 10
"""Nobody's error stays above the function's own optimum on this many functions."""


def read_cec(source: Path, suite: CecSuite) -> list[PublishedCell]:
    """The runs of every result file in a folder or an archive.

    Raises:
        InputError: There is no such file, or some have faults. It names them all.
    """
    require_extra(suite.name)
    reader = _Reader(suite)
    faults = []
    for file in files_in(source, reader.wants):
        try:
            reader.add(file)
        except InputError as error:
            faults.append(str(error))
    raise_together(faults)
    if not reader.cells:
        raise InputError(f"{source} has no file that is named like jSO_5_30.txt (or .csv, .dat)")
    reader.finish()
    return [reader.cells[key] for key in sorted(reader.cells)]


def _named(file_name: str) -> tuple[str, int, int] | None:
    """The algorithm, function and size that a file's name gives."""
    path = Path(file_name)
    for pattern in _NAMES if path.suffix.lower() in _SUFFIXES else ():
        if found := pattern.fullmatch(path.stem):
            return found[1], int(found[2]), int(found[3])
    return None


class _Reader:
    """Gathers the files' runs, and what is odd about them without being a fault."""

    def __init__(self, suite: CecSuite) -> None:
        self._suite = suite
        self.cells: dict[tuple[str, int, int], PublishedCell] = {}
        self._skipped: list[str] = []
        self._wrong_counts: dict[str, list[str]] = {}
        """By algorithm: the places at which a file's row of evaluations cannot be right."""

    def wants(self, file_name: str) -> bool:
        is_result = _named(file_name) is not None
        if not is_result and file_name.lower().endswith(_SUFFIXES):
            self._skipped.append(file_name)
        return is_result

    def add(self, file: SourceFile) -> None:
        key = _named(file.path.name)
        assert key
        algorithm, function, size = key
        try:
            self._suite.check(function, size)
            checkpoints = self._suite.checkpoints(size)
        except InputError as error:
            raise InputError(f"{file.path}: {error}") from None
        case = suite_case(self._suite.name, function=function, size=size)
        table = read_table(file, self._suite, checkpoints)
        _check_errors(file, table, len(checkpoints))
        runs = list(self._runs(algorithm, file, table, checkpoints))
        cell = PublishedCell(algorithm, case, runs, checkpoints, table.digits, str(file.path))
        first = self.cells.setdefault(key, cell)
        if first.runs != runs:
            raise InputError(f"{file.path}: {first.origin} has other runs for the same function")

    def _runs(
        self, algorithm: str, file: SourceFile, table: CecTable, checkpoints: Sequence[int]
    ) -> Iterator[PublishedRun]:
        wrong_lines = []
        for column, lines in zip(table.numbers.T, table.lines.T, strict=True):
            # The rules of 2022 have a solved run report the threshold itself.
            errors = np.where(column > SOLVED, column, 0.0)[: len(checkpoints)]
            points = improvements(zip(checkpoints, errors.tolist(), strict=True))
            evaluations = checkpoints[-1]
            if self._suite.reports_evaluations:
                evaluations = _evaluations(column[-1], errors, checkpoints)
                if abs(evaluations - column[-1]) > (_OVERSHOOT - 1) * evaluations:
                    wrong_lines.append(int(lines[-1]))
                if not errors[-1]:
                    points[-1] = (evaluations, 0.0)
            yield PublishedRun(evaluations, points)
        if wrong_lines:
            place = f"{file.path}, line {wrong_lines[0]}"
            self._wrong_counts.setdefault(algorithm, []).append(place)

    def finish(self) -> None:
        """Tell of what shows only in the files as a whole."""
        if self._skipped:
            notices.warning(
                "left out %s, since a file of runs is named like jSO_5_30.txt",
                first_of(self._skipped),
            )
        for places in self._wrong_counts.values():
            notices.warning(
                "%s: the evaluations contradict the errors above them, so such a run is taken "
                "to have ended at the first checkpoint that shows it solved, or else at its budget",
                first_of(places),
            )
        for algorithm in sorted({name for name, _, _ in self.cells}):
            self._check_entrant(algorithm)

    def _check_entrant(self, algorithm: str) -> None:
        cells = {key: cell for key, cell in self.cells.items() if key[0] == algorithm}
        if odd := [cell.origin for cell in cells.values() if len(cell.runs) != self._suite.runs]:
            notices.warning(
                "%s: not the %d runs that the rules ask for",
                first_of(odd),
                self._suite.runs,
            )
        never_below_optimum = all(
            run.errors[-1][1] >= self._suite.optima[function - 1]
            for (_, function, _), cell in cells.items()
            for run in cell.runs
        )
        functions = {function for _, function, _ in cells}
        if never_below_optimum and len(functions) >= _FUNCTIONS_TO_TELL_VALUES:
            raise InputError(
                f"no number of {algorithm} lies below its function's optimum, so its files hold "
                "values rather than errors; subtract each optimum"
            )


def _check_errors(file: SourceFile, table: CecTable, checkpoints: int) -> None:
    """A run reports its least error so far, which can neither rise nor be negative."""
    faults = Faults(file.path)
    errors = table.numbers[:checkpoints]
    for row, run in np.argwhere(errors < -SOLVED):
        cause = f"run {run + 1} has the negative error {errors[row, run]:g}"
        faults.add(int(table.lines[row, run]), cause)
    for row, run in np.argwhere(np.diff(np.maximum(errors, SOLVED), axis=0) > SOLVED):
        before, after = errors[row : row + 2, run]
        cause = f"the best error of run {run + 1} rises, from {before} to {after}"
        faults.add(int(table.lines[row + 1, run]), cause)
    faults.check()


def _evaluations(stated: float, errors: Floats, checkpoints: Sequence[int]) -> int:
    """The stated number, if the run's errors allow it; else the most that they do."""
    if errors[-1]:
        return checkpoints[-1]
    solved = int(np.argmin(errors))
    unsolved_at = checkpoints[solved - 1] if solved else 0
    return int(stated) if unsolved_at + 1 <= stated <= checkpoints[solved] else checkpoints[solved]
