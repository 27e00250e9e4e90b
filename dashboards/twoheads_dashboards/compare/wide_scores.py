"""A table of scores with a row for each case and a column for each algorithm."""

import re
from collections import Counter
from collections.abc import Sequence

import numpy as np

from twoheads_core.arrays import Floats
from twoheads_core.notices import notices
from twoheads_core.tabular.numbers import CellError
from twoheads_core.tabular.sheet import Row, Sheet, plain_title
from twoheads_core.tabular.text import quote
from twoheads_dashboards.compare.score_cells import ScoreReader, is_score, rounding_of
from twoheads_dashboards.compare.score_labels import (
    column_holds,
    is_surely_summary,
    may_be_summary,
    mentions_summary,
)

_ROWS_TO_TELL_A_MEAN = 4
_SUMMARY_ROWS = 8


def read_wide(sheet: Sheet, header: Row, rows: Sequence[Row]) -> tuple[list[str], Floats]:
    """The algorithms and the scores of a table with a column for each algorithm."""
    if header.cell(0) and not column_holds(header.cell(0)):
        header, *rows = _with_cases_first(header, rows)
    rows = _less_summaries(sheet, rows)
    if not rows:
        raise sheet.faults().fatal(header.line, "no case follows the header")
    columns = _algorithm_columns(header, rows)
    if _first_column_has_scores(sheet, header, rows, columns):
        columns.insert(0, 0)
    faults = sheet.faults()
    for name, times in Counter(map(header.cell, columns)).items():
        if not name:
            faults.add(header.line, "a column has no name")
        elif times > 1:
            faults.add(header.line, f"two columns are named {quote(name)}")
    for row in rows:
        if any(map(is_score, row.cells[len(header.cells) :])):
            faults.add(row.line, "has more cells than the header")
    reader = ScoreReader([row.cell(n) for row in rows for n in columns], sheet)
    table = np.zeros((len(rows), len(columns)))
    for scores, row in zip(table, rows, strict=True):
        for n, column in enumerate(columns):
            try:
                scores[n] = reader.read(row.cell(column))
            except CellError as error:
                faults.add(row.line, str(error), header.cell(column))
    faults.check()

    cases = _cases_above_a_mean(rows, columns, table)
    _note_summaries(sheet, rows[cases:])
    if 0 not in columns:
        _check_cases_differ(sheet, header, rows[:cases])
    if _ends_in_summary_column(header.cell(columns[-1]), table[:cases]):
        columns.pop()
    read = {0, *columns}
    if unused := [title for n, title in enumerate(header.cells) if title and n not in read]:
        titles = ", ".join(map(quote, unused))
        notices.warning("%s: columns not read as algorithms: %s", sheet.label, titles)
    if column_holds(header.cell(0)) == "algorithm":
        message = "%s: the columns are read as the algorithms, and the rows under %s as the cases"
        notices.warning(message, sheet.label, quote(header.cell(0)))
    return [header.cell(column) for column in columns], table[:cases, : len(columns)]


def _with_cases_first(header: Row, rows: Sequence[Row]) -> list[Row]:
    """The header and the rows, where scores come before a column that is titled as the cases."""
    titled = [n for n, title in enumerate(header.cells) if column_holds(title) == "case"]
    column = titled[0] if titled else 0
    first_is_scores = all(is_score(row.cell(0)) for row in rows)
    if not column or not first_is_scores or any(is_score(row.cell(column)) for row in rows):
        return [header, *rows]
    return [
        row._replace(cells=[row.cell(column), *row.cells[:column], *row.cells[column + 1 :]])
        for row in [header, *rows]
    ]


def _less_summaries(sheet: Sheet, rows: Sequence[Row]) -> list[Row]:
    """The rows, less those that are labelled as summaries, and any footnote under them all."""
    end = len(rows)
    while end and len(rows[end - 1].cells) == 1 and " " in rows[end - 1].cell(0):
        end -= 1
    while end and may_be_summary(rows[end - 1].cell(0)):
        end -= 1
    cases = [row for row in rows[:end] if not is_surely_summary(row.cell(0))]
    lines = {row.line for row in cases}
    _note_summaries(sheet, [row for row in rows if row.line not in lines])
    return cases


def _note_summaries(sheet: Sheet, rows: Sequence[Row]) -> None:
    if rows:
        labels = ", ".join(f"{quote(r.cell(0))} ({sheet.unit} {r.line})" for r in rows[:20])
        notices.warning("%s: rows not read as cases: %s", sheet.label, labels)


