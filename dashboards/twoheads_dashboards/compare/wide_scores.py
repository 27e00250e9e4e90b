"""A table of scores with a column for each algorithm; or, transposed, for each case."""

from collections.abc import Sequence

from twoheads_dashboards.compare.repeated_rows import RowKeys, settle_repeats
from twoheads_dashboards.compare.score_columns import ScoreColumns, part_headings
from twoheads_dashboards.compare.score_grid import SECTION, Grid, label_columns
from twoheads_dashboards.compare.score_labels import (
    column_holds,
    may_be_size,
)
from twoheads_dashboards.compare.score_matrix import Entry, ScoreTable, check_count, gather
from twoheads_dashboards.compare.score_measures import named_by
from twoheads_dashboards.compare.score_rows import (
    Treatment,
    column_of_measures,
    less_summaries,
    rows_of_measure,
    select_rows,
)
from twoheads_dashboards.compare.table_choices import Choices
from twoheads_dashboards.compare.table_doubts import (
    check_orientation,
    warn_of_odd_columns,
    warn_of_odd_rows,
)
from twoheads_dashboards.compare.wide_columns import find_score_columns


def read_wide(grid: Grid, choices: Choices) -> ScoreTable:
    """The scores of a table that has several in a row."""
    measures = column_of_measures(grid, [], choices.score)
    grid, selecting, treatments = select_rows(grid, choices)
    score = choices.score
    of_rows = ""
    if measures is not None:
        names_rows = bool(named_by(score, grid.values(measures)))
        numeric = [n for n in grid.columns if grid.is_numeric(n)]
        headings = part_headings(grid, numeric, score).values()
        is_free = score is None or names_rows or not any(measure for _, measure in headings)
        grid, of_rows = rows_of_measure(grid, measures, score, is_free=is_free)
        score = None if is_free else score
    grid = less_summaries(grid, _naming(grid, measures), may_end_in_any=True)
    candidates = [n for n in grid.columns if n and n != measures and n not in selecting]
    columns = find_score_columns(grid, candidates, score, choices)
    others = [n for n in grid.columns if n not in columns.names and n != measures]
    measure = " ".join(filter(None, [columns.measure, of_rows]))
    read = _entries_by_row if choices.transpose else _entries_by_column
    entries = read(grid, columns, others, treatments, choices)
    return gather(grid, entries, measure, choices, may_end_in_mean=True)


def _naming(grid: Grid, measures: int | None) -> list[int]:
    """The columns in which a summary would have its label."""
    leading = [n for n in label_columns(grid) if n != measures]
    texts = [n for n in grid.columns if not grid.is_numeric(n) and n != measures]
    later = [n for n in texts if grid.holds[n] == "case" or grid.titles[n] == SECTION]
    return leading or later or [0]


def _entries_by_column(
    grid: Grid,
    columns: ScoreColumns,
    others: list[int],
    treatments: dict[int, Treatment],
    choices: Choices,
) -> list[Entry]:
    """The scores of a table with a column for each algorithm."""
    check_count(grid, list(columns.names.values()))
    labels = _columns_of_labels(grid, others)
    if not labels:
        grid = grid.with_column("", [f"{grid.sheet.unit} {row.line}" for row in grid.rows])
        labels = [grid.columns[-1]]
    label, names = labels[0], columns.names
    if not choices.algorithms:
        titled = [n for n in labels if grid.holds[n] == "algorithm" and n < min(names)]
        check_orientation(grid, names, (titled or labels)[0])
    # A setting with a title that we do not know may be among the first columns of numbers.
    suspects = [] if choices.algorithms else list(names)[:-2]
    keys = RowKeys([label], [], list(names))
    further = [n for n in others if n != label]
    grid, case = settle_repeats(grid, keys, further + suspects, treatments)
    if not choices.algorithms:
        warn_of_odd_columns(grid, names)
    if not choices.where and not choices.score:
        warn_of_odd_rows(grid, label, list(names))
    return [
        Entry(tuple(map(row.cell, case)), name, row, column)
        for row in grid.rows
        for column, name in names.items()
    ]


def _columns_of_labels(grid: Grid, others: Sequence[int]) -> list[int]:
    """Those of the other columns that may name the cases, the likeliest first."""
    labels = [n for n in others if n == 0 or grid.holds[n] == "case" or not grid.is_numeric(n)]
    titled = [n for n in labels if grid.holds[n] == "case" and not grid.counts_rows(n)]
    if 0 not in others:  # after a first column of scores, untitled text is a remark
        return titled or [
            n for n in labels if n in label_columns(grid) or grid.titles[n] == SECTION
        ]
    if grid.counts_rows(0) or grid.holds[0] in ("run", "checkpoint"):
        return list(dict.fromkeys(titled + labels))
    return labels


def _entries_by_row(
    grid: Grid,
    columns: ScoreColumns,
    others: list[int],
    treatments: dict[int, Treatment],
    choices: Choices,
) -> list[Entry]:
    """The scores of a table with a row for each algorithm."""
    texts = [n for n in others if not grid.is_numeric(n)]
    if 0 in others:  # text after the scores is then a remark
        texts = [n for n in texts if n < min(columns.names)]
    texts.sort(key=lambda n: -len(grid.values(n)))  # the names, rather than their families
    asked = [n for n in others if choices.asks_among(grid.values(n))]
    titled = [n for n in others if grid.holds[n] == "algorithm"]
    label = (asked or titled or texts or [0])[0]
    if label in columns.names:
        raise grid.refusal("no column names the algorithms, so it cannot be read with --transpose")
    if not choices.algorithms:
        optima = {name for name in grid.values(label) if len(name) > 1 and _describes(name)}
        grid.note_rows_left_out([row for row in grid.rows if row.cell(label) in optima])
        grid = grid.keeping([row for row in grid.rows if row.cell(label) not in optima])
    keys = RowKeys([label], [], list(columns.names))
    grid, naming = settle_repeats(grid, keys, [n for n in others if n != label], treatments)
    return [
        Entry((name, *map(row.cell, naming[1:])), row.cell(label), row, column)
        for column, name in columns.names.items()
        for row in grid.rows
    ]


def _describes(label: str) -> bool:
    return column_holds(label) == "detail" or may_be_size(label)
