"""The labels that a paper prints once for several rows, put on each of those rows."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from twoheads_core.notices import notices
from twoheads_core.tabular.sheet import Row
from twoheads_core.tabular.text import quote
from twoheads_dashboards.compare.score_cells import is_spread
from twoheads_dashboards.compare.score_grid import (
    MEASURE,
    OCCURRENCE,
    SECTION,
    Grid,
    first_label,
    label_columns,
)
from twoheads_dashboards.compare.score_headings import scores_in
from twoheads_dashboards.compare.score_labels import (
    may_be_summary,
    mostly,
    stem,
)
from twoheads_dashboards.compare.score_measures import Measured, is_measure, part_titles, role_of
from twoheads_dashboards.compare.table_choices import Choices, same_value

_MOST_PARTED = 5_000


def with_all_labels(grid: Grid, choices: Choices) -> Grid:
    """The grid with every label on each row that it speaks of, and in a column of its own."""
    grid = _stacked(grid)
    grid = _less_deviations(grid)
    grid = _with_sections(grid)
    grid = _with_measures_apart(grid, choices.score)
    grid = _with_labels_filled(grid)
    if any(same_value(one.column, OCCURRENCE) for one in choices.where):
        return _with_occurrences(grid)
    return grid


def _stacked(grid: Grid) -> Grid:
    """A table that is printed as halves side by side, with one under the other."""
    titles = grid.titles
    is_label = bool(grid.holds[0]) or not grid.is_numeric(0)
    starts = [n for n, title in enumerate(titles) if title == titles[0]]
    halves = {tuple(filter(None, titles[a:b])) for a, b in pairwise([*starts, len(titles)])}
    if not is_label or len(starts) < 2 or len(halves) > 1 or starts[1] < 3:
        return grid
    width = starts[1]
    rows = [row._replace(cells=row.cells[n : n + width]) for n in starts for row in grid.rows]
    rows = [row for row in rows if any(row.cells)]
    return replace(grid, headings=grid.headings[:width], rows=rows)


def _less_deviations(grid: Grid) -> Grid:
    """The grid less rows such as `(0.3) (0.2)`, which hold the deviations of the row above."""

    def holds_deviations(row: Row) -> bool:
        return any(map(is_spread, row.cells)) and not row.cells[0] and not scores_in(row)

    return grid.keeping([row for row in grid.rows if not holds_deviations(row)])


def _with_sections(grid: Grid) -> Grid:
    """The grid less its footnotes, and with headings such as `Unimodal` as a column.

    A case with no scores has a row to itself too. It is named as other cases are, or else it is
    in a table that does not start with a heading.
    """
    full = [row for row in grid.rows if not _is_alone(row)]
    if len(full) in (0, len(grid.rows)):
        return grid
    stems = {stem(row.cells[0]) for row in full} - {""}
    alone = [row for row in grid.rows if _is_alone(row) and stem(row.cells[0]) not in stems]
    footnotes = [row for row in alone if row.line > full[-1].line and " " in first_label(row)]
    sections = [row for row in alone if row.line < full[-1].line] if grid.rows[0] in alone else []
    grid.note_rows_left_out(footnotes)
    if sections:
        titles = ", ".join(quote(first_label(row)) for row in sections[:20])
        notices.warning("%s: read as headings of sections: %s", grid.sheet.label, titles)
    # Not by their lines, which the halves of a table share.
    starts = {id(row): first_label(row) for row in sections}
    left_out = {id(row) for row in sections + footnotes}
    rows = []
    labels = []
    label = ""
    for row in grid.rows:
        label = starts.get(id(row), label)
        if id(row) not in left_out:
            rows.append(row)
            labels.append(label)
    grid = grid.keeping(rows)
    return grid.with_column(SECTION, labels) if sections else grid


def _is_alone(row: Row) -> bool:
    return sum(map(bool, row.cells)) == 1 and not scores_in(row)


def _with_measures_apart(grid: Grid, score: str | None) -> Grid:
    """The grid with a column of measures, where the first column mixes those with the cases."""
    parted = _parted_labels(grid, score)
    if not any(measure for _, measure in parted):
        return grid
    rows = []
    case = ""
    for row, (name, measure) in zip(grid.rows, parted, strict=True):
        case = name or (case if measure else "")
        rows.append(row._replace(cells=[case, *row.cells[1:]]))
    return replace(grid, rows=rows).with_column(MEASURE, [measure for _, measure in parted])


def _parted_labels(grid: Grid, score: str | None) -> list[Measured]:
    """Labels such as F1 mean, F1 std, F2 mean, …; or F1, Std, F2, Std, …."""
    labels = grid.cells(0)
    times = Counter(labels)
    measures = [label for label in times if times[label] > 1 and is_measure(label)]
    has_cases = not all(is_measure(label) or may_be_summary(label) for label in times if label)
    is_long = any(grid.titled("case")) and grid.holds[0] != "case"
    if not has_cases or is_long or len(times) > _MOST_PARTED:
        return []
    # Rows of means alone are summaries, as under each group of cases.
    if any(role_of(label) == "spread" and 6 * times[label] > len(labels) for label in measures):
        return [Measured("", one) if one in measures else Measured(one, "") for one in labels]
    parted = dict(zip(times, part_titles(list(times), score), strict=True))
    if all(role_of(measure) == "order" for _, measure in parted.values() if measure):
        return []  # Max cut and Min cut are two cases
    return [parted[label] for label in labels]


def _with_labels_filled(grid: Grid) -> Grid:
    """The grid with a label that spans several rows on each of them."""
    labels = label_columns(grid)
    gapped = [column for column in labels if "" in grid.cells(column)]
    if not gapped:
        return grid
    measures = [n for n in labels if mostly(is_measure, list(filter(None, grid.cells(n))))]
    rows = [
        row._replace(cells=[*row.cells, *[""] * (len(labels) - len(row.cells))])
        for row in grid.rows
    ]

    def is_summary(row: Row) -> bool:
        first = next((column for column in labels if row.cells[column]), None)
        return first is not None and first not in measures and may_be_summary(row.cells[first])

    # A row with no label at all mostly sums up the others, unless there is one under each case.
    unlabelled = sum(not any(row.cells[: len(labels)]) for row in rows)
    is_alternating = unlabelled > 1 and 3 * unlabelled > len(rows)
    for column in gapped[::-1]:
        inner = [n for n in labels if n > column]
        spanned = [
            row
            for row in rows
            if row.cells[column]
            or (not is_summary(row) and (is_alternating or any(row.cells[n] for n in inner)))
        ]
        _fill(spanned, column, inner[-1] if inner else column)
    return replace(grid, rows=rows)


def _fill(rows: Sequence[Row], column: int, inner: int) -> None:
    """Copy each label of a column to the rows that it spans.

    A label is on the first of them, unless the column starts with a gap. It is then centred or
    last, and its rows are one round of the labels in the inner column.
    """
    if rows and not rows[0].cells[column]:
        starts = [n for n, row in enumerate(rows) if row.cells[inner] == rows[0].cells[inner]]
        if inner == column or len(starts) == 1:
            return
        for top, bottom in pairwise([*starts, len(rows)]):
            label = " ".join(filter(None, (row.cells[column] for row in rows[top:bottom])))
            for row in rows[top:bottom]:
                row.cells[column] = label
    for above, row in pairwise(rows):
        row.cells[column] = row.cells[column] or above.cells[column]


def _with_occurrences(grid: Grid) -> Grid:
    labels = label_columns(grid) or [0]
    seen: Counter[tuple[str, ...]] = Counter()
    numbers = []
    for row in grid.rows:
        key = tuple(map(row.cell, labels))
        seen[key] += 1
        numbers.append(str(seen[key]))
    return grid.with_column(OCCURRENCE, numbers)
