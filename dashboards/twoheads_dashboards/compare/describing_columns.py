"""The columns of numbers in a wide table that are surely no algorithms: sizes, optima, sums."""

import re
from collections.abc import Mapping, Sequence

import numpy as np

from twoheads_core.arrays import Floats
from twoheads_core.tabular.sheet import plain_title
from twoheads_dashboards.compare.score_cells import LARGEST_SCORE, rough_value
from twoheads_dashboards.compare.score_grid import Grid
from twoheads_dashboards.compare.score_labels import (
    LABELS,
    column_holds,
    may_be_size,
    may_be_summary,
)

_OF_THE_OTHERS = re.compile(
    r"(cpu|run)?time|gap|improv(ement)?|impr?|diff(erence)?|speedup|ratio|runs|padj\w*"
)

ROWS_LOOKED_AT = 1_000


def first_numbers(grid: Grid, columns: Sequence[int]) -> Floats:
    """The first rows of these columns, with NaN for a cell that is no number."""
    rows = grid.rows[:ROWS_LOOKED_AT]
    numbers = np.array([[rough_value(row.cell(n)) for n in columns] for row in rows], float)
    numbers.clip(-LARGEST_SCORE, LARGEST_SCORE, out=numbers)
    return numbers


def are_whole(numbers: Floats) -> bool:
    """Whether all are whole, as sizes are. An error of 0 and a value such as 1e20 show nothing."""
    known = numbers[~np.isnan(numbers)]
    return bool(known.any() and (known == known.round()).all() and abs(known).max() < 1e9)


def describing_columns(grid: Grid, names: Mapping[int, str]) -> list[int]:
    """The columns that surely describe the cases or the other columns, by title and by numbers."""
    is_lettered = all(len(name) == 1 or grid.holds[n] for n, name in names.items())  # A, B, C
    unlike_sizes = [column for column, name in names.items() if not may_be_size(name)]
    scores_are_whole = are_whole(first_numbers(grid, unlike_sizes))
    found: list[int] = []
    for place, (column, name) in enumerate(names.items()):
        is_leading = len(found) == place
        if len(name) > 2 and not may_be_size(name):
            describes = _title_describes(grid, column, name)
        elif is_leading and plain_title(name) in ("lb", "ub", "f", "z") and len(name) > 1:
            describes = True
        elif may_be_size(name) or grid.holds[column] in ("detail", "checkpoint"):
            # So short a title may also be an algorithm's initials.
            signs = is_leading + (not is_lettered) + (not scores_are_whole)
            describes = signs > 1 and are_whole(first_numbers(grid, [column]))
        else:
            describes = False
        if describes:
            found.append(column)
    return found


def _title_describes(grid: Grid, column: int, name: str) -> bool:
    holds = column_holds(name)
    if grid.holds[column] in LABELS:  # by a heading above its name
        holds = grid.holds[column]
    if holds in ("checkpoint", "measure"):  # Step may be an algorithm
        return are_whole(first_numbers(grid, [column]))
    is_of_the_others = bool(_OF_THE_OTHERS.fullmatch(plain_title(name)))
    return is_of_the_others or holds not in (None, "score", "algorithm")


def summary_columns(grid: Grid, names: Mapping[int, str]) -> list[int]:
    """The last columns, if they sum up the others.

    Their numbers must show it too, since an algorithm may be called `best` or `median`.
    """
    columns = list(names)
    end = len(columns)
    while end > 2 and may_be_summary(names[columns[end - 1]]):
        end -= 1
    if end == len(columns):
        return []
    table = first_numbers(grid, columns)
    return [columns[n] for n in range(end, len(columns)) if sums_up(table[:, n], table[:, :end])]


def sums_up(numbers: Floats, others: Floats) -> bool:
    """Whether a column is the mean, median, sum, least or greatest of the others in every row."""
    return any(
        np.allclose(numbers, how(others, axis=1), rtol=1e-3, atol=0, equal_nan=True)
        for how in (np.mean, np.median, np.sum, np.min, np.max)
    )
