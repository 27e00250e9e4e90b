"""From the cells that hold scores to a number for each algorithm on each case."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from math import isclose
from statistics import fmean
from typing import NamedTuple

import numpy as np

from twoheads_core.arrays import Floats
from twoheads_core.errors import InputError
from twoheads_core.notices import notices
from twoheads_core.tabular.numbers import CellError
from twoheads_core.tabular.sheet import OVERFLOW, Row
from twoheads_core.tabular.text import Faults, quote
from twoheads_dashboards.compare.score_cells import (
    LARGEST_SCORE,
    ScoreReader,
    ThousandsError,
    open_side,
    rough_value,
    rounding_of,
)
from twoheads_dashboards.compare.score_grid import Grid
from twoheads_dashboards.compare.score_labels import mentions_summary
from twoheads_dashboards.compare.table_choices import Choices, algorithms_flag

MAX_ALGORITHMS = 200
_CASES_TO_TELL_A_MEAN = 4
_SUMMARY_CASES = 8
_MOST_NAMED = 200

CaseLabels = tuple[str, ...]


class Entry(NamedTuple):
    """Where one score is, and whose it is."""

    case: CaseLabels
    algorithm: str
    row: Row
    column: int


class ScoreTable(NamedTuple):
    """What `compare` read."""

    algorithms: list[str]
    scores: Floats
    """A row for each case, and a column for each algorithm."""
    measure: str | None
    """What the table calls the scores, if anything."""


def gather(
    grid: Grid, entries: Iterable[Entry], measure: str, choices: Choices, *, may_end_in_mean: bool
) -> ScoreTable:
    """Read the entries. Several of one algorithm on one case count as their mean."""
    entries = list(entries)
    names = list(dict.fromkeys(entry.algorithm for entry in entries))
    cases = list(dict.fromkeys(entry.case for entry in entries))
    if choices.algorithms:
        names = choices.checked_rivals(names, grid.sheet.label)
    check_count(grid, names)
    if "" in names:
        row = next(entry.row for entry in entries if not entry.algorithm)
        advice = f"To leave it out, add {algorithms_flag(filter(None, names))}"
        raise grid.sheet.faults().fatal(row.line, f"names no algorithm. {advice}")
    rivals = set(names)
    entries = [entry for entry in entries if entry.algorithm in rivals]
    runs = _read(grid, entries, cases, names, choices)
    cases = [case for case in cases if (case, names[0]) in runs]
    if any(len(scores) > 1 for scores in runs.values()):
        notices.warning(
            "%s: several rows for one algorithm and case count as their mean", grid.sheet.label
        )
    means = {key: _mean(scores) for key, scores in runs.items()}
    _check_bounds(grid, [entry for entry in entries if entry[:2] in means], means, names, choices)
    table = np.array([[means[case, name] for name in names] for case in cases])
    if may_end_in_mean:
        cells = {(one.case, one.algorithm): one.row.cell(one.column) for one in entries}
        texts = [[cells[case, name] for name in names] for case in cases]
        labels = list(map(_shown, cases))
        end = _cases_above_a_mean(labels, texts, table)
        if end < len(cases):
            summaries = ", ".join(map(quote, labels[end:]))
            notices.warning(
                "%s: not read as cases, since they sum up the others: %s",
                grid.sheet.label,
                summaries,
            )
        table = table[:end]
    return ScoreTable(names, table, measure or None)


def check_count(grid: Grid, names: Sequence[str]) -> None:
    """Refuse more algorithms than can be tested in pairs."""
    if len(names) > MAX_ALGORITHMS:
        advice = (
            f"name some, as in {algorithms_flag(names[:3])}\nIf they are cases, add --transpose"
        )
        raise grid.refusal(f"has more than {MAX_ALGORITHMS} algorithms; {advice}")


def _shown(case: CaseLabels) -> str:
    return " ".join(filter(None, case))


def _read(
    grid: Grid,
    entries: Sequence[Entry],
    cases: Sequence[CaseLabels],
    names: Sequence[str],
    choices: Choices,
) -> dict[tuple[CaseLabels, str], list[float]]:
    """The scores of each algorithm on each complete case. Raises InputError for any other case."""
    columns = defaultdict(list)
    for entry in entries:
        columns[entry.algorithm].append(entry.row.cell(entry.column))
    reader = ScoreReader(columns, grid.sheet, choices.decimal)
    faults = grid.sheet.faults()
    unclear = grid.sheet.faults()
    unclear.hint("Say which mark is the decimal one: add --decimal point or --decimal comma")
    runs: dict[tuple[CaseLabels, str], list[float]] = defaultdict(list)
    lacking: dict[CaseLabels, set[str]] = defaultdict(set)
    for entry in entries:
        case, name, row, column = entry
        scores = runs[case, name]
        try:
            if row.line in grid.overflowing:
                faults.add(row.line, OVERFLOW)
                lacking[case].add(name)
            else:
                scores.append(reader.read(row.cell(column)))
        except ThousandsError as error:
            unclear.add(row.line, str(error), grid.titles[column])
        except CellError as error:
            _add_fault(faults, grid, entry, error)
            lacking[case].add(name)
    unclear.check()
    for case in cases:
        for name in names:
            if (case, name) not in runs:
                faults.add(
                    None, f"no row gives the score of {quote(name)} on {quote(_shown(case))}"
                )
                lacking[case].add(name)
    if lacking and (not choices.skip_incomplete or len(lacking) == len(cases)):
        raise _incomplete(faults, lacking, len(cases), names)
    if lacking:
        skipped = [quote(_shown(case)) for case in cases if case in lacking]
        skipped[_MOST_NAMED:] = [f"and {len(skipped) - _MOST_NAMED:,} more"] * (
            len(skipped) > _MOST_NAMED
        )
        notices.warning(
            "%s: cases left out, since they lack a score: %s", grid.sheet.label, ", ".join(skipped)
        )
    return {key: scores for key, scores in runs.items() if key[0] not in lacking}


def _mean(scores: Sequence[float]) -> float:
    """The mean of some runs. One that is infinite makes it so, however many the others are."""
    farthest = max(scores, key=abs)
    return farthest if abs(farthest) == LARGEST_SCORE else fmean(scores)


def _check_bounds(
    grid: Grid,
    entries: Sequence[Entry],
    means: Mapping[tuple[CaseLabels, str], float],
    names: Sequence[str],
    choices: Choices,
) -> None:
    """Refuse cells such as `<1e-8` and `inf` that leave a case's ranks open, and note the rest."""
    faults = grid.sheet.faults()
    faults.hint("Put a number in its place. To leave the case out would bias the ranks")
    best = -LARGEST_SCORE if choices.lower_is_better else LARGEST_SCORE
    bounds = [entry for entry in entries if open_side(entry.row.cell(entry.column))]
    sides = {(one.case, one.algorithm, open_side(one.row.cell(one.column))) for one in bounds}
    for entry in bounds:
        case, name, row, column = entry
        side = open_side(row.cell(column))
        for rival in names:
            own, other = means[case, name], means[case, rival]
            is_sure = (
                (case, rival, side) in sides if isclose(own, other) else side * (own - other) > 0
            )
            if not is_sure:
                cause = f"may be above or below the score of {quote(rival)}"
                _add_fault(faults, grid, entry, CellError(quote(row.cell(column)), cause))
                break
    infinite = [one for one in entries if abs(means[one.case, one.algorithm]) == LARGEST_SCORE]
    for entry in infinite:
        cell = entry.row.cell(entry.column)
        if rough_value(cell) == best:
            direction = "lower" if choices.lower_is_better else "higher"
            cause = f"may mark a failure, but would be the best score, since {direction} is better"
            _add_fault(faults, grid, entry, CellError(quote(cell), cause))
    faults.check()
    if bounds:
        notices.warning(
            "%s: a bound such as %s is read as its number, since no other score lies within it. "
            "Equal bounds tie, and the differences in Wilcoxon's test may be too small",
            grid.sheet.label,
            quote(bounds[0].row.cell(bounds[0].column)),
        )
    if infinite:
        notices.warning("%s: an infinite score is read as the worst of its case", grid.sheet.label)


