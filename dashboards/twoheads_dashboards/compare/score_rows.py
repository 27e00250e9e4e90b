"""Which rows of a table hold scores: those that are asked for, of one measure, and no summaries."""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import Literal, NamedTuple

from twoheads_core.errors import InputError, suggest
from twoheads_core.tabular.sheet import Row
from twoheads_dashboards.compare.score_grid import MEASURE, Grid, first_label, label_columns
from twoheads_dashboards.compare.score_labels import (
    LABELS,
    is_about_tests,
    is_surely_summary,
    may_be_summary,
    mostly,
)
from twoheads_dashboards.compare.score_measures import (
    choose_measure,
    is_measure,
    named_by,
    offers,
    role_of,
    usual_score,
)
from twoheads_dashboards.compare.table_choices import Choices, Condition, same_value

Treatment = Literal["each", "mean", "last"]
"""What `--where` may say of the rows that a column tells apart, in place of a value."""
_TREATMENTS: tuple[Treatment, ...] = ("each", "mean", "last")
_TALLY = re.compile(r"\d+ ?/ ?\d+ ?/ ?\d+")


class Selection(NamedTuple):
    """The rows that `--where` keeps."""

    grid: Grid
    columns: list[int]
    """Those that it names, which thus hold no scores."""
    treatments: dict[int, Treatment]


def select_rows(grid: Grid, choices: Choices) -> Selection:
    """Apply `--where`. Raises InputError for a column or a value that the table lacks."""
    columns = []
    treatments = {}
    rows = grid.rows
    for name, wanted, unwanted in choices.where:
        column = grid.find(name)
        cells = grid.values(column)
        absent = [one for one in wanted + unwanted if not any(same_value(one, c) for c in cells)]
        for value in absent:
            if value not in _TREATMENTS or value in unwanted:
                cause = f"no row has {value!r} in the column {name!r}"
                raise InputError(f"{grid.sheet.label}: {cause}; {suggest(value, cells[:50])}")
            treatments[column] = value
        condition = Condition(name, [one for one in wanted if one not in absent], unwanted)
        allowed = set(filter(condition.allows, cells))
        rows = [row for row in rows if row.cell(column) in allowed]
        columns.append(column)
    if not rows:
        raise InputError(f"{grid.sheet.label}: no row meets every --where")
    return Selection(grid.keeping(rows), columns, treatments)


def column_of_measures(grid: Grid, others: Collection[int], score: str | None) -> int | None:
    """The column, apart from the others, that says which measure a row holds."""
    texts = [n for n in grid.columns if not grid.is_numeric(n)]
    labels = {*texts, *grid.titled(*LABELS), *label_columns(grid)}
    labels = {column for column in labels if not grid.counts_rows(column)}
    candidates = [n for n in texts if n not in others and labels != {n}]
    for column in candidates:
        cells = grid.cells(column)
        if grid.holds[column] == "measure" or mostly(is_measure, cells):
            # Words such as min and max may also describe cases, which then have one row each.
            cases = {tuple(map(row.cell, labels - {column})) for row in grid.rows}
            has_spread = "spread" in map(role_of, set(cells)) and column in label_columns(grid)
            if len(set(cells)) == 1 or has_spread or 1 < len(cases) < len(grid.rows):
                return column
    for column in candidates:
        values = grid.values(column)
        if named_by(score, values) and len(values) < len(grid.rows):
            return column
    return None


def rows_of_measure(
    grid: Grid, column: int, score: str | None, *, is_free: bool
) -> tuple[Grid, str]:
    """The rows that hold the score, and what they call it.

    `is_free` says that `--score` names no column, and so is free to name these rows.
    """
    measures = grid.values(column)
    if "" in measures and mostly(bool, grid.cells(column)) and grid.titles[column] != MEASURE:
        measures.remove("")  # as in a row of ranks under the cases
    if not is_free and not named_by(score, measures):
        score = None
        if not usual_score(measures):
            flags = " or ".join(grid.where_flag(column, measure) for measure in offers(measures))
            raise grid.refusal(f"has rows of several measures. Add {flags}")
    chosen = choose_measure(measures, score, grid.sheet.label, "rows")
    kept = chosen if "" in measures else [*chosen, ""]
    return _with_every_case(grid, column, kept), chosen[0]


def _with_every_case(grid: Grid, column: int, measures: Collection[str]) -> Grid:
    """The rows of these measures, and a row with no scores for each case that has none of them."""
    named = {*label_columns(grid), *grid.titled("case", "algorithm")} - {column}
    labels = [n for n in named if not grid.counts_rows(n) and grid.holds[n] != "checkpoint"]
    seen = {tuple(map(row.cell, labels)) for row in grid.rows if row.cell(column) in measures}
    rows = []
    for row in grid.rows:
        case = tuple(map(row.cell, labels))
        if row.cell(column) in measures:
            rows.append(row)
        elif any(case) and case not in seen:
            seen.add(case)
            rows.append(
                row._replace(cells=[row.cell(n) if n in named else "" for n in grid.columns])
            )
    return replace(grid, rows=rows)


def less_summaries(grid: Grid, labels: Sequence[int], *, may_end_in_any: bool) -> Grid:
    """The grid less rows such as `Mean`; and at its end, if it may, such as `Best` or `W/T/L`."""

    def label(row: Row) -> str:
        return first_label(row._replace(cells=[row.cell(column) for column in labels]))

    end = len(grid.rows)
    while may_end_in_any and end and _ends_table(label(grid.rows[end - 1]), grid.rows[end - 1]):
        end -= 1
    summaries = set(filter(is_surely_summary, set(map(label, grid.rows))))
    left_out = [row for row in grid.rows[:end] if label(row) in summaries] + list(grid.rows[end:])
    grid.note_rows_left_out(left_out)
    rows = [row for row in grid.rows[:end] if label(row) not in summaries]
    if not rows:
        raise grid.refusal("no case follows the header")
    return grid.keeping(rows)


def _ends_table(label: str, row: Row) -> bool:
    """Whether a row is a summary by its label, or counts wins, ties and losses as in 12/3/5."""
    tallies = list(filter(_TALLY.fullmatch, row.cells[1:]))
    return may_be_summary(label) or is_about_tests(label) or len(tallies) > 1