def _cases_above_a_mean(rows: Sequence[Row], columns: Sequence[int], table: Floats) -> int:
    """How many rows are cases, where a last few start with their mean or sum, by any name."""
    labels = [row.cell(0) for row in rows]
    numbered = [bool(re.search(r"\d", label)) for label in labels]
    for n in range(max(2, len(rows) - _SUMMARY_ROWS), len(rows)):
        above = table[:n]
        spread = np.ptp(above, axis=0)
        if not spread.any():
            continue
        # Rounding must be small beside the spread, or a middling case would pass for the mean.
        tolerance = spread / 1_000
        ends_the_numbering = all(numbered[:n]) and not any(numbered[n:])
        if ends_the_numbering or not labels[n] or mentions_summary(labels[n]):
            rounding = [rounding_of(rows[n].cell(column)) for column in columns]
            tolerance += np.minimum(rounding, spread / 20)
        elif n < _ROWS_TO_TELL_A_MEAN or any(numbered[n:]):
            continue
        for summary in above.mean(axis=0), above.sum(axis=0):
            if (abs(table[n] - summary) <= tolerance).all():
                return n
    return len(rows)


def _ends_in_summary_column(title: str, table: Floats) -> bool:
    """Whether the last column sums up the others.

    Its numbers must show it too, since an algorithm may be called `best` or `median`.
    """
    others = table[:, :-1]
    if others.shape[1] < 2 or not may_be_summary(title):
        return False
    summaries = (how(others, axis=1) for how in (np.mean, np.median, np.sum, np.min, np.max))
    return any(np.allclose(table[:, -1], summary, rtol=1e-3, atol=0) for summary in summaries)


def _algorithm_columns(header: Row, rows: Sequence[Row]) -> list[int]:
    columns = []
    ranks = _rank_columns(header)
    for column in range(1, len(header.cells)):
        if column in ranks:
            continue
        holds = column_holds(header.cell(column))
        may_be_initials = len(header.cell(column)) <= 2  # such as SD or NO
        if holds in ("case", "detail", "run", "spread", "remark") and not may_be_initials:
            continue
        if holds == "spread" and header.cells.count(header.cell(column)) > 1:
            continue
        if any(is_score(row.cell(column)) for row in rows):
            columns.append(column)
    # With too few left, it is the scores that are wrong, and their faults will say how.
    return columns if len(columns) > 1 else list(range(1, len(header.cells)))


def _rank_columns(header: Row) -> list[int]:
    """The columns of ranks, as `a rank` after `a`. It takes two: one may be an algorithm."""
    titles = [plain_title(title) for title in header.cells]
    ranks = [n for n in range(2, len(titles)) if titles[n] in ("rank", f"{titles[n - 1]}rank")]
    return ranks if len(ranks) > 1 else []


def _first_column_has_scores(
    sheet: Sheet, header: Row, rows: Sequence[Row], columns: Sequence[int]
) -> bool:
    """Whether the first column is an algorithm's.

    Numbers there may also name the cases, as 1, 2, 3 or as sizes.
    """
    title = header.cell(0)
    cells = [row.cell(0) for row in rows]
    is_label = plain_title(title) in ("", "n", "d", "unnamed0") or column_holds(title)
    if is_label or not all(map(is_score, cells)):
        return False
    if all(cell.isdecimal() and len(cell) < 20 for cell in cells) and len(set(cells)) == len(cells):
        numbers = np.array([int(cell) for cell in cells], float)
        if (np.diff(numbers) == 1).all():
            return False
        if _is_like_scores(numbers, rows, columns):
            cause = (
                f"does the first column, {quote(title)}, hold scores or name the cases? "
                "Name it 'case', or put a column of cases before it"
            )
            raise sheet.faults().fatal(header.line, cause)
        notices.warning("%s: the first column, %s, names the cases", sheet.label, quote(title))
        return False
    message = "%s: no column names the cases, so the first, %s, is read as an algorithm's scores"
    notices.warning(message, sheet.label, quote(title))
    return True


def _is_like_scores(numbers: Floats, rows: Sequence[Row], columns: Sequence[int]) -> bool:
    """Whether these whole numbers are scores, rather than sizes.

    Sizes rise from case to case, and have no decimals even where the scores do.
    """
    scores = [row.cell(column) for row in rows for column in columns]
    wholes = [float(cell) for cell in scores if cell.isdecimal()]
    if len(wholes) < len(scores) / 2:
        return not (np.diff(numbers) > 0).all()
    is_near = np.median(wholes) / 5 <= np.median(numbers) <= 5 * np.median(wholes)
    return bool(is_near or not (np.diff(numbers) > 0).all())


def _check_cases_differ(sheet: Sheet, header: Row, rows: Sequence[Row]) -> None:
    """A case may be named by several columns, such as a function and its dimension."""
    naming = ("case", "detail", "run")
    others = [n for n, title in enumerate(header.cells) if n and column_holds(title) in naming]
    faults = sheet.faults()
    lines: dict[tuple[str, ...], int] = {}
    for row in rows:
        first = lines.setdefault(tuple(map(row.cell, [0, *others])), row.line)
        if first != row.line:
            faults.add(row.line, f"{quote(row.cell(0))} repeats the case of {sheet.unit} {first}")
    faults.check()