def _add_fault(faults: Faults, grid: Grid, entry: Entry, error: CellError) -> None:
    title = grid.titles[entry.column]
    if not grid.is_in_memory:
        faults.add(entry.row.line, str(error), title)
        return
    cause = error if entry.row.cell(entry.column) else "the score is missing"
    faults.add(None, f"case {_shown(entry.case)!r}, column {title!r}: {cause}")


def _incomplete(
    faults: Faults, lacking: Mapping[CaseLabels, set[str]], cases: int, names: Sequence[str]
) -> InputError:
    """The faults, with the flags that leave out their cases or their algorithms."""
    incomplete = set().union(*lacking.values())
    complete = [name for name in names if name not in incomplete]
    if len(lacking) < cases:
        share = f"{len(lacking):,} of {cases:,}"
        faults.hint(f"To leave out the cases that lack a score ({share}), add --skip-incomplete")
    if len(complete) > 1:
        faults.hint(f"To compare the algorithms that lack none, add {algorithms_flag(complete)}")
    elif len(lacking) == cases:
        fullest = sorted(names, key=lambda name: sum(name in some for some in lacking.values()))[:2]
        if any(some.isdisjoint(fullest) for some in lacking.values()):
            faults.hint(
                f"No case has every score. Try {algorithms_flag(fullest)} --skip-incomplete"
            )
    return faults.error()


def _cases_above_a_mean(
    labels: Sequence[str], cells: Sequence[Sequence[str]], table: Floats
) -> int:
    """How many rows are cases, where a last few start with their mean or sum, by any name."""
    numbered = [any(map(str.isdecimal, label)) for label in labels]
    for n in range(max(2, len(labels) - _SUMMARY_CASES), len(labels)):
        above = table[:n]
        spread = np.ptp(above, axis=0)
        if not spread.any():
            continue
        # Rounding must be small beside the spread, or a middling case would pass for the mean.
        tolerance = spread / 1_000
        ends_the_numbering = all(numbered[:n]) and not any(numbered[n:])
        if ends_the_numbering or not labels[n] or mentions_summary(labels[n]):
            tolerance += np.minimum(list(map(rounding_of, cells[n])), spread / 20)
        elif n < _CASES_TO_TELL_A_MEAN or any(numbered[n:]):
            continue
        for summary in above.mean(axis=0), above.sum(axis=0):
            if (abs(table[n] - summary) <= tolerance).all():
                return n
    return len(labels)
